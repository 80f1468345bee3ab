//! The irreducible factors of a binary polynomial, its period, and the cyclic codes of a length.

mod period;
mod primes;
mod splitting;

use bitbench_algebra::Poly;
use bitbench_bits::sorting;
use bitbench_job::Job;
use bitbench_registry::Error;
use num_bigint::BigUint;

use self::period::Periods;
use crate::Bounds;
use crate::columns::COLUMN_BITS;
use crate::crc::cyclic_distance;

/// An irreducible factor of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// The factor.
    pub poly: Poly,
    /// How many times it divides the polynomial.
    pub multiplicity: usize,
    /// The least e for which it divides xᵉ + 1.
    pub period: Period,
}

/// The least e for which a polynomial divides xᵉ + 1. It is also called its order or its exponent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Period {
    /// This is e.
    Known(BigUint),
    /// There is none, because x is a factor.
    Undefined,
    /// It would take the prime factors of 2^m − 1 for the degree m of a factor, which were not found.
    OutOfReach,
}

impl Factor {
    /// Whether its period is 2^m − 1 for its degree m, if that is known.
    pub fn is_primitive(&self) -> Option<bool> {
        match &self.period {
            Period::Known(period) => Some(*period == period::longest(self.poly.degree()?)),
            Period::Undefined => Some(false),
            Period::OutOfReach => None,
        }
    }
}

/// A binary polynomial as a product of irreducible ones.
///
/// ```
/// use bitbench_analysis::{Factors, Period};
///
/// let factors = Factors::of(&"x^16+x^12+x^5+1".parse()?, &bitbench_job::Job::new())?;
/// assert_eq!(factors.factors[0].poly.to_string(), "x + 1");
/// assert_eq!(factors.period(), Period::Known(32767u32.into()));
/// # Ok::<(), bitbench_registry::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factors {
    /// The polynomial.
    pub poly: Poly,
    /// Its different factors, in ascending order.
    pub factors: Vec<Factor>,
}

/// A cyclic code, by its two polynomials, whose product is xⁿ + 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CyclicCode {
    /// g(x), whose degree is n − k.
    pub generator: Poly,
    /// h(x), whose degree is k.
    pub check: Poly,
    /// The minimum distance, as far as it was quick to find.
    pub distance: Option<Bounds>,
}

/// Orders polynomials as the numbers that their bits spell.
fn as_number(poly: &Poly) -> Vec<usize> {
    poly.exponents().rev().collect()
}

impl Factors {
    /// Factors `poly`.
    ///
    /// # Errors
    /// If it is 0 or 1, if its factors are too large to find, or if `job` is cancelled. Every
    /// polynomial up to degree 4096 can be factored.
    pub fn of(poly: &Poly, job: &Job) -> Result<Self, Error> {
        let Some(degree) = poly.degree().filter(|&degree| degree > 0) else {
            let reason =
                format!("{poly} is a constant, and only a degree of 1 or more has factors");
            return Err(Error::parameter("polynomial", reason));
        };
        let mut found = splitting::irreducible_factors(poly, job)?;
        sorting::sort_by_key(&mut found, |(factor, _)| as_number(factor));
        let mut periods = Periods::new(degree);
        let mut factors = Vec::new();
        for (factor, multiplicity) in found {
            let period = periods.of_irreducible(&factor, job);
            factors.push(Factor { poly: factor, multiplicity, period });
        }
        Ok(Self { poly: poly.clone(), factors })
    }

    /// Whether the polynomial is its own only factor.
    pub fn is_irreducible(&self) -> bool {
        self.factors[0].poly == self.poly
    }

    /// Whether the polynomial is irreducible with the period 2^m − 1, if that is known.
    pub fn is_primitive(&self) -> Option<bool> {
        if self.is_irreducible() { self.factors[0].is_primitive() } else { Some(false) }
    }

    /// The least power of two that is no less than any multiplicity.
    pub fn repetition_factor(&self) -> usize {
        self.factors.iter().map(|factor| factor.multiplicity.next_power_of_two()).max().unwrap_or(1)
    }

    /// The period: the least common multiple of those of the factors, times the
    /// [`repetition_factor`](Self::repetition_factor).
    pub fn period(&self) -> Period {
        let mut multiple = BigUint::from(1u8);
        // The factor x comes first, so it decides even where another period is out of reach.
        for factor in &self.factors {
            let Period::Known(period) = &factor.period else { return factor.period.clone() };
            multiple = &multiple / primes::gcd(&multiple, period) * period;
        }
        Period::Known(multiple * self.repetition_factor())
    }

    /// The n of a polynomial xⁿ + 1, whose divisors generate the cyclic codes of that length.
    pub fn cyclic_length(&self) -> Option<usize> {
        self.poly.degree().filter(|_| self.poly.weight() == 2 && self.poly.coefficient(0))
    }

    /// How many divisors the polynomial has, with 1 and itself.
    pub fn divisor_count(&self) -> BigUint {
        self.factors.iter().map(|factor| BigUint::from(factor.multiplicity + 1)).product()
    }

    /// The cyclic codes of xⁿ + 1 but for the two trivial ones, from the highest rate down.
    /// `None` for another polynomial, or if there are more than `most`.
    pub fn cyclic_codes(&self, most: usize, job: &Job) -> Option<Vec<CyclicCode>> {
        let n = self.cyclic_length()?;
        if self.divisor_count() > BigUint::from(most) + 2u8 {
            return None;
        }
        let mut divisors = vec![Poly::from(1)];
        for factor in &self.factors {
            let before = divisors.len();
            for index in 0..before * factor.multiplicity {
                divisors.push(&divisors[index] * &factor.poly);
            }
        }
        sorting::sort_by_key(&mut divisors, as_number);
        let mut codes = Vec::new();
        for generator in &divisors[1..divisors.len() - 1] {
            let (check, _) = self.poly.div_rem(generator);
            let distance = if n <= COLUMN_BITS { cyclic_distance(generator, n, job) } else { None };
            codes.push(CyclicCode { generator: generator.clone(), check, distance });
        }
        Some(codes)
    }
}
