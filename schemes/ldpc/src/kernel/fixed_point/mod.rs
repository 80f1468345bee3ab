//! A first attempt at soft words: layered min-sum in 16-bit fixed point.
//!
//! Its beliefs follow those of the floating-point decoder closely. So where their signs are a
//! codeword, and none is near 0, that decoder almost surely ends on the same codeword. Every other
//! word is left to it, so quantisation and clipping add no failure and no error floor.

mod check_nodes;
mod inter_frame;
mod intra_frame;
mod layers;
mod sign;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use bitbench_bits::Received;
use bitbench_lanes::decode_in_lanes;
use bitbench_lanes::slices::Sheet;
use fearless_simd::Level;

use self::inter_frame::InterFrame;
use self::intra_frame::IntraFrame;
use crate::decoder::{Algorithm, Decoder, Schedule};
use crate::structure::Structure;

/// In a shorter code, floating point is fast enough.
const MIN_BITS: usize = 256;

/// From this lift on, one word of a 5G code at a time is faster than a word in each lane.
const MIN_INTRA_FRAME_LIFT: usize = 64;

/// Each iteration on a word that does not converge magnifies the quantisation error. After more
/// than these, a word could converge here by chance, where it does not in floating point.
const MAX_ITERATIONS: usize = 8;

/// A longer word needs more iterations, and chance has less of a share in its course. It gets one
/// more for each so many data bits, up to the limit that follows.
const DATA_BITS_PER_ITERATION: usize = 1152;
const MAX_LONG_ITERATIONS: usize = 15;

/// The fixed-point value of a word's mean magnitude.
const UNIT: i16 = 512;

/// A belief below this magnitude is near 0.
const MARGIN: u8 = 32;

pub(super) enum FixedPointDecoder {
    InterFrame(InterFrame),
    IntraFrame(IntraFrame),
}

impl FixedPointDecoder {
    /// Gives `None` if fixed point cannot follow floating point closely with this `decoder`.
    pub(super) fn new(code: &Arc<Structure>, decoder: Decoder, level: Level) -> Option<Self> {
        let Algorithm::MinSum { scale } = decoder.algorithm else { return None };
        if decoder.schedule != Schedule::Layered || code.n() < MIN_BITS {
            return None;
        }
        let iterations = iteration_limit(code.k(), decoder.iterations);
        Some(match code.lifting {
            Some(lifting) if lifting.lift >= MIN_INTRA_FRAME_LIFT => {
                Self::IntraFrame(IntraFrame::new(level, code, lifting, scale, iterations))
            }
            _ => Self::InterFrame(InterFrame::new(level, code, scale, iterations)),
        })
    }

    /// Decodes those of the `frames` of `words` that soon converge, and returns the others.
    pub(super) fn decode(
        &mut self,
        words: &Received,
        frames: Vec<usize>,
        answers: &mut Sheet,
    ) -> Vec<usize> {
        match self {
            Self::InterFrame(decoder) => decode_in_lanes(decoder, words, frames, answers),
            Self::IntraFrame(decoder) => decoder.decode(words, frames, answers),
        }
    }
}

/// The iterations that a word with `k` data bits gets here, if floating point would give it
/// `iterations`. The further ones of a long word end well before those do.
fn iteration_limit(k: usize, iterations: usize) -> usize {
    let usual = iterations.min(MAX_ITERATIONS);
    let by_length = (MAX_ITERATIONS + k / DATA_BITS_PER_ITERATION).min(MAX_LONG_ITERATIONS);
    by_length.min(iterations - iterations / 4).max(usual)
}
