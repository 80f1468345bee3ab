//! Verilog literals, such as `12'hE4F`.

use super::builder::{Base, digit_count};
use super::tokens::{self, Token};
use super::{Builder, Fault, Format};

/// The parts of a literal.
pub(super) struct Literal<'a> {
    /// The number of bits, in decimal.
    width: &'a str,
    /// `b`, `o`, `d` or `h`.
    base: u8,
    digits: Token<'a>,
}

impl<'a> Literal<'a> {
    pub(super) fn of(token: Token<'a>) -> Option<Self> {
        let (width, rest) = token.text.split_once('\'')?;
        let base = rest.bytes().next()?.to_ascii_lowercase();
        let is_width = width.bytes().all(|byte| byte.is_ascii_digit()) && !width.starts_with('0');
        if !is_width || !b"bodh".contains(&base) {
            return None;
        }
        Some(Self { width, base, digits: token.skip(width.len() + 2) })
    }
}

/// Reads a list of literals, one after the other.
pub(super) fn read(text: &str, start: usize, word: &mut Builder) -> Result<Format, Fault> {
    tokens::each(text, start, &mut |token| literal(token, word))?;
    Ok(Format::Verilog)
}

fn literal(token: Token, word: &mut Builder) -> Result<(), Fault> {
    let literal = Literal::of(token).filter(|literal| digit_count(literal.digits.text) > 0);
    let Some(Literal { width, base, digits }) = literal else {
        let message = "expected a Verilog literal such as 4'b1011, with no spaces";
        return Err(Fault::new(token.at, message));
    };
    let mut value = Builder::default();
    match base {
        b'b' => value.digits(digits, Base::Binary)?,
        b'o' => value.digits(digits, Base::Octal)?,
        b'h' => value.digits(digits, Base::Hex)?,
        _ => match digits.text.replace('_', "").parse() {
            Ok(number) => value.push(digits.at, number, 64)?,
            Err(_) => return Err(Fault::new(token.at, "expected a decimal number below 2^64")),
        },
    }
    let width: usize = width.parse().unwrap_or(usize::MAX);
    let erasure_at = value.uncertain_at.unwrap_or(token.at);
    let value = value.finish();
    let surplus = value.len().saturating_sub(width);
    if value.bits().ones().next().is_some_and(|first| first < surplus) {
        return Err(Fault::new(token.at, format!("the value does not fit in {width} bits")));
    }
    word.zeros(token.at, width.saturating_sub(value.len()))?;
    for index in surplus..value.len() {
        if value.is_erased(index) {
            word.erasures(erasure_at, 1)?;
        } else {
            word.push(token.at, value.bits().get(index).into(), 1)?;
        }
    }
    Ok(())
}
