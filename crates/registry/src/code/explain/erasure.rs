//! The step in which erased bits are filled in.

use bitbench_bits::text::{count, list};
use bitbench_bits::{Bits, Received};

use crate::trace::{Cell, Grid, Role, Row, Step, Trace};
use crate::{Code, Decoded, Error, Mode, Numbering, Status};

struct ErasureTrace {
    word: Received,
    erasures: Bits,
    numbering: Numbering,
    mode: Mode,
    /// The word with its erasures filled, unless it is flagged.
    filled: Option<Bits>,
}

/// The default of [`Code::explain_received`]: the filling, then the steps on the filled word.
///
/// # Errors
///
/// If the code has no word of this length.
pub fn explain<C: Code + ?Sized>(code: &C, word: &Received) -> Result<Trace, Error> {
    if word.erasures().is_none() {
        return code.explain_decode(word.bits());
    }
    let decoded = code.decode_received(word)?;
    let explain_filled = |filled: &Bits| code.explain_decode(filled);
    explain_filling(word, &decoded, code.numbering(), code.mode(), &explain_filled)
}

/// The steps for a `word` with erasures, which has been `decoded`.
fn explain_filling(
    word: &Received,
    decoded: &Decoded,
    numbering: Numbering,
    mode: Mode,
    explain_filled: &dyn Fn(&Bits) -> Result<Trace, Error>,
) -> Result<Trace, Error> {
    let erasures = word.erasures().cloned().unwrap_or_default();
    let mut filling = ErasureTrace { word: word.clone(), erasures, numbering, mode, filled: None };
    let mut checking = Trace::default();
    if decoded.status != Status::Detected {
        let mut filled = word.bits().clone();
        for index in filling.erasures.ones() {
            filled.set(index, decoded.codeword.get(index));
        }
        checking = explain_filled(&filled)?;
        filling.filled = Some(filled);
    }
    Ok(Trace::over(filling).step("Erasures", ErasureTrace::step).finish().then(checking))
}

impl ErasureTrace {
    fn position(&self, index: usize) -> usize {
        self.numbering.position(self.word.len(), index)
    }

    fn step(&self) -> Step<'_> {
        let mut grid = Grid::new()
            .row(Row::ruler(self.word.len(), |index| self.position(index)))
            .row(Row::received("received", &self.word).linked())
            .focus_column(self.erasures.ones().next().unwrap_or(0));
        if let Some(filled) = &self.filled {
            grid = grid.row(Row::new("filled", filled.len(), |index| {
                let role = if self.erasures.get(index) { Role::Repair } else { Role::Data };
                Cell::bit(filled.get(index), role)
            }));
        }
        let outcome = match (&self.filled, self.mode) {
            (Some(_), _) => {
                "The position of an erasure is known, so a code can fill in twice as many erasures \
                 as it corrects errors. Only the values shown fit the rest of the word. The next \
                 steps check them."
            }
            (None, Mode::Detect) => "In detect mode nothing is filled in, so the word is flagged.",
            (None, Mode::Correct) => {
                "The rest of the word does not determine the erased bits, so it is flagged."
            }
        };
        let erased = count(self.erasures.weight(), "bit");
        let positions = list(self.erasures.ones().map(|index| self.position(index)));
        Step::new(format!("{erased} erased, at {positions}. {outcome}"), grid)
    }
}
