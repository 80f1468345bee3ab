//! A first attempt at soft words: max-log-MAP in 16-bit fixed point, on 32 frames at once.
//!
//! Its LLRs follow those of the floating-point decoder closely. So where two half-iterations in a
//! row give the same data, with every a posteriori LLR far from 0, that decoder almost surely ends
//! on the same data. Every other word is left to it, so quantisation and clipping add no failure
//! and no error floor.

use bitbench_bits::Received;
use bitbench_lanes::slices::Sheet;
use bitbench_lanes::{
    ActiveFrame, Arrivals, INTEGER_LANES, LaneDecoder, Progress, dispatch, read_fixed_point,
};
use bitbench_trellis::Merge;
use fearless_simd::prelude::*;
use fearless_simd::{Level, i16x32, mask16x32};

use super::precision::Integers;
use super::section::Observation;
use super::sweeps::{Evidence, Sweeps};
use super::table::{Table, View};
use super::turns_in;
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

/// The largest extrinsic value that is passed on. The metrics of a few steps then stay in range.
const MAX_EXTRINSIC: i16 = 32 * UNIT;

/// The scaling factor must be a multiple of 1 / `SCALE_PARTS`.
const SCALE_PARTS: i16 = 16;

/// What one constituent decoder's turn found, as masks with a bit for each lane.
#[derive(Clone, Copy, Default)]
struct TurnSummary {
    /// No hard decision changed.
    unchanged: u64,
    /// Every a posteriori LLR has a magnitude of at least [`MARGIN`].
    reliable: u64,
}

pub(super) struct FixedPointDecoder {
    /// The scaling factor, times [`SCALE_PARTS`].
    scale: i16,
    iterations: usize,
    level: Level,
    sweeps: Sweeps<Integers>,
    table: Table<Integers>,
    /// For each data bit, the lanes whose hard decision is 1.
    ones: Vec<u32>,
    previous_turn: TurnSummary,
}

impl FixedPointDecoder {
    /// Gives `None` if fixed point cannot follow floating point closely with these `settings`.
    pub(super) fn new(frame: &Frame, settings: Settings, level: Level) -> Option<Self> {
        let scale = settings.scale * f32::from(SCALE_PARTS);
        let is_suited = settings.merge == Merge::MaxLog
            && settings.scale <= MAX_SCALE
            && scale.fract() == 0.0
            && frame.trellis.states() <= MAX_STATES
            && frame.k() >= MIN_DATA_BITS;
        if !is_suited {
            return None;
        }
        Some(Self {
            scale: scale as i16,
            iterations: settings.iterations.min(MAX_ITERATIONS),
            level,
            sweeps: Sweeps::new(&frame.trellis, frame.steps()),
            table: Table::new(frame),
            ones: vec![0; frame.k()],
            previous_turn: TurnSummary::default(),
        })
    }

    /// Starts the `new` lanes with no a priori values, and with the channel's hard decisions.
    #[inline(always)]
    fn restart<S: Simd>(&mut self, simd: S, new: u64) {
        let is_new = mask16x32::from_bitmask(simd, new);
        for (index, (channel, with_prior)) in self.table.inputs().enumerate() {
            let channel = channel.load(simd);
            with_prior.store(is_new.select(channel, with_prior.load(simd)));
            if let Some(ones) = self.ones.get_mut(index) {
                let new_ones = (channel.simd_lt(0) & is_new).to_bitmask() as u32;
                *ones = *ones & !new as u32 | new_ones;
            }
        }
    }

    fn turn(&mut self, half: Half) -> TurnSummary {
        let turn = Turn {
            view: self.table.view(half),
            ones: &mut self.ones,
            scale: self.scale,
            summary: TurnSummary { unchanged: u64::MAX, reliable: u64::MAX },
        };
        self.sweeps.max_log(self.level, turn).summary
    }
}

impl LaneDecoder<INTEGER_LANES> for FixedPointDecoder {
    fn passes_per_iteration(&self) -> usize {
        Half::BOTH.len()
    }

    fn max_passes(&self) -> usize {
        turns_in(self.iterations)
    }

    fn load(&mut self, words: &Received, arrivals: &Arrivals<INTEGER_LANES>) -> u64 {
        let Some(values) = words.soft() else { return arrivals.lanes };
        let out_of_range =
            read_fixed_point(self.level, values, arrivals, UNIT, &mut self.table.channel);
        dispatch!(self.level, simd => self.restart(simd, arrivals.lanes));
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
        answers.set_from_lane(self.level, active, &self.ones);
    }
}

/// `values` × `parts` / [`SCALE_PARTS`], rounded. Multiplying the high and the low bits apart keeps
/// each product within 16 bits.
#[inline(always)]
fn scaled<S: Simd>(values: i16x32<S>, parts: i16) -> i16x32<S> {
    let shift = SCALE_PARTS.ilog2();
    let whole = (values >> shift) * parts;
    let rest = (values & (SCALE_PARTS - 1)) * parts;
    whole + ((rest + SCALE_PARTS / 2) >> shift)
}

/// The inputs and the results of one constituent decoder's turn.
struct Turn<'a> {
    view: View<'a, Integers>,
    ones: &'a mut [u32],
    scale: i16,
    summary: TurnSummary,
}

impl Evidence<Integers> for Turn<'_> {
    #[inline(always)]
    fn observe<S: Simd>(&self, simd: S, step: usize) -> Observation<i16x32<S>> {
        self.view.observe(simd, step)
    }

    #[inline(always)]
    fn learn<S: Simd>(&mut self, step: usize, extrinsic: i16x32<S>) {
        let Some(ones) = self.ones.get_mut(self.view.input(step)) else { return };
        let clipped = extrinsic.min(MAX_EXTRINSIC).max(-MAX_EXTRINSIC);
        let a_priori = scaled(clipped, self.scale);
        let totals = self.view.replace_prior(step, a_priori) + clipped;
        let now = totals.simd_lt(0).to_bitmask();
        self.summary.unchanged &= !(u64::from(*ones) ^ now);
        self.summary.reliable &= totals.abs().simd_ge(MARGIN).to_bitmask();
        *ones = now as u32;
    }
}
