//! Published values, and every fast count against trying each pattern on the decoder.

mod algebra;
mod claims;
mod crc_choice;
mod intervals;
mod jobs;
mod limits;
mod verdicts;

use bitbench_analysis::{
    BigUint, Counts, Effort, Errors, Simulation, Stop, Study, closed_form, contenders, identify,
};
use bitbench_bits::Bits;
use bitbench_catalog::{Coder, Verdict};
use bitbench_channel::Channel;
use proptest::prelude::*;

fn coder(name: &str) -> Coder {
    Coder::named(name).unwrap()
}

fn study(name: &str, k: usize) -> Study {
    Study::new(coder(name), k).unwrap()
}

#[test]
fn koopmans_table_for_crc_32() {
    for (k, distance) in [(268, 6), (269, 5), (2974, 5), (2975, 4), (91607, 4), (91608, 3)] {
        assert_eq!(
            study("crc:CRC-32", k).distance(Effort::FULL).exact(),
            Some(distance),
            "{k} bits"
        );
    }
    let traits = study("crc:CRC-32", 64).traits().unwrap();
    let profile: Vec<_> = traits
        .profile(Effort::MODEST)
        .iter()
        .filter(|row| row.is_exact)
        .map(|row| (row.distance, row.data_bits))
        .collect();
    assert_eq!(
        profile[..6],
        [(3, 4_294_967_263), (4, 91607), (5, 2974), (6, 268), (7, 171), (8, 91)]
    );
    assert_eq!(profile[6..], [(9, 57), (10, 34), (11, 21), (12, 12), (15, 10)]);
    // Koopman's count for a full Ethernet frame.
    assert_eq!(
        study("crc:CRC-32", 12112).outcomes(Errors::Weight(4), Effort::FULL).unwrap().silent,
        223_059u32.into()
    );
}

#[test]
fn published_weight_distributions() {
    let weights =
        |name, k, weight: usize| study(name, k).weights(Effort::FULL).unwrap()[weight].clone();
    let found = [
        weights("cyclic:golay", 12, 11),
        weights("hamming", 57, 3),
        weights("bch:n=63,k=45", 45, 7),
        weights("rs:m=3,n=7,k=3", 9, 6),
    ];
    assert_eq!(found, [1288u32, 651, 3411, 147].map(BigUint::from));
}

#[test]
fn a_bound_is_never_given_as_the_value() {
    assert_eq!(study("bch:n=255,k=223", 223).distance(Effort::FULL).exact(), Some(9));
    assert_eq!(study("crc:CRC-64/XZ", 512).distance(Effort::QUICK).exact(), None);
    let sampled =
        study("rs:n=255,k=251", 2008).outcomes(Errors::Weight(3), Effort::MODEST).unwrap();
    let silent = sampled.share(&sampled.silent);
    assert!(!sampled.exact && silent.low < silent.value && silent.value < silent.high);
    // The spheres of radius 2 fill 0.49 of the space, and a few errors hit only two symbols.
    assert!((0.455..0.505).contains(&silent.value), "{silent:?}");
}

#[test]
fn fooling_takes_the_fewest_flips() {
    for (name, k, flips) in [
        ("parity", 7, 2),
        ("hamming", 8, 2),
        ("parity-2d:mode=detect", 64, 4),
        ("crc:CRC-32,endian=big", 320, 5),
        ("checksum", 64, 2),
        ("cyclic:golay", 12, 4),
        ("convolutional", 9, 3),
    ] {
        let data = Bits::with_ones(k, (0..k).step_by(3));
        let fooling = Study::on(coder(name), data.clone()).unwrap().fool(Effort::FULL).unwrap();
        let decoded =
            coder(name).decode(&(&coder(name).encode(&data).unwrap() ^ &fooling.pattern)).unwrap();
        assert!(Verdict::of(&data, &decoded).is_silent(), "{name}");
        assert_eq!((fooling.pattern.weight(), fooling.is_smallest), (flips, true), "{name}");
    }
}

fn simulate(name: &str, k: usize, channel: &str, stop: Stop, threads: usize) -> Counts {
    let simulation = Simulation::new(coder(name), k, 7).unwrap();
    let run = || {
        simulation
            .run(&Channel::named(channel).unwrap(), Counts::default(), stop, |_| true)
            .unwrap()
    };
    rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(run)
}

#[test]
fn a_seed_gives_the_same_counts_on_any_number_of_threads() {
    let run = |threads| {
        simulate("hamming", 11, "gilbert", Stop { frames: u64::MAX, errors: 3000 }, threads)
    };
    assert_eq!([run(2), run(5)], [run(1); 2]);
}

#[test]
fn measured_rates_agree_with_closed_forms_and_published_curves() {
    for (name, k, channel, truth) in [
        ("hamming", 4, "bsc:p=0.01", 0.002_031),
        ("cyclic:golay", 12, "bsc:p=0.05", 0.025_81),
        ("uncoded", 8, "awgn:ebn0=6", 0.018_95),
    ] {
        let fer = simulate(name, k, channel, Stop { frames: u64::MAX, errors: 2000 }, 2).fer();
        let formula = closed_form(&coder(name), k, &Channel::named(channel).unwrap()).unwrap();
        assert!((formula / truth - 1.0).abs() < 1e-3, "{name}: {formula}");
        // Three standard deviations of a count of 2000.
        assert!((fer.value / truth - 1.0).abs() < 0.067, "{name}: {fer:?}");
    }
    // The soft-decision K=7 code at 3 dB, as libfec and VOLK measure it.
    let counts = simulate(
        "convolutional:voyager",
        2048,
        "awgn:ebn0=3",
        Stop { frames: 1500, errors: u64::MAX },
        2,
    );
    // Some 200 bursts of errors are expected, so a fifth is two standard deviations.
    assert_eq!(counts.frames, 1500);
    assert!((counts.ber().value / 3.7e-4 - 1.0).abs() < 0.2, "{:?}", counts.ber());
}

#[test]
fn resending_wins_on_a_good_line_and_correcting_on_a_bad_one() {
    let best = |p| {
        let all = contenders(&[coder("bch:n=63,k=36")]);
        let goodput = |index: &usize| (all[*index].run(p, 1).unwrap().goodput * 1e6) as u64;
        all[(0..all.len()).max_by_key(goodput).unwrap()].name()
    };
    assert!(!best(1e-4).ends_with("alone") && best(2e-2).ends_with("alone"));
}

#[test]
fn checks_are_named_in_either_byte_order_and_behind_a_header() {
    for secret in [
        "crc:CRC-16/MODBUS",
        "crc:CRC-32/ISO-HDLC,endian=big",
        "fletcher:fletcher-16,skip=2",
        "checksum:intel-hex,skip=1",
    ] {
        let frames = ["first frame", "another one", "a third", "and the last"]
            .map(|text| coder(secret).encode(&Bits::from_bytes(text)).unwrap());
        assert_eq!(identify(&frames)[0].scheme, secret);
    }
}

#[test]
fn an_unlisted_crc_is_solved_for_and_its_doubts_are_named() {
    let secret = coder("crc:width=24,poly=0x5b2c93,init=0x123456,refin=true,refout=true,skip=1");
    let frames = ["one of five", "two of five", "3 of 5 here", "4 in a row!", "last of all"]
        .map(|text| secret.encode(&Bits::from_bytes(text)).unwrap());
    let best = &identify(&frames)[0];
    assert!(
        best.is_solved
            && best.scheme.contains("poly=0x5b2c93")
            && best.notes[0].contains("another length"),
        "{best:?}"
    );
}

fn any_code() -> impl Strategy<Value = String> {
    let named = "hamming|hamming:extended=true,parity=odd|parity:block=2|parity-2d:columns=2,\
                 mode=detect|checksum:width=2|convolutional:tail=none|repetition:times=2|crc:\
                 CRC-5/USB|crc:CRC-6/DARC,refout=false";
    prop_oneof![
        named,
        (2..128u8).prop_map(|poly| format!("crc:poly={poly:b}")),
        (2..32u8).prop_map(|poly| format!("cyclic:n={},poly={poly:b}1", 9 + poly.ilog2()))
    ]
}

proptest! {
    #![proptest_config(bitbench_seeded::cases(96))]

    #[test]
    fn fast_counting_agrees_with_brute_force(
        name in any_code(),
        byte: u8,
        size in 1..9usize,
        is_burst: bool,
    ) {
        let coder = coder(&name);
        let data = Bits::from_bytes([byte]);
        let codeword = coder.encode(&data).unwrap();
        let study = Study::on(coder.clone(), data.clone()).unwrap();
        let n = codeword.len();
        let mut fates = [0u32; 3];
        let span = |times: &u32| times.ilog2() - times.trailing_zeros() + 1;
        let is_of_kind =
            |times: &u32| size as u32 == if is_burst { span(times) } else { times.count_ones() };
        for times in (1..1u32 << n).filter(is_of_kind) {
            let error = Bits::with_ones(
                n,
                (0..n).filter(|time| times >> time & 1 == 1).map(|time| coder.line_index(n, time)),
            );
            let verdict = Verdict::of(&data, &coder.decode(&(&codeword ^ &error)).unwrap());
            fates[usize::from(verdict == Verdict::Detected)
                + 2 * usize::from(verdict.is_silent())] += 1;
        }
        let outcomes = study
            .outcomes(
                if is_burst { Errors::Burst(size) } else { Errors::Weight(size) },
                Effort::FULL,
            )
            .unwrap();
        prop_assert_eq!(
            [outcomes.corrected, outcomes.detected, outcomes.silent],
            fates.map(BigUint::from)
        );
    }

    #[test]
    fn the_searches_agree_with_the_dual_code(poly in (1u32 << 14)..(1 << 16), k in 27..60usize) {
        let study = study(&format!("crc:poly={poly:b}"), k);
        let weights = study.weights(Effort::FULL).unwrap();
        let distance = (1..).find(|&weight| weights[weight] != BigUint::ZERO);
        prop_assert_eq!(study.distance(Effort::FULL).exact(), distance);
        // This effort is too little for the dual code, so the count comes from the search.
        let counted = study.outcomes(Errors::Weight(4), Effort::QUICK).unwrap();
        prop_assert_eq!((counted.exact, &counted.silent), (true, &weights[4]));
        let profile = study.traits().unwrap().profile(Effort::MODEST);
        let listed = profile.iter().rfind(|row| row.data_bits >= k as u64).map(|row| row.distance);
        prop_assert_eq!(listed, distance.filter(|&distance| distance > 2));
    }
}
