//! The fixed-point pass on one word of a 5G code, with a check in each lane. One long word stays in
//! the cache, where 32 would not.

use std::ops::Range;

use bitbench_bits::Received;
use bitbench_lanes::slices::Sheet;
use bitbench_lanes::{INTEGER_LANES, IntegerRow, dispatch, dispatch_256, quantise};
use fearless_simd::prelude::*;
use fearless_simd::{Level, i16x32};

use super::check_nodes::{CheckNodes, Edges, vector_at};
use super::layers::{Block, Layers, ring_len};
use super::{MARGIN, UNIT};
use crate::nr::Lifting;
use crate::structure::Structure;

/// The belief in a filler bit, which is known to be 0.
const CERTAIN: i16 = i16::MAX;

pub(crate) struct IntraFrame {
    level: Level,
    iterations: usize,
    lift: usize,
    /// The bits that are sent, counted without the filler bits.
    sent: Range<usize>,
    /// The filler bits, which follow the data. They stand among the others, so that every block is
    /// whole.
    fillers: Range<usize>,
    /// The bits of the code, with the filler bits.
    bits: usize,
    layers: Layers,
    check_nodes: CheckNodes,
    /// The ring of each column.
    beliefs: Vec<i16>,
    messages: Vec<IntegerRow>,
    /// The beliefs in the order of the bits, on their way into the rings and out of them.
    word: Vec<i16>,
}

impl IntraFrame {
    pub(super) fn new(
        level: Level,
        code: &Structure,
        lifting: Lifting,
        scale: f32,
        iterations: usize,
    ) -> Self {
        let layers = Layers::new(lifting, code.graph.checks().len());
        let max_degree = layers.layers.iter().map(|layer| layer.blocks.len()).max().unwrap_or(0);
        let bits = code.graph.bits().len() + lifting.fillers().len();
        let columns = bits.div_ceil(lifting.lift);
        Self {
            level,
            iterations,
            lift: lifting.lift,
            sent: code.sent.clone(),
            fillers: lifting.fillers(),
            bits,
            check_nodes: CheckNodes::new(scale, max_degree),
            beliefs: vec![0; columns * ring_len(lifting.lift)],
            messages: vec![IntegerRow::default(); layers.starts.len()],
            word: vec![0; columns * lifting.lift],
            layers,
        }
    }

    /// Decodes those of the `frames` of `words` that converge, and returns the others.
    pub(super) fn decode(
        &mut self,
        words: &Received,
        frames: Vec<usize>,
        answers: &mut Sheet,
    ) -> Vec<usize> {
        let Some(values) = words.soft() else { return frames };
        let n = self.sent.len();
        let mut left = Vec::new();
        for frame in frames {
            if self.converges(&values[frame * n..][..n]) {
                let data = self.word[..self.fillers.start].iter().map(|&belief| belief < 0);
                dispatch_256!(self.level, _ => answers.set(frame, data));
            } else {
                left.push(frame);
            }
        }
        left
    }

    /// Whether the word with these `soft` values is decoded. Its beliefs are then in `word`.
    fn converges(&mut self, soft: &[f32]) -> bool {
        if !self.load(soft) {
            return false;
        }
        for _ in 0..self.iterations {
            self.iterate();
            if self.all_checks_hold() && self.is_reliable() {
                return true;
            }
        }
        false
    }

    /// Starts on the `soft` values of a word. Returns whether they could be quantised.
    fn load(&mut self, soft: &[f32]) -> bool {
        let Self { lift, ref sent, ref fillers, bits, ref mut word, .. } = *self;
        word[..sent.start].fill(0);
        word[sent.end..].fill(0);
        if !quantise(self.level, soft, UNIT, &mut word[sent.clone()]) {
            return false;
        }
        if !fillers.is_empty() {
            word.copy_within(fillers.start..bits - fillers.len(), fillers.end);
            word[fillers.clone()].fill(CERTAIN);
        }
        for (ring, column) in self.beliefs.chunks_mut(ring_len(lift)).zip(word.chunks(lift)) {
            ring[..lift].copy_from_slice(column);
            ring[lift..].copy_from_slice(&column[..INTEGER_LANES]);
        }
        self.messages.fill(IntegerRow::default());
        true
    }

    /// Updates every check once.
    fn iterate(&mut self) {
        dispatch!(self.level, simd => {
            for layer in &self.layers.layers {
                let edges = Edges {
                    runs: &layer.runs,
                    starts: &self.layers.starts[layer.edges.clone()],
                    messages: &mut self.messages[layer.edges.clone()],
                    fresh: 0,
                };
                self.check_nodes.update::<_, false>(simd, edges, &mut self.beliefs);
                for &block in &layer.blocks {
                    close_ring(simd, block, self.lift, &mut self.beliefs);
                }
            }
        });
    }

    /// Whether the signs of the beliefs meet every check. While the word has many errors, the first
    /// few checks decide it.
    fn all_checks_hold(&self) -> bool {
        dispatch!(self.level, simd => {
            let mut starts = &self.layers.starts[..];
            for layer in &self.layers.layers {
                for run in &layer.runs {
                    for _ in 0..run.vectors {
                        let mut parities = i16x32::splat(simd, 0);
                        for &start in &starts[..run.degree] {
                            parities ^= i16x32::from_slice(simd, &self.beliefs[vector_at(start)]);
                        }
                        if parities.simd_lt(0).to_bitmask() as u32 & run.lanes != 0 {
                            return false;
                        }
                        starts = &starts[run.degree..];
                    }
                }
            }
            true
        })
    }

    /// Copies the beliefs to `word`. Returns whether none is near 0, and every filler bit is still 0.
    fn is_reliable(&mut self) -> bool {
        let rings = self.beliefs.chunks(ring_len(self.lift));
        for (column, ring) in self.word.chunks_mut(self.lift).zip(rings) {
            column.copy_from_slice(&ring[..self.lift]);
        }
        let beliefs = &self.word[..self.bits];
        let least = dispatch_256!(self.level, _ => {
            beliefs.iter().fold(u16::MAX, |least, belief| least.min(belief.unsigned_abs()))
        });
        least >= MARGIN.into() && beliefs[self.fillers.clone()].iter().all(|&belief| belief > 0)
    }
}

/// Makes the two copies of a ring's first beliefs equal again, after the layer of its `block`.
#[inline(always)]
fn close_ring<S: Simd>(simd: S, block: Block, lift: usize, beliefs: &mut [i16]) {
    let (ring, rest) = beliefs[block.ring..].split_at_mut(lift);
    let first = &mut ring[..INTEGER_LANES];
    let repeated = &mut rest[..INTEGER_LANES];
    let is_past_end = i16x32::from_fn(simd, |lane| lane as i16).simd_lt(block.past_end);
    let newest =
        is_past_end.select(i16x32::from_slice(simd, repeated), i16x32::from_slice(simd, first));
    newest.store_slice(first);
    newest.store_slice(repeated);
}
