//! Steps in titled sections, each made when it is looked at.

use std::any::Any;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use bitbench_bits::sorting;

use crate::{Figure, Notation};

/// One step of the working.
#[non_exhaustive]
pub struct Step<'a> {
    /// What happens to these very bits, in a sentence or two.
    pub sentence: String,
    /// The picture of it.
    pub figure: Figure<'a>,
    /// What to add to a [linked](crate::Cell::linked) cell's index to find its bit in the whole word.
    pub link_offset: Option<usize>,
}

impl<'a> Step<'a> {
    /// A sentence with its figure.
    pub fn new(sentence: impl Into<String>, figure: impl Into<Figure<'a>>) -> Self {
        Self { sentence: sentence.into(), figure: figure.into(), link_offset: Some(0) }
    }
}

/// What the steps of a section read from. Only the section's source knows its type, so that the
/// code which shares and drops it is compiled once.
type Shared = dyn Any + Send + Sync;

/// Makes the steps of one section.
trait Source: Send + Sync {
    fn step<'a>(&self, working: &'a Shared, index: usize, notation: Notation) -> Step<'a>;
}

/// A function that makes steps from a `W`.
struct Maker<W, F> {
    make: F,
    working: PhantomData<W>,
}

impl<W, F> Source for Maker<W, F>
where
    W: Send + Sync + 'static,
    F: Fn(&W, usize, Notation) -> Step<'_> + Send + Sync,
{
    fn step<'a>(&self, working: &'a Shared, index: usize, notation: Notation) -> Step<'a> {
        let working = working.downcast_ref().expect("a builder's sections share its working");
        (self.make)(working, index, notation)
    }
}

/// Whom a section is for, where a trace does the same work both by bits and by bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Grain {
    Any,
    Bitwise,
    Bytewise,
}

struct Section {
    title: String,
    /// The bytes at the start of the title that name its block or stage.
    part_len: usize,
    len: usize,
    link_offset: Option<usize>,
    grain: Grain,
    /// Whether the section is numbered after all those outside the appendix.
    is_appendix: bool,
    /// Whether the section belongs to one block or one stage of the word.
    is_part: bool,
    working: Arc<Shared>,
    source: Box<dyn Source>,
}

/// The steps of one encoding or decoding, in titled sections.
///
/// Sessions name a step by the title of its section or by its number, so titles are unique, and a
/// released section stays as it is. A later one goes into the [appendix](TraceBuilder::appendix).
#[derive(Default)]
pub struct Trace {
    /// In the order in which they were added, which is the order to read them in.
    sections: Vec<Section>,
    notation: Notation,
}

impl Trace {
    /// Starts a trace whose steps all read from `working`.
    pub fn over<W: Send + Sync + 'static>(working: W) -> TraceBuilder<W> {
        TraceBuilder { draft: Draft::over(Box::new(working)), working: PhantomData }
    }

    /// The number of steps.
    pub fn len(&self) -> usize {
        self.sections.iter().map(|section| section.len).sum()
    }

    /// Whether there are no steps.
    pub fn is_empty(&self) -> bool {
        self.sections.is_empty()
    }

    /// Each section with the numbers of its steps.
    fn numbered(&self) -> Vec<(&Section, Range<usize>)> {
        let mut sections: Vec<&Section> = self.sections.iter().collect();
        sorting::sort_by_key(&mut sections, |section| section.is_appendix);
        let mut numbered = Vec::with_capacity(sections.len());
        let mut start = 0;
        for section in sections {
            numbered.push((section, start..start + section.len));
            start += section.len;
        }
        numbered
    }

    /// Makes the step at `index`.
    pub fn get(&self, index: usize) -> Option<Step<'_>> {
        let (section, steps) =
            self.numbered().into_iter().find(|(_, steps)| steps.contains(&index))?;
        let step = section.source.step(&*section.working, index - steps.start, self.notation);
        Some(Step { link_offset: section.link_offset, ..step })
    }

    /// The title and the steps of each section.
    pub fn sections(&self) -> impl DoubleEndedIterator<Item = (&str, Range<usize>)> {
        self.numbered().into_iter().map(|(section, steps)| (section.title.as_str(), steps))
    }

    /// The title of each section as its scheme gave it, without the name of its block or stage.
    pub fn own_titles(&self) -> impl Iterator<Item = &str> {
        self.numbered().into_iter().map(|(section, _)| &section.title[section.part_len..])
    }

    /// These steps, then those of `next`. The appendices of both stay at the end.
    #[must_use]
    pub fn then(mut self, next: Self) -> Self {
        self.sections.extend(next.sections);
        self
    }

    /// Only the steps of the first section.
    #[must_use]
    pub fn first_section(mut self) -> Self {
        self.sections.truncate(1);
        self
    }

    /// Only the sections whose titles are `wanted`.
    #[must_use]
    pub fn only(mut self, wanted: impl Fn(&str) -> bool) -> Self {
        self.sections.retain(|section| wanted(&section.title));
        self
    }

    /// Titles these steps as one `part` of a larger word, such as a block. `offset` is where their
    /// bits start in that word, or `None` if they do not appear in it.
    #[must_use]
    pub fn within(mut self, part: &str, offset: Option<usize>) -> Self {
        for section in &mut self.sections {
            if !part.is_empty() {
                section.title = format!("{part}: {}", section.title);
                section.part_len += part.len() + ": ".len();
                section.is_part = true;
            }
            section.link_offset =
                section.link_offset.zip(offset).map(|(inner, outer)| inner + outer);
        }
        self
    }

    /// Makes the steps write their numbers in the notation in which the data was typed.
    #[must_use]
    pub fn typed_as(self, notation: impl Into<Notation>) -> Self {
        Self { notation: notation.into(), ..self }
    }

    /// Marks these sections as work by bits that a [`bytewise`](Self::bytewise) one does too.
    #[must_use]
    pub fn bitwise(self) -> Self {
        self.with_grain(Grain::Bitwise)
    }

    /// Marks these sections as the working for data that was typed as bytes.
    #[must_use]
    pub fn bytewise(self) -> Self {
        self.with_grain(Grain::Bytewise)
    }

    fn with_grain(mut self, grain: Grain) -> Self {
        for section in &mut self.sections {
            section.grain = grain;
        }
        self
    }

    /// The title of the section to open on, where the data [as typed](Self::typed_as) has a better
    /// one than the first.
    pub fn opening(&self) -> Option<&str> {
        if self.notation != Notation::Hex {
            return None;
        }
        let opens = |section: &&Section| section.grain == Grain::Bytewise && !section.is_part;
        self.sections.iter().find(opens).map(|section| section.title.as_str())
    }

    /// The working once over, to be read straight through: by bits or by bytes as the data was
    /// [typed](Self::typed_as), and with each section of the appendix in its natural place.
    #[must_use]
    pub fn abridged(mut self) -> Self {
        let surplus = if self.notation == Notation::Hex { Grain::Bitwise } else { Grain::Bytewise };
        self.sections.retain(|section| section.grain != surplus);
        for section in &mut self.sections {
            section.is_appendix = false;
        }
        self
    }
}

/// The part of a [`TraceBuilder`] that does not depend on the type of its working.
struct Draft {
    working: Arc<Shared>,
    trace: Trace,
    is_in_appendix: bool,
}

impl Draft {
    fn over(working: Box<Shared>) -> Self {
        Self { working: working.into(), trace: Trace::default(), is_in_appendix: false }
    }

    /// Adds a section of `len` steps, unless that is none.
    fn add_section(&mut self, title: &str, len: usize, source: Box<dyn Source>) {
        if len > 0 {
            self.trace.sections.push(Section {
                title: title.into(),
                part_len: 0,
                len,
                link_offset: Some(0),
                grain: Grain::Any,
                is_appendix: self.is_in_appendix,
                is_part: false,
                working: self.working.clone(),
                source,
            });
        }
    }

    fn finish(self) -> Trace {
        self.trace
    }
}

/// Adds sections to a [`Trace`].
#[must_use]
pub struct TraceBuilder<W> {
    draft: Draft,
    working: PhantomData<W>,
}

impl<W: Send + Sync + 'static> TraceBuilder<W> {
    /// Adds a section of one step.
    pub fn step(self, title: &str, make: impl Fn(&W) -> Step<'_> + Send + Sync + 'static) -> Self {
        self.step_if(true, title, make)
    }

    /// Adds a section of one step, if `wanted`.
    pub fn step_if(
        self,
        wanted: bool,
        title: &str,
        make: impl Fn(&W) -> Step<'_> + Send + Sync + 'static,
    ) -> Self {
        self.steps(title, wanted.into(), move |working, _| make(working))
    }

    /// Adds a section of one step, which writes its numbers in the user's [`Notation`].
    pub fn step_in(
        self,
        title: &str,
        make: impl Fn(&W, Notation) -> Step<'_> + Send + Sync + 'static,
    ) -> Self {
        self.steps_in(title, 1, move |working, _, notation| make(working, notation))
    }

    /// Adds a section of `count` steps, unless that is none.
    pub fn steps(
        self,
        title: &str,
        count: usize,
        make: impl Fn(&W, usize) -> Step<'_> + Send + Sync + 'static,
    ) -> Self {
        self.steps_in(title, count, move |working, index, _| make(working, index))
    }

    /// Adds a section of `count` steps, which write their numbers in the user's [`Notation`].
    pub fn steps_in(
        mut self,
        title: &str,
        count: usize,
        make: impl Fn(&W, usize, Notation) -> Step<'_> + Send + Sync + 'static,
    ) -> Self {
        self.draft.add_section(title, count, Box::new(Maker { make, working: PhantomData }));
        self
    }

    /// The sections added from here on are numbered after all others, also those of the blocks and
    /// stages that follow. So a released scheme can gain a section, and no saved step moves.
    pub fn appendix(mut self) -> Self {
        self.draft.is_in_appendix = true;
        self
    }

    /// The trace.
    pub fn finish(self) -> Trace {
        self.draft.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(title: &'static str, builder: TraceBuilder<()>) -> Trace {
        let builder = builder.step_in(title, move |_, notation| {
            Step::new(format!("{title} {}", notation.number(14u8, 4)), Figure::Lines(Vec::new()))
        });
        builder.finish()
    }

    fn both_ways() -> Trace {
        named("bits", Trace::over(()))
            .bitwise()
            .then(named("bytes", Trace::over(()).appendix()).bytewise())
            .then(named("word", Trace::over(())))
    }

    fn sentences(trace: &Trace) -> Vec<String> {
        (0..trace.len()).map(|index| trace.get(index).unwrap().sentence).collect()
    }

    #[test]
    fn an_appendix_stays_behind_what_is_joined_on() {
        assert_eq!(sentences(&both_ways()), ["bits 0xe", "word 0xe", "bytes 0xe"]);
    }

    #[test]
    fn the_notation_picks_the_working() {
        assert_eq!(sentences(&both_ways().abridged()), ["bytes 0xe", "word 0xe"]);
        assert_eq!(both_ways().opening(), Some("bytes"));
        assert_eq!(both_ways().within("Block 1", None).opening(), None);

        let in_bits = both_ways().typed_as(Notation::Bits);
        assert_eq!(in_bits.opening(), None);
        assert_eq!(sentences(&in_bits.abridged()), ["bits 1110", "word 1110"]);
    }
}
