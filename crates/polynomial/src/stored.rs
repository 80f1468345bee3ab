//! A codeword as a flash page stores it: padded, reversed within its bytes, and XORed with a
//! constant, in that order.

mod steps;

use std::sync::Arc;

use bitbench_algebra::PowerOrder;
use bitbench_bits::text::abridged;
use bitbench_bits::{Bits, Received, substring};
use bitbench_registry::trace::Trace;
use bitbench_registry::{
    Args, Blocks, Code, Decoded, Distance, Error, Fact, Group, Guarantee, Mode, Param, Properties,
    Status,
};

/// The most bits of padding: 1 KiB, which is more than the spare area of a page.
pub(crate) const MAX_PAD: usize = 8192;

/// The value of [`XOROUT`] that makes a page of all 1s a codeword.
pub(crate) const ERASED: &str = "erased";

/// The parameter `reverse=bits|nibbles|both`.
pub const REVERSE: Param = Param::choice(
    "reverse",
    &["bits", "nibbles", "both"],
    "What is reversed in each stored byte: its bits, its two nibbles, or both.",
)
.optional();

/// The parameter `pad=BITS`.
pub const PAD: Param =
    Param::integer("pad", 0, MAX_PAD as u64, "The zero bits that follow the check bits, beyond n.")
        .or("0");

/// The parameter `xorout=HEX|erased`.
pub const XOROUT: Param = Param::text(
    "xorout",
    "HEX|erased",
    "What is XORed onto the stored check bits and padding. With erased, a page of all 1s is valid.",
);

/// The group of [`PAD`], [`REVERSE`] and [`XOROUT`].
pub const STORED_FORM: Group = Group::new("Flash page", &[PAD.key, REVERSE.key, XOROUT.key]);

/// How the bits of each byte are rearranged when it is stored. Each way undoes itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reversal {
    /// The byte stays as it is.
    None,
    /// The lowest bit comes first.
    Bits,
    /// The low nibble comes first.
    Nibbles,
    /// The nibbles keep their places, and each has its lowest bit first.
    Both,
}

impl Reversal {
    /// `word` with each byte rearranged. It must be whole bytes, unless nothing is reversed.
    pub fn apply(self, word: &Bits) -> Bits {
        let rearranged: fn(u8) -> u8 = match self {
            Self::None => return word.clone(),
            Self::Bits => u8::reverse_bits,
            Self::Nibbles => |byte| byte.rotate_left(4),
            Self::Both => |byte| byte.reverse_bits().rotate_left(4),
        };
        Bits::from_bytes(word.as_bytes().iter().map(|&byte| rearranged(byte)).collect::<Vec<u8>>())
    }

    /// Where the bit at `index` goes.
    fn moved(self, index: usize) -> usize {
        match self {
            Self::None => index,
            Self::Bits => index ^ 0b111,
            Self::Nibbles => index ^ 0b100,
            Self::Both => index ^ 0b011,
        }
    }
}

/// `code` in the stored form that `args` give with [`REVERSE`], [`PAD`] and [`XOROUT`], by blocks
/// if there is a `data_len`. The code's data must come first in its word.
///
/// # Errors
/// If the scheme lacks those parameters, or their values do not suit the code.
pub fn stored_blocks(
    code: impl Code + Clone + 'static,
    data_len: Option<usize>,
    args: &Args,
) -> Result<Box<dyn Code>, Error> {
    stored_blocks_of(Box::new(code), data_len, args)
}

fn stored_blocks_of(
    code: Box<dyn Code>,
    data_len: Option<usize>,
    args: &Args,
) -> Result<Box<dyn Code>, Error> {
    let reversal = match args.text(REVERSE.key) {
        None => Reversal::None,
        Some(_) => args.pick(REVERSE.key, &[Reversal::Bits, Reversal::Nibbles, Reversal::Both])?,
    };
    let pad = args.get(PAD.key)?;
    let xorout = args.text(XOROUT.key);
    if reversal == Reversal::None && pad == 0 && xorout.is_none() {
        return Blocks::optional_of_boxed(code, data_len);
    }
    let inner = Properties::of(&*code);
    if inner.data_symbols.order == PowerOrder::LowFirst {
        return Err(Error::parameter("order", "reverse, pad and xorout need order=high-first"));
    }

    let sample_len = data_len.or(inner.data_symbols.bits).unwrap_or(1);
    let check_len = code.codeword_len(sample_len)? - sample_len;
    let zeros = Bits::zeros(check_len + pad);
    let mut stored = Stored { code: code.into(), inner, reversal, pad, xorout: zeros };
    stored.refuse_split_bytes(data_len)?;
    stored.xorout = match (xorout, data_len) {
        (None, _) => stored.xorout,
        (Some(text), Some(data_len)) if text.eq_ignore_ascii_case(ERASED) => {
            erased_constant(&stored, data_len)?
        }
        (Some(text), None) if text.eq_ignore_ascii_case(ERASED) => {
            return Err(Error::parameter(
                XOROUT.key,
                "erased needs the size of a page: give n and k",
            ));
        }
        (Some(text), _) => read_constant(text, stored.xorout.len())?,
    };
    Blocks::optional(stored, data_len)
}

/// `word` with every bit flipped.
pub(crate) fn inverted(word: &Bits) -> Bits {
    word ^ &Bits::with_ones(1, [0]).cycled(word.len())
}

/// What must be XORed onto the check bits of `code` for `data_len` 1s to have a check of all 1s.
pub(crate) fn erased_constant(code: &dyn Code, data_len: usize) -> Result<Bits, Error> {
    let word = code.encode(&inverted(&Bits::zeros(data_len)))?;
    Ok(inverted(&word.slice(data_len..word.len())))
}

/// Reads hex digits as a number of `len` bits.
fn read_constant(typed: &str, len: usize) -> Result<Bits, Error> {
    let refusal =
        |reason: String| Error::parameter(XOROUT.key, format!("`{}` {reason}", abridged(typed)));
    let text = substring::replace_any(&typed.to_ascii_lowercase(), "_ ", "");
    let digits = text.strip_prefix("0x").unwrap_or(&text).chars();
    let digits: Option<Vec<u64>> = digits.map(|digit| digit.to_digit(16).map(u64::from)).collect();
    let Some(digits) = digits.filter(|digits| !digits.is_empty()) else {
        return Err(refusal("is neither hex nor `erased`".into()));
    };
    let number = Bits::zeros(len).concat(&Bits::from_values(4, digits));
    let start = number.len() - len;
    if number.weight_in(0..start) > 0 {
        return Err(refusal(format!("does not fit the {len} bits that follow the data")));
    }
    Ok(number.slice(start..number.len()))
}

/// A systematic code whose words are in a stored form.
#[derive(Clone)]
struct Stored {
    code: Arc<dyn Code>,
    inner: Properties,
    reversal: Reversal,
    pad: usize,
    /// As long as the check bits and the padding.
    xorout: Bits,
}

impl Stored {
    fn refuse_split_bytes(&self, data_len: Option<usize>) -> Result<(), Error> {
        if self.reversal == Reversal::None {
            return Ok(());
        }
        if let Some(data_len) = data_len.filter(|len| !len.is_multiple_of(8)) {
            let reason = format!("it needs whole bytes, and the data has {data_len} bits");
            return Err(Error::parameter(REVERSE.key, reason));
        }
        if !self.xorout.len().is_multiple_of(8) {
            let check_len = self.xorout.len() - self.pad;
            let pad = check_len.next_multiple_of(8) - check_len;
            let reason =
                format!("it needs whole bytes, and the {check_len} check bits take pad={pad}");
            return Err(Error::parameter(REVERSE.key, reason));
        }
        Ok(())
    }

    /// Whether each symbol of the code is still one run of bits, at a multiple of its size.
    fn keeps_symbols(&self) -> bool {
        let bits = self.inner.word_format().bits.unwrap_or(1);
        let stays_whole = self.reversal == Reversal::None || [1, 4, 8, 16].contains(&bits);
        stays_whole && self.pad.is_multiple_of(bits)
    }

    /// What is XORed onto a stored word of `len` bits.
    fn mask(&self, len: usize) -> Bits {
        Bits::zeros(len - self.xorout.len()).concat(&self.xorout)
    }

    fn store(&self, codeword: &Bits) -> Bits {
        let padded = codeword.concat(&Bits::zeros(self.pad));
        &self.reversal.apply(&padded) ^ &self.mask(padded.len())
    }

    /// The word of the code that a stored `word` holds.
    fn load(&self, word: &Received) -> Result<Received, Error> {
        self.data_len(word.len())?;
        let len = word.len() - self.pad;
        let mask = self.mask(word.len());
        if word.erasures().is_none() {
            return Ok(self.reversal.apply(&(word.bits() ^ &mask)).slice(0..len).into());
        }
        let reversal = self.reversal;
        Ok(word.masked(&mask).select((0..len).map(move |index| reversal.moved(index))))
    }
}

impl Code for Stored {
    fn codeword_len(&self, data_len: usize) -> Result<usize, Error> {
        if self.reversal != Reversal::None {
            Error::unless_whole("the data", data_len, "byte", 8)?;
        }
        Ok(self.code.codeword_len(data_len)? + self.pad)
    }

    fn data_len(&self, word_len: usize) -> Result<usize, Error> {
        Error::unless_at_least("the word", word_len, self.xorout.len() + 1)?;
        let data_len = self.code.data_len(word_len - self.pad)?;
        self.codeword_len(data_len)?;
        Ok(data_len)
    }

    fn encode(&self, data: &Bits) -> Result<Bits, Error> {
        self.codeword_len(data.len())?;
        Ok(self.store(&self.code.encode(&self.reversal.apply(data))?))
    }

    fn decode(&self, word: &Bits) -> Result<Decoded, Error> {
        self.decode_received(&word.clone().into())
    }

    /// The padding is known, so a wrong bit in it is repaired without the code.
    fn decode_received(&self, word: &Received) -> Result<Decoded, Error> {
        let inner = self.code.decode_received(&self.load(word)?)?;
        let codeword = self.store(&inner.codeword);
        let is_intact = word.erasures().is_none() && codeword == *word.bits();
        if inner.status == Status::Detected || self.inner.mode == Mode::Detect && !is_intact {
            return Ok(Decoded::detected(word.bits(), word.bits().slice(0..inner.data.len())));
        }
        let data = codeword.slice(0..inner.data.len());
        let decoded = Decoded::accepted(word.bits(), codeword, data);
        Ok(if word.erasures().is_some() { decoded.filled_in() } else { decoded })
    }

    fn explain_encode(&self, data: &Bits) -> Result<Trace, Error> {
        self.codeword_len(data.len())?;
        let data = self.reversal.apply(data);
        let inner = self.code.explain_encode(&data)?.abridged().within("", None);
        Ok(inner.then(self.storing(&self.code.encode(&data)?)))
    }

    fn explain_decode(&self, word: &Bits) -> Result<Trace, Error> {
        self.explain_received(&word.clone().into())
    }

    fn explain_received(&self, word: &Received) -> Result<Trace, Error> {
        let loaded = self.load(word)?;
        let inner = self.code.explain_received(&loaded)?.within("", None);
        Ok(self.loading(word, loaded).then(inner))
    }

    fn guarantee(&self, data_len: usize) -> Guarantee {
        let mut guarantee = self.code.guarantee(data_len);
        if !self.keeps_symbols() {
            // A flipped bit spoils at most one symbol.
            let in_bits = self.inner.mode.guarantee(Distance::AtLeast(guarantee.distance.least()));
            guarantee = if in_bits.corrects > 0 { in_bits.unbounded() } else { in_bits };
        }
        if self.pad > 0 && self.inner.mode == Mode::Correct {
            guarantee.unbounded()
        } else {
            guarantee
        }
    }

    fn properties(&self) -> Properties {
        let mut properties = self.inner.clone();
        properties.cyclic_form = None;
        properties.uses_default_erasure_decoding = false;
        if !self.keeps_symbols() {
            let mut symbols = properties.word_format();
            symbols.bits = None;
            properties.word_symbols = Some(symbols);
        }
        properties
    }

    fn data_positions(&self, data_len: usize) -> Option<Vec<usize>> {
        Some((0..data_len).collect())
    }

    fn facts(&self) -> Vec<Fact> {
        let mut facts = self.code.facts();
        if self.xorout.weight() > 0 {
            facts.push(Fact::new("XORed with", in_hex(&self.xorout)));
        }
        facts
    }

    fn warnings(&self) -> Vec<String> {
        self.code.warnings()
    }
}

/// `constant` as [`XOROUT`] takes it.
pub(crate) fn in_hex(constant: &Bits) -> String {
    let leading = Bits::zeros(constant.len().next_multiple_of(4) - constant.len());
    format!("0x{}", leading.concat(constant).to_hex().unwrap_or_default())
}
