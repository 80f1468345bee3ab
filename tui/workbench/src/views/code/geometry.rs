//! Where the data lies in a word, and what its symbols are. It depends on no bit's value.

use std::ops::Range;
use std::sync::Arc;

use bitbench_bits::Format;
use bitbench_catalog::layout::{Regions, Written};
use bitbench_catalog::{Coder, Error, Family, Numbering};
use bitbench_session::{Cursor, Notation, Word};

/// Up to this length, a word that does not fall into symbols by itself is easiest to read as bits.
const SHORT_WORD: usize = 64;

/// The longest block of a code that is taken as one symbol.
const MAX_BLOCK: usize = 16;

/// A string of bits, cut into symbols from its left. The last may be short.
#[derive(Clone, Copy, Debug)]
pub(super) struct Symbols {
    /// The bits in the string.
    pub(super) len: usize,
    /// The bits in a symbol.
    pub(super) width: usize,
    /// What a symbol is called: "bit", "byte", "symbol" or "block".
    pub(super) noun: &'static str,
    /// Whether they are counted from 0, as the bytes of a frame are by `at=` and in a hex dump.
    pub(super) has_offsets: bool,
}

impl Symbols {
    pub(super) fn new(len: usize, width: usize, noun: &'static str) -> Self {
        Self { len, width, noun, has_offsets: false }
    }

    /// Symbols that the code knows nothing of.
    fn plain(len: usize, width: usize) -> Self {
        Self::new(len, width, if width == 8 { "byte" } else { "symbol" })
    }

    /// These symbols, numbered from 0 if they are bytes.
    fn with_byte_offsets(self) -> Self {
        Self { has_offsets: self.noun == "byte", ..self }
    }

    /// The string, cut into single bits.
    pub(super) fn as_bits(self) -> Self {
        Self::new(self.len, 1, "bit")
    }

    pub(super) fn count(self) -> usize {
        self.len.div_ceil(self.width)
    }

    /// The number of the symbol at `index`, under a code with this `numbering`.
    pub(super) fn position(self, numbering: Numbering, index: usize) -> usize {
        if self.has_offsets { index } else { numbering.position(self.count(), index) }
    }

    /// The inverse of [`position`](Self::position), if there is such a symbol.
    pub(super) fn index(self, numbering: Numbering, position: usize) -> Option<usize> {
        if self.has_offsets {
            Some(position).filter(|&offset| offset < self.count())
        } else {
            numbering.index(self.count(), position)
        }
    }

    /// The bits of the symbol at `index`.
    pub(super) fn bits(self, index: usize) -> Range<usize> {
        index * self.width..self.len.min((index + 1) * self.width)
    }

    /// The bits of the symbol that holds `bit`.
    pub(super) fn around(self, bit: usize) -> Range<usize> {
        self.bits(bit / self.width)
    }
}

/// The bits in each piece of what was typed, unless it was typed bit by bit.
pub(super) fn typed_unit(format: Format) -> Option<usize> {
    match format {
        Format::Hex | Format::HexDump | Format::Bytes | Format::Text => Some(8),
        Format::Candump | Format::IntelHex | Format::SRecord | Format::Rtl433 => Some(8),
        Format::Ascii7 => Some(7),
        Format::Decimal(width) | Format::Powers(width) | Format::Exponents(width) => Some(width),
        _ => None,
    }
}

/// How a word and its data are cut into symbols, and which data is drawn over which column.
pub(super) struct Geometry {
    coder: Coder,
    format: Format,
    has_data: bool,
    pub(super) word: Symbols,
    pub(super) data: Symbols,
    /// What the check covers and where it stands, if the word is a frame with a check.
    pub(super) regions: Option<Regions>,
    /// Whether the code itself works on symbols, so that errors are counted in them.
    pub(super) counts_symbols: bool,
    /// Whether the data appears in the codeword unchanged.
    pub(super) is_systematic: bool,
    /// Whether each symbol of the data is a symbol of the codeword.
    pub(super) is_aligned: bool,
    /// Whether the data's bits are reordered in the codeword, as by an interleaver.
    pub(super) is_shuffled: bool,
    /// For each data bit, its index in the codeword, or else that of the first bit that it causes.
    pub(super) bit_columns: Vec<usize>,
    /// For each column, the data bit that `bit_columns` puts there.
    data_bits: Vec<Option<u32>>,
    /// For each data symbol, the symbol of the word that it is drawn over. They rise.
    pub(super) symbol_columns: Vec<usize>,
}

impl Geometry {
    fn of(word: &Word) -> Result<Self, Error> {
        let coder = &word.coder;
        let word_len = word.word_len();
        let data_len = match &word.data {
            Some(data) => data.len(),
            None => coder.data_len(word_len)?,
        };
        let placement = Placement::of(coder, data_len, word_len);
        let regions = coder.regions(data_len);

        let typed = typed_unit(word.format);
        let mut word_symbols = symbols_of_word(coder, typed, &placement, word_len);
        let mut data_symbols = symbols_of_data(coder, typed, data_len, word_len);
        if regions.is_some() {
            word_symbols = word_symbols.with_byte_offsets();
            data_symbols = data_symbols.with_byte_offsets();
        }
        let is_aligned =
            data_symbols.width == word_symbols.width && placement.keeps_whole(word_symbols.width);

        Ok(Self {
            coder: coder.clone(),
            format: word.format,
            has_data: word.data.is_some(),
            word: word_symbols,
            data: data_symbols,
            regions,
            counts_symbols: coder.word_symbol_bits().is_some_and(|width| width > 1),
            is_systematic: placement.is_systematic,
            is_aligned,
            is_shuffled: placement.is_shuffled,
            data_bits: placement.data_bits(word_len),
            symbol_columns: symbol_columns(&placement.columns, data_symbols, word_symbols),
            bit_columns: placement.columns,
        })
    }

    /// The geometry of `word`, which is the `last` one if that fits.
    pub(super) fn reusing(last: Option<&Arc<Self>>, word: &Word) -> Result<Arc<Self>, Error> {
        match last {
            Some(last) if last.fits(word) => Ok(last.clone()),
            _ => Self::of(word).map(Arc::new),
        }
    }

    /// Whether `word` has this very geometry.
    fn fits(&self, word: &Word) -> bool {
        self.word.len == word.word_len()
            && self.format == word.format
            && self.has_data == word.data.is_some()
            && word.data.as_ref().is_none_or(|data| data.len() == self.data.len)
            && self.coder == word.coder
    }

    /// The index of the data bit that is drawn over `column`.
    pub(super) fn bit_in(&self, column: usize) -> Option<usize> {
        self.data_bits.get(column).copied().flatten().map(|bit| bit as usize)
    }

    /// The nearest place to `cursor` that there is. What is drawn can be a moment behind the cursor.
    pub(super) fn clamp(&self, cursor: Cursor) -> Cursor {
        match cursor {
            Cursor::Data(bit) if self.has_data => Cursor::Data(bit.min(self.data.len)),
            Cursor::Data(bit) | Cursor::Word(bit) => Cursor::Word(bit.min(self.word.len)),
        }
    }

    /// Whether the word is a frame that is more than covered data and then its check.
    pub(super) fn has_layout(&self) -> bool {
        self.regions.as_ref().is_some_and(|regions| {
            regions.covered_data().len() < self.data.len || regions.check().end < self.word.len
        })
    }

    /// Whether the check is sent as ASCII digits.
    pub(super) fn has_check_in_digits(&self) -> bool {
        self.coder.framing().is_some_and(|framing| framing.layout.written != Written::Bytes)
    }

    /// Whether the data's symbols can be characters.
    pub(super) fn holds_text(&self) -> bool {
        matches!(self.data.width, 7 | 8)
    }

    /// The notation that the word was typed in, where its symbols are worth seeing as such.
    pub(super) fn usual_notation(&self) -> Notation {
        let is_whole = self.is_aligned && self.word.len.is_multiple_of(self.word.width);
        let shows_symbols = self.counts_symbols || is_whole || self.word.len > SHORT_WORD;
        match self.format {
            _ if typed_unit(self.format).is_none() || !shows_symbols => {
                let has_blocks = block_len(&self.coder, self.word.len).is_some();
                if self.counts_symbols || has_blocks { Notation::Grouped } else { Notation::Bits }
            }
            Format::Decimal(_) | Format::Powers(_) | Format::Exponents(_) => Notation::Decimal,
            Format::Text | Format::Ascii7 if self.holds_text() => Notation::Text,
            _ => Notation::Hex,
        }
    }
}

/// The column of the word in which each data bit is drawn.
struct Placement {
    columns: Vec<usize>,
    is_systematic: bool,
    is_shuffled: bool,
}

impl Placement {
    fn of(coder: &Coder, data_len: usize, word_len: usize) -> Self {
        let positions = coder.data_positions(data_len);
        let is_systematic = positions.is_some();
        let columns = positions.unwrap_or_else(|| spread(coder, data_len, word_len));
        Self { is_shuffled: !columns.is_sorted(), is_systematic, columns }
    }

    /// Whether each `width` data bits, unchanged and in order, make up one symbol of the word.
    fn keeps_whole(&self, width: usize) -> bool {
        let is_whole = |symbol: &[usize]| {
            let start = symbol[0];
            start.is_multiple_of(width) && symbol.iter().copied().eq(start..start + width)
        };
        self.is_systematic && !self.is_shuffled && self.columns.chunks(width).all(is_whole)
    }

    /// For each column, the index of the data bit in it.
    fn data_bits(&self, word_len: usize) -> Vec<Option<u32>> {
        let mut data_bits = vec![None; word_len.max(self.columns.len())];
        for (bit, &column) in self.columns.iter().enumerate() {
            data_bits[column] = Some(bit as u32);
        }
        data_bits
    }
}

/// Cuts the word by the first of these that applies: the code's own symbols, the `typed` unit if
/// the codeword keeps it whole, the code's short blocks, and bytes.
fn symbols_of_word(
    coder: &Coder,
    typed: Option<usize>,
    placement: &Placement,
    word_len: usize,
) -> Symbols {
    if let Some(symbols) = own_symbols(coder, coder.word_symbol_bits(), typed, word_len) {
        return symbols;
    }
    if let Some(unit) = typed
        && placement.keeps_whole(unit)
    {
        return Symbols::plain(word_len, unit);
    }
    blocks(coder, word_len).unwrap_or(Symbols::plain(word_len, 8))
}

/// Cuts the data by the first of these that applies: the code's own symbols, the `typed` unit, the
/// code's short blocks, and bytes.
fn symbols_of_data(
    coder: &Coder,
    typed: Option<usize>,
    data_len: usize,
    word_len: usize,
) -> Symbols {
    if let Some(symbols) = own_symbols(coder, coder.symbol_bits(), typed, data_len) {
        return symbols;
    }
    let width = typed.or_else(|| block_len(coder, word_len));
    Symbols::plain(data_len, width.unwrap_or(8))
}

/// A string of `len` bits in the code's own symbols, if it has symbols of a `width` above one bit.
fn own_symbols(
    coder: &Coder,
    width: Option<usize>,
    typed: Option<usize>,
    len: usize,
) -> Option<Symbols> {
    let width = width.filter(|width| (2..=64).contains(width))?;
    // A checksum adds words of several bytes, but whoever pastes bytes looks for a byte.
    let only_detects =
        coder.stages().iter().all(|stage| stage.args.descriptor().family == Family::Detect);
    if only_detects && typed == Some(8) && width.is_multiple_of(8) {
        return Some(Symbols::plain(len, 8));
    }
    Some(Symbols::new(len, width, "symbol"))
}

/// The codewords in a word of `len` bits, if it has several short ones.
fn blocks(coder: &Coder, len: usize) -> Option<Symbols> {
    // Later stages of a chain need not keep the blocks of the first together.
    let [_only] = coder.stages() else { return None };
    let width = coder.codeword_len(coder.block_len()?).ok()?;
    let is_short = (2..=MAX_BLOCK).contains(&width);
    if is_short && len > width && len.is_multiple_of(width) {
        Some(Symbols::new(len, width, "block"))
    } else {
        None
    }
}

/// The data bits in each codeword, if the word is cut into short [`blocks`].
fn block_len(coder: &Coder, word_len: usize) -> Option<usize> {
    blocks(coder, word_len).and(coder.block_len())
}

/// Columns for data that does not appear in the codeword: each bit over the first that it causes.
fn spread(coder: &Coder, k: usize, n: usize) -> Vec<usize> {
    // A tail adds to the length, but not to the bits that each data bit gives.
    let rate = coder.codeword_len(2 * k).map_or(n / k, |longer| longer.saturating_sub(n) / k);
    let stride = rate.clamp(1, (n / k).max(1));
    (0..k).map(|bit| bit * stride).collect()
}

/// Each data symbol goes over the word's symbol that has its first bit, if no two then collide.
fn symbol_columns(bit_columns: &[usize], data: Symbols, word: Symbols) -> Vec<usize> {
    let firsts = bit_columns.iter().step_by(data.width);
    let columns: Vec<usize> = firsts.map(|column| column / word.width).collect();
    if columns.is_sorted_by(|one, next| one < next) { columns } else { (0..data.count()).collect() }
}

#[cfg(test)]
mod tests {
    use bitbench_session::{Action, State};

    use super::*;

    fn geometry(scheme: &str, data: &str) -> Geometry {
        let mut state = State::default();
        let code = Action::Code {
            scheme: scheme.into(),
            data: data.into(),
            received: String::new(),
            flip: Vec::new(),
        };
        state.apply(&code).unwrap();
        Geometry::of(&state.bench().unwrap().word).unwrap()
    }

    #[test]
    fn a_word_is_cut_by_the_first_rule_that_applies() {
        let cases = [
            ("reed-solomon:check=2", "hex:0102", (8, "symbol"), 8),
            ("checksum", "hex:01020304", (8, "byte"), 8),
            ("parity", "ascii7:Hi", (7, "symbol"), 7),
            ("hamming:block=4", "10110001", (7, "block"), 4),
            ("hamming:block=4", "hex:b1", (7, "block"), 8),
            ("convolutional", "1011", (8, "byte"), 8),
        ];
        for (scheme, data, word_symbol, data_width) in cases {
            let geometry = geometry(scheme, data);
            assert_eq!((geometry.word.width, geometry.word.noun), word_symbol, "{scheme} {data}");
            assert_eq!(geometry.data.width, data_width, "{scheme} {data}");
        }
    }

    #[test]
    fn data_is_drawn_over_its_own_bits_or_else_over_the_first_that_it_causes() {
        let hamming = geometry("hamming", "1011");
        assert_eq!(hamming.bit_columns, [2, 4, 5, 6]);
        assert_eq!([hamming.bit_in(3), hamming.bit_in(4)], [None, Some(1)]);
        assert_eq!(geometry("convolutional", "1011").bit_columns, [0, 2, 4, 6]);
    }

    #[test]
    fn only_the_bytes_of_a_frame_are_numbered_from_zero() {
        let frame = geometry("crc:CRC-16/XMODEM", "hex:0102");
        assert!(frame.word.has_offsets && frame.data.has_offsets && frame.is_aligned);
        assert!(!geometry("hamming", "hex:0102").word.has_offsets);
    }
}
