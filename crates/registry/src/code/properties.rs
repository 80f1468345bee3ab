//! What a code states about itself, whatever the length of the data.

use bitbench_algebra::PowerOrder;
use bitbench_bits::Bits;
use bitbench_layout::Framing;

use crate::{Code, CyclicForm, Mode, Numbering};

/// How a string of bits is read as symbols, and as the coefficients of a polynomial.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SymbolFormat {
    /// The bits in one symbol, as `dec:` and `--erase` count them. `None` for a binary code.
    pub bits: Option<usize>,
    /// Which power of x the first symbol belongs to, as `poly:` lays a polynomial out.
    pub order: PowerOrder,
    /// The primitive polynomial of the symbols' field, with its top term, if a symbol's bits are its
    /// coefficients. Symbols can then be typed as powers of α.
    pub field: Option<u32>,
}

/// What a code states about itself, whatever the length of the data. The default claims nothing.
///
/// A scheme returns this from [`Code::properties`]. A code that wraps another takes
/// [`Properties::of`] the inner code, and changes the fields that the wrapping changes.
///
/// ```standalone_crate
/// use bitbench_registry::{Mode, Properties};
///
/// let mut properties = Properties::default();
/// properties.is_linear = true;
/// properties.mode = Mode::Detect;
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Properties {
    /// [`Mode::Detect`] if the code must repair nothing, not even an erasure.
    pub mode: Mode,
    /// Whether the code is linear up to a constant: the XOR of any three codewords is a codeword.
    pub is_linear: bool,
    /// Whether [`Code::decode_received`] uses the magnitudes of soft values, besides their signs.
    pub takes_soft: bool,
    /// Whether [`Code::decode_received`] gives the answers of its default, [`crate::erasure`].
    /// A [`Batch`](crate::Batch) then decodes many words with erasures at once.
    pub uses_default_erasure_decoding: bool,
    /// The data bits of one block, if the code encodes and decodes each block by itself.
    pub block_len: Option<usize>,
    /// How the data is read as symbols.
    pub data_symbols: SymbolFormat,
    /// How a codeword is read as symbols. `None` means in the same way as the data.
    pub word_symbols: Option<SymbolFormat>,
    /// How positions in a word are counted.
    pub numbering: Numbering,
    /// The generator polynomial, if the undetected error patterns are the multiples of one.
    pub cyclic_form: Option<CyclicForm>,
    /// The least weight of a path that leaves the zero state and returns, if the code has a trellis.
    pub free_distance: Option<usize>,
    /// The layout of a frame and the model of its check, if the codeword is the data with a check.
    pub framing: Option<Framing>,
    /// Whether every codeword is just its data. A chain then takes its properties from its other
    /// stages.
    pub is_identity: bool,
    /// The pattern of one bit or more that is repeated from the left and XORed onto the data, if
    /// the code does nothing else. A chain then passes soft values and erasures through the code.
    pub mask: Option<Bits>,
}

impl Default for Properties {
    fn default() -> Self {
        Self {
            mode: Mode::Correct,
            is_linear: false,
            takes_soft: false,
            uses_default_erasure_decoding: false,
            block_len: None,
            data_symbols: SymbolFormat::default(),
            word_symbols: None,
            numbering: Numbering::FromLeft,
            cyclic_form: None,
            free_distance: None,
            framing: None,
            is_identity: false,
            mask: None,
        }
    }
}

impl Properties {
    /// The properties of any `code`, whether it states them in [`Code::properties`] or by
    /// overriding single accessors such as [`Code::is_linear`].
    ///
    /// It asks each accessor, so a wrapper should call it once and keep the result.
    pub fn of(code: &dyn Code) -> Self {
        let order = if code.is_low_first() { PowerOrder::LowFirst } else { PowerOrder::HighFirst };
        let stated = code.properties();
        let data_symbols = SymbolFormat { bits: code.symbol_bits(), order, ..stated.data_symbols };
        let word_symbols = SymbolFormat {
            bits: code.word_symbol_bits(),
            order: stated.word_symbols.map_or(order, |symbols| symbols.order),
            field: stated.word_format().field,
        };
        Self {
            mode: code.mode(),
            is_linear: code.is_linear(),
            takes_soft: code.takes_soft(),
            uses_default_erasure_decoding: code.guesses_erasures(),
            block_len: code.block_len(),
            data_symbols,
            word_symbols: Some(word_symbols),
            numbering: code.numbering(),
            cyclic_form: code.cyclic_form(),
            free_distance: code.free_distance(),
            framing: code.framing(),
            is_identity: code.is_identity(),
            mask: code.mask(),
        }
    }

    /// How a codeword is read as symbols: by its own format, or else by that of the data.
    pub fn word_format(&self) -> SymbolFormat {
        self.word_symbols.unwrap_or(self.data_symbols)
    }
}
