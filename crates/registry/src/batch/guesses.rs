//! For any code that [guesses at erasures](Code::guesses_erasures): the same guesses, by its
//! kernel.

use bitbench_algebra::batch::{Codec, Guesser, Search};
use bitbench_bits::{Bits, Received};

use super::Kernel;
use crate::code::erasure::most_tried;
use crate::{Code, Mode};

pub(super) fn guesser(code: &dyn Code, k: usize, n: usize) -> Guesser {
    let claim = code.guarantee(k);
    let positions = code.data_positions(k);
    let search = match code.mode() {
        Mode::Detect => Search::None,
        Mode::Correct if code.is_linear() && positions.is_some() => Search::Elimination,
        Mode::Correct => Search::Trials(most_tried(n)),
    };
    let guesser = Guesser::new(k, n, positions, claim.distance.least(), search);
    if claim.only_detects() { guesser.only_detecting() } else { guesser }
}

pub(super) struct AsCodec<'a>(pub(super) &'a mut dyn Kernel);

impl Codec for AsCodec<'_> {
    fn encode(&mut self, data: &Bits, words: &mut Bits) {
        self.0.encode(data, words);
    }

    fn decode(&mut self, words: &Received, data: &mut Bits, flagged: &mut Bits) {
        self.0.decode(words, data, flagged);
    }
}
