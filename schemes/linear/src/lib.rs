#![doc = include_str!("../README.md")]

mod code;
mod explain;
mod lesson;
mod matrices;
#[cfg(test)]
mod tests;

use bitbench_algebra::SparseMatrix;
use bitbench_bits::Bits;
use bitbench_registry::{
    Args, Blocks, Code, CodeEntry, Descriptor, Error, Example, Family, Group, Labelled, Mode,
    Param, Spec, Synonym,
};
pub use code::{Decoder, Linear};
use matrices::{GENERATOR, PARITY_CHECK};

const DESCRIPTOR: Descriptor = Descriptor::new(
    "linear",
    Family::Correct,
    "Any code from its matrix G or H, decoded by syndrome",
)
.rank(50)
.main_param("generator")
.textbook(&[
    Labelled::new("generator", "generator matrix G"),
    Labelled::new("parity-check", "parity-check matrix H"),
    Labelled::new("decoder", "decoder"),
])
.groups(&[Group::new("Decoding", &["mode"])])
.synonyms(&[Synonym::new(&["linear-block", "lbc", "block-code"], "")])
// The matrix fixes the size, and the caller holds the code to it.
.by_size(|_, _| Ok(Spec::default()))
.params(&[
    Param::matrix(
        GENERATOR,
        "The rows of G. MATLAB's [1 0 1; 0 1 1], nested lists, LaTeX and @FILE are read too.",
    )
    .aliases(&["g"]),
    Param::matrix(
        PARITY_CHECK,
        "The rows of H, in place of G or as well. If both, they must agree.",
    )
    .aliases(&["h"]),
    Param::choice(
        "decoder",
        &["bounded", "nearest"],
        "Whether to repair only up to half the distance, or wherever one codeword is nearest.",
    ),
    Mode::PARAM,
])
.lesson(lesson::LESSON)
.conventions(&[
    "The codeword is the row vector of data times G, as in MATLAB's encode and in komm.",
    "For G = [I | P], H is [Pᵀ | I], and for G = [P | I] it is [I | Pᵀ]. Other matrices are \
     reduced to find an H.",
    "A syndrome has a bit for each row of H, the first row first.",
    "With parity-check= alone, the check bits are the columns that have a single 1, if every row \
     has one (its rightmost); else the independent columns met from the right. The data fills the \
     rest in order.",
    "With decoder=bounded a coset leader past half the distance is flagged. With decoder=nearest \
     it is repaired, and only a tie is flagged, where a book's table would pick one.",
])
.examples(&[
    Example::new("linear:generator=1000110,0100011,0010111,0001101", "1011", "1011100")
        .flipping(&[2]),
    Example::new("linear:parity-check=110101,011100,001111", "110", "110101").flipping(&[3]),
]);

/// The rows of the matrix that `key` gives, if it is set.
fn rows(args: &Args, key: &str) -> Result<Option<Vec<Bits>>, Error> {
    let Some(matrix) = args.optional::<SparseMatrix>(key)? else { return Ok(None) };
    matrices::within_limits(key, matrix.rows().len(), matrix.columns())?;
    Ok(Some(matrix.to_dense().rows().to_vec()))
}

fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let mode = Mode::from_args(args)?;
    let code = match (rows(args, GENERATOR)?, rows(args, PARITY_CHECK)?) {
        (Some(generator), None) => Linear::new(generator, mode)?,
        (None, Some(check)) => Linear::from_parity_check(check, mode)?,
        (Some(generator), Some(check)) => Linear::from_both(generator, check, mode)?,
        (None, None) => {
            let reason = "linear needs G or H, as in linear:generator=10110,01011 or \
                          linear:parity-check=10100,11010,01001";
            return Err(Error::parameter(GENERATOR, reason));
        }
    };
    let code = code.with_decoder(args.pick("decoder", &[Decoder::Bounded, Decoder::Nearest])?)?;
    let k = code.matrices.k();
    Blocks::optional(code, Some(k))
}

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_linear as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "linear:generator=[1 1 1 1 1 1 1 1; 0 0 0 0 1 1 1 1; 0 0 1 1 0 0 1 1; 0 1 0 1 0 1 0 1]",
    "linear:generator=[[1, 1, 0, 1, 0], [0, 1, 1, 0, 1]],mode=detect",
    "linear:generator=1111111100000000,0000111111110001",
    "linear:generator=1100,0110,1011",
    "linear:generator=10,11",
    "linear:h=0001111,0110011,1010101,0111100",
    "linear:g=11101,01011,h=10100,11010,01001,decoder=nearest",
    "linear:g=1110000,0001111,decoder=nearest",
    "linear:h=000"
);
