#![doc = include_str!("../README.md")]

mod book;
mod code;
mod collisions;
mod encoder;
mod explain;
mod feedback;
mod generators;
mod kernel;
mod lesson;
mod machine;
mod several;
mod viterbi;

use bitbench_registry::{
    Args, Code, CodeEntry, Collision, Descriptor, Error, Example, Family, Param, Preset,
};
pub use bitbench_trellis::Taps;
pub use code::Convolutional;
pub use machine::Tail;

use crate::generators::Generators;
use crate::machine::Machine;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "convolutional",
    Family::Correct,
    "XORs of a shift register's bits, decoded by the Viterbi algorithm",
)
.rank(100)
.main_param("generators")
.textbook(book::TEXTBOOK)
.groups(book::GROUPS)
.synonyms(book::SYNONYMS)
.conversions(book::CONVERSIONS)
.other_readings(book::other_readings)
.uses(&["Wi-Fi", "GSM", "satellite links"])
.aliases(&["viterbi"])
.params(&[
    Param::text(
        "generators",
        "OCTAL,OCTAL",
        "The taps of each output: in octal, or as 0b111,0b101 or [1 1 1],[1 0 1] or 1+D+D^2,1+D^2. \
         Several inputs are rows: [23 35 0; 0 5 13].",
    ).aliases(&["g", "generator", "poly"])
    .or("7,5"),
    Param::text(
        "length",
        "K",
        "The constraint length, up to 15, or one for each input. Without it, that of the longest \
         generator.",
    ).aliases(&["k", "constraint-length"]),
    Param::text(
        "feedback",
        "OCTAL",
        "The taps that are fed back, for each input. A generator equal to it sends the data as it is.",
    ),
    Param::choice("taps", &["msb", "lsb"], "Which end of a generator taps the newest bit.")
        .disputed(&["msb", "lsb"]),
    Param::choice(
        "tail",
        &["zero", "none", "biting"],
        "Whether a tail returns the register to zero, there is no tail, or it starts in the state \
         in which it will end (tail-biting).",
    ).spellings(&[("terminated", "zero"), ("zero-tail", "zero"), ("no-tail", "none"), ("truncated", "none"), ("unterminated", "none"), ("no", "none"), ("false", "none"), ("tail-biting", "biting")]).aliases(&["termination"])
    .disputed(&["zero", "none", "biting"]),
    Param::text(
        "puncture",
        "PATTERN",
        "Runs cyclically over the output, and keeps the bits at its 1s.",
    ),
    Collision::PARAM,
])
.presets(|| {
    vec![
        Preset::new(
            "voyager",
            "generators=171,133",
            "The K=7 code of rate 1/2, without the inverted output of NASA and CCSDS",
        ),
        Preset::new(
            "wifi",
            "generators=133,171",
            "IEEE 802.11a; puncture=1110 gives rate 2/3, and 111001 gives 3/4",
        ),
    ]
})
.lesson(lesson::LESSON)
.conventions(&[
    "Generators are octal, and with taps=msb their highest bit taps the newest input. Each step \
     sends its outputs in the order of the generators.",
    "taps=msb matches MATLAB's poly2trellis, IT++, CCSDS and IEEE 802.11. libfec, libcorrect and \
     komm match taps=lsb.",
    "The preset voyager inverts nothing. CCSDS sends 171 and then 133 inverted; NASA's Deep Space \
     Network sends 133 inverted and then 171. Flip those bits to compare words.",
    "tail=zero appends K − 1 zeros. MATLAB's convenc appends nothing: tail=none.",
    "convolutional:poly2trellis(3,[7 5],7) takes MATLAB's call as it is, with tail=none.",
    "In a polynomial, D, x and z^-1 are delays, so 1 is the newest bit. A ratio gives the feedback: \
     generators=1,5/7 is generators=7,5,feedback=7.",
    "With feedback, tail=zero feeds in the bits that empty the register, and sends their outputs.",
    "Several inputs take the data bits in turn, and their tail has the longest K − 1 steps. A single \
     column is one input.",
    "The puncturing pattern runs over the output stream, as MATLAB's does; it is not a matrix \
     with a row for each generator.",
    "In soft values, positive means 0. The Viterbi algorithm always gives an answer, so put a CRC \
     in front to detect a wrong one.",
])
.shorthand(book::shorthand)
.former_reading(generators::flattened)
.reading_notes(book::reading_notes)
.alternatives(generators::reordered)
.examples(&[
    Example::new("convolutional", "1011", "11 10 00 01 01 11").flipping(&[3]),
    Example::new("convolutional:generators=7,5,feedback=7", "1011", "11 01 10 10 01 11")
        .flipping(&[3]),
    Example::new("convolutional:generators=[3 1 3; 1 2 2]", "11 01 10", "110 000 001 111")
        .flipping(&[5]),
]);

fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let generators = Generators::from_args(args)?;
    let taps = args.pick("taps", &[Taps::MsbNewest, Taps::LsbNewest])?;
    let tail = args.pick("tail", &[Tail::Zero, Tail::None, Tail::Biting])?;
    let puncture = args.optional("puncture")?;
    let mut code = Machine::new(&generators.inputs, taps, tail, puncture)
        .and_then(Convolutional::of)
        .map_err(|error| generators.explain(error))?;
    if args.get(Collision::PARAM.key)? {
        code = code.allowing_collisions();
    }
    Ok(Box::new(code))
}

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_convolutional as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "convolutional:voyager",
    "convolutional:wifi,puncture=111001,tail=none",
    "convolutional:generators=13,15,17,tail=biting",
    "convolutional:generators=23,35,taps=lsb,puncture=1110",
    "convolutional:generators=23,35,tail=biting,puncture=111001",
    "convolutional:generators=0b1011,0b1101,0b1111,tail=none",
    "convolutional:generators=3,1,length=4",
    "convolutional:generators=6,5",
    "convolutional:generators=[3 1 3; 1 2 2],tail=biting,puncture=111110",
    "convolutional:generators=[7 0 5; 0 1 1],feedback=7,1",
    "convolutional:generators=[1 0 1; 0 1 1],length=1,1"
);
