//! Turbo decoding in `f32`, with a frame in each lane. It has the arithmetic and the stopping rule
//! of [`crate::decoder`], so each frame gets the bits that it would get alone.

use bitbench_bits::Received;
use bitbench_lanes::slices::Sheet;
use bitbench_lanes::{
    ActiveFrame, Arrivals, LANES, LaneDecoder, Progress, Vector, dispatch, lanes_of, read_llrs,
};
use bitbench_trellis::Merge;
use fearless_simd::Level;
use fearless_simd::prelude::*;

use super::precision::Floats;
use super::section::Observation;
use super::sweeps::{Evidence, Sweeps};
use super::table::{Table, View};
use super::turns_in;
use crate::decoder::{MAX_LLR, Settings};
use crate::frame::{Frame, Half};

/// The lanes in which the last a posteriori LLR of a data bit was above 0, and below.
#[derive(Clone, Copy, Default)]
struct Decision {
    zero: u16,
    one: u16,
}

impl Decision {
    /// The hard decisions on `totals`. A magnitude of at most `tie` decides nothing.
    #[inline(always)]
    fn of<S: Simd>(totals: Vector<S>, tie: f32) -> Self {
        Self { zero: lanes_of(totals.simd_gt(tie)), one: lanes_of(totals.simd_lt(-tie)) }
    }
}

pub(super) struct FloatDecoder {
    settings: Settings,
    level: Level,
    sweeps: Sweeps<Floats>,
    table: Table<Floats>,
    decisions: Vec<Decision>,
    /// The lanes in which the first decoder's last turn changed no decision.
    unchanged_by_first: u16,
}

#[inline(always)]
fn bounded<S: Simd>(llrs: Vector<S>) -> Vector<S> {
    llrs.min(MAX_LLR).max(-MAX_LLR)
}

impl FloatDecoder {
    pub(super) fn new(frame: &Frame, settings: Settings, level: Level) -> Self {
        Self {
            settings,
            level,
            sweeps: Sweeps::new(&frame.trellis, frame.steps()),
            table: Table::new(frame),
            decisions: vec![Decision::default(); frame.k()],
            unchanged_by_first: 0,
        }
    }

    /// Starts the lanes of the `arrivals` afresh.
    #[inline(always)]
    fn restart<S: Simd>(&mut self, simd: S, words: &Received, arrivals: &Arrivals) {
        let lanes = arrivals.lanes as u16;
        let channel = &mut self.table.channel[..];
        read_llrs(
            simd,
            words,
            &arrivals.frames,
            channel.len(),
            #[inline(always)]
            |position, llrs| channel[position].store_in(lanes, bounded(llrs)),
        );
        for (index, (channel, with_prior)) in self.table.inputs().enumerate() {
            let llrs = channel.load(simd);
            with_prior.store_in(lanes, llrs);
            if let Some(decision) = self.decisions.get_mut(index) {
                let fresh = Decision::of(llrs, 0.0);
                decision.zero = decision.zero & !lanes | fresh.zero & lanes;
                decision.one = decision.one & !lanes | fresh.one & lanes;
            }
        }
    }

    /// Gives `half` a turn. Returns the lanes in which no decision changed or is a tie.
    fn turn(&mut self, half: Half) -> u16 {
        let turn = Turn {
            view: self.table.view(half),
            decisions: &mut self.decisions,
            scale: self.settings.scale,
            tie: self.settings.tie(),
            unchanged: u16::MAX,
        };
        let turn = match self.settings.merge {
            Merge::MaxLog => self.sweeps.max_log(self.level, turn),
            Merge::LogMap => self.sweeps.log_map(self.level, turn),
        };
        turn.unchanged
    }
}

impl LaneDecoder<LANES> for FloatDecoder {
    fn passes_per_iteration(&self) -> usize {
        Half::BOTH.len()
    }

    fn max_passes(&self) -> usize {
        turns_in(self.settings.iterations)
    }

    fn load(&mut self, words: &Received, arrivals: &Arrivals) -> u64 {
        dispatch!(self.level, simd => self.restart(simd, words, arrivals));
        0
    }

    fn pass(&mut self, index: usize, last: u64) -> Progress {
        let half = Half::BOTH[index];
        let unchanged = self.turn(half);
        match half {
            Half::First => {
                self.unchanged_by_first = unchanged;
                // At the limit of iterations, it is enough that this decoder confirms the other.
                Progress::decoded(last & u64::from(unchanged))
            }
            Half::Second => Progress::decoded(u64::from(self.unchanged_by_first & unchanged)),
        }
    }

    fn write_data(&self, active: ActiveFrame, answers: &mut Sheet) {
        let data = self.decisions.iter().map(|decision| active.is_in(decision.one));
        answers.set(active.frame, data);
    }
}

/// The inputs and the results of one constituent decoder's turn.
struct Turn<'a> {
    view: View<'a, Floats>,
    decisions: &'a mut [Decision],
    scale: f32,
    tie: f32,
    /// The lanes in which no decision has changed so far.
    unchanged: u16,
}

impl Evidence<Floats> for Turn<'_> {
    #[inline(always)]
    fn observe<S: Simd>(&self, simd: S, step: usize) -> Observation<Vector<S>> {
        self.view.observe(simd, step)
    }

    #[inline(always)]
    fn learn<S: Simd>(&mut self, step: usize, extrinsic: Vector<S>) {
        // A tail is only one decoder's, so nothing is passed on about it.
        let Some(decision) = self.decisions.get_mut(self.view.input(step)) else { return };
        let totals = self.view.replace_prior(step, bounded(extrinsic * self.scale)) + extrinsic;
        let beyond_tie = Decision::of(totals, self.tie);
        self.unchanged &= decision.zero & beyond_tie.zero | decision.one & beyond_tie.one;
        *decision = Decision::of(totals, 0.0);
    }
}
