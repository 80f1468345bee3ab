#![doc = include_str!("../README.md")]

mod book;
mod code;
mod decoder;
mod explain;
mod frame;
mod interleaver;
#[cfg(test)]
mod itpp;
mod kernel;
mod lesson;
mod lte;
mod puncturing;
#[cfg(test)]
mod tests;

use bitbench_registry::{
    Args, Blocks, Code, CodeEntry, Descriptor, Error, Example, Family, Param, Preset, RateMatched,
};
use bitbench_trellis::{Generator, Merge, OctalDoubt, Register, Taps, Trellis};

use crate::code::Turbo;
use crate::decoder::Settings;
use crate::interleaver::Interleaver;
use crate::puncturing::{Puncturing, Tail};

/// The longest constraint length, which has 256 states.
const MAX_LENGTH: usize = 9;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "turbo",
    Family::Correct,
    "Two recursive encoders, whose decoders exchange extrinsic values",
)
.rank(110)
.main_param("permutation")
.textbook(book::TEXTBOOK)
.groups(book::GROUPS)
.synonyms(book::SYNONYMS)
.other_readings(|args| Vec::from_iter(args.spec().with_digits_as_bits(&TAPS)))
.lesson(lesson::LESSON)
.reading_notes(reading_notes)
.uses(&["LTE", "4G", "3G", "deep-space links"])
.params(&[
    Param::text("feedback", "OCTAL", "The taps that each encoder feeds back.").or("7"),
    Param::text("generator", "OCTAL", "The taps of each encoder's parity bit.").aliases(&["g", "feedforward"]).or("5"),
    Param::text(
        "permutation",
        "3,1,4,2|qpp",
        "The data bits in the order in which the second encoder reads them, or qpp for that of LTE. \
         Without it, a fixed order for any length.",
    ).aliases(&["interleaver", "pi"]),
    Param::choice(
        "decoder",
        &["max-log", "log-map"],
        "Whether BCJR takes only the most likely path, or adds the probabilities of all paths.",
    ),
    Param::real("scale", 0.01, 1.0, "The scaling factor by which max-log multiplies its extrinsic values.").or("0.75"),
    Param::integer("iterations", 1, 32, "The most iterations. In one iteration, each decoder runs once.").or("6"),
    Param::choice(
        "tail",
        &["zero", "none"],
        "Whether each encoder sends a tail that returns it to the zero state.",
    ),
    Param::text(
        "puncture",
        "PATTERN",
        "Runs cyclically over the output, and keeps the bits at its 1s. 110101 gives rate 1/2.",
    ),
])
.presets(|| {
    vec![Preset::new(
        "lte",
        "feedback=13,generator=15,permutation=qpp",
        "3GPP TS 36.212: 188 lengths from 40 to 6,144 bits",
    )]
})
.conventions(&[
    "Each data bit is sent with its first and its second parity bit. Then come the tails of the \
     first and the second encoder, each step as its input and its parity. Without a permutation, \
     the second reads bits 1, 2, 4, 7, 11, …: each jump is one longer, modulo the next power of \
     two, and bits past the end are skipped.",
    "The feedback and the generator are written as for convolutional, with the highest bit at the \
     newest input. The order of the bits matches IT++'s Turbo_Codec.",
    "permutation=3,1,4,2 counts from 1: the second encoder reads bit 3 first. A list with a 0 in it \
     counts from 0. Longer data is cut into blocks of its length.",
    "Soft values are log-likelihood ratios, and positive means 0. A hard bit counts as ±5, unless \
     a channel gives its reliability.",
    "The decoders stop when an iteration changes no decision, and flag a word on which they end in \
     disagreement. They can also agree on wrong data, so LTE puts a CRC in front.",
])
.examples(&[
    Example::new(
        "turbo:permutation=1,5,2,8,4,3,7,6",
        "10111010",
        "111 010 100 101 100 010 110 001 0000 1100",
    )
    .flipping(&[1, 4, 7, 15]),
]);

/// The parameters that are taps.
const TAPS: [&str; 2] = ["feedback", "generator"];

fn octal_doubt(args: &Args) -> OctalDoubt {
    let mut doubt = OctalDoubt::default();
    for key in TAPS {
        doubt.examine(key, &[Vec::from_iter(args.text(key))]);
    }
    doubt
}

/// The notes on taps that were read as octal, and may have been meant as bits or as a polynomial.
fn reading_notes(args: &Args) -> Vec<String> {
    let taps = TAPS.iter().filter_map(|key| args.get::<Generator>(key).ok());
    let span = taps.map(Generator::span).max().unwrap_or(0);
    let mut notes = Vec::from_iter(octal_doubt(args).note(span));
    let is_feedback_polynomial = args.text("feedback").is_some_and(Generator::is_polynomial);
    if is_feedback_polynomial && args.text("generator") == Some("1") {
        notes.push(
            "generator=1 is read as octal, so it taps the oldest bit alone. For the polynomial 1, \
             which taps the newest, write generator=D^0."
                .into(),
        );
    }
    notes
}

/// The trellis of each encoder: it sends the data bit, and then a parity bit.
fn constituent(args: &Args) -> Result<Trellis, Error> {
    let feedback: Generator = args.get("feedback")?;
    let generator: Generator = args.get("generator")?;
    let length = feedback.span().max(generator.span());
    let mask = |key: &str, taps: Generator| {
        let mask = taps.mask(length.min(MAX_LENGTH), Taps::MsbNewest);
        let too_long = format!("it spans {length} bits, past the limit of {MAX_LENGTH}");
        mask.filter(|_| taps.span() <= MAX_LENGTH).ok_or(Error::parameter(key, too_long))
    };
    let fed_back = mask("feedback", feedback)?;
    let parity = mask("generator", generator)?;
    if fed_back & 1 == 0 || fed_back == 1 {
        let reason = format!(
            "in a register of length {length}, it must tap the newest bit and at least one stage, \
             as 7 does beside the generator 5, and 13 beside 15"
        );
        return Err(Error::parameter("feedback", reason));
    }
    if parity == 0 || parity == fed_back {
        let reason = "it must not be zero or the feedback, or the parity bits would add nothing";
        return Err(Error::parameter("generator", reason));
    }
    let register = Register::new(length - 1, vec![fed_back, parity]).with_feedback(fed_back);
    Ok(Trellis::new(vec![register]))
}

fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let merge = args.pick("decoder", &[Merge::MaxLog, Merge::LogMap])?;
    let scale = if merge == Merge::MaxLog { args.get("scale")? } else { 1.0 };
    let settings = Settings { merge, scale, iterations: args.get("iterations")? };
    let interleaver = args.optional("permutation")?.unwrap_or(Interleaver::Triangular);
    let block_len = interleaver.only_len();
    let trellis = constituent(args).map_err(|error| match error {
        Error::Parameter { key, reason } => {
            Error::parameter(&key, octal_doubt(args).explained(reason))
        }
        error => error,
    })?;
    let tail = args.pick("tail", &[Tail::Zero, Tail::None])?;
    let puncturing = Puncturing::new(&trellis, tail, args.optional("puncture")?)?;
    let code = Turbo::new(trellis, interleaver, settings);
    match puncturing {
        Some(puncturing) => Blocks::optional(RateMatched::new(code, puncturing), block_len),
        None => Blocks::optional(code, block_len),
    }
}

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_turbo as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "turbo:lte",
    "turbo:decoder=log-map,iterations=3",
    "turbo:tail=none,puncture=110101",
    "turbo:puncture=111011"
);
