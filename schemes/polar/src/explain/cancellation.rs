//! Successive cancellation on the butterfly, a block of LLRs at a time.

use std::ops::Range;
use std::sync::Arc;

use bitbench_bits::number::Precision;
use bitbench_bits::text::{count, join};
use bitbench_registry::trace::{Butterfly, Cell, Figure, Grid, Role, Row, Step, Trace};

use super::{MAX_DETAILED, STRETCHES, inputs, kinds, positions, role, stretch};
use crate::cancellation::Cancellation;
use crate::{Construction, Polar};

const TITLE: &str = "Successive cancellation";

/// A sentence spells out at most this many sums of its block.
const MAX_SUMS: usize = 2;

/// The 2^level wires from `start`, whose LLRs are worked out together.
#[derive(Clone, Copy)]
struct Block {
    level: usize,
    start: usize,
}

impl Block {
    fn len(self) -> usize {
        1 << self.level
    }

    fn wires(self) -> Range<usize> {
        self.start..self.start + self.len()
    }

    fn is_upper(self) -> bool {
        self.start & self.len() == 0
    }
}

struct CancellationTrace {
    construction: Arc<Construction>,
    decoding: Cancellation,
    precision: Precision,
}

pub(super) fn trace(code: &Polar, llrs: &[f32], precision: Precision) -> Trace {
    let construction = code.construction.clone();
    let decoding = Cancellation::of(&construction, llrs);
    let stages = construction.stages();
    let builder = Trace::over(CancellationTrace { construction, decoding, precision });
    if llrs.len() > MAX_DETAILED {
        return builder.steps(TITLE, STRETCHES, CancellationTrace::summary).finish();
    }
    // Before each bit come the blocks that start at its wire, from the channel's side.
    let mut blocks = Vec::new();
    for start in 0..llrs.len() {
        let levels = (0..stages).rev().filter(|level| start.is_multiple_of(1 << level));
        blocks.extend(levels.map(|level| Block { level, start }));
    }
    builder.steps(TITLE, blocks.len(), move |working, index| working.step(blocks[index])).finish()
}

impl CancellationTrace {
    fn step(&self, block: Block) -> Step<'_> {
        let butterfly = Butterfly::new(self.construction.stages(), move |level, wire| {
            self.cell(block, level, wire)
        })
        .frozen(|position| self.construction.is_frozen(position))
        .focus(block.start + block.len() / 2);
        let sums = block.wires().take(MAX_SUMS).map(|wire| self.sum(block, wire));
        let more = if block.len() > MAX_SUMS { ", and so on" } else { "" };
        // Each rule is explained at the first block that uses it.
        let is_first = block.start == 0 && block.level + 1 == self.construction.stages();
        let rule = if is_first {
            "Successive cancellation decides u0, u1, … in turn, working from the right. The LLR of \
             an XOR is given by f, which multiplies the signs and takes the smaller magnitude:"
        } else if block.is_upper() {
            "The f rule gives"
        } else if block.start == 1 {
            "The upper bit is now known. The g rule adds the upper LLR to the lower if that bit is \
             0, and subtracts it if the bit is 1:"
        } else {
            "The g rule gives"
        };
        let mut sentence = format!("{rule} {}{more}.", join(sums, "; "));
        if block.level == 0 {
            sentence += &self.decision(block.start);
        }
        Step::new(sentence, Figure::Butterfly(butterfly))
    }

    /// What stands at a `level` of a `wire` while the LLRs of `block` are worked out.
    fn cell(&self, block: Block, level: usize, wire: usize) -> Cell {
        let own = Block { level, start: wire >> level << level };
        let llr = |role| Cell::of(self.precision.signed(self.decoding.llrs[level][wire]), role);
        if own.wires().end <= block.start {
            let role = if level == 0 { role(&self.construction, wire) } else { Role::Data };
            Cell::bit(self.decoding.bits[level][wire], role)
        } else if !own.wires().contains(&block.start) || level < block.level {
            Cell::default()
        } else if level == block.level {
            llr(Role::Active).bracketed()
        } else {
            llr(if level == block.level + 1 { Role::Plain } else { Role::Faint })
        }
    }

    /// The arithmetic that gives the LLR on one `wire` of `block`.
    fn sum(&self, block: Block, wire: usize) -> String {
        let Cancellation { llrs, bits } = &self.decoding;
        let upper_wire = wire & !block.len();
        let precision = self.precision;
        let upper = llrs[block.level + 1][upper_wire];
        let lower = llrs[block.level + 1][wire | block.len()];
        let result = llrs[block.level][wire];
        let [upper_text, lower_text, result_text] =
            [upper, lower, result].map(|llr| precision.signed(llr));
        if block.is_upper() {
            return format!("f({upper_text}, {lower_text}) = {result_text}");
        }
        let (operator, as_printed) = if bits[block.level][upper_wire] {
            ('−', precision.seen(lower) - precision.seen(upper))
        } else {
            ('+', precision.seen(lower) + precision.seen(upper))
        };
        let relation = precision.relation(as_printed, result);
        format!("{lower_text} {operator} ({upper_text}) {relation} {result_text}")
    }

    fn decision(&self, position: usize) -> String {
        let llr = self.decoding.llrs[0][position];
        match self.construction.is_frozen(position) {
            true if llr < 0.0 => format!(" The sign suggests 1, but u{position} is frozen to 0."),
            true => format!(" u{position} is frozen to 0."),
            false if llr == 0.0 => format!(" An LLR of 0 is a tie, so u{position} = 0 is a guess."),
            false => format!(" So u{position} = {}.", u8::from(llr < 0.0)),
        }
    }

    /// One stretch of a long word, around its least reliable decision.
    fn summary(&self, number: usize) -> Step<'_> {
        let construction = &*self.construction;
        let llrs = &self.decoding.llrs[0];
        let stretch = stretch(number, llrs.len());
        let free = &construction.free[construction.free_among(stretch.clone())];
        let frozen = stretch.clone().filter(|&position| construction.is_frozen(position));
        let overruled = frozen.filter(|&position| llrs[position] < 0.0).count();
        let weakest = free
            .iter()
            .copied()
            .min_by(|&one, &other| llrs[one].abs().total_cmp(&llrs[other].abs()));

        let mut sentence = format!("Of u{} to u{}, ", stretch.start, stretch.end - 1);
        sentence += &match stretch.len() - free.len() {
            0 => "none is frozen.".into(),
            frozen => {
                format!(
                    "the code freezes {frozen}, against the sign of {}.",
                    count(overruled, "LLR")
                )
            }
        };
        if let Some(position) = weakest {
            let llr = self.precision.signed(llrs[position]);
            sentence += &format!(
                " Successive cancellation decides the others by their signs. The least reliable is \
                 u{position}, with the LLR {llr}."
            );
        }
        let llr = move |position: usize| {
            let cell =
                Cell::of(self.precision.signed(llrs[position]), role(construction, position));
            if Some(position) == weakest { cell.bracketed() } else { cell }
        };
        let grid = Grid::new()
            .row(positions(construction))
            .row(kinds(construction))
            .row(Row::new("LLR", stretch.end, llr))
            .row(inputs(construction, &self.decoding.bits[0][..stretch.end]))
            .focus_column(weakest.unwrap_or(stretch.start));
        Step::new(sentence, grid)
    }
}
