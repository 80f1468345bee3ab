//! Numbers in rows, and the index that may stand beside them.

use super::commas::Commas;
use super::limit::{MAX_SOFT_VALUES, too_many};
use crate::read::tokens::{self, Token, is_decimal};
use crate::read::{Builder, Fault};
use crate::text::abridged;

/// The largest soft value. Decoders add many of them, and the sums must stay finite.
pub(super) const MAX_SOFT: f32 = 1e9;

/// One number as it is written.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub(super) token: Token<'a>,
    /// `None` for an erasure.
    pub(super) value: Option<f32>,
    starts_row: bool,
}

impl Cell<'_> {
    pub(super) fn has_fraction(&self) -> bool {
        self.value.is_some_and(|value| value.fract() != 0.0)
    }
}

/// The numbers of a list, in the order written.
pub(super) struct Table<'a> {
    pub(super) cells: Vec<Cell<'a>>,
}

impl<'a> Table<'a> {
    pub(super) fn read(text: &'a str, start: usize, commas: Commas) -> Result<Self, Fault> {
        let mut cells: Vec<Cell> = Vec::new();
        tokens::each(text, start, &mut |token| {
            let between = cells.last().map_or("\n", |last| &text[last.token.end()..token.at]);
            if let Some(last) = cells.last_mut()
                && commas == Commas::Decimal
                && between == ","
            {
                last.token.text = &text[last.token.at..token.end()];
                last.value = value(last.token)?;
                return Ok(());
            }
            if text[..token.at].ends_with('(') && text[token.end()..].starts_with(')') {
                let message = "a spreadsheet puts a negative number in brackets; write its sign";
                return Err(Fault::new(token.at, message));
            }
            if cells.len() == MAX_SOFT_VALUES {
                return Err(too_many(token.at));
            }
            cells.push(Cell { token, value: value(token)?, starts_row: between.contains('\n') });
            Ok(())
        })?;
        Ok(Self { cells })
    }

    fn rows(&self) -> impl Iterator<Item = &[Cell<'a>]> {
        self.cells.chunk_by(|_, next| !next.starts_row)
    }

    /// The number of columns, if every row has the same.
    fn width(&self) -> Option<usize> {
        let width = self.rows().next()?.len();
        self.rows().all(|row| row.len() == width).then_some(width)
    }

    fn column(&self, index: usize, width: usize) -> impl Iterator<Item = &Cell<'a>> {
        self.cells.iter().skip(index).step_by(width)
    }

    /// Whether it is a single column in which the whole parts count up, as `0,5`, `1,3`, `2,4` do.
    pub(super) fn whole_parts_count(&self) -> bool {
        let wholes = self.cells.iter().map(|cell| cell.value.map(f32::trunc));
        self.width() == Some(1) && self.cells.len() >= 3 && counts(wholes)
    }

    /// Leaves out each column, or the first of two rows, that counts 0, 1, 2, … or 1, 2, 3, ….
    pub(super) fn drop_index(&mut self, word: &mut Builder) -> Result<(), Fault> {
        let Some(width) = self.width().filter(|&width| width > 1) else {
            return self.refuse_rising_column();
        };
        let height = self.cells.len() / width;
        if height == 2 && width >= 3 && counts(self.cells[..width].iter().map(|cell| cell.value)) {
            self.cells.drain(..width);
            word.note("The first row counts up, so it was left out as an index.");
            return Ok(());
        }
        let is_index: Vec<bool> = (0..width).map(|index| self.is_index(index, width)).collect();
        if !is_index.contains(&true) || !is_index.contains(&false) {
            return self.refuse_rising_column();
        }
        let mut columns = is_index.iter().cycle();
        self.cells.retain(|_| columns.next() == Some(&false));
        word.note("A column counts up, so it was left out as an index.");
        Ok(())
    }

    fn is_index(&self, index: usize, width: usize) -> bool {
        // Two rows count by chance, unless the column is also written unlike the values.
        let is_convincing = match self.cells.len() / width {
            0 | 1 => false,
            2 => {
                self.column(index, width).all(|cell| is_decimal(cell.token.text))
                    && self.cells.iter().any(Cell::has_fraction)
            }
            _ => true,
        };
        is_convincing && counts(self.column(index, width).map(|cell| cell.value))
    }

    /// Refuses a first column that is no plain index and yet no data: times, or an index that skips.
    fn refuse_rising_column(&self) -> Result<(), Fault> {
        // Values rise through this many rows by chance once in 8! = 40,320 times.
        const MIN_ROWS: usize = 8;
        const MIN_WHOLE_ROWS: usize = 4;
        let firsts: Vec<&Cell> = self.rows().map(|row| &row[0]).collect();
        let rises = firsts.windows(2).all(|pair| pair[0].value < pair[1].value);
        let stands_out = firsts.iter().all(|cell| is_decimal(cell.token.text))
            && self.cells.iter().any(Cell::has_fraction);
        let enough_rows = if stands_out { MIN_WHOLE_ROWS } else { MIN_ROWS };
        if rises && firsts.len() >= enough_rows && self.cells.len() > firsts.len() {
            let message = "the first column rises as an index or a time does, but is not 0, 1, 2, \
                           … or 1, 2, 3, … beside full rows; give the values alone";
            return Err(Fault::new(firsts[0].token.at, message));
        }
        Ok(())
    }
}

/// Whether `values` are 0, 1, 2, … or 1, 2, 3, ….
fn counts(mut values: impl Iterator<Item = Option<f32>>) -> bool {
    let Some(Some(first @ (0.0 | 1.0))) = values.next() else { return false };
    values.zip(1u32..).all(|(value, step)| value == Some(first + step as f32))
}

fn value(token: Token) -> Result<Option<f32>, Fault> {
    if token.text == "?" {
        return Ok(None);
    }
    // An index may be written `3:`.
    let number = token.text.strip_suffix(':').filter(|index| is_decimal(index));
    match number.unwrap_or(token.text).replace(',', ".").parse::<f32>() {
        Ok(value) if value.abs() <= MAX_SOFT => Ok(Some(value)),
        _ => {
            let shown = abridged(token.text);
            Err(Fault::new(token.at, format!("`{shown}` is not a soft value such as 0.9 or -1.2")))
        }
    }
}
