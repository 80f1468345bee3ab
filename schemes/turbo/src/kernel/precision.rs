//! The two kinds of number that the sweeps run on, and the two ways to merge paths.
//!
//! A vector is as wide as the processor's registers, so that the metrics of eight states stay in them.

use bitbench_lanes::vectorize;
use bitbench_trellis::{Bcjr, Merge};
use fearless_simd::prelude::*;

use super::fixed_point::MAX_BRANCH_METRIC;

/// A kind of number, with a lane for each frame.
pub(super) trait Precision {
    type Number: Copy + Default;
    type Vector<S: Simd>: SimdBase<S, Element = Self::Number>;

    /// A metric that no path exceeds.
    const HIGHEST: Self::Number;

    /// The metric, at either end of a frame, of the states that the encoder cannot be in.
    const UNREACHABLE: Self::Number;

    /// The steps between two renormalisations of the forward metrics, and of the backward ones.
    const FORWARD_PERIOD: usize;
    const BACKWARD_PERIOD: usize;

    /// A bit's share of the branch metric, where the branch has a 0 and where it has a 1. The two
    /// differ by the bit's LLR.
    fn penalties<S: Simd>(llrs: Self::Vector<S>) -> [Self::Vector<S>; 2];

    /// Runs `recursion` with the instructions of `simd`. Each precision declares this for itself, so
    /// that a profile tells them apart.
    fn vectorize(simd: impl Simd, recursion: impl FnOnce());

    /// What renormalisation subtracts from all `metrics`.
    fn reference<S: Simd>(metrics: &[Self::Vector<S>]) -> Self::Vector<S>;
}

/// `f32`, with the sums of the decoder of a single word.
pub(super) struct Floats;

impl Precision for Floats {
    type Number = f32;
    type Vector<S: Simd> = S::f32s;

    const HIGHEST: f32 = f32::INFINITY;
    const UNREACHABLE: f32 = f32::INFINITY;
    const FORWARD_PERIOD: usize = Bcjr::<1>::NORMALISE_EVERY;
    const BACKWARD_PERIOD: usize = Bcjr::<1>::NORMALISE_EVERY;

    /// Neither is negative, so a huge LLR swamps only the paths that contradict it.
    #[inline(always)]
    fn penalties<S: Simd>(llrs: S::f32s) -> [S::f32s; 2] {
        let for_one = llrs.max(0.0);
        [for_one - llrs, for_one]
    }

    fn vectorize(simd: impl Simd, recursion: impl FnOnce()) {
        vectorize!(simd, recursion());
    }

    #[inline(always)]
    fn reference<S: Simd>(metrics: &[S::f32s]) -> S::f32s {
        let mut least = metrics[0];
        for &metric in &metrics[1..] {
            least = least.min(metric);
        }
        least
    }
}

/// 16-bit fixed point, of which a vector holds twice as many as of `f32`.
///
/// The sums do not saturate, since processors make plain ones faster. They cannot overflow. Let G be
/// [`MAX_BRANCH_METRIC`]. With up to eight states, each is three steps from any other, so two
/// metrics of one time differ by at most 3G. Renormalisation subtracts the metric of
/// state zero, which leaves all within ±3G, and within ±4G one step later. A path's total has a
/// forward metric within ±4G, a backward one within ±3G, and a parity bit's LLR.
pub(super) struct Integers;

impl Precision for Integers {
    type Number = i16;
    type Vector<S: Simd> = S::i16s;

    const HIGHEST: i16 = i16::MAX;
    /// This is the most that keeps the metrics within 3G of each other in the first steps.
    const UNREACHABLE: i16 = MAX_BRANCH_METRIC;
    /// Each forward step waits for the subtraction. A backward step has other work meanwhile, and
    /// would run out of registers with a branch in it.
    const FORWARD_PERIOD: usize = 2;
    const BACKWARD_PERIOD: usize = 1;

    /// Integers lose nothing in a sum, so one of the two can be 0, which saves its additions.
    #[inline(always)]
    fn penalties<S: Simd>(llrs: S::i16s) -> [S::i16s; 2] {
        [S::i16s::splat(llrs.token(), 0), llrs]
    }

    fn vectorize(simd: impl Simd, recursion: impl FnOnce()) {
        vectorize!(simd, recursion());
    }

    #[inline(always)]
    fn reference<S: Simd>(metrics: &[S::i16s]) -> S::i16s {
        metrics[0]
    }
}

/// A [`Merge`] that is known when compiling.
pub(super) trait Rule<P: Precision> {
    /// Whether it is so quick that a trellis which is known when compiling saves much.
    const IS_WORTH_UNROLLING: bool;

    /// The metric of two paths that meet.
    fn merged<S: Simd>(one: P::Vector<S>, other: P::Vector<S>) -> P::Vector<S>;
}

pub(super) struct MaxLog;

impl<P: Precision> Rule<P> for MaxLog {
    const IS_WORTH_UNROLLING: bool = true;

    #[inline(always)]
    fn merged<S: Simd>(one: P::Vector<S>, other: P::Vector<S>) -> P::Vector<S> {
        one.min(other)
    }
}

pub(super) struct LogMap;

impl Rule<Floats> for LogMap {
    const IS_WORTH_UNROLLING: bool = false;

    #[inline(always)]
    fn merged<S: Simd>(one: S::f32s, other: S::f32s) -> S::f32s {
        let mut merged = one;
        for (merged, &other) in merged.as_mut_slice().iter_mut().zip(other.as_slice()) {
            *merged = Merge::LogMap.of(*merged, other);
        }
        merged
    }
}
