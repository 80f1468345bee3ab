//! Putting the matches in order, and keeping one of each class of equivalent matches.

use bitbench_bits::{Bits, sorting};
use bitbench_channel::Random;
use bitbench_job::{Cancelled, Job};
use bitbench_registry::Status;
use bitbench_registry::layout::Position;

use crate::capture::Capture;
use crate::evidence::Scored;
use crate::mismatch::change;

/// No more matches than this are kept.
const MAX_MATCHES: usize = 24;

/// One match is taken to imply another if this many bits of synthetic checks agree with it.
const PROBED_BITS: usize = 32;

/// This much evidence, about 1 in 1000, is a clear lead over chance or over another match.
const CLEAR: f64 = 10.0;

/// A simpler match takes the place of an equivalent one if its field has this share of the surprisal.
const SIMILAR_SURPRISAL: f64 = 0.75;

/// An equivalent match is mentioned if it costs no more than this above the best.
const RIVAL_COST: f64 = 10.0;

/// With less evidence than this, about 1 in 10,000, a match says why if the frames vary too little.
const DOUBTFUL: f64 = 13.0;

/// Which bytes of a synthetic frame are drawn afresh.
#[derive(Clone, Copy, PartialEq)]
enum Redraw {
    /// The bytes that vary in the capture, which gives a frame that the device could have sent.
    Varying,
    /// All the bytes, with the length of the data changed too.
    Everything,
}

/// A match that is kept, with its equivalents: no frame like the captured ones tells them apart.
struct Class {
    best: Scored,
    equivalents: Vec<Scored>,
}

/// The matches that are worth showing, best first.
pub(crate) fn rank(
    capture: &Capture,
    mut matches: Vec<Scored>,
    job: &Job,
) -> Result<Vec<Scored>, Cancelled> {
    sorting::sort_by(&mut matches, |one, other| other.evidence().total_cmp(&one.evidence()));
    let best_evidence = matches.first().map_or(0.0, Scored::evidence);
    if best_evidence >= CLEAR {
        matches.retain(|found| found.evidence() >= CLEAR / 2.0);
    } else {
        matches.retain(|found| found.evidence() > 0.0 || found.is_plausible());
    }

    let mut classes: Vec<Class> = Vec::new();
    for found in matches {
        job.check()?;
        let implies_found = |class: &Class| implies(capture, &class.best, &found, Redraw::Varying);
        match classes.iter().position(implies_found) {
            Some(index) => classes[index].admit(capture, found),
            None if classes.len() < MAX_MATCHES => {
                classes.push(Class { best: found, equivalents: Vec::new() });
            }
            None => {}
        }
    }
    let mut ranked: Vec<Scored> =
        classes.into_iter().map(|class| class.annotated(capture)).collect();
    sorting::sort_by(&mut ranked, |one, other| other.evidence().total_cmp(&one.evidence()));

    let mut kept: Vec<Scored> = Vec::new();
    for found in ranked {
        if !kept.iter().any(|better| explains_away(capture, better, &found)) {
            kept.push(found);
        }
    }
    Ok(kept)
}

/// Whether `other` is far less likely than `better`, and may fit only by imitating it.
///
/// Over a narrow range of data, many sums imitate the true one. They claim the same bits, or they
/// fail where the range ends. A second check of the frame does neither.
fn explains_away(capture: &Capture, better: &Scored, other: &Scored) -> bool {
    if other.evidence() + CLEAR > better.evidence() {
        return false;
    }
    let field = |found: &Scored| Some(found.framing.word_regions(capture.typical_len)?.check());
    let shares_bits = match (field(better), field(other)) {
        (Some(one), Some(another)) => one.start < another.end && another.start < one.end,
        _ => false,
    };
    shares_bits || other.misfits.iter().any(|index| better.misfits.binary_search(index).is_err())
}

impl Class {
    /// Takes in a match that the best implies. One that says less, as half of a sum does, is dropped.
    fn admit(&mut self, capture: &Capture, mut found: Scored) {
        if !implies(capture, &found, &self.best, Redraw::Varying) {
            return;
        }
        // In a sum that cancels, any byte fits as the check, and one has the most surprisal by luck.
        if found.cost < self.best.cost && found.surprisal >= SIMILAR_SURPRISAL * self.best.surprisal
        {
            std::mem::swap(&mut found, &mut self.best);
        }
        self.equivalents.push(found);
    }

    /// The best match, with notes on what the frames leave open.
    fn annotated(self, capture: &Capture) -> Scored {
        let Self { mut best, mut equivalents } = self;
        equivalents.retain(|other| other.cost <= best.cost + RIVAL_COST);
        sorting::sort_by(&mut equivalents, |one, other| one.cost.total_cmp(&other.cost));
        let is_elsewhere = |other: &&Scored| other.framing.layout.at != best.framing.layout.at;
        let differs = |other: &&Scored| !implies(capture, &best, other, Redraw::Everything);
        let mut notes = Vec::new();
        if let Some(other) = equivalents.iter().filter(|other| !is_elsewhere(other)).find(differs) {
            let name = match change(best.spec(), other.spec()) {
                Some(settings) => format!("With {settings} it"),
                None => other.coder.to_string(),
            };
            notes.push(format!(
                "{name} is the same on frames like these. One of another length, or with other \
                 values in the bytes that never change, would tell them apart."
            ));
        }
        if matches!(best.framing.layout.at, Position::Byte(_))
            && let Some(other) = equivalents.iter().find(is_elsewhere)
        {
            notes.push(format!(
                "A sum that cancels does not show where its check stands: {} fits as well.",
                other.coder
            ));
        }
        if best.evidence() < DOUBTFUL && best.is_predictable() {
            notes.push(
                "The field that it takes for the check could also be a counter, a slow reading or \
                 a copy of another byte. Frames that differ in several bytes at once would settle \
                 it."
                .into(),
            );
        }
        best.notes.extend(notes);
        best
    }
}

/// Whether synthetic frames that are clean under `one` are clean under `other` too.
fn implies(capture: &Capture, one: &Scored, other: &Scored, redraw: Redraw) -> bool {
    let mut random = Random::new(1, 0);
    let probes = PROBED_BITS.div_ceil(other.framing.width);
    // Each frame of the sample serves as a model, since two matches may differ at one length only.
    let count = (probes + capture.sample_misfits()).max(capture.sample.len());
    let models = capture.sample.iter().cycle().take(count);
    let mut frames = models
        .filter_map(|model| synthetic_frame(capture, one, model, redraw, &mut random))
        .peekable();
    frames.peek().is_some()
        && frames
            .all(|frame| other.coder.decode(&frame).is_ok_and(|word| word.status == Status::Clean))
}

/// A frame like `model` that is clean under `found`, if the model is.
fn synthetic_frame(
    capture: &Capture,
    found: &Scored,
    model: &Bits,
    redraw: Redraw,
    random: &mut Random,
) -> Option<Bits> {
    let decoded = found.coder.decode(model).ok().filter(|word| word.status == Status::Clean)?;
    if redraw == Redraw::Everything {
        // Eight bytes more suit every size of word.
        let len = decoded.data.len() + 64 * random.below(2);
        return found.coder.encode(&random.bits(len)).ok();
    }
    let mut frame = random.bits(model.len());
    let whole_bytes = model.len() / 8;
    frame.edit_bytes(|bytes| {
        for (offset, byte) in bytes.iter_mut().enumerate().take(whole_bytes) {
            let is_constant = capture.is_constant_from_start(offset)
                || model.len().is_multiple_of(8)
                    && capture.is_constant_from_end(whole_bytes - 1 - offset);
            if is_constant {
                *byte = model.as_bytes()[offset];
            }
        }
    });
    found.coder.encode(&found.coder.decode(&frame).ok()?.data).ok()
}
