//! Fixed and floating point against the decoder of a single word, on every instruction set.

use bitbench_channel::{Channel, Framing, Random};
use bitbench_registry::Coder;
use bitbench_trellis::{Merge, Register, Trellis};

use super::*;
use crate::decoder::{self, Ending};
use crate::interleaver::Interleaver;

const TEXTBOOK: [usize; 2] = [0b111, 0b101];
const LTE: [usize; 2] = [0b1101, 0b1011];
const SIXTEEN_STATES: [usize; 2] = [0b11001, 0b11011];

/// Noisy words, and what the decoders of a single word make of them.
struct Case {
    frame: Frame,
    settings: Settings,
    words: Received,
    data: Bits,
    flagged: Bits,
}

impl Case {
    fn new(taps: [usize; 2], k: usize, merge: Merge, frames: usize, ebn0: f64) -> Self {
        let register = Register::new(taps[0].ilog2() as usize, taps.into()).with_feedback(taps[0]);
        let order = Interleaver::Triangular.order(k).unwrap();
        let frame = Frame::new(Trellis::new(vec![register]).into(), order);
        let settings = Settings { merge, scale: 0.75, iterations: 3 };
        let mut sent = Bits::new();
        for data in Random::new(1, 0).bits(frames * k).chunks(k) {
            sent.append(&frame.encode(&data));
        }
        // The channel needs to know only the rate, and that the decoder takes soft values.
        let framing = Framing::of(&Coder::named("turbo:lte").unwrap(), 6144).unwrap();
        let channel = Channel::named(&format!("awgn:ebn0={ebn0}")).unwrap();
        let mut words = Received::default();
        channel.open(framing, Random::new(1, 1)).unwrap().carry(&sent, &mut words);

        let mut data = Bits::new();
        let mut flagged = Bits::new();
        for start in (0..words.len()).step_by(frame.n()) {
            let outcome = decoder::iterate(
                &frame,
                settings,
                &words.slice(start..start + frame.n()),
                |_, _| {},
            );
            data.append(&outcome.data);
            flagged.push(outcome.ending == Ending::Disputed);
        }
        Self { frame, settings, words, data, flagged }
    }

    /// The data that `decoder` gives for all words, and the frames that it does not decode.
    fn decode_with<const L: usize>(&self, mut decoder: BoxedDecoder<L>) -> (Bits, Vec<usize>) {
        let frames = self.flagged.len();
        let mut sheet = Sheet::default();
        sheet.reset(frames, self.frame.k());
        let failed = decode_in_lanes(&mut *decoder, &self.words, (0..frames).collect(), &mut sheet);
        let mut data = Bits::new();
        sheet.append_to(&mut data);
        (data, failed)
    }
}

#[test]
fn in_floats_each_frame_gets_what_it_gets_alone() {
    for case in [
        Case::new(TEXTBOOK, 70, Merge::MaxLog, 37, 0.6),
        Case::new(LTE, 70, Merge::MaxLog, 37, 0.6),
        Case::new(SIXTEEN_STATES, 70, Merge::MaxLog, 20, 0.6),
        Case::new(TEXTBOOK, 40, Merge::LogMap, 20, 0.6),
        // These take several windows.
        Case::new(LTE, 1100, Merge::MaxLog, 16, 0.6),
        Case::new(SIXTEEN_STATES, 540, Merge::MaxLog, 4, 0.6),
    ] {
        assert!(
            case.flagged.weight() > 0,
            "only a word that fails shows the least change in the sums"
        );
        for level in bitbench_lanes::levels() {
            let decoder = floating_point::decoder(&case.frame, case.settings, level);
            let (data, failed) = case.decode_with(decoder);
            let flagged = Bits::with_ones(case.flagged.len(), failed);
            assert_eq!((&data, &flagged), (&case.data, &case.flagged), "{level:?}");
        }
    }
}

#[test]
fn in_fixed_point_each_decoded_frame_gets_what_it_gets_alone() {
    let case = Case::new(LTE, 1100, Merge::MaxLog, INTEGER_LANES + 5, 1.5);
    let mut all_left = Vec::new();
    for level in bitbench_lanes::levels() {
        let decoder = fixed_point::decoder(&case.frame, case.settings, level).unwrap();
        let (data, mut left) = case.decode_with(decoder);
        left.sort_unstable();
        assert!((1..INTEGER_LANES * 3 / 4).contains(&left.len()), "{left:?}");
        for (frame, (data, alone)) in data.chunks(1100).zip(case.data.chunks(1100)).enumerate() {
            let is_the_same = data == alone && !case.flagged.get(frame);
            assert!(is_the_same || left.contains(&frame), "frame {frame}, {level:?}");
        }
        all_left.push(left);
    }
    assert!(all_left.iter().all(|left| *left == all_left[0]));
}
