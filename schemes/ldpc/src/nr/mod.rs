//! The matrices of 5G New Radio: 3GPP TS 38.212, section 5.3.2.

pub(crate) mod block;
mod graph1;
mod graph2;

use std::ops::Range;

use bitbench_algebra::SparseMatrix;
use bitbench_bits::text::join;
use bitbench_registry::Error;

/// A lift is one of these times a power of two. Which one picks the set of shifts.
const LIFT_BASES: [usize; 8] = [2, 3, 5, 7, 9, 11, 13, 15];

pub(crate) const MAX_LIFT: usize = 384;

/// The first columns of blocks hold data that is never sent.
const PUNCTURED_BLOCKS: usize = 2;

/// The first rows of blocks share their check bits. Each later check has one of its own.
const CORE_BLOCKS: usize = 4;

/// It takes three blocks of check bits for the checks to fill in the punctured data.
const LEAST_CHECK_BLOCKS: usize = 3;

/// A block of H that is not zero: the identity, shifted to the right.
#[derive(Debug)]
struct Circulant {
    row: u8,
    column: u8,
    /// For each of the [`LIFT_BASES`].
    shifts: [u16; 8],
}

impl Circulant {
    const fn new(row: u8, column: u8, shifts: [u16; 8]) -> Self {
        Self { row, column, shifts }
    }
}

/// One of the standard's two patterns of blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BaseGraph {
    /// 22 columns of data in 68, for long words and high rates.
    One = 1,
    /// 10 columns of data in 52, for short words and low rates.
    Two = 2,
}

impl BaseGraph {
    pub(crate) const ALL: [Self; 2] = [Self::One, Self::Two];

    fn circulants(self) -> &'static [Circulant] {
        match self {
            Self::One => graph1::CIRCULANTS,
            Self::Two => graph2::CIRCULANTS,
        }
    }

    pub(crate) fn data_blocks(self) -> usize {
        match self {
            Self::One => 22,
            Self::Two => 10,
        }
    }

    pub(crate) fn check_blocks(self) -> usize {
        match self {
            Self::One => 46,
            Self::Two => 42,
        }
    }
}

/// The set of shifts for `lift`, if the standard has that lift.
fn set_of(lift: usize) -> Option<usize> {
    let leads_to_it = |&base: &usize| lift.is_multiple_of(base) && (lift / base).is_power_of_two();
    if lift > MAX_LIFT { None } else { LIFT_BASES.iter().position(leads_to_it) }
}

/// The 51 lifts, in rising order.
pub(crate) fn lifts() -> impl Iterator<Item = usize> {
    (1..=MAX_LIFT).filter(|&lift| set_of(lift).is_some())
}

fn no_such_lift(lift: usize) -> Error {
    let below = lifts().take_while(|&other| other < lift).last();
    let above = lifts().find(|&other| other > lift);
    let nearest = below.iter().chain(&above).map(usize::to_string);
    let reason = format!(
        "{lift} is not 2, 3, 5, 7, 9, 11, 13 or 15 times a power of two, up to {MAX_LIFT}; try {}",
        join(nearest, " or ")
    );
    Error::parameter("lift", reason)
}

/// A base graph with each entry grown to a square block, and cut to the bits that are sent.
///
/// Data that is shorter than the graph's columns is followed by *filler bits*. They are always 0 and
/// are never sent, so they change no check, and the [matrix](Self::matrix) has no columns for them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lifting {
    pub(crate) graph: BaseGraph,
    pub(crate) lift: usize,
    set: usize,
    k: usize,
    n: usize,
}

impl Lifting {
    /// The code without filler bits, of which the first `n` bits are sent, or all.
    pub(crate) fn new(graph: BaseGraph, lift: usize, n: Option<usize>) -> Result<Self, Error> {
        let whole = Self::with_data(graph, lift, graph.data_blocks() * lift)?;
        n.map_or(Ok(whole), |n| whole.sending(n))
    }

    /// The code for `k` bits of data, of which the whole circular buffer is sent once.
    pub(crate) fn with_data(graph: BaseGraph, lift: usize, k: usize) -> Result<Self, Error> {
        let set = set_of(lift).ok_or_else(|| no_such_lift(lift))?;
        let most = graph.data_blocks() * lift;
        if k > most {
            let reason = format!("graph={} and lift={lift} hold at most {most} bits", graph as u8);
            return Err(Error::parameter("k", reason));
        }
        let mut lifting = Self { graph, lift, set, k, n: 0 };
        lifting.n = lifting.len_with(graph.check_blocks());
        Ok(lifting)
    }

    /// Cuts the code to the first `n` bits of its circular buffer.
    pub(crate) fn sending(self, n: usize) -> Result<Self, Error> {
        let least = self.len_with(LEAST_CHECK_BLOCKS);
        let most = self.len_with(self.graph.check_blocks());
        let code =
            format!("{} data bits, graph={} and lift={}", self.k, self.graph as u8, self.lift);
        if n < least {
            let reason = format!(
                "{n} is too few to decode: with {code}, it takes {least} to find the data bits that \
                 are not sent. The parameter k sets the size of the data"
            );
            return Err(Error::parameter("n", reason));
        }
        if n > most {
            let reason = format!(
                "{n} is past the limit of {most} for {code}; with k={}, bits are repeated",
                self.k
            );
            return Err(Error::parameter("n", reason));
        }
        Ok(Self { n, ..self })
    }

    /// The bits that are sent, if they end after so many `check_blocks`.
    fn len_with(&self, check_blocks: usize) -> usize {
        self.k - self.punctured() + check_blocks * self.lift
    }

    /// The bits at the start of the data that are never sent.
    fn punctured(&self) -> usize {
        self.k.min(PUNCTURED_BLOCKS * self.lift)
    }

    pub(crate) fn k(&self) -> usize {
        self.k
    }

    /// The columns of the lifted graph that hold filler bits.
    pub(crate) fn fillers(&self) -> Range<usize> {
        self.k..self.graph.data_blocks() * self.lift
    }

    /// The columns of H whose bits are sent.
    pub(crate) fn sent(&self) -> Range<usize> {
        self.punctured()..self.punctured() + self.n
    }

    /// The blocks in one `row` of the base graph, from the left, as their columns and their shifts.
    pub(crate) fn blocks_in(&self, row: usize) -> impl Iterator<Item = (usize, usize)> {
        let blocks = self.graph.circulants().iter();
        let in_row = blocks.filter(move |block| usize::from(block.row) == row);
        in_row.map(|block| (usize::from(block.column), self.shift_of(block)))
    }

    fn shift_of(&self, circulant: &Circulant) -> usize {
        usize::from(circulant.shifts[self.set]) % self.lift
    }

    /// The shift of a block, unless it is zero throughout.
    pub(crate) fn shift(&self, row: usize, column: usize) -> Option<usize> {
        let position = |block: &Circulant| (usize::from(block.row), usize::from(block.column));
        let circulants = self.graph.circulants();
        let found = circulants.binary_search_by_key(&(row, column), position).ok()?;
        Some(self.shift_of(&circulants[found]))
    }

    /// H, less each check whose own check bit is not sent: such a check gives a decoder nothing.
    pub(crate) fn matrix(&self) -> SparseMatrix {
        let columns = self.sent().end.max(self.k() + CORE_BLOCKS * self.lift);
        let mut rows = vec![Vec::new(); columns - self.k()];
        let fillers = self.fillers();
        for circulant in self.graph.circulants() {
            let top = usize::from(circulant.row) * self.lift;
            let left = usize::from(circulant.column) * self.lift;
            let shift = self.shift_of(circulant);
            for (offset, row) in rows.iter_mut().skip(top).take(self.lift).enumerate() {
                let column = left + (offset + shift) % self.lift;
                if column < fillers.start {
                    row.push(column as u32);
                } else if column >= fillers.end {
                    row.push((column - fillers.len()) as u32);
                }
            }
        }
        SparseMatrix::new(columns, rows)
    }
}
