//! Many frames at a time: the same evaluation and the same votes, on 64 at once in bit slices.

use bitbench_bits::{Bits, Received};
use bitbench_lanes::Tally;
use bitbench_lanes::slices::{self, Slicer};
use bitbench_registry::{Kernel, Mode};

use crate::ReedMuller;
use crate::code::moebius_transform;

pub(crate) struct ReedMullerKernel {
    encoder: Slicer,
    decoder: Slicer,
    voter: Voter,
}

struct Voter {
    code: ReedMuller,
    /// A slice for each point.
    points: Vec<u64>,
    tally: Tally,
}

/// Halves `sums` by adding each two points that differ only in the bit of their index worth
/// `weight`.
fn sum_over_variable(sums: &mut Vec<u64>, weight: usize) {
    let half = sums.len() / 2;
    for index in 0..half {
        let at_zero = index + (index & !(weight - 1));
        sums[index] = sums[at_zero] ^ sums[at_zero + weight];
    }
    sums.truncate(half);
}

impl Voter {
    /// Leaves the votes of `word` on the monomial with this `mask` in the tally.
    fn count_votes(&mut self, word: &[u64], mask: usize) {
        self.points.clear();
        self.points.extend_from_slice(word);
        // From the highest down, so that the bits of the others stay where they are.
        for variable in (0..self.code.m).rev().filter(|variable| mask >> variable & 1 == 1) {
            sum_over_variable(&mut self.points, 1 << variable);
        }
        self.tally.count(self.points.iter().copied());
    }

    /// Reed's algorithm. It leaves the errors in `word`, and returns the frames to be flagged.
    fn decode(&mut self, word: &mut [u64], data: &mut [u64]) -> u64 {
        let mut flagged = 0;
        for degree in (0..=self.code.r).rev() {
            for index in self.code.of_degree(degree) {
                self.count_votes(word, self.code.monomials[index].mask);
                let ones = self.tally.against_half();
                data[index] = ones.above;
                flagged |= ones.equal;
            }
            self.points.clear();
            self.points.resize(word.len(), 0);
            for index in self.code.of_degree(degree) {
                self.points[self.code.monomials[index].mask] = data[index];
            }
            moebius_transform(&mut self.points);
            for (slice, term) in word.iter_mut().zip(&self.points) {
                *slice ^= term;
            }
        }
        match self.code.mode {
            Mode::Correct => flagged,
            Mode::Detect => word.iter().fold(flagged, |any, errors| any | errors),
        }
    }
}

impl ReedMullerKernel {
    pub(crate) fn new(code: ReedMuller) -> Self {
        let k = code.monomials.len();
        let n = 1 << code.m;
        let voter = Voter { code, points: Vec::new(), tally: Tally::default() };
        Self { encoder: Slicer::new(k, n), decoder: Slicer::new(n, k), voter }
    }
}

impl Kernel for ReedMullerKernel {
    fn encode(&mut self, data: &Bits, words: &mut Bits) {
        self.encoder.map(data, words, |_, data, word| {
            word.fill(0);
            for (monomial, &slice) in self.voter.code.monomials.iter().zip(&*data) {
                word[monomial.mask] = slice;
            }
            moebius_transform(word);
        });
    }

    fn decode(&mut self, words: &Received, data: &mut Bits, flagged: &mut Bits) {
        self.decoder.map(words.bits(), data, |group, word, data| {
            slices::flag(self.voter.decode(word, data), group, flagged);
        });
    }

    fn preferred_frames(&self) -> usize {
        slices::GROUP
    }
}
