//! Texts as the release with session format 2 read them, so that its sessions keep their bits.
//!
//! That release took a clock time or a length in a log for bytes, passed over empty cells, and
//! joined the columns of a table into one word.

use crate::read::Reader;
use crate::text::join;
use crate::{Format, Frames, Reading, read};

/// Any `dec:` number fits this, and whether two lists are equal does not depend on it.
const SYMBOL_BITS: Option<usize> = Some(64);

/// A plain spelling of the word that `text` gave then, if it now gives another or is refused.
///
/// ```
/// use bitbench_bits::released::respell;
///
/// assert_eq!(respell("12:00:01 01 03 4a").as_deref(), Some("hex:12000101034a"));
/// assert_eq!(respell("01 03 4a"), None);
/// ```
pub fn respell(text: &str) -> Option<String> {
    let then = Reader::released(SYMBOL_BITS).read_list(text).ok()?;
    match read(text, SYMBOL_BITS) {
        Ok(now) if now.word == then.word => None,
        _ => Some(spelling(&then)),
    }
}

/// A plain spelling of each frame that `lines` gave then, if they now give others or are refused.
pub fn respell_frames(lines: &[String]) -> Option<Vec<String>> {
    let then = Frames::with_reader(lines, Reader::released(None));
    let then: Vec<Reading> = then.map(|frame| Some(frame.ok()?.reading)).collect::<Option<_>>()?;
    let now = Frames::new(lines, None).map(|frame| Some(frame.ok()?.reading.word));
    if now.eq(then.iter().map(|reading| Some(reading.word.clone()))) {
        return None;
    }
    Some(then.iter().map(spelling).collect())
}

/// The word of `reading` with a prefix, in the notation that it was typed in if that can hold it.
fn spelling(reading: &Reading) -> String {
    let word = &reading.word;
    if let Format::Decimal(width @ 1..=64) = reading.format {
        let symbols = word.bits().values(width).enumerate().map(|(index, value)| {
            if word.is_erased(index * width) { "?".into() } else { value.to_string() }
        });
        return format!("dec:{}", join(symbols, ","));
    }
    match word.bits().to_hex() {
        _ if word.soft().is_some() => word.to_string(),
        Some(hex) if reading.format != Format::Bits && word.erasures().is_none() => {
            format!("hex:{hex}")
        }
        _ => format!("bits:{word}"),
    }
}
