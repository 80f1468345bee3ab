//! Layered belief propagation on one word of a quasi-cyclic code, with a check in each lane.
//!
//! The checks of one row of blocks share no bit, so taking sixteen at once changes no sum. Their
//! bits in each block stand next to each other, but for where the block wraps round. One long word
//! stays in the cache, where sixteen side by side would not.

use std::ops::Range;

use bitbench_bits::Received;
use bitbench_lanes::{LANES, Vector};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, mask32x16, u32x16};

use super::aligned::Aligned;
use super::{Checks, Rule, SIGN};
use crate::decoder::{Decoder, Ending, Schedule};
use crate::structure::Structure;

/// With smaller blocks, words side by side do stay in the cache, and are quicker.
const MIN_LIFT: usize = 208;

/// The bits that a group of checks has in one block.
#[derive(Clone, Copy)]
struct Stretch {
    /// Where the belief of the first check's stands.
    first: u32,
    /// How many follow each other from there, before the block wraps round or the group ends.
    straight: u32,
}

/// Up to [`LANES`] checks in a row.
struct Group {
    checks: usize,
    stretches: Range<usize>,
}

pub(crate) struct Circulants {
    decoder: Decoder,
    rule: Rule,
    level: Level,
    lift: usize,
    groups: Vec<Group>,
    stretches: Vec<Stretch>,
    /// With a block to spare before them and a vector after, so that no stretch runs off an end.
    beliefs: Vec<f32>,
    /// For each stretch, what its checks last said.
    messages: Aligned<LANES>,
    /// Room for one group.
    inputs: Aligned<LANES>,
    scratch: Aligned<LANES>,
}

impl Stretch {
    /// The beliefs of the bits of so many `checks`, and 0 in the other lanes.
    #[inline(always)]
    fn read<S: Simd>(self, simd: S, beliefs: &[f32], checks: usize, lift: usize) -> Vector<S> {
        let first = self.first as usize;
        let straight = Vector::from_slice(simd, &beliefs[first..][..LANES]);
        if self.straight as usize == LANES {
            return straight;
        }
        let wrapped = Vector::from_slice(simd, &beliefs[first - lift..][..LANES]);
        let rest = first_lanes(simd, checks).select(wrapped, Vector::splat(simd, 0.0));
        first_lanes(simd, self.straight as usize).select(straight, rest)
    }

    /// Gives those bits new beliefs.
    #[inline(always)]
    fn write<S: Simd>(self, values: Vector<S>, beliefs: &mut [f32], checks: usize, lift: usize) {
        let simd = values.token();
        let first = self.first as usize;
        if self.straight as usize == LANES {
            return values.store_slice(&mut beliefs[first..][..LANES]);
        }
        let is_straight = first_lanes(simd, self.straight as usize);
        for (start, lanes) in
            [(first, is_straight), (first - lift, first_lanes(simd, checks) & !is_straight)]
        {
            let place = &mut beliefs[start..][..LANES];
            lanes.select(values, Vector::from_slice(simd, place)).store_slice(place);
        }
    }
}

#[inline(always)]
fn first_lanes<S: Simd>(simd: S, count: usize) -> mask32x16<S> {
    mask32x16::from_bitmask(simd, (1 << count) - 1)
}

impl Circulants {
    /// `None` unless `code` has large blocks, and `decoder` passes messages layer by layer.
    pub(crate) fn new(code: &Structure, decoder: Decoder, level: Level) -> Option<Self> {
        let rule = decoder.rule()?;
        let lift = code.lifting?.lift;
        if lift < MIN_LIFT || decoder.schedule != Schedule::Layered {
            return None;
        }
        let graph = &code.graph;
        let mut groups = Vec::new();
        let mut stretches = Vec::new();
        for top in graph.checks().step_by(lift) {
            let bottom = graph.checks().end.min(top + lift);
            for first_check in (top..bottom).step_by(LANES) {
                let checks = LANES.min(bottom - first_check);
                let start = stretches.len();
                for first in graph.bits_of(first_check) {
                    let straight = checks.min(lift - first % lift);
                    stretches
                        .push(Stretch { first: (lift + first) as u32, straight: straight as u32 });
                }
                groups.push(Group { checks, stretches: start..stretches.len() });
            }
        }
        let widest = groups.iter().map(|group| group.stretches.len()).max()?;
        Some(Self {
            decoder,
            rule,
            level,
            lift,
            beliefs: vec![0.0; lift + graph.bits().len() + LANES],
            messages: Aligned::zeros(stretches.len()),
            inputs: Aligned::zeros(widest),
            scratch: Aligned::zeros(widest),
            groups,
            stretches,
        })
    }

    pub(crate) fn beliefs(&self) -> &[f32] {
        &self.beliefs[self.lift..self.beliefs.len() - LANES]
    }

    /// Decodes the word at `frame` of `words`. Returns how that ended, and after how many
    /// iterations.
    pub(crate) fn run(
        &mut self,
        code: &Structure,
        words: &Received,
        frame: usize,
    ) -> (Ending, usize) {
        dispatch!(self.level, simd => {
            self.load(code, words, frame);
            let mut iterations = 0;
            loop {
                self.iterate(simd);
                iterations += 1;
                if let Some(ending) = self.decoder.ending(iterations, self.checks(simd)) {
                    return (ending, iterations);
                }
            }
        })
    }

    #[inline(always)]
    fn load(&mut self, code: &Structure, words: &Received, frame: usize) {
        let start = frame * code.n();
        let rule = self.rule;
        self.messages.fill([0.0; LANES]);
        self.beliefs.fill(0.0);
        let sent = &mut self.beliefs[self.lift..][code.sent.clone()];
        let Some(values) = words.soft() else {
            for (index, belief) in (start..).zip(sent) {
                *belief = rule.limited(words.llr(index));
            }
            return;
        };
        let scale = words.llr_scale();
        for (belief, value) in sent.iter_mut().zip(&values[start..]) {
            *belief = rule.limited(value * scale);
        }
    }

    #[inline(always)]
    fn iterate<S: Simd>(&mut self, simd: S) {
        let Self { rule, lift, .. } = *self;
        let beliefs = &mut self.beliefs[..];
        let all_messages = &mut *self.messages;
        let room = &mut *self.inputs;
        let scratch = &mut *self.scratch;
        for Group { checks, stretches } in &self.groups {
            let messages = &mut all_messages[stretches.clone()];
            let stretches = &self.stretches[stretches.clone()];
            let inputs = &mut room[..stretches.len()];
            for ((input, message), stretch) in inputs.iter_mut().zip(&*messages).zip(stretches) {
                let belief = stretch.read(simd, beliefs, *checks, lift);
                (belief - Vector::load_array_ref(simd, message)).store_array(input);
            }
            rule.answer(inputs, scratch, messages);
            for ((input, message), stretch) in inputs.iter().zip(&*messages).zip(stretches) {
                let belief =
                    Vector::load_array_ref(simd, input) + Vector::load_array_ref(simd, message);
                stretch.write(belief, beliefs, *checks, lift);
            }
        }
    }

    /// While the word is far from right, the first few groups show it.
    #[inline(always)]
    fn checks<S: Simd>(&self, simd: S) -> Checks {
        for Group { checks, stretches } in &self.groups {
            let mut parities = u32x16::splat(simd, 0);
            for stretch in &self.stretches[stretches.clone()] {
                parities ^= stretch.read(simd, &self.beliefs, *checks, self.lift).to_bits();
            }
            if parities.simd_ge(SIGN).any_true() {
                return Checks::Open;
            }
        }
        let has_zero = self.beliefs().iter().fold(false, |any, &belief| any | (belief == 0.0));
        if has_zero { Checks::Open } else { Checks::AllHold }
    }
}
