//! Cells that have no value. Passing over one would move every later value to a wrong position.

use super::Fault;
use super::tokens::{self, Token};
use crate::text::spreadsheet_error;

/// Refuses the first cell that holds a spreadsheet's error, which would pass for a comment.
pub(super) fn refuse_error_cell(text: &str) -> Result<(), Fault> {
    let Some(cell) = spreadsheet_error(text) else { return Ok(()) };
    let message =
        format!("`{}` is a spreadsheet's error, not a value; {ADVICE}", &text[cell.clone()]);
    Err(Fault::new(cell.start, message))
}

/// Refuses a row of a table that starts with a spreadsheet's error, and so looks like a comment.
pub(super) fn refuse_error_row(text: &str) -> Result<(), Fault> {
    let mut at = 0;
    for line in text.split_inclusive('\n') {
        if line.trim_start().starts_with('#') {
            refuse_error_cell(line).map_err(|fault| fault.moved(at))?;
        }
        at += line.len();
    }
    Ok(())
}

const ADVICE: &str = "fill the cell in, or write ? for an erasure";

/// The complaint about an empty cell at `at`.
pub(super) fn empty_cell(at: usize) -> Fault {
    Fault::new(at, format!("this cell is empty; {ADVICE}"))
}

/// Refuses the first empty cell between two values of the list at `start`.
pub(super) fn refuse_empty_cell(text: &str, start: usize) -> Result<(), Fault> {
    if !text[start..].contains([',', ';', '\t', '"']) {
        return Ok(());
    }
    // Tabs also line values up. They part cells only if some values are just one tab apart.
    let has_tabbed_cells = text.as_bytes()[start..]
        .windows(3)
        .any(|three| three[1] == b'\t' && three[0].is_ascii_digit() && three[2].is_ascii_graphic());
    let mut previous_end = None;
    tokens::each(text, start, &mut |token| {
        if let Some(at) = previous_end.replace(token.end()) {
            let between = Token { at, text: &text[at..token.at] };
            if let Some(at) = empty_cell_in(between, has_tabbed_cells) {
                return Err(empty_cell(at));
            }
        }
        Ok(())
    })?;
    refuse_empty_end_of_row(text, start)
}

/// Where the punctuation `between` two values holds an empty cell.
fn empty_cell_in(between: Token, has_tabbed_cells: bool) -> Option<usize> {
    if between.text.len() < 2 || between.text.contains(['#', '%', '/']) {
        return None;
    }
    // A spreadsheet writes an empty cell as `""` where it is alone on its line.
    if let Some(offset) = between.text.find("\n\"\"\n") {
        return Some(between.at + offset + 1);
    }
    if between.text.contains('\n') {
        return None;
    }
    let delimiters: &[char] = if has_tabbed_cells { &[',', ';', '\t'] } else { &[',', ';'] };
    for &delimiter in delimiters {
        let mut cells = between.text.split(delimiter);
        let first = cells.next()?;
        if let (Some(cell), Some(_)) = (cells.next(), cells.next())
            && cell.trim_matches([' ', '"', '\'']).is_empty()
        {
            return Some(between.at + first.len() + 1);
        }
    }
    None
}

/// Refuses a row that starts or ends with an empty cell where another row has a value.
///
/// The rows must have equally many delimiters, as those of a spreadsheet do. A list that is only
/// wrapped has a comma after every line but the last, which therefore has fewer.
fn refuse_empty_end_of_row(text: &str, start: usize) -> Result<(), Fault> {
    if text[start..].contains(['[', '{', '(']) {
        return Ok(());
    }
    for delimiter in [';', ','] {
        let is_blank = |row: &Token| row.text.trim_matches([delimiter, ' ']).is_empty();
        let rows = || tokens::lines(text, start).filter(|row| !is_blank(row));
        let mut counts = rows().map(|row| row.text.matches(delimiter).count());
        let Some(first @ 1..) = counts.next() else { continue };
        if counts.any(|count| count != first) {
            continue;
        }
        let margins = |row: Token| {
            let front = row.text.len() - row.text.trim_start_matches(delimiter).len();
            let back = row.text.len() - row.text.trim_end_matches(delimiter).len();
            (front, back)
        };
        let least_front = rows().map(|row| margins(row).0).min().unwrap_or(0);
        let least_back = rows().map(|row| margins(row).1).min().unwrap_or(0);
        let mut rows = rows().peekable();
        while let Some(row) = rows.next() {
            let (front, back) = margins(row);
            if front > least_front {
                return Err(empty_cell(row.at + least_front));
            }
            // The last row may be short.
            if back > least_back && rows.peek().is_some() {
                return Err(empty_cell(row.end() - back + 1));
            }
        }
    }
    Ok(())
}

/// Refuses a blank line in a single column of soft values, where it is an empty cell.
///
/// Blank lines may still part the column into blocks of one length.
pub(super) fn refuse_blank_line(text: &str, start: usize) -> Result<(), Fault> {
    let mut first_blank = None;
    let mut block_lengths = vec![0];
    let mut previous_end = None;
    for line in tokens::lines(text, start) {
        if line.text.contains([' ', '\t', ';']) || line.text.matches(',').count() > 1 {
            return Ok(());
        }
        if let Some(end) = previous_end.replace(line.end()) {
            let between: &str = &text[end..line.at];
            if between.matches('\n').count() > 1 {
                block_lengths.push(0);
                if between.trim().is_empty() {
                    first_blank = first_blank.or(between.find('\n').map(|at| end + at + 1));
                }
            }
        }
        let last = block_lengths.len() - 1;
        block_lengths[last] += 1;
    }
    match first_blank {
        Some(at) if block_lengths.iter().any(|&length| length != block_lengths[0]) => {
            Err(empty_cell(at))
        }
        _ => Ok(()),
    }
}
