//! Finding the check of captured frames and its layout, and saying how far the frames prove it.
//!
//! This is model selection by minimum description length, and everything is measured in bits.
//!
//! | Term | Meaning |
//! |---|---|
//! | hypothesis | a check under a layout |
//! | cost | −log₂ of its prior probability. The priors of all that is tried add up to at most 1.2 |
//! | surprisal | the fewest bits that describe the values of the check's field without any check |
//! | evidence | surprisal less cost: the bits that are saved by describing the field as that check |
//! | misfit | a frame that a hypothesis does not fit |
//!
//! By Kraft's inequality, frames without a check give some hypothesis e bits of evidence with a
//! chance of at most 1.2 · 2⁻ᵉ.
//!
//! The checks come from the registry: presets are tried as they are, and a scheme's
//! [fitter](field@bitbench_registry::Descriptor::fitter) solves for others. A scheme that has a
//! [solver](field@bitbench_registry::Descriptor::solver) in its place, as BCH and Reed-Solomon codes
//! do, is given the whole frames.
//!
//! ```standalone_crate
//! # use bitbench_crc as _;
//! use bitbench_bits::Bits;
//!
//! let frames = ["hex:282fac4dd90a", "hex:2b6bacd5810a", "hex:2f2aac37bc0a"];
//! let frames = frames.map(|frame| frame.parse::<Bits>().unwrap());
//! assert_eq!(bitbench_identify::identify(&frames)[0].scheme, "crc:CRC-16/XMODEM,trailer=1");
//! ```

mod capture;
mod causes;
mod characters;
mod columns;
mod evidence;
mod field;
mod layouts;
mod listed;
mod mismatch;
mod parts;
mod ranking;
mod search;
mod single_error;
mod solved;
mod surprisal;
mod unsent;

pub use causes::OtherCauses;
pub use characters::LetterCase;
pub use columns::{ColumnKind, Columns};
pub use evidence::Match;
pub use mismatch::{Mismatch, Neighbour, neighbours};
pub use search::{Findings, Tried, Variety, identify, search};
pub use single_error::SingleError;
