//! Each channel against its own statistics, and the streams that sessions rely on.

use bitbench_bits::{Bits, Received};
use bitbench_catalog::Coder;
use bitbench_channel::{Channel, Framing, Random, Sweep};

fn carried(name: &str, frame_len: usize, frames: usize) -> Received {
    let framing = Framing::new(frame_len, frame_len);
    let mut line = Channel::named(name).unwrap().open(framing, Random::new(7, 0)).unwrap();
    let mut word = Received::default();
    line.carry(&Bits::zeros(frame_len * frames), &mut word);
    word
}

#[test]
fn error_rates_match_theory() {
    let cases = [
        ("bsc:p=0.01", 0.01),
        ("bsc:p=0", 0.0),
        ("bsc:p=1", 1.0),
        ("bec:p=0.3", 0.3),
        // BPSK at 4 dB, from the textbook table.
        ("awgn:ebn0=4", 0.0125),
        ("gilbert:enter=0.01,leave=0.2,p=0.5", 0.5 * 0.01 / 0.21),
        ("gilbert:enter=0,leave=0", 0.0),
        ("burst:length=10", 0.06),
        ("stuck:position=100,value=1", 0.01),
    ];
    for (name, expected) in cases {
        let word = carried(name, 100, 20_000);
        let rate = word.differences(&Bits::zeros(word.len())).weight() as f64 / word.len() as f64;
        assert!((rate - expected).abs() <= 0.03 * expected, "{name}: {rate}");
    }
}

/// Ratios are right if the share of wrong bits is the one that they predict, 1 / (1 + e^|L|).
#[test]
fn the_stated_scale_predicts_the_errors() {
    let framing = Framing::of(&Coder::named("convolutional").unwrap(), 48).unwrap();
    let names = [
        "awgn:ebn0=0",
        "awgn:ebn0=4",
        "awgn:ebn0=2,decision=hard",
        "bsc:p=0.03",
        "gilbert:enter=0.05",
        "burst:length=9",
    ];
    for name in names {
        let channel = Channel::named(name).unwrap();
        let mut word = Received::default();
        channel
            .open(framing.clone(), Random::new(7, 0))
            .unwrap()
            .carry(&Bits::zeros(300_000), &mut word);
        // A decoder gets its frame as a slice of the batch.
        let word = word.slice(100..word.len());
        let doubt = |index| 1.0 / (1.0 + f64::from(word.llr(index)).abs().exp());
        let predicted: f64 = (0..word.len()).map(doubt).sum();
        let wrong = word.bits().weight() as f64;
        assert!((wrong / predicted - 1.0).abs() < 0.04, "{name}: {wrong} and not {predicted}");
    }
}

#[test]
fn ratios_are_finite_and_keep_their_sign_on_extreme_channels() {
    let framing = Framing::of(&Coder::named("convolutional").unwrap(), 2).unwrap();
    for name in ["bsc:p=0", "bsc:p=1", "bec:p=0", "awgn:ebn0=100", "awgn:ebn0=-100", "stuck"] {
        let mut line =
            Channel::named(name).unwrap().open(framing.clone(), Random::new(7, 0)).unwrap();
        let mut word = Received::default();
        line.carry(&Bits::zeros(8), &mut word);
        assert!(word.llr(0).is_finite() && word.llr(0) * word.confidence(0) > 0.0, "{name}");
    }
}

#[test]
fn every_burst_spans_its_length_inside_its_frame() {
    for frame in carried("burst:length=5", 12, 200).bits().chunks(12) {
        let ones: Vec<usize> = frame.ones().collect();
        assert_eq!(ones[ones.len() - 1] - ones[0], 4);
    }
}

/// Saved sessions hold seeds. If this changes, they replay differently.
#[test]
fn the_streams_are_frozen() {
    let names = ["bsc:p=0.2", "bec:p=0.2", "burst:length=6", "gilbert:enter=0.1", "awgn:ebn0=-2"];
    let words = names.map(|name| format!("{name} {}", carried(name, 16, 3)));
    let mut random = Random::new(1, 2);
    insta::assert_snapshot!(format!(
        "{}\n{} {:?}",
        words.join("\n"),
        random.bits(70),
        random.distinct(4, 50)
    ));
}

#[test]
fn sweeps_expand_lists_and_ranges() {
    let values = |name| {
        Sweep::named(name).unwrap().points.iter().map(|(value, _)| *value).collect::<Vec<_>>()
    };
    assert_eq!(values("bsc:p=0.01,0.001"), [0.01, 0.001]);
    assert_eq!(values("awgn:ebn0=-1..1"), [-1.0, 0.0, 1.0]);
    assert_eq!(values("bsc:p=0..0.3,step=0.1"), [0.0, 0.1, 0.2, 0.3]);
    assert_eq!(values("burst"), [5.0]);
    let refusals =
        [("bsc:p=0.1,1.5", "1.5"), ("awgn:ebn0=0..8,step=1e-9", "limit"), ("bsc:step=1", "range")];
    for (name, cause) in refusals {
        assert!(Sweep::named(name).unwrap_err().to_string().contains(cause), "{name}");
    }
}

#[test]
fn the_quick_forms_for_simulations_have_the_same_statistics() {
    const FRAMES: usize = 20_000;
    let quickly = |name: &str| {
        let line = Channel::named(name).unwrap().open(Framing::new(20, 20), Random::new(7, 0));
        let mut word = Received::default();
        line.unwrap().for_simulation().carry(&Bits::zeros(20 * FRAMES), &mut word);
        word
    };
    let share = |bits: &Bits| bits.weight() as f64 / bits.len() as f64;
    assert!((share(quickly("bsc:p=0.2").bits()) - 0.2).abs() < 0.003);
    assert!((share(quickly("bec:p=0.7").erasures().unwrap()) - 0.7).abs() < 0.003);

    let bursts = quickly("burst:length=6");
    assert!((share(bursts.bits()) - 4.0 / 20.0).abs() < 0.003);
    let mut starts = [0usize; 15];
    for frame in bursts.bits().chunks(20) {
        let flipped: Vec<usize> = frame.ones().collect();
        assert_eq!(flipped[flipped.len() - 1] - flipped[0], 5);
        starts[flipped[0]] += 1;
    }
    assert!(starts.iter().all(|count| count.abs_diff(FRAMES / 15) < 150), "{starts:?}");
}
