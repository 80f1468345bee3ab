//! Belief propagation, on one word or on a word in each lane.
//!
//! A bit's belief is its channel value plus the last message from each of its checks, all as
//! log-likelihood ratios (LLRs). The message from a bit to a check, here called the check's *input*,
//! is the belief less that check's own last message, so that a check never gets back what it sent.
//! An iteration costs a few operations for each edge.

mod arithmetic;
mod circulants;
mod exponential;
mod rules;

pub(crate) use arithmetic::{Arithmetic, Scalar, Vectors};
use bitbench_bits::Received;
use bitbench_lanes::{Arrivals, LANES, Row, Vector, read_llrs};
pub(crate) use circulants::Circulants;
use fearless_simd::prelude::*;
pub(crate) use rules::Rule;

use crate::decoder::Schedule;
use crate::graph::Tanner;
use crate::structure::Structure;

/// The `f32` whose bits are all 1, as a mask.
const ALL_ONES: f32 = f32::from_bits(u32::MAX);

/// Whether a word is done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Checks {
    AllHold,
    /// A check fails, or a belief is 0 and so decides nothing.
    Open,
}

impl Checks {
    fn of_margin(margin: f32) -> Self {
        if margin > 0.0 { Self::AllHold } else { Self::Open }
    }
}

/// The state of the decoder. `R` is `f32` for one word, and [`Row`] for a word in each lane.
pub(crate) struct Propagation<R> {
    rule: Rule,
    schedule: Schedule,
    beliefs: Vec<R>,
    /// For each edge, the last message from its check to its bit.
    messages: Vec<R>,
    /// [`ALL_ONES`] in a lane whose messages belong to its word, and 0 where a new word has come
    /// in. Masking with it spares a pass to clear them.
    kept: R,
    /// The least magnitude of a belief, with a minus sign if a check fails.
    margins: R,
    /// In flooding, the channel LLRs, and the beliefs that are being summed.
    channel: Vec<R>,
    sums: Vec<R>,
    /// Buffers for the update of one check.
    inputs: Vec<R>,
    scratch: Vec<R>,
}

impl<R: Copy + Default> Propagation<R> {
    pub(crate) fn new(graph: &Tanner, rule: Rule, schedule: Schedule) -> Self {
        let max_degree = graph.max_check_degree();
        let flooded = if schedule == Schedule::Flooding { graph.bits().len() } else { 0 };
        let zeros = |len: usize| vec![R::default(); len];
        Self {
            rule,
            schedule,
            beliefs: zeros(graph.bits().len()),
            messages: zeros(graph.edge_count()),
            kept: R::default(),
            margins: R::default(),
            channel: zeros(flooded),
            sums: zeros(flooded),
            inputs: zeros(max_degree),
            scratch: zeros(max_degree),
        }
    }

    pub(crate) fn beliefs(&self) -> &[R] {
        &self.beliefs
    }

    /// Runs one iteration in every lane, and shows each check with its inputs and its messages.
    #[inline(always)]
    pub(crate) fn iterate<A: Arithmetic<Row = R>>(
        &mut self,
        lanes: A,
        graph: &Tanner,
        mut show: impl FnMut(usize, &[R], &[R]),
    ) {
        let Self { rule, schedule, .. } = *self;
        let kept = lanes.load(&self.kept);
        let beliefs = &mut self.beliefs[..];
        let all_messages = &mut self.messages[..];
        let input_buffer = &mut self.inputs[..];
        let scratch = &mut self.scratch[..];
        let sums = &mut self.sums[..];
        sums.copy_from_slice(&self.channel);
        for check in graph.checks() {
            let bits = graph.bits_of(check);
            let messages = &mut all_messages[graph.edges_of(check)];
            let inputs = &mut input_buffer[..bits.len()];
            for ((input, message), bit) in inputs.iter_mut().zip(&*messages).zip(bits.clone()) {
                let former = lanes.and(lanes.load(message), kept);
                lanes.store(lanes.load(&beliefs[bit]) - former, input);
            }
            rule.update_check(lanes, inputs, scratch, messages);
            show(check, inputs, messages);
            for ((input, message), bit) in inputs.iter().zip(&*messages).zip(bits) {
                let message = lanes.load(message);
                match schedule {
                    Schedule::Layered => {
                        lanes.store(lanes.load(input) + message, &mut beliefs[bit])
                    }
                    Schedule::Flooding => {
                        lanes.store(lanes.load(&sums[bit]) + message, &mut sums[bit])
                    }
                }
            }
        }
        if schedule == Schedule::Flooding {
            std::mem::swap(&mut self.beliefs, &mut self.sums);
        }
        lanes.store(lanes.splat(ALL_ONES), &mut self.kept);
        lanes.store(margins(lanes, graph, &self.beliefs), &mut self.margins);
    }
}

impl Propagation<f32> {
    /// Starts afresh on `word`.
    pub(crate) fn load(&mut self, code: &Structure, word: &Received) {
        self.beliefs.fill(0.0);
        for (index, belief) in self.beliefs[code.sent.clone()].iter_mut().enumerate() {
            *belief = self.rule.limited(word.llr(index));
        }
        if self.schedule == Schedule::Flooding {
            self.channel.copy_from_slice(&self.beliefs);
        }
        self.kept = 0.0;
    }

    /// Whether the word was done after the last iteration.
    pub(crate) fn checks(&self) -> Checks {
        Checks::of_margin(self.margins)
    }
}

impl Propagation<Row> {
    /// A bit for each lane whose word was done after the last iteration.
    pub(crate) fn solved(&self) -> u64 {
        let mut solved = 0;
        for lane in 0..LANES {
            solved |= u64::from(Checks::of_margin(self.margins.0[lane]) == Checks::AllHold) << lane;
        }
        solved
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
        let new = arrivals.lanes as u16;
        let zero = Vector::splat(simd, 0.0);
        let limit = self.rule.limit();
        let beliefs = &mut self.beliefs[..];
        let sent = &mut beliefs[code.sent.clone()];
        read_llrs(
            simd,
            words,
            &arrivals.frames,
            code.n(),
            #[inline(always)]
            |index, llrs| {
                let limited = llrs.is_nan().select(zero, llrs.min(limit).max(-limit));
                sent[index].store_in(new, limited);
            },
        );
        for bit in code.unsent() {
            beliefs[bit].store_in(new, zero);
        }
        for (channel, belief) in self.channel.iter_mut().zip(beliefs) {
            channel.store_in(new, belief.load(simd));
        }
        self.kept.store_in(new, zero);
    }
}

/// In each lane the least magnitude of `beliefs`, with a minus sign if their signs fail a check.
#[inline(always)]
fn margins<A: Arithmetic>(lanes: A, graph: &Tanner, beliefs: &[A::Row]) -> A::Value {
    // Only the sign bits of `failing` and `parity` count.
    let mut failing = lanes.splat(0.0);
    for check in graph.checks() {
        let mut parity = lanes.splat(0.0);
        for bit in graph.bits_of(check) {
            parity = lanes.xor(parity, lanes.load(&beliefs[bit]));
        }
        failing = lanes.or(failing, parity);
    }
    let mut least = lanes.splat(f32::MAX);
    for belief in beliefs {
        least = lanes.min(least, lanes.abs(lanes.load(belief)));
    }
    lanes.with_sign(least, failing)
}
