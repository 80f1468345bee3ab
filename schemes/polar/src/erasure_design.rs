//! Arıkan's design: the order of the bit-channels by their chance of an erasure.
//!
//! One step of polarisation turns two channels that erase with chance z into a worse one, with
//! 2z − z², and a better one, with z². The bits of a position, highest first, say which it takes in
//! each step. All n chances together take time in proportion to n.

use bitbench_bits::sorting;

/// A chance z, as ln z and ln(1 − z). After a few steps, z itself would round to 0 or to 1.
#[derive(Clone, Copy)]
struct Chance {
    erased: f64,
    delivered: f64,
}

impl Chance {
    /// The chance 1 − z.
    fn opposite(self) -> Self {
        Self { erased: self.delivered, delivered: self.erased }
    }

    /// The chance z², whose opposite is (1 − z)(1 + z).
    fn better(self) -> Self {
        let delivered = self.delivered + libm::log1p(libm::exp(self.erased));
        Self { erased: 2.0 * self.erased, delivered }
    }

    /// The chance 2z − z², which is 1 − (1 − z)².
    fn worse(self) -> Self {
        self.opposite().better().opposite()
    }

    /// A number that rises with z, and is precise at both ends.
    fn log_odds(self) -> f64 {
        self.erased - self.delivered
    }
}

/// The positions of a code of `n` bits, a power of 2, from the least reliable to the most, on a
/// channel with this chance of an `erasure`. Of two that floats cannot tell apart, the lower is first.
pub(crate) fn order(n: usize, erasure: f64) -> Vec<usize> {
    let channel = Chance { erased: libm::log(erasure), delivered: libm::log1p(-erasure) };
    let mut chances = vec![channel];
    while chances.len() < n {
        chances = chances.iter().flat_map(|chance| [chance.worse(), chance.better()]).collect();
    }
    let mut positions: Vec<usize> = (0..n).collect();
    sorting::sort_by(&mut positions, |&one, &other| {
        chances[other].log_odds().total_cmp(&chances[one].log_odds())
    });
    positions
}

#[cfg(test)]
mod tests {
    use super::order;

    /// At n = 64 and z = 1/2, each chance is a whole number over 2⁶⁴.
    #[test]
    fn the_order_is_that_of_the_exact_fractions() {
        let mut numerators: Vec<u128> = vec![1];
        let mut denominator: u128 = 2;
        for _ in 0..6 {
            let split = |&z: &u128| [2 * z * denominator - z * z, z * z];
            numerators = numerators.iter().flat_map(split).collect();
            denominator *= denominator;
        }
        let mut expected: Vec<usize> = (0..64).collect();
        expected.sort_by_key(|&position| std::cmp::Reverse(numerators[position]));
        assert_eq!(order(64, 0.5), expected);
        assert_eq!(order(8, 0.5), [0, 1, 2, 4, 3, 5, 6, 7]);
    }
}
