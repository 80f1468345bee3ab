//! What the bounded-distance decoder and the complete decoder share: the search for a coset's
//! leaders through all codewords, and the choice between that search and a table of syndromes.

use bitbench_bits::{Bits, sorting};

use crate::Matrix;

/// The most entries in a table, or codewords in a search, is 2 to this power.
pub(crate) const MAX_BITS: usize = 24;

/// The most steps in making a table, or in one search.
pub(crate) const MAX_WORK: usize = 1 << 28;

/// A table is made once and a search for every word, so the table may be 2^8 times as large.
const TABLE_ADVANTAGE_BITS: usize = 8;

/// Whether all the codewords of an (`n`, `k`) code can be tried for each word.
pub(crate) fn can_search(n: usize, k: usize) -> bool {
    k <= MAX_BITS && n.div_ceil(64) <= MAX_WORK >> k
}

/// Whether a table of syndromes is less work than the search, for an (`n`, `k`) code.
pub(crate) fn is_table_better(n: usize, k: usize) -> bool {
    n - k <= k + TABLE_ADVANTAGE_BITS
}

/// Up to `most` leaders of the coset of `word`, in descending order: its differences of least
/// weight from a codeword. It tries all 2^k codewords.
pub(crate) fn search(generator: &Matrix, word: &Bits, most: usize) -> Vec<Bits> {
    let mut least = usize::MAX;
    let mut selections = Vec::new();
    generator.walk(word, |selection, weight| {
        if weight < least {
            least = weight;
            selections.clear();
        }
        if weight == least && selections.len() < most {
            selections.push(selection);
        }
    });
    let mut errors = Vec::new();
    for selection in selections {
        let selection = Bits::from_value(selection.into(), generator.rows().len()).reversed();
        errors.push(word ^ &generator.combine(&selection));
    }
    sorting::sort_by(&mut errors, |left, right| right.as_bytes().cmp(left.as_bytes()));
    errors
}
