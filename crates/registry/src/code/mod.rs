//! The contract of a code.

pub(crate) mod blocks;
mod chain;
pub(crate) mod check;
pub(crate) mod coder;
pub mod erasure;
mod explain;

use bitbench_bits::{Bits, Received};
use bitbench_layout::{Framing, Regions};

use crate::trace::Trace;
use crate::{
    CheckValue, CyclicForm, Decoded, Digest, Error, Fact, Guarantee, Kernel, Mode, Numbering,
};

/// A code with its parameters fixed.
///
/// Seven methods are required. The rest are capabilities, whose defaults claim nothing. Every
/// method that takes data or a word refuses a length that the code does not have.
pub trait Code: Send + Sync {
    /// The bits in the codeword for `data_len` bits of data.
    ///
    /// # Errors
    /// If the code takes no data of this length.
    fn codeword_len(&self, data_len: usize) -> Result<usize, Error>;

    /// The bits of data in a codeword of `word_len` bits.
    ///
    /// # Errors
    /// If the code has no word of this length.
    fn data_len(&self, word_len: usize) -> Result<usize, Error>;

    /// The codeword for `data`.
    ///
    /// # Errors
    /// If the code takes no data of this length.
    fn encode(&self, data: &Bits) -> Result<Bits, Error>;

    /// Checks `word`, and repairs it if the code can.
    ///
    /// # Errors
    /// If the code has no word of this length.
    fn decode(&self, word: &Bits) -> Result<Decoded, Error>;

    /// The working of [`encode`](Self::encode) on this data.
    ///
    /// # Errors
    /// If the code takes no data of this length.
    fn explain_encode(&self, data: &Bits) -> Result<Trace, Error>;

    /// The working of [`decode`](Self::decode) on this word.
    ///
    /// # Errors
    /// If the code has no word of this length.
    fn explain_decode(&self, word: &Bits) -> Result<Trace, Error>;

    /// What the code is sure to do for `data_len` bits of data, a length that it takes.
    fn guarantee(&self, data_len: usize) -> Guarantee;

    /// Decodes a word that may have erasures or soft values.
    ///
    /// By default soft values count by their signs, and erasures are [filled in](erasure).
    ///
    /// # Errors
    /// If the code has no word of this length.
    fn decode_received(&self, word: &Received) -> Result<Decoded, Error> {
        erasure::decode(self, word)
    }

    /// The working of [`decode_received`](Self::decode_received).
    ///
    /// # Errors
    /// If the code has no word of this length.
    fn explain_received(&self, word: &Received) -> Result<Trace, Error> {
        erasure::explain(self, word)
    }

    /// The same sections as [`explain_received`](Self::explain_received), for an onlooker who knows
    /// the codeword that was `sent`. A code whose figures show damage marks it here.
    ///
    /// # Errors
    ///
    /// If the code has no word of this length, or the two words differ in length.
    fn explain_against(&self, word: &Received, sent: &Bits) -> Result<Trace, Error> {
        Error::unless_exactly("the sent word", sent.len(), word.len())?;
        self.explain_received(word)
    }

    /// Whether [`decode_received`](Self::decode_received) gives what its default does. A batch then
    /// makes the same guesses at erasures, for many words at once.
    fn guesses_erasures(&self) -> bool {
        false
    }

    /// Whether [`decode_received`](Self::decode_received) weighs soft values.
    fn takes_soft(&self) -> bool {
        false
    }

    /// [`Mode::Detect`] if the code must repair nothing, not even an erasure.
    fn mode(&self) -> Mode {
        Mode::Correct
    }

    /// The index in the codeword of each data bit, if they all appear in it unchanged.
    fn data_positions(&self, _data_len: usize) -> Option<Vec<usize>> {
        None
    }

    /// The data bits of one block, if the code encodes and decodes each block by itself.
    fn block_len(&self) -> Option<usize> {
        None
    }

    /// The bits in a symbol of the data, as `dec:` reads it.
    fn symbol_bits(&self) -> Option<usize> {
        None
    }

    /// The bits in a symbol of a received word, as `dec:` and `--erase` count it.
    fn word_symbol_bits(&self) -> Option<usize> {
        self.symbol_bits()
    }

    /// How positions in a word are counted.
    fn numbering(&self) -> Numbering {
        Numbering::FromLeft
    }

    /// Whether the data and the word, taken as polynomials, start with the constant term.
    fn is_low_first(&self) -> bool {
        false
    }

    /// The index of the bit that crosses the line at `time`. Bursts run in this order.
    fn line_index(&self, _word_len: usize, time: usize) -> usize {
        time
    }

    /// Whether the XOR of any three codewords is a codeword: the code is linear, up to a constant.
    fn is_linear(&self) -> bool {
        false
    }

    /// The parity of `word` under each row of the code's own H, the first row first. Of several
    /// blocks, each one's in turn. `None` if the code has no H of its own, or no word of this length.
    fn syndrome(&self, _word: &Bits) -> Option<Bits> {
        None
    }

    /// The polynomial whose multiples are the error patterns that pass unseen.
    fn cyclic_form(&self) -> Option<CyclicForm> {
        None
    }

    /// The least weight of a path that leaves the zero state and returns, if the code has a trellis.
    fn free_distance(&self) -> Option<usize> {
        None
    }

    /// The check for `data` as a number, if the codeword is the data with a check.
    fn check_value(&self, _data: &Bits) -> Option<CheckValue> {
        None
    }

    /// Whether every codeword is just its data. A chain then looks past it, to its other stages.
    fn is_identity(&self) -> bool {
        false
    }

    /// The pattern of one bit or more that is repeated from the left and XORed onto the data, if
    /// the code does nothing else. A chain then passes soft values and erasures through it.
    fn mask(&self) -> Option<Bits> {
        None
    }

    /// The layout of a frame and the model of its check, if the codeword is the data with a check.
    fn framing(&self) -> Option<Framing> {
        None
    }

    /// Which bits of the codeword for `data_len` bits of data are covered, which are not, and which
    /// are the check. It follows from [`framing`](Self::framing).
    fn regions(&self, data_len: usize) -> Option<Regions> {
        self.framing()?.regions(data_len).ok()
    }

    /// A running check over bytes, for input of any size.
    fn digest(&self) -> Option<Box<dyn Digest>> {
        None
    }

    /// A fast path for many frames of `data_len` bits. Small and linear codes get one anyway.
    fn kernel(&self, _data_len: usize) -> Option<Box<dyn Kernel>> {
        None
    }

    /// What follows from the parameters, such as a generator polynomial.
    fn facts(&self) -> Vec<Fact> {
        Vec::new()
    }

    /// What is allowed but unwise about the parameters.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }
}
