//! Everything that follows from a word, worked out once for each change of it.
//!
//! Whatever costs as much as the word is long belongs here, so that a drawing costs only what is
//! in view.

use std::ops::Range;
use std::sync::Arc;

use bitbench_bits::{Bits, Received};
use bitbench_catalog::trace::{Step, Trace};
use bitbench_catalog::{Decoded, Error, Fact, Guarantee, Verdict};
use bitbench_report::mismatch::Hint;
use bitbench_report::{namesakes, repair};
use bitbench_session::{Phase, Place, Word};
use unicode_width::UnicodeWidthStr;

use super::geometry::Geometry;
use super::spelling::SoftStyle;
use super::verdict::{self, Tally};
use crate::work::Work;

/// A word as the key to its results. It is quick to compare while it is the same one.
#[derive(Clone)]
pub(super) struct SharedWord(pub(super) Arc<Word>);

impl PartialEq for SharedWord {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

/// The codeword, and how the received word differs from it.
pub(super) struct Sent {
    pub(super) codeword: Bits,
    pub(super) weight: usize,
    pub(super) errors: Tally,
}

/// A titled run of steps.
pub(super) struct Section<'a> {
    pub(super) phase: Phase,
    pub(super) title: &'a str,
    /// Counted through the encoding and then the decoding.
    pub(super) steps: Range<usize>,
}

pub(super) struct Results {
    pub(super) word: Arc<Word>,
    pub(super) geometry: Arc<Geometry>,
    pub(super) guarantee: Guarantee,
    /// What was sent, if that is known.
    pub(super) sent: Option<Sent>,
    pub(super) received: Received,
    pub(super) received_weight: usize,
    pub(super) soft_style: SoftStyle,
    pub(super) decoded: Decoded,
    pub(super) verdict: Verdict,
    /// The sentence on the verdict.
    pub(super) finding: String,
    /// What is unwise about the code, and which convention the word would pass under.
    pub(super) notes: Vec<String>,
    /// What a repair takes for granted, where nobody knows what was sent.
    pub(super) assumption: Option<String>,
    /// What follows from the code's parameters.
    pub(super) facts: Vec<Fact>,
    encoding: Trace,
    decoding: Trace,
}

impl Results {
    /// The work of making them. It can be interrupted between its stages.
    ///
    /// It cannot go to a worker, since the steps of a trace are closures. The `geometry` of the last
    /// word serves again if it fits, since that of a long word is slow to work out.
    pub(super) fn work(
        word: Arc<Word>,
        geometry: Option<Arc<Geometry>>,
    ) -> Work<Result<Self, Error>> {
        const LATER_STAGES: [fn(Results) -> Result<Results, Error>; 3] =
            [Results::with_notes, Results::with_encoding, Results::with_decoding];
        let mut unfinished = None;
        let mut later_stages = LATER_STAGES.into_iter();
        Work::resumable(move |job| {
            loop {
                job.check()?;
                let results = match unfinished.take() {
                    None => Self::decoded(&word, geometry.as_ref()),
                    Some(results) => match later_stages.next() {
                        Some(stage) => stage(results),
                        None => return Ok(Ok(results)),
                    },
                };
                match results {
                    Ok(results) => unfinished = Some(results),
                    Err(error) => return Ok(Err(error)),
                }
                let stages = 1 + LATER_STAGES.len() as u64;
                job.report(stages - later_stages.len() as u64, stages);
            }
        })
    }

    /// Sends and decodes the word. The notes and the traces are still empty.
    fn decoded(word: &Arc<Word>, last: Option<&Arc<Geometry>>) -> Result<Self, Error> {
        let coder = &word.coder;
        let geometry = Geometry::reusing(last, word)?;
        let (codeword, received) = word.transmit()?;
        let decoded = coder.decode_received(&received)?;
        let verdict = match &word.data {
            Some(data) => Verdict::of(data, &decoded),
            None => Verdict::believed(decoded.status),
        };
        let sent = codeword.map(|codeword| Sent {
            weight: codeword.weight(),
            errors: Tally::of(&received.differences(&codeword), geometry.word),
            codeword,
        });
        let mut results = Self {
            word: word.clone(),
            guarantee: coder.guarantee(geometry.data.len),
            geometry: geometry.clone(),
            received_weight: received.bits().weight(),
            soft_style: SoftStyle::of(received.soft().unwrap_or_default()),
            encoding: Trace::default(),
            decoding: Trace::default(),
            facts: coder.facts(),
            finding: String::new(),
            notes: Vec::new(),
            assumption: None,
            sent,
            received,
            decoded,
            verdict,
        };
        results.finding = verdict::finding(&results);
        Ok(results)
    }

    fn with_notes(mut self) -> Result<Self, Error> {
        let coder = &self.word.coder;
        if self.sent.is_none() {
            self.notes.extend(Hint::of(coder, &self.received, &self.decoded).note);
        }
        if let Some(data) = &self.word.data {
            self.notes.extend(namesakes::Checks::of(coder, data).note());
        }
        self.notes.extend(coder.notes());
        if self.sent.is_none()
            && let Some(assumption) = repair::assumption(coder, &self.received, &self.decoded)
        {
            self.assumption = Some(format!("The repair assumes {assumption}."));
        }
        Ok(self)
    }

    fn with_encoding(mut self) -> Result<Self, Error> {
        if let Some(data) = &self.word.data {
            self.encoding = self.word.coder.explain_encode(data)?.typed_as(self.word.format);
        }
        Ok(self)
    }

    fn with_decoding(mut self) -> Result<Self, Error> {
        let coder = &self.word.coder;
        let decoding = match &self.sent {
            Some(sent) => coder.explain_against(&self.received, &sent.codeword)?,
            None => coder.explain_received(&self.received)?,
        };
        self.decoding = decoding.typed_as(self.word.format);
        Ok(self)
    }

    /// Whether the word is known to have arrived exactly as it was sent.
    pub(super) fn is_untouched(&self) -> bool {
        self.sent.as_ref().is_some_and(|sent| sent.errors.bits == 0)
            && self.received.soft().is_none()
    }

    fn trace(&self, phase: Phase) -> &Trace {
        match phase {
            Phase::Encoding => &self.encoding,
            Phase::Decoding => &self.decoding,
        }
    }

    /// The steps of `phase` among those of both.
    pub(super) fn steps_of(&self, phase: Phase) -> Range<usize> {
        let start = match phase {
            Phase::Encoding => 0,
            Phase::Decoding => self.encoding.len(),
        };
        start..start + self.trace(phase).len()
    }

    /// The index of `place` among all the steps. A section that is gone gives way to the first.
    pub(super) fn index(&self, place: &Place) -> usize {
        let trace = self.trace(place.phase);
        let index = if place.is_opening { opening(trace) } else { place.index(trace) };
        self.steps_of(place.phase).start + index.unwrap_or(0)
    }

    pub(super) fn sections(&self) -> Vec<Section<'_>> {
        let mut sections = Vec::new();
        for phase in [Phase::Encoding, Phase::Decoding] {
            let start = self.steps_of(phase).start;
            for (title, steps) in self.trace(phase).sections() {
                let steps = start + steps.start..start + steps.end;
                sections.push(Section { phase, title, steps });
            }
        }
        sections
    }

    /// The section that has the step at `index`.
    pub(super) fn section(&self, index: usize) -> Option<Section<'_>> {
        self.sections().into_iter().find(|section| section.steps.contains(&index))
    }

    /// Makes the step at `index`.
    pub(super) fn step(&self, index: usize) -> Option<Step<'_>> {
        match index.checked_sub(self.encoding.len()) {
            Some(index) => self.decoding.get(index),
            None => self.encoding.get(index),
        }
    }

    /// `Decoding · Syndrome · step 5 of 6`, for the step at `index`. The title gives way to fit
    /// `width`, from its start, since the stage and the block there say the least.
    pub(super) fn heading(&self, index: usize, width: usize) -> String {
        let Some(Section { phase, title, .. }) = self.section(index) else { return String::new() };
        let steps = self.steps_of(phase);
        let number = index - steps.start + 1;
        let heading = |title: &str| {
            format!("{} · {title} · step {number} of {}", phase_name(phase), steps.len())
        };
        let mut whole = heading(title);
        let mut rest = title;
        while whole.width() > width
            && let Some((_, shorter)) = rest.split_once(": ")
        {
            rest = shorter;
            whole = heading(&format!("…{rest}"));
        }
        whole
    }
}

/// The first step of the section that suits how the data was typed, if `trace` names one.
fn opening(trace: &Trace) -> Option<usize> {
    let opening = trace.opening()?;
    let (_, steps) = trace.sections().find(|(title, _)| *title == opening)?;
    Some(steps.start)
}

pub(super) fn phase_name(phase: Phase) -> &'static str {
    match phase {
        Phase::Encoding => "Encoding",
        Phase::Decoding => "Decoding",
    }
}
