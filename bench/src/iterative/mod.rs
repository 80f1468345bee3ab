//! Whole simulations of LDPC, turbo and polar codes on `awgn`, beside the fastest simulators.
//!
//! A peer gets a short trial of each of its ways to do the work, and the fastest of them races.

mod aff3ct;
pub mod agreement;
mod toolbox;

use std::ffi::OsString;
use std::fmt;

use bitbench_analysis::{Counts, Simulation, Stop};
use bitbench_catalog::Coder;
use bitbench_channel::Channel;

use self::aff3ct::Aff3ct;
use crate::measure::{MEGABIT, on_one_thread, race, row, time};
use crate::{nr, wimax};

/// The data bits in each of our turns, and in each of AFF3CT's.
const OUR_BITS: u64 = 40_000_000;
const PEER_BITS: u64 = 15_000_000;

/// What one or more turns came to.
#[derive(Clone, Copy, Default)]
struct Run {
    /// For a million data bits, in the last turn.
    seconds: f64,
    frames: u64,
    frame_errors: u64,
}

impl Run {
    /// Adds a `turn`, and returns its time.
    fn add(&mut self, turn: Self) -> f64 {
        self.frames += turn.frames;
        self.frame_errors += turn.frame_errors;
        self.seconds = turn.seconds;
        turn.seconds
    }

    fn fer(&self) -> f64 {
        self.frame_errors as f64 / self.frames as f64
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1e} from {} errors", self.fer(), self.frame_errors)
    }
}

struct Work {
    title: &'static str,
    scheme: String,
    data_len: usize,
    ebn0: f64,
    /// The ratio to AFF3CT that it should reach, at a frame error rate of no more than `most_fer`.
    goal: f64,
    most_fer: f64,
    /// AFF3CT's options for the code and the decoder, and those for each of its ways to run them.
    options: Vec<OsString>,
    ways: &'static [&'static str],
}

fn words(text: &str) -> Vec<OsString> {
    text.split_whitespace().map(OsString::from).collect()
}

/// AFF3CT's options for layered min-sum on the H in `alist_file`.
fn min_sum_options(alist_file: OsString) -> Vec<OsString> {
    let mut options = words(
        "-C LDPC --dec-type BP_HORIZONTAL_LAYERED --dec-implem NMS --dec-norm 0.75 -i 20 \
         --src-type AZCW --enc-type AZCW --dec-h-path",
    );
    options.push(alist_file);
    options
}

const MIN_SUM_WAYS: &[&str] =
    &["-p 16 --dec-simd INTER --qnt-implem FAST", "-p 32 --dec-simd INTER"];

fn ldpc(alist_file: OsString) -> Work {
    Work {
        title: "LDPC (576,288), layered min-sum, 20 iterations",
        scheme: format!("ldpc:parity-check=\"{}\"", wimax::alist()),
        data_len: 288,
        ebn0: 2.5,
        goal: 2.0,
        most_fer: 3.5e-3,
        options: min_sum_options(alist_file),
        ways: MIN_SUM_WAYS,
    }
}

fn ldpc_of_5g(alist_file: OsString, ebn0: f64) -> Work {
    let sizes =
        format!("-K {} -N {} --pct-pattern {}", nr::DATA_BITS, nr::SENT_BITS, nr::pattern());
    Work {
        title: "5G LDPC (16896,8448), layered min-sum, 20 iterations",
        scheme: nr::SCHEME.into(),
        data_len: nr::DATA_BITS,
        ebn0,
        goal: 1.5,
        most_fer: 1e-3,
        options: [min_sum_options(alist_file), words(&sizes)].concat(),
        ways: MIN_SUM_WAYS,
    }
}

fn turbo() -> Work {
    Work {
        title: "LTE turbo, 6,144 bits, max-log, 6 iterations",
        scheme: "turbo:lte".into(),
        data_len: 6144,
        ebn0: 0.7,
        goal: 1.5,
        most_fer: 6e-3,
        options: words(
            "-C TURBO -K 6144 -i 6 --enc-sub-std LTE --itl-type LTE --dec-implem FAST \
             --dec-sub-implem VERY_FAST --dec-sub-max MAX --dec-sf-type LTE_VEC --src-implem FAST",
        ),
        ways: &["-p 16 --dec-sub-simd INTER --qnt-implem FAST", "-p 32 --dec-sub-simd INTER"],
    }
}

fn polar() -> Work {
    Work {
        title: "Polar (1024,512), successive cancellation",
        scheme: "polar:n=1024,k=512".into(),
        data_len: 512,
        ebn0: 2.5,
        goal: 3.5,
        most_fer: 1.8e-2,
        options: words("-C POLAR -K 512 -N 1024 --dec-type SC --dec-implem FAST --src-implem FAST"),
        ways: &[
            "-p 8 --dec-simd INTER --qnt-implem FAST",
            "-p 16 --dec-simd INTER --qnt-implem FAST",
            "-p 32 --dec-simd INTER",
            "-p 8 --dec-simd INTRA --qnt-implem FAST",
            "-p 32 --dec-simd INTRA",
        ],
    }
}

fn polar_list() -> Work {
    Work {
        title: "Polar (1024,501), CRC of 11 bits, adaptive list of 8",
        scheme: "polar:n=1024,k=501,crc=0xe21,list=8".into(),
        data_len: 501,
        ebn0: 2.0,
        goal: 3.5,
        most_fer: 2e-3,
        options: words(
            "-C POLAR -K 501 -N 1024 --dec-type ASCL -L 8 --dec-implem FAST --dec-simd INTRA \
             --crc-poly 0x621 --crc-size 11 --crc-implem FAST --src-implem FAST",
        ),
        ways: &["-p 8 --qnt-implem FAST", "-p 16 --qnt-implem FAST", "-p 32"],
    }
}

impl Work {
    /// Races our simulation against `peer`, which takes a seed, and prints the row.
    fn race(&self, name: &str, goal: f64, mut peer: impl FnMut(u64) -> Run) {
        let coder = Coder::named(&self.scheme).unwrap();
        let simulation = Simulation::new(coder, self.data_len, 1).unwrap();
        let channel = Channel::named(&format!("awgn:ebn0={}", self.ebn0)).unwrap();
        let mut counts = Counts::default();
        let our_turn = || {
            let stop =
                Stop { frames: counts.frames + OUR_BITS / self.data_len as u64, errors: u64::MAX };
            let before = counts.bits;
            let seconds =
                time(|| counts = simulation.run(&channel, counts, stop, |_| true).unwrap());
            seconds * 1e6 / (counts.bits - before) as f64
        };
        let mut theirs = Run::default();
        let times = race(our_turn, || theirs.add(peer(theirs.frames)));
        let ours =
            Run { seconds: times.0, frames: counts.frames, frame_errors: counts.frame_errors };
        assert!(ours.fer() <= self.most_fer, "{}: a frame error rate of {ours}", self.title);
        let work = format!("{}, {} dB; frame error rate {ours}", self.title, self.ebn0);
        row(&work, MEGABIT, times, &format!("{name}, at {theirs}"), goal);
    }

    fn against_aff3ct(&self, aff3ct: &Aff3ct) {
        let frames = PEER_BITS / self.data_len as u64;
        let run = |way: &str, seed| {
            aff3ct.run(&[self.options.clone(), words(way)].concat(), self.ebn0, frames, seed)
        };
        let mut trials = Vec::new();
        for &way in self.ways {
            match run(way, 0) {
                Ok(trial) => trials.push((way, trial.seconds)),
                Err(said) => eprintln!("This AFF3CT cannot run `{way}` for {}: {said}", self.title),
            }
        }
        if let Some(way) = fastest(trials) {
            self.race(&format!("AFF3CT `{way}`"), self.goal, |seed| run(way, seed).unwrap());
        }
    }
}

/// The one of `trials` that took the fewest seconds.
fn fastest<T>(trials: impl IntoIterator<Item = (T, f64)>) -> Option<T> {
    trials.into_iter().min_by(|one, other| one.1.total_cmp(&other.1)).map(|(way, _)| way)
}

/// All the codes beside AFF3CT, if there is one.
pub fn against_aff3ct() {
    let Some(aff3ct) = Aff3ct::find() else {
        return eprintln!("The group aff3ct is left out: set AFF3CT to the path of its program.");
    };
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, alist: String| {
        let path = folder.path().join(name);
        std::fs::write(&path, alist).unwrap();
        OsString::from(path)
    };
    let nr_file = save("nr.alist", nr::alist());
    for work in [
        ldpc(save("wimax.alist", wimax::alist())),
        ldpc_of_5g(nr_file.clone(), 1.5),
        ldpc_of_5g(nr_file, 3.0),
        turbo(),
        polar(),
        polar_list(),
    ] {
        on_one_thread(|| work.against_aff3ct(&aff3ct));
    }
}

/// The LDPC code beside ldpc-toolbox.
pub fn against_toolbox() {
    let work = ldpc(OsString::new());
    let alist = wimax::alist();
    let run = |decoder| toolbox::run(&alist, decoder, work.ebn0);
    let decoder =
        fastest(toolbox::DECODERS.map(|decoder| (decoder, run(decoder).seconds))).unwrap();
    on_one_thread(|| work.race(&format!("ldpc-toolbox `{decoder}`"), 3.0, |_| run(decoder)));
}
