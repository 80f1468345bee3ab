#![doc = include_str!("../README.md")]

mod book;
mod catalogue;
mod check;
mod engine;
mod explain;
mod lesson;
mod model;
mod part;
mod settings;
mod solver;

use bitbench_algebra::{Radix, TypedPoly};
use bitbench_registry::layout::CrcPart;
use bitbench_registry::{Args, CodeEntry, Descriptor, Example, Family, Param, params_with_layout};
pub use check::Crc;
pub use model::Model;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "crc",
    Family::Detect,
    "The remainder of a polynomial division, with 117 standard models",
)
.rank(40)
.main_param("poly")
.textbook(book::TEXTBOOK)
.groups(book::GROUPS)
.synonyms(book::SYNONYMS)
.other_readings(book::with_width)
.uses(&["Ethernet", "Wi-Fi", "USB", "CAN", "Modbus", "ZIP"])
.params(params_with_layout![
    Param::text(
        "poly",
        "POLY",
        "The generator: 1011 or x^3+x+1 with its top term, or 0x1021 with a width.",
    )
    .aliases(&["g", "generator", "polynomial", "divisor", "p"]),
    Param::integer(
        "width",
        1,
        model::MAX_WIDTH as u64,
        "The bits in the check. Without it, the polynomial's degree.",
    )
    .aliases(&["degree", "r"]),
    Param::text("init", "HEX", "The register at the start, not reflected.")
        .aliases(&["initial", "seed"])
        .or("0"),
    Param::flag("refin", "Whether each byte enters lowest bit first.").aliases(&["reflect-in"]),
    Param::flag("refout", "Whether the register is read backwards at the end.")
        .aliases(&["reflect-out"]),
    Param::text("xorout", "HEX", "What is XORed into the result.")
        .aliases(&["xor-out", "final-xor"])
        .or("0"),
    Param::choice(
        "order",
        &["bytes", "wire"],
        "With wire, data and check are written in the order in which they cross the line.",
    )
    .disputed(&["bytes", "wire"]),
    Param::text("koopman", "HEX", "The generator without its term 1, in place of poly."),
    Param::text(
        "reversed",
        "HEX",
        "The generator backwards without its top term, in place of poly. It needs a width.",
    ),
    Param::text("check", "HEX", "The CRC of the text 123456789, to be verified."),
    Param::text("residue", "HEX", "The register after a good word, to be verified."),
    Param::text("name", "TEXT", "A label, as in a line pasted from the catalogue."),
    Param::integer(
        CrcPart::WIDTH_KEY,
        1,
        model::MAX_WIDTH as u64,
        "Only this many bits of the CRC are sent: the lowest, unless shift is given.",
    ),
    Param::integer(
        CrcPart::SHIFT_KEY,
        0,
        model::MAX_WIDTH as u64 - 1,
        "The lowest bits of the CRC that are not sent. With 8, a CRC-16 sends its high byte.",
    )
    .or("0"),
])
.presets(catalogue::presets)
.lesson(lesson::LESSON)
.reading_notes(reading_notes)
.conventions(&[
    "The check is the remainder of the data, followed by as many zeros as the width, divided by \
     the generator. Bits are written highest power first.",
    "The parameters are those of the CRC RevEng catalogue, and of the libraries crc, crccheck and \
     pycrc. A catalogue line can be pasted after crc:.",
    "A check of whole bytes goes low byte first when refout is true, else high byte first. PNG \
     stores CRC-32 with endian=big.",
    "With refin=true the data must be whole bytes, unless order=wire.",
    "zlib's crc32 is CRC-32. Python's binascii.crc_hqx is CRC-16/XMODEM, or CRC-16/IBM-3740 when \
     started at 0xffff.",
    "MATLAB's crcConfig with its defaults is the plain division: give poly alone. With \
     DirectMethod=true its InitialConditions are init here, but a lone 1 there means all 1s.",
    "The command cksum appends the length to the data, so it does not print CRC-32/CKSUM of the \
     data alone.",
])
.examples(&[
    Example::new("crc:poly=1011", "1011001", "1011001011").flipping(&[5]),
    Example::new("crc:CRC-16/MODBUS", "hex:01 03 7d 68 00 02", "hex:01 03 7d 68 00 02 5d bb")
        .flipping(&[20]),
])
.solver(solver::solve)
.fitter(solver::fit);

/// The note on a generator that may have been copied without its top term, and has no width.
fn reading_notes(args: &Args) -> Vec<String> {
    if args.text("width").is_some() {
        return Vec::new();
    }
    let poly = args.text("poly").and_then(|text| TypedPoly::read(text, Radix::Binary).ok());
    Vec::from_iter(poly.and_then(|poly| poly.top_term_note("poly")))
}

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, settings::build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_crc as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "crc:CRC-32,endian=big",
    "crc:CRC-5/USB",
    "crc:CRC-5/USB,order=wire",
    "crc:CRC-12/UMTS",
    "crc:CRC-82/DARC",
    "crc:CRC-8/AUTOSAR,skip=1",
    "crc:poly=110,init=1",
    "crc:poly=10",
    "crc:CRC-16/MODBUS,check-width=8",
    "crc:CRC-32,shift=3,check-width=5",
    "crc:CRC-5/USB,at=1",
    "crc:CRC-8/MAXIM-DOW,prefix=1081",
    "crc:CRC-8/SMBUS,swap=2,prefix=07,suffix=a5b6",
    "crc:CRC-6/GSM,written=hex",
    "crc:CRC-16/MODBUS,skip=1,trailer=1,at=0"
);
