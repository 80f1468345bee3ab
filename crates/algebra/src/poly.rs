//! Arithmetic on polynomials over GF(2).

use std::ops::{Add, Mul, Rem, Shl};

use bitbench_bits::Bits;

/// A polynomial over GF(2), of any degree.
///
/// It parses from bits (`1011`), hex or octal with the top term (`0xb`, `0o13`), or algebra in the
/// usual spellings. It displays as `x³ + x + 1`, and with `{:#}` as `x^3+x+1`.
///
/// ```
/// use bitbench_algebra::Poly;
///
/// let divisor: Poly = "1 + D + D^3".parse()?;
/// assert_eq!((&Poly::monomial(6) % &divisor).to_string(), "x² + 1");
/// # Ok::<(), bitbench_bits::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Poly {
    // Lowest powers first. The last limb is never zero.
    limbs: Vec<u64>,
}

impl Poly {
    /// x to the power `exponent`.
    pub fn monomial(exponent: usize) -> Self {
        Self::from_exponents([exponent])
    }

    /// The sum of x to each of these powers.
    pub fn from_exponents(exponents: impl IntoIterator<Item = usize>) -> Self {
        let mut limbs = Vec::new();
        for exponent in exponents {
            limbs.resize(limbs.len().max(exponent / 64 + 1), 0);
            limbs[exponent / 64] ^= 1 << (exponent % 64);
        }
        Self { limbs }.trimmed()
    }

    /// The polynomial whose coefficients are `bits`, highest power first.
    pub fn from_bits(bits: &Bits) -> Self {
        let ends = (1..=bits.len()).rev().step_by(64);
        let limbs = ends.map(|end| bits.value(end.saturating_sub(64), end.min(64))).collect();
        Self { limbs }.trimmed()
    }

    /// The lowest `len` coefficients, highest power first.
    pub fn to_bits(&self, len: usize) -> Bits {
        (0..len).rev().map(|exponent| self.coefficient(exponent)).collect()
    }

    /// The coefficients as a number, if the degree is below 128.
    pub fn to_u128(&self) -> Option<u128> {
        match self.limbs[..] {
            [] => Some(0),
            [low] => Some(low.into()),
            [low, high] => Some(u128::from(high) << 64 | u128::from(low)),
            _ => None,
        }
    }

    /// The highest power, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.limbs.last().map(|top| (self.limbs.len() - 1) * 64 + top.ilog2() as usize)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    /// Whether x to the power `exponent` is a term.
    pub fn coefficient(&self, exponent: usize) -> bool {
        self.limbs.get(exponent / 64).is_some_and(|limb| limb >> (exponent % 64) & 1 == 1)
    }

    /// The powers of the terms, lowest first.
    pub fn exponents(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        (0..self.limbs.len() * 64).filter(|&exponent| self.coefficient(exponent))
    }

    /// The number of terms.
    pub fn weight(&self) -> usize {
        self.limbs.iter().map(|limb| limb.count_ones() as usize).sum()
    }

    /// The quotient and the remainder. Dividing by zero leaves everything in the remainder.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let mut remainder = self.clone();
        let mut quotient = Vec::new();
        while let (Some(top), Some(degree)) = (remainder.degree(), divisor.degree())
            && top >= degree
        {
            quotient.push(top - degree);
            remainder.add_shifted(divisor, top - degree);
        }
        (Self::from_exponents(quotient), remainder)
    }

    /// The greatest common divisor, by Euclid's algorithm.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        let mut larger = self.clone();
        let mut smaller = other.clone();
        while !smaller.is_zero() {
            larger.reduce(&smaller);
            std::mem::swap(&mut larger, &mut smaller);
        }
        larger
    }

    /// x to the power `exponent`, modulo this polynomial.
    ///
    /// It squares and multiplies: one product and one division for each bit of the exponent.
    #[must_use]
    pub fn power_of_x(&self, exponent: u128) -> Self {
        let mut power = &Self::from(1) % self;
        for bit in (0..u128::BITS - exponent.leading_zeros()).rev() {
            let square = &power * &power;
            let shift = (exponent >> bit & 1) as usize;
            power = &(&square << shift) % self;
        }
        power
    }

    /// Replaces the polynomial with its remainder by `divisor`, in place.
    fn reduce(&mut self, divisor: &Self) {
        let Some(degree) = divisor.degree() else { return };
        if let [short] = divisor.limbs[..] {
            return self.reduce_by_one_limb(short);
        }
        while let Some(shift) = self.degree().and_then(|top| top.checked_sub(degree)) {
            self.add_shifted(divisor, shift);
        }
    }

    /// Does what [`reduce`](Self::reduce) does, with all of the work in one register.
    fn reduce_by_one_limb(&mut self, divisor: u64) {
        let degree = divisor.ilog2();
        let mut remainder = 0;
        while let Some(limb) = self.limbs.pop() {
            remainder = remainder << 64 | u128::from(limb);
            while remainder >> degree != 0 {
                remainder ^= u128::from(divisor) << (remainder.ilog2() - degree);
            }
        }
        if remainder != 0 {
            self.limbs.push(remainder as u64);
        }
    }

    /// Adds `other` times x to the power `shift`.
    fn add_shifted(&mut self, other: &Self, shift: usize) {
        let first = shift / 64;
        let within = shift % 64;
        let end = first + other.limbs.len();
        if self.limbs.len() < end {
            self.limbs.resize(end, 0);
        }
        // The bits that the shift has pushed out of the limb before.
        let mut carry = 0;
        for (sum, &limb) in self.limbs[first..end].iter_mut().zip(&other.limbs) {
            *sum ^= limb << within | carry;
            // Two shifts, because one by 64 would overflow.
            carry = limb >> 1 >> (63 - within);
        }
        match self.limbs.get_mut(end) {
            Some(sum) => *sum ^= carry,
            None if carry != 0 => self.limbs.push(carry),
            None => {}
        }
        self.trim();
    }

    fn trim(&mut self) {
        while let [.., 0] = self.limbs[..] {
            self.limbs.pop();
        }
    }

    fn trimmed(mut self) -> Self {
        self.trim();
        self
    }
}

impl From<u128> for Poly {
    fn from(coefficients: u128) -> Self {
        Self { limbs: vec![coefficients as u64, (coefficients >> 64) as u64] }.trimmed()
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: &Poly) -> Poly {
        let mut sum = self.clone();
        sum.add_shifted(other, 0);
        sum
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        let is_shorter = self.limbs.len() < other.limbs.len();
        let (short, long) = if is_shorter { (self, other) } else { (other, self) };
        let mut product = Poly::default();
        // With the highest term first, the product has its full length at once.
        for (index, &limb) in short.limbs.iter().enumerate().rev() {
            let mut terms = limb;
            while let Some(power) = terms.checked_ilog2() {
                product.add_shifted(long, 64 * index + power as usize);
                terms ^= 1 << power;
            }
        }
        product
    }
}

impl Rem for &Poly {
    type Output = Poly;

    fn rem(self, divisor: &Poly) -> Poly {
        let mut remainder = self.clone();
        remainder.reduce(divisor);
        remainder
    }
}

/// Multiplies by a power of x.
impl Shl<usize> for &Poly {
    type Output = Poly;

    fn shl(self, exponent: usize) -> Poly {
        let mut shifted = Poly::default();
        shifted.add_shifted(self, exponent);
        shifted
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn the_factors_of_x7_plus_1() {
        let product = &(&Poly::from(0b11) * &Poly::from(0b1011)) * &Poly::from(0b1101);
        assert_eq!(product, Poly::from_exponents([7, 0]));
        assert_eq!(Poly::from(0b1011).power_of_x(7), Poly::from(1));
        assert_eq!(product.gcd(&Poly::from(0b10110)), Poly::from(0b1011));
    }

    proptest! {
        #![proptest_config(bitbench_seeded::cases(256))]

        #[test]
        fn division_undoes_multiplication(bytes: Vec<u8>, divisor in 1..=u128::MAX) {
            let bits = Bits::from_bytes(bytes);
            let dividend = Poly::from_bits(&bits);
            let divisor = Poly::from(divisor);
            let (quotient, remainder) = dividend.div_rem(&divisor);
            prop_assert!(remainder.degree() < divisor.degree());
            prop_assert_eq!((&(&quotient * &divisor) + &remainder).to_bits(bits.len()), bits);
        }

        #[test]
        fn a_remainder_is_that_of_the_long_division(bytes: Vec<u8>, divisor: u128, shift in 0..128) {
            let dividend = Poly::from_bits(&Bits::from_bytes(bytes));
            let divisor = Poly::from(divisor >> shift);
            prop_assert_eq!(&dividend % &divisor, dividend.div_rem(&divisor).1);
        }

        #[test]
        fn printing_then_reading_returns_the_polynomial(coefficients: u128) {
            let poly = Poly::from(coefficients);
            prop_assert_eq!(poly.to_string().parse(), Ok(poly.clone()));
            prop_assert_eq!(format!("{poly:#}").parse(), Ok(poly));
        }
    }
}
