//! The code at one length: where each bit stands in the word, and the two encoders.

use std::sync::Arc;

use bitbench_bits::{Bits, Received};
use bitbench_trellis::Trellis;

/// One of the two encoders, or its decoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Half {
    First,
    Second,
}

impl Half {
    pub(crate) const BOTH: [Self; 2] = [Self::First, Self::Second];

    pub(crate) fn index(self) -> usize {
        self as usize
    }

    /// 1 or 2, as the working calls it.
    pub(crate) fn number(self) -> usize {
        self.index() + 1
    }

    pub(crate) fn other(self) -> Self {
        Self::BOTH[1 - self.index()]
    }
}

pub(crate) struct Frame {
    pub(crate) trellis: Arc<Trellis>,
    /// For each half, the data bit that it reads at each step.
    orders: [Vec<u32>; 2],
}

/// The bits in a word with `data_len` data bits, whose encoders have this `trellis`.
pub(crate) fn word_len(trellis: &Trellis, data_len: usize) -> usize {
    3 * data_len + 4 * trellis.tail_len()
}

impl Frame {
    pub(crate) fn new(trellis: Arc<Trellis>, interleaved: Vec<u32>) -> Self {
        let natural = (0..interleaved.len() as u32).collect();
        Self { trellis, orders: [natural, interleaved] }
    }

    pub(crate) fn k(&self) -> usize {
        self.orders[0].len()
    }

    pub(crate) fn n(&self) -> usize {
        word_len(&self.trellis, self.k())
    }

    /// The steps of each encoder, with its tail.
    pub(crate) fn steps(&self) -> usize {
        self.k() + self.trellis.tail_len()
    }

    /// The data bit that `half` reads at each step before its tail.
    pub(crate) fn order(&self, half: Half) -> &[u32] {
        &self.orders[half.index()]
    }

    /// Where the word has the input of `half` at `step`.
    pub(crate) fn input_index(&self, half: Half, step: usize) -> usize {
        match self.order(half).get(step) {
            Some(&bit) => 3 * bit as usize,
            None => 3 * self.k() + 2 * (half.index() * self.trellis.tail_len() + step - self.k()),
        }
    }

    /// Where the word has the parity bit of `half` at `step`.
    pub(crate) fn parity_index(&self, half: Half, step: usize) -> usize {
        if step < self.k() { 3 * step + half.number() } else { self.input_index(half, step) + 1 }
    }

    /// The codeword for `data`.
    pub(crate) fn encode(&self, data: &Bits) -> Bits {
        let trellis = &*self.trellis;
        let outputs = trellis.outputs();
        let mut states = [0, 0];
        let triples = self.order(Half::Second).iter().enumerate().map(|(step, &bit)| {
            let first = trellis.transition(states[0], data.get(step).into());
            let second = trellis.transition(states[1], data.get(bit as usize).into());
            states = [trellis.target(first), trellis.target(second)];
            u64::from(outputs[first] << 1 | outputs[second] & 1)
        });
        let mut word = Bits::from_values(3, triples);
        for mut state in states {
            for _ in 0..trellis.tail_len() {
                let transition = trellis.closing(state);
                word.push_value(outputs[transition].into(), 2);
                state = trellis.target(transition);
            }
        }
        word
    }

    /// Whether the signs of `word` are a codeword, with no value of zero.
    pub(crate) fn is_clean(&self, word: &Received) -> bool {
        !word.has_unknown(0..word.len())
            && self.encode(&self.systematic(word.bits())) == *word.bits()
    }

    /// Whether the first encoder's parity bits are wrong within the first few steps of the word at
    /// `start` of `words`.
    pub(crate) fn starts_damaged(&self, words: &Bits, start: usize) -> bool {
        const STEPS: usize = 128;
        let mut state = 0;
        for step in 0..self.k().min(STEPS) {
            let input = words.get(start + self.input_index(Half::First, step));
            let transition = self.trellis.transition(state, input.into());
            let parity = self.trellis.outputs()[transition] & 1 == 1;
            if parity != words.get(start + self.parity_index(Half::First, step)) {
                return true;
            }
            state = self.trellis.target(transition);
        }
        false
    }

    /// The data bits as they stand in `word`.
    pub(crate) fn systematic(&self, word: &Bits) -> Bits {
        (0..self.k()).map(|bit| word.get(3 * bit)).collect()
    }
}
