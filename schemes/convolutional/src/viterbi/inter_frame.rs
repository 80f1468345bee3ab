//! Inter-frame decoding: the quantised pass over 64 words at once, one in each byte of a vector.
//!
//! No lane needs another, so there is no shuffling, and any code of few states runs at full width.
//! It adds, compares and renormalises just as [`Quantised`] does, and the tests hold the two equal.

use std::ops::Range;

use bitbench_bits::{Bits, Received};
use bitbench_lanes::dispatch;
use bitbench_trellis::{Start, fill_branch_metrics};
use fearless_simd::prelude::*;
use fearless_simd::{Level, i8x16, i8x64, u8x64};

use super::quantised::{Quantised, RENORMALISE_EVERY};
use super::{Fit, INTER_FRAME_WORDS, MAX_INTER_FRAME_STATES, suits_inter_frame};
use crate::Tail;
use crate::machine::Machine;

/// The steps after which the survivors' histories are stored: the decisions that a byte holds.
const BLOCK: usize = 8;

/// The values of each word that are transposed at once.
const TILE: usize = 16;

/// One state's survivor in each lane.
#[derive(Clone, Copy)]
struct Survivors<S: Simd> {
    metrics: u8x64<S>,
    /// Its last eight decisions, the latest lowest. They are the bits that left the register, and
    /// they move with the survivor (register exchange).
    history: u8x64<S>,
}

/// The inter-frame decoder, with memory that serves one group of words after another.
pub(crate) struct InterFrame {
    level: Level,
    pass: Quantised,
    /// Each word's values, padded to whole tiles.
    rows: Vec<i8>,
    /// For each value, that of each word.
    columns: Vec<[i8; INTER_FRAME_WORDS]>,
    /// For each block and state, the history at the block's end.
    histories: Vec<[u8; INTER_FRAME_WORDS]>,
    /// For each state, the metrics at the end.
    metrics: Vec<[u8; INTER_FRAME_WORDS]>,
    /// For each block, the inputs.
    inputs: Vec<[u8; INTER_FRAME_WORDS]>,
    /// Whether the word's inputs are what the pass over it alone would give.
    is_decoded: Vec<bool>,
    steps: usize,
}

impl InterFrame {
    pub(crate) fn new(level: Level) -> Self {
        Self {
            level,
            pass: Quantised::new(level),
            rows: Vec::new(),
            columns: Vec::new(),
            histories: Vec::new(),
            metrics: Vec::new(),
            inputs: Vec::new(),
            is_decoded: Vec::new(),
            steps: 0,
        }
    }

    /// Decodes these `frames` of `words`, which have `n` bits each, if that is the quicker way.
    ///
    /// There are at most [`INTER_FRAME_WORDS`] of them. Returns whether it did.
    pub(crate) fn run(
        &mut self,
        machine: &Machine,
        words: &Received,
        n: usize,
        frames: Range<usize>,
    ) -> bool {
        self.steps = machine.steps_within(n);
        // An empty lane table as much as a full one. The more states, the better a word does alone.
        let fewest = (machine.states() / 2).max(2);
        if frames.len() < fewest || !suits_inter_frame(machine, self.steps) {
            return false;
        }
        let has_zeroed = self.load(machine, words, n, frames);
        let subtracted = dispatch!(self.level, simd => {
            transpose(simd, &self.rows, &mut self.columns);
            forward_pass(simd, self, machine)
        });
        self.trace_back(machine);
        for lane in 0..INTER_FRAME_WORDS {
            // This is the case that `Quantised::break_ties` decodes again.
            if has_zeroed[lane] && subtracted[lane] == 0 {
                self.is_decoded[lane] = false;
            }
        }
        true
    }

    /// Replaces `inputs` with those of the word in `lane`, unless it has to be decoded alone.
    pub(crate) fn take(&self, lane: usize, inputs: &mut Bits) -> bool {
        inputs.resize(self.steps);
        inputs.edit_bytes(|bytes| {
            for (byte, block) in bytes.iter_mut().zip(&self.inputs) {
                *byte = block[lane];
            }
        });
        self.is_decoded[lane]
    }

    /// Fills the rows, and returns for each whether a soft value of it was rounded to zero.
    fn load(
        &mut self,
        machine: &Machine,
        words: &Received,
        n: usize,
        frames: Range<usize>,
    ) -> [bool; INTER_FRAME_WORDS] {
        let len = self.steps * machine.width();
        let stride = len.next_multiple_of(TILE);
        self.rows.resize(INTER_FRAME_WORDS * stride, 0);
        self.is_decoded.resize(INTER_FRAME_WORDS, false);
        let mut has_zeroed = [false; INTER_FRAME_WORDS];
        for (lane, frame) in frames.enumerate() {
            let fit = self.pass.load(machine, words, frame * n..(frame + 1) * n);
            self.is_decoded[lane] = fit == Fit::Close;
            if fit == Fit::Close {
                self.rows[lane * stride..][..len].copy_from_slice(&self.pass.values);
                has_zeroed[lane] = self.pass.zeroed > 0;
            }
        }
        has_zeroed
    }

    /// For each lane, the first of the states with the lowest path metric.
    fn best_state(&self) -> [u8; INTER_FRAME_WORDS] {
        let mut best = [0; INTER_FRAME_WORDS];
        // A pass ends by renormalising, so the lowest metric is zero.
        for (state, metrics) in self.metrics.iter().enumerate().rev() {
            for (best, &metric) in best.iter_mut().zip(metrics) {
                *best = if metric == 0 { state as u8 } else { *best };
            }
        }
        best
    }

    /// Traces every lane back, a block at a time. A state and its history together hold the inputs
    /// of a block, and the state before it.
    fn trace_back(&mut self, machine: &Machine) {
        let states = machine.states();
        let memory = states.ilog2();
        let ends =
            if machine.tail == Tail::Zero { [0; INTER_FRAME_WORDS] } else { self.best_state() };
        let mut reached = ends;
        self.inputs.resize(self.steps.div_ceil(BLOCK), [0; INTER_FRAME_WORDS]);
        for (block, inputs) in self.inputs.iter_mut().enumerate().rev() {
            let len = BLOCK.min(self.steps - block * BLOCK);
            let histories = &self.histories[block * states..][..states];
            for (lane, state) in reached.iter_mut().enumerate() {
                let history = histories[usize::from(*state)][lane];
                let bits = usize::from(history) << memory | usize::from(*state);
                inputs[lane] = (bits << (BLOCK - len)) as u8;
                *state = (bits >> len & (states - 1)) as u8;
            }
        }
        if machine.tail == Tail::Biting {
            // The best of all paths is the best that bites its tail, if it does.
            for lane in 0..INTER_FRAME_WORDS {
                self.is_decoded[lane] &= reached[lane] == ends[lane];
            }
        }
    }
}

/// Turns `rows` into `columns`, a tile of 16 values of every word at a time.
///
/// Each vector starts with those of four words. A perfect shuffle rotates the bits of a byte's
/// address by one, so six take the word's number from the top of the address to the bottom.
#[inline(always)]
fn transpose<S: Simd>(simd: S, rows: &[i8], columns: &mut Vec<[i8; INTER_FRAME_WORDS]>) {
    let tiles = rows.as_chunks::<TILE>().0;
    let stride = tiles.len() / INTER_FRAME_WORDS;
    columns.clear();
    for tile in 0..stride {
        let mut square = [i8x64::splat(simd, 0); TILE];
        for (row, four) in square.iter_mut().enumerate() {
            let of =
                |word: usize| i8x16::load_array_ref(simd, &tiles[(4 * row + word) * stride + tile]);
            *four = of(0).combine(of(1)).combine(of(2).combine(of(3)));
        }
        for _ in 0..INTER_FRAME_WORDS.ilog2() {
            let before = square;
            for row in 0..TILE / 2 {
                (square[2 * row], square[2 * row + 1]) =
                    before[row].interleave(before[row + TILE / 2]);
            }
        }
        for column in square {
            columns.push(column.to_array());
        }
    }
}

/// Fills `table` with the branch metric of each combination of outputs, given one step's `values`.
#[inline(always)]
fn branch_metrics<S: Simd>(
    simd: S,
    values: &[[i8; INTER_FRAME_WORDS]],
    table: &mut [u8x64<S>; 256],
) {
    let mut of_zeros = i8x64::splat(simd, 0);
    for value in values {
        of_zeros -= i8x64::load_array_ref(simd, value).min(0);
    }
    table[0] = of_zeros.cast_unsigned();
    fill_branch_metrics(
        table,
        values,
        #[inline(always)]
        |metric, value| [metric, metric + i8x64::load_array_ref(simd, value).cast_unsigned()],
    );
}

/// Add, compare and select, for each butterfly. For each of its two targets, `outputs` has those of
/// the branches from the low and from the high state.
#[inline(always)]
fn advance<S: Simd>(
    now: &[Survivors<S>],
    next: &mut [Survivors<S>],
    outputs: &[[[u8; 2]; 2]],
    table: &[u8x64<S>; 256],
) {
    let (lows, highs) = now.split_at(now.len() / 2);
    let (targets, _) = next.as_chunks_mut::<2>();
    for (((&low, &high), targets), outputs) in lows.iter().zip(highs).zip(targets).zip(outputs) {
        let low_history = low.history + low.history;
        let high_history = (high.history + high.history) | 1;
        for (target, &[from_low, from_high]) in targets.iter_mut().zip(outputs) {
            let by_low = low.metrics.saturating_add(table[usize::from(from_low)]);
            let by_high = high.metrics.saturating_add(table[usize::from(from_high)]);
            let metrics = by_low.min(by_high);
            let history = by_low.simd_eq(metrics).select(low_history, high_history);
            *target = Survivors { metrics, history };
        }
    }
}

/// Subtracts each lane's lowest path metric from all of them, and returns it.
#[inline(always)]
fn renormalise<S: Simd>(survivors: &mut [Survivors<S>]) -> u8x64<S> {
    let mut least = survivors[0].metrics;
    for survivor in &*survivors {
        least = least.min(survivor.metrics);
    }
    for survivor in survivors {
        survivor.metrics -= least;
    }
    least
}

/// The forward pass. Returns a zero for each lane in which the best path has a metric of zero.
#[inline(always)]
fn forward_pass<S: Simd>(
    simd: S,
    group: &mut InterFrame,
    machine: &Machine,
) -> [u8; INTER_FRAME_WORDS] {
    let states = machine.states();
    let (from_low, from_high) = machine.trellis.outputs().split_at(states);
    let outputs: Vec<[u8; 2]> =
        from_low.iter().zip(from_high).map(|(&low, &high)| [low, high]).collect();
    let (outputs, _) = outputs.as_chunks::<2>();
    let zero = u8x64::splat(simd, 0);
    let possible = Survivors { metrics: zero, history: zero };
    let impossible = Survivors { metrics: u8x64::splat(simd, u8::MAX), history: zero };
    let start = if machine.tail == Tail::Biting { Start::Anywhere } else { Start::At(0) };
    let mut now = &mut [possible; MAX_INTER_FRAME_STATES][..states];
    start.initialise(now, possible, impossible);
    let mut next = &mut [possible; MAX_INTER_FRAME_STATES][..states];
    let mut table = [zero; 256];
    let mut subtracted = zero;

    group.histories.clear();
    let values_by_step = group.columns.chunks_exact(machine.width());
    for (done, values) in (1..=group.steps).zip(values_by_step) {
        branch_metrics(simd, values, &mut table);
        advance(now, next, outputs, &table);
        std::mem::swap(&mut now, &mut next);
        let is_last = done == group.steps;
        if done.is_multiple_of(BLOCK) || is_last {
            for survivor in &*now {
                group.histories.push(survivor.history.to_array());
            }
        }
        if done.is_multiple_of(RENORMALISE_EVERY) || is_last {
            subtracted |= renormalise(now);
        }
    }
    group.metrics.clear();
    group.metrics.extend(now.iter().map(|survivor| survivor.metrics.to_array()));
    subtracted.to_array()
}
