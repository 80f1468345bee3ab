//! Symbols that are written as powers of α: `α^5 0 α`, `α⁵ 1 α2`, or the exponents `alpha:5,-,1`.

use bitbench_algebra::{Field, Poly, Symbol};
use bitbench_bits::text::{SUPERSCRIPTS, abridged, folded, join, unfolded_offset};
use bitbench_bits::{Bits, Format, ReadError, Reading, read, substring};

use crate::SymbolFormat;

/// What starts a list of bare exponents.
const PREFIX: &str = "alpha:";

/// The ways to write α. A bare `a` is also a hex digit, so it alone shows nothing.
const BASES: [&str; 6] = ["\\alpha", "alpha", "α", "𝛼", "⍺", "a"];

/// One typed symbol.
#[derive(Clone, Copy)]
enum Item {
    Zero,
    Power(i64),
    Erased,
}

/// The items of a list after `start`, each with its offset.
fn items(text: &str, start: usize) -> impl Iterator<Item = (usize, &str)> {
    let is_gap = |next: char| next.is_whitespace() || substring::is_one_of(next, ",;[]()");
    let pieces = text[start..].split_inclusive(is_gap).scan(start, move |offset, piece| {
        let at = *offset;
        *offset += piece.len();
        Some((at, piece.trim_end_matches(is_gap)))
    });
    pieces.filter(|(_, item)| !item.is_empty())
}

fn plain_digit(character: char) -> char {
    match SUPERSCRIPTS.iter().position(|&raised| raised == character) {
        Some(digit) => char::from(b'0' + digit as u8),
        None if character == '⁻' => '-',
        None => character,
    }
}

/// Reads `0`, `1`, `?`, `α`, `α^5`, `α^{5}`, `α⁵` or `α5`.
fn power(text: &str) -> Option<Item> {
    match text {
        "0" | "-" => return Some(Item::Zero),
        "1" => return Some(Item::Power(0)),
        "?" => return Some(Item::Erased),
        _ => {}
    }
    let exponent = BASES.iter().find_map(|base| text.strip_prefix(base))?;
    if exponent.is_empty() {
        return Some(Item::Power(1));
    }
    let digits: String = exponent.trim_matches(['^', '{', '}']).chars().map(plain_digit).collect();
    digits.parse().ok().map(Item::Power)
}

/// Reads an item after the prefix. Some tools write zero as −1, so no negative number is taken.
fn exponent(text: &str) -> Option<Item> {
    match text.to_ascii_lowercase().as_str() {
        "-" | "-inf" | "-∞" => Some(Item::Zero),
        "?" => Some(Item::Erased),
        digits => digits.parse::<u32>().ok().map(|power| Item::Power(power.into())),
    }
}

/// Whether `text` starts as a list of powers does, and has one that is no hex number.
fn has_powers(text: &str) -> bool {
    let is_marked = |item: &str| {
        power(item).is_some()
            && (item.starts_with("a^") || substring::contains(item, "alpha") || !item.is_ascii())
    };
    let starts_well = items(text, 0).next().is_some_and(|(_, item)| power(item).is_some());
    starts_well && items(text, 0).any(|(_, item)| is_marked(item))
}

impl SymbolFormat {
    fn finite_field(&self) -> Option<Field> {
        Field::new(&Poly::from(u128::from(self.field?))).ok()
    }

    /// Reads `typed` if it is written in powers of α.
    pub(super) fn read_powers(&self, typed: &str) -> Result<Option<Reading>, ReadError> {
        let text = folded(typed);
        let indent = text.len() - text.trim_start().len();
        let body = indent + PREFIX.len();
        let is_prefixed = text.get(indent..body).is_some_and(|it| it.eq_ignore_ascii_case(PREFIX));
        // Without a field, a leading `a` or `alpha` may be a label, as it has always been.
        if !is_prefixed && (self.field.is_none() || !has_powers(&text)) {
            return Ok(None);
        }
        let Some(field) = self.finite_field() else { return Ok(None) };
        let mut numbers = String::from("dec:");
        for (at, item) in items(&text, if is_prefixed { body } else { 0 }) {
            let number = match if is_prefixed { exponent(item) } else { power(item) } {
                Some(Item::Zero) => "0".into(),
                Some(Item::Erased) => "?".into(),
                Some(Item::Power(power)) => {
                    field.power(power.rem_euclid(field.order() as i64) as usize).to_string()
                }
                None => {
                    let wanted = match is_prefixed {
                        true => "an exponent from 0 up, or - for the symbol zero",
                        false => "0, 1 or a power of α, such as α^5",
                    };
                    let message = format!("`{}` is not {wanted}", abridged(item));
                    return Err(ReadError::new(typed, unfolded_offset(typed, at), message));
                }
            };
            numbers += &number;
            numbers.push(' ');
        }
        let mut reading = read(&numbers, self.bits)?;
        let width = field.bits();
        reading.format = if is_prefixed { Format::Exponents(width) } else { Format::Powers(width) };
        Ok(Some(reading))
    }

    /// `bits` as powers of α, if that is the `typed` notation and they are whole symbols of a field.
    pub fn as_powers(&self, bits: &Bits, typed: Format) -> Option<String> {
        if !matches!(typed, Format::Powers(_) | Format::Exponents(_)) {
            return None;
        }
        let field = self.finite_field().filter(|it| bits.len().is_multiple_of(it.bits()))?;
        let symbols = bits.values(field.bits()).map(|value| value as Symbol);
        if let Format::Powers(_) = typed {
            return Some(join(symbols.map(|symbol| field.name(symbol)), " "));
        }
        let exponent = |symbol| field.log(symbol).map_or("-".into(), |power| power.to_string());
        Some(format!("{PREFIX}{}", join(symbols.map(exponent), ",")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// GF(8) on x³ + x + 1, in which α⁵ = 111.
    fn octal() -> SymbolFormat {
        SymbolFormat { bits: Some(3), field: Some(0b1011), ..SymbolFormat::default() }
    }

    #[test]
    fn every_spelling_gives_the_same_symbols_and_is_written_back() {
        for text in ["α^5 0 α", "(α⁵, 0, α1)", "a^5 0 a", r"\alpha^{12} 0 α⁻⁶", "Alpha: 5,-,1"]
        {
            let reading = octal().read_powers(text).unwrap().unwrap();
            assert_eq!(reading.word.to_string(), "111000010", "{text}");
            let written = octal().as_powers(reading.word.bits(), reading.format).unwrap();
            assert_eq!(written, if text.contains(':') { "alpha:5,-,1" } else { "α⁵ 0 α" });
        }
    }

    #[test]
    fn other_notations_are_left_alone_and_mistakes_are_placed() {
        for text in ["a5 a2", "1 0 1", "text:α"] {
            assert_eq!(octal().read_powers(text), Ok(None), "{text}");
        }
        assert_eq!(octal().read_powers("α 2 α").unwrap_err().place().column(), 3);
        assert_eq!(octal().read_powers("alpha:5,-1").unwrap_err().place().column(), 9);
    }
}
