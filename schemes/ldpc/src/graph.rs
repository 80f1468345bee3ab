//! H as a graph: a node for each bit and each check, and an edge for each 1.

use std::ops::{BitXor, Range};

use bitbench_algebra::SparseMatrix;

/// The value of one bit: a `bool` for one word, or an integer with a bit for each of many.
pub(crate) trait Value: Copy + Default + BitXor<Output = Self> {}

impl Value for bool {}
impl Value for u32 {}
impl Value for u64 {}

/// The neighbours of each node of one kind, end to end.
#[derive(Debug)]
struct Adjacency {
    starts: Vec<usize>,
    neighbours: Vec<u32>,
}

impl Adjacency {
    fn of_rows(matrix: &SparseMatrix) -> Self {
        let mut starts = vec![0];
        let mut neighbours = Vec::with_capacity(matrix.weight());
        for row in matrix.rows() {
            neighbours.extend_from_slice(row);
            starts.push(neighbours.len());
        }
        Self { starts, neighbours }
    }

    #[inline]
    fn span(&self, node: usize) -> Range<usize> {
        self.starts[node]..self.starts[node + 1]
    }

    #[inline]
    fn of(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.neighbours[self.span(node)].iter().map(|&neighbour| neighbour as usize)
    }
}

/// A Tanner graph. Its edges are numbered check by check.
#[derive(Debug)]
pub(crate) struct Tanner {
    by_check: Adjacency,
    by_bit: Adjacency,
}

impl Tanner {
    pub(crate) fn new(matrix: &SparseMatrix) -> Self {
        Self {
            by_check: Adjacency::of_rows(matrix),
            by_bit: Adjacency::of_rows(&matrix.transposed()),
        }
    }

    #[inline]
    pub(crate) fn checks(&self) -> Range<usize> {
        0..self.by_check.starts.len() - 1
    }

    #[inline]
    pub(crate) fn bits(&self) -> Range<usize> {
        0..self.by_bit.starts.len() - 1
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.by_check.neighbours.len()
    }

    /// The bits in `check`, in rising order.
    #[inline]
    pub(crate) fn bits_of(&self, check: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.by_check.of(check)
    }

    /// The most bits in a check.
    pub(crate) fn max_check_degree(&self) -> usize {
        self.checks().map(|check| self.edges_of(check).len()).max().unwrap_or(0)
    }

    /// The bit at the end of each edge.
    pub(crate) fn bits_by_edge(&self) -> &[u32] {
        &self.by_check.neighbours
    }

    /// The checks that `bit` is in, in rising order.
    #[inline]
    pub(crate) fn checks_of(&self, bit: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.by_bit.of(bit)
    }

    /// The edges of `check`, in the order of its bits.
    #[inline]
    pub(crate) fn edges_of(&self, check: usize) -> Range<usize> {
        self.by_check.span(check)
    }

    /// The edge between `check` and `bit`, if H has a 1 there.
    pub(crate) fn edge(&self, check: usize, bit: usize) -> Option<usize> {
        let edges = self.edges_of(check);
        let offset = self.by_check.neighbours[edges.clone()].binary_search(&(bit as u32)).ok()?;
        Some(edges.start + offset)
    }

    /// The sum of the bits of `word` that are in `check`.
    #[inline]
    pub(crate) fn parity<T: Value>(&self, check: usize, word: &[T]) -> T {
        self.bits_of(check).fold(T::default(), |sum, bit| sum ^ word[bit])
    }

    /// The checks that `word` fails.
    pub(crate) fn failing(&self, word: &[bool]) -> impl Iterator<Item = usize> {
        self.checks().filter(|&check| self.parity(check, word))
    }

    pub(crate) fn accepts(&self, word: &[bool]) -> bool {
        self.failing(word).next().is_none()
    }
}
