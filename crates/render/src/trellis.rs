//! Trellises: a column of states for each moment, and slanted branches between them.
//!
//! A label written where branches cross could belong to any of them. So a branch ends in a short
//! level lane of its own just before its node, and its label stands in that.

use bitbench_bits::sorting;
use bitbench_figure::{Branch, Cell, Role, Stroke, Trellis, TrellisColumn};

use crate::canvas::{margin, whole_width, width_of};
use crate::curve::{Dot, polyline};
use crate::view::{Window, crop_around};
use crate::{Canvas, Drawing, View};

/// From this width on, the branches of every column are labelled.
const WIDE: usize = 110;

/// Branches slant over this part of the view's width, within these limits.
const SPANS_PER_VIEW: usize = 12;
const MIN_SPAN: usize = 5;
const MAX_SPAN: usize = 9;

/// The columns of text in which the lanes close in on their node.
const FUNNEL: usize = 2;

/// The most lines from one state to the next, unless the lanes need more.
const MAX_SPACING: usize = 5;

/// The lines of the states and of their lanes.
struct Lines {
    /// From one state to the next.
    spacing: usize,
    /// From one lane to the next. At 0, the labels of a node's branches stand side by side.
    lane_spacing: usize,
    /// From the first lane to the last, at the node that has most.
    reach: usize,
}

impl Lines {
    fn fit(trellis: &Trellis, height: usize) -> Self {
        let gaps = trellis.rows.len().saturating_sub(1).max(1);
        let room = height.saturating_sub(2 + trellis.footings.len());
        let fan = |column: &TrellisColumn| {
            (0..trellis.rows.len()).map(|row| arrivals(column, row).len()).max().unwrap_or(0)
        };
        let labelled = trellis.columns.iter().filter(|column| has_labels(column));
        let lanes = labelled.map(fan).max().unwrap_or(1).max(1);
        for lane_spacing in [2, 1] {
            let reach = (lanes - 1) * lane_spacing;
            let spacing = (room.saturating_sub(reach) / gaps).min(MAX_SPACING.max(lanes + 1));
            if spacing > reach {
                return Self { spacing, lane_spacing, reach };
            }
        }
        Self { spacing: (room / gaps).clamp(1, MAX_SPACING), lane_spacing: 0, reach: 0 }
    }

    fn node(&self, row: usize) -> usize {
        1 + self.reach / 2 + row * self.spacing
    }

    /// The line of lane `index` of the `count` that lead into `row`.
    fn lane(&self, row: usize, index: usize, count: usize) -> usize {
        self.node(row) + index * self.lane_spacing - (count - 1) * self.lane_spacing / 2
    }

    /// The line after the last lane of `rows` states.
    fn end(&self, rows: usize) -> usize {
        self.node(rows.saturating_sub(1)) + self.reach.div_ceil(2) + 1
    }
}

fn has_labels(column: &TrellisColumn) -> bool {
    column.branches.iter().any(|branch| !branch.label.text.is_empty())
}

/// The branches into `row`, from the top.
fn arrivals(column: &TrellisColumn, row: usize) -> Vec<&Branch> {
    let mut branches: Vec<&Branch> =
        column.branches.iter().filter(|branch| branch.to == row).collect();
    sorting::sort_by_key(&mut branches, |branch| branch.from);
    branches
}

struct Layout<'a> {
    trellis: &'a Trellis,
    lines: Lines,
    is_wide: bool,
    node_width: usize,
    /// The columns of text in which branches slant.
    span: usize,
}

pub(crate) fn draw(trellis: &Trellis, view: View) -> Drawing {
    let layout = Layout::new(trellis, view);
    let captions = trellis.footings.iter().chain([&trellis.heading]);
    let names = trellis.rows.iter().map(|(name, _)| name);
    let left = margin(captions.chain(names).map(|text| text.chars().count()), 1);
    let notes = layout.notes_within(view.width.saturating_sub(left));
    let room = view.width.saturating_sub(left + layout.node_width + margin([notes.width()], 2));
    let across = layout.window(room, view.pan.1);

    let mut canvas = Canvas::default();
    let mut x = left;
    for index in across.shown.clone() {
        if index > across.shown.start {
            layout.draw_branches(&mut canvas, x + layout.node_width, index);
            x += layout.pitch(index);
        }
        for (row, node) in trellis.columns[index].nodes.iter().enumerate() {
            canvas.put_centred(x + layout.node_width / 2, layout.lines.node(row), node);
        }
    }
    canvas.paste(x + layout.node_width + 2, 0, &notes);
    canvas.put(0, 0, &trellis.heading, Role::Faint);
    for (row, (name, _)) in trellis.rows.iter().enumerate() {
        canvas.put_before(left.saturating_sub(1), layout.lines.node(row), &faint(name));
    }
    for (index, name) in trellis.footings.iter().enumerate() {
        canvas.put(0, layout.lines.end(trellis.rows.len()) + index, name, Role::Faint);
    }

    let focused = trellis.columns.get(trellis.focus).into_iter().flat_map(|at| &at.branches);
    let chosen = focused.max_by_key(|branch| branch.stroke).map_or(0, |branch| branch.to);
    let mut drawing =
        crop_around(&canvas, view.panned((view.pan.0, 0)), 0, layout.lines.node(chosen));
    // Scrolling moves by whole steps of the trellis, and never by characters.
    drawing.cropped.1 = false;
    drawing.scrolled_across(&across, "trellis step")
}

fn faint(text: &str) -> Cell {
    Cell::of(text, Role::Faint)
}

impl<'a> Layout<'a> {
    fn new(trellis: &'a Trellis, view: View) -> Self {
        let nodes = trellis.columns.iter().flat_map(|column| &column.nodes);
        Self {
            trellis,
            lines: Lines::fit(trellis, view.height),
            is_wide: view.width >= WIDE,
            node_width: nodes.map(whole_width).max().unwrap_or(1),
            span: (view.width / SPANS_PER_VIEW).clamp(MIN_SPAN, MAX_SPAN),
        }
    }

    /// The columns of text that the labels of a column take, which is none if they are not shown.
    fn label_width(&self, index: usize) -> usize {
        let column = &self.trellis.columns[index];
        if !has_labels(column) || !self.is_wide && index != self.trellis.focus {
            return 0;
        }
        if self.lines.lane_spacing > 0 {
            return margin(column.branches.iter().map(|branch| whole_width(&branch.label)), 0);
        }
        let side_by_side = |row| {
            let widths = arrivals(column, row).into_iter().map(|branch| whole_width(&branch.label));
            widths.map(|width| width + 1).sum::<usize>().saturating_sub(1)
        };
        margin((0..self.trellis.rows.len()).map(side_by_side), 0)
    }

    /// The columns of text from the nodes of the column before to those of this one.
    fn pitch(&self, index: usize) -> usize {
        let column = &self.trellis.columns[index];
        let texts = margin(column.footings.iter().chain([&column.heading]).map(whole_width), 2);
        let lanes = margin([self.label_width(index)], FUNNEL);
        // More branches need more room to be told apart.
        let crowding = column.branches.len() / self.trellis.rows.len().max(1);
        texts.max(self.span + 2 * crowding.saturating_sub(1) + lanes + self.node_width)
    }

    /// The columns of the trellis that fit `room`, and at least two.
    fn window(&self, room: usize, pan: isize) -> Window {
        let total = self.trellis.columns.len();
        let pitches: Vec<usize> = (0..total).map(|index| self.pitch(index)).collect();
        let around = |count| Window::around(self.trellis.focus, total, count, pan);
        let fits =
            |window: &Window| pitches[window.shown.clone()][1..].iter().sum::<usize>() <= room;
        // With only two, the focused column keeps the branches that lead to it.
        (3..=total).rev().map(around).find(fits).unwrap_or_else(|| around(2))
    }

    /// Draws all that stands between the nodes that end before `start` and those of column `index`.
    fn draw_branches(&self, canvas: &mut Canvas, start: usize, index: usize) {
        let column = &self.trellis.columns[index];
        let end = start + self.pitch(index) - self.node_width;
        let label_width = self.label_width(index);
        let lanes_start = end - margin([label_width], FUNNEL);

        let mut paths = Vec::new();
        let mut labels = Vec::new();
        for row in 0..self.trellis.rows.len() {
            let arrivals = arrivals(column, row);
            let mut label_x = lanes_start;
            for (order, &branch) in arrivals.iter().enumerate() {
                let mut corners = vec![Dot::of(start, self.lines.node(branch.from))];
                if label_width > 0 {
                    let lane = self.lines.lane(row, order, arrivals.len());
                    corners.push(Dot::of(lanes_start, lane).moved(-1, 0));
                    corners.push(Dot::of(end - FUNNEL, lane));
                    labels.push((label_x, lane, &branch.label));
                }
                if self.lines.lane_spacing == 0 {
                    label_x += whole_width(&branch.label) + 1;
                }
                corners.push(Dot::of(end, self.lines.node(row)).moved(-1, 0));
                paths.push((branch, polyline(&corners)));
            }
        }
        sorting::sort_by_key(&mut paths, |(branch, _)| {
            (branch.stroke, branch.label.role != Role::Faint)
        });
        for (branch, path) in &paths {
            canvas.stroke(path, branch.stroke, branch.label.role);
        }
        for (x, y, label) in labels {
            if x > lanes_start {
                canvas.put(x - 1, y, ",", Role::Faint);
            }
            canvas.put_whole(x, y, label);
        }

        let middle = start.midpoint(end);
        canvas.put_centred(middle, 0, &column.heading);
        for (line, footing) in column.footings.iter().enumerate() {
            canvas.put_centred(middle, self.lines.end(self.trellis.rows.len()) + line, footing);
        }
    }

    /// The right margin. Where notes share a line and `width` would cut it off, those of dotted
    /// branches give way.
    fn notes_within(&self, width: usize) -> Canvas {
        let all = self.notes(Stroke::Dotted);
        if self.lines.lane_spacing > 0 || self.trellis.focus >= self.trellis.columns.len() {
            return all;
        }
        let needed = self.node_width + self.pitch(self.trellis.focus) + margin([all.width()], 2);
        if needed <= width { all } else { self.notes(Stroke::Thin) }
    }

    /// The notes of the focused branches from the `faintest` stroke up, each level with its label,
    /// and then those of the rows.
    fn notes(&self, faintest: Stroke) -> Canvas {
        let mut canvas = Canvas::default();
        if let Some(column) = self.trellis.columns.get(self.trellis.focus) {
            for row in 0..self.trellis.rows.len() {
                let mut noted = arrivals(column, row);
                noted.retain(|branch| branch.stroke >= faintest);
                self.draw_branch_notes(&mut canvas, row, &noted);
            }
        }
        let x = margin([canvas.width()], 2);
        for (row, (_, note)) in self.trellis.rows.iter().enumerate() {
            canvas.put_cell(x, self.lines.node(row), note);
        }
        canvas
    }

    fn draw_branch_notes(&self, canvas: &mut Canvas, row: usize, arrivals: &[&Branch]) {
        let mut x = 0;
        for (order, branch) in arrivals.iter().enumerate() {
            if width_of(&branch.note) == 0 {
                continue;
            }
            let y = self.lines.lane(row, order, arrivals.len());
            if x > 0 {
                x = canvas.put(x, y, " or ", Role::Faint);
            }
            let end = canvas.put_cell(x, y, &branch.note);
            if self.lines.lane_spacing == 0 {
                x = end;
            } else if branch.stroke == Stroke::Dotted {
                canvas.put(end + 1, y, "✗", Role::Faint);
            }
        }
    }
}
