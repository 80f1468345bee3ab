#![doc = include_str!("../README.md")]

mod book;
mod check;
mod explain;
mod halves;
mod lesson;
mod reduced;
mod running;
mod settings;
mod solver;
#[cfg(test)]
mod tests;

pub use bitbench_registry::layout::{Arithmetic, Sent};
use bitbench_registry::{CodeEntry, Descriptor, Example, Family, Param, params_with_layout};
pub use check::Checksum;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "checksum",
    Family::Detect,
    "The sum of the data's words, as in IP, TCP and UDP",
)
.rank(20)
.main_param("width")
.textbook(book::TEXTBOOK)
.groups(book::GROUPS)
.synonyms(book::SYNONYMS)
.group_width("width", 0)
.disputes(book::DISPUTES)
.refit(book::refit)
.uses(&["IPv4", "TCP", "UDP", "ICMP", "NMEA", "Intel HEX"])
.params(params_with_layout![
    Param::integer("width", 1, check::MAX_WIDTH as u64, "The bits in each word.")
        .aliases(&["bits", "word-size", "n"])
        .or("16"),
    Param::choice(
        "arithmetic",
        &["ones", "modular", "xor"],
        "Whether a carry out of the top wraps around, is dropped, or never happens.",
    ),
    Param::choice(
        "send",
        &["complement", "sum", "negation"],
        "What is sent: the sum with its bits flipped, the sum, or its two's complement.",
    )
    .disputed(&["complement", "sum", "negation"]),
    Param::integer(
        "check-width",
        1,
        check::MAX_WIDTH as u64,
        "The bits in the sum. Without it, as many as in a word.",
    ),
    Param::flag(
        "pad",
        "Whether whole bytes that end within a word are summed as if zeros followed.",
    ),
    Param::text("init", "HEX", "What the sum starts from.").or("0"),
    Param::flag("reflect", "Whether the bits of each word, and of the check, are reversed.")
        .disputed(&["false", "true"]),
    Param::integer("modulus", 2, reduced::MAX_MODULUS, "The sum is taken modulo this number."),
    Param::flag("bcd", "Whether the check is in decimal digits of 4 bits each (BCD)."),
    Param::choice("fold", &["add", "ones", "xor"], "The sum is cut into pieces, which are added without a carry, with an end-around carry, or by XOR.")
        .optional(),
    Param::integer("fold-width", 1, 32, "The bits in each piece of a fold. Without it, 4."),
    Param::integer(
        "sum-width",
        1,
        check::MAX_WIDTH as u64,
        "The bits that the sum keeps before a modulus or a fold. check-width is then the check's.",
    ),
    Param::text("xorout", "HEX", "What is XORed into the check last.").or("0"),
])
.presets(settings::presets)
.fitter(solver::fit)
.lesson(lesson::LESSON)
.conventions(&[
    "The data is added up as words of the given width, and the check follows it. With \
     arithmetic=ones, a carry out of the top wraps around.",
    "Words are read high byte first. endian changes only how the check is written; swap reverses \
     the bytes of the words.",
    "Where the complement of a one's-complement sum is sent, the receiver adds the data and the \
     check and wants all 1s (RFC 1071). So 0xffff may stand for a check of 0, but a word of \
     nothing but 0s fails.",
    "For a check in the middle of a header, give its place with at=: 10 in IPv4, 2 in ICMP. \
     Without it such a word passes only if its length is whole words, and the wrong bytes are \
     taken for its data.",
    "The preset internet sums an odd last byte as if a zero byte followed. That byte is not sent.",
])
.examples(&[
    Example::new("checksum:width=4", "dec:7,11,12,0,6", "dec:7,11,12,0,6,9").flipping(&[6])
]);

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, settings::build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_checksum as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "checksum:internet,endian=little",
    "checksum:intel-hex",
    "checksum:nmea,skip=1",
    "checksum:width=64",
    "checksum:width=1",
    "checksum:width=3,check-width=5,arithmetic=modular",
    "checksum:width=8,check-width=4,send=sum",
    "checksum:nmea-sentence",
    "checksum:xbee",
    "checksum:sum-8,xorout=0x55",
    "checksum:nmea,xorout=0x5,fold=xor,check-width=4",
    "checksum:sum-8,modulus=97,send=negation,init=0x300",
    "checksum:sum-16,bcd=true,reflect=true",
    "checksum:sum-8,fold=add,sum-width=16,send=complement",
    "checksum:internet,at=1,suffix=07",
    "checksum:width=4,init=0xb,reflect=true,written=lower-hex"
);
