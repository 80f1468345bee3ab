//! Lists of decimal symbols.

use super::tokens::{self, Token};
use super::{Builder, Fault, Format};
use crate::text::abridged;

/// Reads one number a symbol of `width` bits.
pub(super) fn read(
    text: &str,
    start: usize,
    width: usize,
    word: &mut Builder,
) -> Result<Format, Fault> {
    tokens::each(text, start, &mut |token| {
        if token.text.starts_with('-') && token.text.len() > 1 {
            return Err(Fault::new(token.at, "a symbol cannot be negative"));
        }
        let mut at = token.at;
        for item in token.text.split(['-', ':']) {
            if !item.is_empty() {
                symbol(Token { at, text: item }, width, word)?;
            }
            at += item.len() + 1;
        }
        Ok(())
    })?;
    Ok(Format::Decimal(width))
}

/// Adds one number as a symbol of `width` bits.
pub(super) fn symbol(token: Token, width: usize, word: &mut Builder) -> Result<(), Fault> {
    if token.text == "?" {
        return word.erasures(token.at, width);
    }
    let shown = || abridged(token.text);
    // NumPy prints whole numbers as `7.` and Python as `7.0`.
    let whole =
        token.text.strip_suffix(".0").or(token.text.strip_suffix('.')).unwrap_or(token.text);
    if whole.is_empty() || !whole.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Fault::new(token.at, format!("`{}` is not a whole decimal number", shown())));
    }
    let largest = u64::MAX >> (64 - width.clamp(1, 64));
    match whole.parse() {
        Ok(value) if value <= largest => word.push(token.at, value, width),
        _ => Err(Fault::new(
            token.at,
            format!(
                "{} does not fit a symbol of {width} bits, which holds 0 to {largest}",
                shown()
            ),
        )),
    }
}
