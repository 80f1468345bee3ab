//! How often a batch, with its first try in integers, answers otherwise than single words do.

use bitbench_bits::{Bits, Received};
use bitbench_catalog::{Coder, Status};
use bitbench_channel::{Channel, Framing, Random};
use rayon::prelude::*;

use crate::nr;

/// A code, the data bits of its frames, a point on its waterfall, and the frames that are sent.
const CASES: [(&str, usize, f64, usize); 6] = [
    ("ldpc:nr,graph=2,lift=16,n=320", 160, 2.2, 100_000),
    ("ldpc:nr,graph=2,lift=52,n=1040,scale=1", 520, 2.2, 30_000),
    ("ldpc:nr,graph=2,lift=208,n=8320", 2080, 0.6, 10_000),
    (nr::SCHEME, nr::DATA_BITS, 1.2, 10_000),
    ("turbo", 1024, 1.5, 20_000),
    ("turbo:lte", 1024, 0.7, 20_000),
];

fn compare(scheme: &str, k: usize, ebn0: f64, frames: usize) {
    let coder = Coder::named(scheme).unwrap();
    let mut batch = coder.batch(k).unwrap();
    let sent = Random::new(1, 0).bits(frames * k);
    let mut words = Bits::new();
    batch.encode(&sent, &mut words);
    let channel = Channel::named(&format!("awgn:ebn0={ebn0}")).unwrap();
    let mut received = Received::default();
    let mut line = channel.open(Framing::of(&coder, k).unwrap(), Random::new(1, 1)).unwrap();
    line.carry(&words, &mut received);
    let mut data = Bits::new();
    let mut flagged = Bits::new();
    batch.decode(&received, &mut data, &mut flagged);

    let n = words.len() / frames;
    let alone = |frame: usize| coder.decode_received(&received.slice(frame * n..(frame + 1) * n));
    let singles: Vec<_> = (0..frames).into_par_iter().map(|frame| alone(frame).unwrap()).collect();
    let mut wrong_in_batch = 0;
    let mut wrong_alone = 0;
    let mut different = 0;
    for (((sent, data), is_flagged), single) in
        sent.chunks(k).zip(data.chunks(k)).zip(flagged.iter()).zip(singles)
    {
        wrong_in_batch += usize::from(data != sent);
        wrong_alone += usize::from(single.data != sent);
        different +=
            usize::from(data != single.data || is_flagged != (single.status == Status::Detected));
    }
    println!(
        "| `{scheme}`, {k} bits, {ebn0} dB: {different} of {frames} answers differ \
         | {wrong_in_batch} frame errors | word by word: {wrong_alone} | {:.3}x | |",
        wrong_in_batch as f64 / wrong_alone as f64
    );
}

/// Prints the frame errors of both ways on the same noise.
pub fn run() {
    for (scheme, k, ebn0, frames) in CASES {
        compare(scheme, k, ebn0, frames);
    }
}
