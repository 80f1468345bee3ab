//! Whether the commas in a list of numbers are decimal commas.

use crate::read::Fault;
use crate::read::tokens::{self, Token, is_binary, is_decimal};

/// What a comma between two digits does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Commas {
    /// It separates values, and could not do anything else.
    Separate,
    /// It separates values, though each could also stand in a number, as in `-1,1`.
    SeparateUnits,
    /// It stands in a number.
    Decimal,
}

/// What the pairs of items that only a comma parts look like.
#[derive(Default)]
pub(super) struct Pairs {
    count: usize,
    items: usize,
    /// Some pair cannot be one number.
    has_misfit: bool,
    /// Three items have only commas between them.
    has_chain: bool,
    has_point: bool,
    /// Brackets, or commas elsewhere, as programs write lists.
    is_program_list: bool,
    /// Some item is not 0, 1 or -1.
    has_other_than_units: bool,
    /// Some fraction is not made of two or more zeros.
    has_other_than_zeros: bool,
    /// The first pair that two numbers would not be written as: `-0,9` or `1,05`.
    pub(super) telltale: Option<usize>,
}

impl Pairs {
    pub(super) fn of(text: &str, start: usize) -> Result<Self, Fault> {
        let mut pairs = Self::default();
        if !text[start..].contains(',') {
            return Ok(pairs);
        }
        pairs.is_program_list = text[start..].contains(['[', '(', '{']);
        let mut previous: Option<Token> = None;
        let mut previous_is_fraction = false;
        tokens::each(text, start, &mut |token| {
            pairs.items += 1;
            pairs.has_point |= token.text.contains('.');
            pairs.has_other_than_units |= !matches!(token.text, "0" | "1" | "-1" | "+1" | "?");
            let between = previous.map_or("", |before| &text[before.end()..token.at]);
            if let Some(whole) = previous
                && between == ","
            {
                pairs.add(whole.text, token);
                pairs.has_chain |= previous_is_fraction;
            } else if between.contains(',') && !between.contains('"') {
                pairs.is_program_list = true;
            }
            previous_is_fraction = between == ",";
            previous = Some(token);
            Ok(())
        })?;
        if pairs.has_point {
            pairs.telltale = None;
        }
        Ok(pairs)
    }

    fn add(&mut self, whole: &str, fraction: Token) {
        let magnitude = whole.trim_start_matches(['+', '-']);
        let digits = fraction.text.split(['e', 'E']).next().unwrap_or("");
        let is_whole = is_decimal(magnitude) && (magnitude == "0" || !magnitude.starts_with('0'));
        self.count += 1;
        self.has_other_than_zeros |= digits.len() < 2 || digits.contains(|next| next != '0');
        if !is_whole || !is_decimal(digits) {
            self.has_misfit = true;
        } else if whole == "-0" || (digits.len() > 1 && digits.starts_with('0')) {
            self.telltale.get_or_insert(fraction.at - 1);
        }
    }

    pub(super) fn commas(&self) -> Commas {
        let is_one_pair = self.items == 2;
        let looks_like_list = self.is_program_list || is_one_pair;
        if self.count == 0 || self.has_chain || self.has_point {
            Commas::Separate
        } else if !self.has_other_than_units && !looks_like_list {
            Commas::SeparateUnits
        } else if !self.has_misfit && (self.telltale.is_some() || !looks_like_list) {
            Commas::Decimal
        } else {
            Commas::Separate
        }
    }

    /// Whether it is bits as a spreadsheet with decimal commas shows them: `1,00` and `0,00`.
    pub(super) fn is_bits_with_zeros(&self, text: &str) -> bool {
        let is_one_bit = |whole: &str| whole.len() == 1 && is_binary(whole);
        let mut numbers = text.split(|next: char| next.is_whitespace() || ";\"".contains(next));
        self.commas() == Commas::Decimal
            && !self.has_other_than_zeros
            && self.count > 1
            && numbers
                .all(|number| number.is_empty() || number.split(',').next().is_some_and(is_one_bit))
    }
}
