//! A capture as a table, with its constant, counting and checked bytes marked.

use bitbench_bits::{Bits, sorting};
use bitbench_identify::{ColumnKind, Columns, Match};
use bitbench_registry::layout::{Part, Regions};
use bitbench_registry::trace::{Cell, Role};
use serde_json::{Value, json};

use crate::Page;

/// A page shows this many frames from the start, and as many misfits besides.
const PAGE_FRAMES: usize = 10;

/// The columns of text before the first value: a frame's number and its cross.
const MARGIN: usize = 7;

/// What stands for columns that there is no room for.
const GAP: &str = " …";

/// The mark and the meaning of each kind of column.
const KINDS: [(ColumnKind, char, &str); 3] = [
    (ColumnKind::Constant, '=', "constant"),
    (ColumnKind::Counter, '+', "counter"),
    (ColumnKind::Length, '#', "length"),
];

/// The mark, the meaning and the role of each part of a frame.
const PARTS: [(Part, char, &str, Role); 3] = [
    (Part::Covered, '─', "covered", Role::Data),
    (Part::Uncovered, '·', "not covered", Role::Faint),
    (Part::Check, '^', "check", Role::Check),
];

/// The frames in columns, of which only those are shown that fit a width.
pub struct Table<'a> {
    frames: &'a [Bits],
    columns: &'a Columns,
    found: Option<&'a Match>,
    /// The columns that there is room for, in order.
    shown: Vec<usize>,
    /// What each column is to the check, in the longest frame that fits.
    parts: Vec<Option<Part>>,
}

impl<'a> Table<'a> {
    /// The `frames` in their `columns`, marked for the match that was `found`, within `width`.
    pub fn new(
        frames: &'a [Bits],
        columns: &'a Columns,
        found: Option<&'a Match>,
        width: usize,
    ) -> Self {
        let mut table = Self { frames, columns, found, shown: Vec::new(), parts: Vec::new() };
        let fitting = (0..frames.len()).filter(|&index| !table.is_misfit(index));
        let longest = fitting.max_by_key(|&index| frames[index].len());
        let part = |column| {
            let start = columns.start(frames[longest?].len(), column)?;
            Some(table.regions(longest?)?.part(start))
        };
        table.parts = (0..columns.kinds.len()).map(part).collect();
        table.shown = table.choose_columns(width);
        table
    }

    /// The check first, and then the columns nearest to either end, while there is room.
    fn choose_columns(&self, width: usize) -> Vec<usize> {
        let count = self.columns.kinds.len();
        let needed = |column| self.width_of(column) + 1;
        let mut order: Vec<usize> = (0..count).collect();
        let mut room = width.saturating_sub(MARGIN);
        if order.iter().map(|&column| needed(column)).sum::<usize>() <= room {
            return order;
        }
        // A header says more than the end of a payload, so the start gets twice the room.
        let distance = |column: usize| column.min(2 * (count - 1 - column));
        sorting::sort_by_key(&mut order, |&column| {
            (self.parts[column] != Some(Part::Check), distance(column))
        });
        room = room.saturating_sub(2 * GAP.chars().count());
        let mut shown = Vec::new();
        for column in order {
            let Some(left) = room.checked_sub(needed(column)) else { break };
            room = left;
            shown.push(column);
        }
        sorting::sort(&mut shown);
        shown
    }

    /// The offset of a column from 0, or from the end as a negative number. Bits count from 1.
    fn label(&self, column: usize) -> String {
        if column < self.columns.head {
            (column + usize::from(self.columns.unit == 1)).to_string()
        } else {
            format!("-{}", self.columns.kinds.len() - column)
        }
    }

    fn digits(&self) -> usize {
        self.columns.unit.div_ceil(4)
    }

    fn width_of(&self, column: usize) -> usize {
        self.label(column).len().max(self.digits())
    }

    fn is_misfit(&self, index: usize) -> bool {
        self.found.is_some_and(|found| found.misfits.binary_search(&index).is_ok())
    }

    fn regions(&self, index: usize) -> Option<Regions> {
        self.found?.framing.word_regions(self.frames[index].len())
    }

    /// A margin and then a cell for each column that is shown, set to its right.
    fn line(&self, margin: Cell, cell: impl Fn(usize) -> Cell) -> Vec<Cell> {
        let mut line = vec![Cell::new(format!("{:MARGIN$}", margin.text), margin.role)];
        let mut next = 0;
        for &column in &self.shown {
            if column != next {
                line.push(Cell::new(GAP, Role::Faint));
            }
            next = column + 1;
            let cell = cell(column);
            line.push(Cell::new(format!(" {:>1$}", cell.text, self.width_of(column)), cell.role));
        }
        line
    }

    fn mark(&self, mark: char, role: Role) -> Cell {
        Cell::new(mark.to_string().repeat(self.digits()), role)
    }

    /// The lines above the frames: the offsets, how each column behaves, and what the check covers.
    pub fn head(&self) -> Vec<Vec<Cell>> {
        let faint = |text: &'static str| Cell::new(text, Role::Faint);
        let unit = faint(unit_name(self.columns.unit));
        let mut lines = vec![self.line(unit, |column| Cell::new(self.label(column), Role::Faint))];
        if KINDS.iter().any(|(kind, ..)| self.columns.kinds.contains(kind)) {
            lines.push(self.line(faint("kind"), |column| {
                let known = KINDS.iter().find(|(kind, ..)| *kind == self.columns.kinds[column]);
                known.map_or_else(Cell::default, |&(_, mark, _)| self.mark(mark, Role::Plain))
            }));
        }
        if self.found.is_some() {
            lines.push(self.line(faint("check"), |column| {
                let known = PARTS.iter().find(|(part, ..)| Some(*part) == self.parts[column]);
                known.map_or_else(Cell::default, |&(_, mark, _, role)| self.mark(mark, role))
            }));
        }
        lines
    }

    /// The line of the frame at `index`, which has a cross if the match does not fit it.
    ///
    /// # Panics
    /// If there is no such frame.
    pub fn row(&self, index: usize) -> Vec<Cell> {
        let frame = &self.frames[index];
        let regions = self.regions(index);
        let margin = if self.is_misfit(index) {
            Cell::new(format!("{:>5} ✗", index + 1), Role::Error)
        } else {
            Cell::new(format!("{:>5}", index + 1), Role::Faint)
        };
        self.line(margin, |column| {
            let Some(start) = self.columns.start(frame.len(), column) else {
                return Cell::default();
            };
            let role = match regions.as_ref().map(|regions| regions.part(start)) {
                Some(Part::Check) if self.is_misfit(index) => Role::Error,
                Some(Part::Check) => Role::Check,
                Some(Part::Uncovered) => Role::Faint,
                Some(Part::Covered) => Role::Data,
                None => Role::Plain,
            };
            Cell::new(
                format!("{:01$x}", frame.value(start, self.columns.unit), self.digits()),
                role,
            )
        })
    }

    /// What the marks that are in use mean.
    pub fn legend(&self) -> String {
        let mut entries = Vec::new();
        for (kind, mark, meaning) in KINDS {
            if self.shown.iter().any(|&column| self.columns.kinds[column] == kind) {
                entries.push(format!("{mark} {meaning}"));
            }
        }
        for (part, mark, meaning, _) in PARTS {
            if self.shown.iter().any(|&column| self.parts[column] == Some(part)) {
                entries.push(format!("{mark} {meaning}"));
            }
        }
        entries.join("  ")
    }

    /// The first frames and the misfits, as text.
    pub fn page(&self) -> Page {
        let misfits = self.found.map_or(&[][..], |found| &found.misfits);
        let mut rows: Vec<usize> = (0..self.frames.len().min(PAGE_FRAMES)).collect();
        rows.extend(misfits.iter().filter(|&&index| index >= PAGE_FRAMES).take(PAGE_FRAMES));

        let mut page = Page::default();
        for line in self.head().into_iter().chain(rows.iter().map(|&index| self.row(index))) {
            let text: String = line.iter().map(|cell| &*cell.text).collect();
            page.line(text.trim_end());
        }
        if rows.len() < self.frames.len() {
            page.line(format!("{:MARGIN$} and {} more", "", self.frames.len() - rows.len()));
        }
        let legend = self.legend();
        if !legend.is_empty() {
            page.line(format!("{:MARGIN$} {legend}", ""));
        }
        page
    }
}

fn unit_name(bits: usize) -> &'static str {
    match bits {
        8 => "byte",
        4 => "digit",
        _ => "bit",
    }
}

/// The offsets of the columns of each kind, from 0, or from the end as negative numbers.
pub(crate) fn json(columns: &Columns) -> Value {
    let count = columns.kinds.len();
    let offset =
        |column: usize| column as i64 - if column < columns.head { 0 } else { count as i64 };
    let mut object = json!({"unit": unit_name(columns.unit)});
    for (kind, _, name) in KINDS {
        object[name] =
            (0..count).filter(|&column| columns.kinds[column] == kind).map(offset).collect();
    }
    object
}
