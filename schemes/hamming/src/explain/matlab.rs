//! The steps of `layout=matlab`, which use the parity-check matrix H.

use bitbench_bits::Bits;
use bitbench_bits::text::{count, join, superscript};
use bitbench_registry::trace::{Cell, Grid, Role, Row, Step, Trace, parity_checks, repair};

use crate::matlab::Checks;

/// What the steps on one word are drawn from: the word and the parity-check matrix H.
struct MatrixTrace {
    checks: &'static Checks,
    word: Bits,
    /// The index of the bit that the receiver repairs.
    wrong: Option<usize>,
}

pub(crate) fn encoding(checks: &'static Checks, word: Bits) -> Trace {
    Trace::over(MatrixTrace { checks, word, wrong: None })
        .step("Check matrix", MatrixTrace::matrix)
        .steps("Check", checks.m(), MatrixTrace::check_bit)
        .step("Codeword", MatrixTrace::codeword)
        .finish()
}

/// The steps on a received `word`, in which the decoder finds `error` unless it flags the word.
pub(crate) fn decoding(checks: &'static Checks, word: Bits, error: Option<Bits>) -> Trace {
    let wrong = error.and_then(|error| error.ones().next());
    Trace::over(MatrixTrace { checks, word, wrong })
        .step("Syndrome", MatrixTrace::syndrome)
        .step_if(wrong.is_some(), "Column", MatrixTrace::column)
        .step_if(wrong.is_some(), "Repair", MatrixTrace::repair)
        .finish()
}

/// A polynomial from its constant term up, as MATLAB writes it.
fn lowest_first(polynomial: usize) -> String {
    let term = |power| match power {
        0 => "1".into(),
        1 => "x".into(),
        _ => format!("x{}", superscript(power)),
    };
    let powers = (0..=polynomial.ilog2() as usize).filter(|power| polynomial >> power & 1 == 1);
    join(powers.map(term), " + ")
}

impl MatrixTrace {
    fn ruled(&self) -> Grid<'_> {
        Grid::new().row(Row::ruler(self.word.len(), |index| index + 1)).pin()
    }

    fn role(&self, index: usize) -> Role {
        Role::data_or_check(index >= self.checks.m())
    }

    fn matrix_row<'a>(&'a self, index: usize, role: impl Fn(usize) -> Role + 'a) -> Row<'a> {
        Row::marked(format!("H{}", index + 1), &self.checks.matrix.rows()[index], role)
    }

    fn matrix(&self) -> Step<'_> {
        let m = self.checks.m();
        let sentence = format!(
            "The columns of the parity-check matrix H are 1, x, x², … modulo {}, with the constant \
             term on top. The first {m} form an identity, so the {m} check bits come first.",
            lowest_first(self.checks.polynomial)
        );
        let rows = self.ruled().rows(m, |index| self.matrix_row(index, |at| self.role(at)));
        Step::new(sentence, rows.ruled_before(m))
    }

    fn check_bit(&self, index: usize) -> Step<'_> {
        let m = self.checks.m();
        let row = &self.checks.matrix.rows()[index];
        let ones = row.ones().filter(|&at| at >= m && self.word.get(at)).count();
        let cell = move |at: usize| match at {
            _ if at == index => Cell::bit(self.word.get(at), Role::Active).bracketed(),
            _ if at >= m => {
                Cell::bit(self.word.get(at), if row.get(at) { Role::Data } else { Role::Faint })
            }
            _ if at < index => Cell::bit(self.word.get(at), Role::Faint),
            _ => Cell::dot(),
        };
        let role = move |at| if row.get(at) { Role::Check } else { Role::Faint };
        let grid = self
            .ruled()
            .row(self.matrix_row(index, role))
            .row(Row::new("word", self.word.len(), cell).linked())
            .ruled_before(m);
        let number = index + 1;
        let sentence = format!(
            "Under the 1s of row {number} the data has {}. Check bit {number} is {}, to make that \
             even.",
            count(ones, "one"),
            ones % 2
        );
        Step::new(sentence, grid)
    }

    fn codeword(&self) -> Step<'_> {
        let m = self.checks.m();
        let sentence =
            format!("The codeword is the check bits {}, then the data.", self.word.slice(0..m));
        let word = Row::marked("codeword", &self.word, |at| self.role(at)).linked();
        Step::new(sentence, self.ruled().row(word).ruled_before(m))
    }

    fn syndrome(&self) -> Step<'_> {
        let syndrome = self.checks.syndrome(&self.word);
        let finding = match self.wrong {
            Some(_) => "It is not zero, so a bit is wrong",
            None if syndrome.weight() == 0 => "It is zero, so the word is a codeword",
            None => "It is not zero, so the word is flagged",
        };
        let sentence = format!(
            "The parity of the word under each row of H gives the syndrome, {syndrome}. {finding}."
        );
        Step::new(sentence, parity_checks(&self.checks.matrix, &self.word))
    }

    fn column(&self) -> Step<'_> {
        let wrong = self.wrong.unwrap_or(0);
        let role = move |at| Role::Plain.or_active(at == wrong);
        let grid = self
            .ruled()
            .rows(self.checks.m(), move |index| self.matrix_row(index, role))
            .row(Row::pointer(wrong, Role::Error))
            .focus_column(wrong);
        let position = wrong + 1;
        let sentence = format!(
            "The syndrome of a single error is the column of H at its position. Read from the top, \
             column {position} is {}, so bit {position} is wrong.",
            self.checks.columns.rows()[wrong]
        );
        Step::new(sentence, grid)
    }

    fn repair(&self) -> Step<'_> {
        repair(&self.word, &self.word ^ &Bits::with_ones(self.word.len(), self.wrong))
    }
}
