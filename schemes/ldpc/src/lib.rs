#![doc = include_str!("../README.md")]

mod book;
mod claims;
mod code;
mod decoder;
mod encoder;
mod explain;
mod flipping;
mod girth;
mod graph;
mod kernel;
mod lesson;
mod nr;
mod peeling;
mod propagation;
mod settings;
mod structure;
#[cfg(test)]
mod tests;

use bitbench_registry::{CodeEntry, Descriptor, Example, Family, Param, Preset};
pub use code::Ldpc;
pub use decoder::{Algorithm, Decoder, Schedule};
pub use nr::BaseGraph;
use nr::MAX_LIFT;
use structure::PARITY_CHECK;

/// The most bits in a code block of 5G: 22 blocks, under graph 1.
const MAX_BLOCK: u64 = 22 * MAX_LIFT as u64;

/// The most bits that are sent of one code block, with repeats.
const MAX_SENT: u64 = 1 << 18;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "ldpc",
    Family::Correct,
    "Low-density parity checks, decoded by belief propagation",
)
.rank(120)
.main_param("parity-check")
.textbook(book::TEXTBOOK)
.groups(book::GROUPS)
.synonyms(book::SYNONYMS)
.by_size(book::by_size)
.aliases(&["gallager"])
.uses(&["5G", "Wi-Fi", "WiMAX", "DVB-S2", "CCSDS", "flash memory"])
.params(&[
    Param::matrix(
        PARITY_CHECK,
        "The rows of H, or @FILE for an alist. Without it, a small code to learn on.",
    )
    .aliases(&["h"]),
    Param::choice(
        "decoder",
        &["min-sum", "sum-product", "bit-flip"],
        "Belief propagation by min-sum or by the exact sum-product rule, or bit flipping, which \
         takes only the signs of soft values.",
    )
    .spellings(&[
        ("belief-propagation", "sum-product"),
        ("bp", "sum-product"),
        ("spa", "sum-product"),
        ("bit-flipping", "bit-flip"),
    ]),
    Param::real("scale", 0.01, 1.0, "The scaling factor by which min-sum multiplies its messages.")
        .or("0.75"),
    Param::choice(
        "schedule",
        &["layered", "flooding"],
        "Whether the variable nodes are updated after each check node, or after all of them.",
    ),
    Param::integer("iterations", 1, 1000, "The most iterations before the word is flagged.")
        .or("20"),
    Param::integer("graph", 1, 2, "The base graph of 5G, in place of H: k is 22 or 10 lifts."),
    Param::integer(
        "lift",
        2,
        MAX_LIFT as u64,
        "The lifting size Z: the side of 5G's blocks. Without it, 384.",
    ),
    Param::integer("n", 1, MAX_SENT, "The bits that 5G sends. Without it, all."),
    Param::integer(
        "k",
        1,
        MAX_BLOCK,
        "The bits in a code block of 5G, with its CRC. It chooses the graph and the lift.",
    ),
])
.presets(presets)
.conventions(&[
    "Each row of H is a check whose bits add up to 0. Unless it is given, H has the rows 11001000, \
     00110100, 10100010 and 01010001, and the data comes first.",
    "The check bits are placed as for linear: in the columns that have a single 1, if every row \
     has one (its rightmost); else in the independent columns met from the right.",
    "Soft values are log-likelihood ratios, positive for 0. A hard bit counts as ±5, unless its \
     channel is known. Sum-product holds values to ±40.",
    "Erasures are peeled first, which counts as no iteration, and a stopping set is flagged. \
     Decoding stops when every check holds and no belief is 0. A flagged word gives the last \
     decisions as its data.",
    "The layered schedule takes the checks one by one, from the first row.",
    "Bit flipping flips all bits that fail the most checks; of those, only the ones in the fewest \
     checks, if they differ in that.",
    "ldpc:nr is 3GPP TS 38.212, section 5.3.2. The first 2Z data bits are not sent, and n keeps \
     the first n of the rest, with no interleaving.",
    "With k, it is one code block at redundancy version 0: filler bits follow the data and are not \
     sent, and a large n repeats the circular buffer. Without graph, that is 2 if k ≤ 308, or if \
     k ≤ 3840 and k/n ≤ 0.67.",
])
.examples(&[
    Example::new("ldpc", "1011", "10111001").flipping(&[3]),
    Example::new("ldpc:parity-check=110100,011010,100011,001101,decoder=bit-flip", "001", "001011")
        .flipping(&[1]),
])
.refit(settings::refit)
.lesson(lesson::LESSON);

fn presets() -> Vec<Preset> {
    let summary = "The data channels of 5G New Radio: 3GPP TS 38.212";
    let mut nr = Preset::new("nr", "graph=1,lift=384", summary).uses(&["5G"]);
    nr.aliases.push("5g".into());
    vec![nr]
}

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, settings::build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_ldpc as _;
