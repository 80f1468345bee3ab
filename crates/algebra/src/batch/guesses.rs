//! Erasures in a batch, for a code whose own decoder guesses at them and whose kernel knows none.
//!
//! That decoder tries 0s and then 1s in the gaps, and keeps a guess with 2e + s < d. Failing that,
//! it looks for the only filling that is a codeword: by elimination if the code is linear and
//! systematic, and else by trying each. Here the kernel makes those trials, for many words at once.

use bitbench_bits::{Bits, Received};

use super::{Answer, GapFiller};

/// An encoder and a decoder for batches without erasures. Their outputs arrive empty.
pub trait Codec {
    /// Encodes each frame of `data`.
    fn encode(&mut self, data: &Bits, words: &mut Bits);

    /// Decodes each of `words`, and sets `flagged` for those beyond repair.
    fn decode(&mut self, words: &Received, data: &mut Bits, flagged: &mut Bits);
}

/// How a code looks for the only filling of a word's gaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// It fills no gap at all.
    None,
    /// It solves for them.
    Elimination,
    /// It tries each filling of up to this many.
    Trials(usize),
}

/// What becomes of a word with gaps.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    /// Its gaps have been filled, and the kernel now gives its data.
    Filled,
    Flagged,
    /// Only the code's own decoder can tell.
    Undecided,
}

/// What the kernel makes of some words without gaps.
struct Trial {
    words: Received,
    flagged: Bits,
    /// A 1 for each bit that is repaired.
    repairs: Bits,
}

/// The guesses of one code at one length.
#[derive(Clone, Debug)]
pub struct Guesser {
    k: usize,
    n: usize,
    distance: usize,
    search: Search,
    positions: Option<Vec<usize>>,
    /// Whether its decoder never changes a bit.
    only_detects: bool,
    /// Made when the first word needs it.
    filler: Option<Option<GapFiller>>,
    /// The batch, with the fillings that have been found.
    filled: Bits,
}

impl Guesser {
    /// For `k` data bits in `n`, at `positions` if they stand in the word, with at least this
    /// `distance`.
    pub fn new(
        k: usize,
        n: usize,
        positions: Option<Vec<usize>>,
        distance: usize,
        search: Search,
    ) -> Self {
        Self {
            k,
            n,
            distance,
            search,
            positions,
            only_detects: false,
            filler: None,
            filled: Bits::new(),
        }
    }

    /// The same for a decoder that repairs no error, which spares some work.
    #[must_use]
    pub fn only_detecting(self) -> Self {
        Self { only_detects: true, ..self }
    }

    /// Decodes `words`. Of those with errors beside their gaps, `decode_one` may be asked about
    /// some.
    pub fn decode(
        &mut self,
        kernel: &mut dyn Codec,
        words: &Received,
        data: &mut Bits,
        flagged: &mut Bits,
        decode_one: &dyn Fn(&Received) -> Answer,
    ) {
        let Self { k, n, .. } = *self;
        let fates = self.fill(kernel, words);
        let mut decoded = Bits::new();
        kernel.decode(&self.filled.clone().into(), &mut decoded, flagged);
        for (frame, fate) in fates.into_iter().enumerate() {
            match (fate, &self.positions) {
                (Fate::Undecided, _) => {
                    let answer = decode_one(&words.slice(frame * n..(frame + 1) * n));
                    data.append(&answer.data);
                    flagged.set(frame, answer.is_flagged);
                }
                // A flagged word gives its data as it came, where the kernel may have changed it.
                (Fate::Flagged, Some(positions)) if !self.only_detects => {
                    data.append_selected(words.bits(), frame * n, positions);
                }
                _ => data.append_range(&decoded, frame * k..(frame + 1) * k),
            }
            if fate == Fate::Flagged {
                flagged.set(frame, true);
            }
        }
    }

    /// Fills the gaps of each word in which the code would.
    fn fill(&mut self, kernel: &mut dyn Codec, words: &Received) -> Vec<Fate> {
        let Self { k, n, .. } = *self;
        self.filled.clone_from(words.bits());
        let Some(erased) = words.erasures() else { return vec![Fate::Filled; words.len() / n] };
        let most = if self.search == Search::None { 0 } else { n.saturating_sub(k) };
        let mut guesses = None;
        let mut fates = Vec::new();
        let mut gaps = Vec::new();
        for start in (0..words.len()).step_by(n) {
            gaps.clear();
            gaps.extend(erased.ones_in(start..start + n).take(most + 1));
            fates.push(match gaps.len() {
                0 => Fate::Filled,
                count if count > most => Fate::Flagged,
                _ if self.search == Search::Elimination => self.solve(kernel, start, &gaps),
                count if count >= self.distance => self.try_all(kernel, start, &gaps),
                _ => {
                    let [zeros, ones] = guesses.get_or_insert_with(|| {
                        [words.bits().clone(), words.bits() ^ erased]
                            .map(|guess| self.trial(kernel, guess))
                    });
                    let is_filled =
                        self.adopt(zeros, start, &gaps) || self.adopt(ones, start, &gaps);
                    if is_filled { Fate::Filled } else { self.try_all(kernel, start, &gaps) }
                }
            });
        }
        fates
    }

    fn solve(&mut self, kernel: &mut dyn Codec, start: usize, gaps: &[usize]) -> Fate {
        let filler = self.filler.get_or_insert_with(|| {
            let encode = &mut |data: &Bits, words: &mut Bits| kernel.encode(data, words);
            GapFiller::by_batches(self.n, self.positions.as_ref()?, self.n, encode)
        });
        match filler.as_mut().map(|filler| filler.fill(&mut self.filled, start, gaps)) {
            Some(true) => Fate::Filled,
            // With fewer gaps, there is room for errors beside them.
            Some(false) if gaps.len() >= self.distance => Fate::Flagged,
            _ => Fate::Undecided,
        }
    }

    fn trial(&self, kernel: &mut dyn Codec, words: Bits) -> Trial {
        let words = Received::from(words);
        let mut data = Bits::new();
        let mut flagged = Bits::zeros(words.len() / self.n);
        kernel.decode(&words, &mut data, &mut flagged);
        if self.only_detects {
            return Trial { repairs: Bits::zeros(words.len()), words, flagged };
        }
        let mut repairs = Bits::new();
        kernel.encode(&data, &mut repairs);
        repairs ^= words.bits();
        Trial { words, flagged, repairs }
    }

    /// Takes the `guess` at the word at `start`, if it is so near a codeword that no other can be.
    fn adopt(&mut self, guess: &Trial, start: usize, gaps: &[usize]) -> bool {
        let in_gaps = gaps.iter().filter(|&gap| guess.repairs.get(start + gap)).count();
        let errors = guess.repairs.weight_in(start..start + self.n) - in_gaps;
        if guess.flagged.get(start / self.n) || 2 * errors + gaps.len() >= self.distance {
            return false;
        }
        for gap in gaps {
            self.filled.set(start + gap, guess.words.bits().get(start + gap));
        }
        true
    }

    /// Tries every filling of the word at `start`, and keeps the one that is a codeword, if just
    /// one is.
    fn try_all(&mut self, kernel: &mut dyn Codec, start: usize, gaps: &[usize]) -> Fate {
        let n = self.n;
        if !matches!(self.search, Search::Trials(most) if gaps.len() <= most) {
            return Fate::Flagged;
        }
        // Each gap doubles the copies, and is a 1 in the new half.
        let mut copies = self.filled.slice(start..start + n);
        for gap in gaps {
            let half = copies.len();
            copies = copies.concat(&copies);
            for copy in (half..2 * half).step_by(n) {
                copies.flip(copy + gap);
            }
        }
        let Trial { flagged, repairs, .. } = self.trial(kernel, copies);
        let is_codeword =
            |&copy: &usize| !flagged.get(copy) && repairs.weight_in(copy * n..(copy + 1) * n) == 0;
        let mut codewords = (0..flagged.len()).filter(is_codeword);
        let Some(only) = codewords.next() else { return Fate::Flagged };
        if codewords.next().is_some() {
            return Fate::Flagged;
        }
        for (number, gap) in gaps.iter().enumerate() {
            self.filled.set(start + gap, only >> number & 1 == 1);
        }
        Fate::Filled
    }
}
