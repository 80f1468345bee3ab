//! Viterbi's algorithm: a forward pass that keeps one survivor for each state, and the traceback.

mod abreast;
#[cfg(target_arch = "x86_64")]
mod avx2;
mod exact;
mod quantised;
mod scale;

pub(crate) use abreast::Abreast;
use bitbench_bits::Bits;
use bitbench_trellis::Start;
pub(crate) use exact::exact;
pub(crate) use quantised::Quantised;
pub(crate) use scale::Fit;

use crate::Tail;
use crate::machine::Machine;

/// The most states × butterflies × steps for which a tail-biting word is decoded from every start.
const MAX_BITING_WORK: usize = 1 << 31;

/// The words that are decoded side by side, one in each byte of a vector.
pub(crate) const WORDS_ABREAST: usize = 64;

/// The most states, and states × steps, for which that is done. A word takes a bit for each.
const MAX_STATES_ABREAST: usize = 64;
const MAX_NODES_ABREAST: usize = 1 << 20;

/// Whether words of this many steps are best decoded side by side.
pub(crate) fn suits_words_abreast(machine: &Machine, steps: usize) -> bool {
    (2..=MAX_STATES_ABREAST).contains(&machine.states())
        && machine.states() * steps <= MAX_NODES_ABREAST
}

/// For each step and state, whether the survivor comes from the higher of its two predecessors.
///
/// A step's row has the even states and then the odd ones, as a butterfly decides them.
#[derive(Default)]
pub(crate) struct Decisions {
    words: Vec<u32>,
    states: usize,
}

/// The place of `state` in a row of [`Decisions`].
#[inline]
fn place(state: usize, states: usize) -> usize {
    state / 2 + state % 2 * (states / 2)
}

/// Notes in a cleared `row` which `predecessor` of `state` wins: 0 for the lower, 1 for the higher.
#[inline]
fn record(row: &mut [u32], state: usize, states: usize, predecessor: u32) {
    let place = place(state, states);
    row[place / 32] |= predecessor << (place % 32);
}

/// Follows 24 rows of 64 states back from `state`, and returns their inputs as three bytes.
///
/// A state is the last six inputs, so one in six is all that needs noting. And a whole row is two
/// words, so no load has to wait for the state.
#[inline]
fn trace_back_24(rows: &[[u32; 2]; 24], state: &mut usize) -> [u8; 3] {
    let mut inputs: u32 = 0;
    for six in rows.as_chunks::<6>().0.iter().rev() {
        inputs = inputs >> 6 | (*state as u32) << 26;
        for &[even, odd] in six.iter().rev() {
            let half = if *state & 1 == 1 { odd } else { even };
            let oldest = half.rotate_left(5).rotate_right((*state >> 1) as u32) as usize & 32;
            *state = *state >> 1 | oldest;
        }
    }
    let [first, second, third, _] = inputs.to_be_bytes();
    [first, second, third]
}

impl Decisions {
    /// Makes room for a pass.
    fn resize(&mut self, states: usize, steps: usize) {
        self.states = states;
        self.words.resize(steps * states.div_ceil(32), 0);
    }

    /// The words of each step.
    fn rows(&mut self) -> std::slice::ChunksExactMut<'_, u32> {
        self.words.chunks_exact_mut(self.states.div_ceil(32))
    }

    fn steps(&self) -> usize {
        self.words.len() / self.states.div_ceil(32)
    }

    /// The register of the surviving branch into `state` at `step`.
    #[inline]
    fn register(&self, step: usize, state: usize) -> usize {
        let place = place(state, self.states);
        let word = self.words[step * self.states.div_ceil(32) + place / 32];
        state + (word as usize >> (place % 32) & 1) * self.states
    }

    /// Replaces `inputs` with those of the survivor that ends in `state`, and returns its start.
    pub(crate) fn trace_back(&self, mut state: usize, inputs: &mut Bits) -> usize {
        let steps = self.steps();
        let quick = if self.states == 64 { steps / 24 * 24 } else { 0 };
        inputs.resize(steps);
        inputs.edit_bytes(|bytes| {
            for step in (quick..steps).rev() {
                bytes[step / 8] = bytes[step / 8] >> 1 | (state as u8 & 1) << 7;
                state = self.register(step, state) >> 1;
            }
            let rows = self.words[..2 * quick].as_chunks::<2>().0.as_chunks::<24>().0;
            for (bytes, rows) in bytes.as_chunks_mut::<3>().0.iter_mut().zip(rows).rev() {
                *bytes = trace_back_24(rows, &mut state);
            }
        });
        state
    }
}

/// A forward pass over one word. A tie goes to the lower predecessor.
pub(crate) trait Pass {
    fn run(&mut self, machine: &Machine, start: Start);

    /// The cost of the survivor that ends in `state`, up to a constant of the word.
    fn cost(&self, state: usize) -> f64;

    fn steps(&self) -> usize;

    /// Replaces `inputs` with those of the survivor that ends in `state`, and returns its start.
    fn trace_back(&self, state: usize, inputs: &mut Bits) -> usize;
}

/// Whether every start of a tail-biting word of this many steps is tried.
pub(crate) fn tries_every_start(machine: &Machine, steps: usize) -> bool {
    let butterflies = machine.trellis.transitions().len() / 2;
    (machine.states() * butterflies).saturating_mul(steps) <= MAX_BITING_WORK
}

fn cheapest(machine: &Machine, pass: &impl Pass) -> usize {
    (0..machine.states())
        .min_by(|&one, &other| pass.cost(one).total_cmp(&pass.cost(other)))
        .unwrap_or(0)
}

/// Replaces `inputs` with those of the likeliest path, and returns the state that it starts in.
///
/// The last run of `pass` is the one that found it.
pub(crate) fn best_path(machine: &Machine, pass: &mut impl Pass, inputs: &mut Bits) -> usize {
    let start = if machine.tail == Tail::Biting { biting_start(machine, pass, inputs) } else { 0 };
    pass.run(machine, Start::At(start));
    follow_back(machine, pass, start, inputs)
}

/// The second half of [`best_path`], after a run from `start`.
pub(crate) fn follow_back(
    machine: &Machine,
    pass: &impl Pass,
    start: usize,
    inputs: &mut Bits,
) -> usize {
    let end = if machine.tail == Tail::None { cheapest(machine, pass) } else { start };
    pass.trace_back(end, inputs)
}

/// The state in which the likeliest tail-biting path starts and ends, by branch and bound.
fn biting_start(machine: &Machine, pass: &mut impl Pass, inputs: &mut Bits) -> usize {
    pass.run(machine, Start::Anywhere);
    if !tries_every_start(machine, pass.steps()) {
        // On a second lap, the first state is judged by what lies on both sides of it.
        pass.run(machine, Start::AsEnded);
        return pass.trace_back(cheapest(machine, pass), inputs);
    }
    // No path that ends in a state costs less than the free one, so most starts need no run.
    let mut bounds: Vec<(f64, usize)> =
        (0..machine.states()).map(|state| (pass.cost(state), state)).collect();
    bounds.sort_by(|one, other| one.0.total_cmp(&other.0));
    let mut best_state = 0;
    let mut best_cost = f64::INFINITY;
    for (bound, state) in bounds {
        if bound >= best_cost {
            break;
        }
        pass.run(machine, Start::At(state));
        if pass.cost(state) < best_cost {
            best_cost = pass.cost(state);
            best_state = state;
        }
    }
    best_state
}
