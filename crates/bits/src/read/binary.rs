//! Lists of bits, as people and programs spell them.

use super::builder::{Base, is_separator};
use super::tokens::{self, Token};
use super::{Builder, Fault, Format};

/// Reads a list of zeros and ones.
pub(super) fn read(text: &str, start: usize, word: &mut Builder) -> Result<Format, Fault> {
    tokens::each(text, start, &mut |token| match spelled_bit(token.text) {
        Some(bit) => word.push(token.at, bit, 1),
        None => word.digits(unmarked(token), Base::Binary),
    })?;
    Ok(Format::Bits)
}

/// Whether [`read`] takes this item.
pub(super) fn is_bits(token: Token) -> bool {
    let item = unmarked(token).text;
    let is_negative = item.len() > 1 && item.starts_with('-');
    let is_digits = item.chars().all(|next| matches!(next, '0' | '1' | '?') || is_separator(next));
    (is_digits && !is_negative) || spelled_bit(token.text).is_some()
}

fn unmarked(token: Token) -> Token {
    token.after("0b").filter(|rest| !rest.text.is_empty()).unwrap_or(token)
}

/// The bit that a float or a truth value stands for: `1.`, `0.00`, `1.0e+00`, `True`.
fn spelled_bit(item: &str) -> Option<u64> {
    if item.eq_ignore_ascii_case("true") {
        return Some(1);
    }
    if item.eq_ignore_ascii_case("false") {
        return Some(0);
    }
    let (bit, fraction) = match item.split_once('.')? {
        ("0", fraction) => (0, fraction),
        ("1", fraction) => (1, fraction),
        _ => return None,
    };
    match fraction.trim_start_matches('0') {
        "" | "e+00" | "E+00" | "e+000" | "E+000" | "e0" | "E0" => Some(bit),
        _ => None,
    }
}
