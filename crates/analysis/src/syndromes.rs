//! The syndrome table of a small linear code.

use bitbench_algebra::{Leaders, Matrix, Reduction};
use bitbench_bits::{Bits, sorting};
use bitbench_registry::Error;

use crate::Study;

/// A table has 2 to this power of rows at most.
const MAX_CHECK_BITS: usize = 12;

/// The longest word.
const MAX_LEN: usize = 512;

/// The most error patterns in a table, ties included.
const MAX_PATTERNS: usize = 1 << 18;

/// Up to this many data bits, a code that does not claim to be linear is tried for it.
const MAX_TRIED_BITS: usize = 12;

/// The words that have one syndrome.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coset {
    /// The parity of each under each row of H, the first row first.
    pub syndrome: Bits,
    /// The lightest of them, in descending order. Two or more are a tie.
    pub leaders: Vec<Bits>,
}

/// Every syndrome of a code, with the lightest errors that have it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyndromeTable {
    /// The rows of H: the code's own, or else one with the identity at the check bits.
    pub check: Vec<Bits>,
    /// In ascending order of their syndromes.
    pub cosets: Vec<Coset>,
}

impl Study {
    /// The syndrome table.
    ///
    /// # Errors
    /// [`Error::Limit`] if the code is not linear, has more than 12 check bits or 512 bits, or has
    /// too many ties to list.
    pub fn syndrome_table(&self) -> Result<SyndromeTable, Error> {
        let n = self.n();
        let k = self.k();
        if n > MAX_LEN || n.saturating_sub(k) > MAX_CHECK_BITS {
            return Err(Error::Limit(format!(
                "a syndrome table needs n − k ≤ {MAX_CHECK_BITS} and n ≤ {MAX_LEN}, and this code \
                 is ({n},{k}); --data-bits sets its size"
            )));
        }
        let check = match self.own_check_matrix() {
            Some(check) => check,
            None => self.derived_check_matrix()?,
        };
        let too_large =
            || Error::Limit(format!("the table passes the limit of {MAX_PATTERNS} patterns"));
        let columns = check.transposed();
        let mut room = MAX_PATTERNS;
        let mut cosets = Vec::new();
        for leaders in Leaders::new(&check).ok_or_else(too_large)?.cosets(MAX_PATTERNS + 1) {
            room = room.checked_sub(leaders.len()).ok_or_else(too_large)?;
            cosets.push(Coset { syndrome: columns.combine(&leaders[0]), leaders });
        }
        sorting::sort_by(&mut cosets, |left, right| {
            left.syndrome.as_bytes().cmp(right.syndrome.as_bytes())
        });
        Ok(SyndromeTable { check: check.rows().to_vec(), cosets })
    }

    /// The H that the code takes syndromes by. Column j is what flipping bit j does to a syndrome.
    fn own_check_matrix(&self) -> Option<Matrix> {
        let offset = self.coder().syndrome(&Bits::zeros(self.n()))?;
        let mut columns = Vec::new();
        for index in 0..self.n() {
            let syndrome = self.coder().syndrome(&Bits::with_ones(self.n(), [index]))?;
            columns.push(&syndrome ^ &offset);
        }
        Some(Matrix::new(offset.len(), columns).transposed())
    }

    /// An H that is orthogonal to the differences between codewords.
    fn derived_check_matrix(&self) -> Result<Matrix, Error> {
        let coder = self.coder();
        let k = self.k();
        let not_linear =
            || Error::Limit("only a linear code has syndromes, and this is none".into());
        let spanning: Vec<Bits> = if coder.is_linear() {
            (0..k).map(|index| Bits::with_ones(k, [index])).collect()
        } else if k <= MAX_TRIED_BITS {
            (1..1 << k).map(|value| Bits::from_value(value, k)).collect()
        } else {
            return Err(not_linear());
        };
        let offset = coder.encode(&Bits::zeros(k))?;
        let mut differences = Vec::new();
        for data in &spanning {
            differences.push(&coder.encode(data)? ^ &offset);
        }
        let (generator, pivots) = Matrix::new(self.n(), differences).reduced();
        if pivots.len() != k {
            return Err(not_linear());
        }
        let data_columns = coder.data_positions(k).unwrap_or(pivots);
        Ok(Reduction::new(generator, &data_columns).dual())
    }
}
