//! Decoding a large code: counts for the whole, and one bit with its neighbours.

use bitbench_bits::text::count;
use bitbench_registry::trace::{
    Cell, Figure, Graph, Grid, Node, Plot, Role, Row, Series, SeriesKind, Step,
};

use super::figures::{self, name};
use super::record::DecodingRecord;
use crate::structure::Structure;

/// A neighbourhood has up to this many checks of its bit, and this many other bits of each.
const MAX_CHECKS: usize = 3;
const MAX_OTHERS: usize = 3;

/// The messages to one bit are drawn for up to this many checks.
const MAX_MESSAGES: usize = 8;

/// A row of H as the list of its bits, each in its `role`.
pub(super) fn listed<'a>(code: &Structure, check: usize, role: impl Fn(usize) -> Role) -> Row<'a> {
    let cells = code.graph.bits_of(check).map(|bit| Cell::new(name(code, bit), role(bit)));
    Row::cells(format!("check {}", check + 1), cells)
}

/// The graph near `focus`, with each bit's `value` and each check's `findings`.
pub(super) fn around(
    code: &Structure,
    focus: usize,
    value: impl Fn(usize) -> Cell,
    findings: impl Fn(usize) -> Vec<Cell>,
) -> Graph {
    around_among(code, focus, &|_| true, &value, &findings)
}

/// The graph near `focus`, with only those other bits that are `wanted`.
pub(super) fn around_among(
    code: &Structure,
    focus: usize,
    wanted: &dyn Fn(usize) -> bool,
    value: &dyn Fn(usize) -> Cell,
    findings: &dyn Fn(usize) -> Vec<Cell>,
) -> Graph {
    let checks: Vec<usize> = code.graph.checks_of(focus).take(MAX_CHECKS).collect();
    let mut bits = Vec::new();
    for &check in &checks {
        let is_new = |&bit: &usize| bit != focus && wanted(bit) && !bits.contains(&bit);
        let others: Vec<usize> =
            code.graph.bits_of(check).filter(is_new).take(MAX_OTHERS).collect();
        bits.extend(others);
    }
    let middle = bits.len() / 2;
    bits.insert(middle, focus);

    let bits = bits.into_iter().map(|bit| (bit, figures::bit_node(code, bit, vec![value(bit)])));
    let checks =
        checks.into_iter().map(|check| (check, figures::check_node(check, findings(check))));
    let lit = |_, bit| if bit == focus { figures::unlabelled(Role::Active) } else { None };
    let mut graph = figures::subgraph(code, bits.collect(), checks.collect(), &lit);
    graph.variables[middle].name = Cell::new(name(code, focus), Role::Active).bracketed();
    graph.focus(middle)
}

fn verdict(record: &DecodingRecord, check: usize) -> Cell {
    let bits = record.code.graph.bits_of(check);
    figures::verdict(&bits.map(|bit| record.as_peeled(bit)).collect::<Vec<_>>())
}

pub(super) fn checks(record: &DecodingRecord) -> Step<'_> {
    let code = &record.code;
    let checks = code.graph.checks().len();
    let unsent = code.graph.bits().len() - code.n();
    let erased =
        record.filled.len() + record.left.iter().filter(|bit| code.sent.contains(bit)).count();
    let opening = match (unsent, erased) {
        (0, 0) => "In the received word".into(),
        (0, _) => format!("With {} filled in where possible", count(erased, "erasure")),
        (_, 0) => format!("With the {unsent} punctured bits (u) filled in"),
        _ => format!(
            "With {unsent} punctured bits (u) and {erased} erased bits filled in where possible"
        ),
    };
    let finding = match record.failing.len() {
        0 => "none fails".into(),
        failing => figures::failing(failing),
    };
    let sentence = format!(
        "Each of the {checks} parity checks lists bits whose XOR must be 0. {opening}, {finding}."
    );
    let role = |bit: usize| record.cell(bit, record.as_peeled(bit)).role;
    let row = move |check: usize| {
        let mark = verdict(record, check);
        listed(code, check, role).labelled(format!("{} check {}", mark.text, check + 1))
    };
    let focus = record.failing.first().copied().unwrap_or(0);
    Step::new(sentence, Grid::new().rows(checks, row).focus_row(focus))
}

pub(super) fn neighbourhood(record: &DecodingRecord) -> Step<'_> {
    let code = &record.code;
    let value = |bit: usize| record.cell(bit, record.as_peeled(bit));
    let graph = around(code, record.focus, value, |check| vec![verdict(record, check)]);
    let checks = code.graph.checks_of(record.focus);
    let failing = checks.clone().filter(|check| record.failing.binary_search(check).is_ok());
    let sentence = format!(
        "This is the Tanner graph near bit {}, with a few variable nodes of each check node. The \
         bit is in {}, and fails {}.",
        name(code, record.focus),
        count(checks.len(), "check"),
        failing.count()
    );
    Step::new(sentence, Figure::Graph(graph.captioned(&["word"], &["holds"])))
}

pub(super) fn progress(record: &DecodingRecord, index: usize) -> Step<'_> {
    let state = &record.iterations[index];
    let mut failing = vec![record.failing.len()];
    let mut wrong: Vec<usize> = record.wrong.into_iter().collect();
    for iteration in &record.iterations {
        failing.push(iteration.failing);
        wrong.extend(iteration.wrong);
    }
    let action = match record.decoder.rule() {
        Some(_) => format!(
            "sends messages along all {} edges of the Tanner graph",
            record.code.graph.edge_count()
        ),
        None => format!("flips {}", count(state.flips.len(), "bit")),
    };
    let mut sentence = format!(
        "Iteration {} {action}. The failing checks go from {} to {}",
        index + 1,
        failing[index],
        state.failing
    );
    let series = |name: &str, role: Role, counts: &[usize]| {
        let points = counts.iter().map(|&count| count as f64).enumerate();
        Series::new(name, SeriesKind::Line, role, points)
    };
    let mut plot = Plot::new("iteration", "count").pointing_at(index + 1);
    plot = plot.with(series("failing checks", Role::Check, &failing));
    if let Some(now) = state.wrong {
        sentence += &format!(", and the wrong bits from {} to {now}", wrong[index]);
        plot = plot.with(series("wrong bits", Role::Error, &wrong));
    }
    Step::new(sentence + ".", Figure::Plot(plot))
}

pub(super) fn one_bit(record: &DecodingRecord, index: usize) -> Step<'_> {
    let code = &record.code;
    let focus = record.focus;
    let state = &record.iterations[index];
    let channel = record.channel(focus);
    let (shown, rest) = state.focus_messages.split_at(state.focus_messages.len().min(MAX_MESSAGES));

    let precision = record.precision;
    let signed = |llr: f32| precision.signed(llr);
    let equation = if rest.is_empty() {
        figures::equation(precision, channel, shown, state.focus_belief)
    } else {
        format!(
            "{}, and {} from {} more, give {}",
            figures::sum_of(precision, channel, shown),
            signed(rest.iter().sum()),
            rest.len(),
            signed(state.focus_belief)
        )
    };
    let decision = if state.focus_belief == 0.0 {
        "undecided".into()
    } else {
        format!("a {}", u8::from(state.focus_belief < 0.0))
    };
    let sentence = format!(
        "Iteration {}: the belief in bit {} is its channel LLR plus the messages from its check \
         nodes. {equation}, so it is {decision}.",
        index + 1,
        name(code, focus)
    );

    let values = [channel, state.focus_belief].map(|value| Cell::new(signed(value), Role::Data));
    let bit = Node::new(Cell::new(name(code, focus), Role::Active), values);
    let mut checks = Vec::new();
    for (check, &message) in code.graph.checks_of(focus).zip(shown) {
        let values = vec![Cell::new(signed(message), Role::Active)];
        checks.push((check, figures::check_node(check, values)));
    }
    let lit = |_, _| figures::unlabelled(Role::Active);
    let graph = figures::subgraph(code, vec![(focus, bit)], checks, &lit);
    Step::new(sentence, Figure::Graph(graph.captioned(&["channel", "belief"], &["message"])))
}
