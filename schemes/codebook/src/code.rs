//! Encoding by looking up, and decoding by the least distance.

use std::sync::Arc;

use bitbench_bits::text::{abridged, join};
use bitbench_bits::{Bits, Received};
use bitbench_registry::trace::Trace;
use bitbench_registry::{Code, Decoded, Distance, Error, Fact, Guarantee, Mode, Properties};

use crate::explain;
use crate::words::Words;

/// Up to this many codewords, `describe` lists them all.
const MAX_SHOWN: usize = 32;

/// One block of the code with a given list of codewords.
#[derive(Clone, Debug)]
pub struct Codebook {
    pub(crate) words: Arc<Words>,
    pub(crate) mode: Mode,
}

/// How a received word compares with the codewords.
pub(crate) struct Comparison {
    /// The Hamming distance to each codeword, over the bits that are not erased.
    pub(crate) distances: Vec<usize>,
    /// The indices of the codewords at the least distance.
    pub(crate) nearest: Vec<usize>,
    /// The index of the codeword that the decoder chooses, unless it flags the word.
    pub(crate) taken: Option<usize>,
}

impl Codebook {
    /// The code that sends `words[i]` for the data that is i in binary.
    ///
    /// # Errors
    /// [`Error::Parameter`] unless there are 2, 4, 8, … different words of one length, within the
    /// limits.
    pub fn new(words: Vec<Bits>, mode: Mode) -> Result<Self, Error> {
        Ok(Self { words: Arc::new(Words::new(words)?), mode })
    }

    pub(crate) fn compare(&self, word: &Received) -> Comparison {
        // `differences` counts each erased bit as one.
        let erased = word.erasures().map_or(0, Bits::weight);
        let distance = |codeword: &Bits| word.differences(codeword).weight() - erased;
        let distances: Vec<usize> = self.words.list.iter().map(distance).collect();
        let least = distances.iter().copied().min().unwrap_or(0);
        let nearest: Vec<usize> =
            (0..distances.len()).filter(|&index| distances[index] == least).collect();
        let may_take = self.mode == Mode::Correct || least + erased == 0;
        let taken = match nearest[..] {
            [only] if may_take => Some(only),
            _ => None,
        };
        Comparison { distances, nearest, taken }
    }

    fn linearity(&self) -> String {
        let Some(pair) = self.words.missing_sum() else { return "yes".into() };
        let [one, other] = pair.map(|index| abridged(&self.words.list[index].to_string()));
        let sum = abridged(&self.words.sum(pair).to_string());
        format!("no: {one} ⊕ {other} = {sum} is missing")
    }
}

impl Code for Codebook {
    fn codeword_len(&self, data_len: usize) -> Result<usize, Error> {
        Error::unless_exactly("the data", data_len, self.words.k())?;
        Ok(self.words.n())
    }

    fn data_len(&self, word_len: usize) -> Result<usize, Error> {
        Error::unless_exactly("the word", word_len, self.words.n())?;
        Ok(self.words.k())
    }

    fn encode(&self, data: &Bits) -> Result<Bits, Error> {
        self.codeword_len(data.len())?;
        Ok(self.words.list[data.value(0, data.len()) as usize].clone())
    }

    fn decode(&self, word: &Bits) -> Result<Decoded, Error> {
        self.decode_received(&word.clone().into())
    }

    fn decode_received(&self, word: &Received) -> Result<Decoded, Error> {
        self.data_len(word.len())?;
        let Comparison { nearest, taken, .. } = self.compare(word);
        let Some(index) = taken else {
            let data = match &self.words.data_positions {
                Some(positions) => positions.iter().map(|&at| word.bits().get(at)).collect(),
                None => self.words.data(nearest[0]),
            };
            return Ok(Decoded::detected(word.bits(), data));
        };
        let codeword = self.words.list[index].clone();
        let decoded = Decoded::accepted(word.bits(), codeword, self.words.data(index));
        Ok(if word.erasures().is_some() { decoded.filled_in() } else { decoded })
    }

    fn explain_encode(&self, data: &Bits) -> Result<Trace, Error> {
        self.codeword_len(data.len())?;
        Ok(explain::encoding(self.words.clone(), data.value(0, data.len()) as usize))
    }

    fn explain_decode(&self, word: &Bits) -> Result<Trace, Error> {
        self.explain_received(&word.clone().into())
    }

    fn explain_received(&self, word: &Received) -> Result<Trace, Error> {
        self.data_len(word.len())?;
        Ok(explain::decoding(self.clone(), word.clone()))
    }

    fn guarantee(&self, _data_len: usize) -> Guarantee {
        let distance = Distance::Exactly(self.words.distance(self.words.closest()));
        match self.mode {
            Mode::Correct => Guarantee::correcting(distance).unbounded(),
            Mode::Detect => Guarantee::detecting(distance),
        }
    }

    fn properties(&self) -> Properties {
        let mut properties = Properties::default();
        properties.mode = self.mode;
        // Analysis adds up codewords to get those of other data, so their order matters here.
        properties.is_linear = self.words.is_affine;
        properties
    }

    fn data_positions(&self, _data_len: usize) -> Option<Vec<usize>> {
        self.words.data_positions.clone()
    }

    fn facts(&self) -> Vec<Fact> {
        let words = &self.words;
        let mut facts = vec![
            Fact::new("size", format!("n = {}, k = {}", words.n(), words.k())),
            Fact::new("distance", words.distance(words.closest())),
            Fact::new("linear", self.linearity()),
        ];
        if words.list.len() <= MAX_SHOWN {
            let line = |(index, word): (usize, &Bits)| {
                format!("{} → {}", words.data(index), abridged(&word.to_string()))
            };
            let lines = words.list.iter().enumerate().map(line);
            facts.push(Fact::new("codewords", join(lines, "\n")));
        }
        facts
    }
}

#[cfg(test)]
mod tests {
    use bitbench_registry::{Coder, Status};

    fn code(words: &str) -> Coder {
        Coder::named(&format!("codebook:words={words}")).unwrap()
    }

    fn decoded(words: &str, word: &str) -> (Status, String) {
        let decoded = code(words).decode_received(&word.parse().unwrap()).unwrap();
        (decoded.status, decoded.data.to_string())
    }

    #[test]
    fn the_nearest_word_wins_at_any_distance_and_a_tie_is_flagged() {
        assert_eq!(
            decoded("000000,000001,111100,111111", "011000"),
            (Status::Detected, "00".into())
        );
        assert_eq!(
            decoded("000000,000001,111110,111111", "011000"),
            (Status::Corrected, "00".into())
        );
        assert_eq!(decoded("0000,1111", "1?10"), (Status::Corrected, "1".into()));
        assert_eq!(decoded("0000,1111", "1??0").0, Status::Detected);
    }

    #[test]
    fn linearity_is_of_the_set_and_names_a_missing_sum() {
        let linear = |words| code(words).facts()[2].value.clone();
        assert_eq!(linear("11110,01011,00000,10101"), "yes");
        assert_eq!(linear("00000,01011,10111,11111"), "no: 01011 ⊕ 10111 = 11100 is missing");
        assert_eq!(linear("01,10"), "no: 01 ⊕ 10 = 11 is missing");
    }

    #[test]
    fn a_list_that_is_no_code_is_refused() {
        let refusal =
            |words| Coder::named(&format!("codebook:words={words}")).unwrap_err().to_string();
        assert!(refusal("00,01,10").contains("the list has 3 words"));
        assert!(refusal("00,01,10,01").contains("words 2 and 4 are both 01"));
    }
}
