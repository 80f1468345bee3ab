//! Tanner graphs: a row of variables, a row of checks, and straight edges between them.

use std::collections::HashSet;

use bitbench_bits::sorting;
use bitbench_figure::{Branch, Graph, Node, Role, Stroke};

use crate::canvas::{margin, whole_width, width_of};
use crate::curve::{self, Dot, Spot};
use crate::view::crop_around;
use crate::{Canvas, Drawing, View};

/// The fewest and the most lines that the edges span.
const MIN_DROP: usize = 3;
const MAX_DROP: usize = 14;

/// The most columns from one node of the fuller row to the next, unless its text needs more.
const MAX_PITCH: usize = 16;

/// One row of nodes, spread evenly over `run` columns from `left`.
struct Rank<'a> {
    nodes: &'a [Node],
    left: usize,
    run: usize,
}

impl Rank<'_> {
    fn x(&self, index: usize) -> usize {
        self.left + (2 * index + 1) * self.run / (2 * self.nodes.len())
    }

    /// Draws the nodes on line `y` between these `walls`, and their values from line `values_top`.
    fn draw(&self, canvas: &mut Canvas, walls: [&str; 2], y: usize, values_top: usize) {
        for (index, Node { name, values, .. }) in self.nodes.iter().enumerate() {
            let start = self.x(index).saturating_sub(width_of(name) / 2 + 1);
            canvas.put(start, y, walls[0], name.role);
            let end = canvas.put_cell(start + 1, y, name);
            canvas.put(end, y, walls[1], name.role);
            if name.is_bracketed {
                canvas.put(start.saturating_sub(1), y, "▶", name.role);
                canvas.put(end + 1, y, "◀", name.role);
            }
            for (line, value) in values.iter().enumerate() {
                canvas.put_centred(self.x(index), values_top + line, value);
            }
        }
    }
}

fn value_lines(nodes: &[Node]) -> usize {
    margin(nodes.iter().map(|node| node.values.len()), 0)
}

/// The columns that a row of nodes needs.
fn least_run(nodes: &[Node]) -> usize {
    let width = |node: &Node| {
        margin(node.values.iter().map(whole_width), 0).max(whole_width(&node.name) + 2)
    };
    nodes.len() * margin(nodes.iter().map(width), 1)
}

pub(crate) fn draw(graph: &Graph, view: View) -> Drawing {
    let captions = graph.variable_captions.iter().chain(&graph.check_captions);
    let left = margin(captions.map(|caption| caption.chars().count()), 1);
    let most_run = MAX_PITCH * graph.variables.len().max(graph.checks.len());
    let run = view.width.saturating_sub(left).min(most_run);
    let run = run.max(least_run(&graph.variables)).max(least_run(&graph.checks));
    let variables = Rank { nodes: &graph.variables, left, run };
    let checks = Rank { nodes: &graph.checks, left, run };

    let top = value_lines(&graph.variables);
    let spare = view.height.saturating_sub(top + 2 + value_lines(&graph.checks));
    let bottom = top + 1 + spare.clamp(MIN_DROP, MAX_DROP);
    let mut edges = Vec::new();
    for edge in &graph.edges {
        if edge.from < graph.variables.len() && edge.to < graph.checks.len() {
            let start = Dot::of(variables.x(edge.from), top + 1).moved(0, -1);
            let end = Dot::of(checks.x(edge.to), bottom - 1).moved(0, 1);
            edges.push((edge, curve::line(start, end)));
        }
    }
    sorting::sort_by_key(&mut edges, |(edge, _)| (edge.stroke, edge.label.role != Role::Faint));

    let mut canvas = Canvas::default();
    for (edge, path) in &edges {
        canvas.stroke(path, edge.stroke, edge.label.role);
    }
    draw_labels(&mut canvas, &edges);
    variables.draw(&mut canvas, ["(", ")"], top, 0);
    checks.draw(&mut canvas, ["[", "]"], bottom, bottom + 1);
    for (line, caption) in graph.variable_captions.iter().enumerate() {
        canvas.put(0, line, caption, Role::Faint);
    }
    for (line, caption) in graph.check_captions.iter().enumerate() {
        canvas.put(0, bottom + 1 + line, caption, Role::Faint);
    }
    let focus = if graph.focus < graph.variables.len() { variables.x(graph.focus) } else { 0 };
    crop_around(&canvas, view, focus, 0)
}

/// Writes each label on its edge: clear of all other thick edges if it can be, and else only of
/// the other labels.
fn draw_labels(canvas: &mut Canvas, edges: &[(&Branch, Vec<Dot>)]) {
    let mut labels: HashSet<Spot> = HashSet::new();
    for (index, (edge, path)) in edges.iter().enumerate() {
        let width = width_of(&edge.label);
        if width == 0 {
            continue;
        }
        let mut crowded = labels.clone();
        for (other, (other_edge, other_path)) in edges.iter().enumerate() {
            if other != index && other_edge.stroke == Stroke::Thick {
                crowded.extend(other_path.iter().map(|dot| dot.spot()));
            }
        }
        let clear = curve::label_start(path, width, &crowded);
        if let Some(start) = clear.or_else(|| curve::label_start(path, width, &labels)) {
            canvas.put_cell(start.x, start.y, &edge.label);
            // A column on each side keeps two numbers from reading as one.
            labels.extend(curve::span(Spot { x: start.x.saturating_sub(1), ..start }, width + 2));
        }
    }
}
