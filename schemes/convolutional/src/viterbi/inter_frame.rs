//! Inter-frame decoding: the quantised pass over 32 words at once, one in each byte of a vector.
//!
//! No lane needs another, so there is no shuffling, and any code of few states runs at full width.
//! It adds, compares and renormalises just as [`Quantised`] does, and the tests hold the two equal.

use std::ops::Range;

use bitbench_bits::{Bits, Received};
use bitbench_lanes::dispatch_256;
use bitbench_trellis::{Start, fill_branch_metrics};
use fearless_simd::prelude::*;
use fearless_simd::{Level, i8x16, i8x32, u8x32};

use super::quantised::{Quantised, RENORMALISE_EVERY};
use super::{Fit, INTER_FRAME_WORDS, MAX_INTER_FRAME_STATES, suits_inter_frame};
use crate::Tail;
use crate::machine::Machine;

/// The states whose decisions share a byte, and the steps whose inputs do.
const PER_BYTE: usize = 8;

/// The values of each word that are transposed at once.
const TILE: usize = 16;

/// One byte of each word. It fills half a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Lanes([u8; INTER_FRAME_WORDS]);

impl Lanes {
    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> u8x32<S> {
        u8x32::load_array_ref(simd, &self.0)
    }
}

/// For each butterfly and each of its two targets, the outputs of the branches from the low and
/// from the high state. These are the butterflies whose decisions share a byte.
type Outputs = [[[u8; 2]; 2]; PER_BYTE / 2];

/// The inter-frame decoder, with memory that serves one group of words after another.
pub(crate) struct InterFrame {
    level: Level,
    pass: Quantised,
    /// Each word's values, padded to whole tiles.
    rows: Vec<i8>,
    /// For each value, that of each word.
    columns: Vec<Lanes>,
    /// For each step and eight states, a bit for each state, the first highest. It is 1 if the
    /// survivor comes from the lower predecessor.
    decisions: Vec<Lanes>,
    /// For each eight steps, the inputs, the first highest.
    inputs: Vec<Lanes>,
    /// Whether the word's inputs are what the pass over it alone would give.
    is_decoded: [bool; INTER_FRAME_WORDS],
    steps: usize,
}

/// How the forward pass ended in each lane.
struct Ends {
    /// The state in which the likeliest path ends.
    states: Lanes,
    /// It is zero if the best path has a metric of zero.
    subtracted: Lanes,
}

impl InterFrame {
    pub(crate) fn new(level: Level) -> Self {
        Self {
            level,
            pass: Quantised::new(level),
            rows: Vec::new(),
            columns: Vec::new(),
            decisions: Vec::new(),
            inputs: Vec::new(),
            is_decoded: [false; INTER_FRAME_WORDS],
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
        // An empty lane costs as much as a full one. The more states, the better a word does alone.
        let fewest = (machine.states() * 3 / 8).max(2);
        if frames.len() < fewest || !suits_inter_frame(machine, self.steps) {
            return false;
        }
        let has_zeroed = self.load(machine, words, n, frames);
        self.transpose();
        let ends = self.forward_pass(machine);
        let starts = self.trace_back(machine, ends.states);
        for (lane, is_decoded) in self.is_decoded.iter_mut().enumerate() {
            // This is the case that `Quantised::break_ties` decodes again.
            let may_be_tie = has_zeroed[lane] && ends.subtracted.0[lane] == 0;
            // The best of all paths is the best that bites its tail, if it does.
            let is_open = machine.tail == Tail::Biting && starts.0[lane] != ends.states.0[lane];
            *is_decoded &= !may_be_tie && !is_open;
        }
        true
    }

    /// Replaces `inputs` with those of the word in `lane`, unless it has to be decoded alone.
    pub(crate) fn take(&self, lane: usize, inputs: &mut Bits) -> bool {
        inputs.resize(self.steps);
        inputs.edit_bytes(|bytes| {
            for (byte, block) in bytes.iter_mut().zip(&self.inputs) {
                *byte = block.0[lane];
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

    /// Turns the rows into columns, a tile of 16 values of every word at a time.
    ///
    /// Each vector starts with those of two words. A perfect shuffle rotates the bits of a byte's
    /// address by one, so five take the word's number from the top of the address to the bottom.
    fn transpose(&mut self) {
        let (tiles, _) = self.rows.as_chunks::<TILE>();
        let stride = tiles.len() / INTER_FRAME_WORDS;
        self.columns.resize(stride * TILE, Lanes::default());
        let (squares, _) = self.columns.as_chunks_mut::<TILE>();
        dispatch_256!(self.level, simd => {
            for (tile, columns) in squares.iter_mut().enumerate() {
                let mut square = [i8x32::splat(simd, 0); TILE];
                for (pair, vector) in square.iter_mut().enumerate() {
                    let first = i8x16::load_array_ref(simd, &tiles[2 * pair * stride + tile]);
                    *vector = first.combine(tiles[(2 * pair + 1) * stride + tile]);
                }
                for _ in 0..INTER_FRAME_WORDS.ilog2() {
                    let before = square;
                    for row in 0..TILE / 2 {
                        (square[2 * row], square[2 * row + 1]) =
                            before[row].interleave(before[row + TILE / 2]);
                    }
                }
                for (column, vector) in columns.iter_mut().zip(&square) {
                    vector.cast_unsigned().store_array(&mut column.0);
                }
            }
        });
    }

    /// Finds the survivor into each state at each step.
    fn forward_pass(&mut self, machine: &Machine) -> Ends {
        let states = machine.states();
        let outputs = outputs_of(machine);
        self.decisions.resize(self.steps * outputs.len(), Lanes::default());
        let start = if machine.tail == Tail::Biting { Start::Anywhere } else { Start::At(0) };
        dispatch_256!(self.level, simd => {
            let zero = u8x32::splat(simd, 0);
            let mut now = &mut [zero; MAX_INTER_FRAME_STATES];
            let mut next = &mut [zero; MAX_INTER_FRAME_STATES];
            start.initialise(&mut now[..states], zero, u8x32::splat(simd, u8::MAX));
            let mut table = [zero; 256];
            let mut subtracted = zero;

            let values_by_step = self.columns.chunks_exact(machine.width());
            let decisions_by_step = self.decisions.chunks_exact_mut(outputs.len());
            for (done, (values, decisions)) in (1..).zip(values_by_step.zip(decisions_by_step)) {
                branch_metrics(simd, values, &mut table);
                advance(now, &now[states / 2..], next, &outputs, &table, decisions);
                std::mem::swap(&mut now, &mut next);
                if done % RENORMALISE_EVERY == 0 || done == self.steps {
                    subtracted |= renormalise(&mut now[..states]);
                }
            }
            let last = if machine.tail == Tail::Zero { zero } else { best_state(&now[..states]) };
            Ends { states: Lanes(last.to_array()), subtracted: Lanes(subtracted.to_array()) }
        })
    }

    /// Traces every lane back from its state in `ends`, and returns the states that they start in.
    fn trace_back(&mut self, machine: &Machine, ends: Lanes) -> Lanes {
        let bytes_per_step = machine.states().div_ceil(PER_BYTE);
        let oldest_bit = (machine.states() / 2) as u8;
        self.inputs.resize(self.steps.div_ceil(PER_BYTE), Lanes::default());
        let blocks = self.decisions.chunks(PER_BYTE * bytes_per_step);
        dispatch_256!(self.level, simd => {
            let mut state = ends.load(simd);
            for (decisions, block_inputs) in blocks.zip(&mut self.inputs).rev() {
                let mut inputs = u8x32::splat(simd, 0);
                for (step, decisions) in decisions.chunks_exact(bytes_per_step).enumerate().rev() {
                    // A state's lowest bit is the last input.
                    let is_one = (state & 1).simd_eq(1).to_vector().cast_unsigned();
                    inputs |= is_one & (0x80 >> step);
                    state = state >> 1 | is_from_high(state, decisions) & oldest_bit;
                }
                inputs.store_array(&mut block_inputs.0);
            }
            Lanes(state.to_array())
        })
    }
}

/// The outputs of all butterflies. A code with fewer than eight states gets some idle ones.
fn outputs_of(machine: &Machine) -> Vec<Outputs> {
    let states = machine.states();
    let (from_low, from_high) = machine.trellis.outputs().split_at(states);
    let mut outputs = vec![Outputs::default(); states.div_ceil(PER_BYTE)];
    let targets = outputs.as_flattened_mut().as_flattened_mut();
    for (target, (&low, &high)) in targets.iter_mut().zip(from_low.iter().zip(from_high)) {
        *target = [low, high];
    }
    outputs
}

/// Fills `table` with the branch metric of each combination of outputs, given one step's `values`.
#[inline(always)]
fn branch_metrics<S: Simd>(simd: S, values: &[Lanes], table: &mut [u8x32<S>; 256]) {
    let mut of_zeros = i8x32::splat(simd, 0);
    for value in values {
        of_zeros -= value.load(simd).cast_signed().min(0);
    }
    table[0] = of_zeros.cast_unsigned();
    fill_branch_metrics(
        table,
        values,
        #[inline(always)]
        |metric, value| [metric, metric + value.load(simd)],
    );
}

/// Add, compare and select, for each butterfly. It joins one of `lows` and one of `highs` to two of
/// the `next` path metrics.
#[inline(always)]
fn advance<S: Simd>(
    lows: &[u8x32<S>],
    highs: &[u8x32<S>],
    next: &mut [u8x32<S>],
    outputs: &[Outputs],
    table: &[u8x32<S>; 256],
    decisions: &mut [Lanes],
) {
    const BUTTERFLIES: usize = PER_BYTE / 2;
    let sources = lows.as_chunks::<BUTTERFLIES>().0.iter().zip(highs.as_chunks::<BUTTERFLIES>().0);
    let results = next.as_chunks_mut::<PER_BYTE>().0.iter_mut().zip(decisions);
    for (((lows, highs), outputs), (targets, decisions)) in sources.zip(outputs).zip(results) {
        let mut bits = u8x32::splat(lows[0].token(), 0);
        for (target, metric) in targets.iter_mut().enumerate() {
            let butterfly = target / 2;
            let [from_low, from_high] = outputs[butterfly][target % 2];
            let by_low = lows[butterfly].saturating_add(table[usize::from(from_low)]);
            let by_high = highs[butterfly].saturating_add(table[usize::from(from_high)]);
            *metric = by_low.min(by_high);
            let is_from_low = by_low.simd_eq(*metric).to_vector().cast_unsigned();
            bits |= is_from_low & (0x80 >> target);
        }
        bits.store_array(&mut decisions.0);
    }
}

/// Subtracts each lane's lowest path metric from all of them, and returns it.
#[inline(always)]
fn renormalise<S: Simd>(metrics: &mut [u8x32<S>]) -> u8x32<S> {
    let mut least = metrics[0];
    for &metric in &*metrics {
        least = least.min(metric);
    }
    for metric in metrics {
        *metric -= least;
    }
    least
}

/// For each lane, the first of the states with the lowest of `metrics`, which renormalising has made
/// zero.
#[inline(always)]
fn best_state<S: Simd>(metrics: &[u8x32<S>]) -> u8x32<S> {
    let simd = metrics[0].token();
    let mut best = u8x32::splat(simd, 0);
    for (state, metric) in metrics.iter().enumerate().rev() {
        best = metric.simd_eq(0).select(u8x32::splat(simd, state as u8), best);
    }
    best
}

/// All 1s in each lane whose survivor into `state` comes from the higher predecessor, by one step's
/// `decisions`.
#[inline(always)]
fn is_from_high<S: Simd>(state: u8x32<S>, decisions: &[Lanes]) -> u8x32<S> {
    const WITHIN_BYTE: u8 = PER_BYTE as u8 - 1;
    let simd = state.token();
    let mut own_byte = u8x32::splat(simd, 0);
    let mut first_state = own_byte;
    for byte in decisions {
        let is_own = (state & !WITHIN_BYTE).simd_eq(first_state);
        own_byte |= byte.load(simd) & is_own.to_vector().cast_unsigned();
        first_state += PER_BYTE as u8;
    }
    // Each of the state's three low bits rules out half of the places in that byte.
    for (state_bit, places_if_one) in [(4, 0x0f), (2, 0x33), (1, 0x55)] {
        let is_zero = (state & state_bit).simd_eq(0).to_vector().cast_unsigned();
        own_byte &= is_zero ^ places_if_one;
    }
    own_byte.simd_eq(0).to_vector().cast_unsigned()
}
