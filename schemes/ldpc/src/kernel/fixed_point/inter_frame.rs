//! The fixed-point pass on 32 frames at once, one in each lane.

use std::sync::Arc;

use bitbench_bits::Received;
use bitbench_lanes::slices::{Sheet, members};
use bitbench_lanes::{
    ActiveFrame, Arrivals, INTEGER_LANES, IntegerRow, LaneDecoder, Progress, dispatch, quantise,
};
use fearless_simd::prelude::*;
use fearless_simd::{Level, i16x32, u8x32};

use super::check_nodes::{CheckNodes, Edges, Run};
use super::{MARGIN, UNIT};
use crate::graph::Tanner;
use crate::structure::Structure;

/// One number of each frame for each bit, without gaps. Each vector lies in one cache line, since
/// one that lies across two is slower to load and store.
struct Beliefs {
    numbers: Vec<i16>,
    /// The unused numbers before the first vector.
    skipped: usize,
}

impl Beliefs {
    fn new(bits: usize) -> Self {
        let mut numbers = vec![0; (bits + 1) * INTEGER_LANES];
        let skipped = numbers.as_ptr().align_offset(align_of::<IntegerRow>()) % INTEGER_LANES;
        numbers.truncate(skipped + bits * INTEGER_LANES);
        Self { numbers, skipped }
    }

    #[inline(always)]
    fn rows(&mut self) -> &mut [[i16; INTEGER_LANES]] {
        self.numbers[self.skipped..].as_chunks_mut().0
    }
}

pub(crate) struct InterFrame {
    code: Arc<Structure>,
    level: Level,
    iterations: usize,
    check_nodes: CheckNodes,
    runs: Vec<Run>,
    /// For each edge, where its bit's vector starts among the beliefs.
    starts: Vec<u32>,
    beliefs: Beliefs,
    messages: Vec<IntegerRow>,
    /// The lanes that have had no iteration on their frames.
    fresh: u32,
    /// The quantised values of the word that is being loaded, with 0 for each bit that is not sent.
    word: Vec<i16>,
    /// For each bit, the lanes whose hard decision is 1.
    ones: Vec<u32>,
    /// For each data bit, the lanes whose hard decision is 1.
    data: Vec<u32>,
}

/// The checks of `graph` that have bits, in their order.
fn runs_of(graph: &Tanner) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for check in graph.checks() {
        let degree = graph.edges_of(check).len();
        match runs.last_mut() {
            _ if degree == 0 => {}
            Some(run) if run.degree == degree => run.vectors += 1,
            _ => runs.push(Run { degree, vectors: 1, lanes: u32::MAX }),
        }
    }
    runs
}

/// The lanes in which one of some checks fails. They have so many of `bits` each.
#[inline(always)]
fn any_parity(bits: &[u32], degree: usize, ones: &[u32]) -> u32 {
    let mut failing = 0;
    for check in bits.chunks_exact(degree) {
        failing |= check.iter().fold(0, |parity, &bit| parity ^ ones[bit as usize]);
    }
    failing
}

impl InterFrame {
    pub(super) fn new(level: Level, code: &Arc<Structure>, scale: f32, iterations: usize) -> Self {
        let graph = &code.graph;
        let bits = graph.bits().len();
        Self {
            code: code.clone(),
            level,
            iterations,
            check_nodes: CheckNodes::new(scale, graph.max_check_degree()),
            runs: runs_of(graph),
            starts: graph.bits_by_edge().iter().map(|bit| bit * INTEGER_LANES as u32).collect(),
            beliefs: Beliefs::new(bits),
            messages: vec![IntegerRow::default(); graph.edge_count()],
            fresh: 0,
            word: vec![0; bits],
            ones: vec![0; bits],
            data: vec![0; code.k()],
        }
    }

    /// Makes the hard decisions. Returns the lanes in which a belief is near 0.
    fn decide(&mut self) -> u32 {
        dispatch!(self.level, simd => {
            let mut least = u8x32::splat(simd, u8::MAX);
            for (ones, row) in self.ones.iter_mut().zip(self.beliefs.rows()) {
                // Saturated to a byte, a belief keeps its sign, and stays beyond the margin.
                let (low, high) = i16x32::load_array_ref(simd, row).split();
                let bytes = low.saturating_narrow(high);
                *ones = bytes.simd_lt(0).to_bitmask() as u32;
                least = least.min(bytes.unsigned_abs());
            }
            least.simd_lt(MARGIN).to_bitmask() as u32
        })
    }

    /// The lanes whose hard decisions fail a check.
    fn failing(&self) -> u32 {
        let mut bits = self.code.graph.bits_by_edge();
        let mut failing = 0;
        for run in &self.runs {
            let (of_run, later) = bits.split_at(run.edges());
            bits = later;
            // With a degree that is known when compiling, the loop over a check's bits unrolls.
            failing |= match run.degree {
                6 => any_parity(of_run, 6, &self.ones),
                7 => any_parity(of_run, 7, &self.ones),
                8 => any_parity(of_run, 8, &self.ones),
                degree => any_parity(of_run, degree, &self.ones),
            };
        }
        failing
    }
}

impl LaneDecoder<INTEGER_LANES> for InterFrame {
    fn max_passes(&self) -> usize {
        self.iterations
    }

    fn load(&mut self, words: &Received, arrivals: &Arrivals<INTEGER_LANES>) -> u64 {
        let Some(values) = words.soft() else { return arrivals.lanes };
        let n = self.code.n();
        let mut out_of_range = 0;
        for lane in members(arrivals.lanes, 0..INTEGER_LANES) {
            let soft = &values[arrivals.frames[lane] * n..][..n];
            if !quantise(self.level, soft, UNIT, &mut self.word[self.code.sent.clone()]) {
                out_of_range |= 1 << lane;
                continue;
            }
            for (row, &belief) in self.beliefs.rows().iter_mut().zip(&self.word) {
                row[lane] = belief;
            }
        }
        self.fresh |= arrivals.lanes as u32;
        out_of_range
    }

    fn pass(&mut self, _index: usize, _last: u64) -> Progress {
        let edges = Edges {
            runs: &self.runs,
            starts: &self.starts,
            messages: &mut self.messages,
            fresh: std::mem::take(&mut self.fresh),
        };
        let beliefs = self.beliefs.rows().as_flattened_mut();
        dispatch!(self.level, simd => self.check_nodes.update::<_, true>(simd, edges, beliefs));
        let near_zero = self.decide();
        // This loop stays outside `dispatch!`, where it would become slower vector gathers.
        for (slice, &column) in self.data.iter_mut().zip(&self.code.data_columns) {
            *slice = self.ones[column];
        }
        let failing = self.failing();
        Progress::decoded(u64::from(!(near_zero | failing)))
    }

    fn write_data(&self, active: ActiveFrame, answers: &mut Sheet) {
        answers.set_from_lane(self.level, active, &self.data);
    }
}
