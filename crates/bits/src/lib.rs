//! Packed bit strings, and reading and printing what people type.
//!
//! [`Bits`] is a string of bits, [`Received`] is one that came off a channel, and [`read()`] makes
//! either from anything a user is likely to type or paste. [`Frames`] reads many, one a line.
//!
//! ```
//! use bitbench_bits::Bits;
//!
//! let word: Bits = "0xB".parse()?;
//! assert_eq!(word.to_string(), "1011");
//! assert_eq!(word, "[1, 0, 1, 1]".parse()?);
//! # Ok::<(), bitbench_bits::ReadError>(())
//! ```

mod bits;
mod error;
pub mod file;
pub mod image;
pub mod number;
mod packing;
mod read;
mod received;
pub mod released;
pub mod sorting;
pub mod substring;
pub mod text;

pub use bits::Bits;
pub use error::{Place, ReadError};
pub use read::{
    Format, Frame, Frames, MAX_WORD_BITS, Reading, read, read_column, read_with_polynomials,
};
pub use received::Received;
