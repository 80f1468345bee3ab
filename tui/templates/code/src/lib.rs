#![doc = include_str!("../README.md")]

use bitbench_bits::Bits;
use bitbench_bits::text::count;
use bitbench_registry::trace::{Cell, Grid, Role, Row, Step, Trace};
use bitbench_registry::{
    Appended, Args, Check, Code, CodeEntry, Descriptor, Distance, Error, Example, Family, Param,
    params_with_layout,
};

/// One even parity bit for each lane. [`Appended`] makes a code of it.
#[derive(Clone, Copy, Debug)]
pub struct Lanes(usize);

impl Lanes {
    /// The check with this many lanes.
    pub fn new(lanes: usize) -> Result<Self, Error> {
        Error::unless_within("lanes", lanes, 1..=64).map(Self)
    }

    fn ones_in(self, data: &Bits, lane: usize) -> usize {
        data.ones().filter(|index| index % self.0 == lane).count()
    }

    /// One lane's bits under the data, and what its check bit is or should be.
    fn lane_step(self, data: &Bits, lane: usize, received: Option<u128>) -> Step<'_> {
        let cell = move |index: usize| {
            if index % self.0 == lane {
                Cell::bit(data.get(index), Role::Active)
            } else {
                Cell::dot()
            }
        };
        let grid = Grid::new().row(Row::bits("data", data, Role::Data).linked());
        let grid = grid.row(Row::new(format!("lane {}", lane + 1), data.len(), cell));
        let ones = self.ones_in(data, lane);
        let finding = match received.map(|check| check >> (self.0 - 1 - lane) & 1) {
            None => "",
            Some(bit) if bit == ones as u128 % 2 => " That is the bit that came.",
            Some(_) => " The other bit came, so the word is damaged.",
        };
        let bit = ones % 2;
        let ones = count(ones, "one");
        Step::new(format!("The lane has {ones}, so its check bit is {bit}.{finding}"), grid)
    }
}

impl Check for Lanes {
    fn width(&self) -> usize {
        self.0
    }

    fn takes(&self, data_len: usize) -> Result<(), Error> {
        Error::unless_at_least("the data", data_len, 1)
    }

    fn value(&self, data: &Bits) -> u128 {
        (0..self.0).fold(0, |check, lane| check << 1 | (self.ones_in(data, lane) as u128 % 2))
    }

    fn explain(&self, data: &Bits, received: Option<u128>) -> Trace {
        let code = *self;
        Trace::over(data.clone())
            .steps("Lanes", code.0, move |data, lane| code.lane_step(data, lane, received))
            .finish()
    }

    fn distance(&self, _data_len: usize) -> Distance {
        Distance::Exactly(2)
    }

    // Remove this unless it still holds for your check: analysis relies on it.
    fn is_linear(&self) -> bool {
        true
    }
}

const NAME: &str = "code-template";
const SUMMARY: &str = "A parity bit for each of a few interleaved lanes";

const DESCRIPTOR: Descriptor = Descriptor::new(NAME, Family::Detect, SUMMARY)
    .params(params_with_layout![
        Param::integer("lanes", 1, 64, "The number of lanes, and of check bits.").or("2")
    ])
    .conventions(&["Data bits are dealt to the lanes in turn. Each lane has even parity."])
    .examples(&[Example::new(NAME, "1011", "101101").flipping(&[2])]);

fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    Ok(Box::new(Appended::from_args(Lanes::new(args.get("lanes")?)?, args)?))
}

inventory::submit!(CodeEntry::new(DESCRIPTOR, build));

#[cfg(test)]
bitbench_conformance::laws!(NAME, &format!("{NAME}:lanes=5"));
