//! A matrix that is written out row by row: as typed, as CSV, or as a program prints it.

use bitbench_bits::Bits;
use bitbench_bits::substring::is_one_of;
use bitbench_bits::text::{abridged, count};

use super::SparseMatrix;
use super::read::{Collected, MatrixError, Piece};

const OPENERS: [char; 3] = ['[', '{', '('];
const CLOSERS: [char; 3] = [']', '}', ')'];
const MARGINS: [char; 8] = ['[', '{', '(', ']', '}', ')', ',', ';'];

/// The matrix itself, out of `H = …` or a call such as `np.array([…], dtype=int)`.
fn unwrapped(mut text: Piece) -> Piece {
    let is_name = |name: &str| name.starts_with(char::is_alphabetic);
    if let Some((name, _)) = text.text.split_once('=')
        && is_name(name)
        && !name.contains(['(', '[', '\n'])
    {
        text = text.after(name.len() + 1).trimmed(&[]);
    }
    if let Some((call, _)) = text.text.split_once('[')
        && is_name(call)
        && call.contains('(')
        && let Some(last) = text.text.rfind(']').filter(|&last| last > call.len())
    {
        text = text.up_to(last).after(call.len());
    }
    text.trimmed(&MARGINS)
}

fn entries(row: &str) -> impl Iterator<Item = &str> {
    let is_delimiter = |next: char| next.is_whitespace() || is_one_of(next, ",;&|\"");
    row.split(is_delimiter).filter(|entry| !entry.is_empty())
}

/// The bit that one entry stands for, also where it is printed as `1.` or `0.000e+00`.
fn bit(entry: &str) -> Option<bool> {
    match entry {
        "0" => Some(false),
        "1" => Some(true),
        _ if entry.contains('.') => {
            let number: f64 = entry.parse().ok()?;
            [false, true].into_iter().find(|&bit| f64::from(bit) == number)
        }
        _ => None,
    }
}

/// The marks that end rows. The strongest that is present does, and weaker ones stand between bits.
fn row_ends(text: &str) -> &'static [char] {
    let has_lines = text.contains('\n');
    let is_one_entry = |cell: &str| cell.trim().is_empty() || bit(cell.trim()).is_some();
    if text.contains(CLOSERS) && text.contains(OPENERS) {
        &CLOSERS
    } else if has_lines && text.split([';', '\n']).all(is_one_entry) {
        // Spreadsheets in much of Europe put semicolons between cells.
        &['\n']
    } else if has_lines || text.contains(';') {
        &[';', '\n']
    } else if text.split(',').all(is_one_entry) || text.split_whitespace().all(is_one_entry) {
        // Single bits on one line are one row.
        &[]
    } else if text.contains(',') {
        &[',']
    } else {
        &[' ', '\t']
    }
}

/// Whether `row` names columns as `c1,c2,c3` does, which would otherwise pass for hex.
fn is_heading(row: &str) -> bool {
    let numbers = entries(row).map(|entry| {
        let number = entry.strip_prefix(char::is_alphabetic)?;
        number.parse::<usize>().ok()
    });
    let Some(numbers) = numbers.collect::<Option<Vec<usize>>>() else { return false };
    numbers.len() > 1 && numbers[0] <= 1 && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1)
}

/// The bits of one row, or what is wrong with it.
fn bits(row: &str) -> Result<Bits, String> {
    if row.split(',').any(|cell| cell.trim().is_empty()) {
        return Err("a cell is empty".into());
    }
    if is_heading(row) {
        return Err(format!("`{}` is a heading; take it out, or put # before it", abridged(row)));
    }
    let mut bits = Bits::default();
    for entry in entries(row) {
        if let Some(bit) = bit(entry) {
            bits.push(bit);
        } else if entry.bytes().all(|digit| matches!(digit, b'0' | b'1')) {
            bits.extend(entry.bytes().map(|digit| digit == b'1'));
        } else {
            // The row may be in another notation of data, such as hex.
            return in_other_notation(row)
                .ok_or_else(|| format!("`{}` is not 0 or 1", abridged(entry)));
        }
    }
    Ok(bits)
}

/// The bits of a row in hex or another notation of data. A matrix has no notes in which to say
/// what was left out, so a row that reads as a line of a log is none.
fn in_other_notation(row: &str) -> Option<Bits> {
    let reading = bitbench_bits::read(row, None).ok().filter(|reading| !reading.is_from_log())?;
    reading.data().ok().cloned()
}

/// The matrix with these `rows`, which are the parts of `whole`.
pub(super) fn assemble<'a>(
    whole: Piece,
    rows: impl Iterator<Item = Piece<'a>>,
) -> Result<SparseMatrix, MatrixError> {
    let mut collected = Collected::default();
    let mut width = None;
    for (number, row) in (1..).zip(rows) {
        let bits = bits(row.text).map_err(|cause| row.mistake(format!("row {number}, {cause}")))?;
        let columns = *width.get_or_insert(bits.len());
        if bits.len() != columns {
            let has = count(bits.len(), "bit");
            return Err(row.mistake(format!("row {number} has {has}, but row 1 has {columns}")));
        }
        row.within_limit(columns, "columns")?;
        collected.push(bits.ones().map(|column| column as u32).collect(), row)?;
    }
    match width {
        Some(columns) => Ok(SparseMatrix { rows: collected.rows, columns }),
        None => Err(whole.mistake("expected the rows of a matrix, such as 110,011")),
    }
}

pub(super) fn read(text: Piece) -> Result<SparseMatrix, MatrixError> {
    let inner = unwrapped(text);
    let rows = inner.split(row_ends(inner.text)).map(|row| row.trimmed(&MARGINS));
    assemble(text, rows.filter(|row| !row.text.is_empty()))
}
