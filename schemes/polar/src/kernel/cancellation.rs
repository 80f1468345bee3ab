//! Successive cancellation with a frame in each lane.
//!
//! The order of the steps depends only on the frozen positions, so all lanes take the same one. A
//! block that is all frozen is skipped, and one that is all free is just the signs of its LLRs,
//! unless one of those is 0 (simplified successive cancellation).

use bitbench_lanes::{Row, Vector, lanes_of, vectorize, with_token};
use fearless_simd::Level;
use fearless_simd::prelude::*;

use super::extract_message;
use super::rules::{Channel, f, g_after_zeros, g_of_block, lesser};
use crate::Construction;
use crate::construction::add_stage;
use crate::decoder::Ending;

/// The bits of all lanes, as they are decided.
struct Decisions {
    word: Vec<u16>,
    /// The lanes in which a free bit had an LLR of 0.
    guessed: u16,
}

pub(super) struct Cancellation {
    /// Room for the LLRs of one block of each size below the word's, the largest first.
    llrs: Vec<Row>,
    decisions: Decisions,
    message: Vec<u16>,
    /// The lanes that fail the CRC.
    failing: u16,
}

impl Cancellation {
    pub(super) fn new(n: usize) -> Self {
        Self {
            llrs: vec![Row::default(); n],
            decisions: Decisions { word: vec![0; n], guessed: 0 },
            message: Vec::new(),
            failing: 0,
        }
    }

    pub(super) fn run(&mut self, level: Level, construction: &Construction, channel: &Channel) {
        self.decisions.word.fill(0);
        self.decisions.guessed = 0;
        with_token!(level, simd => {
            self.decisions.decide(simd, construction, 0, &channel.0, &mut self.llrs);
        });
        self.failing =
            extract_message(level, construction, &mut self.decisions.word, &mut self.message);
    }

    /// The free bits of all lanes.
    pub(super) fn message(&self) -> &[u16] {
        &self.message
    }

    pub(super) fn ending(&self, construction: &Construction, lane: usize) -> Ending {
        if self.failing >> lane & 1 == 1 {
            Ending::CrcFails
        } else if construction.crc.is_none() && self.decisions.guessed >> lane & 1 == 1 {
            Ending::Tie
        } else {
            Ending::Accepted
        }
    }
}

impl Decisions {
    /// Decides the wires from `start` whose LLRs are `block`. They are not all frozen.
    fn decide<S: Simd>(
        &mut self,
        simd: S,
        construction: &Construction,
        start: usize,
        block: &[Row],
        room: &mut [Row],
    ) {
        // A recursive function is not inlined, so it must enable the vector instructions itself.
        vectorize!(simd, {
            let end = start + block.len();
            if construction.free_among(start..end).len() == block.len() {
                let unknown = self.take_signs(simd, start, block);
                if unknown == 0 || block.len() == 1 {
                    self.guessed |= unknown;
                    return;
                }
            }
            let middle = start + block.len() / 2;
            let (half, room) = room.split_at_mut(block.len() / 2);
            let is_upper_frozen = construction.free_among(start..middle).is_empty();
            if !is_upper_frozen {
                f(simd, block, half);
                self.decide(simd, construction, start, half, room);
            }
            if !construction.free_among(middle..end).is_empty() {
                if is_upper_frozen {
                    g_after_zeros(simd, block, half);
                } else {
                    g_of_block(simd, block, &self.word[start..middle], half);
                }
                self.decide(simd, construction, middle, half, room);
                add_stage(&mut self.word[start..end], half.len());
            }
        });
    }

    /// Makes a hard decision on each LLR, and returns the lanes in which one is 0.
    #[inline(always)]
    fn take_signs<S: Simd>(&mut self, simd: S, start: usize, block: &[Row]) -> u16 {
        let mut least = Vector::splat(simd, f32::INFINITY);
        for (bits, row) in self.word[start..].iter_mut().zip(block) {
            let llrs = row.load(simd);
            *bits = lanes_of(llrs.simd_lt(0.0));
            least = lesser(least, llrs.abs());
        }
        lanes_of(least.simd_eq(0.0))
    }
}
