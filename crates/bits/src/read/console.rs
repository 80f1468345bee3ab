//! What interpreters and tools print around a list, which is checked and then blanked out.
//!
//! Blanking keeps every offset, so that a later mistake is still pointed at where it stands.

use std::borrow::Cow;
use std::ops::Range;

use super::tokens::{self, Token, is_binary, is_decimal, is_hex};
use super::{Builder, Fault};

/// `text` without the captions, counters and lengths of the list at `start`.
pub(super) fn strip<'a>(
    text: &'a str,
    start: usize,
    word: &mut Builder,
) -> Result<Cow<'a, str>, Fault> {
    let mut ranges = matlab_columns(text, start)?;
    ranges.extend(c_length(text, start)?);
    ranges.extend(pandas_footer(text, start));
    if let Some(counters) = r_counters(text, start) {
        word.note("The counter in brackets at the start of each line was left out.");
        ranges.extend(counters);
    }
    Ok(blanked(text, &ranges))
}

/// `text` with spaces in place of `ranges`.
fn blanked<'a>(text: &'a str, ranges: &[Range<usize>]) -> Cow<'a, str> {
    let mut text = Cow::Borrowed(text);
    for range in ranges {
        text.to_mut().replace_range(range.clone(), &" ".repeat(range.len()));
    }
    text
}

/// The bytes of Node's `<Buffer 11 03>`, as a range of `text`.
pub(super) fn node_buffer(text: &str, start: usize) -> Result<Option<Range<usize>>, Fault> {
    let Some(bytes) = Token { at: start, text: &text[start..] }.trim().after("<Buffer") else {
        return Ok(None);
    };
    if !bytes.text.ends_with('>') {
        return Err(Fault::new(start, "this bracket is never closed; is the end missing?"));
    }
    Ok(Some(bytes.at..bytes.end() - 1))
}

/// The captions with which MATLAB and Octave break a long row: `Columns 1 through 12`.
fn matlab_columns(text: &str, start: usize) -> Result<Vec<Range<usize>>, Fault> {
    let mut captions = Vec::new();
    if !text[start..].contains("Column") {
        return Ok(captions);
    }
    let mut next_column = 1;
    let mut lines = tokens::lines(text, start).peekable();
    while let Some(line) = lines.next() {
        let Some((first, last)) = column_range(line.text) else { continue };
        let mut values = 0;
        while let Some(row) = lines.next_if(|row| column_range(row.text).is_none()) {
            values += row.text.split_whitespace().count();
        }
        if first != next_column {
            return Err(Fault::new(line.at, format!("expected column {next_column} here")));
        }
        // The rows of a matrix would come out in the wrong order.
        if first + values - 1 != last {
            let message = format!("{values} values follow, where one row has one for each column");
            return Err(Fault::new(line.at, message));
        }
        next_column = last + 1;
        captions.push(line.at..line.end());
    }
    Ok(captions)
}

/// The first and the last column that `line` announces, if it is such a caption.
pub(super) fn column_range(line: &str) -> Option<(usize, usize)> {
    let words: Vec<&str> = line.trim_end_matches(':').split_whitespace().take(5).collect();
    match words[..] {
        ["Column", only] => Some((only.parse().ok()?, only.parse().ok()?)),
        ["Columns", first, "through" | "and", last] => {
            Some((first.parse().ok()?, last.parse().ok()?))
        }
        _ => None,
    }
}

fn last_line(text: &str, start: usize) -> Option<Token<'_>> {
    let at = start + text[start..].trim_end().rfind('\n')?;
    Some(Token { at, text: &text[at..] }.trim())
}

/// The last line of `xxd -i FILE`: `unsigned int name_len = 29;`.
fn c_length(text: &str, start: usize) -> Result<Option<Range<usize>>, Fault> {
    let Some(line) = last_line(text, start) else { return Ok(None) };
    let Some((name, length)) = line.text.split_once(" = ") else { return Ok(None) };
    if !name.ends_with("_len") && !name.ends_with("_LEN") {
        return Ok(None);
    }
    let mut items = 0;
    tokens::each(&text[..line.at], start, &mut |_| {
        items += 1;
        Ok(())
    })?;
    if length.trim_end_matches(';').parse() != Ok(items) {
        return Err(Fault::new(line.at, format!("the array has {items} items, not this many")));
    }
    Ok(Some(line.at..line.end()))
}

/// The last line of a pandas series: `Name: llr, dtype: float64`.
fn pandas_footer(text: &str, start: usize) -> Option<Range<usize>> {
    let line = last_line(text, start)?;
    let is_footer = line.text.starts_with("dtype: ")
        || (line.text.starts_with("Name: ") && line.text.contains(", dtype: "));
    is_footer.then_some(line.at..line.end())
}

/// `text` without the text column of `od -An -tx1z`, which has no offsets to make it a dump.
pub(super) fn without_od_text(text: &str, start: usize) -> Option<Cow<'_, str>> {
    let column = |line: Token| {
        let (bytes, _) = line.text.strip_suffix('<')?.split_once("  >")?;
        let is_bytes = bytes.split_whitespace().all(|byte| byte.len() == 2 && is_hex(byte));
        is_bytes.then_some(line.at + bytes.len()..line.end())
    };
    let columns = tokens::lines(text, start).map(column).collect::<Option<Vec<_>>>()?;
    (!columns.is_empty()).then(|| blanked(text, &columns))
}

/// Whether the lines from `start` on begin with R's counters, or with an index from 0 or 1.
pub(super) fn has_counters(text: &str, start: usize) -> bool {
    r_counters(text, start).is_some()
        || are_numbered(tokens::lines(text, start).map(|line| line.text))
}

/// The `[1]` and `[13]` with which R starts each line, if each counts the values before it.
fn r_counters(text: &str, start: usize) -> Option<Vec<Range<usize>>> {
    let mut counters = Vec::new();
    let mut next = 1;
    for line in tokens::lines(text, start) {
        let (counter, values) = line.text.strip_prefix('[')?.split_once("] ")?;
        if counter.parse() != Ok(next) || values.contains('[') {
            return None;
        }
        next += values.split_whitespace().count();
        counters.push(line.at..line.end() - values.len());
    }
    (!counters.is_empty()).then_some(counters)
}

/// The number at the start of `line`, and its length, if only bits or whole bytes follow it.
pub(super) fn leading_index(line: &str) -> Option<(usize, usize)> {
    let is_delimiter = |next: char| next.is_whitespace() || matches!(next, ',' | ';');
    let (label, rest) = line.split_once(is_delimiter)?;
    let index = label.trim_end_matches([':', '.', ')']);
    if !is_decimal(index) || (index.len() > 1 && index.starts_with('0')) {
        return None;
    }
    let items = || rest.split(is_delimiter).filter(|item| !item.is_empty());
    let is_bytes = items().all(|item| {
        let digits = item.trim_start_matches("0x");
        is_hex(digits) && digits.len() % 2 == 0
    });
    if items().next().is_none() || !(is_bytes || items().all(is_binary)) {
        return None;
    }
    Some((index.parse().ok()?, label.len()))
}

/// Whether three or more `lines` start with 0, 1, 2, … or 1, 2, 3, …, before bits or bytes.
pub(super) fn are_numbered<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let mut indices = lines.map(|line| leading_index(line).map(|(index, _)| index));
    let Some(Some(first @ (0 | 1))) = indices.next() else { return false };
    let mut expected = first + 1;
    for index in indices {
        if index != Some(expected) {
            return false;
        }
        expected += 1;
    }
    expected - first >= 3
}

pub(super) const INDEX_LEFT_OUT: &str =
    "The first column counts up, so it was left out as an index.";

/// `text` without the index beside its bits or bytes.
pub(super) fn strip_index<'a>(text: &'a str, start: usize, word: &mut Builder) -> Cow<'a, str> {
    if !are_numbered(tokens::lines(text, start).map(|line| line.text)) {
        return text.into();
    }
    word.note(INDEX_LEFT_OUT);
    let index = |line: Token| leading_index(line.text).map(|(_, length)| line.at..line.at + length);
    blanked(text, &tokens::lines(text, start).filter_map(index).collect::<Vec<_>>())
}
