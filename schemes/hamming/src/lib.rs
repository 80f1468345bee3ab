#![doc = include_str!("../README.md")]

mod book;
mod code;
mod explain;
mod layout;
mod lesson;
mod matlab;

use bitbench_registry::{
    Args, Blocks, Code, CodeEntry, Descriptor, Error, Example, Family, Mode, Param, Parity,
};
pub use code::Hamming;
pub use layout::Order;
use matlab::Hammgen;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "hamming",
    Family::Correct,
    "Overlapping parity checks whose syndrome is the position of one error",
)
.rank(30)
.main_param("order")
.textbook(book::TEXTBOOK)
.groups(book::GROUPS)
.synonyms(book::SYNONYMS)
.disputes(book::DISPUTES)
.conversions(book::CONVERSIONS)
.by_size(book::by_size)
.uses(&["ECC memory", "teletext"])
.params(&[
    Param::choice("order", &["ltr", "rtl"], "Whether position 1 is at the left or at the right.")
        .spellings(&[
            ("left", "ltr"),
            ("left-to-right", "ltr"),
            ("from-left", "ltr"),
            ("right", "rtl"),
            ("right-to-left", "rtl"),
            ("from-right", "rtl"),
        ])
        .disputed(&["ltr", "rtl"]),
    Parity::PARAM.disputed(&["even", "odd"]),
    Param::flag("extended", "Add an overall parity bit, to detect two errors as well (SECDED)."),
    Param::choice(
        "layout",
        &["positions", "matlab"],
        "Whether check bits stand at the powers of two, or lead as in MATLAB's hammgen.",
    )
    .disputed(&["positions", "matlab"]),
    Blocks::PARAM,
    Mode::PARAM,
])
.lesson(lesson::LESSON)
.conventions(&[
    "Check bits stand at positions 1, 2, 4 and so on, counted from the left with order=ltr and \
     from the right with order=rtl. With layout=matlab they come first.",
    "Books differ. One that encodes 10011010 as 011100101010 counts from the left (order=ltr); one \
     that encodes 1001101 as 10011100101 counts from the right (order=rtl).",
    "The data keeps its written order under both numberings.",
    "The overall bit of extended=true is at the right end: the last position, or position 0 under \
     rtl.",
    "layout=matlab is the code of hammgen, for 4, 11, 26, … data bits: the columns of H are 1, x, \
     x², … modulo the polynomial of gfprimdf, with the constant term on top.",
    "komm puts the check bits last. To match it, give its G or H to the scheme linear.",
    "With layout=positions, the syndrome is the position of the error in binary, followed by the \
     overall check if there is one.",
])
.examples(&[
    Example::new("hamming", "10011010", "011100101010").flipping(&[10]),
    Example::new("hamming:order=rtl", "ascii7:M", "10011100101").flipping(&[7]),
    Example::new("hamming:extended=true", "1011", "01100110").flipping(&[2, 6]),
    Example::new("hamming:layout=matlab", "1001", "0111001").flipping(&[5]),
]);

/// `hammgen`'s code, which has none of the variants of the other layout.
fn hammgen(args: &Args) -> Result<Hammgen, Error> {
    for (key, usual) in [("order", "ltr"), ("parity", "even"), ("extended", "false")] {
        if args.text(key) != Some(usual) {
            let reason = format!("layout=matlab is hammgen's code, which has only {key}={usual}");
            return Err(Error::parameter(key, reason));
        }
    }
    Ok(Hammgen { mode: Mode::from_args(args)? })
}

fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    if args.text("layout") == Some("matlab") {
        return Blocks::optional(hammgen(args)?, args.optional("block")?);
    }
    let code = Hamming::new(args.pick("order", &[Order::LeftToRight, Order::RightToLeft])?)
        .with_parity(Parity::from_args(args, "parity")?)
        .extended(args.get("extended")?)
        .in_mode(Mode::from_args(args)?);
    Blocks::optional(code, args.optional("block")?)
}

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_hamming as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "hamming:block=4",
    "hamming:order=rtl,extended=true,parity=odd",
    "hamming:mode=detect,parity=odd",
    "hamming:layout=matlab,block=11,mode=detect"
);
