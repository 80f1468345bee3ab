//! The figures that no scheme's own snapshots show in full, and all of them in any room.

use bitbench_figure::{
    Arrow, Block, BlockDiagram, Branch, Butterfly, Cell, Circles, Convolver, Feedback, Figure,
    Graph, Grid, GridPoint, Node, Plot, Role, Row, Series, SeriesKind, StateDiagram, Stroke, Tap,
    Trellis, TrellisColumn,
};
use bitbench_render::{View, draw};

fn plain(text: impl ToString) -> Cell {
    Cell::of(text, Role::Plain)
}

fn bits(text: &str) -> Vec<Cell> {
    text.chars().map(plain).collect()
}

fn tap(label: &str, takes: &str, value: u8) -> Tap {
    Tap::new(label.into(), takes.chars().map(|bit| bit == '1').collect(), plain(value))
}

fn recursive_register() -> Figure<'static> {
    let taps = vec![Tap::systematic("data".into(), 0, plain(1)), tap("g=5", "101", 0)];
    let feedback = Feedback::new(plain(1), vec![1, 2]);
    Figure::Convolver(Convolver::new(bits("010"), taps).with_feedback(feedback))
}

fn two_registers() -> Figure<'static> {
    let taps = vec![tap("out 1", "11001", 0), tap("out 2", "00110", 1), tap("out 3", "10011", 0)];
    Figure::Convolver(Convolver::new(bits("10011"), taps).next_register_at(3))
}

/// Four states, each with a branch to every one.
fn complete_branches() -> Vec<Branch> {
    let branch = |index: usize| {
        let label = plain(format!("{:02b}/{:03b}", index % 4, index * 5 % 8));
        let stroke = if index == 6 { Stroke::Thick } else { Stroke::Thin };
        Branch::new(index / 4, index % 4, label).stroke(stroke)
    };
    (0..16).map(branch).collect()
}

fn state_names() -> impl Iterator<Item = String> {
    (0..4).map(|state| format!("{state:02b}"))
}

fn complete_states() -> Figure<'static> {
    Figure::States(StateDiagram::new(state_names().map(plain).collect(), complete_branches()))
}

fn complete_trellis() -> Figure<'static> {
    let column = |heading: &str| {
        let nodes = ["0.0|1.5", "2.5|0.0", "1.0|3.5", "4.0|2.0"].map(plain).into();
        TrellisColumn::new(plain(heading), nodes, complete_branches()).footed(plain("+1.5"))
    };
    let rows = state_names().map(|name| (name, Cell::default())).collect();
    let columns = vec![column(""), column("101"), column("011")];
    Figure::Trellis(Trellis::new(rows, columns, 2).headed("received").footed("LLR"))
}

fn tanner_graph() -> Figure<'static> {
    let channel = ["+2.1", "-0.4", "+1.7", "+0.9", "+1.2", "+2.5", "+1.1"];
    let variable = |bit: usize| Node::new(plain(bit + 1), [plain(channel[bit])]);
    let mut checks: Vec<Node> = (1..=3)
        .map(|check| Node::new(plain(format!("c{check}")), [Cell::judged("", check == 2)]))
        .collect();
    checks[0].name.is_bracketed = true;
    let mut edges = Vec::new();
    for (bit, message) in [(0, "-0.3"), (1, "+0.7"), (3, "-0.3"), (4, "-0.3")] {
        edges.push(Branch::new(bit, 0, plain(message)).stroke(Stroke::Thick));
    }
    for (bit, check) in [(0, 1), (2, 1), (3, 1), (5, 1), (1, 2), (2, 2), (3, 2), (6, 2)] {
        edges.push(Branch::line(bit, check, Role::Faint));
    }
    let graph = Graph::new((0..7).map(variable).collect(), checks, edges);
    Figure::Graph(graph.captioned(&["channel"], &["holds"]))
}

fn small_butterfly() -> Figure<'static> {
    let levels = ["00010011", "00110001", "11110101", "10100101"];
    let value = move |level: usize, wire: usize| {
        let cell = plain(&levels[level][wire..=wire]);
        if level == 1 && wire == 2 { cell.bracketed() } else { cell }
    };
    Figure::Butterfly(Butterfly::new(3, value).frozen(|wire| [0, 1, 2, 4].contains(&wire)))
}

fn huge_butterfly() -> Figure<'static> {
    Figure::Butterfly(Butterfly::new(40, |level, wire| plain((wire >> level) & 1)).focus(1000))
}

fn line_plot() -> Figure<'static> {
    let series = |name, values: [f64; 6]| {
        Series::new(name, SeriesKind::Line, Role::Plain, (1..).zip(values))
    };
    let plot = Plot::new("iteration", "failing")
        .with(series("checks", [40.0, 28.0, 21.0, 9.0, 2.0, 0.0]))
        .with(series("bits", [25.0, 17.0, f64::NAN, 4.0, 1.0, 0.0]));
    Figure::Plot(plot.pointing_at(4))
}

fn bar_plot() -> Figure<'static> {
    let frozen = [(0, 0.004), (1, 0.12), (2, 0.19), (4, 0.32)];
    let free = [(3, 0.68), (5, 0.81), (6, 0.88), (7, 0.996)];
    let plot = Plot::new("channel", "capacity")
        .with(Series::new("data", SeriesKind::Bars, Role::Data, free))
        .with(Series::new("frozen", SeriesKind::Bars, Role::Faint, frozen));
    Figure::Plot(plot)
}

fn crowded_plot() -> Figure<'static> {
    let points = (0..1000).map(|x| (x, (x % 250) as f64 / 50.0 - 2.0));
    let series = Series::new("", SeriesKind::Line, Role::Plain, points);
    Figure::Plot(Plot::new("bit", "belief").with(series))
}

fn wrapped_grid() -> Figure<'static> {
    let cell = |index: usize| {
        let cell = Cell::bit(index.is_multiple_of(3), Role::Data);
        if [0, 7, 8].contains(&index) { cell.damaged() } else { cell }
    };
    Grid::new().row(Row::ruler(50, |index| index + 1)).row(Row::new("word", 50, cell)).into()
}

/// A loop with an arrow in each direction, a fork and a corner.
fn feedback_loop() -> Figure<'static> {
    let at = GridPoint::new;
    let arrow = |from, to, label: &str| Arrow::through([from, to]).labelled(label, Role::Plain);
    BlockDiagram::new()
        .block(Block::text(at(0, 0), "in", Role::Data))
        .block(Block::boxed(at(2, 0), "first", Role::Plain).line("stage", Role::Faint))
        .block(Block::boxed(at(3, 0), "second", Role::Plain))
        .block(Block::boxed(at(3, 1), "third", Role::Plain))
        .block(Block::boxed(at(2, 1), "fourth", Role::Plain))
        .block(Block::text(at(4, 1), "out", Role::Data))
        .arrow(Arrow::through([at(0, 0), at(2, 0)]))
        .arrow(Arrow::through([at(0, 0), at(1, 0), at(1, 1), at(2, 1)]))
        .arrow(arrow(at(2, 0), at(3, 0), "right"))
        .arrow(arrow(at(3, 0), at(3, 1), "down"))
        .arrow(arrow(at(3, 1), at(2, 1), "left"))
        .arrow(arrow(at(2, 1), at(2, 0), "up"))
        .arrow(Arrow::through([at(3, 1), at(4, 1)]))
        .into()
}

fn examples() -> Vec<(&'static str, Figure<'static>)> {
    vec![
        ("recursive_register", recursive_register()),
        ("two_registers", two_registers()),
        ("complete_states", complete_states()),
        ("complete_trellis", complete_trellis()),
        ("tanner_graph", tanner_graph()),
        ("small_butterfly", small_butterfly()),
        ("huge_butterfly", huge_butterfly()),
        ("line_plot", line_plot()),
        ("bar_plot", bar_plot()),
        ("crowded_plot", crowded_plot()),
        ("wrapped_grid", wrapped_grid()),
        ("feedback_loop", feedback_loop()),
    ]
}

#[test]
fn each_figure_is_as_it_was_seen_in_a_small_room_and_a_large_one() {
    for (name, figure) in examples() {
        let small = draw(&figure, View::new(76, 9)).canvas;
        let large = draw(&figure, View::new(120, 21)).canvas;
        insta::assert_snapshot!(name, format!("{small}\n{large}"), name);
    }
}

#[test]
fn no_figure_leaves_its_room_even_if_either_is_empty() {
    let mut figures: Vec<Figure> = examples().into_iter().map(|(_, figure)| figure).collect();
    figures.extend([
        Figure::Convolver(Convolver::new(Vec::new(), Vec::new())),
        Figure::States(StateDiagram::new(Vec::new(), Vec::new())),
        Figure::Trellis(Trellis::new(Vec::new(), Vec::new(), 3)),
        Figure::Graph(Graph::new(Vec::new(), Vec::new(), complete_branches())),
        Figure::Butterfly(Butterfly::new(0, |_, _| Cell::default())),
        Figure::Plot(Plot::new("x", "y")),
        BlockDiagram::new().into(),
        Figure::Stack(vec![line_plot(), tanner_graph(), Grid::new().into()]),
        Circles::new(Default::default(), Default::default()).into(),
    ]);
    for figure in &figures {
        for (width, height) in [(0, 0), (1, 1), (7, 3), (30, 6), (58, 12), (200, 50)] {
            for pan in [(0, 0), (99, -99)] {
                let canvas = draw(figure, View::new(width, height).panned(pan)).canvas;
                assert!(canvas.width() <= width && canvas.height() <= height, "{canvas}");
            }
        }
    }
}
