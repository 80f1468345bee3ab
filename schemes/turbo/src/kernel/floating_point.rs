//! Turbo decoding in `f32`, with a frame in each lane. It has the arithmetic and the stopping rule
//! of [`crate::decoder`], so each frame gets the bits that it would get alone.

use std::ops::Range;

use bitbench_bits::Received;
use bitbench_lanes::slices::{Sheet, members};
use bitbench_lanes::{ActiveFrame, Arrivals, LANES, LaneDecoder, Progress, vectorize, with_token};
use bitbench_trellis::Merge;
use fearless_simd::Level;
use fearless_simd::prelude::*;

use super::precision::{Floats, LogMap, MaxLog};
use super::sweeps::Sweeps;
use super::table::{DataBits, Layout, Table, View};
use super::{BoxedDecoder, turns_in};
use crate::decoder::{MAX_LLR, Settings, channel_llr};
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
    fn of<S: Simd>(totals: S::f32s, tie: f32) -> Self {
        let zero = totals.simd_gt(tie).to_bitmask() as u16;
        let one = totals.simd_lt(-tie).to_bitmask() as u16;
        Self { zero, one }
    }
}

/// The decoder for the vectors of `level`.
pub(super) fn decoder(frame: &Frame, settings: Settings, level: Level) -> BoxedDecoder<LANES> {
    with_token!(level, simd => {
        Box::new(FloatDecoder::new(simd, frame, settings)) as BoxedDecoder<LANES>
    })
}

struct FloatDecoder<S: Simd> {
    simd: S,
    settings: Settings,
    sweeps: Sweeps<S, Floats>,
    table: Table<S::f32s>,
    /// The LLRs of the word that is being loaded.
    word: Vec<f32>,
    decisions: Vec<Decision>,
    /// The lanes in which the first decoder's last turn changed no decision.
    unchanged_by_first: u16,
}

/// Sets `llrs` to those of the word at `frame` of `words`.
fn read_word(words: &Received, frame: usize, llrs: &mut [f32]) {
    for (index, llr) in (frame * llrs.len()..).zip(llrs) {
        *llr = channel_llr(words, index);
    }
}

impl<S: Simd> FloatDecoder<S> {
    fn new(simd: S, frame: &Frame, settings: Settings) -> Self {
        Self {
            simd,
            settings,
            sweeps: Sweeps::new(simd, &frame.trellis, frame.steps()),
            table: Table::new(Layout::of(frame), S::f32s::splat(simd, 0.0)),
            word: vec![0.0; frame.n()],
            decisions: vec![Decision::default(); frame.k()],
            unchanged_by_first: 0,
        }
    }

    /// Starts the `new` lanes with no a priori values, and with the channel's hard decisions.
    fn restart(&mut self, new: u16) {
        vectorize!(self.simd, {
            let is_new = S::mask32s::from_bitmask(self.simd, new.into());
            let mut decisions = self.decisions.iter_mut();
            for (&channel, with_prior) in self.table.inputs() {
                *with_prior = is_new.select(channel, *with_prior);
                if let Some(decision) = decisions.next() {
                    let fresh = Decision::of::<S>(channel, 0.0);
                    decision.zero = decision.zero & !new | fresh.zero & new;
                    decision.one = decision.one & !new | fresh.one & new;
                }
            }
        });
    }

    /// Gives `half` a turn. Returns the lanes in which no decision changed or is a tie.
    fn turn(&mut self, half: Half) -> u16 {
        let simd = self.simd;
        let mut unchanged = u16::MAX;
        let learn = |view: &mut View<S::f32s>, steps: Range<usize>, extrinsic: &[S::f32s]| {
            unchanged &= vectorize!(simd, {
                let (order, bits) = view.data_bits(steps);
                pass_on::<S>(order, extrinsic, self.settings, bits, &mut self.decisions)
            });
        };
        let view = &mut self.table.view(half);
        match self.settings.merge {
            Merge::MaxLog => self.sweeps.run::<MaxLog>(view, learn),
            Merge::LogMap => self.sweeps.run::<LogMap>(view, learn),
        }
        unchanged
    }
}

/// Makes a priori values of the `extrinsic` values of the data bits in `order`, and updates their
/// `decisions`. Returns the lanes in which none changed or is a tie.
#[inline(always)]
fn pass_on<S: Simd>(
    order: &[u32],
    extrinsic: &[S::f32s],
    settings: Settings,
    mut bits: DataBits<S::f32s>,
    decisions: &mut [Decision],
) -> u16 {
    let decisions = &mut decisions[..bits.len()];
    let tie = settings.tie();
    let mut unchanged = u16::MAX;
    for (&bit, &extrinsic) in order.iter().zip(extrinsic) {
        let a_priori = (extrinsic * settings.scale).min(MAX_LLR).max(-MAX_LLR);
        let totals = bits.replace_prior(bit as usize, a_priori) + extrinsic;
        let beyond_tie = Decision::of::<S>(totals, tie);
        let decision = &mut decisions[bit as usize];
        unchanged &= decision.zero & beyond_tie.zero | decision.one & beyond_tie.one;
        *decision = Decision::of::<S>(totals, 0.0);
    }
    unchanged
}

impl<S: Simd> LaneDecoder<LANES> for FloatDecoder<S> {
    fn lanes(&self) -> usize {
        S::f32s::LEN
    }

    fn passes_per_iteration(&self) -> usize {
        Half::BOTH.len()
    }

    fn max_passes(&self) -> usize {
        turns_in(self.settings.iterations)
    }

    fn load(&mut self, words: &Received, arrivals: &Arrivals) -> u64 {
        for lane in members(arrivals.lanes, 0..self.lanes()) {
            read_word(words, arrivals.frames[lane], &mut self.word);
            self.table.fill_lanes(&[lane], &self.word);
        }
        self.restart(arrivals.lanes as u16);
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
