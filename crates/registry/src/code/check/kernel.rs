//! Many frames of one length under a check: the work of the plain path, in one reused buffer.

use bitbench_algebra::erasure::{unique_filling, write_filling};
use bitbench_bits::{Bits, Received};
use bitbench_layout::{Framing, Moduli, Regions, Residues, Written};

use super::Check;
use crate::code::erasure::most_tried;
use crate::{Erasures, Kernel};

/// What the kernel needs of a [`Check`]. As a trait object, it lets all checks share one kernel.
pub(super) trait CheckFunction: Send + Sync {
    fn value(&self, data: &Bits) -> u128;
    fn verifies(&self, data: &Bits, check: u128) -> bool;
}

impl<C: Check> CheckFunction for C {
    fn value(&self, data: &Bits) -> u128 {
        Check::value(self, data)
    }

    fn verifies(&self, data: &Bits, check: u128) -> bool {
        Check::verifies(self, data, check)
    }
}

pub(super) struct CheckKernel {
    check: Box<dyn CheckFunction>,
    framing: Framing,
    regions: Regions,
    /// The moduli of a checksum whose erasures this kernel decodes itself.
    moduli: Option<Moduli>,
    /// What enters the check, for the current frame.
    input: Bits,
    /// The syndrome of each filling of that frame's erasures.
    syndromes: Vec<Residues>,
}

impl CheckKernel {
    /// The kernel for frames with these `regions`, whose code has at least this minimum `distance`.
    pub(super) fn new(
        check: Box<dyn CheckFunction>,
        framing: &Framing,
        regions: Regions,
        distance: usize,
    ) -> Self {
        // A check that is written as digits is not additive. And with a larger distance, the default
        // decoder corrects more erasures than are tried here.
        let is_additive =
            framing.layout.written == Written::Bytes && distance <= most_tried(regions.word_len());
        let moduli = framing.model.filter(|_| is_additive).and_then(Moduli::of);
        let framing = framing.clone();
        Self { check, framing, regions, moduli, input: Bits::new(), syndromes: Vec::new() }
    }

    /// Gathers the input of the word at `start`, and reads its check.
    #[inline]
    fn load(&mut self, words: &Bits, start: usize) -> Option<u128> {
        let framing = &self.framing;
        let covered = self.regions.covered().map(|range| start + range.start..start + range.end);
        framing.layout.gather(words, &covered, &mut self.input);
        framing.read(words, start + self.regions.check().start)
    }

    fn passes(&mut self, words: &Bits, start: usize) -> bool {
        self.load(words, start).is_some_and(|found| self.check.verifies(&self.input, found))
    }

    /// The check that is computed from `word` minus the check that it holds. A codeword gives zero.
    fn syndrome(&mut self, moduli: Moduli, word: &Bits) -> Residues {
        let found = moduli.residues(self.load(word, 0).unwrap_or(0));
        moduli.difference(moduli.residues(self.check.value(&self.input)), found)
    }

    /// `word` with its `erased` positions filled in, if exactly one filling passes the check.
    ///
    /// A 1 in an erased position always adds the same to the syndrome. So one checksum for each
    /// erasure gives the syndrome of every filling, and only those with zero need to be verified.
    fn filled(&mut self, moduli: Moduli, mut word: Bits, erased: &[usize]) -> Option<Bits> {
        let with_zeros = self.syndrome(moduli, &word);
        self.syndromes.clear();
        self.syndromes.push(with_zeros);
        for &index in erased {
            word.flip(index);
            let change = moduli.difference(self.syndrome(moduli, &word), with_zeros);
            word.flip(index);
            // Each erasure doubles the fillings, and is a 1 in the new half.
            let half = self.syndromes.len();
            self.syndromes.extend_from_within(..);
            for syndrome in &mut self.syndromes[half..] {
                *syndrome = moduli.sum(*syndrome, change);
            }
        }
        let filling = unique_filling(erased.len(), |filling| {
            if self.syndromes[filling] != [0, 0] {
                return false;
            }
            write_filling(&mut word, 0, erased, filling);
            self.passes(&word, 0)
        })?;
        write_filling(&mut word, 0, erased, filling);
        Some(word)
    }
}

impl Kernel for CheckKernel {
    fn encode(&mut self, data: &Bits, words: &mut Bits) {
        let Self { check, framing, .. } = self;
        let data_len = self.regions.word_len() - framing.field_len();
        let covered = self.regions.covered_data();
        for start in (0..data.len()).step_by(data_len) {
            let in_frame = start + covered.start..start + covered.end;
            framing.layout.gather(data, &[in_frame], &mut self.input);
            let check_start = start + self.regions.check().start;
            words.append_range(data, start..check_start);
            framing.write(check.value(&self.input), words);
            if check_start < start + data_len {
                words.append_range(data, check_start..start + data_len);
            }
        }
    }

    fn decode(&mut self, words: &Received, data: &mut Bits, flagged: &mut Bits) {
        let n = self.regions.word_len();
        let most = most_tried(n).min(self.framing.field_len());
        let mut erased = Vec::new();
        for (frame, start) in (0..words.len()).step_by(n).enumerate() {
            erased.clear();
            if let Some(erasures) = words.erasures() {
                erased.extend(erasures.ones_in(start..start + n).take(most + 1));
            }
            if let Some(moduli) = self.moduli
                && (1..=most).contains(&erased.len())
                && let Some(filled) =
                    self.filled(moduli, words.bits().slice(start..start + n), &erased)
            {
                self.regions.append_data(&filled, 0, data);
            } else {
                self.regions.append_data(words.bits(), start, data);
                flagged.set(frame, !erased.is_empty() || !self.passes(words.bits(), start));
            }
        }
    }

    fn erasures(&self) -> Erasures {
        if self.moduli.is_some() { Erasures::Decoded } else { Erasures::Avoided }
    }
}
