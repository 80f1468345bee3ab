//! Runs bitbench beside each peer on the same data, checks that they agree, and prints the ratios.
//!
//! Arguments name the groups to run; with none, all run.

mod alist;
mod checks;
mod cliffs;
mod decoders;
mod identify;
mod iterative;
mod measure;
mod nr;
mod settings;
mod simulation;
mod sweep;
mod wimax;
mod workbench;

const GROUPS: [(&str, fn()); 14] = [
    ("viterbi", decoders::viterbi),
    ("reed-solomon", decoders::reed_solomon),
    ("bch", decoders::bch),
    ("checks", checks::in_memory),
    ("sum", checks::file),
    ("identify", identify::speed),
    ("delsum", identify::against_delsum),
    ("simulation", simulation::run),
    ("aff3ct", iterative::against_aff3ct),
    ("ldpc-toolbox", iterative::against_toolbox),
    ("agreement", iterative::agreement::run),
    ("cliffs", cliffs::goals),
    ("sweep", sweep::run),
    ("workbench", workbench::run),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = wanted.iter().find(|name| GROUPS.iter().all(|(known, _)| known != name))
    {
        eprintln!(
            "there is no group `{unknown}`, only {}",
            GROUPS.map(|(name, _)| name).join(", ")
        );
        std::process::exit(2);
    }
    println!("On {}.\n", measure::processor());
    println!("| Work | Ours | Peer | Ratio | Goal |\n|---|---|---|---|---|");
    for (_, run) in GROUPS
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name))
    {
        run();
    }
}
