//! Wrapping the word's rows into bands, as the staves of a score. Only those in view are made.

use std::ops::Range;

use bitbench_catalog::layout::Part;
use bitbench_catalog::trace::Role;
use bitbench_session::Notation;
use ratatui_core::layout::Rect;

use super::rows::{Row, Rows};
use crate::scene::{Scene, line};

/// The columns of the longest label, "received", and a gap.
const LABELS: usize = 9;

/// The columns of the mark that says that the word goes on.
const MORE: usize = 2;

/// The ruler numbers every column if it can, and else every so many.
const RULER_STEPS: [usize; 2] = [5, 10];

pub(super) struct Bands<'a> {
    rows: &'a Rows<'a>,
    /// Where the cells start.
    left: usize,
    /// The characters in a cell, and from the start of one to that of the next.
    cell: usize,
    pitch: usize,
    /// The columns between two gaps, if there are gaps.
    group: Option<usize>,
    pub(super) per_line: usize,
}

impl<'a> Bands<'a> {
    pub(super) fn new(rows: &'a Rows<'a>, width: usize) -> Self {
        let units = rows.units;
        let cell = rows.cell_width();
        // The ruler's first number may have two digits over a cell of one.
        let left = LABELS + usize::from(cell == 1);
        let group = match units.notation {
            Notation::Grouped => Some(units.counted().width),
            _ => None,
        };
        // Single characters spread out while there is room. Bits touch when there is not.
        let pitches: &[usize] = match group {
            Some(_) => &[1],
            None if cell > 1 => &[cell + 1],
            None if units.shows_symbols() => &[3, 2],
            None => &[3, 2, 1],
        };
        let mut bands = Self { rows, left, cell, pitch: 1, group, per_line: units.columns() };
        for &pitch in pitches {
            bands.pitch = pitch;
            if bands.end(bands.per_line - 1) <= width {
                return bands;
            }
        }
        bands.per_line = bands.columns_in(width.saturating_sub(left + MORE));
        bands
    }

    /// The columns of a line that wraps: whole groups, or a round number where little is lost.
    fn columns_in(&self, room: usize) -> usize {
        if let Some(group) = self.group {
            return ((room + 1) / (group + 1)).max(1) * group;
        }
        let most = ((room + self.pitch - self.cell) / self.pitch).max(1);
        if most >= 30 { most - most % 10 } else { most }
    }

    /// The character just after the cell that is `offset` columns into its line.
    fn end(&self, offset: usize) -> usize {
        let gaps = self.group.map_or(0, |group| offset / group);
        self.left + offset * self.pitch + gaps + self.cell
    }

    pub(super) fn count(&self) -> usize {
        self.rows.units.columns().div_ceil(self.per_line)
    }

    /// The lines of `count` bands, with an empty one between each two.
    pub(super) fn height(&self, count: usize) -> usize {
        count * (self.rows.list.len() + 1) - 1
    }

    pub(super) fn all_fit(&self, room: usize) -> bool {
        self.height(self.count()) <= room
    }

    /// The bands to show in `room` lines: at least the cursor's.
    ///
    /// The word turns by pages, so that it stands still under the cursor and under the mouse.
    pub(super) fn page(&self, room: usize) -> Range<usize> {
        let shown = ((room + 1) / (self.rows.list.len() + 1)).clamp(1, self.count());
        let current = self.rows.units.column() / self.per_line;
        let first = (current - current % shown).min(self.count() - shown);
        first..first + shown
    }

    pub(super) fn draw(&self, scene: &mut Scene, area: Rect, page: Range<usize>) {
        let total = self.rows.units.columns();
        let mut y = 0;
        for band in page.clone() {
            let columns = band * self.per_line..total.min((band + 1) * self.per_line);
            for &row in &self.rows.list {
                let place = line(area, 0, y);
                scene.text(place, self.rows.label(row), label_role(row));
                match row {
                    Row::Ruler => self.draw_ruler(scene, place, columns.clone()),
                    Row::Covered => self.draw_coverage(scene, place, columns.clone()),
                    _ => self.draw_cells(scene, place, row, columns.clone()),
                }
                if band == page.start && band > 0 {
                    scene.text(line(place, LABELS - 1, 0), "◂", Role::Faint);
                }
                if band + 1 == page.end && columns.end < total {
                    scene.text(line(place, self.end(self.per_line - 1) + 1, 0), "▸", Role::Faint);
                }
                y += 1;
            }
            y += 1;
        }
    }

    fn draw_cells(&self, scene: &mut Scene, place: Rect, row: Row, columns: Range<usize>) {
        for (offset, column) in columns.enumerate() {
            if let Some(mark) = self.rows.mark(row, column) {
                let start = self.end(offset).saturating_sub(mark.width());
                mark.draw(scene, line(place, start, 0), self.rows.units);
            }
        }
    }

    /// Draws which columns the check covers. Neighbours in one part of the frame share a label.
    fn draw_coverage(&self, scene: &mut Scene, place: Rect, columns: Range<usize>) {
        let parts: Vec<Part> = columns.map_while(|column| self.rows.part(column)).collect();
        let mut offset = 0;
        for run in parts.chunk_by(|one, next| one == next) {
            let start = self.end(offset) - self.cell;
            offset += run.len();
            let (text, role) = stretch(run[0], self.end(offset - 1) - start);
            scene.text(line(place, start, 0), &text, role);
        }
    }

    /// A number ends over its cell, or starts over its group.
    fn draw_ruler(&self, scene: &mut Scene, place: Rect, columns: Range<usize>) {
        let counted = self.rows.units.counted();
        let numbering = self.rows.results.word.coder.numbering();
        let per_number = self.group.unwrap_or(1);
        let indices =
            columns.start / per_number..columns.end.div_ceil(per_number).min(counted.count());
        let positions = indices.map(|index| counted.position(numbering, index));

        let digits = counted.count().to_string().len();
        let spacing = self.end(per_number) - self.end(0);
        let step = if spacing > digits {
            1
        } else {
            // Numbers that skip columns need a wider gap, or they seem to belong to the next one.
            RULER_STEPS.into_iter().find(|step| step * spacing > digits + 1).unwrap_or(20)
        };
        // The first character that the next number may use.
        let mut free = counted.noun.len() + 1;
        for (offset, position) in positions.enumerate() {
            let number = position.to_string();
            let length = if self.group.is_some() { 1 } else { number.len() };
            let start = self.end(offset * per_number).saturating_sub(length);
            let is_round = position.is_multiple_of(step) || position == 1 && !counted.has_offsets;
            let is_whole = start + number.len() <= place.width.into();
            if is_round && is_whole && start >= free {
                scene.text(line(place, start, 0), &number, Role::Faint);
                free = start + number.len() + 1;
            }
        }
    }
}

/// A stretch of `width` characters over one `part` of a frame, in the longest words that fit.
fn stretch(part: Part, width: usize) -> (String, Role) {
    let fitting = |names: [&'static str; 3]| {
        names.into_iter().find(|name| name.chars().count() <= width).unwrap_or_default()
    };
    match part {
        Part::Covered => ("━".repeat(width), Role::Plain),
        Part::Uncovered => {
            (format!("{:·^width$}", fitting(["not covered", "no", "·"])), Role::Faint)
        }
        Part::Check => (format!("{:─^width$}", fitting(["check", "ck", "c"])), Role::Check),
    }
}

fn label_role(row: Row) -> Role {
    if row == Row::Ruler { Role::Faint } else { Role::Plain }
}
