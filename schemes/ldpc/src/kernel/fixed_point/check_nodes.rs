//! The check-node update of layered min-sum, on vectors of 32 integers of 16 bits.
//!
//! A vector's lanes may be one check of several frames, or several checks of one frame. Either way
//! the beliefs that it takes from one edge stand next to each other.

use std::ops::Range;

use bitbench_lanes::{INTEGER_LANES, IntegerRow, is_worth_unrolling};
use fearless_simd::prelude::*;
use fearless_simd::{i16x32, mask16x32, u16x32};

use super::sign::times_sign;

/// A check's inputs are clipped to this magnitude. A saturated belief, less a message, is still
/// above it.
const MAX_MAGNITUDE: u16 = (1 << 14) - 1;

/// The fractional bits of the scaling factor.
const SCALE_BITS: u32 = 9;

/// Vectors of checks that follow each other, and have one degree.
#[derive(Clone, Copy)]
pub(super) struct Run {
    /// The bits in each check. It is at least 1.
    pub(super) degree: usize,
    pub(super) vectors: usize,
    /// A bit for each lane that holds a check. The others change no belief.
    pub(super) lanes: u32,
}

impl Run {
    /// Its edges, counting one for a whole vector.
    pub(super) fn edges(&self) -> usize {
        self.degree * self.vectors
    }
}

/// The edges of some vectors of checks, check by check.
pub(super) struct Edges<'a> {
    pub(super) runs: &'a [Run],
    /// For each edge, where its vector starts among the beliefs.
    pub(super) starts: &'a [u32],
    /// For each edge, the last messages from its checks.
    pub(super) messages: &'a mut [IntegerRow],
    /// A bit for each lane that has a new frame. Its messages are the last frame's, and count as 0.
    pub(super) fresh: u32,
}

/// The range of the beliefs that the vector from `start` takes.
#[inline(always)]
pub(super) fn vector_at(start: u32) -> Range<usize> {
    start as usize..start as usize + INTEGER_LANES
}

pub(super) struct CheckNodes {
    /// The scaling factor, with [`SCALE_BITS`] fractional bits.
    scale: u16,
    /// Room for the inputs of one vector of checks.
    inputs: Vec<IntegerRow>,
}

impl CheckNodes {
    pub(super) fn new(scale: f32, max_degree: usize) -> Self {
        let scale = (scale * f32::from(1u16 << SCALE_BITS)).round() as u16;
        Self { scale, inputs: vec![IntegerRow::default(); max_degree] }
    }

    /// Updates the checks of `edges` in turn, and after each the `beliefs` of its bits.
    /// Unless `HAS_FRESH`, no lane is fresh.
    #[inline(always)]
    pub(super) fn update<S: Simd, const HAS_FRESH: bool>(
        &mut self,
        simd: S,
        edges: Edges,
        beliefs: &mut [i16],
    ) {
        let kept = mask16x32::from_bitmask(simd, (!edges.fresh).into()).to_vector();
        // If the compiler knew this for a mask, it would turn each AND into a slower selection.
        let kept = std::hint::black_box(kept);
        let mut first = 0;
        for run in edges.runs {
            let limit = mask16x32::from_bitmask(simd, run.lanes.into())
                .select(u16x32::splat(simd, MAX_MAGNITUDE), u16x32::splat(simd, 0));
            let mut checks = Checks {
                starts: &edges.starts[first..][..run.edges()],
                messages: &mut edges.messages[first..][..run.edges()],
                beliefs,
                kept,
                limit,
                scale: self.scale,
            };
            first += run.edges();
            // With a degree that is known when compiling, the loops unroll. Each such case takes
            // time to compile, so there are only those that repay it.
            let blank = IntegerRow::default();
            match run.degree {
                5 if const { is_worth_unrolling::<S>() } => {
                    checks.update::<HAS_FRESH>(&mut [blank; 5])
                }
                6 if const { is_worth_unrolling::<S>() } => {
                    checks.update::<HAS_FRESH>(&mut [blank; 6])
                }
                7 if const { is_worth_unrolling::<S>() } => {
                    checks.update::<HAS_FRESH>(&mut [blank; 7])
                }
                8 if const { is_worth_unrolling::<S>() } => {
                    checks.update::<HAS_FRESH>(&mut [blank; 8])
                }
                degree => checks.update::<HAS_FRESH>(&mut self.inputs[..degree]),
            }
        }
    }
}

/// The checks of one [`Run`], and what they work on.
struct Checks<'a, S: Simd> {
    starts: &'a [u32],
    messages: &'a mut [IntegerRow],
    beliefs: &'a mut [i16],
    /// All 1s in the lanes whose messages belong to their frames, and else 0.
    kept: i16x32<S>,
    /// The magnitude to which the inputs are clipped. In a lane without a check it is 0, and so are
    /// the messages.
    limit: u16x32<S>,
    scale: u16,
}

impl<S: Simd> Checks<'_, S> {
    /// Updates all the checks, which have an edge for each of `inputs`. Unless `HAS_FRESH`, every
    /// lane is kept.
    ///
    /// The least of the other magnitudes is the least of all, except for the bit that has that one.
    /// So one pass finds the two least, and a second gives every message.
    #[inline(always)]
    fn update<const HAS_FRESH: bool>(&mut self, inputs: &mut [IntegerRow]) {
        let simd = self.kept.token();
        let degree = inputs.len();
        let checks = self.starts.chunks_exact(degree).zip(self.messages.chunks_exact_mut(degree));
        for (starts, messages) in checks {
            let mut least = self.limit;
            let mut second = self.limit;
            let mut signs = i16x32::splat(simd, 0);
            for edge in 0..degree {
                let belief = i16x32::from_slice(simd, &self.beliefs[vector_at(starts[edge])]);
                let message = messages[edge].load(simd);
                let input =
                    belief.saturating_sub(if HAS_FRESH { message & self.kept } else { message });
                let magnitude = input.unsigned_abs();
                second = second.min(least.max(magnitude));
                least = least.min(magnitude);
                signs ^= input;
                inputs[edge].store(input);
            }
            let for_most = times_sign(scaled(least, self.scale), signs);
            let for_least = times_sign(scaled(second, self.scale), signs);
            for edge in 0..degree {
                let input = inputs[edge].load(simd);
                let is_least = input.unsigned_abs().simd_eq(least);
                // Taking in the input's own sign a second time cancels it.
                let message = times_sign(is_least.select(for_least, for_most), input);
                messages[edge].store(message);
                let belief = input.saturating_add(message);
                belief.store_slice(&mut self.beliefs[vector_at(starts[edge])]);
            }
        }
    }
}

/// `magnitudes` times a `scale` with [`SCALE_BITS`] fractional bits, rounded.
#[inline(always)]
fn scaled<S: Simd>(magnitudes: u16x32<S>, scale: u16) -> i16x32<S> {
    // The usual factor, 3/4, takes fewer instructions, and every message waits for this.
    if scale == 3 << (SCALE_BITS - 2) {
        return (magnitudes - ((magnitudes + 2) >> 2)).cast_signed();
    }
    // In two halves of 7 bits, no product passes 16.
    let quarters = (magnitudes >> 7) * scale + (((magnitudes & 127) * scale) >> 7);
    ((quarters + 2) >> 2).cast_signed()
}
