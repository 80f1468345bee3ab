//! Soft values, and bits that a program has printed as numbers.

mod commas;
mod limit;
mod table;

use self::commas::{Commas, Pairs};
pub(super) use self::limit::refuse_too_many;
use self::table::{Cell, MAX_SOFT, Table};
use super::tokens::{self, is_binary};
use super::{Builder, Fault, Format, binary};

const COMMAS_SEPARATE: &str =
    "Each comma was taken to separate two values, not as a decimal comma.";

/// Reads one soft value a bit.
pub(super) fn read(text: &str, start: usize, word: &mut Builder) -> Result<Format, Fault> {
    let table = values(text, start, word)?;
    push_soft(&table, word)
}

/// Whether the commas in the list at `start` stand inside its numbers.
pub(super) fn has_decimal_commas(text: &str, start: usize) -> bool {
    Pairs::of(text, start).is_ok_and(|pairs| pairs.commas() == Commas::Decimal)
}

/// Reads a list that has only zeros and ones, and says what its commas were taken for.
pub(super) fn read_bits(text: &str, start: usize, word: &mut Builder) -> Result<Format, Fault> {
    let pairs = Pairs::of(text, start)?;
    if pairs.is_bits_with_zeros(&text[start..]) {
        let table = values(text, start, word)?;
        return push_bits(&table, word);
    }
    if pairs.commas() != Commas::Separate {
        word.note(COMMAS_SEPARATE);
    }
    binary::read(text, start, word)
}

/// Reads numbers that have a sign or a fraction, or are all 0 or 1. `None` for any other list.
pub(super) fn read_unprefixed(
    text: &str,
    start: usize,
    word: &mut Builder,
) -> Result<Option<Format>, Fault> {
    if !is_mostly_numbers(text, start)? {
        return Ok(None);
    }
    let table = values(text, start, word)?;
    let cells = &table.cells;
    let has_sign = cells.iter().any(|cell| cell.token.text.starts_with(['+', '-']));
    let has_zero = cells.iter().any(|cell| cell.value == Some(0.0));
    let is_bits = cells.iter().all(|cell| matches!(cell.value, None | Some(0.0 | 1.0)));
    // `+1 +1 +1` is a signal, and its bits are zeros.
    if is_bits && (has_zero || !has_sign) {
        return push_bits(&table, word).map(Some);
    }
    let is_soft = has_sign || cells.iter().any(Cell::has_fraction);
    if !is_soft || cells.len() < 2 || cells.iter().all(is_grouped_bits) {
        return Ok(None);
    }
    word.note("The numbers were read as soft values, in which positive means 0.");
    push_soft(&table, word).map(Some)
}

/// Whether the list is numbers, but for a slip among signed ones that is worth pointing at.
fn is_mostly_numbers(text: &str, start: usize) -> Result<bool, Fault> {
    let mut signed = 0;
    let mut others = 0;
    tokens::each(text, start, &mut |token| {
        let item = token.text.trim_end_matches(':');
        let magnitude = item.trim_start_matches(['+', '-']);
        let is_number = magnitude.starts_with(|first: char| first.is_ascii_digit() || first == '.')
            && item.parse::<f32>().is_ok();
        // Nobody prints a number as `03`, except as the fraction after a decimal comma.
        let is_padded = matches!(magnitude.as_bytes(), [b'0', b'0'..=b'9', ..])
            && !text[..token.at].ends_with(',');
        let is_huge = item.parse::<f32>().is_ok_and(|value| value.abs() > MAX_SOFT);
        if item != "?" && (!is_number || is_padded || is_huge) {
            others += 1;
        } else if magnitude != item || item.contains('.') {
            signed += 1;
        }
        Ok(())
    })?;
    if others > 0 || signed > 0 {
        return Ok(signed > 2 * others || others == 0);
    }
    // Whole numbers with no sign can only be soft values through their commas.
    Ok(Pairs::of(text, start)?.commas() == Commas::Decimal)
}

/// Whether a number is more likely bits with a dot or a dash among them: `1011.0010`, `-1011`.
fn is_grouped_bits(cell: &Cell) -> bool {
    let mut groups = cell.token.split(|next| matches!(next, '.' | '-' | ','));
    groups.all(|group| group.text.len() >= 3 && is_binary(group.text))
}

/// The numbers of a list, without their index.
fn values<'a>(text: &'a str, start: usize, word: &mut Builder) -> Result<Table<'a>, Fault> {
    let pairs = Pairs::of(text, start)?;
    let commas = pairs.commas();
    let mut table = Table::read(text, start, commas)?;
    match (commas, pairs.telltale) {
        (Commas::Decimal, None) if table.whole_parts_count() => {
            let message = "is this an index beside each value, or a decimal comma? Write the \
                           values alone, with decimal points";
            return Err(Fault::new(start, message));
        }
        (Commas::Decimal, _) => word.note("The commas were read as decimal commas."),
        (Commas::SeparateUnits, _) => word.note(COMMAS_SEPARATE),
        (Commas::Separate, Some(at)) => {
            let message = "this looks like a decimal comma, but other commas separate values; \
                           put ; between the values, or use decimal points";
            return Err(Fault::new(at, message));
        }
        (Commas::Separate, None) => {}
    }
    table.drop_index(word)?;
    if let Some(label) = table.cells.iter().find(|cell| cell.token.text.ends_with(':')) {
        return Err(Fault::new(label.token.at, "this index does not count up from 0 or 1"));
    }
    Ok(table)
}

fn push_soft(table: &Table, word: &mut Builder) -> Result<Format, Fault> {
    for cell in &table.cells {
        word.soft(cell.token.at, cell.value)?;
    }
    Ok(Format::Soft)
}

fn push_bits(table: &Table, word: &mut Builder) -> Result<Format, Fault> {
    for cell in &table.cells {
        match cell.value {
            Some(value) => word.push(cell.token.at, value as u64, 1)?,
            None => word.erasures(cell.token.at, 1)?,
        }
    }
    Ok(Format::Bits)
}
