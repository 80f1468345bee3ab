//! Which bits of a codeword are its check bits, when only H is given.

use bitbench_bits::sorting;

use super::SparseMatrix;
use crate::Basis;

impl SparseMatrix {
    /// For each row, the rightmost column that has a 1 in that row only. `None` if a row has none.
    pub fn unit_columns(&self) -> Option<Vec<usize>> {
        let mut weights = vec![0u32; self.columns];
        for &column in self.rows.iter().flatten() {
            weights[column as usize] += 1;
        }
        let mut units = Vec::new();
        for row in &self.rows {
            let unit = row.iter().rfind(|&&column| weights[column as usize] == 1)?;
            units.push(*unit as usize);
        }
        Some(units)
    }

    /// The columns of the check bits of the code with this parity-check matrix, in rising order.
    ///
    /// They are the [unit columns](Self::unit_columns) if every row has one, and otherwise the
    /// independent columns met from the right. There are as many as the matrix has rank. The data
    /// fills the other columns in order.
    pub fn check_columns(&self) -> Vec<usize> {
        let mut columns = self.unit_columns().unwrap_or_else(|| self.independent_from_right());
        sorting::sort(&mut columns);
        columns
    }

    fn independent_from_right(&self) -> Vec<usize> {
        let mut basis = Basis::new(self.rows.len());
        let mut independent = Vec::new();
        for (index, column) in self.transposed().rows.iter().enumerate().rev() {
            if independent.len() == self.rows.len() {
                break;
            }
            let mut limbs = vec![0u64; self.rows.len().div_ceil(64)];
            for &row in column {
                limbs[row as usize / 64] |= 1 << (row % 64);
            }
            if basis.insert(&mut limbs) {
                independent.push(index);
            }
        }
        independent
    }
}
