//! Titles, heading rows and command lines above the data.
//!
//! A line of data with a slip in it must not pass for a title, so a title has a word in it and
//! nothing that looks like a run of data.

use super::tokens::{self, Token, is_binary, is_decimal, is_hex};
use super::{console, dump, records};
use crate::text::{abridged, count, join};

/// The most lines that are left out.
pub(super) const MAX_HEADINGS: usize = 16;

/// The longest line that can be a heading, in bytes.
const MAX_LENGTH: usize = 4096;

/// What programs print in place of a number.
const VALUE_WORDS: [&str; 9] = ["true", "false", "nan", "inf", "-inf", "n/a", "na", "null", "none"];

/// What a line above the data is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    /// Words, which cannot be read as data.
    Title,
    /// The names or numbers of columns, or a setting, which could be read as data and must not be.
    Labels,
}

/// The lines above the data.
pub(super) struct Headings {
    /// Where the data starts.
    pub(super) end: usize,
    /// Whether some of them could be read as data.
    pub(super) has_labels: bool,
    pub(super) note: String,
}

impl Headings {
    /// The headings at `start`, if there are any and something follows them.
    pub(super) fn find(text: &str, start: usize) -> Option<Self> {
        let lines: Vec<Token> = tokens::lines(text, start).take(MAX_HEADINGS + 3).collect();
        let texts: Vec<&str> = lines.iter().map(|line| line.text).collect();
        let kinds = leading(&texts);
        if kinds.is_empty() {
            return None;
        }
        Some(Self {
            end: lines[kinds.len()].at,
            has_labels: kinds.contains(&Heading::Labels),
            note: note(&texts[..kinds.len()]),
        })
    }
}

/// What each of the headings at the start of `lines` is. There are none unless data follows.
pub(super) fn leading(lines: &[&str]) -> Vec<Heading> {
    let mut kinds = Vec::new();
    for (index, line) in lines.iter().enumerate().take(MAX_HEADINGS + 1) {
        match classify(line, &lines[index + 1..]) {
            Some(kind) => kinds.push(kind),
            None => return kinds,
        }
    }
    Vec::new()
}

/// Says that `lines`, of which there is at least one, were left out.
pub(super) fn note(lines: &[&str]) -> String {
    let first = abridged(lines[0]);
    match lines.len() {
        1 => format!("The line `{first}` was left out as a heading."),
        more => format!("{}, from `{first}` on, were left out as a heading.", count(more, "line")),
    }
}

/// The kind of heading that `line` is above the lines `below`, or `None` if it may be data.
///
/// The first rule that applies decides, so their order matters.
fn classify(line: &str, below: &[&str]) -> Option<Heading> {
    if is_never_heading(line) {
        return None;
    }
    if is_command(line) || is_rule(line) {
        return Some(Heading::Title);
    }
    let cells = cells(line);
    if are_labels(line, &cells, below) {
        return Some(Heading::Labels);
    }
    let next = below.first().copied();
    if may_be_data(line, &cells, next) {
        return None;
    }
    if cells.iter().any(|cell| is_word(cell)) || are_letters_above_numbers(&cells, next) {
        return Some(Heading::Title);
    }
    None
}

/// Whether `line` belongs to the data, whatever words it has.
fn is_never_heading(line: &str) -> bool {
    // MATLAB's caption is checked against its values, and must not be dropped when that fails.
    let is_caption = console::column_range(line).is_some();
    line.len() > MAX_LENGTH || is_caption || records::is_record(Token { at: 0, text: line })
}

/// Whether `line` numbers the columns `below` it, or states a setting.
fn are_labels(line: &str, cells: &[&str], below: &[&str]) -> bool {
    let Some(next) = below.first() else { return false };
    is_ruler(cells, below) || numbers_columns(line, cells, next) || is_setting(line, next)
}

/// Whether `line` starts or holds data, so that a word in it is a slip and makes no title.
fn may_be_data(line: &str, cells: &[&str], next: Option<&str>) -> bool {
    let opens_list = line.matches(['(', '[', '{']).count() > line.matches([')', ']', '}']).count();
    let names_notation = super::Prefix::at(line, 0).is_some();
    let is_indexed_row = next.is_some_and(|next| is_row_before(cells, next));
    opens_list || names_notation || is_indexed_row || holds_data(cells)
}

/// Whether `cells` are single letters, as in `A,B`. Those are hex too, but not above numbers.
fn are_letters_above_numbers(cells: &[&str], next: Option<&str>) -> bool {
    let is_letter = |cell: &&str| cell.len() == 1 && cell.starts_with(char::is_alphabetic);
    let is_numbers = |next: &str| !next.contains(char::is_alphabetic) || next.contains('.');
    !cells.is_empty() && cells.iter().all(is_letter) && next.is_some_and(is_numbers)
}

/// Whether `row` has the index before that of `next`, so that a word in it is a spoilt value.
fn is_row_before(row: &[&str], next: &str) -> bool {
    let index = |row: &[&str]| row.first()?.parse::<u32>().ok().map(u64::from);
    index(row).is_some_and(|first| index(&cells(next)) == Some(first + 1))
}

fn cells(line: &str) -> Vec<&str> {
    let is_delimiter = |next: char| next.is_whitespace() || ",;|\"()[]{}".contains(next);
    line.split(is_delimiter).filter(|cell| !cell.is_empty()).take(MAX_LENGTH).collect()
}

/// The prompt that `line` starts with, and then its command, which may be empty.
fn command(line: &str) -> Option<&str> {
    for prompt in ["$", ">>>", ">>", "(gdb)", "(lldb)"] {
        match line.strip_prefix(prompt) {
            Some(command) if command.is_empty() || command.starts_with(' ') => {
                return Some(command);
            }
            _ => {}
        }
    }
    let (prompt, command) = line.split_once(['$', '#', '%', '>'])?;
    let is_shell =
        prompt.contains('@') && !prompt.starts_with(|first: char| first.is_ascii_digit());
    let is_prompt = is_shell || prompt.starts_with("PS ");
    (is_prompt && !dump::starts(line, 0)).then_some(command)
}

/// Whether `line` is a prompt, perhaps with a command after it.
pub(super) fn is_command(line: &str) -> bool {
    command(line).is_some_and(|command| {
        command.is_empty()
            || command.trim_start().starts_with(|first: char| !first.is_ascii_digit())
    })
}

/// `text` without the empty prompt that a terminal shows after the last line.
pub(super) fn without_last_prompt(text: &str, start: usize) -> &str {
    match text[start..].trim_end().rsplit_once('\n') {
        Some((above, last)) if command(last.trim()) == Some("") => &text[..start + above.len()],
        _ => text,
    }
}

/// Whether `line` underlines a heading, or is a spreadsheet's row of empty cells.
fn is_rule(line: &str) -> bool {
    !line.is_empty() && line.chars().all(|next| "-=+|:,; \t".contains(next))
}

/// Whether `cells` number the columns of the dump `below`: `00 01 02 … 0F`.
fn is_ruler(cells: &[&str], below: &[&str]) -> bool {
    let numbers = cells.iter().filter_map(|cell| u8::from_str_radix(cell, 16).ok());
    let first_row = below.iter().find(|line| !is_rule(line));
    let is_counting = numbers.clone().eq(0..16) || numbers.eq(0..8);
    is_counting
        && !dump::starts(&join(cells, " "), 0)
        && first_row.is_some_and(|row| dump::starts(row, 0))
}

/// Whether `names` are `D0,D1,D2,…`, or the `0,1,2,…` and `,0` of pandas, above the row `next`.
fn numbers_columns(line: &str, names: &[&str], next: &str) -> bool {
    let Some(first) = names.first() else { return false };
    let stem = first.trim_end_matches(|next: char| next.is_ascii_digit());
    let from = usize::from(&first[stem.len()..] == "1");
    let counts = names.iter().zip(from..).all(|(name, number)| *name == format!("{stem}{number}"));
    if !counts || !stem.chars().all(char::is_alphabetic) || next.len() > MAX_LENGTH {
        return false;
    }
    let row = cells(next);
    if stem.is_empty() {
        let has_index = line.starts_with(',') && row.len() == names.len() + 1;
        // Hex digits may count up too, but not with other widths or just bits under them.
        let is_unlike =
            row.iter().all(|cell| cell.len() > 1) || row.iter().all(|cell| is_binary(cell));
        return from == 0
            && (has_index || (names.len() >= 4 && row.len() == names.len() && is_unlike));
    }
    // `A0 A1 A2` above `A3 A4 A5` is a run of bytes.
    names.len() >= 3
        && !row.first().is_some_and(|cell| {
            cell.starts_with(stem) && row.iter().all(|cell| cell.starts_with(stem))
        })
}

/// Whether `line` has names and then numbered columns, as `time,D0,D1,D2` has.
pub(super) fn names_fields(line: &str) -> bool {
    let cells = cells(line);
    let names = cells.iter().take_while(|cell| cell.chars().all(char::is_alphabetic)).count();
    let is_lettered = cells.get(names).is_some_and(|cell| cell.starts_with(char::is_alphabetic));
    names > 0 && is_lettered && numbers_columns(line, &cells[names..], "")
}

/// Whether `line` is like `SNR = 3`, above values that are written otherwise.
fn is_setting(line: &str, next: &str) -> bool {
    let Some((name, value)) = line.split_once('=') else { return false };
    let value = value.trim();
    let is_number = value.len() <= 4 && value.parse::<f32>().is_ok();
    let is_like_next = is_decimal(value) && next.len() == value.len() && is_binary(value);
    name.starts_with(char::is_alphabetic)
        && is_number
        && !is_like_next
        && (!is_binary(value) || next.contains(['.', '-']))
}

/// Whether `cell` is a word, and neither data nor data with a slip such as O for 0.
fn is_word(cell: &str) -> bool {
    let letters = cell.chars().filter(|next| next.is_alphabetic()).count();
    let digits = cell.chars().filter(char::is_ascii_digit).count();
    let is_slip = digits > 0 && is_hex(&cell.replace(['O', 'o', 'l', 'I'], "0"));
    let is_named = cell.starts_with(char::is_alphabetic) && digits <= 2;
    let is_value = VALUE_WORDS.contains(&&*cell.to_ascii_lowercase());
    let is_literal = cell.starts_with("b'")
        || cell.ends_with('<')
        || cell.contains("\\x")
        || cell.starts_with("0x");
    (letters > digits || is_named) && !is_datum(cell) && !is_slip && !is_value && !is_literal
}

/// Whether `cell` could be data: a number, hex digits, or bytes with colons or dashes.
fn is_datum(cell: &str) -> bool {
    let cell = cell.trim_end_matches(':').trim_start_matches("0x");
    let is_bytes = cell.split([':', '-', '.']).all(|byte| byte.len() == 2 && is_hex(byte));
    is_hex(cell) || is_bytes || cell.parse::<f32>().is_ok_and(f32::is_finite)
}

/// Whether `cells` have a run of data among them, or one long item of it.
fn holds_data(cells: &[&str]) -> bool {
    let has_digit = |cell: &&str| cell.contains(|next: char| next.is_ascii_digit());
    let is_run = |run: &[&str]| {
        run.iter().all(|cell| is_datum(cell) && *cell != "dB") && run.iter().any(has_digit)
    };
    let is_long = |cell: &&str| {
        let is_bits = cell.len() >= 4 && is_binary(cell);
        let is_time = cell.len() == 8
            && cell.matches(':').count() == 2
            && !cell.contains(char::is_alphabetic);
        is_bits || (cell.len() >= 6 && is_datum(cell) && has_digit(cell) && !is_time)
    };
    let is_labelled = cells.len() == 3 && cells[0].ends_with(':') && is_run(&cells[1..]);
    let is_buffer = cells.first() == Some(&"<Buffer");
    is_labelled || is_buffer || cells.windows(3).any(is_run) || cells.iter().any(is_long)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_has_a_case() {
        let cases = [
            ("Columns 1 through 2", "1 0", None),
            ("$ cat 01 02 03", "1 0", Some(Heading::Title)),
            ("-----", "1 0", Some(Heading::Title)),
            ("D0,D1,D2", "0a,0b,0c", Some(Heading::Labels)),
            ("SNR = 3", "0.9", Some(Heading::Labels)),
            ("0,about", "1,0.9", None),
            ("array([", "1, 0])", None),
            ("sent 01 02 03", "04", None),
            ("Received word", "1011", Some(Heading::Title)),
            ("A,B", "0.9,1.1", Some(Heading::Title)),
            ("A,B", "C,D", None),
        ];
        for (line, next, kind) in cases {
            assert!(classify(line, &[next]) == kind, "{line}");
        }
    }
}
