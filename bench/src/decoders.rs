//! Viterbi, Reed-Solomon and BCH, through the registry's batches.

use std::fs;
use std::process::Command;

use bitbench_bits::{Bits, Received};
use bitbench_catalog::{Batch, Coder};
use bitbench_channel::{Channel, Framing, Random};

use crate::measure::{race, row, time, words_of};

/// A code with random frames and their codewords.
struct Frames {
    coder: Coder,
    batch: Batch,
    data: Bits,
    words: Bits,
    count: usize,
}

impl Frames {
    fn new(scheme: &str, k: usize, count: usize) -> Self {
        let coder = Coder::named(scheme).unwrap();
        let data = Random::new(1, 0).bits(k * count);
        let mut words = Bits::new();
        let mut batch = coder.batch(k).unwrap();
        batch.encode(&data, &mut words);
        Self { coder, batch, data, words, count }
    }

    /// The words with this many of each one's symbols of `unit` bits changed.
    fn damaged(&self, errors: usize, unit: usize) -> Bits {
        let n = self.words.len() / self.count;
        let mut words = self.words.clone();
        let mut random = Random::new(2, 0);
        for start in (0..words.len()).step_by(n) {
            for symbol in random.distinct(errors, n / unit) {
                let error = 1 + random.below((1 << unit) - 1);
                for bit in (0..unit).filter(|bit| error >> bit & 1 == 1) {
                    words.flip(start + symbol * unit + bit);
                }
            }
        }
        words
    }

    fn decode(&mut self, words: &Received, decoded: &mut Bits) -> f64 {
        let mut flagged = Bits::zeros(self.count);
        time(|| self.batch.decode(words, decoded, &mut flagged))
    }
}

pub fn viterbi() {
    let mut frames = Frames::new("convolutional:voyager", 2048, 2000);
    let folder = tempfile::tempdir().unwrap();
    let mut noisy = Received::default();
    let mut decoded = Bits::new();
    let framing = Framing::of(&frames.coder, 2048).unwrap();
    Channel::named("awgn:ebn0=3")
        .unwrap()
        .open(framing, Random::new(3, 0))
        .unwrap()
        .carry(&frames.words, &mut noisy);

    // VOLK takes bytes, and is not charged for making them. Our time includes quantising.
    let input = folder.path().join("symbols");
    let output = folder.path().join("data");
    fs::write(
        &input,
        noisy.soft().unwrap().iter().map(|value| (128.0 - 64.0 * value) as u8).collect::<Vec<u8>>(),
    )
    .unwrap();
    let mut volk = Command::new(concat!(env!("OUT_DIR"), "/volk"));
    volk.args([&input, &output]).arg(frames.count.to_string());
    let times =
        race(|| frames.decode(&noisy, &mut decoded), || words_of(&mut volk)[0].parse().unwrap());

    let [ours, theirs] = [decoded, Bits::from_bytes(fs::read(output).unwrap())]
        .map(|data| data.distance(&frames.data) as f64 / data.len() as f64);
    assert!(ours <= theirs * 1.05 && theirs < 1e-3, "bit error rates of {ours} and {theirs}");
    let work =
        format!("Viterbi, K=7, soft, 2048-bit frames at 3 dB (BER {ours:.1e}; peer {theirs:.1e})");
    row(&work, (frames.data.len() as f64 / 1e6, "Mbit/s"), times, "VOLK", 2.5);
}

pub fn reed_solomon() {
    let mut frames = Frames::new("reed-solomon:ccsds,basis=conventional", 223 * 8, 2000);
    let amount = (frames.data.len() as f64 / 8e6, "MB/s");
    let mut ours = Bits::new();
    let mut theirs = vec![0; 255 * frames.count];
    let mut encoder = fec::RsEncoder::new_ccsds();
    let mut decoder = fec::RsDecoder::new_ccsds();
    let data = frames.data.clone();
    let mut encode = || {
        for (data, word) in data.as_bytes().chunks(223).zip(theirs.chunks_mut(255)) {
            encoder.encode(data, word).unwrap();
        }
    };
    let times = race(|| time(|| frames.batch.encode(&data, &mut ours)), || time(&mut encode));
    assert_eq!(ours.as_bytes(), theirs);
    row("Reed-Solomon (255,223), encode", amount, times, "fec", 10.0);

    for (errors, goal) in [(0, 10.0), (16, 3.0)] {
        let words = Received::from(frames.damaged(errors, 8));
        let mut theirs = vec![0; 223 * frames.count];
        let mut decode = || {
            for (word, data) in words.bits().as_bytes().chunks(255).zip(theirs.chunks_mut(223)) {
                decoder.decode(word, data).unwrap();
            }
        };
        let times = race(|| frames.decode(&words, &mut ours), || time(&mut decode));
        assert!(ours == data && data.as_bytes() == theirs);
        row(
            &format!("Reed-Solomon (255,223), decode with {errors} errors"),
            amount,
            times,
            "fec",
            goal,
        );
    }
}

pub fn bch() {
    // bchlib takes whole bytes, so both sides run the (255,239) code shortened to 232 data bits.
    let mut frames = Frames::new("bch:n=248,k=232", 232, 50_000);
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("words");
    let output = folder.path().join("data");
    let mut ours = Bits::new();
    for errors in [0, 2] {
        let words = Received::from(frames.damaged(errors, 1));
        fs::write(&input, words.bits().as_bytes()).unwrap();
        let mut peer = Command::new("python3");
        peer.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/peers/bch.py")).args([&input, &output]);
        // A new batch each time, so that nothing learnt from these very words is carried over.
        let fresh = || {
            frames.batch = frames.coder.batch(232).unwrap();
            frames.decode(&words, &mut ours)
        };
        let times = race(fresh, || words_of(&mut peer)[0].parse().unwrap());
        assert!(ours == frames.data && fs::read(&output).unwrap() == ours.as_bytes());
        row(
            &format!("BCH (255,239) at k=232, decode with {errors} errors"),
            (ours.len() as f64 / 1e6, "Mbit/s"),
            times,
            "bchlib",
            3.0,
        );
    }
}
