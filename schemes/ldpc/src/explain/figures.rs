//! The pictures and phrases that several sections share.

use bitbench_bits::number::Precision;
use bitbench_bits::text::{count, join, list};
use bitbench_registry::trace::{Branch, Cell, Graph, Grid, Node, Role, Row, Stroke};

use crate::peeling::Peel;
use crate::structure::Structure;

/// A sum of more bits than this is not written out.
const MAX_TERMS: usize = 8;

/// A bit's position in the word that is sent. Those that are not sent are u1, u2 and so on.
pub(super) fn name(code: &Structure, bit: usize) -> String {
    if bit < code.sent.start {
        format!("u{}", bit + 1)
    } else if bit < code.sent.end {
        (bit - code.sent.start + 1).to_string()
    } else {
        format!("u{}", bit - code.n() + 1)
    }
}

fn counted(noun: &str, names: Vec<String>) -> String {
    format!("{noun}{} {}", if names.len() == 1 { "" } else { "s" }, list(names))
}

/// `bit 3`, `bits 3 and 5`.
pub(super) fn bits(code: &Structure, bits: impl IntoIterator<Item = usize>) -> String {
    counted("bit", bits.into_iter().map(|bit| name(code, bit)).collect())
}

/// `check 1`, `checks 1 and 2`.
pub(super) fn checks(checks: &[usize]) -> String {
    counted("check", checks.iter().map(|check| (check + 1).to_string()).collect())
}

/// `every check holds`, `1 check fails`, `2 checks fail`.
pub(super) fn failing(checks: usize) -> String {
    match checks {
        0 => "every check holds".into(),
        1 => "1 check fails".into(),
        _ => format!("{checks} checks fail"),
    }
}

/// `+5.00 - 3.75 + 1.20`.
pub(super) fn sum_of(precision: Precision, first: f32, terms: &[f32]) -> String {
    let mut text = precision.signed(first);
    for &term in terms {
        text += &format!(" {} {}", if term < 0.0 { '-' } else { '+' }, precision.magnitude(term));
    }
    text
}

/// `+5.00 - 3.75 = +1.25`, or with `≈` where the terms as printed do not give the `total`.
pub(super) fn equation(precision: Precision, first: f32, terms: &[f32], total: f32) -> String {
    let as_printed =
        terms.iter().fold(precision.seen(first), |sum, &term| sum + precision.seen(term));
    let relation = precision.relation(as_printed, total);
    format!("{} {relation} {}", sum_of(precision, first, terms), precision.signed(total))
}

/// `1 ⊕ 0 ⊕ 1`, or `9 ones mod 2` where that would be long.
pub(super) fn xor_of(terms: &[Option<bool>]) -> String {
    if terms.len() > MAX_TERMS {
        let ones = terms.iter().filter(|&&term| term == Some(true)).count();
        return format!("{} mod 2", count(ones, "one"));
    }
    let digits: Vec<&str> = terms.iter().map(|&term| digit(term)).collect();
    if digits.is_empty() { "nothing".into() } else { join(&digits, " ⊕ ") }
}

fn digit(value: Option<bool>) -> &'static str {
    match value {
        None => "?",
        Some(false) => "0",
        Some(true) => "1",
    }
}

/// The sum of `terms`, unless one is unknown.
fn parity(terms: &[Option<bool>]) -> Option<bool> {
    terms.iter().try_fold(false, |sum, &term| Some(sum ^ term?))
}

/// A tick or a cross for a check on these `terms`, or a question mark.
pub(super) fn verdict(terms: &[Option<bool>]) -> Cell {
    match parity(terms) {
        Some(is_odd) => Cell::judged("", !is_odd),
        None => Cell::new("?", Role::Erased),
    }
}

/// A tick or a cross for a check on these `terms`, with the sum that gives it.
pub(super) fn worked_verdict(terms: &[Option<bool>]) -> Cell {
    match parity(terms) {
        Some(is_odd) => Cell::judged(format!("{} = {}", xor_of(terms), u8::from(is_odd)), !is_odd),
        None if terms.len() > MAX_TERMS => verdict(terms),
        None => Cell::new(xor_of(terms), Role::Erased),
    }
}

/// The values in `word` of the bits of `check`.
pub(super) fn terms(code: &Structure, check: usize, word: &[Option<bool>]) -> Vec<Option<bool>> {
    code.graph.bits_of(check).map(|bit| word[bit]).collect()
}

/// The numbers of the bits that are sent.
pub(super) fn ruler<'a>(code: &Structure) -> Row<'a> {
    Row::ruler(code.n(), |index| index + 1).labelled("bit")
}

/// A row of H, with its 1s in this `role`.
pub(super) fn matrix_row(code: &Structure, check: usize, role: Role) -> Row<'_> {
    let cell = move |bit| match code.graph.edge(check, bit) {
        Some(_) => Cell::bit(true, role),
        None => Cell::dot(),
    };
    Row::new(format!("check {}", check + 1), code.n(), cell)
}

/// The `top` row over H, with each check's sum of `word`. The `active` checks stand out.
pub(super) fn over_matrix<'a>(
    code: &'a Structure,
    top: Row<'a>,
    word: Vec<Option<bool>>,
    active: Vec<usize>,
) -> Grid<'a> {
    let focus = active.first().copied().unwrap_or(0);
    let row = move |check: usize| {
        let role = Role::Check.or_active(active.contains(&check));
        matrix_row(code, check, role).note(worked_verdict(&terms(code, check, &word)))
    };
    let grid = Grid::new().row(ruler(code)).row(top.linked()).pin();
    grid.rows(code.graph.checks().len(), row).focus_row(focus)
}

/// The bits of one check of a large code, with their values, and the one that it gives in brackets.
pub(super) fn one_check<'a>(code: &'a Structure, peel: Peel, word: &'a [bool]) -> Grid<'a> {
    let members: Vec<usize> = code.graph.bits_of(peel.check).collect();
    let value = |&bit: &usize| {
        if bit == peel.bit {
            Cell::bit(word[bit], Role::Active).bracketed()
        } else {
            Cell::bit(word[bit], Role::Data)
        }
    };
    let names = members.iter().map(|&bit| Cell::new(name(code, bit), Role::Faint));
    Grid::new()
        .row(Row::cells("bit", names))
        .row(Row::cells("value", members.iter().map(value)))
        .focus_column(members.binary_search(&peel.bit).unwrap_or(0))
}

/// How the other bits of a check give the one that `peel` names.
pub(super) fn solving(code: &Structure, peel: Peel, word: &[bool]) -> String {
    let others = code.graph.bits_of(peel.check).filter(|&bit| bit != peel.bit);
    let values: Vec<Option<bool>> = others.map(|bit| Some(word[bit])).collect();
    let value = u8::from(word[peel.bit]);
    let sum = match values.len() {
        0 | 1 => format!("the bit is {value}"),
        2..=MAX_TERMS => format!("the bit is {} = {value}", xor_of(&values)),
        others => {
            let ones = values.iter().filter(|&&value| value == Some(true)).count();
            format!("with {ones} of the {others} others at 1, the bit is {value}")
        }
    };
    format!(
        "Bit {} is the only unknown one in check {}. The XOR must be 0, so {sum}.",
        name(code, peel.bit),
        peel.check + 1
    )
}

pub(super) fn bit_node(code: &Structure, bit: usize, values: Vec<Cell>) -> Node {
    Node::new(Cell::new(name(code, bit), Role::Data), values)
}

pub(super) fn check_node(check: usize, values: Vec<Cell>) -> Node {
    Node::new(Cell::of(check + 1, Role::Check), values)
}

/// The part of the graph among these `bits` and `checks`. An edge is thick if `lit` labels it.
pub(super) fn subgraph(
    code: &Structure,
    bits: Vec<(usize, Node)>,
    checks: Vec<(usize, Node)>,
    lit: &dyn Fn(usize, usize) -> Option<Cell>,
) -> Graph {
    let mut edges = Vec::new();
    for (to, &(check, _)) in checks.iter().enumerate() {
        for (from, &(bit, _)) in bits.iter().enumerate() {
            if code.graph.edge(check, bit).is_none() {
                continue;
            }
            edges.push(match lit(check, bit) {
                Some(label) => Branch::new(from, to, label).stroke(Stroke::Thick),
                None => Branch::line(from, to, Role::Faint),
            });
        }
    }
    let nodes = |pairs: Vec<(usize, Node)>| pairs.into_iter().map(|(_, node)| node).collect();
    Graph::new(nodes(bits), nodes(checks), edges)
}

/// The whole graph of a small code, with these values beside its nodes.
pub(super) fn whole_graph(
    code: &Structure,
    bit_values: &dyn Fn(usize) -> Vec<Cell>,
    check_values: &dyn Fn(usize) -> Vec<Cell>,
    lit: &dyn Fn(usize, usize) -> Option<Cell>,
) -> Graph {
    let bits = code.graph.bits().map(|bit| (bit, bit_node(code, bit, bit_values(bit))));
    let checks = code.graph.checks().map(|check| (check, check_node(check, check_values(check))));
    subgraph(code, bits.collect(), checks.collect(), lit)
}

/// The label of an edge that is lit and carries no message.
pub(super) fn unlabelled(role: Role) -> Option<Cell> {
    Some(Cell::new("", role))
}
