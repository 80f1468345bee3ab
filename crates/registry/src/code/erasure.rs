//! Decoding erasures for any code, with its ordinary encoder and decoder.
//!
//! Decoding once with 0s and once with 1s in the erased positions corrects e errors and s erasures
//! while 2e + s < d, because one of the two trials has at most s/2 of them wrong. Beyond that, a word
//! is corrected if exactly one filling of the erased positions makes it a codeword.

use bitbench_algebra::erasure::{self, unique_filling, write_filling};
use bitbench_bits::{Bits, Received};

pub use super::explain::erasure::explain;
use crate::{Code, Decoded, Error, Mode, Status};

/// Up to this many erasures in a code that is not linear, every filling is tried.
const MAX_TRIED: usize = 8;

/// The most bits that are encoded or decoded in search of one filling.
const MAX_WORK: usize = 1 << 28;

/// The most erasures in a word of `n` bits for which every filling is tried.
pub(crate) fn most_tried(n: usize) -> usize {
    MAX_TRIED.min((MAX_WORK / n.max(1)).checked_ilog2().unwrap_or(0) as usize)
}

/// Whether only one codeword can be this near to a word, in a code of this minimum `distance`.
pub(crate) fn is_within_distance(errors: usize, erasures: usize, distance: usize) -> bool {
    2 * errors + erasures < distance
}

/// What the filling of erasures needs of a code.
///
/// The defaults of [`Code`] cannot make a `&dyn Code` of `self`, whose size may be unknown. With this
/// trait object in its place, the filling is compiled once and not for each code.
trait HardCode {
    fn encode(&self, data: &Bits) -> Result<Bits, Error>;
    fn decode(&self, word: &Bits) -> Result<Decoded, Error>;
    fn data_positions(&self, data_len: usize) -> Option<Vec<usize>>;
    fn least_distance(&self, data_len: usize) -> usize;
    fn mode(&self) -> Mode;
    fn is_linear(&self) -> bool;
}

struct ByReference<'a, C: ?Sized>(&'a C);

impl<C: Code + ?Sized> HardCode for ByReference<'_, C> {
    fn encode(&self, data: &Bits) -> Result<Bits, Error> {
        self.0.encode(data)
    }

    fn decode(&self, word: &Bits) -> Result<Decoded, Error> {
        self.0.decode(word)
    }

    fn data_positions(&self, data_len: usize) -> Option<Vec<usize>> {
        self.0.data_positions(data_len)
    }

    fn least_distance(&self, data_len: usize) -> usize {
        self.0.guarantee(data_len).distance.least()
    }

    fn mode(&self) -> Mode {
        self.0.mode()
    }

    fn is_linear(&self) -> bool {
        self.0.is_linear()
    }
}

/// The default of [`Code::decode_received`].
///
/// # Errors
/// If the code has no word of this length.
pub fn decode<C: Code + ?Sized>(code: &C, word: &Received) -> Result<Decoded, Error> {
    match word.erasures() {
        Some(erased) => decode_erased(&ByReference(code), word, erased),
        None => code.decode(word.bits()),
    }
}

/// Decodes a `word` that has an erasure at each 1 of `erased`.
fn decode_erased(code: &dyn HardCode, word: &Received, erased: &Bits) -> Result<Decoded, Error> {
    let with_zeros = code.decode(word.bits())?;
    if code.mode() == Mode::Correct
        && let Some(repaired) = repair(code, word, erased, &with_zeros)?
    {
        return Ok(repaired.filled_in());
    }
    let positions = code.data_positions(with_zeros.data.len());
    let data = positions.map_or(with_zeros.data, |positions| pick(word.bits(), &positions));
    let mut flagged = Decoded::detected(word.bits(), data);
    flagged.iterations = with_zeros.iterations;
    Ok(flagged)
}

/// The corrected word, if there is one. `with_zeros` is its decoding with 0s at the 1s of `erased`.
fn repair(
    code: &dyn HardCode,
    word: &Received,
    erased: &Bits,
    with_zeros: &Decoded,
) -> Result<Option<Decoded>, Error> {
    let erasures = erased.weight();
    let data_len = with_zeros.data.len();
    let distance = code.least_distance(data_len);
    let with_ones = code.decode(&(word.bits() ^ erased))?;
    for trial in [with_zeros, &with_ones] {
        let errors = word.differences(&trial.codeword).weight() - erasures;
        if trial.status != Status::Detected && is_within_distance(errors, erasures, distance) {
            return Ok(Some(trial.clone()));
        }
    }

    let work = erasures.saturating_mul(word.len());
    if erasures > word.len().saturating_sub(data_len) || work > MAX_WORK {
        return Ok(None);
    }
    let filled = if code.is_linear()
        && let Some(positions) = code.data_positions(data_len)
    {
        // How a word differs from the codeword of its own data bits is a syndrome.
        solve(word, |bits| Ok(bits ^ &code.encode(&pick(bits, &positions))?))?
    } else {
        try_fillings(word, &|bits| Ok(code.decode(bits)?.status == Status::Clean))?
    };
    filled.map(|filled| code.decode(&filled)).transpose()
}

fn pick(word: &Bits, positions: &[usize]) -> Bits {
    positions.iter().map(|&index| word.get(index)).collect()
}

fn erased_positions(word: &Received) -> Vec<usize> {
    word.erasures().iter().flat_map(|erased| erased.ones()).collect()
}

/// Fills in the erasures of `word`, if they are few and exactly one filling makes it a codeword.
fn try_fillings(
    word: &Received,
    is_codeword: &dyn Fn(&Bits) -> Result<bool, Error>,
) -> Result<Option<Bits>, Error> {
    let erased = erased_positions(word);
    if erased.len() > most_tried(word.len()) {
        return Ok(None);
    }
    let mut filled = word.bits().clone();
    let mut verdicts = Vec::new();
    for filling in 0..1 << erased.len() {
        write_filling(&mut filled, 0, &erased, filling);
        verdicts.push(is_codeword(&filled)?);
    }
    let Some(filling) = unique_filling(erased.len(), |filling| verdicts[filling]) else {
        return Ok(None);
    };
    write_filling(&mut filled, 0, &erased, filling);
    Ok(Some(filled))
}

/// Fills in the erasures of a word of a linear code, if exactly one filling makes its `syndrome` zero.
///
/// # Errors
/// Any that `syndrome` gives.
pub fn solve(
    word: &Received,
    syndrome: impl Fn(&Bits) -> Result<Bits, Error>,
) -> Result<Option<Bits>, Error> {
    solve_with(word, &syndrome)
}

/// The body of [`solve`]. It is not generic, so that it is compiled once and not for each code.
fn solve_with(
    word: &Received,
    syndrome: &dyn Fn(&Bits) -> Result<Bits, Error>,
) -> Result<Option<Bits>, Error> {
    let erased = erased_positions(word);
    let mut filled = word.bits().clone();
    let with_zeros = syndrome(&filled)?;
    // What a bit adds to the syndrome is its column of H.
    let mut columns = Vec::new();
    for &index in &erased {
        filled.flip(index);
        columns.push(&syndrome(&filled)? ^ &with_zeros);
        filled.flip(index);
    }
    let Some(values) = erasure::solve(&columns, &with_zeros) else { return Ok(None) };
    for (&index, value) in erased.iter().zip(values.iter()) {
        filled.set(index, value);
    }
    Ok(Some(filled))
}
