//! Many frames at a time.
//!
//! Encoding, and the test for words that need no repair, run on 64 frames at once in bit slices.
//! The other words are decoded with a frame in each vector lane: soft ones in
//! [fixed point](fixed_point) first, and what is left in [floating point](floating_point).

mod encoder;
mod fixed_point;
mod floating_point;
mod precision;
mod recursions;
mod section;
mod sweeps;
mod table;
#[cfg(test)]
mod tests;

use bitbench_bits::{Bits, Received};
use bitbench_lanes::slices::{self, Joiner, Sheet};
use bitbench_lanes::{INTEGER_LANES, LANES, LaneDecoder, decode_in_lanes};
use bitbench_registry::{Erasures, Kernel};
use fearless_simd::Level;

use self::encoder::SlicedEncoder;
use crate::decoder::Settings;
use crate::frame::{Frame, Half};

/// Lanes stand idle only at the end of a batch. At this size that is a small part of it.
const BATCH_BITS: usize = 1 << 22;

/// With this many frames for each lane, idle lanes no longer matter, however short the frames are.
const MAX_FRAMES_PER_LANE: usize = 32;

/// The turns of the constituent decoders in so many `iterations`, and in the last check after them.
fn turns_in(iterations: usize) -> usize {
    Half::BOTH.len() * iterations + 1
}

/// A decoder whose type depends on the processor's vectors.
type BoxedDecoder<const L: usize> = Box<dyn LaneDecoder<L> + Send>;

pub(crate) struct TurboKernel {
    frame: Frame,
    settings: Settings,
    level: Level,
    encoder: SlicedEncoder,
    /// The slices of one group's data, and of its received words.
    group_data: Vec<u64>,
    group_words: Vec<u64>,
    joiner: Joiner,
    answers: Sheet,
    /// The decoders are made when first needed, since they may take megabytes.
    fixed_point: Option<BoxedDecoder<INTEGER_LANES>>,
    floating_point: Option<BoxedDecoder<LANES>>,
}

impl TurboKernel {
    pub(crate) fn new(frame: Frame, settings: Settings, level: Level) -> Self {
        Self {
            encoder: SlicedEncoder::new(&frame),
            group_data: vec![0; frame.k()],
            group_words: vec![0; frame.n()],
            joiner: Joiner::default(),
            answers: Sheet::default(),
            fixed_point: None,
            floating_point: None,
            frame,
            settings,
            level,
        }
    }

    /// Takes the data of each codeword as received, and lists the other words.
    fn find_damaged(&mut self, words: &Received) -> Vec<usize> {
        let mut waiting = Vec::new();
        let n = self.frame.n();
        let frames = words.len() / n;
        self.answers.reset(frames, self.frame.k());
        for group in slices::groups(frames) {
            // On a noisy channel, the first steps show that every word needs decoding.
            if group.clone().all(|frame| self.frame.starts_damaged(words.bits(), frame * n)) {
                waiting.extend(group);
                continue;
            }
            slices::split(words.bits(), group.clone(), &mut self.group_words);
            let data = self.answers.group_mut(group.start);
            for (bit, slice) in data.iter_mut().enumerate() {
                *slice = self.group_words[self.frame.input_index(Half::First, bit)];
            }
            let mut damaged = 0;
            for (expected, received) in
                self.encoder.encode(&self.frame, data).iter().zip(&self.group_words)
            {
                damaged |= expected ^ received;
            }
            for (offset, frame) in group.enumerate() {
                if damaged >> offset & 1 == 1 || words.has_unknown(frame * n..(frame + 1) * n) {
                    waiting.push(frame);
                }
            }
        }
        waiting
    }
}

impl Kernel for TurboKernel {
    fn encode(&mut self, data: &Bits, words: &mut Bits) {
        for group in slices::groups(data.len() / self.frame.k()) {
            slices::split(data, group.clone(), &mut self.group_data);
            let slices = self.encoder.encode(&self.frame, &self.group_data);
            self.joiner.join(slices, group.len(), words);
        }
    }

    fn decode(&mut self, words: &Received, data: &mut Bits, flagged: &mut Bits) {
        let mut waiting = self.find_damaged(words);
        let Self { frame, settings, level, answers, .. } = self;
        if words.soft().is_some() && !waiting.is_empty() {
            if self.fixed_point.is_none() {
                self.fixed_point = fixed_point::decoder(frame, *settings, *level);
            }
            if let Some(decoder) = &mut self.fixed_point {
                waiting = decode_in_lanes(&mut **decoder, words, waiting, answers);
            }
        }
        if !waiting.is_empty() {
            let decoder = self
                .floating_point
                .get_or_insert_with(|| floating_point::decoder(frame, *settings, *level));
            for failed in decode_in_lanes(&mut **decoder, words, waiting, answers) {
                flagged.set(failed, true);
            }
        }
        self.answers.append_to(data);
    }

    fn erasures(&self) -> Erasures {
        Erasures::Decoded
    }

    fn preferred_frames(&self) -> usize {
        INTEGER_LANES * BATCH_BITS.div_ceil(INTEGER_LANES * self.frame.n()).min(MAX_FRAMES_PER_LANE)
    }
}
