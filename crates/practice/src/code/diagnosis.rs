//! Why a word is wrong: each usual mistake that gives it, or else where it first differs.
//!
//! A short word can match a mistake by chance. So a diagnosis says what gives the answer, and never
//! what the student did. Two slips together are less likely than one, and are tried only if no
//! single mistake fits.

use bitbench_bits::text::{count, list};
use bitbench_bits::{Bits, sorting};
use bitbench_registry::layout::CarryMistake;
use bitbench_registry::{Coder, Numbering, Status};

use super::division::Division;
use super::misreading::Misreadings;
use crate::{Exercise, Solution, Topic};

/// What can be said of a wrong word.
#[derive(Default)]
pub(crate) struct Diagnosis {
    /// The mistakes that give exactly this word, likeliest first.
    pub(crate) causes: Vec<String>,
    /// Where the word differs from the right one, to be said if no cause is known.
    pub(crate) difference: Option<String>,
}

/// Diagnoses `given`, which should have been `right`.
pub(crate) fn diagnose(
    coder: &Coder,
    exercise: &Exercise,
    right: &Bits,
    given: &Bits,
) -> Diagnosis {
    match (&exercise.solution, exercise.topic) {
        (Solution::Encoding(data), _) => Attempt { coder, data, right, given }.diagnose(),
        (Solution::Decoding(received), Topic::Repair) => repair(coder, received, right, given),
        (Solution::Decoding(received), Topic::Syndrome) => syndrome(coder, received, given),
        _ => Diagnosis::default(),
    }
}

fn syndrome(coder: &Coder, received: &Bits, given: &Bits) -> Diagnosis {
    let misreadings = Misreadings::of(coder);
    let gives_answer = |other: &Coder| other.syndrome(received).as_ref() == Some(given);
    let mut causes = misreadings.singles(&gives_answer);
    if causes.is_empty() {
        causes = misreadings.pairs(&gives_answer);
    }
    Diagnosis { causes, difference: None }
}

fn repair(coder: &Coder, received: &Bits, right: &Bits, given: &Bits) -> Diagnosis {
    if given.len() != right.len() {
        return Diagnosis::default();
    }
    let flipped = given ^ received;
    let errors = right ^ received;
    let mut causes = Vec::new();
    if flipped == errors.reversed() {
        let end = if coder.numbering() == Numbering::FromLeft { "left" } else { "right" };
        causes.push(format!(
            "That is the right position counted from the other end. Here positions count from the \
             {end}."
        ));
    }
    let misreadings = Misreadings::of(coder);
    // A decoder that gives up hands the word back unchanged, which is not a repair.
    let gives_answer = |other: &Coder| {
        other
            .decode(received)
            .is_ok_and(|it| it.status != Status::Detected && it.codeword == *given)
    };
    causes.extend(misreadings.singles(&gives_answer));
    if causes.is_empty() && flipped.weight() > 0 {
        causes = misreadings.pairs(&gives_answer);
    }
    let needless: Bits =
        flipped.iter().zip(errors.iter()).map(|(flip, error)| flip && !error).collect();
    let difference = match coder.positions(&needless)[..] {
        [] => "What you flipped was wrong, but there is more to repair.".into(),
        [position] => format!("You flipped bit {position}, which had arrived as it was sent."),
        ref positions => {
            format!("You flipped bits {}, which had arrived as sent.", list(positions))
        }
    };
    Diagnosis { causes, difference: Some(difference) }
}

/// A wrong answer to a question on encoding.
struct Attempt<'a> {
    coder: &'a Coder,
    data: &'a Bits,
    right: &'a Bits,
    given: &'a Bits,
}

impl Attempt<'_> {
    fn diagnose(&self) -> Diagnosis {
        let division = self.division();
        let misreadings = Misreadings::of(self.coder);
        let gives_answer = |other: &Coder| other.encode(self.data).as_ref() == Ok(self.given);
        let misread = misreadings.singles(&gives_answer);

        let mut causes = Vec::new();
        causes.extend(self.check_bits_alone());
        causes.extend(self.carry_folded_once());
        causes.extend_from_slice(&misread);
        if let Some(division) = &division {
            causes.extend(self.division_mistakes(division));
            // A code that can be set to multiply has this mistake among its misreadings.
            if misread.is_empty() {
                causes.extend(self.multiplied(division));
            }
        }
        if *self.given == self.right.reversed() {
            causes.push("That is the codeword written backwards.".into());
        }

        let in_division = division.and_then(|division| self.quotient_to_compare(&division));
        let difference = in_division.or_else(|| self.first_difference());
        // One miscalculated bit is less likely than a usual slip, but likelier than two of them.
        let one_bit = self.one_wrong_bit();
        if !causes.is_empty() {
            causes.extend(one_bit);
            return Diagnosis { causes, difference };
        }
        let pairs = misreadings.pairs(&gives_answer);
        if !pairs.is_empty() {
            causes.extend(one_bit);
            causes.extend(pairs);
        }
        Diagnosis { causes, difference }
    }

    /// The indices in the codeword that hold no bit of the data, by rising position.
    fn computed_indices(&self) -> Vec<usize> {
        let len = self.right.len();
        let data_indices = self.coder.data_positions(self.data.len()).unwrap_or_default();
        let mut indices: Vec<usize> = (0..len).filter(|at| !data_indices.contains(at)).collect();
        // A bit at position 0 is a parity over all the others, so it is worked out last.
        sorting::sort_by_key(&mut indices, |&index| {
            self.coder.numbering().position(len, index).wrapping_sub(1)
        });
        indices
    }

    fn check_bits_alone(&self) -> Option<String> {
        let mut indices = self.computed_indices();
        sorting::sort(&mut indices);
        let check: Bits = indices.iter().map(|&index| self.right.get(index)).collect();
        if *self.given != check {
            return None;
        }
        Some("Those are the right check bits. The codeword holds the data too.".into())
    }

    /// The other mistakes with carries amount to another arithmetic, and so are misreadings.
    fn carry_folded_once(&self) -> Option<String> {
        let mistakes = self.coder.framing()?.carry_mistakes(self.given);
        if !self.has_data_in_place() || !mistakes.contains(&CarryMistake::FoldedOnce) {
            return None;
        }
        let cause = "That is the answer with the carries added back only once. That addition \
                     carries again, and this carry is added back too.";
        Some(cause.into())
    }

    fn has_data_in_place(&self) -> bool {
        let Some(indices) = self.coder.data_positions(self.data.len()) else { return false };
        self.given.len() == self.right.len()
            && indices.iter().all(|&index| self.given.get(index) == self.right.get(index))
    }

    fn one_wrong_bit(&self) -> Option<String> {
        if self.given.len() != self.right.len() {
            return None;
        }
        let [position] = self.coder.positions(&(self.given ^ self.right))[..] else { return None };
        Some(format!("Only the bit at position {position} is wrong, so work it out again."))
    }

    /// The data followed by `check`.
    fn with_check(&self, check: &Bits) -> Bits {
        self.data.concat(check)
    }

    /// The long division that gives the right codeword, if there is one.
    fn division(&self) -> Option<Division> {
        let division = Division::of(self.coder, self.right)?;
        let remainder = division.remainder(self.data, division.degree());
        if *self.right == self.with_check(&remainder) { Some(division) } else { None }
    }

    fn division_mistakes(&self, division: &Division) -> Vec<String> {
        let degree = division.degree();
        let fits_zeros =
            |zeros| *self.given == self.with_check(&division.remainder(self.data, zeros));
        let zeros = count(degree, "zero");
        let rule = format!("The generator has degree {degree}, so append {zeros} and then divide.");
        let mut causes = Vec::new();
        if fits_zeros(0) {
            causes
                .push(format!("That is the remainder of the data with no zeros after it. {rule}"));
        }
        if fits_zeros(degree + 1) {
            causes.push(format!("That is the remainder with one zero too many. {rule}"));
        }
        if degree > 1 && fits_zeros(degree - 1) {
            causes.push(format!("That is the remainder one step before the end. {rule}"));
        }
        if *self.given == self.with_check(&division.quotient(self.data)) {
            causes.push("That is the data with the quotient. The check is the remainder.".into());
        }
        causes
    }

    fn multiplied(&self, division: &Division) -> Option<String> {
        if *self.given != division.product(self.data) {
            return None;
        }
        let cause = "That is the data times the generator. Here the data stays as it is, and the \
                     remainder follows it.";
        Some(cause.into())
    }

    fn quotient_to_compare(&self, division: &Division) -> Option<String> {
        if !self.given.iter().take(self.data.len()).eq(self.data.iter()) {
            return None;
        }
        Some(format!(
            "The data is in place, so the mistake is in the division. The quotient should be {}: \
             look just before the first bit where yours differs, or else at the last step.",
            division.quotient(self.data)
        ))
    }

    /// The first bit that is wrong, with the step that works it out if the lesson tells which.
    fn first_difference(&self) -> Option<String> {
        let len = self.right.len();
        if self.given.len() != len {
            return None;
        }
        let is_wrong = |index: &usize| self.given.get(*index) != self.right.get(*index);
        let position = |index| self.coder.numbering().position(len, index);
        let data_indices = self.coder.data_positions(self.data.len()).unwrap_or_default();
        if let Some(bit) = data_indices.iter().position(is_wrong) {
            return Some(format!(
                "The data is in the wrong positions: position {} should hold data bit {}, counted \
                 from the left.",
                position(data_indices[bit]),
                bit + 1
            ));
        }
        let computed = self.computed_indices();
        let rank = computed.iter().position(is_wrong)?;
        let place = format!("It first differs at position {}.", position(computed[rank]));
        let steps = self.writing_steps();
        if steps.is_empty() || !computed.len().is_multiple_of(steps.len()) {
            return Some(place);
        }
        let bits_per_step = computed.len() / steps.len();
        Some(format!("{place} {}", steps[rank / bits_per_step]))
    }

    /// The sentences of the steps that work out the bits which are not data.
    fn writing_steps(&self) -> Vec<String> {
        let [stage] = self.coder.stages() else { return Vec::new() };
        let Ok(trace) = self.coder.explain_encode(self.data) else { return Vec::new() };
        let sections = stage.args.descriptor().lesson.writing_sections;
        let trace = trace.only(|title| {
            sections.iter().any(|section| section.text == title && section.holds(&stage.args))
        });
        (0..trace.len()).filter_map(|index| trace.get(index)).map(|step| step.sentence).collect()
    }
}
