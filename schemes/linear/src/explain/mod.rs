//! G, H and the syndrome.

mod cosets;
mod duality;

use std::sync::Arc;

use bitbench_bits::Bits;
use bitbench_bits::text::{abridged, join, list};
use bitbench_registry::Code;
use bitbench_registry::trace::{
    Cell, Figure, Grid, Role, Row, Step, Trace, parity_checks, sum_of_rows, syndrome_lookup,
};

use crate::Linear;
use crate::matrices::{Matrices, Readout};

/// `indices` as a list that counts from 1.
pub(crate) fn numbered(indices: &[usize]) -> String {
    list(indices.iter().map(|index| index + 1))
}

/// A dataword and its codeword.
struct Encoding {
    matrices: Arc<Matrices>,
    data: Bits,
    word: Bits,
}

pub(crate) fn encoding(matrices: &Arc<Matrices>, data: &Bits) -> Trace {
    let has_checks = !matrices.check.rows().is_empty();
    let word = matrices.generator.combine(data);
    let working = Trace::over(Encoding { matrices: matrices.clone(), data: data.clone(), word })
        .step("Generator matrix", Encoding::generator_matrix)
        .step_if(has_checks, "Check matrix", Encoding::check_matrix);
    duality::derivation(matrices).then(working.finish())
}

impl Encoding {
    fn product(&self) -> Grid<'_> {
        let row = |index: usize| self.matrices.generator.rows()[index].clone();
        sum_of_rows(&self.data, row, |index| format!("G{}", index + 1), &self.word)
    }

    fn generator_matrix(&self) -> Step<'_> {
        let picked = match self.data.weight() {
            0 => "none".into(),
            _ => list(self.data.ones().map(|index| format!("G{}", index + 1))),
        };
        let sentence = format!(
            "Each 1 of the data chooses a row of the generator matrix G: here {picked}. The XOR of \
             those rows is the codeword."
        );
        Step::new(sentence, self.product())
    }

    fn check_matrix(&self) -> Step<'_> {
        let sentence = "Each row of the parity-check matrix H is one check. A codeword has an even \
                        number of 1s where the row has its 1s.";
        Step::new(sentence, parity_checks(&self.matrices.check, &self.word))
    }

    /// The way back from the codeword to the data.
    fn readout(&self) -> Step<'_> {
        let data = abridged(&self.data.to_string());
        match &self.matrices.readout {
            Readout::Systematic(positions) => {
                let noun = if positions.len() == 1 { "bit" } else { "bits" };
                let sentence = format!(
                    "G copies the data into {noun} {} of the codeword, so the data is {data}.",
                    numbered(positions)
                );
                Step::new(sentence, self.data_in_place(positions))
            }
            Readout::Solved { positions, inverse } => {
                let sentence = format!(
                    "G is not systematic, so we solve codeword = data × G for the data. It is \
                     {data}: the XOR of those rows of G is the codeword."
                );
                let mut equations = Vec::new();
                for (index, terms) in inverse.transposed().rows().iter().enumerate() {
                    let places: Vec<usize> = terms.ones().map(|term| positions[term]).collect();
                    equations.push(self.equation(index, &places));
                }
                let figures = vec![Figure::Lines(equations), self.product().into()];
                Step::new(sentence, Figure::Stack(figures))
            }
        }
    }

    fn data_in_place<'a>(&'a self, positions: &'a [usize]) -> Grid<'a> {
        let role = |index| Role::data_or_check(positions.contains(&index));
        let data_bit = |index| {
            let is_data = positions.contains(&index);
            if is_data { Cell::bit(self.word.get(index), Role::Active) } else { Cell::dot() }
        };
        Grid::new()
            .row(Row::ruler(self.word.len(), |index| index + 1))
            .row(Row::marked("codeword", &self.word, role))
            .row(Row::new("data", self.word.len(), data_bit))
    }

    /// The data bit at `index` as the sum of the codeword's bits at `places`.
    fn equation(&self, index: usize, places: &[usize]) -> Cell {
        let names = places.iter().map(|place| format!("c{}", place + 1));
        let mut text = format!("d{} = {}", index + 1, join(names, " ⊕ "));
        if places.len() > 1 {
            let bit = |&place: &usize| if self.word.get(place) { "1" } else { "0" };
            text += &format!(" = {}", join(places.iter().map(bit), " ⊕ "));
        }
        Cell::new(format!("{text} = {}", u8::from(self.data.get(index))), Role::Plain)
    }
}

pub(crate) fn decoding(code: &Linear, word: &Bits) -> Trace {
    let matrices = &code.matrices;
    let syndrome = matrices.syndrome(word);
    let claim = code.guarantee(matrices.k());
    let finding = match syndrome.weight() {
        0 => "It is zero, so the word is a codeword",
        _ if claim.only_detects() => "It is not zero, so the word is flagged",
        _ => "It depends only on the error, not on the data",
    };
    let sentence = format!(
        "The parity of the word under each row of H gives the syndrome, {}. {finding}.",
        abridged(&syndrome.to_string())
    );
    let checking = Trace::over((matrices.clone(), word.clone()))
        .step("Syndrome", move |(matrices, word)| {
            Step::new(&sentence, parity_checks(&matrices.check, word))
        });
    let mut trace = duality::check_from_generator(matrices).then(checking.finish());

    let error = code.error(word);
    if claim.bounded {
        let matrices = matrices.clone();
        let column = move |index: usize| matrices.columns.rows()[index].clone();
        trace = trace.then(syndrome_lookup(word.clone(), syndrome, error.clone(), claim, column));
    } else if syndrome.weight() > 0 {
        trace = trace.then(cosets::lookup(code, word));
    }
    if let Some(error) = error {
        let word = word ^ &error;
        let data = matrices.readout.data(&word);
        let repaired = Trace::over(Encoding { matrices: matrices.clone(), data, word });
        trace = trace.then(repaired.appendix().step("Data", Encoding::readout).finish());
    }
    trace
}
