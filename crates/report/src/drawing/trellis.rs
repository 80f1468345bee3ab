//! Trellises: a row for each state, and a column for each moment.

use std::ops::Range;

use bitbench_bits::sorting;
use bitbench_registry::trace::{Branch, Cell, Role, Stroke, Trellis, TrellisColumn};

use super::Room;
use super::canvas::{Anchor, Canvas};
use super::columns::LEEWAY;
use super::geometry::{Curve, Point, Rect, at, greatest, window};
use super::labels::Labeller;
use super::style::{PAPER, Pen};
use super::text::Font;

const MAX_ROWS: usize = 32;

const NODE_HEIGHT: f64 = 22.0;

/// The distance between the sums that stand one under another beside a state.
const NOTE_HEIGHT: f64 = 16.0;

/// Where along a branch its label may stand, best first.
const LABEL_PLACES: [f64; 9] = [0.5, 0.3, 0.7, 0.24, 0.76, 0.38, 0.62, 0.18, 0.82];

/// The part of a trellis that is drawn, and its measures.
struct Layout<'a> {
    trellis: &'a Trellis,
    rows: usize,
    row_pitch: f64,
    node_width: f64,
    shown: Range<usize>,
    /// The distance between two columns, and that before the column in focus.
    pitch: f64,
    focus_pitch: f64,
}

pub(super) fn draw(trellis: &Trellis, room: Room) -> Canvas {
    let mut canvas = Canvas::default();
    if trellis.columns.is_empty() {
        return canvas;
    }
    let layout = Layout::new(trellis, room);
    for column in layout.shown.clone().skip(1) {
        layout.draw_branches(&mut canvas, column);
    }
    for column in layout.shown.clone() {
        layout.draw_nodes(&mut canvas, column);
    }
    layout.draw_names(&mut canvas);
    layout.draw_notes(&mut canvas);
    canvas.cut_rows(&(0..layout.rows), trellis.rows.len(), "state");
    canvas.cut_columns(&layout.shown, trellis.columns.len(), "step");
    canvas
}

/// The branches that have a note, among those that enter `row` in the column in focus.
fn noted(trellis: &Trellis, row: usize) -> Vec<&Branch> {
    let branches = trellis.columns.get(trellis.focus).into_iter().flat_map(|it| &it.branches);
    branches.filter(|branch| branch.to == row && !branch.note.text.is_empty()).collect()
}

/// A branch's note, after the name of the state that the branch comes from.
fn note_text(trellis: &Trellis, branch: &Branch) -> String {
    let source = trellis.rows.get(branch.from).map_or("", |(name, _)| name);
    format!("from {source}: {}", branch.note.text)
}

fn widest_label<'a>(branches: impl Iterator<Item = &'a Branch>) -> f64 {
    greatest(branches.map(|branch| Font::Small.width(&branch.label.text)))
}

/// The width that the heading and the footings of `column` need.
fn text_width(column: &TrellisColumn) -> f64 {
    let cells = column.footings.iter().chain([&column.heading]);
    greatest(cells.map(|cell| Font::Normal.width(&cell.text))) + 10.0
}

impl<'a> Layout<'a> {
    fn new(trellis: &'a Trellis, room: Room) -> Self {
        let rows = trellis.rows.len().min(MAX_ROWS);
        let nodes = trellis.columns.iter().flat_map(|column| &column.nodes);
        let node_width = greatest(nodes.map(|node| Font::Small.width(&node.text) + 7.0));
        let node_width = node_width.max(NODE_HEIGHT);

        let branches = trellis.columns.iter().flat_map(|column| &column.branches);
        let label_width = widest_label(branches);
        let texts = greatest(trellis.columns.iter().map(text_width));
        let pitch = texts.max(node_width + label_width.max(18.0) + 12.0);
        let in_focus = trellis.columns.get(trellis.focus).map_or(&[][..], |it| &it.branches);
        // Where branches cross, a long way lets each label stand clear of the other lines.
        let side_by_side = if in_focus.len() > rows && !room.is_narrow() { 5.5 } else { 3.0 };
        let focus_pitch =
            pitch.max(node_width + side_by_side * (widest_label(in_focus.iter()) + 6.0));

        let notes: Vec<Vec<&Branch>> = (0..rows).map(|row| noted(trellis, row)).collect();
        let most_notes = notes.iter().map(Vec::len).max().unwrap_or(0);
        let usual_row_pitch: f64 = if rows <= 4 { 52.0 } else { 40.0 };
        let row_pitch = usual_row_pitch.max(most_notes as f64 * NOTE_HEIGHT + 8.0);

        let note_widths =
            notes.iter().flatten().map(|it| Font::Small.width(&note_text(trellis, it)));
        let ends = greatest(trellis.rows.iter().map(|(_, end)| Font::Small.width(&end.text)));
        let margins = Font::Small.width("received") + node_width + greatest(note_widths) + ends;
        let width = if room.is_narrow() { room.width * LEEWAY } else { room.limit };
        let fitting = 2 + ((width - margins - focus_pitch) / pitch) as usize;
        let shown = window(trellis.focus, trellis.columns.len(), fitting);
        Self { trellis, rows, row_pitch, node_width, shown, pitch, focus_pitch }
    }

    fn node(&self, column: usize, row: usize) -> Point {
        let mut x = (column - self.shown.start) as f64 * self.pitch;
        if (self.shown.start + 1..=column).contains(&self.trellis.focus) {
            x += self.focus_pitch - self.pitch;
        }
        at(x, row as f64 * self.row_pitch)
    }

    fn node_area(&self, column: usize, row: usize) -> Rect {
        Rect::around(self.node(column, row), self.node_width, NODE_HEIGHT)
    }

    fn footing_y(&self, line: usize) -> f64 {
        (self.rows as f64 - 1.0) * self.row_pitch + 28.0 + 21.0 * line as f64
    }

    /// Draws the branches into `column`, with its heading and its footings. Outside the focus,
    /// only thick branches are labelled.
    fn draw_branches(&self, canvas: &mut Canvas, column: usize) {
        let moment = &self.trellis.columns[column];
        let is_shown = |branch: &&Branch| branch.from < self.rows && branch.to < self.rows;
        let mut branches: Vec<&Branch> = moment.branches.iter().filter(is_shown).collect();
        sorting::sort_by_key(&mut branches, |branch| branch.stroke);
        let curves: Vec<Curve> =
            (0..branches.len()).map(|index| self.curve(column, &branches, index)).collect();
        for (branch, &curve) in branches.iter().zip(&curves) {
            canvas.curve(curve, Pen::of(branch));
        }

        let mut labeller = Labeller::new(curves);
        for row in 0..self.rows {
            labeller.avoid(self.node_area(column - 1, row));
            labeller.avoid(self.node_area(column, row));
        }
        for (index, branch) in branches.iter().enumerate().rev() {
            if column == self.trellis.focus {
                labeller.label(canvas, index, &LABEL_PLACES, &[&branch.label]);
            } else if branch.stroke == Stroke::Thick {
                labeller.label(canvas, index, &LABEL_PLACES[..3], &[&branch.label]);
            }
        }

        let x = self.node(column - 1, 0).x.midpoint(self.node(column, 0).x);
        canvas.cell(at(x, -28.0), Anchor::Middle, Font::Normal, &moment.heading);
        for (line, footing) in moment.footings.iter().enumerate() {
            canvas.cell(at(x, self.footing_y(line)), Anchor::Middle, Font::Normal, footing);
        }
    }

    /// The way of the branch at `index`. Those that join the same two states are bent apart.
    fn curve(&self, column: usize, branches: &[&Branch], index: usize) -> Curve {
        let own = branches[index];
        let is_parallel = |other: &&&Branch| other.from == own.from && other.to == own.to;
        let count = branches.iter().filter(is_parallel).count();
        let rank = branches[..index].iter().filter(is_parallel).count();
        let bend = (rank as f64 - (count - 1) as f64 / 2.0) * 10.0;
        Curve::bent(self.node(column - 1, own.from), self.node(column, own.to), bend)
    }

    fn draw_nodes(&self, canvas: &mut Canvas, column: usize) {
        for (row, cell) in self.trellis.columns[column].nodes.iter().enumerate().take(self.rows) {
            let centre = self.node(column, row);
            if matches!(&*cell.text, "" | "·" | "●" | "•" | "○") {
                canvas.dot(centre, Pen::thin(cell.role));
            } else {
                let area = self.node_area(column, row);
                canvas.frame(area, NODE_HEIGHT / 2.0, Pen::outline(cell), PAPER);
                canvas.cell(centre, Anchor::Middle, Font::Small, cell);
            }
        }
    }

    fn draw_names(&self, canvas: &mut Canvas) {
        let x = -self.node_width / 2.0 - 8.0;
        canvas.caption(at(x + 8.0, -28.0), Anchor::End, &self.trellis.heading);
        for (row, (name, _)) in self.trellis.rows.iter().enumerate().take(self.rows) {
            let y = row as f64 * self.row_pitch;
            canvas.text(at(x, y), Anchor::End, Font::Normal, name, Role::Plain);
        }
        for (line, name) in self.trellis.footings.iter().enumerate() {
            canvas.caption(at(x + 8.0, self.footing_y(line)), Anchor::End, name);
        }
    }

    /// At the right of each row: the sum of each branch that enters it, and the row's own text.
    /// The sum of a branch that is dropped gets a cross.
    fn draw_notes(&self, canvas: &mut Canvas) {
        let x = self.node(self.shown.end - 1, 0).x + self.node_width / 2.0 + 10.0;
        let mut end = x;
        for row in 0..self.rows {
            let branches = noted(self.trellis, row);
            let top =
                row as f64 * self.row_pitch - (branches.len() as f64 - 1.0) * NOTE_HEIGHT / 2.0;
            for (line, branch) in branches.iter().enumerate() {
                let place = at(x, top + line as f64 * NOTE_HEIGHT);
                let mut note = Cell::new(note_text(self.trellis, branch), branch.note.role);
                if branch.stroke == Stroke::Dotted && !note.text.ends_with('✗') {
                    note.text += " ✗";
                }
                canvas.cell(place, Anchor::Start, Font::Small, &note);
                end = end.max(x + Font::Small.width(&note.text) + 10.0);
            }
        }
        for (row, (_, text)) in self.trellis.rows.iter().enumerate().take(self.rows) {
            canvas.cell(at(end, row as f64 * self.row_pitch), Anchor::Start, Font::Small, text);
        }
    }
}

/// Empty nodes, with a line above each step for what is received and one below for the input.
pub(super) fn blank(states: &[String], steps: usize) -> Canvas {
    const ROW_PITCH: f64 = 44.0;
    const MAX_BAND_STEPS: usize = 12;
    const WIDTH: f64 = 620.0;

    let mut canvas = Canvas::default();
    let per_band = steps.div_ceil(steps.div_ceil(MAX_BAND_STEPS).max(1)).max(1);
    let pitch = (WIDTH / per_band as f64).min(80.0);
    let depth = (states.len() as f64 - 1.0) * ROW_PITCH;
    let faint = Pen::thin(Role::Faint);
    for (band, first) in (0..steps).step_by(per_band).enumerate() {
        let top = band as f64 * (depth + 110.0);
        let count = per_band.min(steps - first);
        for (row, name) in states.iter().enumerate() {
            let y = top + row as f64 * ROW_PITCH;
            canvas.text(at(-18.0, y), Anchor::End, Font::Normal, name, Role::Plain);
            for column in 0..=count {
                canvas.circle(at(column as f64 * pitch, y), 10.0, faint, "none");
            }
        }
        for (name, y) in [("received", top - 22.0), ("input", top + depth + 38.0)] {
            canvas.caption(at(0.0, y - 6.0), Anchor::End, name);
            for step in 0..count {
                let left = step as f64 * pitch;
                canvas.line(&[at(left + 10.0, y), at(left + pitch - 10.0, y)], faint.dotted());
            }
        }
    }
    canvas
}
