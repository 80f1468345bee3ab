//! Why a scheme cannot do what was asked.

use std::fmt;
use std::ops::RangeInclusive;

use bitbench_bits::text::count;
use bitbench_bits::{Bits, ReadError};

use crate::Param;

/// Why a scheme cannot be made, or cannot take a word. The message says what would work.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Typed text cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// This build has no scheme of that name.
    #[error("{0}")]
    UnknownScheme(String),
    /// A parameter or preset is unknown, missing or impossible.
    #[error("{key}: {reason}")]
    Parameter {
        /// The parameter.
        key: String,
        /// What is wrong with it.
        reason: String,
    },
    /// The data or the word has a length that the code does not take.
    #[error("{0}")]
    Length(String),
    /// The request passes one of the limits on size.
    #[error("{0}")]
    Limit(String),
    /// The code would give two datawords one codeword.
    #[error(transparent)]
    Collision(#[from] Collision),
}

/// Two datawords of one length that a code would send as the same codeword.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Collision {
    /// The bits in each.
    pub data_len: usize,
    /// The two, if they are short enough to show.
    pub datawords: Option<[Bits; 2]>,
    /// Which settings bring it about, and what would work.
    pub advice: String,
}

impl Collision {
    /// The parameter `allow-collisions=false|true` of a code that has them at some lengths.
    pub const PARAM: Param = Param::flag(
        "allow-collisions",
        "Take a length at which two datawords give one codeword, with a warning.",
    );

    /// A collision at `data_len` bits. The `advice` is a clause that names its cause and a way out.
    pub fn new(data_len: usize, datawords: Option<[Bits; 2]>, advice: String) -> Self {
        Self { data_len, datawords, advice }
    }
}

impl fmt::Display for Collision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.datawords {
            Some([one, other]) => write!(f, "the datawords {one} and {other}")?,
            None => write!(f, "two datawords of {}", count(self.data_len, "bit"))?,
        }
        write!(f, " give the same codeword: {}", self.advice)
    }
}

impl std::error::Error for Collision {}

impl Error {
    /// The value of the parameter `key` is refused, for a `reason` that says what would work.
    pub fn parameter(key: &str, reason: impl ToString) -> Self {
        Self::of_parameter(key, reason.to_string())
    }

    fn of_parameter(key: &str, reason: String) -> Self {
        Self::Parameter { key: key.into(), reason }
    }

    /// Checks that `what` ("the data", "the word") has at least `least` bits.
    ///
    /// # Errors
    /// [`Error::Length`] if it has fewer.
    pub fn unless_at_least(what: &str, len: usize, least: usize) -> Result<(), Self> {
        if len >= least {
            return Ok(());
        }
        Err(Self::Length(format!("{what} has {}, and needs at least {least}", count(len, "bit"))))
    }

    /// Checks that `what` has exactly `needed` bits.
    ///
    /// # Errors
    /// [`Error::Length`] if it has more or fewer.
    pub fn unless_exactly(what: &str, len: usize, needed: usize) -> Result<(), Self> {
        if len == needed {
            return Ok(());
        }
        Err(Self::Length(format!("{what} has {}, and needs {needed}", count(len, "bit"))))
    }

    /// The number of `unit`s of `size` bits in `what`, if they are whole.
    ///
    /// # Errors
    /// [`Error::Length`] if bits are left over. It says how many to add or remove.
    ///
    /// # Panics
    /// If `size` is zero.
    pub fn unless_whole(what: &str, len: usize, unit: &str, size: usize) -> Result<usize, Self> {
        if len.is_multiple_of(size) {
            return Ok(len / size);
        }
        let have = count(len, "bit");
        let over = len % size;
        let remove = if len > size { format!(" or remove {over}") } else { String::new() };
        Err(Self::Length(format!(
            "{what} has {have}, which is not whole {unit}s of {size} bits: add {}{remove}",
            size - over
        )))
    }

    /// Checks that the parameter `key` lies in `range`.
    ///
    /// # Errors
    /// [`Error::Parameter`] if it lies outside.
    pub fn unless_within(
        key: &str,
        value: usize,
        range: RangeInclusive<usize>,
    ) -> Result<usize, Self> {
        if range.contains(&value) {
            return Ok(value);
        }
        let (least, most) = range.into_inner();
        Err(Self::parameter(key, format!("{value} is outside the limits of {least} to {most}")))
    }
}
