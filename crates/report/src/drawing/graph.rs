//! Tanner graphs: round variable nodes above, square check nodes below, and the edges between them.

use std::collections::BTreeMap;

use bitbench_bits::sorting;
use bitbench_registry::trace::{Branch, Graph, Node};

use super::Room;
use super::canvas::{Anchor, Canvas};
use super::geometry::{Curve, Point, Rect, at, greatest, window};
use super::labels::Labeller;
use super::style::{PAPER, Pen};
use super::text::Font;

/// The distance between the two rows.
const DEPTH: f64 = 160.0;

/// Nodes spread out this far while there is room.
const LOOSEST_PITCH: f64 = 76.0;

const VALUE_HEIGHT: f64 = 18.0;

const LABEL_PLACES: [f64; 9] = [0.3, 0.38, 0.22, 0.46, 0.54, 0.62, 0.7, 0.16, 0.78];

/// The half width of the nodes of one row, and the least distance between them.
fn measures(nodes: &[Node]) -> (f64, f64) {
    let names = greatest(nodes.iter().map(|node| Font::Small.width(&node.name.text)));
    let radius = (names / 2.0 + 4.0).max(12.0);
    let values = nodes.iter().flat_map(|node| &node.values);
    let widest_value = greatest(values.map(|value| Font::Small.width(&value.text)));
    (radius, widest_value.max(2.0 * radius) + 5.0)
}

pub(super) fn draw(graph: &Graph, room: Room) -> Canvas {
    let (radius, variable_pitch) = measures(&graph.variables);
    let (half_side, check_pitch) = measures(&graph.checks);
    let captions = graph.variable_captions.iter().chain(&graph.check_captions);
    let margin = greatest(captions.map(|caption| Font::Small.width(caption)));
    let fitting = |pitch: f64| (((room.limit - margin) / pitch) as usize).max(1);

    let shown = window(graph.focus, graph.variables.len(), fitting(variable_pitch));
    let checks = shown_checks(graph, |variable| shown.contains(&variable), fitting(check_pitch));
    let least = (shown.len() as f64 * variable_pitch).max(checks.len() as f64 * check_pitch);
    let loosest = shown.len().max(checks.len()) as f64 * LOOSEST_PITCH;
    let width = least.max(loosest.min(room.width - margin - 16.0));
    let variable_centres = spread(shown.clone().collect(), width, 0.0);
    let check_centres = spread(checks, width, DEPTH);

    let mut edges: Vec<(&Branch, Curve)> = Vec::new();
    for edge in &graph.edges {
        if let (Some(&from), Some(&to)) =
            (variable_centres.get(&edge.from), check_centres.get(&edge.to))
        {
            let way = Curve::bent(from + at(0.0, radius), to - at(0.0, half_side), 0.0);
            edges.push((edge, way));
        }
    }
    sorting::sort_by_key(&mut edges, |(edge, _)| edge.stroke);

    let mut canvas = Canvas::default();
    for (edge, way) in &edges {
        canvas.curve(*way, Pen::of(edge));
    }
    let mut labeller = Labeller::new(edges.iter().map(|(_, way)| *way));
    for (index, (edge, _)) in edges.iter().enumerate().rev() {
        labeller.label(&mut canvas, index, &LABEL_PLACES, &[&edge.label]);
    }

    let values = graph.variables.iter().map(|node| node.values.len()).max().unwrap_or(0);
    let above = -radius - 12.0 - (values.max(1) - 1) as f64 * VALUE_HEIGHT;
    let below = DEPTH + half_side + 13.0;
    for (&index, &centre) in &variable_centres {
        let node = &graph.variables[index];
        canvas.circle(centre, radius, Pen::outline(&node.name), PAPER);
        write_node(&mut canvas, node, centre, above);
    }
    for (&index, &centre) in &check_centres {
        let node = &graph.checks[index];
        let square = Rect::around(centre, 2.0 * half_side, 2.0 * half_side);
        canvas.frame(square, 0.0, Pen::outline(&node.name), PAPER);
        write_node(&mut canvas, node, centre, below);
    }
    for (captions, top) in [(&graph.variable_captions, above), (&graph.check_captions, below)] {
        for (line, caption) in captions.iter().enumerate() {
            canvas.caption(at(-6.0, top + line as f64 * VALUE_HEIGHT), Anchor::End, caption);
        }
    }
    canvas.cut_columns(&shown, graph.variables.len(), "variable node");
    canvas.leave_out(graph.checks.len() - check_centres.len(), "check node", "elsewhere");
    canvas.leave_out(graph.edges.len() - edges.len(), "edge", "to them");
    canvas
}

/// At most `most` checks, in order. If not all fit, they are those that are marked, and then those
/// with an edge to a variable that `is_shown`.
fn shown_checks(graph: &Graph, is_shown: impl Fn(usize) -> bool, most: usize) -> Vec<usize> {
    let mut edges_in_view = vec![0_usize; graph.checks.len()];
    for edge in graph.edges.iter().filter(|edge| is_shown(edge.from)) {
        if let Some(count) = edges_in_view.get_mut(edge.to) {
            *count += 1;
        }
    }
    let mut checks: Vec<usize> = (0..graph.checks.len()).collect();
    sorting::sort_by_key(&mut checks, |&check| {
        (!graph.checks[check].name.is_bracketed, edges_in_view[check] == 0)
    });
    checks.truncate(most);
    sorting::sort(&mut checks);
    checks
}

/// The centre of each of `nodes`, spread evenly over `width` at the height `y`.
fn spread(nodes: Vec<usize>, width: f64, y: f64) -> BTreeMap<usize, Point> {
    let pitch = width / nodes.len() as f64;
    let centre = |(place, node)| (node, at((place as f64 + 0.5) * pitch, y));
    nodes.into_iter().enumerate().map(centre).collect()
}

/// Writes the name of `node` in it, and its values from the height `top` down.
fn write_node(canvas: &mut Canvas, node: &Node, centre: Point, top: f64) {
    canvas.cell(centre, Anchor::Middle, Font::Small, &node.name);
    for (line, value) in node.values.iter().enumerate() {
        let place = at(centre.x, top + line as f64 * VALUE_HEIGHT);
        canvas.cell(place, Anchor::Middle, Font::Small, value);
    }
}
