//! One generator, in the spellings that books use.

use std::str::FromStr;

use bitbench_algebra::{Poly, PolySpelling, Radix, TypedPoly};
use bitbench_bits::substring;
use bitbench_bits::text::abridged;

/// Which end of a generator meets the newest bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Taps {
    /// The highest of its K bits.
    MsbNewest,
    /// The lowest.
    LsbNewest,
}

impl Taps {
    /// Turns a generator of `length` bits into a mask with the newest bit lowest, and back again.
    pub fn arrange(self, bits: usize, length: usize) -> usize {
        match self {
            Self::LsbNewest => bits,
            Self::MsbNewest => bits.reverse_bits().unbounded_shr(usize::BITS - length as u32),
        }
    }
}

/// Why a text is no generator.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct GeneratorError(String);

/// What fixes the place of a generator in a register that is longer than it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Spelling {
    /// It gains leading zeros.
    Number,
    /// A list of taps starts at the newest bit.
    List,
    /// The powers are delays, whatever the [`Taps`].
    Polynomial,
}

/// The taps of one output, or of a feedback, as they were written.
///
/// It parses from octal, from binary after `0b` or hex after `0x`, from a list such as `[1 0 1]`,
/// and from a polynomial in a delay: `1+D+D^2`, `1+x^2` or `1+z^-2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Generator {
    bits: u32,
    span: usize,
    spelling: Spelling,
}

impl Generator {
    /// The list of taps `[1 0 1]`, unless it has more than 32.
    pub fn from_list(taps: &[bool]) -> Option<Self> {
        if taps.len() > u32::BITS as usize {
            return None;
        }
        let bits = taps.iter().fold(0, |bits, &tap| bits << 1 | u32::from(tap));
        Some(Self { bits, span: taps.len(), spelling: Spelling::List })
    }

    /// Whether `text` is written as a polynomial, and not as a number.
    pub fn is_polynomial(text: &str) -> bool {
        let prefix = text.get(..2).unwrap_or_default().to_ascii_lowercase();
        !["0b", "0o", "0x"].contains(&prefix.as_str()) && text.contains(['D', 'd', 'X', 'x', 'z'])
    }

    /// The polynomial 1: the newest bit alone.
    pub fn newest() -> Self {
        Self { bits: 1, span: 1, spelling: Spelling::Polynomial }
    }

    /// The constraint length that it needs. In binary or as a list, its zeros at the ends count.
    pub fn span(self) -> usize {
        self.span
    }

    /// Its taps in a window of `length` bits, with the newest lowest. `None` if it does not fit.
    pub fn mask(self, length: usize, taps: Taps) -> Option<usize> {
        let bits = self.bits as usize;
        let mask = match self.spelling {
            Spelling::Number if self.bits.unbounded_shr(length as u32) != 0 => return None,
            Spelling::Number => taps.arrange(bits, length),
            Spelling::List => taps.arrange(bits, self.span),
            Spelling::Polynomial => bits,
        };
        if mask >> length == 0 { Some(mask) } else { None }
    }

    /// `None` if `typed` has more than 32 taps.
    fn from_typed(typed: &TypedPoly) -> Option<Self> {
        let bits = u32::try_from(typed.poly.to_u128()?).ok()?;
        let spelling = match typed.spelling {
            PolySpelling::Terms => Spelling::Polynomial,
            PolySpelling::List if typed.span > u32::BITS as usize => return None,
            PolySpelling::List => Spelling::List,
            _ => Spelling::Number,
        };
        Some(Self { bits, span: typed.span, spelling })
    }

    fn polynomial(text: &str) -> Option<Self> {
        let mut in_delays = text.to_owned();
        for (in_z, in_d) in [("z^-", "D^"), ("z^{-", "D^{"), ("z⁻", "D")] {
            in_delays = substring::replace(&in_delays, in_z, in_d);
        }
        // A positive power of z, or a negative one of D, would be a bit that has yet to come.
        if in_delays.contains(['z', '-']) {
            return None;
        }
        Self::from_typed(&TypedPoly::read(&in_delays, Radix::Octal).ok()?)
    }

    fn number_or_list(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix('+').unwrap_or(text);
        let typed = TypedPoly::read(unsigned, Radix::Octal).ok()?;
        // A lone `b` is a hex digit without its prefix, and no polynomial in b.
        if typed.spelling == PolySpelling::Terms {
            return None;
        }
        Self::from_typed(&typed)
    }
}

impl From<u32> for Generator {
    fn from(bits: u32) -> Self {
        Self { bits, span: (u32::BITS - bits.leading_zeros()) as usize, spelling: Spelling::Number }
    }
}

impl FromStr for Generator {
    type Err = GeneratorError;

    fn from_str(text: &str) -> Result<Self, GeneratorError> {
        if Self::is_polynomial(text) {
            return Self::polynomial(text).ok_or_else(|| {
                GeneratorError(format!(
                    "`{}` is not a sum of different delays that fits; write it out, as in 1+D+D^2",
                    abridged(text)
                ))
            });
        }
        Self::number_or_list(text).ok_or_else(|| {
            GeneratorError(format!(
                "`{}` is not an octal number that fits; write it as in 171, in binary as in 0b111, \
                 or as in [1 1 1] or 1+D+D^2",
                abridged(text)
            ))
        })
    }
}

/// Writes a number in octal, a list as its bits, and a polynomial in D.
impl std::fmt::Display for Generator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.spelling {
            Spelling::Number => write!(f, "{:o}", self.bits),
            Spelling::List => write!(f, "{:01$b}", self.bits, self.span),
            Spelling::Polynomial => {
                let in_x = Poly::from(u128::from(self.bits)).to_string();
                f.write_str(&substring::replace(&in_x, "x", "D"))
            }
        }
    }
}
