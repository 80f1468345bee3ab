//! A piece of text with a meaning. Front ends choose the colour.

use std::borrow::Cow;

use bitbench_bits::Received;
use bitbench_bits::number::Precision;

/// A finding that is good or bad, and displays as a word: a decoder's status, for one.
pub trait Judgement: std::fmt::Display {
    /// Whether the finding earns a tick, and not a cross.
    fn passes(&self) -> bool;
}

/// What a piece of a figure is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Ordinary text.
    #[default]
    Plain,
    /// Background: rulers, rules, and what is not in play.
    Faint,
    /// A data bit or symbol.
    Data,
    /// A check bit or symbol.
    Check,
    /// What this step is about.
    Active,
    /// Something wrong.
    Error,
    /// Something right or repaired.
    Repair,
    /// An unreadable bit.
    Erased,
}

impl Role {
    /// [`Role::Data`] or [`Role::Check`].
    pub fn data_or_check(is_data: bool) -> Self {
        if is_data { Self::Data } else { Self::Check }
    }

    /// [`Role::Active`] if `active`, else this role.
    #[must_use]
    pub fn or_active(self, active: bool) -> Self {
        if active { Self::Active } else { self }
    }
}

/// A short text and its role.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// The text.
    pub text: Cow<'static, str>,
    /// What the text means, which chooses its colour.
    pub role: Role,
    /// The index of the codeword bit that it shows, if users may edit that bit through it.
    pub link: Option<usize>,
    /// Whether the text stands in brackets, so that it is found without colour too.
    pub is_bracketed: bool,
}

impl Cell {
    /// Any text.
    pub fn new(text: impl Into<Cow<'static, str>>, role: Role) -> Self {
        Self { text: text.into(), role, link: None, is_bracketed: false }
    }

    /// Anything that displays, such as a number.
    pub fn of(value: impl ToString, role: Role) -> Self {
        Self::new(value.to_string(), role)
    }

    /// `0` or `1`.
    pub fn bit(bit: bool, role: Role) -> Self {
        Self::new(if bit { "1" } else { "0" }, role)
    }

    /// The bit of `word` at `index`, or `?` if it is erased.
    pub fn received(word: &Received, index: usize) -> Self {
        if word.is_erased(index) {
            Self::new("?", Role::Erased)
        } else {
            Self::bit(word.bits().get(index), Role::Data)
        }
    }

    /// The soft value of `word` at `index`, with the decimals that it needs. In a word of hard
    /// bits, and for an erasure, it is [`received`](Self::received).
    pub fn soft(word: &Received, index: usize) -> Self {
        let Some(values) = word.soft().filter(|_| !word.is_erased(index)) else {
            return Self::received(word, index);
        };
        let value = values[index];
        Self::new(Precision::of([value]).at_least(1).signed(value), Role::Data)
    }

    /// A faint dot, for a position that is not in play.
    pub fn dot() -> Self {
        Self::new("·", Role::Faint)
    }

    /// `text` and then a tick or a cross.
    pub fn judged(text: impl std::fmt::Display, passes: bool) -> Self {
        Self::with_mark(&text, passes)
    }

    fn with_mark(text: &dyn std::fmt::Display, passes: bool) -> Self {
        let mark = if passes { '✓' } else { '✗' };
        let role = if passes { Role::Repair } else { Role::Error };
        Self::new(format!("{text} {mark}").trim_start().to_owned(), role)
    }

    /// A decoder's status, with a tick or a cross.
    pub fn status(status: impl Judgement) -> Self {
        Self::judged(&status, status.passes())
    }

    /// Puts the cell in brackets. In a grid they take the gaps beside it.
    #[must_use]
    pub fn bracketed(self) -> Self {
        Self { is_bracketed: true, ..self }
    }

    /// Marks the cell as an error, and puts it in brackets.
    #[must_use]
    pub fn damaged(self) -> Self {
        Self { role: Role::Error, ..self.bracketed() }
    }

    /// Ties the cell to the bit at `index` of the codeword.
    #[must_use]
    pub fn linked(self, index: usize) -> Self {
        Self { link: Some(index), ..self }
    }
}
