//! A capture as a table: its frames lined up in columns, and how each column behaves.

use bitbench_bits::{Bits, sorting};
use bitbench_registry::layout::{Framing, Position};

use crate::Match;
use crate::capture::Capture;

/// No more columns than this are counted from the start of the frames.
const MAX_HEAD: usize = 256;

/// Where frames are longer than [`MAX_HEAD`], at least this many last columns are kept.
const MIN_TAIL: usize = 8;

/// How the values in one column of a capture behave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnKind {
    /// The column has one value.
    Constant,
    /// The value nearly always goes up or down by one step from frame to frame.
    Counter,
    /// The value goes up and down with the length of the frame.
    Length,
    /// The value follows no such rule, or there are too few frames to tell.
    Varying,
}

/// The columns of a capture. The first are counted from the start of each frame, and the last from
/// its end, so that frames of any length have their checks and trailers under one another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Columns {
    /// The bits in each: 8, or 4 or 1 where the frames or the check are not whole bytes.
    pub unit: usize,
    /// How many are counted from the start.
    pub head: usize,
    /// How many are counted from the end.
    pub tail: usize,
    /// How each behaves, in the frames that fit.
    pub kinds: Vec<ColumnKind>,
}

impl Columns {
    /// The columns of `frames`, lined up for the match that was `found` if there is one.
    pub fn of(frames: &[Bits], found: Option<&Match>) -> Self {
        let misfits = found.map_or(&[][..], |found| &found.misfits);
        let is_fitting = |index: &usize| misfits.binary_search(index).is_err();
        let fitting: Vec<&Bits> =
            (0..frames.len()).filter(is_fitting).map(|index| &frames[index]).collect();
        let framing = found.map(|found| &found.framing);

        let field_len = framing.map_or(0, Framing::field_len);
        let is_whole = |unit: &usize| {
            field_len.is_multiple_of(*unit)
                && frames.iter().all(|frame| frame.len().is_multiple_of(*unit))
        };
        let unit = [8, 4].into_iter().find(is_whole).unwrap_or(1);
        let longest = frames.iter().map(|frame| frame.len() / unit).max().unwrap_or(0);
        let has_one_length = fitting.iter().all(|frame| frame.len() == longest * unit);
        let mut tail = if has_one_length { 0 } else { ending_len(frames, framing) / unit };
        if longest > MAX_HEAD + MIN_TAIL {
            tail = (ending_len(frames, framing) / unit).max(MIN_TAIL);
        }
        let tail = tail.min(longest);
        let head = (longest - tail).min(MAX_HEAD + MIN_TAIL);

        let mut columns = Self { unit, head, tail, kinds: Vec::new() };
        columns.kinds = (0..head + tail).map(|column| columns.kind(&fitting, column)).collect();
        columns
    }

    /// The index of the first bit of `column` in a frame of `len` bits, if it has that column.
    pub fn start(&self, len: usize, column: usize) -> Option<usize> {
        let units = len / self.unit;
        let index = if column < self.head {
            Some(column).filter(|column| column + self.tail < units)
        } else {
            (units + column - self.head).checked_sub(self.tail)
        };
        index.map(|index| index * self.unit)
    }

    fn kind(&self, frames: &[&Bits], column: usize) -> ColumnKind {
        let mut values = Vec::new();
        let mut beyond_length = Vec::new();
        let modulus = 1 << self.unit;
        for frame in frames {
            let Some(start) = self.start(frame.len(), column) else { continue };
            let value = frame.value(start, self.unit);
            values.push(value);
            beyond_length.push(value.wrapping_sub((frame.len() / self.unit) as u64) % modulus);
        }
        let is_constant = |values: &[u64]| values.iter().all(|&value| value == values[0]);
        if values.len() < 2 {
            ColumnKind::Varying
        } else if is_constant(&values) {
            ColumnKind::Constant
        } else if values.len() < 3 || self.unit == 1 {
            ColumnKind::Varying
        } else if is_constant(&beyond_length) {
            ColumnKind::Length
        } else if counts(&values, modulus) {
            ColumnKind::Counter
        } else {
            ColumnKind::Varying
        }
    }
}

/// The bits that end every frame alike: the check with its trailer, or else the constant bytes.
fn ending_len(frames: &[Bits], framing: Option<&Framing>) -> usize {
    match framing {
        Some(framing) if matches!(framing.layout.at, Position::Byte(_)) => {
            8 * framing.layout.trailer
        }
        Some(framing) => 8 * framing.layout.trailer + framing.field_len(),
        None => {
            let Some(capture) = Capture::new(frames) else { return 0 };
            8 * (0..).take_while(|&offset| capture.is_constant_from_end(offset)).count()
        }
    }
}

/// Whether at least three quarters of the steps between `values` are the same, and not zero.
fn counts(values: &[u64], modulus: u64) -> bool {
    let mut steps: Vec<u64> =
        values.windows(2).map(|pair| pair[1].wrapping_sub(pair[0]) % modulus).collect();
    sorting::sort(&mut steps);
    let usual = steps[steps.len() / 2];
    usual != 0 && 4 * steps.iter().filter(|&&step| step == usual).count() >= 3 * steps.len()
}
