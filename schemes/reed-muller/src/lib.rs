#![doc = include_str!("../README.md")]

mod book;
mod code;
mod explain;
mod kernel;
mod lesson;
mod monomial;

use bitbench_registry::{
    Args, Blocks, Code, CodeEntry, Descriptor, Error, Example, Family, Mode, Param,
};
pub use code::ReedMuller;

const MOST: u64 = code::MAX_VARIABLES as u64;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "reed-muller",
    Family::Correct,
    "The values of a Boolean polynomial, decoded by majority votes",
)
.rank(70)
.main_param("m")
.textbook(book::TEXTBOOK)
.groups(book::GROUPS)
.by_size(book::by_size)
.shorthand(book::order_and_variables)
.aliases(&["rm"])
.params(&[
    Param::integer("r", 0, MOST, "The order: the highest degree of the polynomial.").or("1"),
    Param::integer("m", 1, MOST, "The number of variables. A codeword has 2^m bits.").or("3"),
    Mode::PARAM,
])
.lesson(lesson::LESSON)
.conventions(&[
    "The rows of G are the monomials by degree, then in dictionary order: 1, x1, x2, x3, x1x2, \
     x1x3 and so on. x1 is the highest bit of a column's index from 0, so its row is 0s and then 1s.",
    "Books order the rows and the variables in other ways. The codewords are the same, but for \
     other data; to match one, give its G to the scheme linear.",
    "A tied vote is flagged, not guessed.",
])
.examples(&[
    Example::new("reed-muller:r=1,m=3", "1101", "10100101").flipping(&[4]),
    Example::new("reed-muller:r=2,m=4", "00001100000", "0101010101011010").flipping(&[7]),
]);

fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let code = ReedMuller::new(args.get("r")?, args.get("m")?, Mode::from_args(args)?)?;
    let k = code.monomials.len();
    Blocks::optional(code, Some(k))
}

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_reed_muller as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "reed-muller:r=0,m=2",
    "reed-muller:r=2,m=3",
    "reed-muller:r=2,m=2",
    "reed-muller:r=2,m=5",
    "reed-muller:r=1,m=4,mode=detect",
    "reed-muller:mode=detect"
);
