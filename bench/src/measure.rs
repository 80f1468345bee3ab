//! Timing two things fairly, and printing a row.

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

/// Each side runs this many times, in turn, and its best time counts.
const ROUNDS: usize = 9;

/// The amount in a row whose times are for a million data bits.
pub const MEGABIT: (f64, &str) = (1.0, "Mbit/s");

/// The name of the processor, where the system gives it, and its widest vectors.
pub fn processor() -> String {
    let facts = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let name = facts.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let name = name.map_or(std::env::consts::ARCH, |(_, name)| name);
    let has = |flag: &str| facts.split_whitespace().any(|word| word == flag);
    match (has("avx512f"), has("avx2")) {
        (true, _) => format!("{name}, with AVX-512"),
        (false, true) => format!("{name}, with AVX2"),
        (false, false) => name.to_owned(),
    }
}

/// Runs `work` where a simulation has only one thread.
pub fn on_one_thread(work: impl FnOnce() + Send) {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(work);
}

/// The seconds that `work` takes.
pub fn time<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    start.elapsed().as_secs_f64()
}

/// The best seconds of each side. Taking turns gives both the same share of a noisy machine.
pub fn race(mut ours: impl FnMut() -> f64, mut theirs: impl FnMut() -> f64) -> (f64, f64) {
    (0..ROUNDS).fold((f64::MAX, f64::MAX), |best, _| (best.0.min(ours()), best.1.min(theirs())))
}

/// Prints the speeds at which `amount` of `unit` was done in the two times.
pub fn row(
    work: &str,
    (amount, unit): (f64, &str),
    (ours, theirs): (f64, f64),
    peer: &str,
    goal: f64,
) {
    let speed =
        |seconds: f64| format!("{:.*}", usize::from(amount / seconds < 100.0), amount / seconds);
    let verdict = if theirs / ours >= goal { "" } else { ", short" };
    println!(
        "| {work} | {} {unit} | {peer}: {} | {:.2}x | {goal}x{verdict} |",
        speed(ours),
        speed(theirs),
        theirs / ours
    );
}

/// What a program prints, split at white space.
pub fn words_of(command: &mut Command) -> Vec<String> {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(
        output.status.success(),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).split_whitespace().map(String::from).collect()
}

/// The binary that `cargo build --release` made.
pub fn bitbench() -> PathBuf {
    let path = PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/../target/release/bitbench"));
    assert!(path.exists(), "run `cargo build --release` first");
    path
}
