#![doc = include_str!("../README.md")]

mod book;
mod cancellation;
mod code;
mod construction;
mod decoder;
mod erasure_design;
mod explain;
mod kernel;
mod lesson;
mod list;
mod order;
mod settings;
#[cfg(test)]
mod tests;

use bitbench_registry::{CodeEntry, Descriptor, Example, Family, Param, Preset};
pub use code::Polar;
pub use construction::Construction;
pub use decoder::Growth;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "polar",
    Family::Correct,
    "Sends data on the best bit-channels; decoded by successive cancellation",
)
.rank(130)
.main_param("n")
.textbook(book::TEXTBOOK)
.groups(book::GROUPS)
.synonyms(book::SYNONYMS)
.by_size(book::by_size)
.uses(&["5G"])
.lesson(lesson::LESSON)
.reading_notes(settings::reading_notes)
.other_readings(settings::other_readings)
.params(&[
    Param::integer(
        "n",
        2,
        construction::MAX_LEN as u64,
        "The bits in a codeword, a power of 2. Above 1024 it needs frozen or design=bec.",
    )
    .or("8"),
    Param::integer(
        "k",
        1,
        construction::MAX_LEN as u64,
        "The bits of data, without the CRC. Without it, what frozen leaves, or else half of n.",
    ),
    Param::text(
        "frozen",
        "PLACES",
        "The positions of u that are frozen to 0, counted from 0, as 0,1,2,4 or 0-2,4. Without it, \
         the least reliable by the design.",
    ),
    Param::text("crc", "POLY", "The generator of a CRC that follows the data, with its top term."),
    Param::integer("list", 1, list::MAX_PATHS as u64, "The list size: how many paths successive cancellation keeps.").aliases(&["l", "list-size"]).or("1"),
    Param::flag(
        "adaptive",
        "Whether the list starts at 1, and doubles only while no path passes the CRC. Without it, \
         true for a CRC of 11 bits or more.",
    )
    .optional(),
    Param::choice(
        "design",
        &["5g", "bec"],
        "How the bit-channels are ranked: by the order of 5G, or as Arıkan does, by their chance of \
         an erasure on a binary erasure channel.",
    ),
    Param::real("design-p", 0.001, 0.999, "The erasure chance that design=bec is made for.")
        .or("0.5"),
])
.presets(|| {
    vec![
        Preset::new("half-1024", "n=1024,k=512", "Rate 1/2 by the 5G order, with no list"),
        Preset::new(
            "list-1024",
            "n=1024,k=501,crc=x^11+x^10+x^9+x^5+1,list=8",
            "The same positions, with an 11-bit CRC that chooses among 8 paths",
        ),
    ]
})
.conventions(&[
    "The codeword is u × F^⊗m with F = [1 0; 1 1] and no bit reversal. The data, then its CRC, \
     fills the positions of u that are not frozen, from the lowest.",
    "Positions of u count from 0. The code is not systematic: the data does not appear in the \
     word.",
    "The decoder uses the min-sum rule, and a path metric is the sum of the magnitudes of the \
     log-likelihood ratios (LLRs) that the path contradicts. So their scale does not matter.",
    "With a CRC, the most likely path that passes is chosen, and if none does the word is flagged. \
     The CRC is the plain remainder, from a register of 0s.",
    "A tie is flagged: a bit whose LLR is 0 with no CRC to confirm the guess, or two best paths.",
    "Only the order of reliability is that of 5G. Its rate matching, interleavers and parity-check \
     bits are not applied.",
])
.examples(&[Example::new("polar:n=8,k=4", "1010", "01011010").flipping(&[3])]);

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, settings::build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_polar as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "polar:n=2,k=2",
    "polar:n=16,frozen=0-4,8,9,15",
    "polar:n=16,k=5,list=4",
    "polar:n=16,k=7,design=bec,design-p=0.3",
    "polar:n=32,k=10,crc=x^6+x^5+1,list=2",
    "polar:n=64,k=20,crc=1011,list=3,adaptive=true"
);
