//! Which BCH codes there are, and their generators.

use std::fmt;

use bitbench_algebra::{Field, Poly};
use bitbench_bits::sorting;
use bitbench_bits::text::join;
use bitbench_registry::Error;

/// The most errors that a code may be designed for.
pub(crate) const MAX_ERRORS: usize = 2048;

/// The powers of α that share a minimal polynomial with α^`first`.
pub(crate) fn conjugates(
    field: &Field,
    first: usize,
) -> impl Iterator<Item = usize> + Clone + use<> {
    let order = field.order();
    std::iter::successors(Some(first), move |power| {
        Some(power * 2 % order).filter(|&next| next != first)
    })
}

/// The binary polynomial of least degree that has α^`first` as a root.
pub(crate) fn minimal_polynomial(field: &Field, first: usize) -> Poly {
    let coefficients = field.with_roots(conjugates(field, first).map(|power| field.power(power)));
    Poly::from_bits(&coefficients.iter().map(|&coefficient| coefficient == 1).collect())
}

/// The generator of one code.
#[derive(Debug)]
pub(crate) struct Design {
    /// For each factor of the generator, the lowest power of α that is a root.
    pub(crate) factors: Vec<usize>,
    /// The errors that the code is designed to correct.
    pub(crate) errors: usize,
}

/// One of the [`nested_codes`] of a length, which has the factors of those before it and one more.
#[derive(Clone, Copy)]
struct Candidate {
    leader: usize,
    k: usize,
    errors: usize,
}

impl fmt::Display for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "k={} (corrects {})", self.k, self.errors)
    }
}

/// The codes of length `n`, from the weakest, as far as they have data bits.
///
/// It takes the cyclotomic cosets in the order of their leaders, each adding its minimal polynomial
/// to the generator. By the BCH bound, 2t roots in a row correct t errors.
fn nested_codes(field: &Field, n: usize) -> Vec<Candidate> {
    let is_leader = |&first: &usize| conjugates(field, first).all(|power| power >= first);
    let mut leaders = (1..field.order()).step_by(2).filter(is_leader).peekable();
    let mut codes = Vec::new();
    let mut degree = 0;
    while let Some(leader) = leaders.next() {
        degree += conjugates(field, leader).count();
        // The roots run unbroken up to the next power that is not yet among them.
        let errors = leaders.peek().unwrap_or(&field.order()) / 2;
        if degree >= n || errors > MAX_ERRORS {
            break;
        }
        codes.push(Candidate { leader, k: n - degree, errors });
    }
    codes
}

/// How a refusal ends: with the `codes` on both sides of `index`, for a length of `n`.
fn alternatives(field: &Field, n: usize, codes: &[Candidate], index: usize) -> String {
    let around = &codes[index.saturating_sub(1)..codes.len().min(index + 1)];
    let nearest: Vec<String> = around.iter().rev().map(Candidate::to_string).collect();
    let hint = match nearest[..] {
        [] => format!("n must be above {}", field.bits()),
        _ => format!("the nearest: {}", join(&nearest, " and ")),
    };
    // Each error takes at least two check bits.
    if n > 2 * MAX_ERRORS {
        return format!(" within the limit of {MAX_ERRORS} errors; {hint}");
    }
    format!("; {hint}")
}

/// The generator with n − k check bits.
pub(crate) fn design(field: &Field, n: usize, k: usize) -> Result<Design, Error> {
    let codes = nested_codes(field, n);
    let index = codes.partition_point(|code| code.k > k);
    if let Some(code) = codes.get(index).filter(|code| code.k == k) {
        let factors = codes[..=index].iter().map(|code| code.leader).collect();
        return Ok(Design { factors, errors: code.errors });
    }
    let mut reason =
        format!("there is no BCH code ({n},{k}){}", alternatives(field, n, &codes, index));
    if n.is_power_of_two() {
        reason += &format!(". An extended code of {n} bits is n={},extended=true", n - 1);
    }
    Err(Error::parameter("k", reason))
}

/// The data bits of the largest code of length `n` that corrects this many `errors`, or more.
pub(crate) fn data_bits(field: &Field, n: usize, errors: usize) -> Result<usize, Error> {
    let codes = nested_codes(field, n);
    let index = codes.partition_point(|code| code.errors < errors);
    let Some(code) = codes.get(index) else {
        let ending = alternatives(field, n, &codes, index);
        let reason = format!("no BCH code of {n} bits corrects {errors}{ending}");
        return Err(Error::parameter("t", reason));
    };
    Ok(code.k)
}

/// The lowest power of α in each factor of the generator whose `count` roots start at α^`first`.
pub(crate) fn factors_for_roots(field: &Field, first: usize, count: usize) -> Vec<usize> {
    let leader = |power: usize| conjugates(field, power % field.order()).min();
    let mut factors: Vec<usize> = (first..first + count).filter_map(leader).collect();
    sorting::sort(&mut factors);
    factors.dedup();
    factors
}

/// The degree of the generator that has these `factors`.
pub(crate) fn degree(field: &Field, factors: &[usize]) -> usize {
    factors.iter().map(|&leader| conjugates(field, leader).count()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rows of the usual table of primitive BCH codes.
    #[test]
    fn dimensions_match_the_published_table() {
        for (bits, n, k, errors) in [
            (4, 15, 5, 3),
            (5, 31, 11, 5),
            (5, 31, 6, 7),
            (6, 63, 18, 10),
            (7, 127, 71, 9),
            (8, 255, 131, 18),
        ] {
            let field = Field::standard(bits).unwrap();
            assert_eq!(design(&field, n, k).unwrap().errors, errors);
            assert_eq!(data_bits(&field, n, errors), Ok(k));
        }
        let message = design(&Field::standard(4).unwrap(), 15, 8).unwrap_err().to_string();
        assert!(message.ends_with("k=7 (corrects 2) and k=11 (corrects 1)"), "{message}");
    }
}
