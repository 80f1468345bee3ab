//! The spellings that are offered for text that is not bits. Each is tried before it is offered.

use super::hex::Shape;
use super::{Prefix, Reader, tokens};
use crate::text::{abridged, count, folded, join};

/// What to write in place of `typed`, which has no prefix.
pub(super) fn offer(typed: &str, reader: &Reader) -> String {
    let typed = typed.trim();
    let plain = folded(typed);
    let mut offers = Vec::new();
    if Shape::of(&plain, 0).is_ok_and(Shape::is_clear) {
        offers.extend(tried("hex", "hex:", &plain, reader));
    }
    offers.extend(tried("numbers", "dec:", &plain, reader));
    let has_several = plain.contains(|next: char| next.is_whitespace() || next == ';')
        || plain.matches(',').count() > 1;
    if has_several && plain.contains(['+', '-', '.']) {
        offers.extend(tried("soft values", "soft:", &plain, reader));
    }
    if is_prose(&plain) {
        offers.extend(tried("text", "text:", unquoted(typed), reader));
    }
    if offers.is_empty() {
        return "Other data needs its prefix: one of hex, dec, soft, text and ascii7, and a colon"
            .into();
    }
    format!("For {}", join(&offers, ", for "))
}

/// The offer of `prefix`, if `typed` can be read after it.
fn tried(what: &str, prefix: &str, typed: &str, reader: &Reader) -> Option<String> {
    let spelling = format!("{prefix}{typed}");
    let reading = reader.read_list(&spelling).ok().filter(|reading| !reading.word.is_empty())?;
    let length = count(reading.word.len(), "bit");
    // A spelling that is cut short or has stand-ins would not work if it were copied.
    if abridged(typed) == typed {
        Some(format!("{what} write {spelling} ({length})"))
    } else {
        Some(format!("{what} start it with {prefix} ({length})"))
    }
}

/// Whether `text` may be meant as text: one line with a letter, which is no list of numbers.
fn is_prose(text: &str) -> bool {
    let items = || text.split([' ', ',', ';', '\t']).filter(|item| !item.is_empty());
    let numbers = items()
        .filter(|item| tokens::is_hex(item) && item.contains(|next: char| next.is_ascii_digit()));
    let numbers = numbers.count();
    let is_floats = items().all(|item| item.trim_matches(['[', ']']).parse::<f32>().is_ok());
    let is_list = is_floats || (numbers >= 3 && 2 * numbers > items().count());
    text.contains(char::is_alphabetic)
        && !text.contains('\n')
        && !is_list
        && Prefix::at(text, 0).is_none()
}

/// Quotes around text are not part of it.
fn unquoted(text: &str) -> &str {
    for quotes in [['"', '"'], ['\'', '\''], ['“', '”'], ['‘', '’']] {
        let inner = text.strip_prefix(quotes[0]).and_then(|rest| rest.strip_suffix(quotes[1]));
        if let Some(inner) = inner.filter(|inner| !inner.contains(quotes)) {
            return inner;
        }
    }
    text
}
