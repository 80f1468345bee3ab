//! The receiving end: the decoder, the protocol's receiver, and the frames that it holds.

use std::ops::Range;
use std::sync::Arc;

use bitbench_bits::{Bits, Received};
use bitbench_registry::Verdict;
use bitbench_registry::protocol::{Disposition, Receiver, Seq};
use rustc_hash::FxHashMap;

use crate::event::{Delivery, Frame, Reception, Transmission};
use crate::setup::Setup;

/// What the decoder made of a frame, judged against what was sent.
struct Decoding {
    verdict: Verdict,
    /// The data, if it is wrong and not flagged.
    wrong_data: Option<Bits>,
}

impl Decoding {
    const CLEAN: Self = Self { verdict: Verdict::Clean, wrong_data: None };

    fn of(setup: &Setup, frame: Frame, word: &Received) -> Self {
        let Ok(decoded) = setup.code().decode_received(word) else {
            return Self { verdict: Verdict::Detected, wrong_data: None };
        };
        let verdict = Verdict::of(&setup.frame_data(frame.index), &decoded);
        let wrong_data = if verdict.is_silent() { Some(decoded.data) } else { None };
        Self { verdict, wrong_data }
    }
}

/// A frame that waits for its turn.
#[derive(Clone)]
struct Buffered {
    frame: Frame,
    wrong_data: Option<Bits>,
}

/// The copies of one frame that have failed their check.
#[derive(Clone)]
struct FailedCopies {
    count: usize,
    /// For each bit, the sum of its soft values.
    sum: Vec<f32>,
}

#[derive(Clone)]
pub(crate) struct Receiving {
    pub(crate) receiver: Box<dyn Receiver>,
    /// The frames that arrived early, by slot.
    buffer: FxHashMap<u64, Buffered>,
    /// The copies that are kept for Chase combining, by slot.
    failed: FxHashMap<u64, FailedCopies>,
    /// The first frame that is newer than all those delivered.
    first_undelivered: u64,
}

impl Receiving {
    pub(crate) fn new(receiver: Box<dyn Receiver>) -> Self {
        Self {
            receiver,
            buffer: FxHashMap::default(),
            failed: FxHashMap::default(),
            first_undelivered: 0,
        }
    }

    /// The frames that wait for their turn.
    pub(crate) fn buffered(&self) -> usize {
        self.buffer.len()
    }

    pub(crate) fn holds(&self, slot: u64) -> bool {
        self.buffer.contains_key(&slot)
    }

    pub(crate) fn receive(&mut self, setup: &Setup, arrival: &Transmission<Frame>) -> Reception {
        let frame = arrival.frame();
        let seq = setup.seq(frame.index);
        let wanted = self.receiver.window();

        // Every code decodes its own codeword as clean, so only a changed word is worth decoding.
        let mut decoding = Decoding::CLEAN;
        let mut combined = None;
        if let Some(word) = arrival.word() {
            decoding = Decoding::of(setup, frame, word);
            let combines = setup.0.combine && setup.protocol().replies();
            if combines
                && decoding.verdict == Verdict::Detected
                && let Some(slot) = slot_of(setup, seq, &wanted)
            {
                combined = self.combine(slot, word);
            }
        }
        if let Some((_, sum)) = &combined {
            decoding = Decoding::of(setup, frame, sum);
        }

        let response = self.receiver.on_frame(seq, decoding.verdict != Verdict::Detected);
        if let Disposition::Kept(slot) = response.disposition {
            self.buffer.insert(slot, Buffered { frame, wrong_data: decoding.wrong_data });
            self.failed.remove(&slot);
        }
        let delivered = self.deliver(response.deliver);
        self.forget_copies(wanted.start..self.receiver.window().start);
        Reception {
            verdict: decoding.verdict,
            combined,
            disposition: response.disposition,
            wanted,
            delivered,
            replies: response.replies,
        }
    }

    fn deliver(&mut self, slots: Range<u64>) -> Vec<Delivery> {
        let mut delivered = Vec::new();
        for slot in slots {
            let Some(Buffered { frame, wrong_data }) = self.buffer.remove(&slot) else { continue };
            delivered.push(Delivery {
                frame,
                wrong_data,
                is_stale: frame.index < self.first_undelivered,
            });
            self.first_undelivered = self.first_undelivered.max(frame.index + 1);
        }
        delivered
    }

    /// Drops the failed copies of the slots that the window has `passed`.
    fn forget_copies(&mut self, passed: Range<u64>) {
        for slot in passed {
            if self.failed.is_empty() {
                break;
            }
            self.failed.remove(&slot);
        }
    }

    /// Adds a failed copy to those of its slot, and returns their number and sum if there are several.
    ///
    /// This is Chase combining: the signal is the same in each copy and the noise is not, so the
    /// sum is more reliable than any one of them. It keeps one soft value for each bit of a waiting frame.
    fn combine(&mut self, slot: u64, word: &Received) -> Option<(usize, Arc<Received>)> {
        let none_yet = || FailedCopies { count: 0, sum: vec![0.0; word.len()] };
        let copies = self.failed.entry(slot).or_insert_with(none_yet);
        copies.count += 1;
        for (index, value) in copies.sum.iter_mut().enumerate() {
            *value += word.confidence(index);
        }
        if copies.count == 1 {
            return None;
        }
        let mut sum = Received::from_soft(copies.sum.clone());
        sum.set_llr_scale(word.llr_scale());
        for (index, &value) in copies.sum.iter().enumerate() {
            // Where the copies tie, nothing is known about the bit.
            if value == 0.0 {
                sum.erase(index);
            }
        }
        Some((copies.count, Arc::new(sum)))
    }
}

/// The first of the `wanted` slots whose frame carries `seq`.
fn slot_of(setup: &Setup, seq: Seq, wanted: &Range<u64>) -> Option<u64> {
    let difference = seq.wrapping_sub(setup.seq(wanted.start));
    let slot = wanted.start + u64::from(setup.seq(difference.into()));
    Some(slot).filter(|slot| wanted.contains(slot))
}
