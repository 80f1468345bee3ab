//! The layout, each check's coverage, the syndrome, and the shortcut that XORs positions.

mod circles;
pub(crate) mod matlab;

use std::sync::OnceLock;

use bitbench_bits::text::{count, join, list};
use bitbench_bits::{Bits, sorting};
use bitbench_registry::Parity;
use bitbench_registry::trace::{Cell, Grid, Role, Row, Step, Trace};

use crate::Hamming;
use crate::code::Finding;
use crate::layout::Layout;

/// Up to this length, columns are headed P1 P2 D1 as well as by their positions.
const MAX_NAMED: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Sender,
    Receiver,
}

/// What the steps of encoding or decoding one word are drawn from.
///
/// Checks are indexed from 0, and named by the position of their own bit: 1, 2, 4 and so on.
/// Index r is the overall parity.
struct HammingTrace {
    code: Hamming,
    layout: Layout,
    word: Bits,
    side: Side,
    tally: OnceLock<Tally>,
}

/// The counts that need a pass over the whole word. They are made once, when a step first needs
/// them.
struct Tally {
    /// The 1s under each check, with its own bit.
    ones: Vec<usize>,
    /// The positions that the shortcut XORs, in rising order.
    positions: Vec<usize>,
    /// The XOR of those positions.
    sum: usize,
    syndrome: usize,
    finding: Finding,
}

pub(crate) fn encoding(code: Hamming, layout: Layout, word: Bits) -> Trace {
    Trace::over(HammingTrace { code, layout, word, side: Side::Sender, tally: OnceLock::new() })
        .step("Check bits", HammingTrace::check_count)
        .step("Layout", HammingTrace::positions)
        .steps("Check", layout.r, HammingTrace::check)
        .step_if(layout.extended, "Overall parity", |trace| trace.check(trace.layout.r))
        .step("XOR of positions", HammingTrace::shortcut)
        .appendix()
        .step_if(layout.k == 4, "Three circles", HammingTrace::circles)
        .finish()
}

pub(crate) fn decoding(code: Hamming, layout: Layout, word: Bits) -> Trace {
    Trace::over(HammingTrace { code, layout, word, side: Side::Receiver, tally: OnceLock::new() })
        .steps("Check", layout.r, HammingTrace::check)
        .step_if(layout.extended, "Overall parity", |trace| trace.check(trace.layout.r))
        .step("Syndrome", HammingTrace::syndrome)
        .step("XOR of positions", HammingTrace::shortcut)
        .appendix()
        .step_if(layout.k == 4, "Three circles", HammingTrace::circles)
        .finish()
}

/// A check bit is named by its position, and a data bit by its place in the data.
fn bit_name(position: usize) -> String {
    match position {
        0 => "P".into(),
        _ if position.is_power_of_two() => format!("P{position}"),
        _ => format!("D{}", position - position.ilog2() as usize - 1),
    }
}

impl HammingTrace {
    fn check_count(&self) -> Step<'_> {
        let Layout { k, r, .. } = self.layout;
        let row = move |index: usize| {
            let tried = index + 1;
            let needed = format!("{k} + {tried} + 1 = {}", k + tried + 1);
            let texts = [tried.to_string(), (1usize << tried).to_string(), needed];
            let verdict = Cell::judged(if tried == r { "enough" } else { "too few" }, tried == r);
            Row::cells("", texts.map(|text| Cell::new(text, Role::Plain.or_active(tried == r))))
                .note(verdict)
        };
        let sentence = format!(
            "The r check bits must identify one of the k + r positions, or no error: 2^r ≥ k + r + \
             1. For k = {k} data bits, r = {r}, because {} ≥ {}.",
            1usize << r,
            k + r + 1
        );
        Step::new(sentence, Grid::table(&["r", "2^r", "k + r + 1"]).rows(r, row).focus_last())
    }

    /// The positions, and the names of the bits if there are few.
    fn heading(&self) -> Grid<'_> {
        let layout = self.layout;
        let positions = Row::ruler(layout.len(), move |index| layout.shown(index));
        let mut grid = Grid::new().row(positions.labelled("position"));
        if layout.len() <= MAX_NAMED {
            grid = grid.row(Row::new("", layout.len(), move |index| {
                let role = if layout.is_data(index) { Role::Faint } else { Role::Check };
                Cell::new(bit_name(layout.position(index)), role)
            }));
        }
        grid.pin()
    }

    fn positions(&self) -> Step<'_> {
        let layout = self.layout;
        let cell = move |index| {
            if layout.is_data(index) {
                Cell::bit(self.word.get(index), Role::Data).linked(index)
            } else {
                Cell::new("_", Role::Check)
            }
        };
        let overall =
            if layout.extended { ", and the last position for the overall parity bit" } else { "" };
        let sentence = format!(
            "Positions {} are kept for the check bits{overall}. The data fills the rest in its own \
             order.",
            list((0..layout.r).map(|check| 1usize << check))
        );
        Step::new(sentence, self.heading().row(Row::new("word", layout.len(), cell)))
    }

    fn is_overall(&self, check: usize) -> bool {
        check == self.layout.r
    }

    fn covers(&self, check: usize, index: usize) -> bool {
        self.is_overall(check) || self.layout.position(index) >> check & 1 == 1
    }

    /// The index in the word of a check's own bit.
    fn own_index(&self, check: usize) -> usize {
        self.layout.index(if self.is_overall(check) { 0 } else { 1 << check })
    }

    fn tally(&self) -> &Tally {
        self.tally.get_or_init(|| self.make_tally())
    }

    fn make_tally(&self) -> Tally {
        let mut ones = vec![0; self.layout.r + 1];
        let mut positions = Vec::new();
        for index in self.word.ones() {
            for (check, ones) in ones.iter_mut().enumerate() {
                *ones += usize::from(self.covers(check, index));
            }
            let position = self.layout.position(index);
            if self.layout.is_data(index) || self.side == Side::Receiver && position > 0 {
                positions.push(position);
            }
        }
        sorting::sort(&mut positions);
        Tally {
            ones,
            sum: positions.iter().fold(0, |sum, position| sum ^ position),
            positions,
            syndrome: self.code.failing_checks(self.layout, &self.word),
            finding: self.code.finding(self.layout, &self.word),
        }
    }

    fn ones(&self, check: usize) -> usize {
        self.tally().ones[check]
    }

    fn passes(&self, check: usize) -> bool {
        Parity::of(self.ones(check)) == self.code.parity
    }

    /// The sender's count, which leaves out the check's own bit, and that bit.
    fn sender_count(&self, check: usize) -> (String, usize) {
        let bit = usize::from(self.word.get(self.own_index(check)));
        (count(self.ones(check) - bit, "one"), bit)
    }

    fn check_row(&self, check: usize, active: Option<usize>) -> Row<'_> {
        let own = self.own_index(check);
        let cell = move |index| {
            if !self.covers(check, index) {
                return Cell::dot();
            }
            let is_data = self.layout.is_data(index);
            let role = Role::data_or_check(is_data).or_active(active == Some(check) && is_data);
            let cell = Cell::bit(self.word.get(index), role).linked(index);
            if self.side == Side::Sender && index == own { cell.bracketed() } else { cell }
        };
        let label =
            if self.is_overall(check) { "overall".into() } else { format!("check {}", 1 << check) };
        let note = match self.side {
            Side::Sender => {
                let (others, bit) = self.sender_count(check);
                Cell::new(format!("{others} → {bit}"), Role::Check)
            }
            Side::Receiver => Cell::judged(count(self.ones(check), "one"), self.passes(check)),
        };
        Row::new(label, self.layout.len(), cell).note(note)
    }

    /// The first `checks` checks, each over the bits that it covers.
    fn coverage(&self, checks: usize, active: Option<usize>) -> Grid<'_> {
        self.heading().rows(checks, move |check| self.check_row(check, active)).focus_last()
    }

    /// Which positions a check covers, by rule and by number.
    fn scope(&self, check: usize) -> String {
        /// The most positions that are listed.
        const LISTED: usize = 8;
        if self.is_overall(check) {
            return "The overall check covers every bit".into();
        }
        let pattern = format!("{}1{}", "x".repeat(self.layout.r - 1 - check), "x".repeat(check));
        let covered = (1 << check..=self.layout.numbered()).filter(|at| at >> check & 1 == 1);
        let mut positions: Vec<String> =
            covered.take(LISTED + 1).map(|position| position.to_string()).collect();
        if let Some(surplus) = positions.get_mut(LISTED) {
            *surplus = "so on".into();
        }
        format!(
            "Check {} covers the positions that are {pattern} in binary: {}",
            1usize << check,
            list(positions)
        )
    }

    fn check(&self, check: usize) -> Step<'_> {
        let own = self.own_index(check);
        let parity = self.code.parity;
        let ones = count(self.ones(check), "one");
        let finding = match self.side {
            Side::Sender => {
                let (others, bit) = self.sender_count(check);
                let name = bit_name(self.layout.position(own));
                format!(
                    "Without its own bit, {name}, it has {others}, so for {parity} parity {name} \
                     is {bit}"
                )
            }
            Side::Receiver if self.passes(check) => {
                format!("They hold {ones}, which is {parity}, so it passes")
            }
            Side::Receiver => format!("They hold {ones}, which is not {parity}, so it fails"),
        };
        let grid = self.coverage(check + 1, Some(check)).focus_column(own);
        Step::new(format!("{}. {finding}.", self.scope(check)), grid)
    }

    /// The names of the checks that fail, without the overall one.
    fn failed(&self) -> Vec<String> {
        let failed = (0..self.layout.r).filter(|&check| !self.passes(check));
        failed.map(|check| (1usize << check).to_string()).collect()
    }

    fn syndrome(&self) -> Step<'_> {
        let layout = self.layout;
        let Tally { syndrome, finding, .. } = *self.tally();
        let failed = self.failed();
        let names = list(&failed);
        let sum = join(&failed, " + ");
        let sentence = match finding {
            Finding::Clean => {
                "Every check passes: the syndrome is 0, and no error is detected.".into()
            }
            Finding::Flagged => "A check fails, and in detect mode that flags the word.".into(),
            Finding::Double => {
                "Some checks fail, but the overall parity holds, so the number of errors is even. \
                 The word is flagged, not corrected."
                    .into()
            }
            Finding::Beyond => format!(
                "Checks {names} fail, so the syndrome is {sum} = {syndrome}. The word has no such \
                 position, so there are several errors."
            ),
            Finding::Single(0) => {
                "Only the overall check fails, so the overall parity bit itself is wrong.".into()
            }
            Finding::Single(position) if failed.len() == 1 => format!(
                "Only check {position} fails, so the syndrome is {position}. Bit {position} is the \
                 only bit that is in this check and in no other."
            ),
            Finding::Single(position) => format!(
                "Checks {names} fail, so the syndrome is {sum} = {position}. Bit {position} is the \
                 only bit that is in exactly these checks."
            ),
        };

        let mut grid = self.coverage(layout.r + usize::from(layout.extended), None);
        let mut result = Row::cells("", []);
        if let Finding::Single(position) = finding {
            result = Row::pointer(layout.index(position), Role::Error);
            grid = grid.focus_column(layout.index(position));
        }
        let value = Cell::new(format!("{syndrome:00$b} = {syndrome}", layout.r), Role::Active);
        Step::new(sentence, grid.row(result.labelled("syndrome").note(value)).focus_last())
    }

    /// Check c covers the positions with bit c set, so bit c of their XOR is that check's parity.
    fn shortcut(&self) -> Step<'_> {
        let layout = self.layout;
        let positions = &self.tally().positions;
        let start = if self.code.parity == Parity::Odd { (1 << layout.r) - 1 } else { 0 };
        let sum = start ^ self.tally().sum;

        let number = move |label: String, value: usize, role| {
            Row::number(label, value as u128, layout.r, role)
        };
        let mut grid = Grid::new().rows(positions.len(), move |at| {
            number(format!("position {}", positions[at]), positions[at], Role::Data)
        });
        if self.code.parity == Parity::Odd {
            grid = grid.row(number("odd parity".into(), start, Role::Faint));
        }
        grid = grid.row(Row::rule(layout.r));
        let total = number("XOR".into(), sum, Role::Active);
        if self.side == Side::Receiver {
            let sentence = format!(
                "A shortcut: XOR the positions of all the 1s. The result, {sum}, is the same \
                 syndrome."
            );
            let total = total.note(Cell::new(format!("= {sum}"), Role::Active));
            return Step::new(sentence, grid.row(total).focus_last());
        }
        let name = move |at: usize| Cell::new(bit_name(1 << (layout.r - 1 - at)), Role::Check);
        let sentence = format!(
            "A shortcut: XOR the positions of the data's 1s. The result, {sum:0width$b}, is the \
             check bits from {} down to P1.",
            name(0).text,
            width = layout.r
        );
        Step::new(sentence, grid.row(total).row(Row::new("", layout.r, name)).focus_last())
    }
}
