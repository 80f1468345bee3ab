//! A check that is one or two sums, as numbers that can be added.

use crate::{Arithmetic, CheckModel, Sent};

/// The most bits in one sum. Two then add up within 64.
const MAX_WIDTH: usize = 32;

/// The two sums of a check, each reduced. A check of one sum has 0 for the other.
pub type Residues = [u64; 2];

/// How the checks of a model add up. Turning one bit of the data from 0 to 1 adds the same residues
/// to its check, whatever the other bits are, and two checks that both pass have the same residues.
#[derive(Clone, Copy, Debug)]
pub struct Moduli {
    /// The bits of the lower sum.
    low_width: usize,
    moduli: [u64; 2],
}

impl Moduli {
    /// `None` unless the model's checks add up in that way.
    pub fn of(model: CheckModel) -> Option<Self> {
        match model {
            CheckModel::Sum(sum) if !sum.reflect && (2..=MAX_WIDTH).contains(&sum.width) => {
                let modulus = match (sum.arithmetic, sum.sent) {
                    (Arithmetic::Modular, _) => 1 << sum.width,
                    (Arithmetic::OnesComplement, Sent::Sum | Sent::Complement) => {
                        (1 << sum.width) - 1
                    }
                    _ => return None,
                };
                Some(Self { low_width: sum.width, moduli: [modulus, 1] })
            }
            CheckModel::Fletcher(sums) if sums.width <= 2 * MAX_WIDTH => {
                Some(Self { low_width: sums.width / 2, moduli: [sums.modulus; 2] })
            }
            _ => None,
        }
    }

    /// The residues of a `check`.
    #[inline]
    pub fn residues(self, check: u128) -> Residues {
        let low = check as u32 & (u32::MAX >> (MAX_WIDTH - self.low_width));
        let high = (check >> self.low_width) as u32;
        [u64::from(low) % self.moduli[0], u64::from(high) % self.moduli[1]]
    }

    /// `one` plus `other`.
    #[inline]
    pub fn sum(self, one: Residues, other: Residues) -> Residues {
        // Below the modulus, the difference wraps round to more than the sum.
        [0, 1].map(|at| {
            (one[at] + other[at]).min((one[at] + other[at]).wrapping_sub(self.moduli[at]))
        })
    }

    /// `one` less `other`.
    #[inline]
    pub fn difference(self, one: Residues, other: Residues) -> Residues {
        self.sum(one, [0, 1].map(|at| self.moduli[at] - other[at]))
    }
}
