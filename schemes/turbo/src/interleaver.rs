//! The order in which the second encoder reads the data.

use std::str::FromStr;

use bitbench_bits::substring::is_one_of;
use bitbench_bits::text::{abridged, count};
use bitbench_registry::Error;

use crate::lte::POLYNOMIALS;

#[derive(Clone, Debug)]
pub(crate) enum Interleaver {
    /// The triangular numbers, which take every value once modulo a power of two. Saved sessions
    /// depend on this order.
    Triangular,
    /// LTE's quadratic permutation polynomials: f1·i + f2·i² modulo the length.
    Quadratic,
    /// These bits, counted from 0.
    Listed(Vec<u32>),
}

/// The coefficients f1 and f2 for `len` bits.
fn coefficients(len: usize) -> Result<[usize; 2], Error> {
    let length = |index: usize| POLYNOMIALS[index][0];
    let nearest = match POLYNOMIALS.binary_search_by_key(&len, |row| row[0].into()) {
        Ok(index) => return Ok([POLYNOMIALS[index][1].into(), POLYNOMIALS[index][2].into()]),
        Err(0) => format!("the shortest is {}", length(0)),
        Err(end) if end == POLYNOMIALS.len() => format!("the longest is {}", length(end - 1)),
        Err(next) => format!("the nearest are {} and {}", length(next - 1), length(next)),
    };
    Err(Error::Length(format!(
        "LTE has no interleaver for {} of data: {nearest}",
        count(len, "bit")
    )))
}

impl Interleaver {
    /// The length that it is for, if that is fixed.
    pub(crate) fn only_len(&self) -> Option<usize> {
        match self {
            Self::Listed(order) => Some(order.len()),
            Self::Triangular | Self::Quadratic => None,
        }
    }

    /// The least length for which it has an order.
    pub(crate) fn shortest(&self) -> usize {
        match self {
            Self::Triangular => 1,
            Self::Quadratic => POLYNOMIALS[0][0].into(),
            Self::Listed(order) => order.len(),
        }
    }

    /// Refuses a length for which it has no order.
    pub(crate) fn takes(&self, len: usize) -> Result<(), Error> {
        match self {
            Self::Triangular => Error::unless_at_least("the data", len, 1),
            Self::Quadratic => coefficients(len).map(drop),
            Self::Listed(order) => Error::unless_exactly("the data", len, order.len()),
        }
    }

    /// For each step of the second encoder, the data bit that it reads.
    pub(crate) fn order(&self, len: usize) -> Result<Vec<u32>, Error> {
        self.takes(len)?;
        Ok(match self {
            Self::Triangular => {
                let modulus = len.next_power_of_two() as u64;
                let all = (0..modulus).map(|step| (step * (step + 1) / 2 % modulus) as u32);
                all.filter(|&bit| (bit as usize) < len).collect()
            }
            Self::Quadratic => {
                let [f1, f2] = coefficients(len)?;
                (0..len).map(|step| ((f1 + f2 * step) % len * step % len) as u32).collect()
            }
            Self::Listed(order) => order.clone(),
        })
    }

    /// How the order for `len` bits comes about, as a sentence.
    pub(crate) fn rule(&self, len: usize) -> String {
        match (self, coefficients(len)) {
            (Self::Triangular, _) => format!(
                "Each jump is one longer than the last, modulo {}{}.",
                len.next_power_of_two(),
                if len.is_power_of_two() { "" } else { ", and bits past the end are skipped" }
            ),
            (Self::Quadratic, Ok([f1, f2])) => {
                format!("At step i + 1 it reads bit 1 + ({f1}i + {f2}i²) mod {len}.")
            }
            _ => "The order is the permutation that was given.".into(),
        }
    }
}

impl FromStr for Interleaver {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.trim_matches('"').eq_ignore_ascii_case("qpp") {
            return Ok(Self::Quadratic);
        }
        let is_gap = |next: char| next.is_whitespace() || is_one_of(next, ",;[](){}\"");
        let mut order: Vec<u32> = Vec::new();
        for item in text.split(is_gap).filter(|item| !item.is_empty()) {
            order.push(item.parse().map_err(|_| {
                format!("`{}` is not a bit's number; write 3,1,4,2 or qpp", abridged(item))
            })?);
        }
        if order.is_empty() {
            return Err("it lists no bits; write them as in 3,1,4,2".into());
        }
        let first = u32::from(!order.contains(&0));
        let last = order.len() as u32 - 1 + first;
        let mut is_read = vec![false; order.len()];
        for bit in &mut order {
            let fault = match is_read.get_mut((*bit - first) as usize) {
                None => "is too high",
                Some(true) => "is there twice",
                Some(is_read) => {
                    *is_read = true;
                    *bit -= first;
                    continue;
                }
            };
            return Err(format!("{bit} {fault}: it must have each of {first} to {last} once"));
        }
        Ok(Self::Listed(order))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected digest was computed from `lte_turbo_interleaver_sequence` of IT++ 4.3.1.
    #[test]
    fn all_of_lte_equals_itpp() {
        let orders = (0..7000).filter_map(|len| Interleaver::Quadratic.order(len).ok());
        let digest = |sum: u64, bit: u32| sum.wrapping_mul(31).wrapping_add(bit.into());
        assert_eq!(orders.flatten().fold(0, digest), 12_952_053_673_782_728_664);
    }

    #[test]
    fn the_default_is_a_permutation_at_every_length_and_never_changes() {
        assert_eq!(Interleaver::Triangular.order(8).unwrap(), [0, 1, 3, 6, 2, 7, 5, 4]);
        assert_eq!(Interleaver::Triangular.order(6).unwrap(), [0, 1, 3, 2, 5, 4]);
        for len in 1..300 {
            let mut order = Interleaver::Triangular.order(len).unwrap();
            order.sort_unstable();
            assert!(order.into_iter().eq(0..len as u32), "{len}");
        }
    }
}
