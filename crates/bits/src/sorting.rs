//! A stable sort that is compiled only once.
//!
//! The standard library compiles its whole sort again for each comparison, and that is a large part
//! of the time to build a small crate. These functions share one copy, which sorts indices. They
//! are slower, so a hot loop should keep [`slice::sort_by`].
//!
//! ```
//! use bitbench_bits::sorting;
//!
//! let mut words = ["three", "one", "four", "two"];
//! sorting::sort_by_key(&mut words, |word| word.len());
//! assert_eq!(words, ["one", "two", "four", "three"]);
//! ```

use std::cmp::Ordering;

/// Sorts `items` as [`slice::sort`] does.
pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

/// Sorts `items` as [`slice::sort_by`] does.
pub fn sort_by<T>(items: &mut [T], compare: impl FnMut(&T, &T) -> Ordering) {
    sort_items(items.len(), &mut Compared { items, compare });
}

/// Sorts `items` as [`slice::sort_by_cached_key`] does.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], mut key: impl FnMut(&T) -> K) {
    let mut keys = Vec::new();
    for item in &*items {
        keys.push(key(item));
    }
    sort_items(items.len(), &mut Keyed { items, keys: &keys });
}

/// Items of any type, known by their indices. All comparisons come before the first swap.
trait Items {
    fn compare(&mut self, one: usize, other: usize) -> Ordering;
    fn swap(&mut self, one: usize, other: usize);
}

struct Compared<'a, T, F> {
    items: &'a mut [T],
    compare: F,
}

impl<T, F: FnMut(&T, &T) -> Ordering> Items for Compared<'_, T, F> {
    fn compare(&mut self, one: usize, other: usize) -> Ordering {
        (self.compare)(&self.items[one], &self.items[other])
    }

    fn swap(&mut self, one: usize, other: usize) {
        self.items.swap(one, other);
    }
}

struct Keyed<'a, T, K> {
    items: &'a mut [T],
    keys: &'a [K],
}

impl<T, K: Ord> Items for Keyed<'_, T, K> {
    fn compare(&mut self, one: usize, other: usize) -> Ordering {
        self.keys[one].cmp(&self.keys[other])
    }

    fn swap(&mut self, one: usize, other: usize) {
        self.items.swap(one, other);
    }
}

fn sort_items(len: usize, items: &mut dyn Items) {
    let mut indices: Vec<usize> = (0..len).collect();
    indices.sort_by(|&one, &other| items.compare(one, other));
    permute(indices, items);
}

/// Brings to each place the item that was at its entry of `sources`, one cycle at a time.
fn permute(mut sources: Vec<usize>, items: &mut dyn Items) {
    for first in 0..sources.len() {
        let mut place = first;
        loop {
            // A place that is its own source is done.
            let source = std::mem::replace(&mut sources[place], place);
            if source == first {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_agree_with_the_standard_sort_even_on_equal_keys() {
        for len in 0..100 {
            let items: Vec<(usize, usize)> =
                (0..len).map(|index| ((index * index + len) % 11, index)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            let mut by_key = items.clone();
            sort_by_key(&mut by_key, |item| item.0);
            let mut by_comparison = items;
            sort_by(&mut by_comparison, |one, other| one.0.cmp(&other.0));
            assert_eq!([by_key, by_comparison], [expected.clone(), expected]);
        }
    }
}
