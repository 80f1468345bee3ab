//! The fast path of a code with one input: many frames at a time, in memory that serves them all.
//!
//! Feedback changes which data gives a codeword, and not the codewords. So the fast path is that of
//! the same register without feedback, on the bits that enter it.

use std::ops::Range;
use std::sync::Arc;

use bitbench_bits::{Bits, Received};
use bitbench_registry::{Erasures, Kernel};
use bitbench_trellis::Start;
use fearless_simd::Level;

use crate::Tail;
use crate::encoder::Encoder;
use crate::feedback::Feedback;
use crate::machine::Machine;
use crate::viterbi::{
    Fit, INTER_FRAME_WORDS, InterFrame, Quantised, best_path, exact, follow_back, suits_inter_frame,
};

/// The frames that a batch should have, where they are decoded side by side. It sets the chunks of a
/// simulation, and so the counts that a seed gives.
const BATCH_FRAMES: usize = 2 * INTER_FRAME_WORDS;

/// The tables that all batches of a code share.
#[derive(Debug)]
pub(crate) struct FastPath {
    /// The register without its feedback.
    machine: Machine,
    encoder: Encoder,
    feedback: Option<Feedback>,
}

impl FastPath {
    pub(crate) fn of(machine: &Machine) -> Option<Self> {
        let [register] = machine.trellis.registers() else { return None };
        let feedback =
            if register.is_recursive() { Some(Feedback::new(register.feedback)) } else { None };
        let machine = machine.without_feedback();
        Some(Self { encoder: Encoder::new(&machine), machine, feedback })
    }

    /// Appends the data that makes the first `k` of these bits enter the register.
    fn append_data(&self, entering: &Bits, k: usize, data: &mut Bits) {
        match &self.feedback {
            Some(feedback) => feedback.multiply(entering, k, data),
            None => data.append_range(entering, 0..k),
        }
    }
}

pub(crate) struct Frames {
    path: Arc<FastPath>,
    k: usize,
    passes: [Quantised; 2],
    inter_frame: InterFrame,
    entering: Bits,
    spare: Bits,
}

impl Frames {
    pub(crate) fn new(path: &Arc<FastPath>, k: usize, level: Level) -> Self {
        Self {
            path: path.clone(),
            k,
            passes: [Quantised::new(level), Quantised::new(level)],
            inter_frame: InterFrame::new(level),
            entering: Bits::new(),
            spare: Bits::new(),
        }
    }

    fn steps(&self) -> usize {
        self.k + self.path.machine.tail_len()
    }

    /// Appends the data of these `frames` of `words`, which have `n` bits each.
    fn decode_group(&mut self, words: &Received, n: usize, frames: Range<usize>, data: &mut Bits) {
        let word = |frame: usize| frame * n..(frame + 1) * n;
        if self.inter_frame.run(&self.path.machine, words, n, frames.clone()) {
            for (lane, frame) in frames.enumerate() {
                if self.inter_frame.take(lane, &mut self.entering) {
                    self.path.append_data(&self.entering, self.k, data);
                } else {
                    self.decode_one(words, word(frame), data);
                }
            }
            return;
        }
        let pairs = if self.path.machine.tail == Tail::Biting { 0 } else { frames.len() / 2 };
        let unpaired = frames.start + 2 * pairs;
        for frame in (frames.start..unpaired).step_by(2) {
            self.decode_two(words, [word(frame), word(frame + 1)], data);
        }
        for frame in unpaired..frames.end {
            self.decode_one(words, word(frame), data);
        }
    }

    /// Appends the data of the word in this `range` of `words`.
    fn decode_one(&mut self, words: &Received, range: Range<usize>, data: &mut Bits) {
        let machine = &self.path.machine;
        let pass = &mut self.passes[0];
        match pass.load(machine, words, range.clone()) {
            Fit::Close => {
                best_path(machine, pass, &mut self.entering);
                pass.break_ties(machine, words, range, &mut self.entering);
            }
            Fit::Poor => {
                best_path(machine, &mut exact(machine, &words.slice(range)), &mut self.entering);
            }
        }
        self.path.append_data(&self.entering, self.k, data);
    }

    /// Appends the data of two words that start in the zero state, and so need one pass each.
    fn decode_two(&mut self, words: &Received, ranges: [Range<usize>; 2], data: &mut Bits) {
        let machine = &self.path.machine;
        let fits = [0, 1].map(|word| self.passes[word].load(machine, words, ranges[word].clone()));
        if fits.contains(&Fit::Poor) {
            for range in ranges {
                self.decode_one(words, range, data);
            }
            return;
        }
        Quantised::run_together(&mut self.passes, machine, Start::At(0));
        for (pass, range) in self.passes.iter_mut().zip(ranges) {
            follow_back(machine, pass, 0, &mut self.entering);
            pass.break_ties(machine, words, range, &mut self.entering);
            self.path.append_data(&self.entering, self.k, data);
        }
    }
}

impl Kernel for Frames {
    fn encode(&mut self, data: &Bits, words: &mut Bits) {
        let FastPath { machine, encoder, feedback } = &*self.path;
        let is_punctured = machine.is_punctured();
        let sent_places = if is_punctured { machine.sent_places(self.steps()) } else { Vec::new() };
        for start in (0..data.len()).step_by(self.k) {
            let frame = start..start + self.k;
            self.spare.clear();
            let stream = if is_punctured { &mut self.spare } else { &mut *words };
            match feedback {
                None => encoder.stream(machine, data, frame, stream),
                Some(feedback) => {
                    feedback.divide(data, frame, &mut self.entering);
                    encoder.stream(machine, &self.entering, 0..self.k, stream);
                }
            }
            if is_punctured {
                words.append_selected(&self.spare, 0, &sent_places);
            }
        }
    }

    fn decode(&mut self, words: &Received, data: &mut Bits, _flagged: &mut Bits) {
        let n = self.path.machine.sent_in(self.steps());
        let frames = words.len() / n;
        for first in (0..frames).step_by(INTER_FRAME_WORDS) {
            self.decode_group(words, n, first..frames.min(first + INTER_FRAME_WORDS), data);
        }
    }

    fn erasures(&self) -> Erasures {
        Erasures::Decoded
    }

    fn preferred_frames(&self) -> usize {
        if suits_inter_frame(&self.path.machine, self.steps()) { BATCH_FRAMES } else { 1 }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Taps;
    use crate::machine::Input;

    /// A full group and part of another.
    const FRAMES: usize = INTER_FRAME_WORDS + 25;

    proptest! {
        #![proptest_config(bitbench_seeded::cases(30))]

        #[test]
        fn words_side_by_side_are_decoded_as_each_is_alone(
            length in 2..=7usize,
            middles in prop::collection::vec(any::<u32>(), 2..4),
            tail in 0..3usize,
            k in 1..42usize,
            noise in 0.5..2.5f32,
            seed: u64,
        ) {
            let generators: Vec<u32> = middles
                .iter()
                .map(|middle| (middle >> (32 - length)) | 1 << (length - 1))
                .chain([1 | 1 << (length - 1)])
                .collect();
            let tail = [Tail::Zero, Tail::None, Tail::Biting][tail];
            let inputs = [Input::new(&generators, length)];
            let machine = Machine::new(&inputs, Taps::MsbNewest, tail, None).unwrap();
            let path = Arc::new(FastPath::of(&machine).unwrap());
            let mut kernel = Frames::new(&path, k, Level::new());

            // Knuth's congruential generator, as a number within ±1.
            let mut state = seed;
            let mut draw = || {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                state as i64 as f32 / i64::MAX as f32
            };
            let data: Bits = (0..FRAMES * k).map(|_| draw() < 0.0).collect();
            let mut sent = Bits::new();
            kernel.encode(&data, &mut sent);
            let values = sent.iter().map(|bit| if bit { -1.0 } else { 1.0 } + noise * draw());
            let soft = Received::from_soft(values.collect());
            let mut hard = Received::from(soft.bits().clone());
            for index in (0..hard.len()).step_by(11) {
                hard.erase(index);
            }

            let n = sent.len() / FRAMES;
            for words in [soft, hard] {
                let mut alone = Bits::new();
                for frame in 0..FRAMES {
                    kernel.decode_one(&words, frame * n..(frame + 1) * n, &mut alone);
                }
                for level in bitbench_lanes::levels() {
                    let mut together = Bits::new();
                    Frames::new(&path, k, level).decode(&words, &mut together, &mut Bits::new());
                    prop_assert_eq!(&together, &alone, "{:?}", level);
                }
            }
        }
    }
}
