//! From typed parameters to a code.

use bitbench_algebra::{Poly, Radix, TypedPoly};
use bitbench_bits::substring::is_one_of;
use bitbench_bits::text::{abridged, count};
use bitbench_registry::{Args, Blocks, Code, Error, Spec};

use crate::construction::MAX_LEN;
use crate::{Construction, Growth, Polar};

/// A CRC of this many bits passes a wrong path so rarely that a short list can be trusted.
const TRUSTED_CRC_BITS: usize = 11;

pub(crate) fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let crc: Option<Poly> = args.optional("crc")?;
    let crc_bits = crc.as_ref().and_then(Poly::degree).unwrap_or(0);
    let mut construction = frozen_positions(args, crc_bits)?;
    if let Some(crc) = crc {
        construction = construction.with_crc(crc)?;
    }
    let is_adaptive = args.optional("adaptive")?.unwrap_or(crc_bits >= TRUSTED_CRC_BITS);
    let growth = if is_adaptive { Growth::WhileCrcFails } else { Growth::None };
    let k = construction.data_len();
    Blocks::optional(Polar::new(construction).with_list(args.get("list")?, growth)?, Some(k))
}

/// The note on a CRC that may have been copied without its top term.
pub(crate) fn reading_notes(args: &Args) -> Vec<String> {
    Vec::from_iter(typed_crc(args).and_then(|crc| crc.top_term_note("crc")))
}

/// The settings with the top term that the CRC may lack.
pub(crate) fn other_readings(args: &Args) -> Vec<Spec> {
    let whole = typed_crc(args).and_then(|crc| crc.with_top_term());
    Vec::from_iter(whole.map(|whole| args.spec().clone().with("crc", format!("{whole:#}"))))
}

fn typed_crc(args: &Args) -> Option<TypedPoly> {
    TypedPoly::read(args.spec().get("crc")?, Radix::Binary).ok()
}

/// How the bit-channels are ranked.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Design {
    Of5g,
    ErasureChannel,
}

fn design(args: &Args) -> Result<Design, Error> {
    let design = args.pick("design", &[Design::Of5g, Design::ErasureChannel])?;
    if design == Design::Of5g && args.spec().get("design-p").is_some() {
        return Err(Error::parameter("design-p", "it belongs to design=bec"));
    }
    if design == Design::ErasureChannel && args.text("frozen").is_some() {
        let reason = "it chooses the frozen positions, so give either design or frozen";
        return Err(Error::parameter("design", reason));
    }
    Ok(design)
}

/// The frozen positions, with room left for the data and for `crc_bits`.
fn frozen_positions(args: &Args, crc_bits: usize) -> Result<Construction, Error> {
    let design = design(args)?;
    let n: usize = args.get("n")?;
    let k: Option<usize> = args.optional("k")?;
    let with_crc = if crc_bits == 0 { String::new() } else { format!(" and a CRC of {crc_bits}") };
    let Some(frozen) = args.text("frozen") else {
        let k = k.unwrap_or(n / 2);
        if k + crc_bits > n {
            let reason = format!("{} of data{with_crc} do not fit n={n}", count(k, "bit"));
            return Err(Error::parameter("k", reason));
        }
        return match design {
            Design::Of5g => Construction::by_5g_order(n, k + crc_bits),
            Design::ErasureChannel => {
                Construction::by_erasure_chance(n, k + crc_bits, args.get("design-p")?)
            }
        };
    };
    let construction = Construction::with_frozen(n, &indices(frozen)?)?;
    let free = construction.data_len();
    match k {
        Some(k) if k + crc_bits != free => Err(Error::parameter(
            "frozen",
            format!(
                "it leaves {free} of the {n} places, for {} of data{with_crc}",
                count(k, "bit")
            ),
        )),
        _ => Ok(construction),
    }
}

/// Reads `0,1,2,4`, `[0 1 2 4]` or `0-2,4`.
fn indices(typed: &str) -> Result<Vec<usize>, Error> {
    let is_separator =
        |character: char| character.is_whitespace() || is_one_of(character, ",;[]{}()");
    let mut indices = Vec::new();
    for item in typed.split(is_separator).filter(|item| !item.is_empty()) {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        match (first.parse::<usize>(), last.parse::<usize>()) {
            (Ok(first), Ok(last)) if first <= last => {
                indices.extend((first..=last).take(MAX_LEN + 1))
            }
            _ => {
                let reason =
                    format!("`{}` is neither a place nor a range such as 0-6", abridged(item));
                return Err(Error::parameter("frozen", reason));
            }
        }
        if indices.len() > MAX_LEN {
            return Err(Error::parameter("frozen", format!("it lists more than {MAX_LEN} places")));
        }
    }
    Ok(indices)
}
