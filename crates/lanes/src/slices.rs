//! Bit slicing: up to 64 frames as one `u64` for each bit position, so one XOR serves them all.

use std::ops::Range;

use bitbench_bits::Bits;
use fearless_simd::Level;

use crate::{ActiveFrame, LANES, dispatch};

/// The frames in a group. The first has the lowest bit of each slice.
pub const GROUP: usize = 64;

type Square = [u64; GROUP];

/// Swaps the two off-diagonal quarters of each block of `2 * HALF` rows and columns.
#[inline(always)]
fn swap_quarters<const HALF: usize>(square: &mut Square) {
    let right_halves = u64::MAX / ((1 << HALF) + 1);
    for band in square.chunks_exact_mut(2 * HALF) {
        let (upper, lower) = band.split_at_mut(HALF);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let swapped = (*upper ^ *lower >> HALF) & right_halves;
            *upper ^= swapped;
            *lower ^= swapped << HALF;
        }
    }
}

/// Transposes in six passes, from the largest quarters down. A row's first column is its highest
/// bit.
fn transpose(square: &mut Square) {
    swap_quarters::<32>(square);
    swap_quarters::<16>(square);
    swap_quarters::<8>(square);
    swap_quarters::<4>(square);
    swap_quarters::<2>(square);
    swap_quarters::<1>(square);
}

/// The groups that so many `frames` fall into.
pub fn groups(frames: usize) -> impl Iterator<Item = Range<usize>> {
    (0..frames).step_by(GROUP).map(move |first| first..frames.min(first + GROUP))
}

/// The frames of `group` for which `slice` has a 1.
#[inline]
pub fn members(slice: u64, group: Range<usize>) -> impl Iterator<Item = usize> {
    let mut left = slice;
    let offsets = std::iter::from_fn(move || {
        if left == 0 {
            return None;
        }
        let offset = left.trailing_zeros() as usize;
        left &= left - 1;
        Some(offset)
    });
    offsets.map(move |offset| group.start + offset).take_while(move |&frame| frame < group.end)
}

/// Slices a `group` of the frames in `bits`, each of which has a bit for each of `slices`.
///
/// # Panics
/// If `bits` lacks one of those frames.
pub fn split(bits: &Bits, group: Range<usize>, slices: &mut [u64]) {
    let len = slices.len();
    for (start, slices) in (0..).step_by(GROUP).zip(slices.chunks_mut(GROUP)) {
        let width = slices.len();
        let mut square = [0; GROUP];
        for (row, frame) in square.iter_mut().rev().zip(group.clone()) {
            *row = bits.value(frame * len + start, width) << (GROUP - width);
        }
        transpose(&mut square);
        slices.copy_from_slice(&square[..width]);
    }
}

/// Turns slices back into frames, in memory that it keeps.
#[derive(Clone, Debug, Default)]
pub struct Joiner {
    squares: Vec<Square>,
}

impl Joiner {
    /// Appends the first `frames` of `slices` to `bits`.
    ///
    /// # Panics
    /// If that is more than a group.
    pub fn join(&mut self, slices: &[u64], frames: usize, bits: &mut Bits) {
        self.squares.clear();
        for slices in slices.chunks(GROUP) {
            let mut square = [0; GROUP];
            square[..slices.len()].copy_from_slice(slices);
            transpose(&mut square);
            self.squares.push(square);
        }
        let rows = (GROUP - frames..GROUP).rev();
        let (whole, last) = self.squares.split_at(slices.len() / GROUP);
        let rest = slices.len() % GROUP;
        if whole.is_empty()
            && let [square] = last
        {
            return bits.extend_values(rest, rows.map(|row| square[row] >> (GROUP - rest)));
        }
        for row in rows {
            bits.extend_values(GROUP, whole.iter().map(|square| square[row]));
            if let [square] = last {
                bits.push_value(square[row] >> (GROUP - rest), rest);
            }
        }
    }
}

/// Sets the bit of `flagged` for each frame of `group` for which `slice` has a 1.
///
/// # Panics
/// If it has no bit for such a frame.
pub fn flag(slice: u64, group: Range<usize>, flagged: &mut Bits) {
    for frame in members(slice, group) {
        flagged.set(frame, true);
    }
}

/// Turns frames of one length into frames of another, by way of slices.
#[derive(Clone, Debug)]
pub struct Slicer {
    input: Vec<u64>,
    output: Vec<u64>,
    joiner: Joiner,
}

impl Slicer {
    /// The longest frame that is worth slicing. Its slices take 2 MiB.
    pub const MAX_BITS: usize = 1 << 18;

    /// A slicer from frames of `input_len` bits to frames of `output_len` bits.
    pub fn new(input_len: usize, output_len: usize) -> Self {
        Self { input: vec![0; input_len], output: vec![0; output_len], joiner: Joiner::default() }
    }

    /// Appends to `output` what `map` makes of each group of the frames in `input`.
    ///
    /// `map` gets the group and its slices, which it may use up, and must set every slice of the
    /// output.
    pub fn map(
        &mut self,
        input: &Bits,
        output: &mut Bits,
        mut map: impl FnMut(Range<usize>, &mut [u64], &mut [u64]),
    ) {
        for group in groups(input.len() / self.input.len()) {
            split(input, group.clone(), &mut self.input);
            map(group.clone(), &mut self.input, &mut self.output);
            self.joiner.join(&self.output, group.len(), output);
        }
    }
}

/// The slices of a whole batch, for a decoder that finishes its frames in any order.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    frames: usize,
    frame_len: usize,
    /// The slices of each group in turn.
    slices: Vec<u64>,
    joiner: Joiner,
}

impl Sheet {
    /// Resizes the sheet to so many `frames` of `frame_len` bits, all 0.
    pub fn reset(&mut self, frames: usize, frame_len: usize) {
        self.frames = frames;
        self.frame_len = frame_len;
        self.slices.clear();
        self.slices.resize(frames.div_ceil(GROUP) * frame_len, 0);
    }

    /// The slices of the group that `frame` is in.
    ///
    /// # Panics
    /// If there is no such group.
    #[inline]
    pub fn group_mut(&mut self, frame: usize) -> &mut [u64] {
        &mut self.slices[frame / GROUP * self.frame_len..][..self.frame_len]
    }

    /// Gives `frame` these `bits`.
    ///
    /// # Panics
    /// If there is no such frame.
    #[inline(always)]
    pub fn set(&mut self, frame: usize, bits: impl Iterator<Item = bool>) {
        let offset = frame % GROUP;
        for (slice, bit) in self.group_mut(frame).iter_mut().zip(bits) {
            *slice = *slice & !(1 << offset) | u64::from(bit) << offset;
        }
    }

    /// Gives the [`LANES`] frames from `first` the bits of their lanes from each of `ones`.
    ///
    /// # Panics
    /// Unless `first` is a multiple of that number, and is a frame.
    pub fn set_from_lanes(&mut self, first: usize, ones: &[u16]) {
        assert!(first.is_multiple_of(LANES), "the frames from {first} may lie in two groups");
        let offset = first % GROUP;
        let others = !(u64::from(u16::MAX) << offset);
        for (slice, &ones) in self.group_mut(first).iter_mut().zip(ones) {
            *slice = *slice & others | u64::from(ones) << offset;
        }
    }

    /// Gives an `active` frame the bit of its lane from each of `ones`.
    ///
    /// # Panics
    /// If there is no such frame.
    pub fn set_from_lane(&mut self, level: Level, active: ActiveFrame, ones: &[u32]) {
        dispatch!(level, _ => self.set(active.frame, ones.iter().map(|&ones| active.is_in(ones))));
    }

    /// Appends all frames to `bits`.
    pub fn append_to(&mut self, bits: &mut Bits) {
        for group in groups(self.frames) {
            let slices = &self.slices[group.start / GROUP * self.frame_len..][..self.frame_len];
            self.joiner.join(slices, group.len(), bits);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Bits without a short period.
    fn irregular(len: usize) -> Bits {
        (0..len).map(|index| (index * index / 7).count_ones() % 2 == 1).collect()
    }

    #[test]
    fn a_slice_has_one_position_of_each_frame_and_joining_undoes_that() {
        for len in [1, 5, 64, 65, 200] {
            let frames = GROUP + 19;
            let bits = irregular(frames * len);
            let mut sheet = Sheet::default();
            sheet.reset(frames, len);
            for group in groups(frames) {
                let slices = sheet.group_mut(group.start);
                split(&bits, group.clone(), slices);
                for (position, &slice) in slices.iter().enumerate() {
                    let ones = group.clone().filter(|frame| bits.get(frame * len + position));
                    assert!(members(slice, group.clone()).eq(ones), "position {position} of {len}");
                }
            }
            let mut joined = Bits::new();
            sheet.append_to(&mut joined);
            assert_eq!(joined, bits);
        }
    }

    #[test]
    fn setting_a_frame_leaves_the_others() {
        let mut sheet = Sheet::default();
        sheet.reset(3, 2);
        sheet.group_mut(0).fill(u64::MAX);
        sheet.set(1, [false, true].into_iter());
        let mut joined = Bits::new();
        sheet.append_to(&mut joined);
        assert_eq!(joined.to_string(), "110111");
    }
}
