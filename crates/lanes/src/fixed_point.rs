//! Soft values in 16-bit fixed point, of which a vector holds twice as many as of `f32`.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x8, i16x16, i16x32, i32x8, u16x16};

use crate::slices::members;
use crate::{Arrivals, LANES, Vector, dispatch_256};

/// The mean magnitude of a frame is that of its first so many values.
const SAMPLE: usize = 256;

/// No channel gives a value this many times the mean magnitude: in pure noise it is 8 σ.
const OUTLIER: u16 = 10;

/// The most lanes in 16-bit fixed point. A `u32` has a bit for each, the first lowest.
pub const INTEGER_LANES: usize = 32;

/// The nearest integer to each of `values`, or the even one of two, up to a magnitude of 2²².
///
/// A value beyond that, or NaN, gives some integer beyond that. Adding 1.5 × 2²³ leaves a float no
/// bits for a fraction, so the sum is rounded, and its mantissa holds the integer. That is faster
/// than a conversion, and the same on every processor.
#[inline(always)]
pub fn rounded<S: Simd>(values: f32x8<S>) -> i32x8<S> {
    const OFFSET: f32 = (3 << 22) as f32;
    ((values + OFFSET).to_bits() - OFFSET.to_bits()).cast_signed()
}

/// Sets `numbers` to the soft `values` of one frame, scaled so that their mean magnitude becomes
/// `unit`, which is at most 3,276.
///
/// Returns whether all are below ten times that. If not, the numbers are not valid.
///
/// # Panics
/// Unless there are as many `numbers` as `values`.
pub fn quantise(level: Level, values: &[f32], unit: i16, numbers: &mut [i16]) -> bool {
    assert_eq!(values.len(), numbers.len(), "a number for each value");
    let largest = dispatch_256!(level, simd => {
        let sample = &values[..values.len().min(SAMPLE)];
        let factor = f32::from(unit) * sample.len() as f32 / sum_of_magnitudes(simd, sample);
        scale_and_round(simd, values, factor, numbers)
    });
    largest < OUTLIER * unit.unsigned_abs()
}

/// Fewer than [`LANES`] `values`, with 0s after them.
#[inline(always)]
fn padded(values: &[f32]) -> [f32; LANES] {
    let mut padded = [0.0; LANES];
    padded[..values.len()].copy_from_slice(values);
    padded
}

#[inline(always)]
fn sum_of_magnitudes<S: Simd>(simd: S, values: &[f32]) -> f32 {
    let (whole, rest) = values.as_chunks();
    let mut sums = Vector::splat(simd, 0.0);
    for values in whole {
        sums += Vector::load_array_ref(simd, values).abs();
    }
    if !rest.is_empty() {
        sums += Vector::load_array(simd, padded(rest)).abs();
    }
    sums.reduce_sum()
}

/// Returns the largest magnitude among the `numbers`, which saturate.
#[inline(always)]
fn scale_and_round<S: Simd>(simd: S, values: &[f32], factor: f32, numbers: &mut [i16]) -> u16 {
    let (whole, rest) = values.as_chunks();
    let (outputs, last_outputs) = numbers.as_chunks_mut();
    let mut largest = u16x16::splat(simd, 0);
    for (values, output) in whole.iter().zip(outputs) {
        let numbers = narrowed(Vector::load_array_ref(simd, values) * factor);
        largest = largest.max(numbers.unsigned_abs());
        numbers.store_array(output);
    }
    if !rest.is_empty() {
        let numbers = narrowed(Vector::load_array(simd, padded(rest)) * factor);
        largest = largest.max(numbers.unsigned_abs());
        last_outputs.copy_from_slice(&numbers.to_array()[..rest.len()]);
    }
    largest.reduce_max()
}

#[inline(always)]
fn narrowed<S: Simd>(values: Vector<S>) -> i16x16<S> {
    let (low, high) = values.split();
    rounded(low).saturating_narrow(rounded(high))
}

/// One integer of each frame, in memory. It fills one cache line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(64))]
pub struct IntegerRow([i16; INTEGER_LANES]);

impl IntegerRow {
    /// Loads the row into registers.
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> i16x32<S> {
        i16x32::load_array_ref(simd, &self.0)
    }

    /// Overwrites the row with `values`.
    #[inline(always)]
    pub fn store<S: Simd>(&mut self, values: i16x32<S>) {
        values.store_array(&mut self.0);
    }
}

/// [Quantises](quantise) the `arrivals`' frames of soft `values` into their lanes of `rows`, which
/// has a row for each position. Returns the lanes whose numbers are not valid.
///
/// # Panics
/// If `values` lacks one of those frames.
#[deprecated = "use `quantise` on each frame"]
pub fn read_rounded<S: Simd>(
    simd: S,
    values: &[f32],
    arrivals: &Arrivals<INTEGER_LANES>,
    unit: i16,
    rows: &mut [IntegerRow],
) -> u64 {
    let len = rows.len();
    let mut numbers = vec![0; len];
    let mut out_of_range = 0;
    for lane in members(arrivals.lanes, 0..INTEGER_LANES) {
        let frame = &values[arrivals.frames[lane] * len..][..len];
        let fits = quantise(simd.level(), frame, unit, &mut numbers);
        out_of_range |= u64::from(!fits) << lane;
        for (row, &number) in rows.iter_mut().zip(&numbers) {
            row.0[lane] = number;
        }
    }
    out_of_range
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{LaneScheduler, levels};

    #[test]
    fn rounding_goes_to_the_nearest_and_never_makes_a_large_value_small() {
        let small = [0.5, 1.5, -2.5, -0.4, 7.51, -7.51, 4e6, -4e6];
        let large = [5e6, -5e6, 2e7, -2e7, -3e38, f32::INFINITY, f32::NEG_INFINITY, f32::NAN];
        for level in levels() {
            let [small, large] = [small, large].map(|values| {
                dispatch_256!(level, simd => rounded(f32x8::load_array(simd, values)).to_array())
            });
            assert_eq!(small, [0, 2, -2, 0, 8, -8, 4_000_000, -4_000_000]);
            assert!(large.iter().all(|number| number.unsigned_abs() > 1 << 22), "{large:?}");
        }
    }

    #[test]
    #[allow(deprecated)]
    fn each_frame_has_its_own_scale_and_an_outlier_or_silence_does_not_fit() {
        const LEN: usize = 300;
        let shape = || [0.5, -1.0, 1.5, -1.0].into_iter().cycle().take(LEN);
        let mut values: Vec<f32> = [1e-9, 7.0, 1.0, 0.0]
            .iter()
            .flat_map(|scale| shape().map(move |it| it * scale))
            .collect();
        values[3 * LEN - 1] = 10.0;
        let arrivals = LaneScheduler::default().admit(&mut vec![3, 2, 1, 0]).unwrap();
        let expected: Vec<i16> = shape().map(|value| (value * 12.0) as i16).collect();
        for level in levels() {
            let mut rows = vec![IntegerRow::default(); LEN];
            let out_of_range =
                dispatch_256!(level, simd => read_rounded(simd, &values, &arrivals, 12, &mut rows));
            assert_eq!(out_of_range, 0b1100, "{level:?}");
            for lane in [0, 1] {
                assert!(rows.iter().map(|row| &row.0[lane]).eq(&expected), "{level:?}");
            }
        }
    }
}
