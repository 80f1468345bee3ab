//! From typed settings to a checksum, and the named sets of them.

use bitbench_bits::substring;
use bitbench_bits::text::abridged;
use bitbench_registry::{Appended, Args, Code, Error, Preset};

use crate::{Arithmetic, Checksum, Sent, reduced};

/// The name, the settings and the uses of each preset.
pub(crate) const PRESETS: [[&str; 3]; 10] = [
    [
        "internet",
        "width=16,arithmetic=ones,send=complement,pad=true",
        "IPv4, TCP, UDP and ICMP (RFC 1071)",
    ],
    ["intel-hex", "width=8,arithmetic=modular,send=negation", "The records of Intel HEX files"],
    ["nmea", "width=8,arithmetic=xor,send=sum", "The XOR of bytes: NMEA 0183, between $ and *"],
    ["sum-8", "width=8,arithmetic=modular,send=sum", "The plain sum of bytes, as in XMODEM"],
    ["sum-16", "width=8,check-width=16,arithmetic=modular,send=sum", "The sum of bytes in 16 bits"],
    [
        "s-record",
        "width=8,arithmetic=modular,send=complement",
        "The records of Motorola S-record files",
    ],
    [
        "nmea-sentence",
        "width=8,arithmetic=xor,send=sum,skip=1,trailer=1,at=end,written=hex",
        "A whole NMEA 0183 sentence, from the $ to the two digits",
    ],
    [
        "ipv4",
        "width=16,arithmetic=ones,send=complement,pad=true,at=10",
        "An IPv4 header, with the check in its place",
    ],
    [
        "modbus-ascii",
        "width=8,arithmetic=modular,send=negation",
        "Modbus ASCII, over the bytes that its digits spell",
    ],
    [
        "xbee",
        "width=8,arithmetic=modular,send=complement,skip=3",
        "A whole XBee API frame from its 7e on, with any escaping undone",
    ],
];

pub(crate) fn presets() -> Vec<Preset> {
    PRESETS.map(|[name, settings, summary]| Preset::new(name, settings, summary)).into()
}

pub(crate) fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let arithmetics = [Arithmetic::OnesComplement, Arithmetic::Modular, Arithmetic::Xor];
    let arithmetic = args.pick("arithmetic", &arithmetics)?;
    let sent = args.pick("send", &[Sent::Complement, Sent::Sum, Sent::Negation])?;
    let width = args.get("width")?;
    let mut checksum = Checksum::new(width, arithmetic, sent)?
        .with_check_width(args.optional("check-width")?.unwrap_or(width))?
        .padded(args.get("pad")?);
    if args.get("reflect")? {
        checksum = checksum.reflected();
    }
    if reduced::is_asked_for(args)? {
        return Ok(Box::new(Appended::from_args(reduced::read(checksum, args)?, args)?));
    }
    let checksum = checksum.with_init(hex_number(args, "init")?)?;
    let mut warnings = Vec::new();
    if arithmetic == Arithmetic::OnesComplement && checksum.width == 1 {
        warnings.push(
            "A one's-complement sum of one bit only tells whether any bit is 1, so most errors \
             pass. For a parity bit, use arithmetic=xor."
                .into(),
        );
    }
    Ok(Box::new(Appended::from_args(checksum, args)?.warning_of(warnings)))
}

/// Reads the parameter `key` as hex. Digits that would be another number in decimal need their `0x`.
pub(crate) fn hex_number(args: &Args, key: &str) -> Result<u64, Error> {
    let typed = args.text(key).unwrap_or("0");
    let text = substring::replace_any(&typed.to_ascii_lowercase(), "_", "");
    let refusal = |reason: &str| Error::parameter(key, format!("`{}` {reason}", abridged(typed)));
    let value = u64::from_str_radix(text.strip_prefix("0x").unwrap_or(&text), 16)
        .map_err(|_| refusal("is not a number in hex of up to 64 bits, as in 0x3a"))?;
    match text.parse::<u64>() {
        Ok(decimal) if decimal != value => Err(refusal(&format!(
            "may be hex or decimal; write {value:#x} for the one, or {decimal:#x} for the other"
        ))),
        _ => Ok(value),
    }
}
