//! Telling the notations of a matrix apart, and what their readers share.

use std::fmt;
use std::str::FromStr;

use bitbench_bits::text::{abridged, folded};
use bitbench_bits::{sorting, substring};

use super::{SparseMatrix, alist, latex, missing, rows};

/// What the one-line form of a large matrix starts with.
pub(super) const LISTED: &str = "sparse:";

/// Text that is no matrix. If the text has several lines, the message starts with the one at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MatrixError {
    line: Option<usize>,
    message: String,
}

impl MatrixError {
    /// The line at fault, from 1, if the text has several.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for MatrixError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for MatrixError {}

/// A part of the text, and the line on which it starts.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub(super) text: &'a str,
    pub(super) line: usize,
}

impl<'a> Piece<'a> {
    pub(super) fn mistake(self, message: impl Into<String>) -> MatrixError {
        MatrixError { line: Some(self.line), message: message.into() }
    }

    /// What follows the first `len` bytes.
    pub(super) fn after(self, len: usize) -> Self {
        let line = self.line + self.text[..len].matches('\n').count();
        Self { text: &self.text[len..], line }
    }

    /// The first `len` bytes.
    pub(super) fn up_to(self, len: usize) -> Self {
        Self { text: &self.text[..len], ..self }
    }

    /// This piece without white space or any of `marks` at its ends.
    pub(super) fn trimmed(self, marks: &[char]) -> Self {
        let is_margin = |next: char| next.is_whitespace() || marks.contains(&next);
        let rest = self.after(self.text.len() - self.text.trim_start_matches(is_margin).len());
        Self { text: rest.text.trim_end_matches(is_margin), ..rest }
    }

    /// The parts between `delimiters` that are not blank.
    pub(super) fn split(self, delimiters: &'a [char]) -> impl Iterator<Item = Self> {
        let mut line = self.line;
        let parts = self.text.split_inclusive(delimiters).map(move |text| {
            let part = Self { text, line };
            line += text.matches('\n').count();
            part.trimmed(delimiters)
        });
        parts.filter(|part| !part.text.is_empty())
    }

    /// The whole numbers in this piece, between spaces or commas.
    pub(super) fn numbers(self) -> Result<Vec<usize>, MatrixError> {
        let mut numbers = Vec::new();
        for word in self.split(&[' ', '\t', '\n', ',']) {
            match word.text.parse() {
                Ok(number) => numbers.push(number),
                Err(_) => {
                    let shown = abridged(word.text);
                    return Err(word.mistake(format!("expected a whole number, not `{shown}`")));
                }
            }
        }
        Ok(numbers)
    }

    /// The positions that this piece lists from 1 to `most`, as sorted indices from 0. Zeros are padding.
    pub(super) fn positions(self, noun: &str, most: usize) -> Result<Vec<u32>, MatrixError> {
        let mut numbers = self.numbers()?;
        numbers.retain(|&number| number != 0);
        sorting::sort(&mut numbers);
        if let Some(last) = numbers.last().filter(|&&last| last > most) {
            return Err(self.mistake(format!("there is no {noun} {last}; the last is {most}")));
        }
        if let Some(pair) = numbers.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(self.mistake(format!("{noun} {} is listed twice", pair[0])));
        }
        Ok(numbers.into_iter().map(|number| number as u32 - 1).collect())
    }

    /// Checks that a matrix can have this `number` of "rows" or "columns".
    pub(super) fn within_limit(self, number: usize, what: &str) -> Result<usize, MatrixError> {
        let most = SparseMatrix::MAX_SIDE;
        if (1..=most).contains(&number) {
            return Ok(number);
        }
        Err(self.mistake(format!("{number} {what} are outside the limits of 1 to {most}")))
    }
}

/// The rows that have been read, held within the limits.
#[derive(Default)]
pub(super) struct Collected {
    pub(super) rows: Vec<Vec<u32>>,
    ones: usize,
}

impl Collected {
    pub(super) fn push(&mut self, row: Vec<u32>, source: Piece) -> Result<(), MatrixError> {
        self.ones += row.len();
        if self.ones > SparseMatrix::MAX_ONES {
            let most = SparseMatrix::MAX_ONES;
            return Err(source.mistake(format!("the matrix passes the limit of {most} ones")));
        }
        self.rows.push(row);
        source.within_limit(self.rows.len(), "rows")?;
        Ok(())
    }
}

/// `text` with all its lines, and without what follows `#`, `%` or `//` on each.
fn without_comments(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.lines() {
        let code = line.split(['#', '%']).next().unwrap_or_default();
        kept += &code[..substring::find(code, "//").unwrap_or(code.len())];
        kept.push('\n');
    }
    kept
}

/// Reads `COLUMNS:ROW;ROW`, where each row lists the columns of its 1s.
fn listed(text: Piece) -> Result<SparseMatrix, MatrixError> {
    let malformed = || text.mistake(format!("expected {LISTED}COLUMNS:1 4 5;2 4 6"));
    let colon = text.text.find(':').ok_or_else(malformed)?;
    let [columns] = text.up_to(colon).numbers()?[..] else { return Err(malformed()) };
    text.within_limit(columns, "columns")?;
    let mut collected = Collected::default();
    for row in text.after(colon + 1).split(&[';', '\n']) {
        collected.push(row.positions("column", columns)?, row)?;
    }
    text.within_limit(collected.rows.len(), "rows")?;
    Ok(SparseMatrix { rows: collected.rows, columns })
}

fn any_notation(text: Piece) -> Result<SparseMatrix, MatrixError> {
    if text.text.starts_with(LISTED) {
        listed(text.after(LISTED.len()))
    } else if latex::is_latex(text.text) {
        latex::read(text)
    } else if alist::is_alist(text) {
        alist::read(text)
    } else {
        rows::read(text)
    }
}

/// Reads a matrix from `folded` text, and refuses cells that have no value.
fn whole_matrix(folded: &str) -> Result<SparseMatrix, MatrixError> {
    missing::refuse_error_cell(Piece { text: folded, line: 1 })?;
    let plain = without_comments(folded);
    let text = Piece { text: &plain, line: 1 };
    missing::refuse_empty_cell(text)?;
    any_notation(text.trimmed(&['"']))
}

impl SparseMatrix {
    /// The matrix that the release with session format 2 made of `text`, if it is now refused.
    ///
    /// That release passed over empty cells, and took `#N/A` for the start of a comment.
    pub fn as_formerly_read(text: &str) -> Option<Self> {
        if text.parse::<Self>().is_ok() {
            return None;
        }
        let plain = without_comments(&folded(text));
        any_notation(Piece { text: &plain, line: 1 }.trimmed(&['"'])).ok()
    }
}

impl FromStr for SparseMatrix {
    type Err = MatrixError;

    fn from_str(text: &str) -> Result<Self, MatrixError> {
        let mut outcome = whole_matrix(&folded(text));
        if let Err(error) = &mut outcome
            && !text.trim_end().contains('\n')
        {
            error.line = None;
        }
        outcome
    }
}
