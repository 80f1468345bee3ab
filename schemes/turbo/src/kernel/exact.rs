//! The decoders of a single word, with a frame in each lane. Each gets the bits that it would
//! alone.

use bitbench_bits::{Bits, Received};
use bitbench_lanes::slices::Sheet;
use bitbench_lanes::{Arrivals, Occupant, Seating, Vector, lanes_of, read_ratios};
use bitbench_trellis::Merge;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::precision::Floats;
use super::section::Observation;
use super::sweeps::{Evidence, Sweeps};
use super::table::{Table, View};
use crate::decoder::{MAX_RATIO, Settings};
use crate::frame::{Frame, Half};

/// The lanes in which the last total of a data bit was above 0, and below.
#[derive(Clone, Copy, Default)]
struct Decision {
    zero: u16,
    one: u16,
}

impl Decision {
    /// By `totals` that are further from 0 than `tie`.
    #[inline(always)]
    fn of<S: Simd>(totals: Vector<S>, tie: f32) -> Self {
        Self { zero: lanes_of(totals.simd_gt(tie)), one: lanes_of(totals.simd_lt(-tie)) }
    }
}

pub(super) struct Exact {
    settings: Settings,
    level: Level,
    sweeps: Sweeps<Floats>,
    table: Table<Floats>,
    decisions: Vec<Decision>,
}

#[inline(always)]
fn bounded<S: Simd>(ratios: Vector<S>) -> Vector<S> {
    ratios.min(MAX_RATIO).max(-MAX_RATIO)
}

impl Exact {
    pub(super) fn new(frame: &Frame, settings: Settings, level: Level) -> Self {
        Self {
            settings,
            level,
            sweeps: Sweeps::new(&frame.trellis, frame.steps()),
            table: Table::new(frame),
            decisions: vec![Decision::default(); frame.k()],
        }
    }

    /// Decodes the `waiting` frames of `words`, with the same rules for stopping as a single word
    /// has.
    pub(super) fn run(
        &mut self,
        words: &Received,
        mut waiting: Vec<usize>,
        answers: &mut Sheet,
        flagged: &mut Bits,
    ) {
        let mut seating = Seating::default();
        while !waiting.is_empty() || !seating.is_empty() {
            if let Some(arrivals) = seating.admit(&mut waiting) {
                dispatch!(self.level, simd => self.load(simd, words, &arrivals));
            }
            let by_first = self.turn(Half::First);
            for occupant in seating.release(seating.having_had(self.settings.iterations)) {
                answers.set(occupant.frame, self.data(occupant));
                flagged.set(occupant.frame, occupant.is_in(by_first));
            }
            if seating.is_empty() {
                continue;
            }
            let settled = !(by_first | self.turn(Half::Second));
            seating.count_iteration();
            for occupant in seating.release(settled.into()) {
                answers.set(occupant.frame, self.data(occupant));
            }
        }
    }

    /// Starts the lanes of the `arrivals` afresh.
    #[inline(always)]
    fn load<S: Simd>(&mut self, simd: S, words: &Received, arrivals: &Arrivals) {
        let lanes = arrivals.lanes as u16;
        let channel = &mut self.table.channel[..];
        read_ratios(
            simd,
            words,
            &arrivals.frames,
            channel.len(),
            #[inline(always)]
            |place, ratios| channel[place].store_in(lanes, bounded(ratios)),
        );
        for (index, (channel, with_prior)) in self.table.inputs().enumerate() {
            let ratios = channel.load(simd);
            with_prior.store_in(lanes, ratios);
            if let Some(decision) = self.decisions.get_mut(index) {
                let fresh = Decision::of(ratios, 0.0);
                decision.zero = decision.zero & !lanes | fresh.zero & lanes;
                decision.one = decision.one & !lanes | fresh.one & lanes;
            }
        }
    }

    /// Gives `half` a turn. Returns the lanes in which a decision changed or is a tie.
    fn turn(&mut self, half: Half) -> u16 {
        let turn = Turn {
            view: self.table.view(half),
            decisions: &mut self.decisions,
            scale: self.settings.scale,
            tie: self.settings.tie(),
            settled: u16::MAX,
        };
        let turn = match self.settings.merge {
            Merge::MaxLog => self.sweeps.max_log(self.level, turn),
            Merge::LogMap => self.sweeps.log_map(self.level, turn),
        };
        !turn.settled
    }

    fn data(&self, occupant: Occupant) -> impl Iterator<Item = bool> {
        self.decisions.iter().map(move |decision| occupant.is_in(decision.one))
    }
}

struct Turn<'a> {
    view: View<'a, Floats>,
    decisions: &'a mut [Decision],
    scale: f32,
    tie: f32,
    /// The lanes in which every decision so far has stood.
    settled: u16,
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
        let firm = Decision::of(totals, self.tie);
        self.settled &= decision.zero & firm.zero | decision.one & firm.one;
        *decision = Decision::of(totals, 0.0);
    }
}
