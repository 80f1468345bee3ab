//! A layout as the parameters of a scheme.

use bitbench_bits::substring::trim_start_matches;
use bitbench_bits::text::abridged;
use bitbench_naming::{Args, Error, Group, Param};

use crate::{CheckOrder, Layout, Position, Written};

/// The largest offset in bytes: that of the end of the longest data, 64 Mibit.
const MAX_OFFSET: u64 = 1 << 23;

/// A check's own parameters, followed by all those of a [`Layout`], for a descriptor.
#[macro_export]
macro_rules! params_with_layout {
    ($($own:expr),* $(,)?) => {
        &[
            $($own,)*
            $crate::Layout::ENDIAN,
            $crate::Layout::SKIP,
            $crate::Layout::TRAILER,
            $crate::Layout::AT,
            $crate::Layout::PREFIX,
            $crate::Layout::SUFFIX,
            $crate::Layout::SWAP,
            $crate::Layout::WRITTEN,
        ]
    };
}

impl Layout {
    /// The parameter `endian=big|little`.
    pub const ENDIAN: Param = Param::choice(
        "endian",
        &["big", "little"],
        "Whether the high or the low byte of the check comes first. Without it, the check's own \
         order.",
    )
    .optional()
    .disputed(&["big", "little"]);

    /// The parameter `skip=BYTES`.
    pub const SKIP: Param =
        Param::integer("skip", 0, MAX_OFFSET, "Leading bytes that the check does not cover.")
            .or("0");

    /// The parameter `trailer=BYTES`.
    pub const TRAILER: Param =
        Param::integer("trailer", 0, MAX_OFFSET, "Last bytes that the check does not cover.")
            .or("0");

    /// The parameter `at=BYTE|end`.
    pub const AT: Param = Param::text(
        "at",
        "BYTE|end",
        "The check stands before this byte of the data, counted from 0, or after all of it. \
         Without it, just before the trailer.",
    );

    /// The parameter `prefix=HEX`.
    pub const PREFIX: Param =
        Param::text("prefix", "HEX", "Bytes that are covered before the others, and are not sent.");

    /// The parameter `suffix=HEX`.
    pub const SUFFIX: Param =
        Param::text("suffix", "HEX", "Bytes that are covered after the others, and are not sent.");

    /// The parameter `swap=2|4|8`.
    pub const SWAP: Param = Param::choice(
        "swap",
        &["2", "4", "8"],
        "The covered bytes enter in words of this size, each reversed.",
    )
    .optional();

    /// The parameter `written=bytes|hex|lower-hex`.
    pub const WRITTEN: Param = Param::choice(
        "written",
        &["bytes", "hex", "lower-hex"],
        "Whether the check is sent as it is, or as ASCII digits, high digit first.",
    );

    /// All of these parameters.
    pub const PARAMS: &[Param] = params_with_layout![];

    /// The heading of [`PARAMS`](Self::PARAMS) in a form.
    pub const GROUP: Group = Group::new(
        "Layout of the frame",
        &["endian", "skip", "trailer", "at", "prefix", "suffix", "swap", "written"],
    );

    /// Reads those of the layout's parameters that the scheme has.
    ///
    /// # Errors
    /// If an offset or a string of bytes cannot be read.
    pub fn from_args(args: &Args) -> Result<Self, Error> {
        let mut layout = Self::default();
        for key in Self::PARAMS.iter().filter(|param| is_taken(args, param)).map(|param| param.key)
        {
            let Some(text) = args.text(key) else { continue };
            match key {
                "endian" => {
                    let orders = [CheckOrder::HighByteFirst, CheckOrder::LowByteFirst];
                    layout.endian = Some(args.pick(key, &orders)?);
                }
                "skip" => layout.skip = args.get(key)?,
                "trailer" => layout.trailer = args.get(key)?,
                "at" => layout.at = position(text)?,
                "prefix" => layout.prefix = hex_bytes(key, text)?,
                "suffix" => layout.suffix = hex_bytes(key, text)?,
                "swap" => layout.swap = Some(args.get(key)?),
                _ => {
                    layout.written =
                        args.pick(key, &[Written::Bytes, Written::Hex, Written::LowerHex])?;
                }
            }
        }
        Ok(layout)
    }

    /// The keys and values that spell this layout, without those that are at their defaults.
    pub fn settings(&self) -> Vec<(&'static str, String)> {
        let mut settings = Vec::new();
        match self.endian {
            Some(CheckOrder::HighByteFirst) => settings.push(("endian", "big".into())),
            Some(CheckOrder::LowByteFirst) => settings.push(("endian", "little".into())),
            Some(CheckOrder::LowBitFirst) | None => {}
        }
        for (key, bytes) in [("skip", self.skip), ("trailer", self.trailer)] {
            if bytes > 0 {
                settings.push((key, bytes.to_string()));
            }
        }
        match self.at {
            Position::BeforeTrailer => {}
            Position::Byte(offset) => settings.push(("at", offset.to_string())),
            Position::End => settings.push(("at", "end".into())),
        }
        for (key, bytes) in [("prefix", &self.prefix), ("suffix", &self.suffix)] {
            if !bytes.is_empty() {
                settings.push((key, bytes.iter().map(|byte| format!("{byte:02x}")).collect()));
            }
        }
        if let Some(size) = self.swap {
            settings.push(("swap", size.to_string()));
        }
        match self.written {
            Written::Bytes => {}
            Written::Hex => settings.push(("written", "hex".into())),
            Written::LowerHex => settings.push(("written", "lower-hex".into())),
        }
        settings
    }
}

/// Whether the scheme has this parameter, and not one of its own under the same key.
fn is_taken(args: &Args, param: &Param) -> bool {
    let is_reserved = [Layout::ENDIAN.key, Layout::SKIP.key].contains(&param.key);
    args.descriptor().param(param.key).is_some_and(|own| is_reserved || own.help == param.help)
}

fn position(typed: &str) -> Result<Position, Error> {
    if typed.eq_ignore_ascii_case("end") {
        return Ok(Position::End);
    }
    let number = Param::integer("at", 0, MAX_OFFSET, "").validate(typed);
    match number.ok().and_then(|digits| digits.parse().ok()) {
        Some(offset) => Ok(Position::Byte(offset)),
        None => Err(Error::parameter(
            "at",
            format!("`{}` is neither `end` nor an offset from 0 to {MAX_OFFSET}", abridged(typed)),
        )),
    }
}

/// Reads `1081`, `0x1081`, `hex:10 81` or `0x10,0x81`. Each group must be whole bytes.
fn hex_bytes(key: &str, typed: &str) -> Result<Vec<u8>, Error> {
    let refusal = || {
        let reason = "is not bytes in hex; write two digits for each, as in 0a81";
        Error::parameter(key, format!("`{}` {reason}", abridged(typed)))
    };
    let text = typed.trim_matches('"').to_ascii_lowercase();
    let mut bytes = Vec::new();
    for group in trim_start_matches(&text, "hex:").split([' ', ',', ':', '_']) {
        let digits = group.strip_prefix("0x").unwrap_or(group);
        let values: Option<Vec<u32>> = digits.chars().map(|digit| digit.to_digit(16)).collect();
        let values = values.filter(|values| values.len().is_multiple_of(2)).ok_or_else(refusal)?;
        bytes.extend(values.chunks(2).map(|pair| (pair[0] << 4 | pair[1]) as u8));
    }
    if bytes.is_empty() { Err(refusal()) } else { Ok(bytes) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unsent_bytes_are_read_in_the_usual_spellings_and_never_guessed() {
        for typed in ["1081", "0x1081", "hex:10 81", "0x10, 0x81", "10:81"] {
            assert_eq!(hex_bytes("prefix", typed), Ok(vec![0x10, 0x81]), "{typed}");
        }
        for typed in ["181", "1 3", "0x", "id", "é1"] {
            assert!(hex_bytes("prefix", typed).is_err(), "{typed}");
        }
    }
}
