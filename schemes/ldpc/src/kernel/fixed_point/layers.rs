//! Where the beliefs of one word of a 5G code are kept, so that 32 checks can read theirs as vectors.
//!
//! The checks of one row of blocks, a *layer*, share no bit. Their bits in one block are a column's
//! bits, rotated. So each column is kept as a *ring*, whose first 32 beliefs are repeated after its
//! end. Then the bits of any 32 checks in a row stand next to each other.

use std::ops::Range;

use bitbench_lanes::INTEGER_LANES;

use super::check_nodes::Run;
use crate::nr::Lifting;

/// A block of H that is not zero.
#[derive(Clone, Copy)]
pub(super) struct Block {
    /// Where its column's ring starts among the beliefs.
    pub(super) ring: usize,
    /// How many of the ring's first beliefs the layer writes to the repeated copy.
    pub(super) past_end: i16,
}

pub(super) struct Layer {
    pub(super) blocks: Vec<Block>,
    /// Its whole vectors of checks, and then a partial one if need be.
    pub(super) runs: Vec<Run>,
    /// Its range among the edges.
    pub(super) edges: Range<usize>,
}

pub(super) struct Layers {
    pub(super) layers: Vec<Layer>,
    /// For each vector of checks and each of its blocks, where its bits start among the beliefs.
    pub(super) starts: Vec<u32>,
}

/// The beliefs that a ring takes.
pub(super) fn ring_len(lift: usize) -> usize {
    lift + INTEGER_LANES
}

impl Block {
    fn new(lift: usize, column: usize, shift: usize) -> Self {
        // The first checks take the column's bits up to its end. The vector with the last of them
        // goes on into the repeated copy, for as long as it has lanes and the layer has checks.
        let before_end = lift - shift;
        let spare_lanes = before_end.next_multiple_of(INTEGER_LANES) - before_end;
        Self { ring: column * ring_len(lift), past_end: spare_lanes.min(shift) as i16 }
    }
}

impl Layers {
    /// The first so many `checks` of a `lifting`, whose lift is at least 32.
    pub(super) fn new(lifting: Lifting, checks: usize) -> Self {
        let lift = lifting.lift;
        let mut layers = Vec::new();
        let mut starts: Vec<u32> = Vec::new();
        for row in 0..checks.div_ceil(lift) {
            let in_layer = lift.min(checks - row * lift);
            let shifts: Vec<(usize, usize)> = lifting.blocks_in(row).collect();
            let first_edge = starts.len();
            for check in (0..in_layer).step_by(INTEGER_LANES) {
                for (column, shift) in &shifts {
                    starts.push((column * ring_len(lift) + (check + shift) % lift) as u32);
                }
            }
            let degree = shifts.len();
            let rest = in_layer % INTEGER_LANES;
            let runs = [
                Run { degree, vectors: in_layer / INTEGER_LANES, lanes: u32::MAX },
                Run { degree, vectors: rest.min(1), lanes: (1 << rest) - 1 },
            ];
            layers.push(Layer {
                blocks: shifts
                    .iter()
                    .map(|&(column, shift)| Block::new(lift, column, shift))
                    .collect(),
                runs: runs.into_iter().filter(|run| run.vectors > 0).collect(),
                edges: first_edge..starts.len(),
            });
        }
        Self { layers, starts }
    }
}
