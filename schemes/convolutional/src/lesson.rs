//! How exercises state the scheme, and help with it.

use bitbench_bits::text::{count, join, list};
use bitbench_registry::{Args, Clause, Lesson, Slip};
use bitbench_trellis::{Register, Taps};

use crate::generators::Generators;
use crate::machine::{Machine, Tail};

pub(crate) const LESSON: Lesson = Lesson::new("Convolutional code", STATEMENT)
    .values(values)
    .slips(SLIPS)
    .writing_sections(&[Clause::new("Shift register").when(&["puncture="])])
    .encoding_hint(
        "Make a table with a row for each step: the input bit, the state of the shift register, \
         and each output as the XOR of the bits that its generator taps.",
    )
    .decoding_hint(
        "Use the Viterbi algorithm. At each step of the trellis, add the branch metrics to the \
         path metrics, and keep the survivor into each state. Then trace back from the end.",
    )
    .size_rule(
        "Every step sends all its outputs that are not punctured. So do the steps of the tail.",
    );

const STATEMENT: &[Clause] = &[
    Clause::new(
        "Use the convolutional code with the generators {=polynomials}, where D is a delay \
             of one step.",
    )
    .covers(&["generators", "length", "feedback", "taps"]),
    Clause::new(
        "The data bits go to its {=inputs} inputs in turn, and each output is the XOR of what the \
         inputs contribute to it.",
    ),
    Clause::new("Each step sends its outputs in that order."),
    Clause::new(
        "The register starts at zero, and after the data it is emptied by a tail of {=tail}.",
    )
    .when(&["tail=zero"]),
    Clause::new("The register starts at zero, and no tail follows the data.").when(&["tail=none"]),
    Clause::new(
        "The register starts in the state in which the data will leave it, and no tail \
             follows.",
    )
    .when(&["tail=biting"]),
    Clause::new(
        "Repeat the pattern {puncture} along the output, and send only the bits at its 1s.",
    ),
];

const SLIPS: &[Slip] = &[
    Slip::new(
        "tail",
        "zero",
        "none",
        "That is right so far, but the tail is missing. Continue until the register holds only \
         zeros.",
    ),
    Slip::new(
        "tail",
        "none",
        "zero",
        "That has a tail. Here the codeword ends with the last data bit.",
    ),
    Slip::new(
        "tail",
        "biting",
        "none",
        "That is the answer for a register that starts at zero. With tail-biting, it starts in the \
         state in which the data will leave it.",
    ),
    Slip::new(
        "taps",
        "msb",
        "lsb",
        "That is the answer with the taps reversed. The term 1 is the newest bit.",
    ),
    Slip::new(
        "taps",
        "lsb",
        "msb",
        "That is the answer with the taps reversed. The term 1 is the newest bit.",
    ),
];

/// The generators of one input.
fn row(register: &Register) -> String {
    list((0..register.generators.len()).map(|output| register.transfer_function(output)))
}

fn machine(args: &Args) -> Option<Machine> {
    let inputs = Generators::from_args(args).ok()?.inputs;
    let taps = args.pick("taps", &[Taps::MsbNewest, Taps::LsbNewest]).ok()?;
    Machine::new(&inputs, taps, Tail::Zero, None).ok()
}

fn values(args: &Args) -> Vec<(&'static str, String)> {
    let Some(machine) = machine(args) else { return Vec::new() };
    let rows: Vec<String> = machine.trellis.registers().iter().map(row).collect();
    let mut values = vec![
        ("polynomials", join(&rows, "; for the next input, ")),
        ("tail", count(machine.tail_len(), "step")),
    ];
    if rows.len() > 1 {
        values.push(("inputs", rows.len().to_string()));
    }
    values
}
