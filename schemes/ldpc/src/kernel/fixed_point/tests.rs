//! Both fixed-point passes against each other and against floating point, on every instruction set.

use bitbench_bits::Bits;
use bitbench_channel::{Channel, Framing, Random};
use bitbench_registry::Coder;

use super::*;
use crate::decoder::{Ending, Unobserved};
use crate::nr::{BaseGraph, Lifting};

/// A code, and noisy words of it.
struct Case {
    code: Arc<Structure>,
    decoder: Decoder,
    words: Received,
    frames: usize,
}

/// What a pass made of all frames.
#[derive(Debug, PartialEq)]
struct Answers {
    /// The data of each frame, unless the pass left it.
    data: Vec<Option<Bits>>,
}

impl Answers {
    fn left(&self) -> usize {
        self.data.iter().filter(|data| data.is_none()).count()
    }
}

impl Case {
    /// The noise is that of `ebn0` at a rate of 1/2, whatever the code's own rate.
    fn new(lifting: Lifting, scale: f32, frames: usize, ebn0: f64) -> Self {
        let code = Arc::new(Structure::of_lifting(lifting).unwrap());
        let mut sent = Bits::new();
        for data in Random::new(1, 0).bits(frames * code.k()).chunks(code.k()) {
            sent.append(&code.sent_part(&code.encode(&data)));
        }
        let framing = Framing::of(&Coder::named("ldpc").unwrap(), 4).unwrap();
        let channel = Channel::named(&format!("awgn:ebn0={ebn0}")).unwrap();
        let mut words = Received::default();
        channel.open(framing, Random::new(1, 1)).unwrap().carry(&sent, &mut words);
        let decoder = Decoder { algorithm: Algorithm::MinSum { scale }, ..Decoder::default() };
        Self { code, decoder, words, frames }
    }

    fn answers(&self, mut pass: FixedPointDecoder) -> Answers {
        let mut sheet = Sheet::default();
        sheet.reset(self.frames, self.code.k());
        let left = pass.decode(&self.words, (0..self.frames).collect(), &mut sheet);
        let mut data = Bits::new();
        sheet.append_to(&mut data);
        let frames = data.chunks(self.code.k()).enumerate();
        Answers {
            data: frames.map(|(frame, data)| (!left.contains(&frame)).then_some(data)).collect(),
        }
    }

    /// The answers of the usual pass. They must be the same on every level, and those of floating
    /// point.
    fn checked_answers(&self) -> Answers {
        let mut by_level = bitbench_lanes::levels().into_iter().map(|level| {
            self.answers(FixedPointDecoder::new(&self.code, self.decoder, level).unwrap())
        });
        let answers = by_level.next().unwrap();
        assert!(by_level.all(|others| others == answers));
        let n = self.code.n();
        for (frame, data) in answers.data.iter().enumerate() {
            let Some(data) = data else { continue };
            let word = self.words.slice(frame * n..(frame + 1) * n);
            let exact = self.decoder.run(&self.code, &word, &mut Unobserved);
            assert_eq!(exact.ending, Ending::Codeword, "frame {frame}");
            assert_eq!(*data, self.code.data_part(&exact.word), "frame {frame}");
        }
        answers
    }
}

#[test]
fn with_a_frame_in_each_lane_most_words_are_decoded_and_an_outlier_is_left() {
    for scale in [0.75, 0.8] {
        let lifting = Lifting::new(BaseGraph::Two, 16, Some(320)).unwrap();
        let mut case = Case::new(lifting, scale, 150, 2.0);
        let mut values = case.words.soft().unwrap().to_vec();
        // A bit that is certain, as no channel makes one.
        values[300] *= 1e6;
        case.words = Received::from_soft(values);
        let answers = case.checked_answers();
        assert_eq!(answers.data[0], None);
        assert!((5..case.frames / 4).contains(&answers.left()), "{}", answers.left());
    }
}

#[test]
fn with_a_check_in_each_lane_the_same_words_converge() {
    // The lifts are whole vectors or not, and each word ends within a column.
    for (graph, lift, n, ebn0) in [
        (BaseGraph::One, 64, 2777, 1.8),
        (BaseGraph::Two, 72, 1501, 1.3),
        (BaseGraph::Two, 104, 2099, 1.4),
    ] {
        let case = Case::new(Lifting::new(graph, lift, Some(n)).unwrap(), 0.75, 20, ebn0);
        let answers = case.checked_answers();
        // Only words that barely converge show the least change in the sums.
        assert!((2..case.frames - 2).contains(&answers.left()), "{lift}: {}", answers.left());
        let iterations = iteration_limit(case.code.k(), case.decoder.iterations);
        let inter_frame = InterFrame::new(Level::new(), &case.code, 0.75, iterations);
        assert_eq!(answers, case.answers(FixedPointDecoder::InterFrame(inter_frame)), "{lift}");
    }
}

#[test]
fn filler_bits_count_as_certain() {
    let lifting = Lifting::with_data(BaseGraph::Two, 80, 601).unwrap().sending(1200).unwrap();
    assert_eq!(Case::new(lifting, 0.75, 10, 3.0).checked_answers().left(), 0);
}

#[test]
fn only_a_long_word_gets_more_than_eight_iterations() {
    let limits = |k: usize| [5, 12, 20, 50].map(|iterations| iteration_limit(k, iterations));
    assert_eq!(limits(288), [5, 8, 8, 8]);
    assert_eq!(limits(3840), [5, 9, 11, 11]);
    assert_eq!(limits(8448), [5, 9, 15, 15]);
}
