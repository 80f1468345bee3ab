//! A first try at soft words: layered min-sum in 16 bits, on 32 frames side by side.
//!
//! Its beliefs follow those of the exact decoder closely. So where they spell a codeword, with none
//! near 0, that decoder all but surely ends on it too. Every other word is left to it, so rounding
//! and clipping add no failure and no error floor.

use bitbench_lanes::slices::Sheet;
use bitbench_lanes::{Arrivals, INTEGER_LANES, IntegerRow, Seating, read_rounded};
use fearless_simd::prelude::*;
use fearless_simd::{i16x32, mask16x32, u16x32};

use crate::decoder::{Algorithm, Decoder, Schedule};
use crate::structure::Structure;

/// In a shorter code, the exact decoder is quick enough.
const MIN_BITS: usize = 256;

/// Each iteration on a word that does not come right magnifies the rounding. After more than these,
/// a word could come right here by a luck that the exact decoder does not share.
const MAX_ITERATIONS: usize = 8;

/// What a value of a word's mean size becomes.
const UNIT: i16 = 512;

/// A belief below this size is near 0.
const MARGIN: u16 = 32;

/// The largest size that a check takes in. A belief at its limit, less a message, is still above
/// it.
const MAX_SIZE: u16 = (1 << 14) - 1;

/// The binary places of the scale.
const SCALE_BITS: u32 = 9;

pub(super) struct Rounded {
    /// The scale, in units of its last binary place.
    scale: u16,
    iterations: usize,
    /// The most bits in a check.
    widest: usize,
    beliefs: Vec<IntegerRow>,
    messages: Vec<IntegerRow>,
    /// For each bit, the lanes that take it for a 1.
    ones: Vec<u32>,
    /// The same for the bits of the data alone.
    data: Vec<u32>,
}

impl Rounded {
    /// `None` unless the code and the decoder are of the kind that this can follow.
    pub(super) fn new(code: &Structure, decoder: Decoder) -> Option<Self> {
        let Algorithm::MinSum { scale } = decoder.algorithm else { return None };
        if decoder.schedule != Schedule::Layered || code.n() < MIN_BITS {
            return None;
        }
        let graph = &code.graph;
        Some(Self {
            scale: (scale * f32::from(1u16 << SCALE_BITS)).round() as u16,
            iterations: decoder.iterations.min(MAX_ITERATIONS),
            widest: graph.checks().map(|check| graph.bits_of(check).len()).max()?,
            beliefs: vec![IntegerRow::default(); graph.bits().len()],
            messages: vec![IntegerRow::default(); graph.edge_count()],
            ones: vec![0; graph.bits().len()],
            data: vec![0; code.k()],
        })
    }

    /// Tries the `waiting` frames of `values`. Sets the `answers` that it finds, and returns the
    /// others.
    #[inline(always)]
    pub(super) fn run<S: Simd>(
        &mut self,
        simd: S,
        code: &Structure,
        values: &[f32],
        mut waiting: Vec<usize>,
        answers: &mut Sheet,
    ) -> Vec<usize> {
        let mut left = Vec::new();
        let mut seating = Seating::default();
        while !waiting.is_empty() || !seating.is_empty() {
            let mut fresh = 0;
            if let Some(arrivals) = seating.admit(&mut waiting) {
                fresh = arrivals.lanes;
                let misfits = self.load(simd, code, values, &arrivals);
                left.extend(seating.release(misfits).map(|occupant| occupant.frame));
            }
            self.iterate(simd, code, fresh);
            seating.count_iteration();
            let solved = self.decide(simd, code);
            for occupant in seating.release(solved.into()) {
                answers.set(occupant.frame, self.data.iter().map(|&ones| occupant.is_in(ones)));
            }
            let out_of_time = seating.having_had(self.iterations);
            left.extend(seating.release(out_of_time).map(|occupant| occupant.frame));
        }
        left
    }

    /// Starts the `arrivals` on their `values`. Returns the lanes whose values do not fit.
    #[inline(always)]
    fn load<S: Simd>(
        &mut self,
        simd: S,
        code: &Structure,
        values: &[f32],
        arrivals: &Arrivals<INTEGER_LANES>,
    ) -> u64 {
        let others = mask16x32::from_bitmask(simd, !arrivals.lanes).to_vector();
        for bit in code.unsent() {
            let belief = &mut self.beliefs[bit];
            belief.store(belief.load(simd) & others);
        }
        read_rounded(simd, values, arrivals, UNIT, &mut self.beliefs[code.sent.clone()])
    }

    /// One iteration. The messages in the `fresh` lanes are those of another frame, and count as 0.
    #[inline(always)]
    fn iterate<S: Simd>(&mut self, simd: S, code: &Structure, fresh: u64) {
        let graph = &code.graph;
        let kept = mask16x32::from_bitmask(simd, !fresh);
        let zero = i16x32::splat(simd, 0);
        let mut layer = Layer { beliefs: &mut self.beliefs, kept, scale: self.scale };
        let mut room = vec![zero; self.widest];
        for check in graph.checks() {
            let bits = graph.bit_indices(check);
            let messages = &mut self.messages[graph.edges_of(check)];
            // With a degree that is known when compiling, the inputs stay in registers.
            match bits.len() {
                3 => layer.update(bits, messages, &mut [zero; 3]),
                4 => layer.update(bits, messages, &mut [zero; 4]),
                5 => layer.update(bits, messages, &mut [zero; 5]),
                6 => layer.update(bits, messages, &mut [zero; 6]),
                7 => layer.update(bits, messages, &mut [zero; 7]),
                8 => layer.update(bits, messages, &mut [zero; 8]),
                degree => layer.update(bits, messages, &mut room[..degree]),
            }
        }
    }

    /// Takes each bit as its belief says. Returns the lanes in which that is firmly a codeword.
    #[inline(always)]
    fn decide<S: Simd>(&mut self, simd: S, code: &Structure) -> u32 {
        let mut least = u16x32::splat(simd, u16::MAX);
        for (ones, belief) in self.ones.iter_mut().zip(&self.beliefs) {
            let belief = belief.load(simd);
            *ones = belief.simd_lt(0).to_bitmask() as u32;
            least = least.min(belief.unsigned_abs());
        }
        let is_near_zero = least.simd_lt(MARGIN).to_bitmask() as u32;
        !(is_near_zero | self.check(code))
    }

    /// Notes the data, and returns the lanes that fail a check.
    // Inlined, its loops would become vector gathers, which are slower.
    #[inline(never)]
    fn check(&mut self, code: &Structure) -> u32 {
        for (slice, &column) in self.data.iter_mut().zip(&code.data_columns) {
            *slice = self.ones[column];
        }
        code.graph.checks().fold(0, |any, check| any | code.graph.parity(check, &self.ones))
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
    /// `sizes` times the scale, to the nearest.
    #[inline(always)]
    fn scaled(&self, sizes: u16x32<S>) -> i16x32<S> {
        // The usual scale has a shorter way, and every message waits for this.
        if self.scale == 3 << (SCALE_BITS - 2) {
            return (sizes - ((sizes + 2) >> 2)).cast_signed();
        }
        // In two halves of 7 bits, no product passes 16.
        let quarters = (sizes >> 7) * self.scale + (((sizes & 127) * self.scale) >> 7);
        ((quarters + 2) >> 2).cast_signed()
    }

    /// Has one check answer its `bits`. There are as many `messages`, and as much room for
    /// `inputs`.
    #[inline(always)]
    fn update(&mut self, bits: &[u32], messages: &mut [IntegerRow], inputs: &mut [i16x32<S>]) {
        let simd = self.kept.token();
        let bits = &bits[..inputs.len()];
        let messages = &mut messages[..inputs.len()];
        let mut least = u16x32::splat(simd, MAX_SIZE);
        let mut second = least;
        let mut signs = i16x32::splat(simd, 0);
        for ((input, message), &bit) in inputs.iter_mut().zip(&*messages).zip(bits) {
            let belief = self.beliefs[bit as usize].load(simd);
            *input = self.kept.select(belief.saturating_sub(message.load(simd)), belief);
            let size = input.unsigned_abs();
            second = second.min(least.max(size));
            least = least.min(size);
            signs ^= *input;
        }
        let for_most = self.scaled(least);
        let for_least = self.scaled(second);
        for ((&input, message), &bit) in inputs.iter().zip(messages).zip(bits) {
            let size = input.unsigned_abs().simd_eq(least).select(for_least, for_most);
            let answer = (signs ^ input).simd_lt(0).select(-size, size);
            message.store(answer);
            self.beliefs[bit as usize].store(input.saturating_add(answer));
        }
    }
}

#[cfg(test)]
mod tests {
    use bitbench_bits::{Bits, Received};
    use bitbench_channel::{Channel, Framing, Random};
    use bitbench_registry::{Coder, Status};
    use fearless_simd::dispatch;

    use super::*;
    use crate::nr::{BaseGraph, Lifting};

    #[test]
    fn on_every_level_it_settles_most_words_and_each_as_the_exact_decoder_does() {
        const FRAMES: usize = 150;
        let code =
            Structure::of_lifting(Lifting::new(BaseGraph::Two, 16, Some(320)).unwrap()).unwrap();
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

            let decoder = Decoder { algorithm: Algorithm::MinSum { scale }, ..Decoder::default() };
            let mut outcomes = Vec::new();
            for level in bitbench_lanes::levels() {
                let mut rounded = Rounded::new(&code, decoder).unwrap();
                let mut answers = Sheet::default();
                answers.reset(FRAMES, 160);
                let waiting = (0..FRAMES).collect();
                let left = dispatch!(level, simd => rounded.run(simd, &code, &values, waiting, &mut answers));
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
