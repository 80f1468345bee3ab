//! Many frames at a time, packed end to end, with nothing allocated for each.

mod guesses;
mod lookup;
mod plain;
mod syndrome;

use std::cell::OnceCell;
use std::sync::Arc;

use bitbench_algebra::batch::{Answer, GapFiller, Guesser, Sorted};
use bitbench_bits::{Bits, Received};

use self::guesses::AsCodec;
use self::plain::Plain;
use crate::{Code, Decoded, Error, Mode, Status};

/// What a [`Kernel`] does about words with erasures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Erasures {
    /// It is given none. They go to [`Code::decode_received`], unless the code
    /// [guesses](Code::guesses_erasures).
    Avoided,
    /// The same, but if just one filling of up to this many gaps makes a codeword, it is given that.
    /// This is for linear codes whose own decoder gives that codeword too.
    FilledUpTo(usize),
    /// It decodes them.
    Decoded,
}

/// A fast path for frames of one length. The conformance laws hold it equal to the plain one,
/// and on soft values, which it may round, as good.
///
/// Frames lie end to end. The outputs arrive empty, except `flagged`, which has a 0 for each frame.
pub trait Kernel: Send {
    /// Appends the codeword of each frame of `data` to `words`.
    fn encode(&mut self, data: &Bits, words: &mut Bits);

    /// Appends the data of each of `words`, and sets `flagged` for those beyond repair.
    ///
    /// The words have erasures only if it [decodes those](Self::erasures), and soft values only if
    /// the code [takes](Code::takes_soft) them.
    fn decode(&mut self, words: &Received, data: &mut Bits, flagged: &mut Bits);

    /// What it does about words with erasures.
    fn erasures(&self) -> Erasures {
        Erasures::Avoided
    }

    /// The fewest frames in a call at which it is at full speed. One that decodes several side by
    /// side wants more than that many. The number must not depend on the processor.
    fn preferred_frames(&self) -> usize {
        1
    }
}

/// Encodes and decodes many frames of one length by the fastest path that a code has.
pub struct Batch {
    code: Arc<dyn Code>,
    kernel: Box<dyn Kernel>,
    /// One of these is made when the first erasure comes.
    guesser: Option<Guesser>,
    filler: OnceCell<Option<GapFiller>>,
    k: usize,
    n: usize,
}

impl Batch {
    /// Prepares for frames of `data_len` bits, at least one.
    ///
    /// # Errors
    /// If the code refuses that length.
    pub fn new(code: Arc<dyn Code>, data_len: usize) -> Result<Self, Error> {
        Error::unless_at_least("the data", data_len, 1)?;
        let k = data_len;
        let n = code.codeword_len(k)?;
        // The quickest first: whole tables, then what the code brings, then tables by the byte.
        let kernel = lookup::kernel(&code, k, n)
            .or_else(|| code.kernel(k))
            .or_else(|| syndrome::kernel(&code, k, n))
            .unwrap_or_else(|| Box::new(Plain { code: code.clone(), k, n }));
        Ok(Self { code, kernel, guesser: None, filler: OnceCell::new(), k, n })
    }

    /// The fewest frames in a call at which it is at full speed.
    pub fn preferred_frames(&self) -> usize {
        self.kernel.preferred_frames()
    }

    /// Replaces `words` with the codeword of each frame of `data`.
    ///
    /// # Panics
    /// If `data` is not whole frames.
    pub fn encode(&mut self, data: &Bits, words: &mut Bits) {
        assert!(data.len().is_multiple_of(self.k), "frames of {} bits", self.k);
        words.clear();
        self.kernel.encode(data, words);
    }

    /// Replaces `data` with that of each of `words`, and `flagged` with a 1 for each beyond repair.
    ///
    /// # Panics
    /// If `words` is not whole words.
    pub fn decode(&mut self, words: &Received, data: &mut Bits, flagged: &mut Bits) {
        assert!(words.len().is_multiple_of(self.n), "words of {} bits", self.n);
        data.clear();
        flagged.clear();
        flagged.resize(words.len() / self.n);
        let code = &*self.code;
        let kernel = &mut *self.kernel;
        if words.erasures().is_none() || kernel.erasures() == Erasures::Decoded {
            kernel.decode(words, data, flagged);
        } else if code.takes_soft() {
            // The other ways keep only the signs.
            plain::decode_each(code, self.n, words, data, flagged);
        } else if code.guesses_erasures() {
            let guesser =
                self.guesser.get_or_insert_with(|| guesses::guesser(code, self.k, self.n));
            guesser
                .decode(&mut AsCodec(kernel), words, data, flagged, &|word| answer_of(code, word));
        } else {
            self.filler.get_or_init(|| gap_filler(code, self.k, self.n, kernel.erasures()));
            Sorted::new(words, self.n, self.filler.get_mut().and_then(Option::as_mut)).decode(
                data,
                flagged,
                &mut |whole, data, flagged| kernel.decode(whole, data, flagged),
                &|word| answer_of(code, word),
            );
        }
    }
}

fn gap_filler(code: &dyn Code, k: usize, n: usize, erasures: Erasures) -> Option<GapFiller> {
    let Erasures::FilledUpTo(most) = erasures else { return None };
    if code.mode() == Mode::Detect {
        return None;
    }
    GapFiller::new(n, &code.data_positions(k)?, most, &|data| accepted(code.encode(data)))
}

fn answer(decoded: Decoded) -> Answer {
    Answer { is_flagged: decoded.status == Status::Detected, data: decoded.data }
}

fn answer_of(code: &dyn Code, word: &Received) -> Answer {
    answer(accepted(code.decode_received(word)))
}

/// The result of a call on a length that the code has already accepted.
fn accepted<T>(result: Result<T, Error>) -> T {
    result.unwrap_or_else(|error| panic!("the code refused a length that it had accepted: {error}"))
}
