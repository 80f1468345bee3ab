//! Matrices over GF(2).

use bitbench_bits::Bits;

use crate::Pivoting;

/// A matrix over GF(2), held as its rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    rows: Vec<Bits>,
    columns: usize,
}

impl Matrix {
    /// A matrix of `rows`.
    ///
    /// # Panics
    /// If a row does not have `columns` bits.
    pub fn new(columns: usize, rows: impl IntoIterator<Item = Bits>) -> Self {
        let mut matrix = Self { rows: Vec::new(), columns };
        for row in rows {
            matrix.push_row(row);
        }
        matrix
    }

    fn push_row(&mut self, row: Bits) {
        assert!(row.len() == self.columns, "rows of {} bits", self.columns);
        self.rows.push(row);
    }

    /// The rows.
    pub fn rows(&self) -> &[Bits] {
        &self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The matrix with rows and columns exchanged.
    #[must_use]
    pub fn transposed(&self) -> Self {
        let column = |index| self.rows.iter().map(|row| row.get(index)).collect();
        Self::new(self.rows.len(), (0..self.columns).map(column))
    }

    /// The row vector `selection` times the matrix: the sum of the rows that it picks.
    ///
    /// # Panics
    /// If it picks a row past the last.
    pub fn combine(&self, selection: &Bits) -> Bits {
        let mut sum = Bits::zeros(self.columns);
        for row in selection.ones() {
            sum ^= &self.rows[row];
        }
        sum
    }

    /// Visits `offset` plus each sum of rows: its selection, with row 0 lowest, and its weight.
    ///
    /// The selections come in the order of a Gray code, so each of the 2^rows sums costs one row's
    /// addition. There can be at most 63 rows.
    pub fn walk(&self, offset: &Bits, mut visit: impl FnMut(u64, usize)) {
        let rows = self.rows_in_limbs();
        let mut sum = limbs_of(offset);
        visit(0, offset.weight());
        for step in 1..1u64 << rows.len() {
            let mut weight = 0;
            for (limb, term) in sum.iter_mut().zip(&rows[step.trailing_zeros() as usize]) {
                *limb ^= term;
                weight += limb.count_ones() as usize;
            }
            visit(step ^ step >> 1, weight);
        }
    }

    fn rows_in_limbs(&self) -> Vec<Vec<u64>> {
        self.rows.iter().map(limbs_of).collect()
    }

    /// The reduced row echelon form without its zero rows, and the pivot column of each row.
    ///
    /// This is Gauss-Jordan elimination, which adds about rows² rows.
    pub fn reduced(&self) -> (Self, Vec<usize>) {
        let mut rows = self.rows.clone();
        let mut pivots = Vec::new();
        for column in 0..self.columns {
            if let Some(step) = Pivoting::find(&rows, pivots.len(), column) {
                step.apply(&mut rows);
                pivots.push(column);
            }
        }
        rows.truncate(pivots.len());
        (Self { rows, columns: self.columns }, pivots)
    }

    /// The pivot columns, one for each row, and the inverse of the square matrix that they make.
    ///
    /// Reducing [M | I] records, beside each reduced row, which rows of M add up to it.
    ///
    /// # Errors
    /// If the rows are dependent. The error has a 1 for each of some rows that add up to zero.
    pub fn invert_at_pivots(&self) -> Result<(Vec<usize>, Self), Bits> {
        let size = self.rows.len();
        let width = self.columns + size;
        let augment = |(index, row): (usize, &Bits)| row.concat(&Bits::with_ones(size, [index]));
        let (reduced, pivots) =
            Self::new(width, self.rows.iter().enumerate().map(augment)).reduced();
        let record = |row: &Bits| row.slice(self.columns..width);
        match pivots.iter().position(|&pivot| pivot >= self.columns) {
            Some(zero_row) => Err(record(&reduced.rows[zero_row])),
            None => Ok((pivots, Self::new(size, reduced.rows.iter().map(record)))),
        }
    }

    /// A basis of the words that are orthogonal to every row: H from G, or G from H.
    #[must_use]
    pub fn null_space(&self) -> Self {
        let (reduced, pivots) = self.reduced();
        reduced.dual_of_reduced(&pivots)
    }

    /// The columns that are not among `pivots`, in rising order.
    pub(crate) fn free_columns(&self, pivots: &[usize]) -> Vec<usize> {
        let is_pivot = Bits::with_ones(self.columns, pivots.iter().copied());
        (0..self.columns).filter(|&column| !is_pivot.get(column)).collect()
    }

    /// The null space of a matrix in which row i has the only 1 of the column `pivots[i]`.
    ///
    /// Each free column gives one word: a 1 there, and a 1 at the pivot of every row that has that
    /// column, so that each row meets the word twice or not at all.
    pub(crate) fn dual_of_reduced(&self, pivots: &[usize]) -> Self {
        let mut words = Vec::new();
        for free in self.free_columns(pivots) {
            let mut word = Bits::with_ones(self.columns, [free]);
            for (row, &pivot) in self.rows.iter().zip(pivots) {
                word.set(pivot, row.get(free));
            }
            words.push(word);
        }
        Self::new(self.columns, words)
    }
}

fn limbs_of(bits: &Bits) -> Vec<u64> {
    bits.limbs().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix(rows: &[&str]) -> Matrix {
        Matrix::new(rows[0].len(), rows.iter().map(|row| row.parse().unwrap()))
    }

    #[test]
    fn the_check_matrix_of_hamming_7_4() {
        let generator = matrix(&["1000110", "0100011", "0010111", "0001101"]);
        let check = generator.null_space();
        assert_eq!(check, matrix(&["1011100", "1110010", "0111001"]));
        let codeword = generator.combine(&"1011".parse().unwrap());
        assert_eq!(check.transposed().combine(&codeword), Bits::zeros(3));
    }

    #[test]
    fn the_inverse_takes_the_bits_at_the_pivots_back_to_the_data() {
        let generator = matrix(&["01101", "01011", "00111"]);
        let (pivots, inverse) = generator.invert_at_pivots().unwrap();
        assert_eq!(pivots, [1, 2, 4]);
        for data in (0..8).map(|value| Bits::from_value(value, 3)) {
            let codeword = generator.combine(&data);
            let at_pivots = pivots.iter().map(|&pivot| codeword.get(pivot)).collect();
            assert_eq!(inverse.combine(&at_pivots), data);
        }
        let dependent = matrix(&["0110", "1000", "1100", "1010"]);
        assert_eq!(dependent.invert_at_pivots(), Err("1011".parse().unwrap()));
    }

    #[test]
    fn dependent_rows_drop_out() {
        assert_eq!(matrix(&["011", "110", "101"]).reduced(), (matrix(&["101", "011"]), vec![0, 1]));
    }
}
