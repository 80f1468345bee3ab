//! Belief propagation, on several words at once.
//!
//! A bit's belief is its channel value plus the last message from each of its checks, all as
//! log-likelihood ratios. A check hears each belief less its own last message, so that nothing comes
//! straight back as news. An iteration costs a few operations for each edge.
//!
//! Each word has a lane of every array, and lanes never mix. So the compiler turns the loops over
//! them into vector instructions, and any number of lanes gives the same answers.

mod aligned;
mod circulants;
mod exponential;
mod rules;

use aligned::Aligned;
use bitbench_bits::Received;
use bitbench_lanes::{Arrivals, LANES, Vector, mask_of, read_ratios};
pub(crate) use circulants::Circulants;
use fearless_simd::mask32x16;
use fearless_simd::prelude::*;
pub(crate) use rules::Rule;
use rules::smaller;

use crate::decoder::Schedule;
use crate::graph::Tanner;
use crate::structure::Structure;

/// One number for each word.
pub(crate) type Lanes<const L: usize> = [f32; L];

const SIGN: u32 = 1 << 31;

/// Whether a word is done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Checks {
    AllHold,
    /// A check fails, or a belief is 0 and so decides nothing.
    Open,
}

pub(crate) struct Propagation<const L: usize> {
    rule: Rule,
    schedule: Schedule,
    beliefs: Aligned<L>,
    /// For each edge, what its check last said.
    messages: Aligned<L>,
    /// All 1s in a lane whose messages belong to its word, and 0 where a new word has come in.
    /// Masking with it spares a pass to clear them.
    kept: [u32; L],
    /// The least size of a belief, with a minus sign if a check fails.
    margins: Lanes<L>,
    /// In flooding, the channel's values, and the beliefs that are being summed.
    channel: Aligned<L>,
    sums: Aligned<L>,
    /// Room for one check.
    inputs: Aligned<L>,
    scratch: Aligned<L>,
}

impl<const L: usize> Propagation<L> {
    pub(crate) fn new(graph: &Tanner, rule: Rule, schedule: Schedule) -> Self {
        let widest = graph.checks().map(|check| graph.bits_of(check).len()).max().unwrap_or(0);
        let flooded = if schedule == Schedule::Flooding { graph.bits().len() } else { 0 };
        Self {
            rule,
            schedule,
            beliefs: Aligned::zeros(graph.bits().len()),
            messages: Aligned::zeros(graph.edge_count()),
            kept: [0; L],
            margins: [0.0; L],
            channel: Aligned::zeros(flooded),
            sums: Aligned::zeros(flooded),
            inputs: Aligned::zeros(widest),
            scratch: Aligned::zeros(widest),
        }
    }

    pub(crate) fn beliefs(&self) -> &[Lanes<L>] {
        &self.beliefs
    }

    /// Whether the word in `lane` was done after the last iteration.
    pub(crate) fn checks(&self, lane: usize) -> Checks {
        if self.margins[lane] > 0.0 { Checks::AllHold } else { Checks::Open }
    }

    /// Runs one iteration in every lane, and shows each check with its inputs and its messages.
    #[inline(always)]
    pub(crate) fn iterate(
        &mut self,
        graph: &Tanner,
        mut show: impl FnMut(usize, &[Lanes<L>], &[Lanes<L>]),
    ) {
        let Self { rule, schedule, kept, .. } = *self;
        let beliefs = &mut *self.beliefs;
        let all_messages = &mut *self.messages;
        let room = &mut *self.inputs;
        let scratch = &mut *self.scratch;
        let sums = &mut *self.sums;
        sums.copy_from_slice(&self.channel);
        for check in graph.checks() {
            let bits = graph.bits_of(check);
            let messages = &mut all_messages[graph.edges_of(check)];
            let inputs = &mut room[..bits.len()];
            for ((input, message), bit) in inputs.iter_mut().zip(&*messages).zip(bits.clone()) {
                *input = difference(beliefs[bit], masked(*message, kept));
            }
            rule.answer(inputs, scratch, messages);
            show(check, inputs, messages);
            for ((input, message), bit) in inputs.iter().zip(&*messages).zip(bits) {
                match schedule {
                    Schedule::Layered => beliefs[bit] = sum(*input, *message),
                    Schedule::Flooding => sums[bit] = sum(sums[bit], *message),
                }
            }
        }
        if schedule == Schedule::Flooding {
            std::mem::swap(&mut self.beliefs, &mut self.sums);
        }
        self.kept = [u32::MAX; L];
        self.margins = margins(graph, &self.beliefs);
    }
}

impl Propagation<1> {
    /// Starts afresh on `word`.
    pub(crate) fn load(&mut self, code: &Structure, word: &Received) {
        self.beliefs.fill([0.0]);
        for (index, belief) in self.beliefs[code.sent.clone()].iter_mut().enumerate() {
            *belief = [self.rule.limited(word.llr(index))];
        }
        if self.schedule == Schedule::Flooding {
            self.channel.copy_from_slice(&self.beliefs);
        }
        self.kept = [0];
    }
}

impl Propagation<LANES> {
    /// A bit for each lane whose word was done after the last iteration.
    pub(crate) fn solved(&self) -> u64 {
        (0..LANES)
            .fold(0, |lanes, lane| lanes | u64::from(self.checks(lane) == Checks::AllHold) << lane)
    }

    /// Starts the lanes of the `arrivals` afresh on their frames of `words`.
    #[inline(always)]
    pub(crate) fn admit<S: Simd>(
        &mut self,
        simd: S,
        code: &Structure,
        words: &Received,
        arrivals: &Arrivals,
    ) {
        let is_new = mask_of(simd, arrivals.lanes as u16);
        let zero = Vector::splat(simd, 0.0);
        let limit = self.rule.limit();
        let beliefs = &mut *self.beliefs;
        let sent = &mut beliefs[code.sent.clone()];
        read_ratios(
            simd,
            words,
            &arrivals.frames,
            code.n(),
            #[inline(always)]
            |index, ratios| {
                let limited = ratios.is_nan().select(zero, ratios.min(limit).max(-limit));
                replace(&mut sent[index], is_new, limited);
            },
        );
        for bit in code.unsent() {
            replace(&mut beliefs[bit], is_new, zero);
        }
        for (channel, belief) in self.channel.iter_mut().zip(beliefs) {
            replace(channel, is_new, Vector::load_array_ref(simd, belief));
        }
        for (lane, kept) in self.kept.iter_mut().enumerate() {
            if arrivals.lanes >> lane & 1 == 1 {
                *kept = 0;
            }
        }
    }
}

/// Gives `row` these `values` in the lanes of `mask`.
#[inline(always)]
fn replace<S: Simd>(row: &mut Lanes<LANES>, mask: mask32x16<S>, values: Vector<S>) {
    mask.select(values, Vector::load_array_ref(values.token(), row)).store_array(row);
}

/// In each lane the least size of `beliefs`, with a minus sign if their signs fail a check.
#[inline(always)]
fn margins<const L: usize>(graph: &Tanner, beliefs: &[Lanes<L>]) -> Lanes<L> {
    // Only the sign bits of these count.
    let mut failing = [0; L];
    for check in graph.checks() {
        let mut parity = [0; L];
        for bit in graph.bits_of(check) {
            let belief = beliefs[bit];
            for lane in 0..L {
                parity[lane] ^= belief[lane].to_bits();
            }
        }
        for lane in 0..L {
            failing[lane] |= parity[lane];
        }
    }
    // A minimum of floats keeps its order, so the compiler vectorises across lanes, not bits.
    let mut least = [f32::MAX; L];
    for belief in beliefs {
        for lane in 0..L {
            least[lane] = smaller(least[lane], belief[lane].abs());
        }
    }
    for lane in 0..L {
        least[lane] = f32::from_bits(least[lane].to_bits() | failing[lane] & SIGN);
    }
    least
}

#[inline(always)]
fn sum<const L: usize>(mut left: Lanes<L>, right: Lanes<L>) -> Lanes<L> {
    for lane in 0..L {
        left[lane] += right[lane];
    }
    left
}

#[inline(always)]
fn difference<const L: usize>(mut left: Lanes<L>, right: Lanes<L>) -> Lanes<L> {
    for lane in 0..L {
        left[lane] -= right[lane];
    }
    left
}

#[inline(always)]
fn masked<const L: usize>(mut values: Lanes<L>, mask: [u32; L]) -> Lanes<L> {
    for lane in 0..L {
        values[lane] = f32::from_bits(values[lane].to_bits() & mask[lane]);
    }
    values
}
