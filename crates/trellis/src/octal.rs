//! Generators such as `111`, which are read as octal but may have been meant as taps.

use bitbench_algebra::{PolySpelling, Radix, TypedPoly};
use bitbench_bits::text::{abridged, join};

use crate::Trellis;

/// The most generators in a setting that is written out again: a full matrix of them.
const MAX_RESPELLED: usize = Trellis::MAX_OUTPUTS.pow(2);

/// The settings of a code that were read as octal, but have only the digits 0 and 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct OctalDoubt {
    /// Each such setting, with its numbers marked as binary.
    in_binary: Vec<String>,
}

/// The digits of `generator`, if it is a bare octal number that could as well be binary.
fn binary_digits(generator: &str) -> Option<String> {
    let typed = TypedPoly::read(generator, Radix::Octal).ok()?;
    let digits: String = generator.chars().filter(char::is_ascii_digit).collect();
    let is_bare = typed.spelling == PolySpelling::Bare(Radix::Octal);
    let has_only_bits = digits.bytes().all(|digit| matches!(digit, b'0' | b'1'));
    if is_bare && has_only_bits { Some(digits) } else { None }
}

impl OctalDoubt {
    /// Looks at the setting `key`, whose generators were typed as these `rows`.
    pub fn examine(&mut self, key: &str, rows: &[Vec<&str>]) {
        if rows.iter().flatten().count() > MAX_RESPELLED {
            return;
        }
        let mut respelled_rows = Vec::new();
        let mut most_digits = 0;
        for row in rows {
            let mut respelled = Vec::new();
            for generator in row {
                let Some(digits) = binary_digits(generator) else { return };
                most_digits = most_digits.max(digits.len());
                respelled.push(format!("0b{}", abridged(&digits)));
            }
            respelled_rows.push(join(&respelled, ","));
        }
        // A single digit is the same number in both bases.
        if most_digits > 1 {
            self.in_binary.push(format!("{key}={}", join(&respelled_rows, ";")));
        }
    }

    fn advice(&self) -> Option<String> {
        if self.in_binary.is_empty() {
            return None;
        }
        Some(format!("If the digits are taps, write {}", join(&self.in_binary, ",")))
    }

    /// The note for a code that was built, and whose generators `span` this many bits.
    pub fn note(&self, span: usize) -> Option<String> {
        let advice = self.advice()?;
        Some(format!("The generators are read as octal, and span {span} bits. {advice}."))
    }

    /// The `reason` for refusing a code, with the binary spelling if reading octal may be its cause.
    pub fn explained(&self, reason: String) -> String {
        match self.advice() {
            Some(advice) => format!("{reason}. Generators are read as octal. {advice}"),
            None => reason,
        }
    }
}
