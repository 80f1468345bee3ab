//! A code applied to each block of the data in turn.

use std::sync::Arc;

use bitbench_bits::text::count;
use bitbench_bits::{Bits, Received};
use bitbench_layout::Regions;

use super::explain;
use crate::limits::MAX_DATA_BITS;
use crate::trace::Trace;
use crate::{
    Batch, CheckValue, Code, Decoded, Digest, Erasures, Error, Fact, Guarantee, Kernel, Param,
    Properties,
};

/// From this many blocks on, they go through a [`Batch`].
const MIN_BATCH: usize = 4096;

/// Cuts data into blocks of one size and encodes each with the same code.
#[derive(Clone)]
pub struct Blocks {
    pub(super) code: Arc<dyn Code>,
    pub(super) k: usize,
    pub(super) n: usize,
    properties: Properties,
}

/// The properties of a code that is applied to each `block_len` bits, given its `own`.
fn properties_by_blocks(own: Properties, block_len: usize) -> Properties {
    Properties {
        block_len: Some(block_len),
        // Erasures are decoded in each block by itself, and not over the whole word.
        uses_default_erasure_decoding: false,
        // A framing holds for every length, and several blocks are not one frame.
        framing: None,
        // The pattern starts again with each block.
        mask: own.mask.map(|pattern| pattern.cycled(block_len)),
        ..own
    }
}

impl Blocks {
    /// The parameter `block=BITS` of a code that also takes any length whole.
    pub const PARAM: Param = Param::integer(
        "block",
        1,
        MAX_DATA_BITS as u64,
        "The data bits in each block. Without it, all the data is one block.",
    )
    .aliases(&["k", "data-bits"]);

    /// Applies `code` to each `data_len` bits.
    ///
    /// # Errors
    /// If the code does not take that length, or it is zero.
    pub fn new(code: impl Code + 'static, data_len: usize) -> Result<Self, Error> {
        Self::of_shared(Arc::new(code), data_len)
    }

    fn of_shared(code: Arc<dyn Code>, data_len: usize) -> Result<Self, Error> {
        Error::unless_at_least("a block", data_len, 1)?;
        let n = code.codeword_len(data_len)?;
        let properties = properties_by_blocks(Properties::of(&*code), data_len);
        Ok(Self { code, k: data_len, n, properties })
    }

    /// `code` by blocks if there is a `data_len`, else `code` itself.
    ///
    /// # Errors
    /// If the code does not take that length, or it is zero.
    pub fn optional(
        code: impl Code + 'static,
        data_len: Option<usize>,
    ) -> Result<Box<dyn Code>, Error> {
        Self::optional_of_boxed(Box::new(code), data_len)
    }

    /// [`optional`](Self::optional), for a code whose type is not known.
    ///
    /// # Errors
    /// If the code does not take that length, or it is zero.
    pub fn optional_of_boxed(
        code: Box<dyn Code>,
        data_len: Option<usize>,
    ) -> Result<Box<dyn Code>, Error> {
        Ok(match data_len {
            Some(data_len) => Box::new(Self::of_shared(code.into(), data_len)?),
            None => code,
        })
    }

    /// The number of blocks in the `len` bits of `what`. They must be whole, and at least one.
    fn count(&self, what: &str, len: usize, block_len: usize) -> Result<usize, Error> {
        let in_symbols = |error: Error| match self.properties.data_symbols.bits {
            Some(bits) if block_len.is_multiple_of(bits) => {
                let symbols = count(block_len / bits, "symbol");
                Error::Length(format!("{error}. A block is {symbols} of {bits} bits"))
            }
            _ => error,
        };
        let blocks = Error::unless_whole(what, len, "block", block_len).map_err(in_symbols)?;
        Error::unless_at_least(what, len, block_len).map_err(in_symbols)?;
        Ok(blocks)
    }

    /// The code's fast path, if there are enough `blocks` to pay for setting it up.
    fn batch(&self, blocks: usize) -> Option<Batch> {
        if blocks < MIN_BATCH || !self.properties.is_linear {
            return None;
        }
        Batch::new(self.code.clone(), self.k).ok()
    }

    /// Decodes by the fast path, if that gives the whole answer.
    ///
    /// A batch gives only the data and the flags. It cannot say how many iterations a decoder ran,
    /// nor how far it got with a block that it flagged.
    fn decode_quickly(&self, word: &Received) -> Option<Decoded> {
        if word.erasures().is_some() || word.soft().is_some() {
            return None;
        }
        let blocks = word.len() / self.n;
        if blocks < MIN_BATCH {
            return None;
        }
        let first = self.code.decode_received(&self.block(word, 0)).ok()?;
        if first.iterations.is_some() {
            return None;
        }
        let mut batch = self.batch(blocks)?;
        let mut data = Bits::new();
        let mut flagged = Bits::new();
        batch.decode(word, &mut data, &mut flagged);
        if flagged.weight() > 0 {
            return None;
        }
        let mut codeword = Bits::new();
        batch.encode(&data, &mut codeword);
        Some(Decoded::accepted(word.bits(), codeword, data))
    }

    fn block(&self, word: &Received, block: usize) -> Received {
        word.slice(block * self.n..(block + 1) * self.n)
    }
}

impl Code for Blocks {
    fn codeword_len(&self, data_len: usize) -> Result<usize, Error> {
        Ok(self.count("the data", data_len, self.k)?.saturating_mul(self.n))
    }

    fn data_len(&self, word_len: usize) -> Result<usize, Error> {
        Ok(self.count("the word", word_len, self.n)? * self.k)
    }

    fn encode(&self, data: &Bits) -> Result<Bits, Error> {
        self.codeword_len(data.len())?;
        let mut word = Bits::new();
        if let Some(mut batch) = self.batch(data.len() / self.k) {
            batch.encode(data, &mut word);
            return Ok(word);
        }
        for block in data.chunks(self.k) {
            word.append(&self.code.encode(&block)?);
        }
        Ok(word)
    }

    fn decode(&self, word: &Bits) -> Result<Decoded, Error> {
        self.decode_received(&word.clone().into())
    }

    fn decode_received(&self, word: &Received) -> Result<Decoded, Error> {
        let blocks = self.count("the word", word.len(), self.n)?;
        if let Some(decoded) = self.decode_quickly(word) {
            return Ok(decoded);
        }
        let mut whole = Decoded::checked(&Bits::new(), Bits::new(), true);
        for block in 0..blocks {
            let part = self.code.decode_received(&self.block(word, block))?;
            whole.status = whole.status.max(part.status);
            whole.iterations = whole.iterations.max(part.iterations);
            whole.data.append(&part.data);
            whole.codeword.append(&part.codeword);
        }
        Ok(whole)
    }

    fn explain_encode(&self, data: &Bits) -> Result<Trace, Error> {
        explain::blocks::encoding(self, data)
    }

    fn explain_decode(&self, word: &Bits) -> Result<Trace, Error> {
        self.explain_received(&word.clone().into())
    }

    fn explain_received(&self, word: &Received) -> Result<Trace, Error> {
        explain::blocks::decoding(self, word, None)
    }

    fn explain_against(&self, word: &Received, sent: &Bits) -> Result<Trace, Error> {
        Error::unless_exactly("the sent word", sent.len(), word.len())?;
        explain::blocks::decoding(self, word, Some(sent))
    }

    fn guarantee(&self, data_len: usize) -> Guarantee {
        let each = self.code.guarantee(self.k);
        // Several blocks can each repair their share, which is more than the bound.
        if data_len == self.k || each.corrects == 0 { each } else { each.unbounded() }
    }

    fn properties(&self) -> Properties {
        self.properties.clone()
    }

    fn data_positions(&self, data_len: usize) -> Option<Vec<usize>> {
        let within = self.code.data_positions(self.k)?;
        let starts = (0..data_len / self.k).map(|block| block * self.n);
        Some(starts.flat_map(|start| within.iter().map(move |index| start + index)).collect())
    }

    fn line_index(&self, _word_len: usize, time: usize) -> usize {
        let within = time % self.n;
        time - within + self.code.line_index(self.n, within)
    }

    fn syndrome(&self, word: &Bits) -> Option<Bits> {
        self.data_len(word.len()).ok()?;
        let mut whole = Bits::new();
        for block in word.chunks(self.n) {
            whole.append(&self.code.syndrome(&block)?);
        }
        Some(whole)
    }

    fn check_value(&self, data: &Bits) -> Option<CheckValue> {
        // Several blocks have several checks.
        if data.len() == self.k { self.code.check_value(data) } else { None }
    }

    fn regions(&self, data_len: usize) -> Option<Regions> {
        if data_len == self.k { self.code.regions(data_len) } else { None }
    }

    fn digest(&self) -> Option<Box<dyn Digest>> {
        // A digest gives one check for input of any size.
        None
    }

    fn kernel(&self, data_len: usize) -> Option<Box<dyn Kernel>> {
        let each = Batch::new(self.code.clone(), self.k).ok()?;
        Some(Box::new(BlocksKernel { each, blocks: data_len / self.k, flags: Bits::new() }))
    }

    fn facts(&self) -> Vec<Fact> {
        self.code.facts()
    }

    fn warnings(&self) -> Vec<String> {
        self.code.warnings()
    }
}

/// A batch of frames is a longer batch of blocks.
struct BlocksKernel {
    each: Batch,
    blocks: usize,
    flags: Bits,
}

impl Kernel for BlocksKernel {
    fn encode(&mut self, data: &Bits, words: &mut Bits) {
        self.each.encode(data, words);
    }

    fn decode(&mut self, words: &Received, data: &mut Bits, flagged: &mut Bits) {
        self.each.decode(words, data, &mut self.flags);
        for block in self.flags.ones() {
            flagged.set(block / self.blocks, true);
        }
    }

    fn erasures(&self) -> Erasures {
        Erasures::Decoded
    }

    fn preferred_frames(&self) -> usize {
        self.each.preferred_frames().div_ceil(self.blocks.max(1))
    }
}
