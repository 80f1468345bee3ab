//! The runs of bytes in a line, each of which is in one notation. One of them is the frame.

use std::ops::Range;

use super::words::{Kind, Line, Word};
use crate::read::tokens::{is_binary, is_decimal};

/// What may stand between the items of a list, with or without spaces.
const SEPARATORS: [&str; 12] =
    ["", ",", ";", "\t", "|", "][", "><", "}{", ")(", "','", "\",\"", "],["];

/// What may stand between the items of a list only without spaces.
const TIGHT_SEPARATORS: [&str; 3] = [":", "-", "."];

/// How the lists with no mark on their items are written, throughout a log.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Digits {
    /// `01 03 4a`
    Hex,
    /// `1 3 4A`
    UnpaddedHex,
    /// `1 3 74 236`
    Decimal,
    /// `11 22 33`, which is hex or decimal.
    Undecided,
    /// `1011 001`
    Bits,
}

impl Digits {
    /// The way of writing that the longest list of each line shows.
    pub(super) fn of(lines: &[Line]) -> Self {
        let mut has_letter = false;
        let mut has_short_hex = false;
        let mut has_padding = false;
        let mut has_lone_digit = false;
        let mut is_decimal_list = false;
        for line in lines {
            let lists = find(line, Self::Undecided).into_iter();
            let lists = lists.filter(|run| run.notation == Notation::List && !run.is_mac_address());
            let Some(list) = lists.max_by_key(|run| run.range.len()) else { continue };
            let items = list.items(line);
            if items.len() < 3 {
                has_short_hex |= items.iter().any(|item| item.decimal().is_none());
                continue;
            }
            for (index, item) in items.iter().enumerate() {
                let is_inner = index > 0 && index + 1 < items.len();
                let is_number = item.decimal().is_some();
                match item.text().len() {
                    1 => has_lone_digit |= is_inner || (index == 0 && is_number),
                    2 => {
                        has_letter |= !is_number;
                        has_padding |= item.is_zero_padded();
                    }
                    _ => is_decimal_list |= is_inner,
                }
            }
            let is_array = list.separator == "," && list.is_enclosed(line);
            is_decimal_list |= is_array && items.iter().any(|item| item.text().len() != 2);
        }
        if has_padding || (has_letter && !has_lone_digit) {
            Self::Hex
        } else if has_letter {
            Self::UnpaddedHex
        } else if is_decimal_list {
            Self::Decimal
        } else if has_short_hex {
            Self::Hex
        } else {
            Self::Undecided
        }
    }

    /// Whether `word` can be an item of a list that is written in this way.
    fn admits(self, word: Word) -> bool {
        let text = word.text();
        let is_decimal_byte = text.len() <= 3 && word.decimal().is_some_and(|value| value < 256);
        match self {
            Self::Hex => text.len() == 2,
            Self::UnpaddedHex => text.len() <= 2,
            Self::Decimal => is_decimal_byte,
            Self::Undecided => text.len() <= 2 || is_decimal_byte,
            Self::Bits => text.bytes().all(|digit| matches!(digit, b'0' | b'1' | b'?')),
        }
    }
}

/// The way in which a run is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    /// Items with no mark, which are read as the log's [`Digits`] say.
    List,
    /// `0x1 0x3 0x4a`
    Marked,
    /// `01034aec27`, or `0103 4aec 27`.
    Unspaced,
    /// `b'\x01\x03J'`
    Literal,
    /// An NMEA sentence or a row of rtl_433.
    Record,
}

/// Words in one notation that follow each other with one separator.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Run {
    /// The indices of its words in the line. There is at least one.
    pub(super) range: Range<usize>,
    pub(super) notation: Notation,
    /// What stands between its words, without spaces.
    pub(super) separator: &'static str,
}

impl Run {
    pub(super) fn items<'a, 'b>(&self, line: &'b Line<'a>) -> &'b [Word<'a>] {
        &line.words[self.range.clone()]
    }

    /// The offsets in the line from its first word to its last.
    pub(super) fn span(&self, line: &Line) -> Range<usize> {
        line.words[self.range.start].token.at..line.words[self.range.end - 1].token.end()
    }

    pub(super) fn text<'a>(&self, line: &Line<'a>) -> &'a str {
        &line.text[self.span(line)]
    }

    /// The number of its digits, without their marks.
    fn digit_count(&self, line: &Line) -> usize {
        self.items(line).iter().map(|item| item.digits().text.len()).sum()
    }

    /// Its length as a log would state it: in bytes, or in bits if it is written in bits.
    pub(super) fn length(&self, line: &Line, digits: Digits) -> usize {
        match self.notation {
            Notation::List if digits == Digits::Bits => self.digit_count(line),
            Notation::Unspaced => self.digit_count(line) / 2,
            _ => self.range.len(),
        }
    }

    /// Whether a bracket or a quote opens directly before it, and one closes directly after it.
    pub(super) fn is_enclosed(&self, line: &Line) -> bool {
        line.before(self.range.start).trim_end().ends_with(['[', '(', '{', '<', '"', '\''])
            && line.before(self.range.end).trim_start().starts_with([']', ')', '}', '>', '"', '\''])
    }

    fn is_mac_address(&self) -> bool {
        self.range.len() == 6 && matches!(self.separator, ":" | "-")
    }

    /// Whether it is written as an address, an identifier or a check value often is.
    pub(super) fn may_be_identifier(&self, line: &Line) -> bool {
        match self.notation {
            Notation::List => self.is_mac_address() || self.digit_count(line) <= 4,
            Notation::Marked => self.range.len() <= 2,
            Notation::Unspaced => self.digit_count(line) <= 8,
            Notation::Literal | Notation::Record => false,
        }
    }

    /// Whether its digits cannot be decimal numbers.
    pub(super) fn is_surely_bytes(&self, line: &Line) -> bool {
        let is_padded = |item: &Word| self.notation == Notation::List && item.is_zero_padded();
        self.items(line).iter().any(|item| !is_decimal(item.text()) || is_padded(item))
    }

    /// Whether it looks like a frame by itself, without the help of other lines.
    pub(super) fn is_convincing(&self, line: &Line, digits: Digits) -> bool {
        let items = self.items(line);
        let text = self.text(line);
        // Words such as `bad` and `face` are not bytes.
        let has_number = text.contains(|next: char| next.is_ascii_digit());
        let has_letter = items.iter().any(|item| !is_decimal(item.text()));
        let is_bits = items.iter().all(|item| is_binary(item.text()));
        let digit_count = self.digit_count(line);
        match self.notation {
            Notation::Literal | Notation::Record => true,
            Notation::Marked => items.len() >= 2,
            Notation::List if digits == Digits::Bits => digit_count >= 4 && has_number,
            _ if is_bits => false,
            Notation::List if has_letter => items.len() >= if has_number { 2 } else { 3 },
            // Four numbers with dots are an IP address, and three with dashes a date.
            Notation::List if TIGHT_SEPARATORS.contains(&self.separator) => items.len() > 4,
            Notation::List => items.len() >= 4 || (items.len() == 3 && digits != Digits::Undecided),
            Notation::Unspaced if has_letter => digit_count >= 6 && has_number,
            // Times since 1970 start with 1, and dates with 20.
            Notation::Unspaced => {
                let may_be_time = text.starts_with('1') || text.starts_with("20");
                digit_count >= 10 && digit_count.is_multiple_of(2) && !may_be_time
            }
        }
    }
}

/// The separator that `punctuation` is, if it can stand between the items of a list.
pub(super) fn separator(punctuation: &str) -> Option<&'static str> {
    let without_spaces = || punctuation.bytes().filter(|&byte| byte != b' ');
    let tight = TIGHT_SEPARATORS.into_iter().find(|&separator| separator == punctuation);
    tight
        .or_else(|| SEPARATORS.into_iter().find(|separator| separator.bytes().eq(without_spaces())))
}

/// All the runs of `line`, from left to right.
pub(super) fn find(line: &Line, digits: Digits) -> Vec<Run> {
    let notations: Vec<_> = line.words.iter().map(|&word| notation(word, digits)).collect();
    let mut runs: Vec<Run> = Vec::new();
    let mut start = 0;
    while start < line.words.len() {
        let Some(notation) = notations[start] else {
            start += 1;
            continue;
        };
        let mut run = run_from(line, &notations, start, notation);
        // In `11,01 03 4a`, the `01` could end one run or start the next.
        if run.range.len() > 1 && notation != Notation::Unspaced {
            let next = run_from(line, &notations, run.range.end - 1, notation);
            if claim(&next) > claim(&run) {
                run.range.end -= 1;
            }
        }
        start = run.range.end;
        runs.push(run);
    }
    runs
}

/// How firmly `run` holds its words. Colons, dashes and dots bind more tightly than the rest.
fn claim(run: &Run) -> (bool, usize, bool) {
    let is_tight = run.range.len() > 2 && TIGHT_SEPARATORS.contains(&run.separator);
    (is_tight, run.range.len(), run.separator.is_empty())
}

fn notation(word: Word, digits: Digits) -> Option<Notation> {
    let width = word.digits().text.len();
    match word.kind {
        Kind::Digits if digits.admits(word) => Some(Notation::List),
        _ if digits == Digits::Bits => None,
        Kind::Marked if width <= 2 => Some(Notation::Marked),
        Kind::Digits | Kind::Marked if width >= 4 => Some(Notation::Unspaced),
        Kind::Literal => Some(Notation::Literal),
        Kind::Record => Some(Notation::Record),
        _ => None,
    }
}

/// The longest run that starts at word `start`.
fn run_from(line: &Line, notations: &[Option<Notation>], start: usize, notation: Notation) -> Run {
    let mut run = Run { range: start..start + 1, notation, separator: "" };
    let first = line.words[start];
    while let Some(&next) = line.words.get(run.range.end) {
        let Some(separator) = separator(line.before(run.range.end)) else { break };
        let fits = match notation {
            Notation::List | Notation::Marked => notations[run.range.end] == Some(notation),
            Notation::Unspaced => is_next_group(first, line.words[run.range.end - 1], next, &run),
            Notation::Literal | Notation::Record => false,
        };
        // `==` calls `memcmp`, which on some processors stalls on the empty separator's address.
        let is_alike = separator.bytes().eq(run.separator.bytes());
        if !fits || (run.range.len() > 1 && !is_alike) {
            break;
        }
        run.separator = separator;
        run.range.end += 1;
    }
    run
}

/// Whether `next` goes on from `last` in groups of two or four bytes, as in `0103 4aec 27`.
fn is_next_group(first: Word, last: Word, next: Word, run: &Run) -> bool {
    let width = first.digits().text.len();
    let next_width = next.digits().text.len();
    let is_remainder = run.range.len() > 1 && next_width < width && next_width.is_multiple_of(2);
    matches!(width, 4 | 8)
        && last.digits().text.len() == width
        && next.kind == first.kind
        && (next_width == width || is_remainder)
}
