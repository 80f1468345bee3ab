//! Matrices over GF(2) that are held as the positions of their 1s, and the one reader of matrices.

mod alist;
mod latex;
mod missing;
mod placement;
mod read;
mod rows;
#[cfg(test)]
mod tests;

use std::fmt;

use bitbench_bits::text::join;
use bitbench_bits::{Bits, sorting};
pub use read::MatrixError;

use crate::Matrix;

/// A matrix of up to this many entries is always written out in full.
const MAX_WRITTEN_OUT: usize = 4096;

/// A matrix over GF(2), held as the columns in which each row has a 1.
///
/// It parses from rows in any usual notation, CSV, LaTeX and MacKay's alist. It displays as one
/// line that parses back: its rows, or `sparse:COLUMNS:1 4 5;2 4 6` if it is large and that is
/// shorter.
///
/// ```
/// use bitbench_algebra::SparseMatrix;
///
/// let check: SparseMatrix = "[1 1 0; 1 0 1]".parse()?;
/// assert_eq!(check.rows(), [[0, 1], [0, 2]]);
/// assert_eq!(check.check_columns(), [1, 2]);
/// assert_eq!(check.to_string(), "110,101");
/// # Ok::<(), bitbench_algebra::MatrixError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SparseMatrix {
    rows: Vec<Vec<u32>>,
    columns: usize,
}

impl SparseMatrix {
    /// The most rows, and the most columns, of a matrix that is read.
    pub const MAX_SIDE: usize = 1 << 16;

    /// The most 1s in a matrix that is read.
    pub const MAX_ONES: usize = 1 << 22;

    /// The matrix in which each of `rows` has its 1s in the listed columns, counted from 0.
    ///
    /// # Panics
    /// If a row lists a column twice, or one past the last.
    pub fn new(columns: usize, rows: impl IntoIterator<Item = Vec<u32>>) -> Self {
        let mut rows: Vec<Vec<u32>> = rows.into_iter().collect();
        for row in &mut rows {
            sorting::sort(row);
            assert!(row.is_sorted_by(|left, right| left < right), "a column is listed twice");
            assert!(row.iter().all(|&column| (column as usize) < columns), "{columns} columns");
        }
        Self { rows, columns }
    }

    /// For each row, the columns of its 1s in rising order.
    pub fn rows(&self) -> &[Vec<u32>] {
        &self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of 1s.
    pub fn weight(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// The matrix with rows and columns exchanged.
    #[must_use]
    pub fn transposed(&self) -> Self {
        let mut rows = vec![Vec::new(); self.columns];
        for (index, row) in (0..).zip(&self.rows) {
            for &column in row {
                rows[column as usize].push(index);
            }
        }
        Self { rows, columns: self.rows.len() }
    }

    /// The parity of `word` under each row, the first row first.
    ///
    /// # Panics
    /// If `word` does not have a bit for each column.
    pub fn syndrome(&self, word: &Bits) -> Bits {
        assert_eq!(word.len(), self.columns, "a bit for each column");
        let is_one = |column: &&u32| word.get(**column as usize);
        self.rows.iter().map(|row| row.iter().filter(is_one).count() % 2 == 1).collect()
    }

    /// This matrix in dense form, which takes rows × columns bits.
    pub fn to_dense(&self) -> Matrix {
        Matrix::new(self.columns, self.rows.iter().map(|row| self.written_out(row)))
    }

    fn written_out(&self, row: &[u32]) -> Bits {
        Bits::with_ones(self.columns, row.iter().map(|&column| column as usize))
    }

    /// The form `sparse:COLUMNS:ROW;ROW`, in which an empty row is a 0.
    fn listed(&self) -> String {
        let mut rows = Vec::new();
        for row in &self.rows {
            let numbers = row.iter().map(|column| column + 1);
            rows.push(if row.is_empty() { "0".into() } else { join(numbers, " ") });
        }
        format!("{}{}:{}", read::LISTED, self.columns, join(&rows, ";"))
    }
}

impl From<&Matrix> for SparseMatrix {
    fn from(dense: &Matrix) -> Self {
        let ones = |row: &Bits| row.ones().map(|column| column as u32).collect();
        Self { rows: dense.rows().iter().map(ones).collect(), columns: dense.columns() }
    }
}

impl fmt::Display for SparseMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.rows.len() * self.columns;
        if entries > MAX_WRITTEN_OUT {
            let listed = self.listed();
            if listed.len() < entries {
                return f.write_str(&listed);
            }
        }
        // Single bits between commas would be read as one row.
        let separator = if self.columns == 1 { ";" } else { "," };
        let rows = self.rows.iter().map(|row| self.written_out(row).to_string());
        f.write_str(&join(rows, separator))
    }
}
