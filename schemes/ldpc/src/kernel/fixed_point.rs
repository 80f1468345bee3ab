//! A first attempt at soft words: layered min-sum in 16-bit fixed point, on 32 frames at once.
//!
//! Its beliefs follow those of the floating-point decoder closely. So where their signs are a
//! codeword, and none is near 0, that decoder almost surely ends on the same codeword. Every other
//! word is left to it, so quantisation and clipping add no failure and no error floor.

use std::sync::Arc;

use bitbench_bits::Received;
use bitbench_lanes::slices::Sheet;
use bitbench_lanes::{
    ActiveFrame, Arrivals, INTEGER_LANES, IntegerRow, LaneDecoder, Progress, dispatch,
    is_worth_unrolling, read_fixed_point,
};
use fearless_simd::prelude::*;
use fearless_simd::{Level, i16x32, mask16x32, u16x32};

use crate::decoder::{Algorithm, Decoder, Schedule};
use crate::structure::Structure;

/// In a shorter code, floating point is fast enough.
const MIN_BITS: usize = 256;

/// Each iteration on a word that does not converge magnifies the quantisation error. After more
/// than these, a word could converge here by chance, where it does not in floating point.
const MAX_ITERATIONS: usize = 8;

/// The fixed-point value of a word's mean magnitude.
const UNIT: i16 = 512;

/// A belief below this magnitude is near 0.
const MARGIN: u16 = 32;

/// A check's inputs are clipped to this magnitude. A saturated belief, less a message, is still
/// above it.
const MAX_MAGNITUDE: u16 = (1 << 14) - 1;

/// The fractional bits of the scaling factor.
const SCALE_BITS: u32 = 9;

pub(super) struct FixedPointDecoder {
    code: Arc<Structure>,
    level: Level,
    /// The scaling factor, with [`SCALE_BITS`] fractional bits.
    scale: u16,
    iterations: usize,
    /// The most bits in a check.
    max_degree: usize,
    beliefs: Vec<IntegerRow>,
    messages: Vec<IntegerRow>,
    /// The lanes that have a new frame. Their messages are still the last frame's, and count as 0.
    fresh: u64,
    /// For each bit, the lanes whose hard decision is 1.
    ones: Vec<u32>,
    /// For each data bit, the lanes whose hard decision is 1.
    data: Vec<u32>,
}

impl FixedPointDecoder {
    /// Gives `None` if fixed point cannot follow floating point closely with this `decoder`.
    pub(super) fn new(code: &Arc<Structure>, decoder: Decoder, level: Level) -> Option<Self> {
        let Algorithm::MinSum { scale } = decoder.algorithm else { return None };
        if decoder.schedule != Schedule::Layered || code.n() < MIN_BITS {
            return None;
        }
        let graph = &code.graph;
        Some(Self {
            code: code.clone(),
            level,
            fresh: 0,
            scale: (scale * f32::from(1u16 << SCALE_BITS)).round() as u16,
            iterations: decoder.iterations.min(MAX_ITERATIONS),
            max_degree: graph.checks().map(|check| graph.bits_of(check).len()).max()?,
            beliefs: vec![IntegerRow::default(); graph.bits().len()],
            messages: vec![IntegerRow::default(); graph.edge_count()],
            ones: vec![0; graph.bits().len()],
            data: vec![0; code.k()],
        })
    }

    /// Sets the beliefs of the bits that are not sent to 0, in the fresh lanes.
    #[inline(always)]
    fn clear_unsent<S: Simd>(&mut self, simd: S) {
        let others = mask16x32::from_bitmask(simd, !self.fresh).to_vector();
        for bit in self.code.unsent() {
            let belief = &mut self.beliefs[bit];
            belief.store(belief.load(simd) & others);
        }
    }

    /// Updates every check once.
    #[inline(always)]
    fn iterate<S: Simd>(&mut self, simd: S) {
        let graph = &self.code.graph;
        let kept = mask16x32::from_bitmask(simd, !self.fresh);
        let zero = i16x32::splat(simd, 0);
        let mut layer = Layer { beliefs: &mut self.beliefs, kept, scale: self.scale };
        let mut input_buffer = vec![zero; self.max_degree];
        for check in graph.checks() {
            let bits = graph.bit_indices(check);
            let messages = &mut self.messages[graph.edges_of(check)];
            if const { !is_worth_unrolling::<S>() } {
                layer.update(bits, messages, &mut input_buffer[..bits.len()]);
                continue;
            }
            // With a degree that is known when compiling, the inputs stay in registers.
            match bits.len() {
                3 => layer.update(bits, messages, &mut [zero; 3]),
                4 => layer.update(bits, messages, &mut [zero; 4]),
                5 => layer.update(bits, messages, &mut [zero; 5]),
                6 => layer.update(bits, messages, &mut [zero; 6]),
                7 => layer.update(bits, messages, &mut [zero; 7]),
                8 => layer.update(bits, messages, &mut [zero; 8]),
                degree => layer.update(bits, messages, &mut input_buffer[..degree]),
            }
        }
    }

    /// Makes the hard decisions. Returns the lanes in which a belief is near 0.
    #[inline(always)]
    fn decide<S: Simd>(&mut self, simd: S) -> u32 {
        let mut least = u16x32::splat(simd, u16::MAX);
        for (ones, belief) in self.ones.iter_mut().zip(&self.beliefs) {
            let belief = belief.load(simd);
            *ones = belief.simd_lt(0).to_bitmask() as u32;
            least = least.min(belief.unsigned_abs());
        }
        least.simd_lt(MARGIN).to_bitmask() as u32
    }
}

impl LaneDecoder<INTEGER_LANES> for FixedPointDecoder {
    fn max_passes(&self) -> usize {
        self.iterations
    }

    fn load(&mut self, words: &Received, arrivals: &Arrivals<INTEGER_LANES>) -> u64 {
        let Some(values) = words.soft() else { return arrivals.lanes };
        self.fresh |= arrivals.lanes;
        dispatch!(self.level, simd => self.clear_unsent(simd));
        let sent = &mut self.beliefs[self.code.sent.clone()];
        read_fixed_point(self.level, values, arrivals, UNIT, sent)
    }

    fn pass(&mut self, _index: usize, _last: u64) -> Progress {
        let near_zero = dispatch!(self.level, simd => {
            self.iterate(simd);
            self.decide(simd)
        });
        self.fresh = 0;
        // These loops stay outside `dispatch!`, where they would become slower vector gathers.
        for (slice, &column) in self.data.iter_mut().zip(&self.code.data_columns) {
            *slice = self.ones[column];
        }
        let graph = &self.code.graph;
        let failing = graph.checks().fold(0, |any, check| any | graph.parity(check, &self.ones));
        Progress::decoded(u64::from(!(near_zero | failing)))
    }

    fn write_data(&self, active: ActiveFrame, answers: &mut Sheet) {
        answers.set_from_lane(self.level, active, &self.data);
    }
}

/// What all checks of an iteration work on.
struct Layer<'a, S: Simd> {
    beliefs: &'a mut [IntegerRow],
    /// The lanes whose messages belong to their frames.
    kept: mask16x32<S>,
    scale: u16,
}

impl<S: Simd> Layer<'_, S> {
    /// `magnitudes` times the scaling factor, rounded.
    #[inline(always)]
    fn scaled(&self, magnitudes: u16x32<S>) -> i16x32<S> {
        // The usual factor, 3/4, takes fewer instructions, and every message waits for this.
        if self.scale == 3 << (SCALE_BITS - 2) {
            return (magnitudes - ((magnitudes + 2) >> 2)).cast_signed();
        }
        // In two halves of 7 bits, no product passes 16.
        let quarters = (magnitudes >> 7) * self.scale + (((magnitudes & 127) * self.scale) >> 7);
        ((quarters + 2) >> 2).cast_signed()
    }

    /// Updates one check and the beliefs of its `bits`. There are as many `messages` and `inputs`.
    #[inline(always)]
    fn update(&mut self, bits: &[u32], messages: &mut [IntegerRow], inputs: &mut [i16x32<S>]) {
        let simd = self.kept.token();
        let bits = &bits[..inputs.len()];
        let messages = &mut messages[..inputs.len()];
        let mut least = u16x32::splat(simd, MAX_MAGNITUDE);
        let mut second = least;
        let mut signs = i16x32::splat(simd, 0);
        for ((input, message), &bit) in inputs.iter_mut().zip(&*messages).zip(bits) {
            let belief = self.beliefs[bit as usize].load(simd);
            *input = self.kept.select(belief.saturating_sub(message.load(simd)), belief);
            let magnitude = input.unsigned_abs();
            second = second.min(least.max(magnitude));
            least = least.min(magnitude);
            signs ^= *input;
        }
        let for_most = self.scaled(least);
        let for_least = self.scaled(second);
        for ((&input, message), &bit) in inputs.iter().zip(messages).zip(bits) {
            let magnitude = input.unsigned_abs().simd_eq(least).select(for_least, for_most);
            let reply = (signs ^ input).simd_lt(0).select(-magnitude, magnitude);
            message.store(reply);
            self.beliefs[bit as usize].store(input.saturating_add(reply));
        }
    }
}

#[cfg(test)]
mod tests {
    use bitbench_bits::Bits;
    use bitbench_channel::{Channel, Framing, Random};
    use bitbench_lanes::decode_in_lanes;
    use bitbench_registry::{Coder, Status};

    use super::*;
    use crate::nr::{BaseGraph, Lifting};

    #[test]
    fn on_every_level_it_decodes_most_words_and_each_as_floating_point_does() {
        const FRAMES: usize = 150;
        let code =
            Structure::of_lifting(Lifting::new(BaseGraph::Two, 16, Some(320)).unwrap()).unwrap();
        let code = Arc::new(code);
        for scale in [0.75, 0.8] {
            let coder =
                Coder::named(&format!("ldpc:nr,graph=2,lift=16,n=320,scale={scale}")).unwrap();
            let mut sent = Bits::new();
            coder.batch(160).unwrap().encode(&Random::new(1, 0).bits(FRAMES * 160), &mut sent);
            let channel = Channel::named("awgn:ebn0=2").unwrap();
            let mut words = Received::default();
            channel
                .open(Framing::of(&coder, 160).unwrap(), Random::new(1, 1))
                .unwrap()
                .carry(&sent, &mut words);
            let mut values = words.soft().unwrap().to_vec();
            // A bit that is certain, as no channel makes one.
            values[300] *= 1e6;
            let with_outlier = Received::from_soft(values);

            let decoder = Decoder { algorithm: Algorithm::MinSum { scale }, ..Decoder::default() };
            let mut outcomes = Vec::new();
            for level in bitbench_lanes::levels() {
                let mut fixed_point = FixedPointDecoder::new(&code, decoder, level).unwrap();
                let mut answers = Sheet::default();
                answers.reset(FRAMES, 160);
                let waiting = (0..FRAMES).collect();
                let left = decode_in_lanes(&mut fixed_point, &with_outlier, waiting, &mut answers);
                let mut data = Bits::new();
                answers.append_to(&mut data);
                outcomes.push((left, data));
            }
            assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]));

            let (left, data) = &outcomes[0];
            assert!(left.contains(&0) && (5..FRAMES / 4).contains(&left.len()), "{left:?}");
            for (frame, data) in
                data.chunks(160).enumerate().filter(|(frame, _)| !left.contains(frame))
            {
                let exact =
                    coder.decode_received(&words.slice(frame * 320..(frame + 1) * 320)).unwrap();
                assert_eq!((data, Status::Corrected), (exact.data, exact.status), "frame {frame}");
            }
        }
    }
}
