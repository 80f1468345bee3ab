//! Text on its way in from a clipboard, and on its way out to a terminal.

use std::borrow::Cow;
use std::fmt::{Display, Write};
use std::ops::Range;

/// The ASCII character that a pasted one stands for, or `None` if it is invisible.
///
/// PDFs and web pages bring no-break spaces, full-width digits, typographic quotes and dashes.
pub fn fold(character: char) -> Option<char> {
    Some(match character {
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}' => return None,
        // The full-width forms are ASCII, moved up.
        '\u{ff01}'..='\u{ff5e}' => char::from((character as u32 - 0xfee0) as u8),
        '‘' | '’' | '‚' | '′' | 'ʼ' | '´' => '\'',
        '“' | '”' | '„' | '″' | '«' | '»' => '"',
        '\u{2010}'..='\u{2015}' | '−' => '-',
        'ˆ' => '^',
        '∗' => '*',
        '、' => ',',
        other if !other.is_ascii() && other.is_whitespace() => ' ',
        other => other,
    })
}

/// `text` with every character [folded](fold).
pub fn folded(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.chars().filter_map(fold).collect() }
}

/// The offset in `text` of what stands at `offset` in its [folded] form.
pub fn unfolded_offset(text: &str, offset: usize) -> usize {
    let mut passed = 0;
    for (at, character) in text.char_indices() {
        passed += fold(character).map_or(0, char::len_utf8);
        if passed > offset {
            return at;
        }
    }
    text.len()
}

/// The first cell of `text` that holds a spreadsheet's error, such as `#N/A` or `#DIV/0!`.
///
/// A reader must look for one before it takes `#` for the start of a comment.
pub fn spreadsheet_error(text: &str) -> Option<Range<usize>> {
    /// "Not available" in several languages. The names of other errors end in `!` or `?`.
    const NOT_AVAILABLE: [&str; 6] = ["N/A", "NA", "NV", "N/D", "N/B", "Н/Д"];
    if !text.contains('#') {
        return None;
    }
    let mut line_start = 0;
    for line in text.split_inclusive('\n') {
        if let Some((before, rest)) = line.split_once('#')
            && !before.contains('%')
            && !before.contains("//")
        {
            let ends_cell = |next: char| next.is_whitespace() || ",;|&\")]}".contains(next);
            let name = rest.split(ends_cell).next().unwrap_or("");
            let is_error = name.len() > 3
                && name.ends_with(['!', '?'])
                && name.chars().all(|next| next.is_uppercase() || "/0_¡¿!?".contains(next));
            // A spreadsheet fills a cell that is too narrow with `#`.
            let is_overflow = name.starts_with("##")
                && (before.ends_with([',', ';']) || rest[name.len()..].starts_with([',', ';']))
                && name.bytes().all(|byte| byte == b'#');
            if is_error || is_overflow || NOT_AVAILABLE.contains(&name) {
                let start = line_start + before.len();
                return Some(start..start + 1 + name.len());
            }
        }
        line_start += line.len();
    }
    None
}

/// `text` with a visible stand-in for each character that would steer a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    let stand_in = |character: char| match character {
        // Unicode has a picture of each control character.
        '\0'..='\x1f' => char::from_u32(0x2400 + character as u32),
        '\x7f' => Some('␡'),
        '\u{80}'..='\u{9f}'
        | '\u{61c}'
        | '\u{200e}'
        | '\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}' => Some('�'),
        _ => None,
    };
    if text.chars().all(|character| stand_in(character).is_none()) {
        return text.into();
    }
    text.chars().map(|character| stand_in(character).unwrap_or(character)).collect()
}

/// Users' text for a message: [printable], and cut short if it is long.
pub fn abridged(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{}…", printable(&text[..cut])),
        None => printable(text).into_owned(),
    }
}

/// `1 bit`, `2 bits`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The `items`, with `separator` between each two.
///
/// Unlike [`slice::join`], it takes anything that displays, and its work is compiled only once.
pub fn join<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let mut joined = Joined::default();
    for item in items {
        joined.add(separator, &item);
    }
    joined.text
}

/// A text that is put together from items.
#[derive(Default)]
struct Joined {
    text: String,
    has_item: bool,
}

impl Joined {
    fn add(&mut self, separator: &str, item: &dyn Display) {
        if self.has_item {
            self.text += separator;
        }
        self.has_item = true;
        write!(self.text, "{item}").expect("a string takes any text");
    }
}

/// `2`, `2 and 8`, `1, 2 and 8`; a long list ends in `and 5 more`.
pub fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut list = List::default();
    for item in items {
        list.add(&item);
    }
    list.finish()
}

/// The work of [`list`]. It is not generic, so that it is compiled once and not for each caller.
#[derive(Default)]
struct List {
    shown: Vec<String>,
    more: usize,
}

impl List {
    const MOST_SHOWN: usize = 12;

    fn add(&mut self, item: &dyn Display) {
        if self.shown.len() < Self::MOST_SHOWN {
            self.shown.push(item.to_string());
        } else {
            self.more += 1;
        }
    }

    fn finish(self) -> String {
        let mut parts = self.shown;
        if self.more > 0 {
            parts.push(format!("{} more", self.more));
        }
        match parts.pop() {
            Some(last) if !parts.is_empty() => format!("{} and {last}", join(&parts, ", ")),
            last => last.unwrap_or_default(),
        }
    }
}

/// The sum of `terms`, or `0` if there are none. After the first `shown`, it says how many are left
/// out: `x⁵ + x⁴ + … (3 more terms)`.
/// Only the terms that are shown go through `spell`.
pub fn sum_of<T>(
    mut terms: impl Iterator<Item = T>,
    shown: usize,
    spell: impl Fn(T) -> String,
) -> String {
    let mut parts: Vec<String> = terms.by_ref().take(shown).map(spell).collect();
    match terms.count() {
        0 => {}
        more => parts.push(format!("… ({})", count(more, "more term"))),
    }
    if parts.is_empty() { "0".into() } else { join(&parts, " + ") }
}

/// The digits from 0 to 9 as exponents.
pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A number as an exponent: `¹²`.
pub fn superscript(number: usize) -> String {
    number.to_string().bytes().map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_direction_marks_become_visible() {
        assert_eq!(printable("a\x1b[31m\u{202e}é\u{9b}\n"), "a␛[31m�é�␊");
    }

    #[test]
    fn offsets_lead_back_through_folding() {
        let pasted = "\u{feff}１\u{a0}x";
        assert_eq!(folded(pasted), "1 x");
        assert_eq!(&pasted[unfolded_offset(pasted, 2)..], "x");
    }

    #[test]
    fn a_sum_that_is_cut_says_how_many_terms_follow() {
        let sums = [0, 3, 4].map(|terms| sum_of(1..=terms, 3, |term: u8| term.to_string()));
        assert_eq!(sums, ["0", "1 + 2 + 3", "1 + 2 + 3 + … (1 more term)"]);
    }

    #[test]
    fn joining_agrees_with_the_standard_library_even_on_empty_items() {
        for items in [&[][..], &[""], &["", "a", ""], &["a", "b"]] {
            assert_eq!(join(items, ", "), items.join(", "));
        }
    }

    #[test]
    fn lists_read_as_english() {
        assert_eq!(list([2]), "2");
        assert_eq!(list([1, 2, 8]), "1, 2 and 8");
        assert!(list(1..=20).ends_with("12 and 8 more"));
    }
}
