//! Taking the erasures out of a batch, so that a decoder that knows none can do most of it.

use bitbench_bits::{Bits, Received};

use super::{Answer, GapFiller};

/// A batch with erasures, sorted into the words that are whole and those that are not.
#[derive(Clone, Debug)]
pub struct Sorted<'a> {
    words: &'a Received,
    n: usize,
    whole: Received,
    /// A 1 for each word that still has gaps.
    has_gaps: Bits,
}

impl<'a> Sorted<'a> {
    /// Sorts `words` of `n` bits. Those that `filler` can complete count as whole.
    pub fn new(words: &'a Received, n: usize, mut filler: Option<&mut GapFiller>) -> Self {
        let mut whole = Bits::new();
        let mut has_gaps = Bits::zeros(words.len() / n);
        let mut gaps = Vec::new();
        for frame in 0..has_gaps.len() {
            let word = frame * n..(frame + 1) * n;
            gaps.clear();
            gaps.extend(
                words.erasures().into_iter().flat_map(|erased| erased.ones_in(word.clone())),
            );
            let copy = whole.len();
            whole.append_range(words.bits(), word);
            let is_whole = gaps.is_empty()
                || filler.as_mut().is_some_and(|filler| filler.fill(&mut whole, copy, &gaps));
            if !is_whole {
                whole.resize(copy);
                has_gaps.set(frame, true);
            }
        }
        Self { words, n, whole: whole.into(), has_gaps }
    }

    /// Decodes the whole words together and the others one by one, and keeps their order.
    pub fn decode(
        &self,
        data: &mut Bits,
        flagged: &mut Bits,
        decode_whole: &mut dyn FnMut(&Received, &mut Bits, &mut Bits),
        decode_one: &dyn Fn(&Received) -> Answer,
    ) {
        let mut whole_data = Bits::new();
        let mut whole_flags = Bits::zeros(self.whole.len() / self.n);
        if !self.whole.is_empty() {
            decode_whole(&self.whole, &mut whole_data, &mut whole_flags);
        }
        let k = whole_data.len() / whole_flags.len().max(1);
        let mut taken = 0;
        for frame in 0..flagged.len() {
            if self.has_gaps.get(frame) {
                let answer = decode_one(&self.words.slice(frame * self.n..(frame + 1) * self.n));
                data.append(&answer.data);
                flagged.set(frame, answer.is_flagged);
            } else {
                data.append_range(&whole_data, taken * k..(taken + 1) * k);
                flagged.set(frame, whole_flags.get(taken));
                taken += 1;
            }
        }
    }
}
