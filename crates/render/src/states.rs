//! State diagrams: states spread over the room, joined by arrows that carry their labels.

use std::collections::{BTreeMap, HashSet};
use std::f64::consts::TAU;
use std::ops::Range;

use bitbench_bits::sorting;
use bitbench_figure::{Branch, Cell, Grid, Role, Row, StateDiagram, Stroke};

use crate::canvas::{margin, width_of};
use crate::curve::{self, Dot, Spot};
use crate::view::crop;
use crate::{Canvas, Drawing, View};

/// From this many lines on, a state is a box and not just a name in brackets.
const BOXED_HEIGHT: usize = 11;

/// The fewest and the most lines between the highest state and the lowest.
const MIN_RISE: usize = 4;
const MAX_RISE: usize = 16;

/// The diagram is as wide as the greater of these gives, if there is room.
const RUN_PER_STATE: usize = 13;
const RUN_PER_LINE: usize = 5;

/// The columns by which a loop stands out from its state.
const LOOP_WIDTH: usize = 4;

/// The dots by which a loop rises above the middle of its state.
const LOOP_RISE: f64 = 4.0;

pub(crate) fn draw(diagram: &StateDiagram, view: View) -> Drawing {
    match Layout::new(diagram, view).and_then(|layout| layout.draw()) {
        Some(canvas) => crop(&canvas, view),
        None => crate::grid::draw(&table(diagram), view),
    }
}

/// The moves from each state, for when the arrows cannot be drawn apart.
fn table(diagram: &StateDiagram) -> Grid<'_> {
    let row = |state: usize| {
        let mut cells = vec![diagram.states[state].clone()];
        for branch in diagram.branches.iter().filter(|branch| branch.from == state) {
            let Some(target) = diagram.states.get(branch.to) else { continue };
            let text = format!("{} → {}", branch.label.text, target.text);
            let cell = Cell::new(text, branch.label.role);
            cells.push(if branch.stroke == Stroke::Thick { cell.bracketed() } else { cell });
        }
        Row::cells("", cells)
    };
    let taken = diagram.branches.iter().max_by_key(|branch| branch.stroke);
    Grid::table(&["state", "moves"])
        .rows(diagram.states.len(), row)
        .focus_row(taken.map_or(0, |branch| branch.from))
}

/// The characters that a state covers.
struct Shape {
    columns: Range<usize>,
    lines: Range<usize>,
}

impl Shape {
    fn covers(&self, spot: Spot) -> bool {
        self.columns.contains(&spot.x) && self.lines.contains(&spot.y)
    }

    fn middle_line(&self) -> usize {
        self.lines.start + self.lines.len() / 2
    }

    fn centre(&self) -> Dot {
        Dot::of(self.columns.start, self.middle_line()).moved(self.columns.len() as isize - 1, 0)
    }

    /// The arrowhead that points at the state from `spot`.
    fn head(&self, spot: Spot) -> &'static str {
        if spot.x < self.columns.start {
            "▶"
        } else if spot.x >= self.columns.end {
            "◀"
        } else if spot.y < self.lines.start {
            "▼"
        } else {
            "▲"
        }
    }
}

/// All the branches that lead from one state to another, as one arrow.
struct Arrow {
    from: usize,
    to: usize,
    label: Cell,
    stroke: Stroke,
}

fn arrows(diagram: &StateDiagram) -> Vec<Arrow> {
    let mut parallel: BTreeMap<(usize, usize), Vec<&Branch>> = BTreeMap::new();
    for branch in &diagram.branches {
        if branch.from.max(branch.to) < diagram.states.len() {
            parallel.entry((branch.from, branch.to)).or_default().push(branch);
        }
    }
    let mut arrows = Vec::new();
    for ((from, to), branches) in parallel {
        let texts: Vec<&str> = branches.iter().map(|branch| &*branch.label.text).collect();
        let Some(boldest) = branches.iter().max_by_key(|branch| branch.stroke) else { continue };
        let label = Cell::new(texts.join(","), boldest.label.role);
        arrows.push(Arrow { from, to, label, stroke: boldest.stroke });
    }
    sorting::sort_by_key(&mut arrows, |arrow| arrow.stroke);
    arrows
}

/// Where each state stands, from 0 to 1 across and down.
fn places(diagram: &StateDiagram) -> Vec<(f64, f64)> {
    let count = diagram.states.len();
    if diagram.places.len() != count {
        let on_ring = |state: usize| {
            let (sine, cosine) = (TAU * state as f64 / count as f64).sin_cos();
            (0.5 - cosine / 2.0, 0.5 - sine / 2.0)
        };
        return (0..count).map(on_ring).collect();
    }
    let last_column = diagram.places.iter().map(|place| place.0).max().unwrap_or(0).max(1);
    let last_row = diagram.places.iter().map(|place| place.1).max().unwrap_or(0);
    let scaled = |&(column, row): &(usize, usize)| {
        let down = if last_row == 0 { 0.5 } else { row as f64 / last_row as f64 };
        (column as f64 / last_column as f64, down)
    };
    diagram.places.iter().map(scaled).collect()
}

struct Layout<'a> {
    diagram: &'a StateDiagram,
    arrows: Vec<Arrow>,
    shapes: Vec<Shape>,
    /// The column between the states whose loops go left and those whose loops go right.
    middle: usize,
}

impl<'a> Layout<'a> {
    fn new(diagram: &'a StateDiagram, view: View) -> Option<Self> {
        let arrows = arrows(diagram);
        let places = places(diagram);
        let is_boxed = view.height >= BOXED_HEIGHT;
        let height = if is_boxed { 3 } else { 1 };
        let width = margin(diagram.states.iter().map(width_of), if is_boxed { 4 } else { 2 });
        let loops = || arrows.iter().filter(|arrow| arrow.from == arrow.to);
        let side = margin(loops().map(|arrow| width_of(&arrow.label)), LOOP_WIDTH + 1);
        let has_outer_loop = loops().any(|arrow| (places[arrow.from].1 - 0.5).abs() > 0.4);
        let is_level = places.iter().all(|place| (place.1 - 0.5).abs() < 0.01);
        // Loops and bowed arrows need a line above a state that has no box.
        let top = usize::from((has_outer_loop || is_level) && !is_boxed);

        let most_rise = if is_level { 0 } else { MAX_RISE };
        // An even rise has a line in its middle.
        let rise = view.height.checked_sub(height + 2 * top)?.min(most_rise) / 2 * 2;
        let most_run = (places.len().max(3) * RUN_PER_STATE).max(rise * RUN_PER_LINE);
        let run = view.width.checked_sub(width + 2 * side)?.min(most_run) / 2 * 2;
        if rise < MIN_RISE && !is_level {
            return None;
        }
        let scale = |part: f64, whole: usize| (part * whole as f64 + 1e-6).round() as usize;
        let shape = |&(across, down): &(f64, f64)| {
            let x = side + scale(across, run);
            let y = top + scale(down, rise);
            Shape { columns: x..x + width, lines: y..y + height }
        };
        let shapes = places.iter().map(shape).collect();
        Some(Self { diagram, arrows, shapes, middle: side + run / 2 })
    }

    fn loops_left(&self, state: usize) -> bool {
        self.shapes[state].columns.start < self.middle
    }

    /// The dots of an arrow between the outlines of its states.
    fn path(&self, arrow: &Arrow) -> Vec<Dot> {
        let source = &self.shapes[arrow.from];
        let target = &self.shapes[arrow.to];
        let start = source.centre();
        let end = target.centre();
        let has_return = |other: &Arrow| other.from == arrow.to && other.to == arrow.from;
        let mut path = if arrow.from == arrow.to {
            let outward = if self.loops_left(arrow.from) { -1 } else { 1 };
            let radius = LOOP_WIDTH as isize + 1;
            let offset = source.columns.len() as isize + radius - 3;
            curve::ellipse(start.moved(outward * offset, 0), (-outward * radius) as f64, LOOP_RISE)
        } else if self.arrows.iter().any(has_return) {
            // Each of a pair bows to its own left, far enough for the labels to pass.
            let across = (end.x - start.x) as f64;
            let down = (end.y - start.y) as f64;
            let length = across.hypot(down).max(1.0);
            let clearance = width_of(&arrow.label) as f64 + 4.0;
            curve::bowed(start, end, clearance * down / length, -5.0 * across / length)
        } else {
            curve::line(start, end)
        };
        // A loop's ends are kept off the state's own columns, so that it leaves from the side.
        let is_hidden = |spot: Spot| {
            let is_under_loop = arrow.from == arrow.to && source.columns.contains(&spot.x);
            source.covers(spot) || target.covers(spot) || is_under_loop
        };
        path.retain(|dot| !is_hidden(dot.spot()));
        path
    }

    /// The diagram, unless an arrow runs through a state or a label finds no place of its own.
    fn draw(&self) -> Option<Canvas> {
        let paths: Vec<Vec<Dot>> = self.arrows.iter().map(|arrow| self.path(arrow)).collect();
        let mut taken = HashSet::new();
        for shape in &self.shapes {
            for y in shape.lines.clone() {
                taken.extend(curve::span(Spot { x: shape.columns.start, y }, shape.columns.len()));
            }
        }
        let mut canvas = Canvas::default();
        for (arrow, path) in self.arrows.iter().zip(&paths) {
            if path.iter().any(|dot| taken.contains(&dot.spot())) {
                return None;
            }
            canvas.stroke(path, arrow.stroke, arrow.label.role);
        }
        for (arrow, path) in self.arrows.iter().zip(&paths) {
            let tip = path.last()?.spot();
            canvas.put(tip.x, tip.y, self.shapes[arrow.to].head(tip), arrow.label.role);
            taken.insert(tip);
        }
        for (index, arrow) in self.arrows.iter().enumerate() {
            let start = self.label_start(index, &paths, &taken)?;
            canvas.put_cell(start.x, start.y, &arrow.label);
            taken.extend(curve::span(start, width_of(&arrow.label)));
        }
        for (name, shape) in self.diagram.states.iter().zip(&self.shapes) {
            draw_state(&mut canvas, name, shape);
        }
        Some(canvas)
    }

    fn label_start(&self, index: usize, paths: &[Vec<Dot>], taken: &HashSet<Spot>) -> Option<Spot> {
        let arrow = &self.arrows[index];
        let width = width_of(&arrow.label);
        let mut taken = taken.clone();
        for (other, path) in paths.iter().enumerate() {
            if other != index {
                taken.extend(path.iter().map(|dot| dot.spot()));
            }
        }
        if arrow.from != arrow.to {
            return curve::label_start(&paths[index], width, &taken);
        }
        let shape = &self.shapes[arrow.from];
        let x = if self.loops_left(arrow.from) {
            shape.columns.start.checked_sub(LOOP_WIDTH + 1 + width)?
        } else {
            shape.columns.end + LOOP_WIDTH + 1
        };
        let start = Spot { x, y: shape.middle_line() };
        let is_free = curve::span(start, width).all(|spot| !taken.contains(&spot));
        if is_free { Some(start) } else { None }
    }
}

fn draw_state(canvas: &mut Canvas, name: &Cell, shape: &Shape) {
    let outline = match (shape.lines.len(), name.is_bracketed) {
        (1, false) => [['(', ' ', ')']].as_slice(),
        (1, true) => &[['[', ' ', ']']],
        (_, false) => &[['╭', '─', '╮'], ['│', ' ', '│'], ['╰', '─', '╯']],
        (_, true) => &[['┏', '━', '┓'], ['┃', ' ', '┃'], ['┗', '━', '┛']],
    };
    let role = if name.is_bracketed { name.role } else { Role::Plain };
    let inside = shape.columns.len().saturating_sub(2);
    for (y, [left, fill, right]) in shape.lines.clone().zip(outline) {
        let line = format!("{left}{}{right}", fill.to_string().repeat(inside));
        canvas.put(shape.columns.start, y, &line, role);
    }
    let x = shape.columns.start + (shape.columns.len() - width_of(name)) / 2;
    canvas.put_cell(x, shape.middle_line(), name);
}
