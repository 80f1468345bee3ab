//! Many frames at a time.
//!
//! Encoding, peeling, bit flipping and the test for words that need no repair run on 64 frames at
//! once in bit slices. The other words pass messages side by side in lanes: soft ones
//! [in integers](rounded) first, and what is left exactly. A long word of 5G fills the lanes
//! [by itself](Circulants).

mod flipping;
mod peeling;
mod rounded;

use std::ops::Range;
use std::sync::Arc;

use bitbench_bits::{Bits, Received};
use bitbench_lanes::slices::{self, Joiner, Sheet};
use bitbench_lanes::{INTEGER_LANES, LANES, Seating};
use bitbench_registry::{Erasures, Kernel};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use self::flipping::Flipper;
use self::peeling::{Findings, SlicedPeeler};
use self::rounded::Rounded;
use crate::decoder::{Decoder, Ending, Unobserved};
use crate::peeling::fill;
use crate::propagation::{Circulants, Propagation, Rule};
use crate::structure::Structure;

/// Fewer words than this are quicker one by one.
const MIN_SIDE_BY_SIDE: usize = 3;

/// Lanes stand idle only at the end of a batch. At this size that is a small part of it.
const BATCH_BITS: usize = 1 << 20;
const MIN_FRAMES: usize = 4 * INTEGER_LANES;
const MAX_FRAMES: usize = 128 * INTEGER_LANES;

/// The soft values of a batch then take 32 MiB.
const MAX_BATCH_BITS: usize = 1 << 23;

pub(crate) struct LdpcKernel {
    code: Arc<Structure>,
    decoder: Decoder,
    level: Level,
    /// The slices of a group's full words, and of its data.
    words: Vec<u64>,
    data: Vec<u64>,
    joiner: Joiner,
    peeler: SlicedPeeler,
    answers: Sheet,
    /// The frames that wait for a lane, and those that only the plain decoder can settle.
    waiting: Vec<usize>,
    alone: Vec<usize>,
    circulants: Option<Circulants>,
    /// These are made when first needed, since they may take megabytes.
    flipper: Option<Flipper>,
    rounded: Option<Rounded>,
    lanes: Option<Propagation<LANES>>,
}

/// A 1 for each bit of which `words` say nothing, if there is one.
#[inline(always)]
fn unknown_bits(words: &Received) -> Option<Bits> {
    match words.soft() {
        None => words.erasures().cloned(),
        Some(_) if !words.has_unknown(0..words.len()) => None,
        Some(values) => Some(values.iter().map(|&value| value == 0.0).collect()),
    }
}

impl LdpcKernel {
    pub(crate) fn new(code: Arc<Structure>, decoder: Decoder, level: Level) -> Self {
        Self {
            words: vec![0; code.graph.bits().len()],
            data: vec![0; code.k()],
            joiner: Joiner::default(),
            peeler: SlicedPeeler::default(),
            answers: Sheet::default(),
            waiting: Vec::new(),
            alone: Vec::new(),
            circulants: Circulants::new(&code, decoder, level),
            flipper: None,
            rounded: None,
            lanes: None,
            code,
            decoder,
            level,
        }
    }

    /// Slices a `group` of `words`, and fills in what the checks give of the bits that are missing.
    fn complete(&mut self, words: &Bits, unknown: Option<&Bits>, group: Range<usize>) -> Findings {
        let code = &*self.code;
        self.words.fill(0);
        slices::split(words, group.clone(), &mut self.words[code.sent.clone()]);
        if let Some(unknown) = unknown {
            return self.peeler.run(code, unknown, group, &mut self.words);
        }
        fill(&code.graph, &code.recovery, &mut self.words);
        let parities = code.graph.checks().map(|check| code.graph.parity(check, &self.words));
        Findings { stuck: 0, failing: parities.fold(0, |any, parity| any | parity) }
    }

    /// Settles all that bit slices can, and lists the other words.
    #[inline(always)]
    fn screen(&mut self, words: &Received, flagged: &mut Bits) {
        let unknown = unknown_bits(words);
        for group in slices::groups(flagged.len()) {
            let Findings { stuck, failing } =
                self.complete(words.bits(), unknown.as_ref(), group.clone());
            let code = &*self.code;
            let mut lost = stuck;
            // With a wrong bit, what is peeled depends on the order. Only messages can ignore that.
            let mut by_order = failing & stuck;
            if self.decoder.rule().is_some() {
                self.waiting.extend(slices::members(failing & !stuck, group.clone()));
            } else if unknown.is_some() {
                by_order = failing;
            } else if failing != 0 {
                let flipper = self.flipper.get_or_insert_with(|| Flipper::new(&code.graph));
                lost = flipper.run(&code.graph, self.decoder.iterations, &mut self.words);
            }
            self.alone.extend(slices::members(by_order, group.clone()));
            slices::flag(lost, group.clone(), flagged);
            for (slice, &column) in
                self.answers.group_mut(group.start).iter_mut().zip(&code.data_columns)
            {
                *slice = self.words[column];
            }
        }
    }

    /// Settles all waiting words, if the code has large circulants.
    fn propagate_each(&mut self, words: &Received, flagged: &mut Bits) {
        let Some(circulants) = &mut self.circulants else { return };
        for frame in self.waiting.drain(..) {
            let (ending, _) = circulants.run(&self.code, words, frame);
            let beliefs = circulants.beliefs();
            self.answers.set(frame, self.code.data_columns.iter().map(|&bit| beliefs[bit] < 0.0));
            flagged.set(frame, ending != Ending::Codeword);
        }
    }

    /// Settles the waiting words that soon come right in integers, if the code and the words allow
    /// it.
    fn try_rounded(&mut self, words: &Received) {
        let Some(values) = words.soft().filter(|_| !self.waiting.is_empty()) else { return };
        if self.rounded.is_none() {
            self.rounded = Rounded::new(&self.code, self.decoder);
        }
        if let Some(rounded) = &mut self.rounded {
            let waiting = std::mem::take(&mut self.waiting);
            self.waiting = dispatch!(self.level, simd => {
                rounded.run(simd, &self.code, values, waiting, &mut self.answers)
            });
        }
    }

    #[inline(always)]
    fn propagate<S: Simd>(&mut self, simd: S, rule: Rule, words: &Received, flagged: &mut Bits) {
        let code = &*self.code;
        let decoder = self.decoder;
        let lanes =
            self.lanes.get_or_insert_with(|| Propagation::new(&code.graph, rule, decoder.schedule));
        let mut seating = Seating::default();
        while !self.waiting.is_empty() || !seating.is_empty() {
            if let Some(arrivals) = seating.admit(&mut self.waiting) {
                lanes.admit(simd, code, words, &arrivals);
            }
            lanes.iterate(&code.graph, |_, _, _| {});
            seating.count_iteration();
            let solved = lanes.solved();
            for occupant in seating.release(solved | seating.having_had(decoder.iterations)) {
                let beliefs = lanes.beliefs();
                let data = code.data_columns.iter().map(|&bit| beliefs[bit][occupant.lane] < 0.0);
                self.answers.set(occupant.frame, data);
                flagged.set(occupant.frame, !occupant.is_in(solved));
            }
        }
    }

    fn decode_alone(&mut self, words: &Received, flagged: &mut Bits) {
        let code = &*self.code;
        for frame in self.alone.drain(..) {
            let word = words.slice(frame * code.n()..(frame + 1) * code.n());
            let outcome = self.decoder.run(code, &word, &mut Unobserved);
            self.answers.set(frame, code.data_columns.iter().map(|&bit| outcome.word[bit]));
            flagged.set(frame, outcome.ending != Ending::Codeword);
        }
    }
}

impl Kernel for LdpcKernel {
    fn encode(&mut self, data: &Bits, words: &mut Bits) {
        let code = &*self.code;
        for group in slices::groups(data.len() / code.k()) {
            slices::split(data, group.clone(), &mut self.data);
            self.words.fill(0);
            for (&slice, &column) in self.data.iter().zip(&code.data_columns) {
                self.words[column] = slice;
            }
            code.encoder.complete(&code.graph, &mut self.words);
            self.joiner.join(&self.words[code.sent.clone()], group.len(), words);
        }
    }

    fn decode(&mut self, words: &Received, data: &mut Bits, flagged: &mut Bits) {
        self.answers.reset(flagged.len(), self.code.k());
        dispatch!(self.level, _ => self.screen(words, flagged));
        self.propagate_each(words, flagged);
        self.try_rounded(words);
        if let Some(rule) = self.decoder.rule()
            && self.waiting.len() >= MIN_SIDE_BY_SIDE
        {
            dispatch!(self.level, simd => self.propagate(simd, rule, words, flagged));
        }
        self.alone.append(&mut self.waiting);
        self.decode_alone(words, flagged);
        self.answers.append_to(data);
    }

    fn erasures(&self) -> Erasures {
        Erasures::Decoded
    }

    fn preferred_frames(&self) -> usize {
        if self.circulants.is_some() {
            return slices::GROUP;
        }
        let n = self.code.n();
        let frames = (BATCH_BITS / n).clamp(MIN_FRAMES, MAX_FRAMES);
        frames.min(MAX_BATCH_BITS / n).max(LANES)
    }
}
