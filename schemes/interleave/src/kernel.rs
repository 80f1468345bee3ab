//! Many frames at a time: in bit slices, each move serves 64 of them.

use bitbench_bits::{Bits, Received};
use bitbench_lanes::slices::{self, Slicer};
use bitbench_registry::Kernel;

pub(crate) struct Permutation {
    /// The index in the word of each bit of the data.
    positions: Vec<usize>,
    slicer: Slicer,
}

impl Permutation {
    pub(crate) fn new(positions: Vec<usize>) -> Self {
        Self { slicer: Slicer::new(positions.len(), positions.len()), positions }
    }
}

impl Kernel for Permutation {
    fn encode(&mut self, data: &Bits, words: &mut Bits) {
        self.slicer.map(data, words, |_, data, word| {
            for (&slice, &position) in data.iter().zip(&self.positions) {
                word[position] = slice;
            }
        });
    }

    fn decode(&mut self, words: &Received, data: &mut Bits, _flagged: &mut Bits) {
        self.slicer.map(words.bits(), data, |_, word, data| {
            for (slice, &position) in data.iter_mut().zip(&self.positions) {
                *slice = word[position];
            }
        });
    }

    fn preferred_frames(&self) -> usize {
        slices::GROUP
    }
}
