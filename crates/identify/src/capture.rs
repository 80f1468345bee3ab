//! The frames, and what can be seen in them before any check is tried.

use bitbench_bits::{Bits, sorting};
use rustc_hash::FxHashSet;

use crate::LetterCase;

/// The search looks at no more frames than this. What it finds is then held against all of them.
const MAX_SAMPLE: usize = 24;

/// A hypothesis is dropped at once if it fits none of this many frames.
const MAX_SCREENED: usize = 3;

/// Constant bytes are looked for among this many at each end of the frames.
const MAX_EXAMINED_BYTES: usize = 96;

/// With fewer different frames than this, a byte that does not change may just not have yet.
const MIN_FOR_CONSTANT: usize = 3;

/// The frames of a capture, a sample of them, and which of their bytes are constant.
pub(crate) struct Capture<'a> {
    pub(crate) frames: &'a [Bits],
    /// The number of different frames.
    pub(crate) distinct: usize,
    /// Different frames from all through the capture, in its order.
    pub(crate) sample: Vec<&'a Bits>,
    /// The median length in the sample, in bits.
    pub(crate) typical_len: usize,
    /// The case of the frames, if they are the hex digits of those that were given.
    pub(crate) characters: Option<LetterCase>,
    /// For each byte from the start, whether it is the same in all but a few frames.
    constant_head: Vec<bool>,
    /// For each byte from the end, whether it is the same in all but a few frames.
    constant_tail: Vec<bool>,
}

/// Up to `most` of `items`, from the middles of equal stretches: captures often start and end badly.
pub(crate) fn spread<T: Copy>(items: &[T], most: usize) -> Vec<T> {
    let count = items.len().min(most);
    (0..count).map(|part| items[(2 * part + 1) * items.len() / (2 * count)]).collect()
}

impl<'a> Capture<'a> {
    /// The capture of `frames`, unless there are none.
    pub(crate) fn new(frames: &'a [Bits]) -> Option<Self> {
        let mut seen = FxHashSet::default();
        let distinct: Vec<&Bits> = frames.iter().filter(|&frame| seen.insert(frame)).collect();
        let sample = spread(&distinct, MAX_SAMPLE);
        let mut lengths: Vec<usize> = sample.iter().map(|frame| frame.len()).collect();
        sorting::sort(&mut lengths);
        let mut capture = Self {
            frames,
            distinct: distinct.len(),
            sample,
            typical_len: *lengths.get(lengths.len() / 2)?,
            characters: None,
            constant_head: Vec::new(),
            constant_tail: Vec::new(),
        };
        if capture.distinct >= MIN_FOR_CONSTANT {
            for offset in 0..MAX_EXAMINED_BYTES.min(capture.typical_len / 8) {
                let head = capture.is_constant(|frame| byte_at(frame, 8 * offset));
                let tail = capture
                    .is_constant(|frame| byte_at(frame, frame.len().checked_sub(8 * offset + 8)?));
                capture.constant_head.push(head);
                capture.constant_tail.push(tail);
            }
        }
        Some(capture)
    }

    /// How many of all the frames a match may fail on: a fifth.
    pub(crate) fn allowed_misfits(&self) -> usize {
        self.frames.len() / 5
    }

    /// How many frames of the sample a match may fail on. By bad luck that can be more than a fifth.
    pub(crate) fn sample_misfits(&self) -> usize {
        let generous = self.sample.len().div_ceil(3);
        self.allowed_misfits().min(generous).min(self.sample.len() - 1)
    }

    /// The frames that each hypothesis meets first.
    pub(crate) fn screened(&self) -> Vec<&'a Bits> {
        spread(&self.sample, MAX_SCREENED.min(self.sample_misfits() + 1))
    }

    /// Whether `holds` for all of the sample but the misfits that are allowed.
    pub(crate) fn mostly(&self, mut holds: impl FnMut(&Bits) -> bool) -> bool {
        let mut failures = self.sample.iter().filter(|frame| !holds(frame));
        failures.nth(self.sample_misfits()).is_none()
    }

    /// Whether `feature` is the same in all of the sample but the misfits that are allowed.
    pub(crate) fn is_constant<T: PartialEq>(&self, feature: impl Fn(&Bits) -> Option<T>) -> bool {
        let candidates = self.sample.iter().take(self.sample_misfits() + 1);
        let mut values = candidates.filter_map(|frame| feature(frame));
        values.any(|value| self.mostly(|frame| feature(frame).as_ref() == Some(&value)))
    }

    pub(crate) fn is_constant_from_start(&self, offset: usize) -> bool {
        self.constant_head.get(offset) == Some(&true)
    }

    /// Whether the byte at `offset` from the end is constant. The last byte has the offset 0.
    pub(crate) fn is_constant_from_end(&self, offset: usize) -> bool {
        self.constant_tail.get(offset) == Some(&true)
    }
}

fn byte_at(frame: &Bits, start: usize) -> Option<u64> {
    if start + 8 <= frame.len() { Some(frame.value(start, 8)) } else { None }
}
