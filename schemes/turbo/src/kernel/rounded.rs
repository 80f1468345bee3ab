//! A first try at soft words: max-log in 16 bits, on 32 frames side by side.
//!
//! Its sums follow those of the exact decoders closely. So where two turns in a row give the same
//! data, with every total far from 0, they all but surely end on that data too. Every other word is
//! left to them, so rounding and clipping add no failure and no error floor.

use bitbench_lanes::slices::Sheet;
use bitbench_lanes::{Arrivals, INTEGER_LANES, Seating, read_rounded};
use bitbench_trellis::Merge;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i16x32, mask16x32};

use super::precision::Integers;
use super::section::Observation;
use super::sweeps::{Evidence, Sweeps};
use super::table::{Table, View};
use crate::decoder::Settings;
use crate::frame::{Frame, Half};

/// In shorter frames the outcome hangs on smaller differences, and the exact decoders are quick
/// enough.
const MIN_DATA_BITS: usize = 1024;

/// Each iteration on a word that does not come right magnifies the rounding. After more than these,
/// a word would often come right here by a luck that the exact decoders do not share.
const MAX_ITERATIONS: usize = 6;

/// More states, or a greater scale, magnify it faster.
const MAX_STATES: usize = 8;
const MAX_SCALE: f32 = 0.75;

/// What a value of a word's mean size becomes.
const UNIT: i16 = 128;

/// A total is far from 0 at this size.
const MARGIN: i16 = UNIT;

/// The largest extrinsic value that is passed on. The metrics of a few steps then stay in range.
const MAX_EXTRINSIC: i16 = 32 * UNIT;

/// The scale must be a whole number of these parts of 1.
const SCALE_PARTS: i16 = 16;

/// What a turn came to, in each lane.
#[derive(Clone, Copy)]
struct Findings {
    /// No decision changed.
    steady: u64,
    /// Every total is far from 0.
    firm: u64,
}

pub(super) struct Rounded {
    /// The scale, in its parts.
    scale: i16,
    iterations: usize,
    level: Level,
    sweeps: Sweeps<Integers>,
    table: Table<Integers>,
    /// For each data bit, the lanes that take it for a 1.
    ones: Vec<u32>,
}

impl Rounded {
    /// `None` unless these `settings` are of the kind that this can follow.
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
        })
    }

    /// Tries the `waiting` frames of `values`. Sets the `answers` that it finds, and returns the
    /// others.
    pub(super) fn run(
        &mut self,
        values: &[f32],
        mut waiting: Vec<usize>,
        answers: &mut Sheet,
    ) -> Vec<usize> {
        let mut left = Vec::new();
        let mut seating = Seating::default();
        let mut was_firm = 0;
        while !waiting.is_empty() || !seating.is_empty() {
            if let Some(arrivals) = seating.admit(&mut waiting) {
                let misfits = dispatch!(self.level, simd => self.load(simd, values, &arrivals));
                left.extend(seating.release(misfits).map(|occupant| occupant.frame));
                was_firm &= !arrivals.lanes;
            }
            let first = self.turn(Half::First);
            self.deliver(&mut seating, was_firm & first.firm & first.steady, answers);
            let out_of_time = seating.having_had(self.iterations);
            left.extend(seating.release(out_of_time).map(|occupant| occupant.frame));
            if seating.is_empty() {
                continue;
            }
            let second = self.turn(Half::Second);
            seating.count_iteration();
            self.deliver(&mut seating, first.firm & second.firm & second.steady, answers);
            // The exact decoders would stop here, on totals that may be near 0.
            left.extend(
                seating.release(first.steady & second.steady).map(|occupant| occupant.frame),
            );
            was_firm = second.firm;
        }
        left
    }

    fn deliver(&self, seating: &mut Seating<INTEGER_LANES>, lanes: u64, answers: &mut Sheet) {
        dispatch!(self.level, _ => {
            for occupant in seating.release(lanes) {
                answers.set(occupant.frame, self.ones.iter().map(|&ones| occupant.is_in(ones)));
            }
        });
    }

    /// Starts the `arrivals` on their `values`. Returns the lanes whose values do not fit.
    #[inline(always)]
    fn load<S: Simd>(
        &mut self,
        simd: S,
        values: &[f32],
        arrivals: &Arrivals<INTEGER_LANES>,
    ) -> u64 {
        let misfits = read_rounded(simd, values, arrivals, UNIT, &mut self.table.channel);
        let is_new = mask16x32::from_bitmask(simd, arrivals.lanes);
        for (index, (channel, with_prior)) in self.table.inputs().enumerate() {
            let channel = channel.load(simd);
            with_prior.store(is_new.select(channel, with_prior.load(simd)));
            if let Some(ones) = self.ones.get_mut(index) {
                *ones = *ones & !arrivals.lanes as u32
                    | (channel.simd_lt(0) & is_new).to_bitmask() as u32;
            }
        }
        misfits
    }

    fn turn(&mut self, half: Half) -> Findings {
        let turn = Turn {
            view: self.table.view(half),
            ones: &mut self.ones,
            scale: self.scale,
            findings: Findings { steady: u64::MAX, firm: u64::MAX },
        };
        self.sweeps.max_log(self.level, turn).findings
    }
}

/// `values` times so many `parts`, to the nearest. In two pieces, no product passes 16 bits.
#[inline(always)]
fn scaled<S: Simd>(values: i16x32<S>, parts: i16) -> i16x32<S> {
    let shift = SCALE_PARTS.ilog2();
    let whole = (values >> shift) * parts;
    let rest = (values & (SCALE_PARTS - 1)) * parts;
    whole + ((rest + SCALE_PARTS / 2) >> shift)
}

struct Turn<'a> {
    view: View<'a, Integers>,
    ones: &'a mut [u32],
    scale: i16,
    findings: Findings,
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
        let prior = scaled(clipped, self.scale);
        let totals = self.view.replace_prior(step, prior) + clipped;
        let now = totals.simd_lt(0).to_bitmask();
        self.findings.steady &= !(u64::from(*ones) ^ now);
        self.findings.firm &= totals.abs().simd_ge(MARGIN).to_bitmask();
        *ones = now as u32;
    }
}
