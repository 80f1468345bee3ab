//! From typed settings, or a pasted line of the catalogue, to a CRC.

mod generator;

use bitbench_bits::substring;
use bitbench_bits::text::abridged;
use bitbench_registry::{Appended, Args, Code, Error};

use crate::part::Truncated;
use crate::{Crc, Model};

pub(crate) fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let model = generator::read(args)?;
    let model = model
        .with_init(number(args, "init", model.width)?.unwrap_or(0))?
        .with_xorout(number(args, "xorout", model.width)?.unwrap_or(0))?
        .reflected(args.get("refin")?, args.get("refout")?);
    if let Some(stated) = number(args, "check", model.width)? {
        verify("check", stated, Crc::catalogue_check(model))?;
    }
    if let Some(stated) = number(args, "residue", model.width)? {
        verify("residue", stated, model.residue())?;
    }
    let make = args.pick("order", &[Crc::new, Crc::on_wire])?;
    let crc = make(model);
    let warnings = warnings(args, model);
    Ok(match Truncated::from_args(&crc, args)? {
        Some(part) => Box::new(Appended::from_args(part, args)?.warning_of(warnings)),
        None => Box::new(Appended::from_args(crc, args)?.warning_of(warnings)),
    })
}

fn verify(key: &str, stated: u128, actual: u128) -> Result<(), Error> {
    if stated != actual {
        let reason = format!("these parameters give {actual:#x}, not {stated:#x}");
        return Err(Error::parameter(key, reason));
    }
    Ok(())
}

/// Where the name or a value is likely to promise something else than it gives.
fn warnings(args: &Args, model: Model) -> Vec<String> {
    let mut warnings = Vec::new();
    let is_png = args.typed_preset().is_some_and(|name| name.eq_ignore_ascii_case("png"));
    if is_png && args.text("endian").is_none() {
        warnings.push(
            "PNG has this CRC, but stores it high byte first, and here it is written low byte \
             first. For a chunk's type, data and CRC, add endian=big."
                .into(),
        );
    }
    if args.spec().preset.as_deref() == Some("CRC-32/CKSUM") && args.text("suffix").is_none() {
        warnings.push(
            "The command cksum also covers the length of the data, so it prints another number. \
             To match it, give the length as a suffix, low byte first and without high zero \
             bytes: suffix=09 for 9 bytes."
                .into(),
        );
    }
    for key in ["init", "xorout"] {
        if args.spec().get(key) == Some("1") && model.width > 1 {
            warnings.push(format!(
                "{key}=1 is the number 1. In MATLAB a lone 1 means all 1s, which is {key}={:#x}.",
                model.mask()
            ));
        }
    }
    warnings
}

/// A register value: hex with `0x`, `width` bits, or a decimal number that cannot be taken for either.
fn number(args: &Args, key: &str, width: usize) -> Result<Option<u128>, Error> {
    let Some(typed) = args.text(key) else { return Ok(None) };
    let text = substring::replace_any(&typed.to_ascii_lowercase(), "_ ", "");
    let is_binary = text.bytes().all(|digit| b"01".contains(&digit));
    let value = match (text.strip_prefix("0x"), text.strip_prefix("0b")) {
        (Some(digits), _) => u128::from_str_radix(digits, 16).ok(),
        (_, Some(digits)) => u128::from_str_radix(digits, 2).ok(),
        _ if is_binary && (text.len() == width || text.trim_start_matches('0').len() <= 1) => {
            u128::from_str_radix(&text, 2).ok()
        }
        _ if is_binary || text.starts_with('0') => None,
        _ => text.parse().ok(),
    };
    if value.is_none() {
        let reason = format!(
            "`{}` is not clearly a number of {width} bits; write hex as in 0xffff, or bits as in \
             0b101",
            abridged(typed)
        );
        return Err(Error::parameter(key, reason));
    }
    Ok(value)
}
