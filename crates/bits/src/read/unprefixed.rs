//! Choosing the notation of a list that does not name its own.

use super::builder::is_separator;
use super::hex::{self, LoneDigit, Shape};
use super::tokens::{self, Token};
use super::{Builder, Fault, Format, binary, soft, verilog};

/// What the items of a list have in common.
struct Survey {
    has_verilog: bool,
    has_marked_hex: bool,
    has_letter: bool,
    is_bits: bool,
    is_hex: bool,
    /// Whether every item is whole bytes with an assembler's mark, as in `5Ch`.
    is_assembler_hex: bool,
    has_decimal_digit: bool,
}

impl Survey {
    fn of(text: &str, start: usize) -> Result<Self, Fault> {
        let mut survey = Self {
            has_verilog: false,
            has_marked_hex: false,
            has_letter: false,
            is_bits: true,
            is_hex: true,
            is_assembler_hex: true,
            has_decimal_digit: false,
        };
        tokens::each(text, start, &mut |token| {
            survey.has_verilog |= verilog::Literal::of(token).is_some();
            survey.has_marked_hex |= token.after("0x").is_some();
            survey.has_letter |= token.text.bytes().any(|byte| byte.is_ascii_alphabetic());
            survey.is_bits = survey.is_bits && binary::is_bits(token);
            survey.is_hex = survey.is_hex && is_hex(token);
            survey.is_assembler_hex = survey.is_assembler_hex
                && hex::assembler_digits(token).is_some_and(|digits| digits.text.len() % 2 == 0);
            survey.has_decimal_digit |= token.text.bytes().any(|byte| byte.is_ascii_digit());
            Ok(())
        })?;
        Ok(survey)
    }
}

fn is_hex(token: Token) -> bool {
    let is_dotted = hex::is_dotted(token.text);
    let fits = |next: char| {
        next.is_ascii_hexdigit() || next == '?' || is_separator(next) || (next == '.' && is_dotted)
    };
    let is_negative = token.text.len() > 1 && token.text.starts_with('-');
    // The `*` of `od -An` belongs to hex, whose reader says what is wrong with it.
    token.text == "*" || (!is_negative && token.text.chars().all(fits))
}

/// Reads a list in the one notation that fits all of it.
pub(super) fn read(text: &str, start: usize, word: &mut Builder) -> Result<Format, Fault> {
    let survey = Survey::of(text, start)?;
    if survey.has_verilog {
        return verilog::read(text, start, word);
    }
    if survey.has_marked_hex {
        refuse_unmarked_items(text, start)?;
        return hex::read(text, start, LoneDigit::AsListed, word);
    }
    // A word such as `beach` is not taken for hex.
    if survey.is_assembler_hex && survey.has_decimal_digit {
        return hex::read(text, start, LoneDigit::AsListed, word);
    }
    if survey.is_bits {
        return soft::read_bits(text, start, word);
    }
    if survey.is_hex && survey.has_letter {
        let shape = Shape::of(text, start)?;
        if shape.is_even() || shape.is_mixed() {
            return hex::read(text, start, LoneDigit::AsListed, word);
        }
    }
    match soft::read_unprefixed(text, start, word)? {
        Some(format) => Ok(format),
        // This fails, at the first character that is no bit.
        None => binary::read(text, start, word),
    }
}

/// In `{0x10, 16}` the second item is decimal; in `0x10 16` the mark covers both.
fn refuse_unmarked_items(text: &str, start: usize) -> Result<(), Fault> {
    if !text[start..].contains(',') {
        return Ok(());
    }
    tokens::each(text, start, &mut |token| {
        if token.after("0x").is_some() || token.text.starts_with('?') || token.text == "0" {
            return Ok(());
        }
        Err(Fault::new(token.at, "this item has no 0x: hex or decimal? Write it in hex, with 0x"))
    })
}
