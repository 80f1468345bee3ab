//! Whole simulations: random data, encoder, channel, decoder and counting, set-up included.

use std::process::Command;

use bitbench_analysis::{Counts, Simulation, Stop};
use bitbench_catalog::Coder;
use bitbench_channel::Channel;

use crate::measure::{MEGABIT, race, row, time, words_of};

/// Each run is about this many data bits.
const BITS: u64 = 200_000_000;

fn simulate(scheme: &str, channel: &str, threads: usize) -> (f64, Counts) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let mut counts = Counts::default();
    let seconds = time(|| {
        let coder = Coder::named(scheme).unwrap();
        let k = coder.default_len().unwrap();
        let simulation = Simulation::new(coder, k, 1).unwrap();
        let stop = Stop { frames: BITS / k as u64, errors: u64::MAX };
        counts = pool.install(|| {
            simulation.run(&Channel::named(channel).unwrap(), counts, stop, |_| true).unwrap()
        });
    });
    (seconds * 1e6 / counts.bits as f64, counts)
}

pub fn run() {
    let mut theirs = 0.0;
    let itpp = || {
        let [seconds, bits, errors]: [f64; 3] = std::array::from_fn({
            let words = words_of(&mut Command::new(concat!(env!("OUT_DIR"), "/itpp")));
            move |at| words[at].parse().unwrap()
        });
        theirs = errors / bits;
        seconds * 1e6 / bits
    };
    let hamming = |threads| simulate("hamming:block=4", "bsc:p=0.01", threads);
    let times = race(|| hamming(1).0, itpp);
    let ours = hamming(1).1.ber().value;
    assert!((ours / theirs - 1.0).abs() < 0.1, "bit error rates of {ours} and {theirs}");
    row("Simulation, Hamming (7,4), bsc p=0.01", MEGABIT, times, "IT++", 10.0);

    for (name, scheme, channel) in [
        ("BCH (63,45) at 5 dB", "bch:n=63,k=45", "awgn:ebn0=5"),
        ("Reed-Solomon (255,223) at 5.5 dB", "reed-solomon:n=255,k=223", "awgn:ebn0=5.5"),
    ] {
        let times = race(|| simulate(scheme, channel, 2).0, || simulate(scheme, channel, 1).0);
        assert_eq!(simulate(scheme, channel, 1).1, simulate(scheme, channel, 2).1);
        row(&format!("Simulation on two threads, {name}"), MEGABIT, times, "one thread", 1.8);
    }
}
