//! Decoding to the nearest codeword: the lightest errors of each syndrome, with their ties.

use bitbench_bits::text::{abridged, count, join, list};
use bitbench_bits::{Bits, sorting};
use bitbench_registry::trace::{Cell, Grid, Role, Row, Step, Trace, repair};

use crate::Linear;

/// Up to this many check bits, the table has every syndrome, and not only the word's own.
const MAX_TABULATED: usize = 6;

/// The most errors of a tie that are shown.
const MAX_TIED: usize = 4;

/// Up to this length an error is written as its pattern, and past it as its positions.
const MAX_PATTERN: usize = 16;

struct Lookup {
    code: Linear,
    word: Bits,
    /// The lightest errors with the word's syndrome: one more than are shown, at most.
    lightest: Vec<Bits>,
}

/// The steps from the syndrome of a damaged `word` to its repair, or to a tie.
pub(super) fn lookup(code: &Linear, word: &Bits) -> Trace {
    let Some(leaders) = code.leaders() else { return Trace::default() };
    let lightest = leaders.lightest(word, MAX_TIED + 1);
    let is_repaired = lightest.len() == 1;
    Trace::over(Lookup { code: code.clone(), word: word.clone(), lightest })
        .step("Syndrome table", Lookup::table)
        .step_if(is_repaired, "Repair", |it| repair(&it.word, &it.word ^ &it.lightest[0]))
        .step_if(!is_repaired, "Tie", Lookup::tie)
        .finish()
}

fn written(error: &Bits) -> String {
    if error.len() <= MAX_PATTERN {
        return error.to_string();
    }
    match error.weight() {
        0 => "none".into(),
        1 => format!("bit {}", list(error.ones().map(|index| index + 1))),
        _ => format!("bits {}", list(error.ones().map(|index| index + 1))),
    }
}

impl Lookup {
    fn syndrome(&self, word: &Bits) -> String {
        self.code.matrices.syndrome(word).to_string()
    }

    fn entry(&self, errors: &[Bits]) -> Row<'static> {
        let syndrome = self.syndrome(&errors[0]);
        let is_own = syndrome == self.syndrome(&self.word);
        let mut shown: Vec<String> = errors.iter().take(MAX_TIED).map(written).collect();
        if errors.len() > MAX_TIED {
            shown.push("others".into());
        }
        let role = Role::Plain.or_active(is_own);
        let row = Row::cells("", [syndrome, join(&shown, " or ")].map(|it| Cell::new(it, role)));
        match (is_own, errors.len()) {
            (false, 1) => row,
            (false, _) => row.note(Cell::new("tie", Role::Faint)),
            (true, 1) => row.note(Cell::new("◀", Role::Active)),
            (true, _) => row.note(Cell::new("tie ◀", Role::Error)),
        }
    }

    fn table(&self) -> Step<'_> {
        let syndrome = self.syndrome(&self.word);
        let mut cosets = match self.code.leaders() {
            Some(all) if all.check_bits() <= MAX_TABULATED => all.cosets(MAX_TIED + 1).collect(),
            _ => vec![self.lightest.clone()],
        };
        sorting::sort_by_key(&mut cosets, |errors| self.syndrome(&errors[0]));
        let own = cosets.iter().position(|errors| self.syndrome(&errors[0]) == syndrome);
        let table = Grid::table(&["syndrome", "coset leader"])
            .rows(cosets.len(), move |index| self.entry(&cosets[index]))
            .focus_row(own.unwrap_or(0));
        let finding = match &self.lightest[..] {
            [only] => format!("that is {} alone", written(only)),
            _ => format!("several of weight {} tie", self.lightest[0].weight()),
        };
        let sentence = format!(
            "The most likely error pattern for a syndrome is the one of lowest weight, its coset \
             leader. For {}, {finding}.",
            abridged(&syndrome)
        );
        Step::new(sentence, table)
    }

    fn tie(&self) -> Step<'_> {
        let len = self.word.len();
        let distance = self.lightest[0].weight();
        let candidate = move |index: usize| {
            let error = &self.lightest[index];
            let cell = move |at| {
                let cell = Cell::bit(self.word.get(at) != error.get(at), Role::Data);
                if error.get(at) { cell.damaged() } else { cell }
            };
            let note = Cell::new(format!("distance {distance}"), Role::Plain);
            Row::new("codeword", len, cell).note(note)
        };
        let grid = Grid::new()
            .row(Row::ruler(len, |index| index + 1))
            .row(Row::bits("received", &self.word, Role::Data).linked())
            .row(Row::rule(len))
            .rows(self.lightest.len().min(MAX_TIED), candidate);
        let rivals = match self.lightest.len() {
            rivals if rivals > MAX_TIED => format!("More than {MAX_TIED}"),
            rivals => rivals.to_string(),
        };
        let sentence = format!(
            "{rivals} codewords are {} from the word, and none is nearer. Any choice would be a \
             guess, so the word is flagged.",
            count(distance, "bit")
        );
        Step::new(sentence, grid)
    }
}
