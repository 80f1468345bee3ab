//! Vectors times a fixed matrix over a field of up to 256 elements, 32 columns at a time.
//!
//! Multiplying by a symbol is linear, so it is the sum of two lookups in tables of 16: one for each
//! nibble. That is what a byte shuffle does for a whole vector at once.

use bitbench_lanes::dispatch_256;
use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x16, u8x32};

use crate::{Field, Symbol};

const LANES: usize = 32;

/// The low and the high nibbles of 32 elements.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Nibbles([[u8; LANES]; 2]);

/// A symbol's products with each low nibble and with each high nibble.
type Products = [[u8; 16]; 2];

/// A matrix over GF(2^m) with m ≤ 8, laid out for vector instructions.
#[derive(Clone, Debug)]
pub struct ByteMatrix {
    rows: usize,
    /// For each group of 32 columns, every row.
    groups: Vec<Nibbles>,
    products: Box<[Products; 256]>,
    level: Level,
}

impl ByteMatrix {
    /// The matrix with these elements. Its columns are padded with zeros to a multiple of 32.
    ///
    /// # Panics
    /// If the field has more than 256 elements, or there are no rows.
    pub fn new(
        field: &Field,
        rows: usize,
        columns: usize,
        element: impl Fn(usize, usize) -> Symbol,
    ) -> Self {
        assert!(field.bits() <= 8 && rows > 0, "a matrix of bytes");
        let mut groups = Vec::new();
        for first in (0..columns).step_by(LANES) {
            for row in 0..rows {
                let mut bytes = [0; LANES];
                for (byte, column) in bytes.iter_mut().zip(first..columns) {
                    *byte = element(row, column) as u8;
                }
                groups.push(Nibbles([bytes.map(|byte| byte & 15), bytes.map(|byte| byte >> 4)]));
            }
        }
        let products = Box::new(std::array::from_fn(|symbol| products_of(field, symbol)));
        Self { rows, groups, products, level: Level::new() }
    }

    /// Replaces `product` with `vector` times the rows from `first` on, padding included.
    ///
    /// # Panics
    /// If `first` is more than the number of rows.
    #[inline]
    pub fn multiply(&self, first: usize, vector: &[u8], product: &mut Vec<u8>) {
        product.resize(self.groups.len() / self.rows * LANES, 0);
        self.multiply_into(first, vector, product.as_chunks_mut().0);
    }

    fn multiply_into(&self, first: usize, vector: &[u8], product: &mut [[u8; LANES]]) {
        dispatch_256!(self.level, simd => {
            for (output, rows) in product.iter_mut().zip(self.groups.chunks(self.rows)) {
                let mut sum = u8x32::splat(simd, 0);
                for (&symbol, Nibbles([lows, highs])) in vector.iter().zip(&rows[first..]) {
                    let [by_low, by_high] = &self.products[usize::from(symbol)];
                    sum ^= looked_up(simd, by_low, lows) ^ looked_up(simd, by_high, highs);
                }
                sum.store_array(output);
            }
        });
    }
}

/// The entry of `table` for each of `nibbles`.
#[inline(always)]
fn looked_up<S: Simd>(simd: S, table: &[u8; 16], nibbles: &[u8; LANES]) -> u8x32<S> {
    u8x32::block_splat(u8x16::load_array_ref(simd, table)).swizzle_dyn_within_blocks(*nibbles)
}

/// The two tables of `symbol`, with zeros wherever a factor is outside the field.
fn products_of(field: &Field, symbol: usize) -> Products {
    let product = |other: usize| {
        if symbol.max(other) > field.order() {
            return 0;
        }
        field.mul(symbol as Symbol, other as Symbol) as u8
    };
    [std::array::from_fn(product), std::array::from_fn(|high| product(high << 4))]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_agrees_with_the_field() {
        for field in [3, 5, 8].map(|bits| Field::standard(bits).unwrap()) {
            let element =
                |row: usize, column: usize| field.power(row * column + 3) ^ field.power(row);
            let vector: Vec<u8> = (0..37).map(|row| (field.power(row * row) - 1) as u8).collect();
            let sum = |column| {
                (0..37).fold(0, |sum, row| {
                    sum ^ field.mul(vector[row].into(), element(row + 2, column)) as u8
                })
            };
            for level in bitbench_lanes::levels() {
                let matrix = ByteMatrix { level, ..ByteMatrix::new(&field, 40, 64, element) };
                let mut product = Vec::new();
                matrix.multiply(2, &vector, &mut product);
                assert_eq!(product, (0..64).map(sum).collect::<Vec<_>>(), "{level:?}");
            }
        }
    }
}
