//! Moving bytes, numbers and ranges in and out of a bit string, a word at a time.

use std::ops::Range;

use crate::Bits;

impl Bits {
    /// The bits of `bytes`, each byte's highest bit first.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        Self { len: bytes.len() * 8, bytes }
    }

    /// The lowest `width` bits of `value`, highest first. `width` is at most 128.
    pub fn from_value(value: u128, width: usize) -> Self {
        let mut bits = Self::new();
        bits.push_value((value >> 64) as u64, width.saturating_sub(64));
        bits.push_value(value as u64, width.min(64));
        bits
    }

    /// Each of `values` in `width` bits, at most 64.
    pub fn from_values(width: usize, values: impl IntoIterator<Item = u64>) -> Self {
        let mut bits = Self::new();
        bits.extend_values(width, values);
        bits
    }

    /// The packed bits. Zeros fill the last byte.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Lets `edit` change the packed bits in place. What it writes past the end is dropped.
    #[inline]
    pub fn edit_bytes<T>(&mut self, edit: impl FnOnce(&mut [u8]) -> T) -> T {
        let result = edit(&mut self.bytes);
        self.clear_padding();
        result
    }

    /// The number that the `width` bits from `start` spell.
    ///
    /// # Panics
    /// If `width` is more than 64, or the bits run past the end.
    #[inline]
    pub fn value(&self, start: usize, width: usize) -> u64 {
        assert!(
            width <= 64 && start + width <= self.len,
            "{width} bits at {start} of {}",
            self.len
        );
        // 64 bits at any offset lie within 16 bytes, which one load fetches.
        let tail = &self.bytes[start / 8..];
        let window = tail.first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 16];
            padded[..tail.len()].copy_from_slice(tail);
            padded
        });
        let aligned = (u128::from_be_bytes(window) << (start % 8) >> 64) as u64;
        aligned.checked_shr(64 - width as u32).unwrap_or(0)
    }

    /// The number of 1s in `range`.
    ///
    /// # Panics
    /// If `range` runs past the end.
    #[inline]
    pub fn weight_in(&self, range: Range<usize>) -> usize {
        self.limbs_in(range).map(|limb| limb.count_ones() as usize).sum()
    }

    /// The offset of each 1 in `range` from its start, in order.
    ///
    /// # Panics
    /// If `range` runs past the end.
    #[inline]
    pub fn ones_in(&self, range: Range<usize>) -> impl Iterator<Item = usize> + '_ {
        crate::bits::ones_of(self.limbs_in(range))
    }

    /// The bits in `range` as 64-bit [`limbs`](Self::limbs).
    #[inline]
    fn limbs_in(&self, range: Range<usize>) -> impl Iterator<Item = u64> + '_ {
        range.clone().step_by(64).map(move |start| {
            let width = 64.min(range.end - start);
            self.value(start, width) << (64 - width)
        })
    }

    /// The number that all the bits spell, if there are at most 128.
    pub fn to_value(&self) -> Option<u128> {
        if self.len > 128 {
            return None;
        }
        Some(self.iter().fold(0, |value, bit| value << 1 | u128::from(bit)))
    }

    /// The numbers that whole groups of `width` bits spell. `width` is from 1 to 64.
    #[inline]
    pub fn values(
        &self,
        width: usize,
    ) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator + Clone + '_ {
        (0..self.len / width).map(move |group| self.value(group * width, width))
    }

    /// The bits in groups of 64, first bit highest. Zeros fill the last group.
    #[inline]
    pub fn limbs(&self) -> impl Iterator<Item = u64> + '_ {
        let (whole, rest) = self.bytes.as_chunks();
        let last = match rest {
            [] => None,
            _ => Some(std::array::from_fn(|at| *rest.get(at).unwrap_or(&0))),
        };
        whole.iter().copied().chain(last).map(u64::from_be_bytes)
    }

    /// Adds the lowest `width` bits of `value`, highest first. `width` is at most 64.
    #[inline]
    pub fn push_value(&mut self, value: u64, width: usize) {
        self.extend_values(width, [value]);
    }

    /// Adds each of `values` in `width` bits. Faster than pushing them one by one.
    ///
    /// # Panics
    /// If `width` is more than 64.
    #[inline]
    pub fn extend_values(&mut self, width: usize, values: impl IntoIterator<Item = u64>) {
        if width == 0 {
            return;
        }
        // `pending` holds the `held` bits that are not yet in `bytes`, from its top down.
        let (mut pending, mut held) = self.start_packing(width);
        for value in values {
            let aligned = value << (64 - width);
            pending |= aligned >> held;
            if held + width >= 64 {
                self.bytes.extend_from_slice(&pending.to_be_bytes());
                // Two shifts, because one by 64 would overflow.
                pending = aligned << 1 << (63 - held);
            }
            held = (held + width) % 64;
        }
        self.finish_packing(pending, held);
    }

    /// Takes off a last byte that is not full. Gives its bits at the top of a word, and their number.
    #[inline]
    fn start_packing(&mut self, width: usize) -> (u64, usize) {
        assert!(width <= 64, "a value has at most 64 bits");
        let held = self.len % 8;
        let last = if held == 0 { 0 } else { self.bytes.pop().unwrap_or(0) };
        (u64::from(last) << 56, held)
    }

    /// Adds the top `held` bits of `pending` after the whole bytes.
    #[inline]
    fn finish_packing(&mut self, pending: u64, held: usize) {
        self.len = self.bytes.len() * 8 + held;
        self.bytes.extend_from_slice(&pending.to_be_bytes());
        self.bytes.truncate(self.len.div_ceil(8));
    }

    /// Adds whole bytes.
    #[inline]
    pub fn extend_bytes(&mut self, bytes: &[u8]) {
        if self.len.is_multiple_of(8) {
            self.bytes.extend_from_slice(bytes);
            self.len += bytes.len() * 8;
        } else {
            self.extend_unaligned(bytes);
        }
    }

    /// Adds whole bytes after a last byte that is not full.
    fn extend_unaligned(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks::<8>();
        self.extend_values(64, words.iter().map(|word| u64::from_be_bytes(*word)));
        self.extend_values(8, rest.iter().map(|&byte| u64::from(byte)));
    }

    /// Adds all of `other`.
    pub fn append(&mut self, other: &Self) {
        self.append_range(other, 0..other.len);
    }

    /// Adds the bits of `other` in `range`.
    ///
    /// # Panics
    /// If `range` runs past the end of `other`.
    pub fn append_range(&mut self, other: &Self, range: Range<usize>) {
        let words = range.len() / 64;
        if range.start.is_multiple_of(8) {
            self.extend_bytes(&other.bytes[range.start / 8..][..words * 8]);
        } else {
            self.extend_values(64, (0..words).map(|word| other.value(range.start + word * 64, 64)));
        }
        let rest = range.len() % 64;
        self.push_value(other.value(range.end - rest, rest), rest);
    }

    /// Adds the bit of `other` at each of these `offsets` from `start`.
    ///
    /// # Panics
    /// If one is past the end of `other`.
    pub fn append_selected(&mut self, other: &Self, start: usize, offsets: &[usize]) {
        let gather = |offsets: &[usize]| {
            offsets.iter().fold(0, |bits, offset| bits << 1 | u64::from(other.get(start + offset)))
        };
        let (limbs, rest) = offsets.as_chunks::<64>();
        self.extend_values(64, limbs.iter().map(|offsets| gather(offsets)));
        self.push_value(gather(rest), rest.len());
    }

    /// These bits, then `other`.
    #[must_use]
    pub fn concat(&self, other: &Self) -> Self {
        let mut joined = self.clone();
        joined.append(other);
        joined
    }

    /// These bits again and again, cut off at `len`.
    ///
    /// # Panics
    /// If there are no bits to repeat.
    #[must_use]
    pub fn cycled(&self, len: usize) -> Self {
        assert!(!self.is_empty(), "no bits to repeat");
        let mut repeated = self.clone();
        while repeated.len < len {
            repeated = repeated.concat(&repeated);
        }
        repeated.resize(len);
        repeated
    }

    /// A copy of the bits in `range`.
    #[must_use]
    pub fn slice(&self, range: Range<usize>) -> Self {
        let mut part = Self { bytes: Vec::with_capacity(range.len() / 8 + 8), len: 0 };
        part.append_range(self, range);
        part
    }

    /// Copies of `size` bits each, the last one shorter if need be.
    ///
    /// # Panics
    /// If `size` is 0.
    pub fn chunks(&self, size: usize) -> impl ExactSizeIterator<Item = Self> + '_ {
        (0..self.len).step_by(size).map(move |start| self.slice(start..self.len.min(start + size)))
    }
}
