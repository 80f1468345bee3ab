//! Viterbi's algorithm: a forward pass that keeps one survivor for each state, and the traceback.
//!
//! A branch metric is the sum of the magnitudes of the soft values that a branch's outputs
//! contradict, and a path metric is the sum of those along a path. The lowest wins. There are five
//! forward passes, which differ in their type of metric and in what a vector holds:
//!
//! | Pass | Metric | A vector holds | Used for |
//! |---|---|---|---|
//! | [`exact`](exact()) | `f64` | | the steps, one soft word, and as the reference |
//! | [`Quantised`] | `u8` | | one word of any code |
//! | [`intra_frame`] | `u8` | 32 states of one word | one or two words, from 64 states up |
//! | [`InterFrame`] | `u8` | one state of 32 words | batches, up to 64 states |
//! | [`SeveralInputs`](crate::several::SeveralInputs) | `f64` | one state of 16 words | batches, with several inputs |

mod decisions;
mod exact;
mod inter_frame;
mod intra_frame;
mod quantised;
mod scale;

use bitbench_bits::Bits;
use bitbench_trellis::Start;
pub(crate) use exact::exact;
pub(crate) use inter_frame::InterFrame;
pub(crate) use quantised::Quantised;
pub(crate) use scale::Fit;

use crate::Tail;
use crate::machine::Machine;

/// The most states × butterflies × steps for which a tail-biting word is decoded from every start.
const MAX_BITING_WORK: usize = 1 << 31;

/// The words that inter-frame decoding takes at once, one in each byte of a vector.
///
/// With more, the decisions for words of a few thousand bits would not fit a cache of 1 MiB.
pub(crate) const INTER_FRAME_WORDS: usize = 32;

/// The most states, and states × steps, for inter-frame decoding. A word takes a bit for each.
const MAX_INTER_FRAME_STATES: usize = 64;
const MAX_INTER_FRAME_NODES: usize = 1 << 20;

/// Whether words of this many steps are best decoded side by side.
pub(crate) fn suits_inter_frame(machine: &Machine, steps: usize) -> bool {
    (2..=MAX_INTER_FRAME_STATES).contains(&machine.states())
        && machine.states().saturating_mul(steps) <= MAX_INTER_FRAME_NODES
}

/// A forward pass over one word. A tie goes to the lower predecessor.
pub(crate) trait ForwardPass {
    /// Finds the survivor into each state at each step.
    fn run(&mut self, machine: &Machine, start: Start);

    /// The path metric of the survivor that ends in `state`, up to a constant of the word.
    fn path_metric(&self, state: usize) -> f64;

    fn steps(&self) -> usize;

    /// Replaces `inputs` with those of the survivor that ends in `state`, and returns its start.
    fn trace_back(&self, state: usize, inputs: &mut Bits) -> usize;
}

/// Whether every start of a tail-biting word of this many steps is tried.
pub(crate) fn tries_every_start(machine: &Machine, steps: usize) -> bool {
    let butterflies = machine.trellis.transitions().len() / 2;
    (machine.states() * butterflies).saturating_mul(steps) <= MAX_BITING_WORK
}

/// The first of the states with the lowest `path_metric`.
pub(crate) fn best_state(machine: &Machine, path_metric: impl Fn(usize) -> f64) -> usize {
    (0..machine.states())
        .min_by(|&one, &other| path_metric(one).total_cmp(&path_metric(other)))
        .unwrap_or(0)
}

/// Replaces `inputs` with those of the likeliest path, and returns the state that it starts in.
///
/// The last run of `pass` is the one that found it.
pub(crate) fn best_path(
    machine: &Machine,
    pass: &mut impl ForwardPass,
    inputs: &mut Bits,
) -> usize {
    let start = if machine.tail == Tail::Biting { biting_start(machine, pass, inputs) } else { 0 };
    pass.run(machine, Start::At(start));
    follow_back(machine, pass, start, inputs)
}

/// The second half of [`best_path`], after a run from `start`.
pub(crate) fn follow_back(
    machine: &Machine,
    pass: &impl ForwardPass,
    start: usize,
    inputs: &mut Bits,
) -> usize {
    let end = if machine.tail == Tail::None {
        best_state(machine, |state| pass.path_metric(state))
    } else {
        start
    };
    pass.trace_back(end, inputs)
}

/// Sorts states by their metrics. It is not generic, so that the sort is compiled only once.
fn sort_by_metric(states: &mut [(f64, usize)]) {
    states.sort_by(|one, other| one.0.total_cmp(&other.0));
}

/// The state in which the likeliest tail-biting path starts and ends, by branch and bound.
fn biting_start(machine: &Machine, pass: &mut impl ForwardPass, inputs: &mut Bits) -> usize {
    pass.run(machine, Start::Anywhere);
    if !tries_every_start(machine, pass.steps()) {
        // On a second lap, the first state is judged by what lies on both sides of it.
        pass.run(machine, Start::AsEnded);
        return pass.trace_back(best_state(machine, |state| pass.path_metric(state)), inputs);
    }
    // A state's metric after a free start bounds that of its tail-biting path, so most need no run.
    let mut bounds: Vec<(f64, usize)> =
        (0..machine.states()).map(|state| (pass.path_metric(state), state)).collect();
    sort_by_metric(&mut bounds);
    let mut best_start = 0;
    let mut best_metric = f64::INFINITY;
    for (bound, state) in bounds {
        if bound >= best_metric {
            break;
        }
        pass.run(machine, Start::At(state));
        if pass.path_metric(state) < best_metric {
            best_metric = pass.path_metric(state);
            best_start = state;
        }
    }
    best_start
}
