//! Quantising soft values to small integers, and telling when that would lose too much.
//!
//! A channel's values are all of about one magnitude, and a few bits each lose next to nothing. Values
//! from elsewhere may span many powers of ten, which no one scale can serve.

use bitbench_lanes::{dispatch_256, rounded};
use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x8, i8x32, u8x32};

use crate::machine::Machine;

/// A soft value this many times the typical magnitude counts as certain.
const CLIP: f32 = 3.0;

/// No channel gives a value this many times the typical magnitude: in pure noise it is 6.4 σ.
const OUTLIER: f32 = 8.0;

/// The typical magnitude is the mean over this many runs of values, spread over the word.
const SAMPLED_RUNS: usize = 4;

/// The values in each sampled run.
const SAMPLED_RUN_LEN: usize = 16;

/// A stretch of this many values is off the scale if half of them are zeroed, or half clipped.
const STRETCH: usize = 32;

/// The range of a path metric that is kept for the spread between competing paths.
///
/// A path that has just left the best one falls behind by a few values a step for K steps, and
/// their noise adds up as the root of the outputs. This is half a byte's range less a tenth, which
/// leaves the other half for what all paths gather between two renormalisations.
const HEADROOM: f32 = 128.0 - 13.0;

/// All the outputs of a step, each at its clip, must fit a signed byte: 40 × 3 = 120.
const MAX_STEP: f32 = 40.0;

/// Whether quantised values can stand in for the soft ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    Close,
    /// Their magnitudes differ too much, and the exact pass must decode them.
    Poor,
}

/// What a soft value of the typical magnitude becomes, so that every path that matters stays below 255.
pub(super) fn unit(machine: &Machine) -> f32 {
    let width = machine.width() as f32;
    let length = (machine.trellis.memory() + 1) as f32;
    // At a low rate most of a value's magnitude is noise, which leaves room for finer steps.
    (HEADROOM / (width.sqrt() * length)).clamp(2.0, 12.0).min(MAX_STEP / width)
}

/// The factor that takes the typical magnitude of `soft` to `unit`, unless it is out of a float's range.
fn factor(soft: &[f32], unit: f32) -> Option<f32> {
    let mut sum = 0.0;
    let mut count = 0;
    for part in soft.chunks(soft.len().div_ceil(SAMPLED_RUNS)) {
        let run = &part[..part.len().min(SAMPLED_RUN_LEN)];
        sum += run.iter().map(|value| value.abs()).sum::<f32>();
        count += run.len();
    }
    Some(unit * count as f32 / sum).filter(|factor| factor.is_normal())
}

/// What quantising has done to the values of a word so far.
struct Losses<S: Simd> {
    /// How many values were rounded to zero.
    zeroed: u32,
    /// The most values that one stretch had zeroed, or clipped.
    most_in_stretch: u32,
    /// The largest magnitudes before clipping.
    largest: u8x32<S>,
}

impl<S: Simd> Losses<S> {
    /// Rounds each of a `stretch` times `factor`, clips it to ±`limit`, and notes what that loses.
    /// The last so many values are `padding` of 0s.
    #[inline(always)]
    fn quantise(
        &mut self,
        stretch: &[f32; STRETCH],
        padding: usize,
        factor: f32,
        limit: i8,
    ) -> i8x32<S> {
        let simd = self.largest.token();
        let (quarters, _) = stretch.as_chunks();
        let first = rounded(f32x8::load_array_ref(simd, &quarters[0]) * factor);
        let second = rounded(f32x8::load_array_ref(simd, &quarters[1]) * factor);
        let third = rounded(f32x8::load_array_ref(simd, &quarters[2]) * factor);
        let fourth = rounded(f32x8::load_array_ref(simd, &quarters[3]) * factor);
        let values =
            first.saturating_narrow(second).saturating_narrow(third.saturating_narrow(fourth));
        let clipped = values.min(limit).max(-limit);

        let zeroed = values.simd_eq(0).to_bitmask().count_ones() - padding as u32;
        let unclipped = values.simd_eq(clipped).to_bitmask().count_ones();
        self.zeroed += zeroed;
        self.most_in_stretch = self.most_in_stretch.max(zeroed).max(STRETCH as u32 - unclipped);
        self.largest = self.largest.max(values.unsigned_abs());
        clipped
    }
}

/// Quantises `soft` into as many `values`, so that the typical magnitude becomes `unit`.
///
/// Gives the fit, and how many values were rounded to zero.
pub(super) fn quantise(level: Level, soft: &[f32], unit: f32, values: &mut [i8]) -> (Fit, usize) {
    let Some(factor) = factor(soft, unit) else { return (Fit::Poor, 0) };
    let limit = (CLIP * unit) as i8;
    let (zeroed, is_off_scale) = dispatch_256!(level, simd => {
        let mut losses = Losses { zeroed: 0, most_in_stretch: 0, largest: u8x32::splat(simd, 0) };
        let (stretches, rest) = soft.as_chunks();
        let (outputs, last_outputs) = values.as_chunks_mut();
        for (stretch, output) in stretches.iter().zip(outputs) {
            losses.quantise(stretch, 0, factor, limit).store_array(output);
        }
        let mut padded = [0.0; STRETCH];
        padded[..rest.len()].copy_from_slice(rest);
        let last = losses.quantise(&padded, STRETCH - rest.len(), factor, limit);
        last_outputs.copy_from_slice(&last.to_array()[..rest.len()]);

        let has_outlier = losses.largest.reduce_max() >= (OUTLIER * unit) as u8;
        (losses.zeroed as usize, has_outlier || losses.most_in_stretch as usize >= STRETCH / 2)
    });
    // Pure noise rounds a share of 0.32 / unit to zero. Allow twice that, and a few for chance.
    let most_zeroed = (0.7 / unit * soft.len() as f32) as usize + (soft.len() / 4).min(8);
    let fit = if is_off_scale || zeroed > most_zeroed { Fit::Poor } else { Fit::Close };
    (fit, zeroed)
}
