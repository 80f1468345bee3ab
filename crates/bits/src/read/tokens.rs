//! Cuts a pasted list into its items, past brackets, comments and the code around it.

use super::Fault;

/// The deepest nesting of brackets. A matrix needs two.
const MAX_DEPTH: usize = 32;

/// What ends an item, besides white space.
const ITEM_ENDS: &str = ",;|\"`()[]{}#%/";

/// Calls that programs print around a list without changing what it says.
const WRAPPERS: [&str; 10] = [
    "np.array",
    "numpy.array",
    "array",
    "np.uint8",
    "uint8",
    "logical",
    "bytearray",
    "bytes",
    "GF",
    "vec!",
];

/// A piece of the text, such as a line or an item of a list, and its offset.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) at: usize,
    pub(super) text: &'a str,
}

impl<'a> Token<'a> {
    /// The offset just after it.
    pub(super) fn end(self) -> usize {
        self.at + self.text.len()
    }

    /// The pieces between the characters that `is_delimiter` picks, without the empty ones.
    pub(super) fn split(self, is_delimiter: fn(char) -> bool) -> impl Iterator<Item = Token<'a>> {
        let pieces = self.text.split(is_delimiter).filter(|piece| !piece.is_empty());
        pieces.map(move |text| Token { at: self.at + offset_in(self.text, text), text })
    }

    /// The item without the white space around it.
    pub(super) fn trim(self) -> Self {
        let text = self.text.trim();
        Self { at: self.at + offset_in(self.text, text), text }
    }

    /// The item without any of `marks` at its ends.
    pub(super) fn trim_matches(self, marks: &[char]) -> Self {
        let text = self.text.trim_matches(marks);
        Self { at: self.at + offset_in(self.text, text), text }
    }

    /// The item without its first `bytes`.
    pub(super) fn skip(self, bytes: usize) -> Self {
        Self { at: self.at + bytes, text: &self.text[bytes..] }
    }

    /// The rest of the item, if it starts with `prefix` in either case.
    pub(super) fn after(self, prefix: &str) -> Option<Self> {
        self.text.get(..prefix.len())?.eq_ignore_ascii_case(prefix).then(|| self.skip(prefix.len()))
    }
}

/// Where `part`, which is a slice of `whole`, starts in it.
fn offset_in(whole: &str, part: &str) -> usize {
    part.as_ptr().addr() - whole.as_ptr().addr()
}

/// Whether `text` is one or more decimal digits.
pub(super) fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `text` is one or more hex digits.
pub(super) fn is_hex(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Whether `text` is one or more zeros and ones.
pub(super) fn is_binary(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| matches!(byte, b'0' | b'1'))
}

/// The lines from `start` on, trimmed, without those that are blank or comments.
pub(super) fn lines(text: &str, start: usize) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut next = start;
    std::iter::from_fn(move || {
        let at = skip_comments(text, next);
        let line = text[at..].lines().next()?;
        next = at + line.len();
        Some(Token { at, text: line.trim_end() })
    })
}

/// How many lines hold items of the list that starts at `start`.
pub(super) fn lines_with_items(text: &str, start: usize) -> Result<usize, Fault> {
    if !text[start..].contains('\n') {
        return Ok(1);
    }
    let mut lines = 0;
    let mut previous_end = start;
    each(text, start, &mut |token| {
        if lines == 0 || text[previous_end..token.at].contains('\n') {
            lines += 1;
        }
        previous_end = token.end();
        Ok(())
    })?;
    Ok(lines)
}

/// The first offset from `at` that is neither white space nor in a comment.
pub(super) fn skip_comments(text: &str, mut at: usize) -> usize {
    loop {
        let rest = text[at..].trim_start();
        at = text.len() - rest.len();
        at += match rest.as_bytes() {
            // `%0101` and `#ff00` are numbers in some languages, so they are not passed over.
            [b'#' | b'%', ..] if is_sigil(rest) => return at,
            [b'#' | b'%', ..] | [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
            [b'/', b'*', ..] => match rest[2..].find("*/") {
                Some(end) => end + 4,
                None => return at,
            },
            _ => return at,
        };
    }
}

/// Whether the `#` or `%` that starts `rest` is followed at once by a number.
fn is_sigil(rest: &str) -> bool {
    let word = rest[1..].split(|next: char| !next.is_ascii_alphanumeric()).next().unwrap_or("");
    word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// The offset after a leading `name =` or `uint8_t name[] =`, or `start` if there is none.
pub(super) fn skip_assignment(text: &str, start: usize) -> usize {
    let rest = &text[start..];
    let declares = |next: char| next.is_ascii_alphanumeric() || " _[]:;&*$".contains(next);
    let end = rest.find(|next| !declares(next)).unwrap_or(rest.len());
    // gdb names its results `$1`, `$2` and so on.
    let named = rest.starts_with(|first: char| first.is_ascii_alphabetic() || first == '$');
    if named && rest[end..].starts_with('=') { skip_comments(text, start + end + 1) } else { start }
}

/// Calls `visit` on each item of the list that starts at `start`.
pub(super) fn each<'a>(
    text: &'a str,
    start: usize,
    visit: &mut dyn FnMut(Token<'a>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut open = Vec::new();
    let mut at = skip_assignment(text, skip_comments(text, start));
    while let Some(&next) = text.as_bytes().get(at) {
        let mut length = 1;
        match next {
            b'(' | b'[' | b'{' if open.len() == MAX_DEPTH => {
                let message = format!("brackets nest deeper than the limit of {MAX_DEPTH}");
                return Err(Fault::new(at, message));
            }
            b'(' | b'[' | b'{' => open.push(at),
            b')' | b']' | b'}' => {
                open.pop().ok_or_else(|| Fault::new(at, "this bracket closes nothing"))?;
            }
            b',' | b';' | b'|' | b'"' | b'\'' | b'`' => {}
            _ => {
                let rest = &text[at..];
                length = item_length(rest);
                let (item, after) = rest.split_at(length);
                let wraps = WRAPPERS.contains(&item) && after.starts_with(['(', '[']);
                let annotates = item.starts_with("dtype=") || item.starts_with("order=");
                if !wraps && !annotates && item != "..." {
                    visit(Token { at, text: item.trim_end_matches('\'') })?;
                } else if item == "..." && !after.trim_start_matches(' ').starts_with('\n') {
                    return Err(Fault::new(at, "`...` stands for items that were left out"));
                }
            }
        }
        at = skip_comments(text, at + length);
    }
    match open.pop() {
        Some(at) => Err(Fault::new(at, "this bracket is never closed; is the end missing?")),
        None => Ok(()),
    }
}

fn item_length(rest: &str) -> usize {
    for (length, next) in rest.char_indices().skip(1) {
        if !next.is_ascii_alphanumeric() && (next.is_whitespace() || ITEM_ENDS.contains(next)) {
            return length;
        }
    }
    rest.len()
}
