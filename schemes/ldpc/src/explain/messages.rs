//! Belief propagation on a small code, a message at a time.

use bitbench_bits::number::{self, Precision};
use bitbench_bits::text::{count, join, list};
use bitbench_registry::trace::{Cell, Figure, Grid, Role, Row, Step};

use super::figures;
use super::record::DecodingRecord;
use crate::decoder::Schedule;
use crate::propagation::Rule;
use crate::structure::Structure;

/// The tanh rule is written out for up to this many other bits.
const MAX_FACTORS: usize = 3;

/// The significant digits of a factor that is no LLR.
const DIGITS: usize = 4;

/// From here on, those digits do not tell a product of tanh from 1.
const NEARLY_ONE: f64 = 0.9995;

/// Each check has a step for its inputs, and one for each of its messages.
pub(super) fn steps_per_iteration(code: &Structure) -> usize {
    code.graph.checks().len() + code.graph.edge_count()
}

/// A belief in `bit`, marked if it is known to have the wrong sign.
fn belief_cell(record: &DecodingRecord, bit: usize, belief: f32) -> Cell {
    let is_wrong = belief != 0.0 && record.is_wrong(bit, belief < 0.0);
    Cell::new(record.precision.signed(belief), if is_wrong { Role::Error } else { Role::Data })
}

fn channel_row(record: &DecodingRecord) -> Row<'_> {
    let cell = |bit| belief_cell(record, bit, record.channel(bit));
    Row::new("channel LLR", record.code.n(), cell).linked()
}

pub(super) fn channel(record: &DecodingRecord) -> Step<'_> {
    let code = &record.code;
    let mut sentence =
        "A bit's belief starts as its channel log-likelihood ratio (LLR), ln(P(0) / P(1)). Plus \
         means 0 and minus means 1. A larger magnitude means a more reliable bit."
            .to_owned();
    let scale = record.received.llr_scale();
    if record.received.soft().is_none() {
        sentence +=
            &format!(" Each hard bit gets the magnitude {}.", record.precision.magnitude(scale));
    } else if scale != 1.0 {
        sentence += &format!(
            " On this channel the LLR is {} times the received value.",
            number::significant(scale.into(), DIGITS)
        );
    }
    if record.unknown.weight() > 0 {
        sentence += " An erased bit starts at 0.";
    }
    let received = Row::new("received", code.n(), |bit| record.cell(bit, record.as_received(bit)));
    let grid = Grid::new().row(figures::ruler(code)).row(received.linked());
    Step::new(sentence, grid.row(channel_row(record)))
}

/// A moment in one iteration, at which a check is at work.
#[derive(Clone, Copy)]
struct Moment<'a> {
    record: &'a DecodingRecord,
    iteration: usize,
    check: usize,
    /// The messages on the edges before this one have been sent.
    next_edge: usize,
}

pub(super) fn exchange(record: &DecodingRecord, index: usize) -> Step<'_> {
    let graph = &record.code.graph;
    let iteration = index / steps_per_iteration(&record.code);
    let within = index % steps_per_iteration(&record.code);
    let has_begun = |&check: &usize| graph.edges_of(check).start + check <= within;
    let check = graph.checks().rfind(has_begun).unwrap_or(0);
    let moment = Moment { record, iteration, check, next_edge: within - check };
    let sent = moment.next_edge - graph.edges_of(check).start;
    match graph.bits_of(check).take(sent).last() {
        Some(bit) => moment.message(bit),
        None => moment.inputs_step(),
    }
}

impl<'a> Moment<'a> {
    fn signed(self, llr: f32) -> String {
        self.record.precision.signed(llr)
    }

    fn input(self, edge: usize) -> f32 {
        self.record.iterations[self.iteration].inputs[edge]
    }

    /// The check's message along `edge` in the iteration before.
    fn former(self, edge: usize) -> Option<f32> {
        Some(self.record.iterations[self.iteration.checked_sub(1)?].messages[edge])
    }

    /// The message from `check` that counts towards the new belief in `bit` by now.
    fn current_message(self, check: usize, bit: usize) -> Option<f32> {
        let edge = self.record.code.graph.edge(check, bit)?;
        if edge < self.next_edge {
            return Some(self.record.iterations[self.iteration].messages[edge]);
        }
        if self.record.decoder.schedule == Schedule::Layered { self.former(edge) } else { None }
    }

    fn terms(self, bit: usize) -> impl Iterator<Item = f32> {
        self.record
            .code
            .graph
            .checks_of(bit)
            .filter_map(move |check| self.current_message(check, bit))
    }

    fn total(self, bit: usize) -> f32 {
        self.record.channel(bit) + self.terms(bit).sum::<f32>()
    }

    /// The belief in `bit` from which this check's input is made.
    fn belief_before(self, bit: usize) -> f32 {
        match (self.record.decoder.schedule, self.iteration.checked_sub(1)) {
            (Schedule::Layered, _) => self.total(bit),
            (Schedule::Flooding, Some(before)) => self.record.iterations[before].beliefs[bit],
            (Schedule::Flooding, None) => self.record.channel(bit),
        }
    }

    fn inputs_step(self) -> Step<'a> {
        let code = &self.record.code;
        let mut reports = Vec::new();
        for (edge, bit) in code.graph.edges_of(self.check).zip(code.graph.bits_of(self.check)) {
            let input = self.input(edge);
            reports.push(match self.former(edge) {
                Some(former) => figures::equation(
                    self.record.precision,
                    self.belief_before(bit),
                    &[-former],
                    input,
                ),
                None => self.signed(input),
            });
        }
        let what = match (self.iteration, self.record.decoder.schedule) {
            (0, Schedule::Layered) => "their beliefs",
            (0, Schedule::Flooding) => "their channel LLRs",
            _ => "their beliefs minus its own last messages",
        };
        let heading = format!("Iteration {}: check node {}", self.iteration + 1, self.check + 1);
        let sentence = if reports.is_empty() {
            format!("{heading} has no bits, so it receives no message.")
        } else {
            let bits = figures::bits(code, code.graph.bits_of(self.check));
            format!("{heading} receives from {bits} {what}: {}.", list(reports))
        };

        let lit = |check: usize, bit: usize| {
            let edge = code.graph.edge(check, bit).filter(|_| check == self.check)?;
            Some(Cell::new(self.signed(self.input(edge)), Role::Active))
        };
        let belief = |bit| vec![belief_cell(self.record, bit, self.belief_before(bit))];
        let mut graph = figures::whole_graph(code, &belief, &|_| Vec::new(), &lit);
        graph.checks[self.check].name = Cell::of(self.check + 1, Role::Active).bracketed();
        let first = code.graph.bits_of(self.check).next().unwrap_or(0);
        Step::new(sentence, Figure::Graph(graph.captioned(&["belief"], &[]).focus(first)))
    }

    /// How the message along `edge` follows from the check's other inputs.
    fn arithmetic(self, edge: usize) -> String {
        let edges = self.record.code.graph.edges_of(self.check);
        let others: Vec<f32> = edges.filter(|&at| at != edge).map(|at| self.input(at)).collect();
        let message = self.record.iterations[self.iteration].messages[edge];
        if others.is_empty() {
            return format!(
                "the check has no other bit, so this one must be 0, and the message is {}",
                self.signed(message)
            );
        }
        let listed = list(others.iter().map(|&input| self.signed(input)));
        if others.contains(&0.0) {
            return format!(
                "the other bits send {listed}. An LLR of 0 carries no information, so the message \
                 is 0"
            );
        }
        match self.record.decoder.rule() {
            Some(Rule::MinSum { scale }) => {
                let least = others.iter().map(|input| input.abs()).fold(f32::INFINITY, f32::min);
                let precision = self.record.precision;
                let as_printed = f64::from(scale) * precision.seen(least);
                let rule = if self.iteration == 0 && edge == 0 {
                    "Min-sum multiplies their signs, the scaling factor and their smallest \
                     magnitude:"
                } else {
                    "Min-sum gives"
                };
                format!(
                    "the other bits send {listed}. {rule} {}{scale} × {} {} {}",
                    if message < 0.0 { '-' } else { '+' },
                    precision.magnitude(least),
                    precision.relation(as_printed, message.abs()),
                    self.signed(message)
                )
            }
            _ => format!(
                "the sum-product rule gives {}",
                tanh_rule(self.record.precision, &others, message)
            ),
        }
    }

    fn check_row(self, check: usize, target: usize) -> Row<'a> {
        let code = &self.record.code;
        let cell =
            move |bit: usize| match (code.graph.edge(check, bit), self.current_message(check, bit))
            {
                (None, _) => Cell::dot(),
                (Some(_), None) => Cell::new("○", Role::Faint),
                (Some(_), Some(message)) if check == self.check && bit == target => {
                    Cell::new(self.signed(message), Role::Active).bracketed()
                }
                (Some(edge), Some(message)) => {
                    let role = if edge < self.next_edge { Role::Check } else { Role::Faint };
                    Cell::new(self.signed(message), role)
                }
            };
        Row::new(format!("check {}", check + 1), code.n(), cell)
    }

    /// The step of the message that has just gone to `bit`.
    fn message(self, bit: usize) -> Step<'a> {
        let record = self.record;
        let code = &record.code;
        let label = match record.decoder.schedule {
            Schedule::Layered => "belief",
            Schedule::Flooding => "sum",
        };
        let terms: Vec<f32> = self.terms(bit).collect();
        let sentence = format!(
            "Message from check {} to bit {}: {}. The bit's {label} is now {}.",
            self.check + 1,
            bit + 1,
            self.arithmetic(self.next_edge - 1),
            figures::equation(record.precision, record.channel(bit), &terms, self.total(bit))
        );
        let input = move |other: usize| match code.graph.edge(self.check, other) {
            Some(edge) => {
                Cell::new(self.signed(self.input(edge)), Role::Faint.or_active(other != bit))
            }
            None => Cell::default(),
        };
        let total = move |bit| belief_cell(record, bit, self.total(bit));
        let grid = Grid::new()
            .row(figures::ruler(code))
            .row(Row::new("to the check", code.n(), input))
            .row(channel_row(record))
            .pin()
            .rows(code.graph.checks().len(), move |check| self.check_row(check, bit))
            .row(Row::new(label, code.n(), total))
            .focus_row(self.check)
            .focus_column(bit);
        let Some(Rule::MinSum { scale }) = record.decoder.rule() else {
            return Step::new(sentence, grid);
        };
        let factor = Cell::new(format!("scaling factor {scale}"), Role::Faint);
        Step::new(sentence, Figure::Stack(vec![grid.into(), Figure::Lines(vec![factor])]))
    }
}

/// The tanh rule that gives `message` from these `inputs`.
fn tanh_rule(precision: Precision, inputs: &[f32], message: f32) -> String {
    let factors: Vec<String> =
        inputs.iter().map(|&input| format!("tanh({}/2)", precision.signed(input))).collect();
    let mut text = if factors.len() <= MAX_FACTORS {
        format!("2 atanh({})", join(&factors, " × "))
    } else {
        format!("2 atanh(the product of tanh(x/2) over the {} others)", factors.len())
    };
    let mut product: f64 =
        inputs.iter().map(|&input| (precision.seen(input) / 2.0).tanh()).product();
    if product.abs() < NEARLY_ONE {
        product = number::rounded(product, DIGITS);
        text += &format!(" = 2 atanh({})", number::significant(product, DIGITS));
    }
    let relation = precision.relation(2.0 * product.atanh(), message);
    format!("{text} {relation} {}", precision.signed(message))
}

pub(super) fn beliefs(record: &DecodingRecord, index: usize) -> Step<'_> {
    let code = &record.code;
    let before = move |iteration: usize, bit: usize| match iteration.checked_sub(1) {
        Some(previous) => record.iterations[previous].beliefs[bit],
        None => record.channel(bit),
    };
    let has_turned = move |iteration: usize, bit: usize| {
        let now = record.iterations[iteration].beliefs[bit];
        now != 0.0 && now.partial_cmp(&0.0) != before(iteration, bit).partial_cmp(&0.0)
    };
    let row = move |iteration: usize| {
        let state = &record.iterations[iteration];
        let cell = move |bit: usize| {
            let cell = belief_cell(record, bit, state.beliefs[bit]);
            if has_turned(iteration, bit) { cell.bracketed() } else { cell }
        };
        let note = Cell::judged(format!("{} failing", state.failing), state.failing == 0);
        Row::new(format!("after {}", iteration + 1), code.n(), cell).note(note)
    };

    let state = &record.iterations[index];
    let turned: Vec<usize> = code.graph.bits().filter(|&bit| has_turned(index, bit)).collect();
    let change = if turned.is_empty() {
        "changes no sign".into()
    } else {
        format!("changes the sign of {}", figures::bits(code, turned.iter().copied()))
    };
    let opening = if index == 0 {
        "A belief is the channel LLR plus the checks' messages, and its sign decides the bit. "
    } else {
        ""
    };
    let mut sentence = format!(
        "{opening}Iteration {} {change}, and then {}.",
        index + 1,
        figures::failing(state.failing)
    );
    if state.undecided > 0 {
        sentence += &format!(" The belief in {} is 0.", count(state.undecided, "bit"));
    }
    let grid = Grid::new().row(figures::ruler(code)).row(channel_row(record)).pin();
    let focus = turned.first().copied().unwrap_or(0);
    Step::new(sentence, grid.rows(index + 1, row).focus_last().focus_column(focus))
}
