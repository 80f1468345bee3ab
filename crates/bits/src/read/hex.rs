//! Lists of hex digits, in which a group may be a byte that has lost its leading zero.

use super::builder::{Base, digit_count};
use super::tokens::{self, Token};
use super::{Builder, Fault, Format};

/// The digits of one item, between its colons, dashes or dots.
#[derive(Clone, Copy)]
struct Group<'a> {
    digits: Token<'a>,
    /// Whether it had `0x`, `\x` or `$` in front, or `h` behind.
    is_marked: bool,
}

/// How wide a list's groups are, which decides what a lone digit means.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    groups: usize,
    marked: usize,
    /// Groups of one digit with no mark.
    lone: usize,
    /// Groups of two digits, or of one with a mark.
    pairs: usize,
    /// Longer groups.
    long: usize,
    /// Groups with no mark and an odd number of digits.
    odd: usize,
    widest: usize,
    /// The digits in all groups with no mark.
    digits: usize,
    ends_in_lone: bool,
}

impl Shape {
    pub(super) fn of(text: &str, start: usize) -> Result<Self, Fault> {
        let mut shape = Self::default();
        each_group(text, start, |group| {
            shape.add(group);
            Ok(())
        })?;
        Ok(shape)
    }

    fn add(&mut self, group: Group) {
        let width = digit_count(group.digits.text);
        self.groups += 1;
        self.widest = self.widest.max(width);
        self.ends_in_lone = width == 1 && !group.is_marked;
        if self.ends_in_lone {
            self.lone += 1;
        } else if width <= 2 {
            self.pairs += 1;
        } else {
            self.long += 1;
        }
        if group.is_marked {
            self.marked += 1;
        } else {
            self.odd += width % 2;
            self.digits += width;
        }
    }

    /// Whether it has groups of one digit and of two, and no others.
    pub(super) fn is_mixed(self) -> bool {
        self.long == 0 && self.lone > 0 && self.pairs > 0
    }

    /// Whether its groups are bytes without leading zeros. One lone digit at the end shows nothing:
    /// that is also how a word that does not fill its last byte is written.
    pub(super) fn drops_zeros(self) -> bool {
        self.is_mixed() && !(self.lone == 1 && self.ends_in_lone)
    }

    pub(super) fn is_even(self) -> bool {
        self.odd == 0
    }

    /// Whether nobody could take its digits in another way.
    pub(super) fn is_clear(self) -> bool {
        let is_uniform = self.digits == self.widest * self.groups;
        self.is_even() || self.drops_zeros() || is_uniform
    }
}

/// What a group of one digit is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LoneDigit {
    /// Whatever the rest of its list shows.
    AsListed,
    /// A byte, as other frames have shown.
    Byte,
}

/// Reads a list of hex items. Where there are several, one marked `0x` is whole bytes.
pub(super) fn read(
    text: &str,
    start: usize,
    lone_digit: LoneDigit,
    word: &mut Builder,
) -> Result<Format, Fault> {
    let shape = Shape::of(text, start)?;
    let is_bytes = shape.drops_zeros() || (lone_digit == LoneDigit::Byte && shape.long == 0);
    let mut last_is_half = false;
    each_group(text, start, |Group { digits, is_marked }| {
        let width = digit_count(digits.text);
        if is_marked && width == 0 {
            return Err(Fault::new(digits.at - 2, "hex digits must follow 0x"));
        }
        // A C array may spell a zero byte `0`.
        let is_zero_byte = digits.text == "0" && shape.marked > 0;
        let is_whole = is_bytes || is_zero_byte || (is_marked && shape.groups > 1);
        last_is_half = width == 1 && !is_whole;
        if is_whole && digits.text == "?" {
            word.erasures(digits.at, 4)?;
        } else if is_whole && width % 2 == 1 {
            word.zeros(digits.at, 4)?;
        }
        word.digits(digits, Base::Hex)
    })?;
    if is_bytes && shape.lone > 0 {
        word.note("Each group was read as a byte, so a lone digit has a 0 in front.");
    } else if shape.is_mixed() && last_is_half {
        word.note(
            "The lone digit at the end was read as four bits. For a byte, put a 0 before it.",
        );
    } else if shape.marked == 0 && !shape.is_clear() {
        word.note(
            "The groups differ in length. Each digit was read as four bits, with no 0 added.",
        );
    }
    Ok(Format::Hex)
}

fn each_group<'a>(
    text: &'a str,
    start: usize,
    mut visit: impl FnMut(Group<'a>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    tokens::each(text, start, &mut |token| {
        if let Some(mut digits) = token.after("0x").or_else(|| token.after("\\x")) {
            digits.text = digits.text.trim_end_matches(['u', 'U', 'l', 'L']);
            return visit(Group { digits, is_marked: true });
        }
        if let Some(digits) = assembler_digits(token) {
            return visit(Group { digits, is_marked: true });
        }
        if token.text.len() > 1 && token.text.starts_with('-') {
            return Err(Fault::new(token.at, "`-` is not a hex digit"));
        }
        let is_delimiter: fn(char) -> bool = if is_dotted(token.text) {
            |next| next == '.'
        } else {
            |next| matches!(next, ':' | '-')
        };
        for digits in token.split(is_delimiter) {
            if digit_count(digits.text) > 0 {
                visit(Group { digits, is_marked: false })?;
            }
        }
        Ok(())
    })
}

/// The digits of an item that is marked as in assemblers and data sheets: `5Ch` or `$5C`.
pub(super) fn assembler_digits(token: Token<'_>) -> Option<Token<'_>> {
    if let Some(digits) = token.after("$") {
        return Some(digits).filter(|digits| tokens::is_hex(digits.text));
    }
    let text = token.text.strip_suffix(['h', 'H']).filter(|text| tokens::is_hex(text))?;
    let digits = Token { at: token.at, text };
    // `0A2h` is one byte: its 0 only keeps an assembler from taking it for a name.
    let has_guard =
        text.len() % 2 == 1 && matches!(text.as_bytes(), [b'0', b'A'..=b'F' | b'a'..=b'f', ..]);
    Some(if has_guard { digits.skip(1) } else { digits })
}

/// Whether `item` is bytes with dots between them, and not a fraction or an IP address.
pub(super) fn is_dotted(item: &str) -> bool {
    let dots = item.matches('.').count();
    if dots == 0 || item.split('.').any(str::is_empty) {
        return false;
    }
    let is_even = item.split('.').all(|group| group.len() % 2 == 0);
    let is_short = item.split('.').all(|group| group.len() <= 2);
    is_even || (is_short && dots > 1)
}
