//! The working of a sum with further steps: the plain addition, and then one row for each step.

use bitbench_bits::Bits;
use bitbench_bits::text::join;
use bitbench_registry::Check;
use bitbench_registry::layout::Reduction;
use bitbench_registry::trace::{Cell, Grid, Notation, Role, Row, Step, Trace};

use super::{Reduced, pieces, to_bcd};
use crate::check::reflect;
use crate::{Checksum, Sent};

/// A value on the way from the sum to the check.
struct Stage {
    label: String,
    value: u64,
    sentence: String,
}

pub(super) fn trace(code: Reduced, data: &Bits, received: Option<u64>) -> Trace {
    let mut adder = code.adder();
    let sum = adder.sum(data);
    let words = data.len().div_ceil(adder.word) as u128;
    let most = u128::from(adder.init) + (words << adder.word);
    if let Reduction::Modulo(_) = code.model.reduction {
        // The sum is drawn with no more columns than it can fill.
        let needed = (u128::BITS - most.leading_zeros()) as usize;
        adder = Checksum {
            width: adder.width.min(needed.max(adder.word).next_multiple_of(4)),
            ..adder
        };
    }
    let addition = adder.explain(data, None).only(|title| title != "Check");
    let ending = Trace::over(code).step_in("Check", move |code, notation| {
        code.last_step(sum, adder.width, received, notation)
    });
    addition.then(ending.finish())
}

impl Reduced {
    /// The step that takes a `sum` of `sum_width` bits to the check.
    fn last_step(
        &self,
        sum: u64,
        sum_width: usize,
        received: Option<u64>,
        notation: Notation,
    ) -> Step<'_> {
        let width = self.model.width;
        let columns = width.max(sum_width);
        let row = |label: &str, value: u64, bits: usize, role: Role| {
            let note = notation.beside_bits(value, bits);
            Row::number(label, value.into(), bits, role).at(columns - bits).note(note)
        };
        let mut grid = Grid::new().row(row("sum", sum, sum_width, Role::Plain));
        let mut sentences = vec![format!("The sum is {}.", notation.number(sum, sum_width))];
        for Stage { label, value, sentence } in self.stages(sum, notation) {
            grid = grid.row(row(&label, value, width, Role::Plain));
            sentences.push(sentence);
        }
        let expected = self.check_for(sum);
        grid = grid.row(row("check", expected, width, Role::Check));
        if let Some(check) = received {
            let passes = check == expected;
            let number = notation.number(check, width);
            grid = grid.row(
                row("received", check, width, Role::Check).note(Cell::judged(&number, passes)),
            );
            let verdict = if passes { "passes" } else { "is damaged" };
            sentences.push(format!("The received check is {number}, so the word {verdict}."));
        }
        Step::new(join(&sentences, " "), grid)
    }

    /// The steps that this code takes after the `sum`.
    fn stages(&self, sum: u64, notation: Notation) -> Vec<Stage> {
        let width = self.model.width;
        let mut stages = Vec::new();
        let mut record = |label: &str, value: u64, action: String| {
            let sentence = format!("{action} {}.", notation.number(value, width));
            stages.push(Stage { label: label.into(), value, sentence });
        };

        let mut value = self.reduced(sum);
        match self.model.reduction {
            Reduction::Modulo(modulus) => {
                let action = format!("In decimal, {sum} mod {modulus} = {value}, which is");
                record(&format!("mod {modulus}"), value, action);
            }
            Reduction::AddPieces(bits) => {
                let terms = join(self.written_pieces(sum, bits, notation), " + ");
                record(
                    "folded",
                    value,
                    format!("Folded to {bits} bits, without the carry, {terms} ="),
                );
            }
            Reduction::WrapPieces(bits) => {
                let terms = join(self.written_pieces(sum, bits, notation), " + ");
                record(
                    "folded",
                    value,
                    format!("Folded to {bits} bits, with the end-around carry, {terms} ="),
                );
            }
            Reduction::XorPieces(bits) => {
                let terms = join(self.written_pieces(sum, bits, notation), " XOR ");
                record("folded", value, format!("Folded to {bits} bits, {terms} ="));
            }
            _ => {}
        }
        value = self.sent(value);
        let largest = self.model.largest();
        match self.model.sum.sent {
            Sent::Complement => {
                record("complement", value, format!("Taking that from {largest} gives"))
            }
            Sent::Negation => {
                record(
                    "negation",
                    value,
                    format!("Its negative modulo {} is", u128::from(largest) + 1),
                );
            }
            _ => {}
        }
        if self.model.is_bcd {
            let action =
                format!("In binary-coded decimal (BCD), 4 bits for each digit, {value} is");
            value = to_bcd(value);
            record("BCD", value, action);
        }
        if self.model.sum.reflect {
            value = reflect(value, width);
            record("reflected", value, "Reflected, that is".into());
        }
        if self.model.xorout != 0 {
            let constant = notation.number(self.model.xorout, width);
            let action = format!("The final XOR with {constant} gives");
            record(&format!("XOR {constant}"), value ^ self.model.xorout, action);
        }
        stages
    }

    fn written_pieces(&self, sum: u64, bits: usize, notation: Notation) -> Vec<String> {
        pieces(sum, self.model.sum.width, bits).map(|piece| notation.number(piece, bits)).collect()
    }
}
