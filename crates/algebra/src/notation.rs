//! Reading and printing polynomials.
//!
//! [`TypedPoly`] is the one reader behind every parameter that is a polynomial or a list of taps.

use std::fmt;
use std::str::FromStr;

use bitbench_bits::substring::is_one_of;
use bitbench_bits::text::{SUPERSCRIPTS, abridged, folded, superscript, unfolded_offset};
use bitbench_bits::{Bits, ReadError};
use rustc_hash::FxHashSet;

use crate::Poly;

/// The highest power that may be typed: that of the longest cyclic code's length.
const MAX_DEGREE: usize = 1 << 16;

/// A byte offset in the folded text, and what is wrong there.
struct Fault {
    at: usize,
    message: String,
}

/// The base of a number, which is also the number of coefficients that each digit stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Radix {
    /// One coefficient a digit.
    Binary,
    /// Three coefficients a digit, as the generators of convolutional codes are tabulated.
    Octal,
    /// Four coefficients a digit, as the generators of CRCs are tabulated.
    Hex,
}

impl Radix {
    fn bits_per_digit(self) -> usize {
        match self {
            Self::Binary => 1,
            Self::Octal => 3,
            Self::Hex => 4,
        }
    }

    /// The radix that a prefix such as `0x` at the start of `text` marks.
    fn marked(text: &str) -> Option<Self> {
        match text.get(..2)?.to_ascii_lowercase().as_str() {
            "0b" => Some(Self::Binary),
            "0o" => Some(Self::Octal),
            "0x" => Some(Self::Hex),
            _ => None,
        }
    }
}

/// How a polynomial was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PolySpelling {
    /// Digits with no prefix, in the radix that the parameter gives them: `1011` or `171`.
    Bare(Radix),
    /// Digits after `0b`, `0o` or `0x`.
    Marked(Radix),
    /// Coefficients that stand apart, highest power first: `[1 0 1 1]`.
    List,
    /// A sum of powers: `x^3+x+1`.
    Terms,
}

/// A polynomial with the way in which it was written, which can leave its meaning in doubt.
///
/// ```
/// use bitbench_algebra::{Poly, Radix, TypedPoly};
///
/// for text in ["13", "0b1011", "[1 0 1 1]", "x^3+x+1"] {
///     assert_eq!(TypedPoly::read(text, Radix::Octal)?.poly, Poly::from(0b1011));
/// }
/// # Ok::<(), bitbench_bits::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TypedPoly {
    /// The polynomial.
    pub poly: Poly,
    /// How it was written.
    pub spelling: PolySpelling,
    /// The coefficients that were written. In bits or in a list, leading zeros count.
    pub span: usize,
}

impl TypedPoly {
    /// Reads any [spelling](PolySpelling). Digits with no prefix are in the `bare` radix.
    ///
    /// # Errors
    /// If `text` is no polynomial. The error points at the mistake.
    pub fn read(text: &str, bare: Radix) -> Result<Self, ReadError> {
        Self::read_folded(&folded(text), bare).map_err(|Fault { at, message }| {
            ReadError::new(text, unfolded_offset(text, at), message)
        })
    }

    fn read_folded(text: &str, bare: Radix) -> Result<Self, Fault> {
        // Papers write `g(x) = …`.
        let after_name = text.find('=').map_or(0, |at| at + 1);
        let body = text[after_name..].trim_start();
        let start = text.len() - body.len();
        let groups: Vec<&str> = body.split(is_separator).filter(|it| !it.is_empty()).collect();

        let (spelling, radix, first_digit) = if let Some(radix) = Radix::marked(body) {
            (PolySpelling::Marked(radix), radix, start + 2)
        } else if body.contains(|next: char| next.is_alphabetic() || next == '+') {
            return Ok(Self::without_leading_zeros(terms(text, start)?, PolySpelling::Terms));
        } else if groups.len() > 1 && groups.iter().all(|group| matches!(*group, "0" | "1")) {
            (PolySpelling::List, Radix::Binary, start)
        } else {
            (PolySpelling::Bare(bare), bare, start)
        };
        // Bits may be grouped, but where numbers are octal, `7,5` is two of them and not 75.
        if bare == Radix::Octal && spelling != PolySpelling::List && groups.len() > 1 {
            return Err(Fault { at: start, message: "expected one number, not several".into() });
        }
        let coefficients = digits(text, first_digit, radix)?;
        let poly = Poly::from_bits(&coefficients);
        Ok(match radix {
            Radix::Binary => Self { poly, spelling, span: coefficients.len() },
            Radix::Octal | Radix::Hex => Self::without_leading_zeros(poly, spelling),
        })
    }

    fn without_leading_zeros(poly: Poly, spelling: PolySpelling) -> Self {
        let span = poly.degree().map_or(0, |degree| degree + 1);
        Self { poly, spelling, span }
    }

    /// Whether it was written in hex, in which tables of CRCs leave the top term out.
    pub fn is_hex(&self) -> bool {
        self.spelling == PolySpelling::Marked(Radix::Hex)
    }

    /// Whether its bits start with a zero, which is a sign that the top term was left out.
    pub fn has_leading_zero(&self) -> bool {
        self.poly.degree().is_some_and(|degree| degree + 1 < self.span)
    }

    /// The polynomial with a term above its digits, if it may have been copied without its top term.
    pub fn with_top_term(&self) -> Option<Poly> {
        let may_lack_it = self.is_hex() || self.has_leading_zero();
        if self.poly.degree().is_none() || !may_lack_it {
            return None;
        }
        Some(&self.poly + &Poly::monomial(self.span))
    }

    /// A note on the generator `key`, if it may have been copied without its top term.
    ///
    /// It is for a parameter that takes the highest 1 as the top term, and has no width to go by.
    pub fn top_term_note(&self, key: &str) -> Option<String> {
        let degree = self.poly.degree()?;
        let doubt = if self.is_hex() {
            "Tables of CRCs leave the top term out of hex"
        } else {
            "Its leading zeros count for nothing"
        };
        let whole = self.with_top_term()?;
        Some(format!(
            "{key} is read with its highest 1 as the top term: {}, of degree {degree}. {doubt}, so \
             add that term if it is missing: for degree {}, write {key}={}.",
            shortened(self.poly.to_string()),
            self.span,
            shortened(format!("{whole:#}"))
        ))
    }
}

/// A written polynomial, cut short if it has too many terms for a sentence.
fn shortened(polynomial: String) -> String {
    const MAX_CHARACTERS: usize = 160;
    if polynomial.chars().count() > MAX_CHARACTERS { abridged(&polynomial) } else { polynomial }
}

impl FromStr for Poly {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Ok(TypedPoly::read(text, Radix::Binary)?.poly)
    }
}

/// Whether `character` only sets digits apart. An underscore joins them into one number.
fn is_separator(character: char) -> bool {
    character.is_whitespace() || is_one_of(character, ",'\"[](){}")
}

/// Reads the coefficients in the digits from `start` on, highest power first.
fn digits(text: &str, start: usize, radix: Radix) -> Result<Bits, Fault> {
    let width = radix.bits_per_digit();
    let mut bits = Bits::new();
    for (offset, next) in text[start..].char_indices() {
        let at = start + offset;
        match next.to_digit(1 << width) {
            Some(_) if bits.len() > MAX_DEGREE => return Err(Fault { at, message: too_high() }),
            Some(value) => bits.push_value(value.into(), width),
            None if next == '_' || is_separator(next) => {}
            None => return Err(Fault { at, message: unexpected(&next.to_string()) }),
        }
    }
    if bits.is_empty() {
        return Err(Fault {
            at: start,
            message: "expected a polynomial such as 1011 or x^3+x+1".into(),
        });
    }
    Ok(bits)
}

/// Reads a sum of powers, such as `x^3 + x + 1`.
fn terms(text: &str, mut at: usize) -> Result<Poly, Fault> {
    let mut exponents = FxHashSet::default();
    let mut variable = None;
    // Over GF(2) a minus is a plus.
    for term in text[at..].split(['+', '-']) {
        let place = at + term.len() - term.trim_start().len();
        let exponent =
            exponent(term, &mut variable).map_err(|message| Fault { at: place, message })?;
        if !exponents.insert(exponent) {
            return Err(Fault {
                at: place,
                message: format!("the power {exponent} is there twice"),
            });
        }
        at += term.len() + 1;
    }
    Ok(Poly::from_exponents(exponents))
}

/// The power of one term. Every term must use the same `variable`.
fn exponent(term: &str, variable: &mut Option<char>) -> Result<usize, String> {
    let bare = term.trim_matches(|next: char| next.is_whitespace() || is_one_of(next, "$()'\""));
    if bare == "1" {
        return Ok(0);
    }
    let mut characters = bare.chars();
    let letter = characters.next().filter(|first| first.is_alphabetic());
    let letter = letter.ok_or_else(|| unexpected(bare))?.to_ascii_lowercase();
    let first = *variable.get_or_insert(letter);
    if first != letter {
        return Err(format!("the variable was {first}, and here it is {letter}"));
    }
    let power = characters.as_str();
    if power.is_empty() {
        return Ok(1);
    }
    let number = power.trim_start_matches([' ', '^', '*', '{', '(']).trim_end_matches([' ', '}']);
    if number.is_empty() {
        return Err(unexpected(bare));
    }
    let mut value = 0;
    for next in number.chars() {
        let digit = digit_value(next).ok_or_else(|| unexpected(bare))?;
        value = (value * 10 + digit).min(MAX_DEGREE + 1);
    }
    if value > MAX_DEGREE { Err(too_high()) } else { Ok(value) }
}

/// The value of a decimal digit, on the line or raised.
fn digit_value(character: char) -> Option<usize> {
    match character.to_digit(10) {
        Some(value) => Some(value as usize),
        None => SUPERSCRIPTS.iter().position(|&raised| raised == character),
    }
}

fn unexpected(piece: &str) -> String {
    let problem = match piece {
        "" => "a term is missing".into(),
        _ => format!("`{}` does not belong in a polynomial", abridged(piece)),
    };
    format!("{problem}; write it in bits (1011), in hex (0xb) or as algebra (x^3+x+1)")
}

fn too_high() -> String {
    format!("the degree passes the limit of {MAX_DEGREE}")
}

impl fmt::Display for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        for (index, exponent) in self.exponents().rev().enumerate() {
            if index > 0 {
                f.write_str(if f.alternate() { "+" } else { " + " })?;
            }
            match exponent {
                0 => f.write_str("1")?,
                1 => f.write_str("x")?,
                _ if f.alternate() => write!(f, "x^{exponent}")?,
                _ => write!(f, "x{}", superscript(exponent))?,
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_the_same_polynomial() {
        let spellings = [
            "1001",
            "[1 0 0 1]",
            "0b1001",
            "0x9",
            "0o11",
            "x^3 + 1",
            "x3 +1",
            "X³\u{a0}＋ 1",
            "$x^{3}+1$",
            "1+D^3",
            "x**3+x**0",
            "g(x) = x^3 − 1",
        ];
        for spelling in spellings {
            assert_eq!(spelling.parse(), Ok(Poly::from(9)), "{spelling}");
        }
    }

    #[test]
    fn only_bare_digits_follow_the_parameter() {
        let read = |text| TypedPoly::read(text, Radix::Octal).map(|typed| (typed.poly, typed.span));
        assert_eq!(read("111"), Ok((Poly::from(0o111), 7)));
        assert_eq!(read("0b011"), Ok((Poly::from(3), 3)));
        assert_eq!(read("[0, 1, 1]"), Ok((Poly::from(3), 3)));
        assert!(read("7,5").is_err());
        assert!(read("0x7 5").is_err());
    }

    #[test]
    fn mistakes_are_pointed_at() {
        let cases = [
            ("1021", 3, "`2`"),
            ("x^3+x+x", 7, "twice"),
            ("x^3+", 5, "missing"),
            ("x^3+y", 5, "variable"),
            ("x^3+2x", 5, "`2x`"),
            ("x^99999999999999999999999", 1, "limit"),
        ];
        for (text, column, cause) in cases {
            let error = text.parse::<Poly>().unwrap_err();
            assert_eq!(error.place().column(), column, "{error}");
            assert!(error.message().contains(cause), "{error}");
        }
    }
}
