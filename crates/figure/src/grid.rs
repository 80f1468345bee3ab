//! Rows of cells, each made when it is looked at.

use std::rc::Rc;

use bitbench_bits::{Bits, Received};

use crate::{Cell, Role};

/// How the cells of a row are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RowKind {
    /// Every cell.
    Cells,
    /// Numbers, of which only round ones are drawn where room is short.
    Ruler,
    /// A line under its columns.
    Rule,
}

/// Makes an item from its index.
///
/// It stands for `dyn Fn`, which would compile a second copy of each closure, to be called by value.
trait Indexed<T> {
    fn item(&self, index: usize) -> T;
}

impl<T, F: Fn(usize) -> T> Indexed<T> for F {
    fn item(&self, index: usize) -> T {
        self(index)
    }
}

/// A labelled run of cells.
#[derive(Clone)]
#[non_exhaustive]
pub struct Row<'a> {
    /// The text to the left of the cells.
    pub label: String,
    /// The text to the right of the cells.
    pub note: Cell,
    /// How the row is drawn.
    pub kind: RowKind,
    start: usize,
    len: usize,
    cells: Rc<dyn Indexed<Cell> + 'a>,
}

impl<'a> Row<'a> {
    /// `len` cells, each made from its index in the row.
    pub fn new(label: impl Into<String>, len: usize, cell: impl Fn(usize) -> Cell + 'a) -> Self {
        Self::of_function(label.into(), len, Box::new(cell))
    }

    fn of_function(label: String, len: usize, cells: Box<dyn Indexed<Cell> + 'a>) -> Self {
        let cells = cells.into();
        Self { label, note: Cell::default(), kind: RowKind::Cells, start: 0, len, cells }
    }

    /// A row of the given cells.
    pub fn cells(label: impl Into<String>, cells: impl IntoIterator<Item = Cell>) -> Self {
        let mut listed = Vec::new();
        for cell in cells {
            listed.push(cell);
        }
        Self::of_list(label.into(), listed)
    }

    fn of_list(label: String, cells: Vec<Cell>) -> Self {
        Self::new(label, cells.len(), move |index: usize| cells[index].clone())
    }

    /// Bits that all have one role.
    pub fn bits(label: impl Into<String>, bits: &'a Bits, role: Role) -> Self {
        Self::marked(label, bits, move |_| role)
    }

    /// The lowest `width` bits of a number, highest first.
    pub fn number(label: impl Into<String>, value: u128, width: usize, role: Role) -> Self {
        Self::new(label, width, move |index| Cell::bit(value >> (width - 1 - index) & 1 == 1, role))
    }

    /// Bits, each with the role of its index.
    pub fn marked(
        label: impl Into<String>,
        bits: &'a Bits,
        role: impl Fn(usize) -> Role + 'a,
    ) -> Self {
        Self::new(label, bits.len(), move |index| Cell::bit(bits.get(index), role(index)))
    }

    /// A received word, with `?` for its erasures.
    pub fn received(label: impl Into<String>, word: &'a Received) -> Self {
        Self::new(label, word.len(), |index| Cell::received(word, index))
    }

    /// A received word, with the bits that differ from `sent` marked as [damaged](Cell::damaged).
    pub fn compared(label: impl Into<String>, word: &'a Received, sent: &'a Bits) -> Self {
        Self::new(label, word.len(), |index| {
            let cell = Cell::received(word, index);
            let is_wrong = !word.is_erased(index) && word.bits().get(index) != sent.get(index);
            if is_wrong { cell.damaged() } else { cell }
        })
    }

    /// The number of each of `len` columns.
    pub fn ruler(len: usize, number: impl Fn(usize) -> usize + 'a) -> Self {
        Self {
            kind: RowKind::Ruler,
            ..Self::new("", len, move |index| Cell::of(number(index), Role::Faint))
        }
    }

    /// A line under `len` columns.
    pub fn rule(len: usize) -> Self {
        Self { kind: RowKind::Rule, ..Self::new("", len, |_| Cell::default()) }
    }

    /// An arrow that points up at `column`.
    pub fn pointer(column: usize, role: Role) -> Self {
        Self::cells("", [Cell::new("▲", role)]).at(column)
    }

    /// An arrow that points down at `column`.
    pub fn pointer_down(column: usize, role: Role) -> Self {
        Self::cells("", [Cell::new("▼", role)]).at(column)
    }

    /// Sets the [`label`](field@Self::label).
    #[must_use]
    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Starts the row at `column`.
    #[must_use]
    pub fn at(self, column: usize) -> Self {
        Self { start: column, ..self }
    }

    /// Sets the [`note`](field@Self::note).
    #[must_use]
    pub fn note(self, note: Cell) -> Self {
        Self { note, ..self }
    }

    /// [Links](Cell::linked) each cell to the codeword bit of the same index.
    #[must_use]
    pub fn linked(self) -> Self {
        let cells = self.cells;
        Self { cells: Rc::new(move |index| cells.item(index).linked(index)), ..self }
    }

    /// The columns that the row occupies.
    pub fn columns(&self) -> std::ops::Range<usize> {
        self.start..self.start + self.len
    }

    /// Makes the cell in `column`, if the row has one there.
    pub fn get(&self, column: usize) -> Option<Cell> {
        if self.columns().contains(&column) {
            Some(self.cells.item(column - self.start))
        } else {
            None
        }
    }
}

/// Some rows, and the function that makes each.
struct Run<'a> {
    count: usize,
    rows: Box<dyn Indexed<Row<'a>> + 'a>,
}

/// Rows whose cells line up in columns. A wide grid wraps if there are lines enough for all of it.
/// Where it does not fit, the part around its focus is shown.
#[derive(Default)]
#[non_exhaustive]
pub struct Grid<'a> {
    /// The row and the column to keep in view.
    pub focus: (usize, usize),
    /// This many rows at the top stay when the others scroll.
    pub pinned: usize,
    /// Each column is as wide as its own text. Otherwise all are equally wide.
    pub is_table: bool,
    /// The column that an upright rule stands before, where all columns are equally wide.
    pub upright: Option<usize>,
    runs: Vec<Run<'a>>,
}

impl<'a> Grid<'a> {
    /// A grid with no rows yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A table under these headings.
    pub fn table(headings: &[&'static str]) -> Self {
        let headings = Row::cells("", headings.iter().map(|text| Cell::new(*text, Role::Faint)));
        Self { is_table: true, ..Self::new() }.row(headings).pin()
    }

    /// Adds a row.
    #[must_use]
    pub fn row(self, row: Row<'a>) -> Self {
        self.rows(1, move |_| row.clone())
    }

    /// Adds `count` rows, each made from its index among them.
    #[must_use]
    pub fn rows(self, count: usize, row: impl Fn(usize) -> Row<'a> + 'a) -> Self {
        self.with_run(Run { count, rows: Box::new(row) })
    }

    fn with_run(mut self, run: Run<'a>) -> Self {
        self.runs.push(run);
        self
    }

    /// Draws an upright rule before `column`.
    #[must_use]
    pub fn ruled_before(self, column: usize) -> Self {
        Self { upright: Some(column), ..self }
    }

    /// Keeps the rows so far in view.
    #[must_use]
    pub fn pin(self) -> Self {
        Self { pinned: self.len(), ..self }
    }

    /// Keeps `row` in view, counted from the first that is not pinned.
    #[must_use]
    pub fn focus_row(self, row: usize) -> Self {
        Self { focus: (self.pinned + row, self.focus.1), ..self }
    }

    /// Keeps the last row so far in view.
    #[must_use]
    pub fn focus_last(self) -> Self {
        Self { focus: (self.len().saturating_sub(1), self.focus.1), ..self }
    }

    /// Keeps `column` in view.
    #[must_use]
    pub fn focus_column(self, column: usize) -> Self {
        Self { focus: (self.focus.0, column), ..self }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.runs.iter().map(|run| run.count).sum()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Makes the row at `index`.
    pub fn get(&self, mut index: usize) -> Option<Row<'a>> {
        for Run { count, rows } in &self.runs {
            if index < *count {
                return Some(rows.item(index));
            }
            index -= count;
        }
        None
    }
}
