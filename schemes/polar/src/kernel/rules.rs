//! The ratios that both decoders start from, and their two rules, in vectors.

use bitbench_bits::Received;
use bitbench_lanes::{Row, Vector, mask_of, read_ratios, spread};
use fearless_simd::prelude::*;

use crate::cancellation::{MAX_LLR, SIGN};

/// The ratios of the word in each lane.
pub(super) struct Channel(pub(super) Vec<Row>);

impl Channel {
    pub(super) fn new(n: usize) -> Self {
        Self(vec![Row::default(); n])
    }

    /// Reads these `frames` of `words`.
    #[inline(always)]
    pub(super) fn load<S: Simd>(&mut self, simd: S, words: &Received, frames: &[usize]) {
        let rows = &mut self.0[..];
        read_ratios(
            simd,
            words,
            &spread(frames),
            rows.len(),
            #[inline(always)]
            |wire, ratios| rows[wire].store(ratios.min(MAX_LLR).max(-MAX_LLR)),
        );
    }
}

/// [`f`](crate::cancellation::f) on each pair of wires of a `block`.
#[inline(always)]
pub(super) fn f<S: Simd>(simd: S, block: &[Row], output: &mut [Row]) {
    let (uppers, lowers) = block.split_at(output.len());
    for (output, (upper, lower)) in output.iter_mut().zip(uppers.iter().zip(lowers)) {
        let upper = upper.load(simd);
        let lower = lower.load(simd);
        let size = upper.abs().min(lower.abs());
        output
            .store(Vector::from_bits(size.to_bits() | (upper.to_bits() ^ lower.to_bits()) & SIGN));
    }
}

/// [`g`](crate::cancellation::g) on one pair, with a bit of `known` for each lane.
#[inline(always)]
pub(super) fn g<S: Simd>(upper: Vector<S>, lower: Vector<S>, known: u16) -> Vector<S> {
    lower + mask_of(upper.token(), known).select(-upper, upper)
}

/// The same on each pair of wires of a `block`.
#[inline(always)]
pub(super) fn g_of_block<S: Simd>(simd: S, block: &[Row], known: &[u16], output: &mut [Row]) {
    let (uppers, lowers) = block.split_at(output.len());
    for ((output, &known), (upper, lower)) in
        output.iter_mut().zip(known).zip(uppers.iter().zip(lowers))
    {
        output.store(g(upper.load(simd), lower.load(simd), known));
    }
}
