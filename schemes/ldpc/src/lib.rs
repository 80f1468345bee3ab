#![doc = include_str!("../README.md")]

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
mod structure;
#[cfg(test)]
mod tests;

use bitbench_algebra::SparseMatrix;
use bitbench_registry::{
    Args, Blocks, Code, CodeEntry, DataSize, Descriptor, Error, Example, Family, Param, Preset,
    Spec,
};
pub use code::Ldpc;
pub use decoder::{Algorithm, Decoder, Schedule};
pub use nr::BaseGraph;
use nr::MAX_LIFT;
use structure::PARITY_CHECK;

/// The code to learn on: four data bits in a square, with a check on each row and each column.
const SMALL: &str = "11001000,00110100,10100010,01010001";

/// The most bits that 5G sends of a word: 66 blocks, under graph 1.
const MAX_SENT: u64 = 66 * MAX_LIFT as u64;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "ldpc",
    Family::Correct,
    "Many small checks that pass messages until all hold",
)
.rank(120)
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
        "How errors are repaired. Bit flipping takes only the signs of soft values.",
    ),
    Param::real("scale", 0.01, 1.0, "What min-sum multiplies its messages by.").or("0.75"),
    Param::choice(
        "schedule",
        &["layered", "flooding"],
        "Whether the bits take in messages after each check, or after all of them.",
    ),
    Param::integer("iterations", 1, 1000, "The most iterations before the word is flagged.")
        .or("20"),
    Param::integer("graph", 1, 2, "The base graph of 5G, in place of H: k is 22 or 10 lifts."),
    Param::integer("lift", 2, MAX_LIFT as u64, "The side Z of 5G's blocks. Without it, 384."),
    Param::integer("n", 1, MAX_SENT, "The bits that 5G sends. Without it, all."),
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
    "Bit flipping turns all bits that fail the most checks; of those, only the ones in the fewest \
     checks, if they differ in that.",
    "ldpc:nr is 3GPP TS 38.212, section 5.3.2, with no filler bits. The first 2Z data bits are not \
     sent, and n keeps the first n of the rest, with no interleaving.",
])
.examples(&[
    Example::new("ldpc", "1011", "10111001").flipping(&[3]),
    Example::new("ldpc:parity-check=110100,011010,100011,001101,decoder=bit-flip", "001", "001011")
        .flipping(&[1]),
])
.refit(refit)
.lesson(lesson::LESSON);

fn presets() -> Vec<Preset> {
    let summary = "The data channels of 5G New Radio: 3GPP TS 38.212";
    let mut nr = Preset::new("nr", "graph=1,lift=384", summary).uses(&["5G"]);
    nr.aliases.push("5g".into());
    vec![nr]
}

/// For 5G, the graph and the lift that take just this much data.
fn refit(args: &Args, size: DataSize) -> Option<Spec> {
    args.text("graph")?;
    for graph in BaseGraph::ALL {
        if let Some(lift) = nr::lifts().find(|lift| lift * graph.data_blocks() == size.bits) {
            let mut spec = args.spec().clone();
            spec.settings.retain(|(key, _)| key != "n");
            return Some(spec.with("graph", graph as u8).with("lift", lift));
        }
    }
    None
}

fn decoder(args: &Args) -> Result<Decoder, Error> {
    let min_sum = Algorithm::MinSum { scale: args.get("scale")? };
    Ok(Decoder {
        algorithm: args.pick("decoder", &[min_sum, Algorithm::SumProduct, Algorithm::BitFlip])?,
        schedule: args.pick("schedule", &[Schedule::Layered, Schedule::Flooding])?,
        iterations: args.get("iterations")?,
    })
}

fn of_5g(args: &Args, graph: BaseGraph) -> Result<Ldpc, Error> {
    if args.text(PARITY_CHECK).is_some() {
        let reason = "5G has its own H; give either parity-check, or nr and its graph";
        return Err(Error::parameter(PARITY_CHECK, reason));
    }
    let lift = args.optional("lift")?.unwrap_or(MAX_LIFT);
    Ldpc::nr(graph, lift, args.optional("n")?, decoder(args)?)
}

fn of_matrix(args: &Args) -> Result<Ldpc, Error> {
    if let Some(key) = ["lift", "n"].into_iter().find(|key| args.text(key).is_some()) {
        let reason = "it belongs to the codes of 5G, as in ldpc:nr,graph=2,lift=16,n=320";
        return Err(Error::parameter(key, reason));
    }
    let matrix: SparseMatrix = match args.optional(PARITY_CHECK)? {
        Some(matrix) => matrix,
        None => SMALL.parse().map_err(|error| Error::parameter(PARITY_CHECK, error))?,
    };
    Ldpc::new(&matrix, decoder(args)?)
}

fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let code = match args.optional::<usize>("graph")? {
        Some(number) => of_5g(args, BaseGraph::ALL[number - 1])?,
        None => of_matrix(args)?,
    };
    let k = code.structure.k();
    Blocks::optional(code, Some(k))
}

inventory::submit!(CodeEntry::new(DESCRIPTOR, build));
