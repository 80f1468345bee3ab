//! A product of variables: a row of G, and a coefficient that is voted on.

use std::cmp::Reverse;
use std::fmt;

use bitbench_bits::{Bits, sorting};

/// A product of some of m variables.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Monomial {
    /// The bits of a point's index that are its variables. The highest of the m is x1.
    pub(crate) mask: usize,
    m: usize,
}

impl Monomial {
    /// The monomials of degree up to `r`, in the order of the rows of G.
    pub(crate) fn up_to(r: usize, m: usize) -> Vec<Self> {
        let all = (0..1 << m).map(|mask| Self { mask, m });
        let mut monomials: Vec<Self> = all.filter(|monomial| monomial.degree() <= r).collect();
        sorting::sort_by_key(&mut monomials, |monomial| {
            (monomial.degree(), Reverse(monomial.mask))
        });
        monomials
    }

    pub(crate) fn degree(self) -> usize {
        self.mask.count_ones() as usize
    }

    /// The monomial's value at each point: its row of G.
    pub(crate) fn row(self) -> Bits {
        (0..1 << self.m).map(|point| point & self.mask == self.mask).collect()
    }

    /// The numbers of the monomial's variables, from 1.
    pub(crate) fn variables(self) -> impl Iterator<Item = usize> {
        (1..=self.m).filter(move |number| self.mask >> (self.m - number) & 1 == 1)
    }

    /// The first point of each group that gives one vote, a check sum, on the monomial's
    /// coefficient. The points of a group differ only in the monomial's variables.
    pub(crate) fn groups(self) -> impl Iterator<Item = usize> {
        (0..1 << self.m).filter(move |point| point & self.mask == 0)
    }

    /// The first point of the group that has `point`.
    pub(crate) fn group_of(self, point: usize) -> usize {
        point & !self.mask
    }

    /// The XOR of `word` over each of its groups.
    ///
    /// Over a group, this monomial is 1 at one point, and any other of no higher degree at an even
    /// number. So where the higher degrees are gone, each sum is this one's coefficient.
    pub(crate) fn votes(self, word: &Bits) -> Bits {
        let mut sums = Bits::zeros(word.len());
        for point in word.ones() {
            sums.flip(self.group_of(point));
        }
        self.groups().map(|group| sums.get(group)).collect()
    }
}

impl fmt::Display for Monomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.mask == 0 {
            return f.write_str("1");
        }
        for number in self.variables() {
            write!(f, "x{number}")?;
        }
        Ok(())
    }
}
