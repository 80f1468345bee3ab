//! Intra-frame decoding: the quantised forward pass over one word, 32 butterflies at a time. Tests
//! hold it equal to the scalar one in [`Quantised`].
//!
//! Of S states, butterfly s joins the low state s and the high state s + S/2 to the states 2s and
//! 2s + 1. This pass serves codes of 64 states or more in which every generator taps both ends, as
//! all good ones do. The four branches of a butterfly then have only two metrics between them.
//!
//! Path metrics lie in the order of the states, so the first half of the vectors are the low states
//! of each group of 32 butterflies, and the second half the high ones.

mod branch_metrics;

use std::array::from_fn;

use bitbench_lanes::{is_worth_unrolling, vectorize, with_token_256};
use branch_metrics::{Outputs, Table, fill_tables};
use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x32};

use super::quantised::{Quantised, RENORMALISE_EVERY};
use crate::machine::Machine;

/// The butterflies in a vector.
const GROUP: usize = 32;

/// In place of a number of outputs that is known only at run time.
const ANY_WIDTH: usize = 0;

/// The path metrics of the low states of each group, and then of the high ones.
type Metrics<S, const GROUPS: usize> = [[u8x32<S>; GROUPS]; 2];

/// Whether this pass serves the code.
pub(super) fn suits(machine: &Machine) -> bool {
    let ends = 1 | machine.states();
    let masks = &machine.trellis.registers()[0].generators;
    machine.states() >= 2 * GROUP && masks.iter().all(|mask| mask & ends == ends)
}

/// Runs the passes, which are equally long, for a code that it [`suits`].
pub(super) fn run(level: Level, machine: &Machine, passes: &mut [Quantised]) {
    with_token_256!(level, simd => run_best_instance(simd, machine, passes));
}

/// Each instance for a fixed size takes time to compile, so only codes with few states have one.
fn run_best_instance<S: Simd>(simd: S, machine: &Machine, passes: &mut [Quantised]) {
    if const { !is_worth_unrolling::<S>() } {
        for pass in passes {
            in_memory(simd, machine, pass);
        }
        return;
    }
    let groups = machine.states() / (2 * GROUP);
    // With one group each step waits for the last, so two words take little longer than one.
    if groups == 1
        && let Ok(pair) = <&mut [Quantised; 2]>::try_from(&mut *passes)
    {
        match machine.width() {
            2 => in_registers::<S, 2, 1, 2>(simd, machine, pair),
            _ => in_registers::<S, 2, 1, ANY_WIDTH>(simd, machine, pair),
        }
        return;
    }
    for pass in passes {
        let alone = std::array::from_mut(pass);
        match (groups, machine.width()) {
            (1, 2) => in_registers::<S, 1, 1, 2>(simd, machine, alone),
            (4, 2) => in_registers::<S, 1, 4, 2>(simd, machine, alone),
            (1, _) => in_registers::<S, 1, 1, ANY_WIDTH>(simd, machine, alone),
            (2, _) => in_registers::<S, 1, 2, ANY_WIDTH>(simd, machine, alone),
            (4, _) => in_registers::<S, 1, 4, ANY_WIDTH>(simd, machine, alone),
            _ => in_memory(simd, machine, &mut alone[0]),
        }
    }
}

/// What one step makes of a group of butterflies.
struct Survivors<S: Simd> {
    /// The path metrics of its 64 target states, in their order.
    metrics: [u8x32<S>; 2],
    /// For the even and the odd targets, a 1 where the survivor comes from the high state.
    decisions: [u32; 2],
}

/// Add, compare and select, for one group with these path metrics in its `low` and `high` states.
#[inline(always)]
fn butterflies<S: Simd>(
    low: u8x32<S>,
    high: u8x32<S>,
    [on_zero, on_one]: [u8x32<S>; 2],
) -> Survivors<S> {
    let even_by_low = low.saturating_add(on_zero);
    let odd_by_low = low.saturating_add(on_one);
    let even = even_by_low.min(high.saturating_add(on_one));
    let odd = odd_by_low.min(high.saturating_add(on_zero));
    // A tie goes to the low state.
    let decisions = [
        !even_by_low.simd_eq(even).to_bitmask() as u32,
        !odd_by_low.simd_eq(odd).to_bitmask() as u32,
    ];
    Survivors { metrics: even.interleave(odd).into(), decisions }
}

/// One step over all the groups: writes the `next` path metrics and the step's `row` of decisions.
#[inline(always)]
fn advance<S: Simd>(
    now: &[u8x32<S>],
    next: &mut [u8x32<S>],
    row: &mut [u32],
    branch_metrics: impl Fn(usize) -> [u8x32<S>; 2],
) {
    let groups = now.len() / 2;
    let (lows, highs) = now.split_at(groups);
    let (even_decisions, odd_decisions) = row.split_at_mut(groups);
    let (targets, _) = next.as_chunks_mut::<2>();
    for group in 0..groups {
        let survivors = butterflies(lows[group], highs[group], branch_metrics(group));
        targets[group] = survivors.metrics;
        even_decisions[group] = survivors.decisions[0];
        odd_decisions[group] = survivors.decisions[1];
    }
}

/// Subtracts the lowest path metric from all of them, and returns it.
#[inline(always)]
fn renormalise<S: Simd>(metrics: &mut [u8x32<S>]) -> u8 {
    let mut least_by_lane = metrics[0];
    for &more in &metrics[1..] {
        least_by_lane = least_by_lane.min(more);
    }
    let least = least_by_lane.reduce_min();
    for metrics in metrics {
        *metrics -= least;
    }
    least
}

#[inline(always)]
fn load<S: Simd>(simd: S, bytes: &[u8], vectors: &mut [u8x32<S>]) {
    for (vector, bytes) in vectors.iter_mut().zip(bytes.as_chunks().0) {
        *vector = u8x32::load_array_ref(simd, bytes);
    }
}

#[inline(always)]
fn store<S: Simd>(vectors: &[u8x32<S>], bytes: &mut [u8]) {
    for (vector, bytes) in vectors.iter().zip(bytes.as_chunks_mut().0) {
        vector.store_array(bytes);
    }
}

/// The parts of one word's pass that the steps read and write.
struct Word<'a, const GROUPS: usize> {
    values: &'a [i8],
    rows: &'a mut [[[u32; GROUPS]; 2]],
    offset: &'a mut u64,
}

impl<'a, const GROUPS: usize> Word<'a, GROUPS> {
    fn of(pass: &'a mut Quantised) -> Self {
        let (half_rows, _) = pass.decisions.words.as_chunks_mut();
        let (rows, _) = half_rows.as_chunks_mut();
        Self { values: &pass.values, rows, offset: &mut pass.offset }
    }
}

/// The passes over `WORDS` words of a code with `GROUPS` × 64 states and `WIDTH` outputs. With these
/// sizes fixed, the loops over words and groups unroll, and the path metrics stay in registers.
fn in_registers<S: Simd, const WORDS: usize, const GROUPS: usize, const WIDTH: usize>(
    simd: S,
    machine: &Machine,
    passes: &mut [Quantised; WORDS],
) {
    vectorize!(simd, {
        let width = if WIDTH == ANY_WIDTH { machine.width() } else { WIDTH };
        let steps = passes[0].values.len() / width;
        let outputs: [Outputs; GROUPS] = from_fn(|group| Outputs::of(machine, group));
        let mut metrics: [Metrics<S, GROUPS>; WORDS] =
            [[[u8x32::splat(simd, 0); GROUPS]; 2]; WORDS];
        for (metrics, pass) in metrics.iter_mut().zip(&*passes) {
            load(simd, &pass.metrics[..2 * GROUP * GROUPS], metrics.as_flattened_mut());
        }
        let mut tables = [[Table::default(); RENORMALISE_EVERY]; WORDS];
        let mut words = passes.each_mut().map(Word::<GROUPS>::of);

        for first in (0..steps).step_by(RENORMALISE_EVERY) {
            let len = RENORMALISE_EVERY.min(steps - first);
            if WIDTH == 2 {
                for (tables, word) in tables.iter_mut().zip(&words) {
                    fill_tables(simd, &word.values[2 * first..][..2 * len], tables);
                }
            }
            for step in first..first + len {
                for ((metrics, word), tables) in metrics.iter_mut().zip(&mut words).zip(&tables) {
                    let now = *metrics;
                    advance(
                        now.as_flattened(),
                        metrics.as_flattened_mut(),
                        word.rows[step].as_flattened_mut(),
                        #[inline(always)]
                        |group| match WIDTH {
                            2 => outputs[group].looked_up(simd, tables[step % RENORMALISE_EVERY]),
                            _ => outputs[group].summed(simd, &word.values[step * width..][..width]),
                        },
                    );
                }
            }
            for (metrics, word) in metrics.iter_mut().zip(&mut words) {
                *word.offset += u64::from(renormalise(metrics.as_flattened_mut()));
            }
        }
        for (metrics, pass) in metrics.iter().zip(passes) {
            store(metrics.as_flattened(), &mut pass.metrics[..2 * GROUP * GROUPS]);
        }
    });
}

/// The pass over one word of a code with any number of groups, whose path metrics fit no registers.
fn in_memory<S: Simd>(simd: S, machine: &Machine, pass: &mut Quantised) {
    let groups = machine.states() / (2 * GROUP);
    let width = machine.width();
    // SSE2 has no instruction to look bytes up.
    let has_tables = width == 2 && const { is_worth_unrolling::<S>() };
    let outputs: Vec<Outputs> = (0..groups).map(|group| Outputs::of(machine, group)).collect();
    let mut now = vec![u8x32::splat(simd, 0); 2 * groups];
    let mut next = now.clone();
    vectorize!(simd, {
        load(simd, &pass.metrics, &mut now);
        let mut tables = [Table::default(); RENORMALISE_EVERY];
        let mut rows = pass.decisions.rows();
        for run in pass.values.chunks(RENORMALISE_EVERY * width) {
            if has_tables {
                fill_tables(simd, run, &mut tables);
            }
            for ((values, &table), row) in run.chunks_exact(width).zip(&tables).zip(&mut rows) {
                advance(
                    &now,
                    &mut next,
                    row,
                    #[inline(always)]
                    |group| match has_tables {
                        true => outputs[group].looked_up(simd, table),
                        false => outputs[group].summed(simd, values),
                    },
                );
                std::mem::swap(&mut now, &mut next);
            }
            pass.offset += u64::from(renormalise(&mut now));
        }
        store(&now, &mut pass.metrics);
    });
}
