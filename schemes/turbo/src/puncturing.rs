//! Which bits of a turbo codeword are sent, under `tail` and `puncture`.
//!
//! A code without tails is the terminated code with all its tail bits left out. From any state exactly
//! one path leads back to zero, so a decoder that knows nothing of the tail bits finds every final
//! state equally likely, as it must.

use bitbench_bits::Bits;
use bitbench_bits::text::{abridged, join};
use bitbench_registry::{Error, RateMatching};
use bitbench_trellis::Trellis;

use crate::frame;

const KEY: &str = "puncture";

/// The bits of one step: a data bit, and the parity bit of each encoder.
const STEP_BITS: usize = 3;

/// The most bits in a pattern.
const MAX_PATTERN: usize = 1024;

/// Whether the tails, which return each encoder to the zero state, are sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tail {
    Zero,
    None,
}

pub(crate) struct Puncturing {
    /// The pattern that runs cyclically over the word, and keeps the bits at its 1s.
    pattern: Bits,
    tail: Tail,
    /// The bits in both tails of the mother codeword.
    tail_bits: usize,
}

impl Puncturing {
    /// Gives `None` if every bit is sent.
    pub(crate) fn new(
        trellis: &Trellis,
        tail: Tail,
        pattern: Option<Bits>,
    ) -> Result<Option<Self>, Error> {
        let pattern = pattern.unwrap_or_else(|| Bits::with_ones(1, [0]));
        Error::unless_within(KEY, pattern.len(), 1..=MAX_PATTERN)?;
        if tail == Tail::Zero && pattern.weight() == pattern.len() {
            return Ok(None);
        }
        let puncturing = Self { pattern, tail, tail_bits: frame::word_len(trellis, 0) };
        puncturing.require_decodable(trellis)?;
        Ok(Some(puncturing))
    }

    /// Refuses a pattern under which two messages could give the same word.
    fn require_decodable(&self, trellis: &Trellis) -> Result<(), Error> {
        // If the parity taps the newest bit, then it gives the data bit, once the state is known.
        let parity_gives_data = trellis.registers()[0].generators[1] & 1 == 1;
        for step in 0..self.pattern.len() {
            let keeps_data = self.keeps(STEP_BITS * step);
            let keeps_first_parity = self.keeps(STEP_BITS * step + 1);
            if !(keeps_data || parity_gives_data && keeps_first_parity) {
                let reason = format!(
                    "it leaves out data bit {}, and nothing in that step gives it back. Each step \
                     has a data bit and two parity bits, so 110101 gives rate 1/2",
                    step + 1
                );
                return Err(Error::parameter(KEY, reason));
            }
            if self.word_len(step) == self.word_len(step + 1) {
                let reason =
                    "with three 0s in a row, a word's length does not give that of its data";
                return Err(Error::parameter(KEY, reason));
            }
        }
        Ok(())
    }

    fn keeps(&self, index: usize) -> bool {
        self.pattern.get(index % self.pattern.len())
    }

    /// The bits at the start of a mother codeword that the pattern runs over.
    fn stream_len(&self, mother_len: usize) -> usize {
        match self.tail {
            Tail::Zero => mother_len,
            Tail::None => mother_len - self.tail_bits,
        }
    }

    /// The bits that are sent for `data_len` bits of data.
    fn word_len(&self, data_len: usize) -> usize {
        let stream_len = self.stream_len(STEP_BITS * data_len + self.tail_bits);
        let periods = stream_len / self.pattern.len();
        let rest = stream_len % self.pattern.len();
        periods * self.pattern.weight() + self.pattern.weight_in(0..rest)
    }
}

impl RateMatching for Puncturing {
    fn sent(&self, mother_len: usize) -> Vec<usize> {
        (0..self.stream_len(mother_len)).filter(|&index| self.keeps(index)).collect()
    }

    fn mother_len(&self, word_len: usize) -> Result<usize, Error> {
        Error::unless_at_least("the word", word_len, self.word_len(1))?;
        // Bisection for the least data that gives so long a word. Each data bit adds to the word.
        let mut too_short = 0;
        let mut enough = word_len;
        while enough - too_short > 1 {
            let middle = too_short.midpoint(enough);
            if self.word_len(middle) < word_len {
                too_short = middle;
            } else {
                enough = middle;
            }
        }
        if self.word_len(enough) != word_len {
            return Err(Error::Length(format!(
                "the word has {word_len} bits, and the nearest codewords have {} and {}",
                self.word_len(too_short),
                self.word_len(enough)
            )));
        }
        Ok(STEP_BITS * enough + self.tail_bits)
    }

    fn rule(&self) -> String {
        let mut sentences = Vec::new();
        if self.tail == Tail::None {
            sentences.push("The tails are not sent, so each encoder may end in any state.".into());
        }
        if self.pattern.weight() < self.pattern.len() {
            sentences.push(format!(
                "The puncturing pattern {} repeats over the word, and only the bits at its 1s are sent.",
                abridged(&self.pattern.to_string())
            ));
        }
        join(&sentences, " ")
    }
}

#[cfg(test)]
mod tests {
    use bitbench_bits::Bits;
    use bitbench_registry::{Coder, Status};

    /// Each data bit, and the parity bits of the two encoders in turn.
    const HALF_RATE: &str = "turbo:tail=none,puncture=110101";

    fn encoded(scheme: &str, data: &Bits) -> Bits {
        Coder::named(scheme).unwrap().encode(data).unwrap()
    }

    #[test]
    fn the_word_is_that_of_the_terminated_code_less_the_bits_that_are_left_out() {
        let data: Bits = "1011001110001".parse().unwrap();
        let whole = encoded("turbo", &data);
        assert_eq!(encoded("turbo:tail=none", &data), whole.slice(0..39));
        let kept = (0..39).filter(|index| ![2, 4].contains(&(index % 6)));
        assert_eq!(encoded(HALF_RATE, &data), kept.map(|index| whole.get(index)).collect::<Bits>());
        assert_eq!(encoded("turbo:puncture=110101", &data).len(), 26 + 5);
    }

    #[test]
    fn an_error_is_corrected_at_rate_one_half() {
        let coder = Coder::named(HALF_RATE).unwrap();
        let data: Bits = "10110011100010101101".parse().unwrap();
        let mut word = coder.encode(&data).unwrap();
        assert_eq!(coder.decode(&word).unwrap().status, Status::Clean);
        word.flip(8);
        let decoded = coder.decode(&word).unwrap();
        assert_eq!((decoded.status, decoded.data), (Status::Corrected, data));
    }

    #[test]
    fn a_pattern_that_loses_a_data_bit_is_refused() {
        let refusal = Coder::named("turbo:puncture=111001").err().unwrap().to_string();
        assert!(refusal.contains("data bit 2"), "{refusal}");
    }
}
