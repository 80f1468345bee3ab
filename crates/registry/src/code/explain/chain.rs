//! What each stage of a chain passes on, and the steps of each.

use bitbench_bits::text::{count, join};
use bitbench_bits::{Bits, Received};

use crate::code::chain::{Chain, Pass};
use crate::trace::{Cell, Grid, Role, Row, Step, Trace};
use crate::{Code, Error, Stage, Status};

fn names(stages: &[Stage]) -> Vec<&'static str> {
    stages.iter().map(|stage| stage.args.descriptor().name).collect()
}

/// The steps of the stage at `index`. Only the last stage's bits are those of the word.
fn in_stage(stages: &[Stage], index: usize, steps: Trace) -> Trace {
    let offset = if index + 1 == stages.len() { Some(0) } else { None };
    steps.within(&format!("{} {}", index + 1, stages[index].args.descriptor().name), offset)
}

pub(crate) fn encoding(chain: &Chain, data: &Bits) -> Result<Trace, Error> {
    let stages = &chain.stages;
    let words = chain.encodings(data)?;
    let mut steps = Trace::default();
    for (index, stage) in stages.iter().enumerate() {
        steps = steps.then(in_stage(stages, index, stage.code.explain_encode(&words[index])?));
    }
    let summary = Trace::over((words, names(stages)))
        .step("Stages", |(words, names)| encoding_summary(words, names));
    Ok(summary.finish().then(steps))
}

fn encoding_summary<'a>(words: &'a [Bits], names: &'a [&str]) -> Step<'a> {
    let row = |at: usize| {
        let label = if at == 0 { "data".into() } else { format!("after {}", names[at - 1]) };
        let length = Cell::new(count(words[at].len(), "bit"), Role::Faint);
        Row::bits(label, &words[at], Role::Data).note(length)
    };
    let sentence = format!(
        "The data goes through {}. Each row is the input of the next stage.",
        join(names, ", then ")
    );
    Step::new(sentence, Grid::new().rows(words.len(), row))
}

/// A word on its way back through the stages. Everything is in the order of decoding.
struct ChainDecoding {
    names: Vec<&'static str>,
    passes: Vec<Pass>,
    /// What each stage should have been given, and then the data. Empty if that is not known.
    references: Vec<Bits>,
}

/// Without the word that was `sent`, damage is marked against the word that the chain settles on.
pub(crate) fn decoding(
    chain: &Chain,
    word: &Received,
    sent: Option<&Bits>,
) -> Result<Trace, Error> {
    let stages = &chain.stages;
    let passes = chain.passes(word)?;
    let believed = match sent {
        Some(sent) => chain.decode(sent)?,
        None => chain.decode_received(word)?,
    };
    let mut references = Vec::new();
    if believed.status != Status::Detected {
        references = chain.encodings(&believed.data)?;
        references.reverse();
    }

    let mut steps = Trace::default();
    for (order, (index, stage)) in stages.iter().enumerate().rev().enumerate() {
        let input = &passes[order].input;
        let stage_steps = match references.get(order) {
            Some(reference) => stage.code.explain_against(input, reference)?,
            None => stage.code.explain_received(input)?,
        };
        steps = steps.then(in_stage(stages, index, stage_steps));
    }
    let mut names = names(stages);
    names.reverse();
    let summary = Trace::over(ChainDecoding { names, passes, references })
        .step("Stages", ChainDecoding::summary);
    Ok(summary.finish().then(steps))
}

impl ChainDecoding {
    /// The `word` after this many `stages` have been undone.
    fn row<'a>(&'a self, label: String, word: &'a Received, stages: usize) -> Row<'a> {
        let reference = self.references.get(stages);
        Row::new(label, word.len(), move |index| {
            let cell = Cell::soft(word, index);
            let differs = reference.is_some_and(|sent| sent.get(index) != word.bits().get(index));
            if differs && !word.is_erased(index) { cell.damaged() } else { cell }
        })
    }

    fn summary(&self) -> Step<'_> {
        let word = &self.passes[0].input;
        let passed_on = |at: usize| {
            let pass = &self.passes[at];
            // A stage that removes no bits passes damage on, and a tick would vouch for it.
            let note = if pass.output.len() == pass.input.len() && pass.status == Status::Clean {
                Cell::new("no check", Role::Faint)
            } else {
                Cell::status(pass.status)
            };
            self.row(format!("after {}", self.names[at]), &pass.output, at + 1).note(note)
        };
        let first_wrong = self.references.first().and_then(|reference| {
            (word.bits() ^ reference).ones().find(|&index| !word.is_erased(index))
        });
        let grid = Grid::new()
            .row(self.row("received".into(), word, 0).linked())
            .rows(self.passes.len(), passed_on)
            .focus_column(first_wrong.unwrap_or(0));
        let sentence = format!(
            "The stages are decoded in reverse order: {}. Each row is what that stage passes on{}.",
            join(&self.names, ", then "),
            if first_wrong.is_some() { ", with the bits that are wrong in brackets" } else { "" }
        );
        Step::new(sentence, grid)
    }
}
