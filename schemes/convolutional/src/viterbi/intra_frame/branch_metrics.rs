//! The branch metrics of 32 butterflies at a time.
//!
//! Each function gives two vectors: the metrics of the branches from the low state on a 0, and on a
//! 1. From the high state they are the same two, exchanged.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{i8x16, i8x32, u8x32, u32x8};

use super::GROUP;
use crate::machine::{MAX_OUTPUTS, Machine};
use crate::viterbi::quantised::RENORMALISE_EVERY;

/// One step's branch metrics for the outputs 00, 01, 10 and 11.
pub(super) type Table = [u8; 4];

/// What the branches from the low states of one group of butterflies send.
pub(super) struct Outputs {
    /// The outputs on a 0 and on a 1, each as a number.
    on_input: [[u8; GROUP]; 2],
    /// For each output on a 0, all 1s in the lanes where it is a 1, and 0 in the others.
    masks: [[i8; GROUP]; MAX_OUTPUTS],
}

/// All 1s if `output` of the `width` in `bits` is a 1, and else 0.
const fn mask(bits: u8, width: usize, output: usize) -> i8 {
    if bits >> (width - 1 - output) & 1 == 1 { -1 } else { 0 }
}

impl Outputs {
    #[inline(never)]
    pub(super) fn of(machine: &Machine, group: usize) -> Self {
        let outputs = &machine.trellis.outputs()[2 * GROUP * group..][..2 * GROUP];
        let on_zero: [u8; GROUP] = from_fn(|butterfly| outputs[2 * butterfly]);
        let on_one: [u8; GROUP] = from_fn(|butterfly| outputs[2 * butterfly + 1]);
        let mut masks = [[0; GROUP]; MAX_OUTPUTS];
        for (output, masks) in masks.iter_mut().enumerate().take(machine.width()) {
            *masks = on_zero.map(|bits| mask(bits, machine.width(), output));
        }
        Self { on_input: [on_zero, on_one], masks }
    }

    /// The branch metrics of a code with two outputs, which each lane looks up in the step's `table`.
    #[inline(always)]
    pub(super) fn looked_up<S: Simd>(&self, simd: S, table: Table) -> [u8x32<S>; 2] {
        let table = u32x8::splat(simd, u32::from_ne_bytes(table)).to_bytes();
        let [on_zero, on_one] = self.on_input;
        [table.swizzle_dyn_within_blocks(on_zero), table.swizzle_dyn_within_blocks(on_one)]
    }

    /// The branch metrics of a code with any number of outputs, summed from the step's `values`.
    ///
    /// The two branches have opposite outputs, so their metrics add up to all the magnitudes.
    #[inline(always)]
    pub(super) fn summed<S: Simd>(&self, simd: S, values: &[i8]) -> [u8x32<S>; 2] {
        let mut on_zero = i8x32::splat(simd, 0);
        let mut total = on_zero;
        for (&value, masks) in values.iter().zip(&self.masks) {
            let value = i8x32::splat(simd, value);
            on_zero += contradicted(value, i8x32::load_array_ref(simd, masks));
            total += value.abs();
        }
        [on_zero.cast_unsigned(), (total - on_zero).cast_unsigned()]
    }
}

/// The magnitude of each of `values` that its output contradicts, and else 0. The output is a 1
/// where `masks` has 1s.
#[inline(always)]
fn contradicted<S: Simd>(values: i8x32<S>, masks: i8x32<S>) -> i8x32<S> {
    (values & masks) - values.min(0)
}

/// Fills one of `tables` for each step of two `values`, eight steps to a vector.
#[inline(always)]
pub(super) fn fill_tables<S: Simd>(
    simd: S,
    values: &[i8],
    tables: &mut [Table; RENORMALISE_EVERY],
) {
    let padded: [i8; 2 * RENORMALISE_EVERY] = values.try_into().unwrap_or_else(|_| {
        let mut padded = [0; 2 * RENORMALISE_EVERY];
        padded[..values.len()].copy_from_slice(values);
        padded
    });
    let (eight_tables, _) = tables.as_flattened_mut().as_chunks_mut::<32>();
    let (eight_steps, _) = padded.as_chunks::<16>();
    for (tables, eight) in eight_tables.iter_mut().zip(eight_steps) {
        let both_halves = i8x32::block_splat(i8x16::load_array_ref(simd, eight));
        let mut metrics = i8x32::splat(simd, 0);
        for output in 0..2 {
            // Lane 4s + o stands for the outputs o at step s.
            let sources = u8x32::from_fn(simd, |lane| (lane / 4 * 2 + output) as u8);
            let masks = i8x32::from_fn(simd, |lane| mask(lane as u8 % 4, 2, output));
            metrics += contradicted(both_halves.swizzle_dyn_within_blocks(sources), masks);
        }
        metrics.cast_unsigned().store_array(tables);
    }
}
