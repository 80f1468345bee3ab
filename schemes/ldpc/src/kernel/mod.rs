//! Many frames at a time.
//!
//! Encoding, peeling, bit flipping and the test for words that need no repair run on 64 frames at
//! once in bit slices. The other words get belief propagation: soft ones in
//! [fixed point](fixed_point) first, and what is left in [floating point](floating_point). Either
//! has a frame in each vector lane, but a long word of 5G fills the lanes [by itself](Circulants).

mod fixed_point;
mod flipping;
mod floating_point;
mod peeling;

use std::ops::Range;
use std::sync::Arc;

use bitbench_bits::{Bits, Received};
use bitbench_lanes::slices::{self, Joiner, Sheet};
use bitbench_lanes::{INTEGER_LANES, LANES, decode_in_lanes, dispatch};
use bitbench_registry::{Erasures, Kernel};
use fearless_simd::Level;

use self::fixed_point::FixedPointDecoder;
use self::flipping::Flipper;
pub(crate) use self::floating_point::FloatDecoder;
use self::peeling::{PeelingOutcome, SlicedPeeler};
use crate::decoder::{Decoder, Ending, Unobserved};
use crate::peeling::fill;
use crate::propagation::Circulants;
use crate::structure::Structure;

/// Fewer words than this are quicker one by one.
const MIN_INTER_FRAME: usize = 3;

/// Lanes stand idle only at the end of a batch. At this size that is a small part of it.
const BATCH_BITS: usize = 1 << 20;
const MIN_FRAMES: usize = 4 * INTEGER_LANES;
const MAX_FRAMES: usize = 128 * INTEGER_LANES;

/// The soft values of a batch then take 32 MiB.
const MAX_BATCH_BITS: usize = 1 << 23;

pub(crate) struct LdpcKernel {
    code: Arc<Structure>,
    decoder: Decoder,
    level: Level,
    /// The slices of a group's full words, and of its data.
    words: Vec<u64>,
    data: Vec<u64>,
    joiner: Joiner,
    peeler: SlicedPeeler,
    answers: Sheet,
    circulants: Option<Circulants>,
    /// The decoders below are made when first needed, since they may take megabytes.
    flipper: Option<Flipper>,
    fixed_point: Option<FixedPointDecoder>,
    floating_point: Option<FloatDecoder>,
}

/// The frames that bit slices cannot decode.
#[derive(Default)]
struct Remaining {
    /// Frames that fail a check, and need belief propagation.
    to_propagate: Vec<usize>,
    /// Frames whose answer depends on the order of peeling, which only the decoder of a single word
    /// keeps.
    to_decode_singly: Vec<usize>,
}

/// A 1 for each bit of `words` that is erased or has a soft value of 0, if there is one.
fn unknown_bits(level: Level, words: &Received) -> Option<Bits> {
    let Some(values) = words.soft() else { return words.erasures().cloned() };
    if !dispatch!(level, _ => words.has_unknown(0..words.len())) {
        return None;
    }
    Some(values.iter().map(|&value| value == 0.0).collect())
}

impl LdpcKernel {
    pub(crate) fn new(code: Arc<Structure>, decoder: Decoder, level: Level) -> Self {
        Self {
            words: vec![0; code.graph.bits().len()],
            data: vec![0; code.k()],
            joiner: Joiner::default(),
            peeler: SlicedPeeler::default(),
            answers: Sheet::default(),
            circulants: Circulants::new(&code, decoder, level),
            flipper: None,
            fixed_point: None,
            floating_point: None,
            code,
            decoder,
            level,
        }
    }

    /// Slices a `group` of `words`, and fills in what the checks give of the bits that are missing.
    fn peel(
        &mut self,
        words: &Bits,
        unknown: Option<&Bits>,
        group: Range<usize>,
    ) -> PeelingOutcome {
        let code = &*self.code;
        self.words.fill(0);
        slices::split(words, group.clone(), &mut self.words[code.sent.clone()]);
        if let Some(unknown) = unknown {
            return self.peeler.run(code, unknown, group, &mut self.words);
        }
        fill(&code.graph, &code.recovery, &mut self.words);
        let mut failing = 0;
        for check in code.graph.checks() {
            failing |= code.graph.parity(check, &self.words);
            // On a noisy channel, a few checks show that every frame needs decoding.
            if failing == u64::MAX {
                break;
            }
        }
        PeelingOutcome { stuck: 0, failing }
    }

    /// Decodes all the frames that bit slices can, and lists the others.
    ///
    /// Every frame gets its data as peeling and bit flipping leave it. A later decoder overwrites
    /// that. What happens to a frame depends on how peeling ended:
    ///
    /// | A bit is unknown | A check fails | The frame |
    /// |---|---|---|
    /// | no | no | is decoded |
    /// | yes | no | is flagged, for its stopping set |
    /// | no | yes | gets the decoder's algorithm |
    /// | yes | yes | is decoded singly: with a wrong bit, the order of peeling matters |
    fn decode_in_slices(&mut self, words: &Received, flagged: &mut Bits) -> Remaining {
        let mut remaining = Remaining::default();
        let unknown = unknown_bits(self.level, words);
        for group in slices::groups(flagged.len()) {
            let frames_in = |mask: u64| slices::members(mask, group.clone());
            let PeelingOutcome { stuck, failing } =
                self.peel(words.bits(), unknown.as_ref(), group.clone());
            slices::flag(stuck, group.clone(), flagged);
            remaining.to_decode_singly.extend(frames_in(failing & stuck));

            let with_errors = failing & !stuck;
            if self.decoder.rule().is_some() {
                // Belief propagation starts again from the channel, whatever was peeled.
                remaining.to_propagate.extend(frames_in(with_errors));
            } else if unknown.is_some() {
                // Bit flipping starts from the peeled bits, so their order matters here too.
                remaining.to_decode_singly.extend(frames_in(with_errors));
            } else if with_errors != 0 {
                let still_failing = self.flip_bits();
                slices::flag(still_failing, group.clone(), flagged);
            }
            self.copy_data(group.start);
        }
        remaining
    }

    /// Runs bit flipping on the group in hand. Returns the frames that still fail a check.
    fn flip_bits(&mut self) -> u64 {
        let graph = &self.code.graph;
        let flipper = self.flipper.get_or_insert_with(|| Flipper::new(graph));
        flipper.run(graph, self.decoder.iterations, &mut self.words)
    }

    /// Takes the data of the group in hand as the answers of the frames from `first_frame` on.
    fn copy_data(&mut self, first_frame: usize) {
        let answers = self.answers.group_mut(first_frame);
        for (slice, &column) in answers.iter_mut().zip(&self.code.data_columns) {
            *slice = self.words[column];
        }
    }

    /// Decodes all `frames` one by one, if the code has large circulants. Returns those left.
    fn decode_by_circulants(
        &mut self,
        words: &Received,
        frames: Vec<usize>,
        flagged: &mut Bits,
    ) -> Vec<usize> {
        let Some(circulants) = &mut self.circulants else { return frames };
        for frame in frames {
            let (ending, _) = circulants.run(&self.code, words, frame);
            let beliefs = circulants.beliefs();
            self.answers.set(frame, self.code.data_columns.iter().map(|&bit| beliefs[bit] < 0.0));
            flagged.set(frame, ending != Ending::Codeword);
        }
        Vec::new()
    }

    /// Decodes the `frames` that soon converge in fixed point, where that applies. Returns those
    /// left.
    fn decode_in_fixed_point(&mut self, words: &Received, frames: Vec<usize>) -> Vec<usize> {
        if words.soft().is_none() || frames.is_empty() {
            return frames;
        }
        if self.fixed_point.is_none() {
            self.fixed_point = FixedPointDecoder::new(&self.code, self.decoder, self.level);
        }
        let Some(decoder) = &mut self.fixed_point else { return frames };
        decoder.decode(words, frames, &mut self.answers)
    }

    /// Decodes all `frames` in floating point, if they are enough to share lanes. Returns those left.
    fn decode_in_floating_point(
        &mut self,
        words: &Received,
        frames: Vec<usize>,
        flagged: &mut Bits,
    ) -> Vec<usize> {
        if frames.len() < MIN_INTER_FRAME {
            return frames;
        }
        if self.floating_point.is_none() {
            self.floating_point = FloatDecoder::new(&self.code, self.decoder, self.level);
        }
        let Some(decoder) = &mut self.floating_point else { return frames };
        for failed in decode_in_lanes(decoder, words, frames, &mut self.answers) {
            flagged.set(failed, true);
        }
        Vec::new()
    }

    /// Decodes all `frames` with the decoder of a single word.
    fn decode_singly(&mut self, words: &Received, frames: Vec<usize>, flagged: &mut Bits) {
        let code = &*self.code;
        for frame in frames {
            let word = words.slice(frame * code.n()..(frame + 1) * code.n());
            let outcome = self.decoder.run(code, &word, &mut Unobserved);
            self.answers.set(frame, code.data_columns.iter().map(|&bit| outcome.word[bit]));
            flagged.set(frame, outcome.ending != Ending::Codeword);
        }
    }
}

impl Kernel for LdpcKernel {
    fn encode(&mut self, data: &Bits, words: &mut Bits) {
        let code = &*self.code;
        for group in slices::groups(data.len() / code.k()) {
            slices::split(data, group.clone(), &mut self.data);
            self.words.fill(0);
            for (&slice, &column) in self.data.iter().zip(&code.data_columns) {
                self.words[column] = slice;
            }
            code.encoder.complete(&code.graph, &mut self.words);
            self.joiner.join(&self.words[code.sent.clone()], group.len(), words);
        }
    }

    fn decode(&mut self, words: &Received, data: &mut Bits, flagged: &mut Bits) {
        self.answers.reset(flagged.len(), self.code.k());
        let remaining = self.decode_in_slices(words, flagged);
        let left = self.decode_in_fixed_point(words, remaining.to_propagate);
        let left = self.decode_by_circulants(words, left, flagged);
        let left = self.decode_in_floating_point(words, left, flagged);
        self.decode_singly(words, left, flagged);
        self.decode_singly(words, remaining.to_decode_singly, flagged);
        self.answers.append_to(data);
    }

    fn erasures(&self) -> Erasures {
        Erasures::Decoded
    }

    fn preferred_frames(&self) -> usize {
        if self.circulants.is_some() {
            return slices::GROUP;
        }
        let n = self.code.n();
        let frames = (BATCH_BITS / n).clamp(MIN_FRAMES, MAX_FRAMES);
        frames.min(MAX_BATCH_BITS / n).max(LANES)
    }
}
