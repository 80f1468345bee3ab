//! The two encoders, on 64 frames at once in bit slices.

use crate::frame::{Frame, Half};

pub(super) struct SlicedEncoder {
    memory: usize,
    /// The delays of the stages that are fed back, and of the bits that make the parity.
    fed_back: Vec<usize>,
    tapped: Vec<usize>,
    /// The bit that has entered the register at each step, after `memory` 0s.
    entered: Vec<u64>,
    word: Vec<u64>,
}

/// The sum of the bits that entered so many `delays` before `now`.
#[inline]
fn sum(entered: &[u64], now: usize, delays: &[usize]) -> u64 {
    delays.iter().fold(0, |sum, delay| sum ^ entered[now - delay])
}

impl SlicedEncoder {
    pub(super) fn new(frame: &Frame) -> Self {
        let register = &frame.trellis.registers()[0];
        let memory = register.memory;
        let delays = |taps: usize| (0..=memory).filter(|delay| taps >> delay & 1 == 1).collect();
        Self {
            memory,
            fed_back: delays(register.feedback & !1),
            tapped: delays(register.generators[1]),
            entered: vec![0; memory + frame.steps()],
            word: vec![0; frame.n()],
        }
    }

    /// The slices of the codewords for those of the `data`.
    pub(super) fn encode(&mut self, frame: &Frame, data: &[u64]) -> &[u64] {
        for half in Half::BOTH {
            let order = frame.order(half);
            for step in 0..frame.steps() {
                let now = self.memory + step;
                let feedback = sum(&self.entered, now, &self.fed_back);
                // In the tail, the input cancels the feedback.
                let input = order.get(step).map_or(feedback, |&bit| data[bit as usize]);
                self.entered[now] = input ^ feedback;
                self.word[frame.input_index(half, step)] = input;
                self.word[frame.parity_index(half, step)] = sum(&self.entered, now, &self.tapped);
            }
        }
        &self.word
    }
}
