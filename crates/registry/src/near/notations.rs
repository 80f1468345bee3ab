//! The notations that unreadable data may be in.

use bitbench_bits::substring;

use super::Input;
use crate::Coder;

/// `text` if the code can read it, and else its respellings that the code can, likeliest first.
pub(super) fn readable(coder: &Coder, text: &str, input: Input) -> Vec<String> {
    let reads = |text: &str| coder.read(text, input).is_ok();
    if reads(text) {
        return vec![text.into()];
    }
    let bare = without_decoration(text.trim());
    if reads(&bare) {
        return vec![bare];
    }
    let has_symbols = coder.symbol_bits().is_some_and(|bits| bits != 8);
    let has_field = coder.properties().data_symbols.field.is_some();
    let prefixes = prefixes(&bare, has_symbols || has_field, input);
    let spellings = prefixes.iter().map(|prefix| format!("{prefix}:{bare}"));
    spellings.filter(|spelling| reads(spelling)).collect()
}

/// `text` without what a book prints around bits: `M(x) =`, `(1011)₂`, or bars between rows.
fn without_decoration(text: &str) -> String {
    let value = match text.split_once('=') {
        Some((label, value)) if is_label(label) => value.trim(),
        _ => text,
    };
    let value = value.strip_suffix('₂').or(value.strip_suffix("_2")).unwrap_or(value);
    if value.contains(char::is_alphabetic) {
        value.into()
    } else {
        substring::replace_any(value, "/|", " ")
    }
}

/// Whether `text` is what a book calls a message or a word, with or without its `(x)`.
fn is_label(text: &str) -> bool {
    const LABELS: [&str; 12] =
        ["c", "d", "m", "r", "t", "u", "v", "x", "y", "data", "message", "codeword"];
    let name = text.split('(').next().unwrap_or(text).trim().to_ascii_lowercase();
    LABELS.contains(&name.as_str())
}

/// Whether `items` are the words of a text. Beside numbers or signs, words are misplaced settings.
fn is_prose(items: &[&str]) -> bool {
    let is_word = |item: &&str| {
        item.starts_with(|first: char| first.is_ascii_alphabetic())
            && !item.contains(['=', '^', '('])
    };
    items.iter().all(is_word)
}

/// The prefixes that `text` may lack.
fn prefixes(text: &str, has_symbols: bool, input: Input) -> &'static [&'static str] {
    let items: Vec<&str> = text.split([' ', ',', ';']).filter(|item| !item.is_empty()).collect();
    let characters = text.chars().filter(|next| next.is_alphanumeric()).count();
    let bits = text.chars().filter(|next| matches!(next, '0' | '1')).count();
    let is_polynomial = text.contains(['+', '^']) && text.contains(['x', 'X', 'D']);
    let is_hex =
        text.chars().all(|next| next.is_ascii_hexdigit() || substring::is_one_of(next, " ,;:-"));
    let is_padded = items.iter().all(|item| item.len() == items[0].len() && item.len() % 2 == 0);
    let is_lone = items.len() == 1;

    if is_polynomial {
        &["poly"]
    } else if is_lone && 4 * bits >= 3 * characters && !text.contains(['.', '-']) {
        // These are bits with a slip among them, and no notation mends that.
        &[]
    } else if !text.contains(char::is_alphabetic) && text.contains(['-', '+', '.']) {
        if input == Input::Word { &["soft"] } else { &[] }
    } else if text.contains(':') && !is_hex {
        &[]
    } else if !is_hex {
        if is_prose(&items) { &["text", "ascii7"] } else { &[] }
    } else if is_lone && !is_padded && characters > 3 {
        &["text", "hex"]
    } else if is_lone {
        &["hex", "dec", "text"]
    } else if is_padded && (!has_symbols || items[0].len() > 2) {
        &["hex", "dec"]
    } else {
        &["dec", "hex"]
    }
}
