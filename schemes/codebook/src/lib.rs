#![doc = include_str!("../README.md")]

mod code;
mod explain;
mod lesson;
mod words;

use bitbench_algebra::SparseMatrix;
use bitbench_registry::{
    Args, Blocks, Code, CodeEntry, Descriptor, Error, Example, Family, Group, Labelled, Mode,
    Param, Synonym,
};
pub use code::Codebook;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "codebook",
    Family::Correct,
    "Any list of codewords, decoded to the nearest",
)
.rank(40)
.main_param("words")
.textbook(&[Labelled::new("words", "codewords")])
.groups(&[Group::new("Decoding", &["mode"])])
.synonyms(&[Synonym::new(&["codewords", "code-table"], "")])
.params(&[
    Param::matrix(words::KEY, "The 2, 4, 8, … codewords, in the order of their datawords.")
        .aliases(&["codewords"])
        .or("00000,01011,10101,11110"),
    Mode::PARAM,
])
.lesson(lesson::LESSON)
.conventions(&[
    "The data is a word's position in the list, in binary from 0. A word is decoded to the nearest \
     codeword, and a tie is flagged.",
    "The code is called linear if the XOR of any two codewords is one, whatever their order.",
])
.examples(&[
    Example::new("codebook:words=00000,01011,10101,11110", "01", "01011").flipping(&[4]),
    Example::new("codebook:words=00000,01011,10111,11111", "10", "10111"),
]);

fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let list: SparseMatrix = args.get(words::KEY)?;
    words::check_size(list.rows().len(), list.columns())?;
    let code = Codebook::new(list.to_dense().rows().to_vec(), Mode::from_args(args)?)?;
    let k = code.words.k();
    Blocks::optional(code, Some(k))
}

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_codebook as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "codebook:words=00011,01100,10101,11010",
    "codebook:words=11110,01011,00000,10101,mode=detect",
    "codebook:words=11,00,01,10"
);
