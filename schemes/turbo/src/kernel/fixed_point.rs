//! A first attempt at soft words: max-log-MAP in 16-bit fixed point, with a frame in each lane.
//!
//! Its LLRs follow those of the floating-point decoder closely. So where two half-iterations in a
//! row give the same data, with every a posteriori LLR far from 0, that decoder almost surely ends
//! on the same data. Every other word is left to it, so quantisation and clipping add no failure
//! and no error floor.

use bitbench_bits::Received;
use bitbench_lanes::slices::{Sheet, members};
use bitbench_lanes::{
    ActiveFrame, Arrivals, INTEGER_LANES, LaneDecoder, Progress, quantise, vectorize, with_token,
};
use bitbench_trellis::Merge;
use fearless_simd::Level;
use fearless_simd::prelude::*;

use super::precision::{Integers, MaxLog};
use super::sweeps::Sweeps;
use super::table::{DataBits, Layout, Table};
use super::{BoxedDecoder, turns_in};
use crate::decoder::Settings;
use crate::frame::{Frame, Half};

/// In shorter frames the outcome depends on smaller differences, and floating point is fast enough.
const MIN_DATA_BITS: usize = 1024;

/// Each iteration on a word that does not converge magnifies the quantisation error. After more
/// than these, a word would often converge here by chance, where it does not in floating point.
const MAX_ITERATIONS: usize = 6;

/// More states, or a greater scaling factor, magnify the quantisation error faster.
const MAX_STATES: usize = 8;
const MAX_SCALE: f32 = 0.75;

/// The fixed-point value of a word's mean magnitude.
const UNIT: i16 = 128;

/// An a posteriori LLR of at least this magnitude counts as reliable.
const MARGIN: i16 = UNIT;

/// The scaling factor must be a multiple of 1 / `SCALE_PARTS`.
const SCALE_PARTS: i16 = 16;

/// The largest channel LLR that [`quantise`] accepts, the largest extrinsic value that is passed on,
/// and the a priori value that this becomes.
const MAX_CHANNEL: i16 = 10 * UNIT;
const MAX_EXTRINSIC: i16 = 20 * UNIT;
const MAX_PRIOR: i16 = (MAX_EXTRINSIC as f32 * MAX_SCALE) as i16;

/// The most that the data bit and the parity bit of one step add to a path.
pub(super) const MAX_BRANCH_METRIC: i16 = 2 * MAX_CHANNEL + MAX_PRIOR;

// The largest sum that `Integers` makes, and the largest product in the scaling, fit 16 bits.
const _: () = assert!(7 * MAX_BRANCH_METRIC as i32 + MAX_CHANNEL as i32 <= i16::MAX as i32);
const _: () = assert!((MAX_PRIOR as i32 + 1) * SCALE_PARTS as i32 <= i16::MAX as i32);

/// What a constituent decoder's turn, or a part of it, found, as masks with a bit for each lane.
#[derive(Clone, Copy, Default)]
struct TurnSummary {
    /// No hard decision changed.
    unchanged: u64,
    /// Every a posteriori LLR has a magnitude of at least [`MARGIN`].
    reliable: u64,
}

/// The decoder for the vectors of `level`, or `None` if fixed point cannot follow floating point
/// closely with these `settings`.
pub(super) fn decoder(
    frame: &Frame,
    settings: Settings,
    level: Level,
) -> Option<BoxedDecoder<INTEGER_LANES>> {
    let scale = settings.scale * f32::from(SCALE_PARTS);
    let is_suited = settings.merge == Merge::MaxLog
        && settings.scale <= MAX_SCALE
        && scale.fract() == 0.0
        && frame.trellis.states() <= MAX_STATES
        && frame.k() >= MIN_DATA_BITS;
    if !is_suited {
        return None;
    }
    let iterations = settings.iterations.min(MAX_ITERATIONS);
    with_token!(level, simd => {
        let decoder = FixedPointDecoder::new(simd, frame, scale as i16, iterations);
        Some(Box::new(decoder) as BoxedDecoder<INTEGER_LANES>)
    })
}

struct FixedPointDecoder<S: Simd> {
    simd: S,
    /// The scaling factor, times [`SCALE_PARTS`].
    scale: i16,
    iterations: usize,
    sweeps: Sweeps<S, Integers>,
    table: Table<S::i16s>,
    /// The quantised values of the words that are being loaded.
    words: Vec<i16>,
    /// For each data bit, the lanes whose hard decision is 1.
    ones: Vec<u32>,
    previous_turn: TurnSummary,
}

impl<S: Simd> FixedPointDecoder<S> {
    fn new(simd: S, frame: &Frame, scale: i16, iterations: usize) -> Self {
        Self {
            simd,
            scale,
            iterations,
            sweeps: Sweeps::new(simd, &frame.trellis, frame.steps()),
            table: Table::new(Layout::of(frame), S::i16s::splat(simd, 0)),
            words: vec![0; S::i16s::LEN * frame.n()],
            ones: vec![0; frame.k()],
            previous_turn: TurnSummary::default(),
        }
    }

    /// Starts the `new` lanes with no a priori values, and with the channel's hard decisions.
    fn restart(&mut self, new: u64) {
        vectorize!(self.simd, {
            let is_new = S::mask16s::from_bitmask(self.simd, new);
            let mut all_ones = self.ones.iter_mut();
            for (&channel, with_prior) in self.table.inputs() {
                *with_prior = is_new.select(channel, *with_prior);
                if let Some(ones) = all_ones.next() {
                    let new_ones = channel.simd_lt(0).to_bitmask() & new;
                    *ones = *ones & !new as u32 | new_ones as u32;
                }
            }
        });
    }

    fn turn(&mut self, half: Half) -> TurnSummary {
        let simd = self.simd;
        let mut summary = TurnSummary { unchanged: u64::MAX, reliable: u64::MAX };
        self.sweeps.run::<MaxLog>(&mut self.table.view(half), |view, steps, extrinsic| {
            let found = vectorize!(simd, {
                let (order, bits) = view.data_bits(steps);
                pass_on(simd, order, extrinsic, self.scale, bits, &mut self.ones)
            });
            summary.unchanged &= found.unchanged;
            summary.reliable &= found.reliable;
        });
        summary
    }
}

/// Makes a priori values of the `extrinsic` values of the data bits in `order`, and updates the
/// lanes in which those are `ones`.
#[inline(always)]
fn pass_on<S: Simd>(
    simd: S,
    order: &[u32],
    extrinsic: &[S::i16s],
    scale: i16,
    mut bits: DataBits<S::i16s>,
    ones: &mut [u32],
) -> TurnSummary {
    let ones = &mut ones[..bits.len()];
    let mut changed = 0;
    let mut least = S::i16s::splat(simd, i16::MAX);
    for (&bit, extrinsic) in order.iter().zip(extrinsic) {
        let clipped = extrinsic.min(MAX_EXTRINSIC).max(-MAX_EXTRINSIC);
        let a_priori = (clipped * scale + SCALE_PARTS / 2) >> SCALE_PARTS.ilog2();
        let totals = bits.replace_prior(bit as usize, a_priori) + clipped;
        let now = totals.simd_lt(0).to_bitmask() as u32;
        changed |= std::mem::replace(&mut ones[bit as usize], now) ^ now;
        least = least.min(totals.abs());
    }
    TurnSummary { unchanged: (!changed).into(), reliable: least.simd_ge(MARGIN).to_bitmask() }
}

impl<S: Simd> LaneDecoder<INTEGER_LANES> for FixedPointDecoder<S> {
    fn lanes(&self) -> usize {
        S::i16s::LEN
    }

    fn passes_per_iteration(&self) -> usize {
        Half::BOTH.len()
    }

    fn max_passes(&self) -> usize {
        turns_in(self.iterations)
    }

    fn load(&mut self, words: &Received, arrivals: &Arrivals<INTEGER_LANES>) -> u64 {
        let Some(values) = words.soft() else { return arrivals.lanes };
        let n = self.table.word_len();
        let mut out_of_range = 0;
        let mut lanes = Vec::new();
        for lane in members(arrivals.lanes, 0..self.lanes()) {
            let soft = &values[arrivals.frames[lane] * n..][..n];
            if quantise(self.simd.level(), soft, UNIT, &mut self.words[lanes.len() * n..][..n]) {
                lanes.push(lane);
            } else {
                out_of_range |= 1 << lane;
            }
        }
        self.table.fill_lanes(&lanes, &self.words);
        self.restart(arrivals.lanes);
        self.previous_turn.reliable &= !arrivals.lanes;
        out_of_range
    }

    fn pass(&mut self, index: usize, _last: u64) -> Progress {
        let half = Half::BOTH[index];
        let turn = self.turn(half);
        let previous = std::mem::replace(&mut self.previous_turn, turn);
        let progress = Progress::decoded(previous.reliable & turn.reliable & turn.unchanged);
        match half {
            Half::First => progress,
            // Floating point stops after an iteration without a change, even on LLRs near 0.
            // Further iterations here could give another answer than it does.
            Half::Second => progress.abandoning(previous.unchanged & turn.unchanged),
        }
    }

    fn write_data(&self, active: ActiveFrame, answers: &mut Sheet) {
        answers.set_from_lane(self.simd.level(), active, &self.ones);
    }
}
