//! Many frames of one length under a check: the work of the plain path, in one reused buffer.

use bitbench_bits::{Bits, Received};
use bitbench_layout::{Moduli, Regions, Residues, Written};

use super::{Appended, Check};
use crate::code::erasure::most_tried;
use crate::{Code, Erasures, Kernel};

pub(super) struct CheckKernel<C> {
    code: Appended<C>,
    regions: Regions,
    /// How the check adds up, if gaps are filled by that.
    moduli: Option<Moduli>,
    /// What enters the check, for the frame in hand.
    input: Bits,
    /// For each filling of that frame's gaps, how far its check is from what is due.
    shortfalls: Vec<Residues>,
}

impl<C: Check> CheckKernel<C> {
    pub(super) fn new(code: Appended<C>, regions: Regions) -> Self {
        let distance =
            code.guarantee(regions.word_len() - code.framing.field_len()).distance.least();
        // Digits do not add up. Past the gaps that are tried, a guess could still succeed within
        // the distance.
        let adds_up = code.framing.layout.written == Written::Bytes
            && distance <= most_tried(regions.word_len());
        let moduli = code.framing.model.filter(|_| adds_up).and_then(Moduli::of);
        Self { code, regions, moduli, input: Bits::new(), shortfalls: Vec::new() }
    }

    /// Gathers the input of the word at `start`, and reads its check.
    #[inline]
    fn load(&mut self, words: &Bits, start: usize) -> Option<u128> {
        let framing = &self.code.framing;
        let covered = self.regions.covered().map(|range| start + range.start..start + range.end);
        framing.layout.gather(words, &covered, &mut self.input);
        framing.read(words, start + self.regions.check().start)
    }

    fn passes(&mut self, words: &Bits, start: usize) -> bool {
        self.load(words, start).is_some_and(|found| self.code.check.verifies(&self.input, found))
    }

    fn shortfall(&mut self, moduli: Moduli, word: &Bits) -> Residues {
        let found = moduli.residues(self.load(word, 0).unwrap_or(0));
        moduli.difference(moduli.residues(self.code.check.value(&self.input)), found)
    }

    /// The only filling of the `gaps` of `word` that passes, if it has one.
    ///
    /// A 1 in a gap always adds the same to the shortfall. So one sum for each gap gives that of
    /// every filling, and only those with none need be tried.
    fn only_filling(&mut self, moduli: Moduli, mut word: Bits, gaps: &[usize]) -> Option<Bits> {
        let of_zeros = self.shortfall(moduli, &word);
        self.shortfalls.clear();
        self.shortfalls.push(of_zeros);
        for &gap in gaps {
            word.flip(gap);
            let change = moduli.difference(self.shortfall(moduli, &word), of_zeros);
            word.flip(gap);
            let without = self.shortfalls.len();
            self.shortfalls.extend_from_within(..);
            for shortfall in &mut self.shortfalls[without..] {
                *shortfall = moduli.sum(*shortfall, change);
            }
        }
        let mut only = None;
        for filling in 0..self.shortfalls.len() {
            if self.shortfalls[filling] != [0, 0] {
                continue;
            }
            for (number, &gap) in gaps.iter().enumerate() {
                word.set(gap, filling >> number & 1 == 1);
            }
            if self.passes(&word, 0) && only.replace(word.clone()).is_some() {
                return None;
            }
        }
        only
    }
}

impl<C: Check> Kernel for CheckKernel<C> {
    fn encode(&mut self, data: &Bits, words: &mut Bits) {
        let Appended { check, framing, .. } = &self.code;
        let data_len = self.regions.word_len() - framing.field_len();
        let covered = self.regions.covered_data();
        for start in (0..data.len()).step_by(data_len) {
            let in_frame = start + covered.start..start + covered.end;
            framing.layout.gather(data, &[in_frame], &mut self.input);
            let place = start + self.regions.check().start;
            words.append_range(data, start..place);
            framing.write(check.value(&self.input), words);
            if place < start + data_len {
                words.append_range(data, place..start + data_len);
            }
        }
    }

    fn decode(&mut self, words: &Received, data: &mut Bits, flagged: &mut Bits) {
        let n = self.regions.word_len();
        let most = most_tried(n).min(self.code.framing.field_len());
        let mut gaps = Vec::new();
        for (frame, start) in (0..words.len()).step_by(n).enumerate() {
            gaps.clear();
            if let Some(erased) = words.erasures() {
                gaps.extend(erased.ones_in(start..start + n).take(most + 1));
            }
            if let Some(moduli) = self.moduli
                && (1..=most).contains(&gaps.len())
                && let Some(filled) =
                    self.only_filling(moduli, words.bits().slice(start..start + n), &gaps)
            {
                self.regions.append_data(&filled, 0, data);
            } else {
                self.regions.append_data(words.bits(), start, data);
                flagged.set(frame, !gaps.is_empty() || !self.passes(words.bits(), start));
            }
        }
    }

    fn erasures(&self) -> Erasures {
        if self.moduli.is_some() { Erasures::Decoded } else { Erasures::Avoided }
    }
}
