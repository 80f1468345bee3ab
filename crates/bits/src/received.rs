//! A word as it came off a channel.

use std::fmt::{self, Write};
use std::ops::Range;

use crate::Bits;

/// A received word: a decision on every bit, and perhaps erasures or soft values beside them.
///
/// Like a slice, it panics on an index past its end.
///
/// An erased bit reads as 0 in [`bits`](Self::bits), and as 0.0 among soft values.
///
/// Decoders that weigh probabilities read [`llr`](Self::llr), which is the value times a
/// [scale](Self::llr_scale) that only the channel knows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Received {
    bits: Bits,
    // Both are empty where the word has none, which lets a channel reuse their memory.
    erased: Bits,
    soft: Vec<f32>,
    llr_scale: Option<f32>,
}

impl Received {
    /// The magnitude of the log-likelihood ratio (LLR) of a hard bit whose channel is not known.
    ///
    /// It stands for one flip in about 150 bits. A decoder that trusts its bits much less than this
    /// cannot repair even one error in a code of high rate.
    pub const HARD_LLR: f32 = 5.0;

    /// A word of soft values: positive means 0, and the magnitude is the confidence.
    pub fn from_soft(values: Vec<f32>) -> Self {
        let bits = values.iter().map(|value| *value < 0.0).collect();
        Self { bits, soft: values, ..Self::default() }
    }

    /// The number of bits.
    #[inline]
    pub fn len(&self) -> usize {
        self.bits.len()
    }

    /// Whether there are no bits.
    pub fn is_empty(&self) -> bool {
        self.bits.is_empty()
    }

    /// The decision on each bit.
    #[inline]
    pub fn bits(&self) -> &Bits {
        &self.bits
    }

    /// A 1 for each erased bit, if any is.
    #[inline]
    pub fn erasures(&self) -> Option<&Bits> {
        if self.erased.is_empty() { None } else { Some(&self.erased) }
    }

    /// Whether the bit at `index` is erased.
    #[inline]
    pub fn is_erased(&self, index: usize) -> bool {
        self.erasures().is_some_and(|erased| erased.get(index))
    }

    /// The soft values, if the word has them.
    #[inline]
    pub fn soft(&self) -> Option<&[f32]> {
        if self.soft.is_empty() { None } else { Some(&self.soft) }
    }

    /// The soft value of any bit: ±1 for a hard decision and 0 for an erasure.
    #[inline]
    pub fn confidence(&self, index: usize) -> f32 {
        match self.soft() {
            Some(values) => values[index],
            None if self.is_erased(index) => 0.0,
            None if self.bits.get(index) => -1.0,
            None => 1.0,
        }
    }

    /// Whether nothing is known of some bit in `range`: it is erased, or has a soft value of 0.
    #[inline(always)]
    pub fn has_unknown(&self, range: Range<usize>) -> bool {
        match (self.soft(), self.erasures()) {
            // A fold has no early exit, so it vectorises.
            (Some(values), _) => {
                values[range].iter().fold(false, |any, &value| any | (value == 0.0))
            }
            (None, Some(erased)) => erased.ones_in(range).next().is_some(),
            (None, None) => false,
        }
    }

    /// The log-likelihood ratio of a bit, ln(P(0) / P(1)). It is 0 for an erasure.
    ///
    /// ```
    /// use bitbench_bits::{Bits, Received};
    ///
    /// let mut word = Received::from_soft(vec![0.5, -1.5]);
    /// assert_eq!(word.llr(1), -1.5);
    /// word.set_llr_scale(4.0);
    /// assert_eq!([word.llr(1), word.confidence(1)], [-6.0, -1.5]);
    /// assert_eq!(Received::from(Bits::zeros(1)).llr(0), Received::HARD_LLR);
    /// ```
    #[inline]
    pub fn llr(&self, index: usize) -> f32 {
        self.confidence(index) * self.llr_scale()
    }

    /// The factor from a [`confidence`](Self::confidence) to a log-likelihood ratio.
    ///
    /// Where none was stated, soft values are LLRs already, so it is 1; and for hard bits it
    /// is [`HARD_LLR`](Self::HARD_LLR).
    #[inline]
    pub fn llr_scale(&self) -> f32 {
        let unstated = if self.soft.is_empty() { Self::HARD_LLR } else { 1.0 };
        self.llr_scale.unwrap_or(unstated)
    }

    /// States the [scale](Self::llr_scale), and changes no value. Slices and selections keep it.
    ///
    /// # Panics
    /// Unless `scale` is finite and above 0.
    pub fn set_llr_scale(&mut self, scale: f32) {
        assert!(scale.is_finite() && scale > 0.0, "a scale of {scale}");
        self.llr_scale = Some(scale);
    }

    /// Inverts the bit at `index`. An erased bit stays erased.
    #[inline]
    pub fn flip(&mut self, index: usize) {
        if !self.is_erased(index) {
            self.bits.flip(index);
            if let Some(value) = self.soft.get_mut(index) {
                *value = -*value;
            }
        }
    }

    /// Marks the bit at `index` as unreadable.
    #[inline]
    pub fn erase(&mut self, index: usize) {
        if self.erased.is_empty() {
            self.erased.resize(self.bits.len());
        }
        self.erased.set(index, true);
        self.bits.set(index, false);
        if let Some(value) = self.soft.get_mut(index) {
            *value = 0.0;
        }
    }

    /// [Flips](Self::flip) each bit for which `mask` has a 1.
    ///
    /// # Panics
    /// If the lengths differ.
    #[inline]
    pub fn flip_each(&mut self, mask: &Bits) {
        self.bits ^= mask;
        for (values, byte) in self.soft.chunks_mut(8).zip(mask.as_bytes()) {
            for (bit, value) in values.iter_mut().enumerate() {
                *value = if byte << bit & 0x80 == 0 { *value } else { -*value };
            }
        }
        self.clear_erased();
    }

    /// [Erases](Self::erase) each bit for which `mask` has a 1.
    ///
    /// # Panics
    /// If the lengths differ.
    #[inline]
    pub fn erase_each(&mut self, mask: &Bits) {
        assert_eq!(mask.len(), self.len(), "a mask needs the length of the word");
        if mask.ones().next().is_none() {
            return;
        }
        self.erased.resize(mask.len());
        for (erased, more) in self.erased.bytes.iter_mut().zip(mask.as_bytes()) {
            *erased |= more;
        }
        self.clear_erased();
    }

    /// Makes each erased bit read as 0.
    #[inline]
    fn clear_erased(&mut self) {
        for (bits, erased) in self.bits.bytes.iter_mut().zip(self.erased.as_bytes()) {
            *bits &= !erased;
        }
        if !self.soft.is_empty() {
            for index in self.erased.ones() {
                self.soft[index] = 0.0;
            }
        }
    }

    /// Becomes an undamaged copy of `sent`, in the memory it already has.
    pub fn reset(&mut self, sent: &Bits) {
        self.bits.clear();
        self.bits.append(sent);
        self.erased.clear();
        self.soft.clear();
        self.llr_scale = None;
    }

    /// Becomes the soft values that `fill` pushes, in the memory it already has.
    pub fn reset_soft(&mut self, fill: impl FnOnce(&mut Vec<f32>)) {
        self.reset_soft_with_signs(|values, bits| {
            fill(values);
            let (groups, rest) = values.as_chunks();
            bits.extend_values(32, groups.iter().map(|group| signs(group).into()));
            bits.extend(rest.iter().map(|value| *value < 0.0));
        });
    }

    /// Becomes the soft values and the hard decisions that `fill` pushes, in the memory it already
    /// has. The decision on a value must be 1 if and only if the value is below zero.
    ///
    /// # Panics
    /// If it pushes another number of bits.
    #[inline(always)]
    pub fn reset_soft_with_signs(&mut self, fill: impl FnOnce(&mut Vec<f32>, &mut Bits)) {
        self.reset(&Bits::new());
        fill(&mut self.soft, &mut self.bits);
        assert_eq!(self.bits.len(), self.soft.len(), "a bit for each value");
    }

    /// A copy of the bits in `range`.
    #[must_use]
    pub fn slice(&self, range: Range<usize>) -> Self {
        let erased = self.erasures().map(|erased| erased.slice(range.clone()));
        Self {
            bits: self.bits.slice(range.clone()),
            erased: erased.filter(|erased| erased.weight() > 0).unwrap_or_default(),
            soft: self.soft().map_or_else(Vec::new, |values| values[range].to_vec()),
            llr_scale: self.llr_scale,
        }
    }

    /// A word of the bits at `indices`, each with what is known about it.
    #[must_use]
    pub fn select(&self, indices: impl Iterator<Item = usize> + Clone) -> Self {
        let pick = |bits: &Bits| indices.clone().map(|index| bits.get(index)).collect::<Bits>();
        Self {
            bits: pick(&self.bits),
            erased: self.erasures().map(pick).filter(|mask| mask.weight() > 0).unwrap_or_default(),
            soft: self.soft().map_or_else(Vec::new, |soft| indices.map(|at| soft[at]).collect()),
            llr_scale: self.llr_scale,
        }
    }

    /// Frames that lie end to end, each [selected](Self::select) from in this `order`.
    ///
    /// # Panics
    /// If `order` is not a permutation of a frame's indices, or the frames are not whole.
    #[must_use]
    pub fn reordered(&self, order: &[usize]) -> Self {
        let mut reordered = Self { llr_scale: self.llr_scale, ..Self::default() };
        reordered.soft.reserve(self.soft.len());
        for start in (0..self.len()).step_by(order.len()) {
            reordered.bits.append_selected(&self.bits, start, order);
            if let Some(erased) = self.erasures() {
                reordered.erased.append_selected(erased, start, order);
            }
            if let Some(values) = self.soft() {
                reordered.soft.extend(order.iter().map(|index| values[start + index]));
            }
        }
        reordered
    }

    /// The word [flipped](Self::flip) at each 1 of `pattern`, which is repeated from the left.
    ///
    /// # Panics
    /// If the pattern is empty.
    #[must_use]
    pub fn masked(&self, pattern: &Bits) -> Self {
        let mut masked = self.clone();
        masked.flip_each(&pattern.cycled(self.len()));
        masked
    }

    /// A 1 wherever `codeword` changes a bit of this word or fills one in.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn differences(&self, codeword: &Bits) -> Bits {
        let mut changed = &self.bits ^ codeword;
        for index in self.erased.ones() {
            changed.set(index, true);
        }
        changed
    }
}

/// A 1 for each value below zero, the first highest. Masks vectorise, where shifts would not.
#[inline]
fn signs(values: &[f32; 32]) -> u32 {
    let mut signs = 0;
    for (index, value) in values.iter().enumerate() {
        signs |= u32::from(*value < 0.0).wrapping_neg() & 1 << (31 - index);
    }
    signs
}

impl From<Bits> for Received {
    fn from(bits: Bits) -> Self {
        Self { bits, ..Self::default() }
    }
}

/// Writes the word as it would be typed: `10?1`, or `soft:0.9,-1.2`.
impl fmt::Display for Received {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, bit) in self.bits.iter().enumerate() {
            if self.soft().is_some() {
                f.write_str(if index == 0 { "soft:" } else { "," })?;
            }
            match self.soft() {
                _ if self.is_erased(index) => f.write_char('?')?,
                // Adding zero turns -0 into 0: `-0,9` would read back as one value.
                Some(values) => write!(f, "{}", values[index] + 0.0)?,
                None => f.write_char(if bit { '1' } else { '0' })?,
            }
        }
        Ok(())
    }
}
