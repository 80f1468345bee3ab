//! Work on all the threads of the current rayon pool.
//!
//! This is all that the crate needs of rayon, whose parallel iterators are slow to compile.

use std::ops::Range;

/// The result of `work` for each of the `indices`, in their order.
///
/// The range is halved down to single indices, so an idle thread can always take over some of it.
pub(crate) fn map<T: Send>(indices: Range<usize>, work: &(impl Fn(usize) -> T + Sync)) -> Vec<T> {
    if indices.len() <= 1 {
        return indices.map(work).collect();
    }
    let middle = indices.start + indices.len() / 2;
    let (mut results, mut later) =
        rayon_core::join(|| map(indices.start..middle, work), || map(middle..indices.end, work));
    results.append(&mut later);
    results
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_index_gives_one_result_in_its_place() {
        for len in [0, 1, 2, 7, 100] {
            let squares: Vec<usize> = (3..3 + len).map(|index| index * index).collect();
            assert_eq!(map(3..3 + len, &|index| index * index), squares);
        }
    }
}
