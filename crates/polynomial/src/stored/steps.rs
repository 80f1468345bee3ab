//! The step between a codeword and its stored form.

use bitbench_bits::text::{count, list};
use bitbench_bits::{Bits, Received};
use bitbench_registry::trace::{Grid, Role, Row, Step, Trace};

use super::{Reversal, Stored};

const TITLE: &str = "Stored form";

/// A word in both of its forms.
struct BothForms {
    plain: Received,
    stored: Received,
    /// What is XORed onto the stored word.
    mask: Bits,
    data_len: usize,
    sentence: String,
}

impl BothForms {
    fn grid<'a>(&'a self, first: Row<'a>, last: Row<'a>) -> Grid<'a> {
        let mut grid = Grid::new().row(Row::ruler(self.stored.len(), |index| index + 1)).row(first);
        if self.mask.weight() > 0 {
            grid = grid.row(Row::bits("constant", &self.mask, Role::Faint));
        }
        grid.row(last).ruled_before(self.data_len).focus_column(self.data_len)
    }

    fn storing(&self) -> Step<'_> {
        let stored = Row::received("stored", &self.stored).linked();
        Step::new(&self.sentence, self.grid(Row::received("codeword", &self.plain), stored))
    }

    fn loading(&self) -> Step<'_> {
        let stored = Row::received("stored", &self.stored).linked();
        Step::new(&self.sentence, self.grid(stored, Row::received("word", &self.plain)))
    }
}

impl Stored {
    /// The step that stores `codeword`.
    pub(super) fn storing(&self, codeword: &Bits) -> Trace {
        let mut sentence = format!("The codeword is stored with {}.", self.changes());
        if self.reversal != Reversal::None {
            sentence += " The data was reversed in the same way first, so it is stored as it came.";
        }
        let forms = self.both_forms(codeword.clone().into(), self.store(codeword).into(), sentence);
        Trace::over(forms).step(TITLE, BothForms::storing).finish()
    }

    /// The step that finds the `plain` word in a `stored` one.
    pub(super) fn loading(&self, stored: &Received, plain: Received) -> Trace {
        let sentence = format!(
            "The word was stored with {}. The decoder undoes that first, and the next steps count \
             positions in the result.",
            self.changes()
        );
        let forms = self.both_forms(plain, stored.clone(), sentence);
        Trace::over(forms).step(TITLE, BothForms::loading).finish()
    }

    fn both_forms(&self, plain: Received, stored: Received, sentence: String) -> BothForms {
        let data_len = stored.len() - self.xorout.len();
        BothForms { mask: self.mask(stored.len()), plain, stored, data_len, sentence }
    }

    /// What storing does, as a list.
    fn changes(&self) -> String {
        let mut changes = Vec::new();
        if self.pad > 0 {
            changes.push(format!("{} of padding", count(self.pad, "bit")));
        }
        match self.reversal {
            Reversal::None => {}
            Reversal::Bits => changes.push("the bits of each byte reversed".into()),
            Reversal::Nibbles => changes.push("the nibbles of each byte swapped".into()),
            Reversal::Both => changes.push("the bits of each nibble reversed".into()),
        }
        if self.xorout.weight() > 0 {
            changes.push("a constant XORed onto its check bits".into());
        }
        if changes.is_empty() { "no change".into() } else { list(changes) }
    }
}
