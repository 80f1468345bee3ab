//! The shift register of one input.

use bitbench_bits::text::{join, superscript};

/// A shift register, with its share in each output.
///
/// A *window* is the bit that enters it, lowest, and then its stages from the newest. Taps are masks
/// over the window, so bit i of a tap is the coefficient of Dⁱ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Register {
    /// The number of stages.
    pub memory: usize,
    /// The taps of each output.
    pub generators: Vec<usize>,
    /// The taps whose sum is the data bit. Without feedback that is the entering bit alone: 1.
    pub feedback: usize,
}

fn parity(bits: usize) -> usize {
    bits.count_ones() as usize % 2
}

/// The taps as a polynomial in the delay, which no convention can turn round.
fn polynomial(taps: usize) -> String {
    let mut terms = Vec::new();
    for delay in (0..usize::BITS as usize).filter(|delay| taps >> delay & 1 == 1) {
        terms.push(match delay {
            0 => "1".into(),
            1 => "D".into(),
            _ => format!("D{}", superscript(delay)),
        });
    }
    if terms.is_empty() { "0".into() } else { join(&terms, " + ") }
}

impl Register {
    /// A register without feedback.
    pub fn new(memory: usize, generators: Vec<usize>) -> Self {
        Self { memory, generators, feedback: 1 }
    }

    /// Sets the [`feedback`](field@Self::feedback).
    #[must_use]
    pub fn with_feedback(self, feedback: usize) -> Self {
        Self { feedback, ..self }
    }

    /// Whether any stage is fed back.
    pub fn is_recursive(&self) -> bool {
        self.feedback != 1
    }

    /// What this `output` makes of the data, as a polynomial in the delay D or a ratio of two.
    ///
    /// # Panics
    /// If there is no such output.
    pub fn transfer_function(&self, output: usize) -> String {
        match self.generators[output] {
            taps if taps == self.feedback => "1".into(),
            taps if taps == 0 || !self.is_recursive() => polynomial(taps),
            taps => format!("({})/({})", polynomial(taps), polynomial(self.feedback)),
        }
    }

    /// The sum of the `stages` that are fed back. As a data bit, it makes a 0 enter.
    pub(crate) fn fed_back(&self, stages: usize) -> usize {
        parity(stages << 1 & self.feedback)
    }

    /// The window when the data `bit` meets these `stages`.
    pub(crate) fn window(&self, stages: usize, bit: usize) -> usize {
        stages << 1 | (bit ^ self.fed_back(stages))
    }

    /// What `window` adds to the outputs, with the first highest.
    pub(crate) fn outputs(&self, window: usize) -> u8 {
        self.generators.iter().fold(0, |bits, taps| bits << 1 | parity(window & taps) as u8)
    }

    /// The stages that are in the lowest bits of `bits`.
    pub(crate) fn stages(&self, bits: usize) -> usize {
        bits & ((1 << self.memory) - 1)
    }
}
