//! Many frames at a time.
//!
//! Encoding, and the test for words that need no repair, run on 64 frames at once in bit slices.
//! The other words are decoded side by side in lanes: soft ones [in integers](rounded) first, and
//! what is left [exactly](exact).

mod encoder;
mod exact;
mod precision;
mod rounded;
mod section;
mod sweeps;
mod table;
#[cfg(test)]
mod tests;

use bitbench_bits::{Bits, Received};
use bitbench_lanes::INTEGER_LANES;
use bitbench_lanes::slices::{self, Joiner, Sheet};
use bitbench_registry::{Erasures, Kernel};
use fearless_simd::Level;

use self::encoder::SlicedEncoder;
use self::exact::Exact;
use self::rounded::Rounded;
use crate::decoder::Settings;
use crate::frame::{Frame, Half};

/// Lanes stand idle only at the end of a batch. At this size that is a small part of it.
const BATCH_BITS: usize = 1 << 22;

/// No more frames than this are needed for that.
const MAX_FRAMES_PER_LANE: usize = 32;

pub(crate) struct TurboKernel {
    frame: Frame,
    settings: Settings,
    level: Level,
    encoder: SlicedEncoder,
    /// The slices of one group's data, and of its words as they came.
    group_data: Vec<u64>,
    group_words: Vec<u64>,
    joiner: Joiner,
    answers: Sheet,
    /// They are made when first needed, since they may take megabytes.
    rounded: Option<Rounded>,
    exact: Option<Exact>,
}

impl TurboKernel {
    pub(crate) fn new(frame: Frame, settings: Settings, level: Level) -> Self {
        Self {
            encoder: SlicedEncoder::new(&frame),
            group_data: vec![0; frame.k()],
            group_words: vec![0; frame.n()],
            joiner: Joiner::default(),
            answers: Sheet::default(),
            rounded: None,
            exact: None,
            frame,
            settings,
            level,
        }
    }

    /// Takes each word's data as it came, and lists the words that need more than that.
    fn screen(&mut self, words: &Received) -> Vec<usize> {
        let mut waiting = Vec::new();
        let n = self.frame.n();
        let frames = words.len() / n;
        self.answers.reset(frames, self.frame.k());
        for group in slices::groups(frames) {
            slices::split(words.bits(), group.clone(), &mut self.group_words);
            let data = self.answers.group_mut(group.start);
            for (bit, slice) in data.iter_mut().enumerate() {
                *slice = self.group_words[self.frame.input_index(Half::First, bit)];
            }
            let mut damaged = 0;
            for (due, came) in self.encoder.encode(&self.frame, data).iter().zip(&self.group_words)
            {
                damaged |= due ^ came;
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
        let mut waiting = self.screen(words);
        let Self { frame, settings, level, answers, .. } = self;
        if let Some(values) = words.soft().filter(|_| !waiting.is_empty()) {
            self.rounded = self.rounded.take().or_else(|| Rounded::new(frame, *settings, *level));
            if let Some(rounded) = &mut self.rounded {
                waiting = rounded.run(values, waiting, answers);
            }
        }
        if !waiting.is_empty() {
            let exact = self.exact.get_or_insert_with(|| Exact::new(frame, *settings, *level));
            exact.run(words, waiting, answers, flagged);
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
