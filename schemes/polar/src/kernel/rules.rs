//! The LLRs that both decoders start from, and the update rules f and g, in vectors.

use bitbench_bits::Received;
use bitbench_lanes::{Row, Vector, dispatch, mask_of, read_llrs, spread};
use fearless_simd::Level;
use fearless_simd::prelude::*;

use crate::cancellation::{MAX_LLR, SIGN};

/// The LLRs of the word in each lane.
pub(super) struct Channel(pub(super) Vec<Row>);

impl Channel {
    pub(super) fn new(n: usize) -> Self {
        Self(vec![Row::default(); n])
    }

    /// Reads these `frames` of `words`.
    pub(super) fn load(&mut self, level: Level, words: &Received, frames: &[usize]) {
        let rows = &mut self.0[..];
        let frames = spread(frames);
        dispatch!(level, simd => read_llrs(
            simd,
            words,
            &frames,
            rows.len(),
            #[inline(always)]
            |wire, llrs| rows[wire].store(bounded(llrs)),
        ));
    }
}

/// The lesser of two magnitudes.
///
/// Floats without a sign are in the order of their bits. WebAssembly compares those in one
/// instruction, and floats in about eight, for the sake of NaN.
#[inline(always)]
pub(super) fn lesser<S: Simd>(one: Vector<S>, other: Vector<S>) -> Vector<S> {
    let bits = one.to_bits().cast_signed().min(other.to_bits().cast_signed());
    Vector::from_bits(bits.cast_unsigned())
}

/// `llrs`, clipped to ±[`MAX_LLR`].
#[inline(always)]
fn bounded<S: Simd>(llrs: Vector<S>) -> Vector<S> {
    lesser(llrs.abs(), Vector::splat(llrs.token(), MAX_LLR)).copysign(llrs)
}

/// [`f`](crate::cancellation::f) on each pair of wires of a `block`.
#[inline(always)]
pub(super) fn f<S: Simd>(simd: S, block: &[Row], output: &mut [Row]) {
    let (uppers, lowers) = block.split_at(output.len());
    for (output, (upper, lower)) in output.iter_mut().zip(uppers.iter().zip(lowers)) {
        let upper = upper.load(simd);
        let lower = lower.load(simd);
        let magnitude = lesser(upper.abs(), lower.abs());
        output.store(Vector::from_bits(
            magnitude.to_bits() | (upper.to_bits() ^ lower.to_bits()) & SIGN,
        ));
    }
}

/// [`g`](crate::cancellation::g) on one pair, with a bit of `known` for each lane.
#[inline(always)]
pub(super) fn g<S: Simd>(upper: Vector<S>, lower: Vector<S>, known: u16) -> Vector<S> {
    lower + mask_of(upper.token(), known).select(-upper, upper)
}

/// [`g`] on each pair of wires of a `block`.
#[inline(always)]
pub(super) fn g_of_block<S: Simd>(simd: S, block: &[Row], known: &[u16], output: &mut [Row]) {
    let (uppers, lowers) = block.split_at(output.len());
    for ((output, &known), (upper, lower)) in
        output.iter_mut().zip(known).zip(uppers.iter().zip(lowers))
    {
        output.store(g(upper.load(simd), lower.load(simd), known));
    }
}

/// [`g`] on each pair of wires of a `block` whose upper half is known to be all 0.
#[inline(always)]
pub(super) fn g_after_zeros<S: Simd>(simd: S, block: &[Row], output: &mut [Row]) {
    let (uppers, lowers) = block.split_at(output.len());
    for (output, (upper, lower)) in output.iter_mut().zip(uppers.iter().zip(lowers)) {
        output.store(lower.load(simd) + upper.load(simd));
    }
}
