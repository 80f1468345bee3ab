//! The bit string itself, a bit at a time. `packing` has the word-at-a-time operations.

use std::fmt::{self, Write};
use std::ops::{BitXor, BitXorAssign};

/// A string of bits, indexed from 0 at the left and packed with each byte's highest bit first.
///
/// Like a slice, it panics on an index past its end.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bits {
    // The unused bits of the last byte are zero, so whole bytes can be compared and counted.
    pub(crate) bytes: Vec<u8>,
    pub(crate) len: usize,
}

impl Bits {
    /// No bits.
    pub const fn new() -> Self {
        Self { bytes: Vec::new(), len: 0 }
    }

    /// `len` zeros.
    pub fn zeros(len: usize) -> Self {
        Self { bytes: vec![0; len.div_ceil(8)], len }
    }

    /// `len` bits with a 1 at each of `indices`.
    pub fn with_ones(len: usize, indices: impl IntoIterator<Item = usize>) -> Self {
        let mut bits = Self::zeros(len);
        for index in indices {
            bits.set(index, true);
        }
        bits
    }

    /// The number of bits.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no bits.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The bit at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> bool {
        self.bytes[index / 8] & self.mask(index) != 0
    }

    /// Sets the bit at `index`.
    #[inline]
    pub fn set(&mut self, index: usize, bit: bool) {
        let mask = self.mask(index);
        let byte = &mut self.bytes[index / 8];
        *byte = *byte & !mask | (u8::from(bit) * mask);
    }

    /// Inverts the bit at `index`.
    #[inline]
    pub fn flip(&mut self, index: usize) {
        self.bytes[index / 8] ^= self.mask(index);
    }

    /// Adds a bit at the right end.
    #[inline]
    pub fn push(&mut self, bit: bool) {
        if self.len.is_multiple_of(8) {
            self.bytes.push(0);
        }
        self.bytes[self.len / 8] |= u8::from(bit) << (7 - self.len % 8);
        self.len += 1;
    }

    /// Removes every bit and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.len = 0;
    }

    /// Cuts the right end, or extends it with zeros.
    #[inline]
    pub fn resize(&mut self, len: usize) {
        self.bytes.resize(len.div_ceil(8), 0);
        self.len = len;
        self.clear_padding();
    }

    /// The bits from left to right.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator + Clone + '_ {
        (0..self.len).map(|index| self.get(index))
    }

    /// The indices of the 1s, in order.
    pub fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        ones_of(self.limbs())
    }

    /// The number of 1s.
    pub fn weight(&self) -> usize {
        let (words, rest) = self.bytes.as_chunks::<8>();
        let mut weight = 0;
        for word in words {
            weight += u64::from_ne_bytes(*word).count_ones() as usize;
        }
        for byte in rest {
            weight += byte.count_ones() as usize;
        }
        weight
    }

    /// The Hamming distance to a string of the same length.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn distance(&self, other: &Self) -> usize {
        (self ^ other).weight()
    }

    /// The bits in reverse order, from right to left.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let mirrored = self.bytes.iter().rev().map(|byte| byte.reverse_bits()).collect::<Vec<_>>();
        let padded = Self::from_bytes(mirrored);
        padded.slice(padded.len - self.len..padded.len)
    }

    /// Lower-case hex digits, if the bits fill whole digits.
    pub fn to_hex(&self) -> Option<String> {
        if !self.len.is_multiple_of(4) {
            return None;
        }
        self.values(4).map(|value| char::from_digit(value as u32, 16)).collect()
    }

    #[inline]
    fn mask(&self, index: usize) -> u8 {
        assert!(index < self.len, "bit {index} of {}", self.len);
        0x80 >> (index % 8)
    }

    #[inline]
    pub(crate) fn clear_padding(&mut self) {
        let unused = self.bytes.len() * 8 - self.len;
        if let Some(last) = self.bytes.last_mut() {
            *last &= 0xff << unused;
        }
    }
}

/// The indices of the 1s in `limbs`, each of which has its first bit highest.
#[inline]
pub(crate) fn ones_of(mut limbs: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    // The 1s that are left of the current limb, and the index just after that limb.
    let mut left = 0u64;
    let mut end = 0;
    std::iter::from_fn(move || {
        while left == 0 {
            left = limbs.next()?;
            end += 64;
        }
        let top = left.ilog2();
        left ^= 1 << top;
        Some(end - 1 - top as usize)
    })
}

impl Extend<bool> for Bits {
    fn extend<I: IntoIterator<Item = bool>>(&mut self, bits: I) {
        self.extend_values(1, bits.into_iter().map(u64::from));
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        Self::from_values(1, bits.into_iter().map(u64::from))
    }
}

impl BitXorAssign<&Bits> for Bits {
    #[inline]
    fn bitxor_assign(&mut self, other: &Bits) {
        assert_eq!(self.len, other.len, "XOR needs strings of one length");
        for (mine, theirs) in self.bytes.iter_mut().zip(&other.bytes) {
            *mine ^= theirs;
        }
    }
}

impl BitXor for &Bits {
    type Output = Bits;

    fn bitxor(self, other: &Bits) -> Bits {
        let mut sum = self.clone();
        sum ^= other;
        sum
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for bit in self.iter() {
            f.write_char(if bit { '1' } else { '0' })?;
        }
        Ok(())
    }
}

impl fmt::Debug for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Bits({self})")
    }
}
