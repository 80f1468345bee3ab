//! Many frames at a time: 64 in bit slices to encode, and sixteen in lanes to decode.
//!
//! Where the list grows, all frames get the first try. Those that fail their CRC are then gathered,
//! so that the lanes are full for the next try too.

mod cancellation;
mod list;
mod paths;
mod rules;

use bitbench_bits::{Bits, Received};
use bitbench_lanes::slices::{self, Joiner, Sheet};
use bitbench_lanes::{LANES, dispatch_256};
use bitbench_registry::{Erasures, Kernel};
use fearless_simd::Level;

use self::cancellation::Cancellation;
use self::list::List;
use self::rules::Channel;
use crate::construction::transform;
use crate::decoder::Ending;
use crate::{Construction, Growth, Polar};

/// Few frames need the longest list. A batch of this size has enough of them to share the lanes.
const GROWING_BATCH_BITS: usize = 1 << 20;

/// Sets `message` to the free bits of the codeword in each lane of `word`, which is used up.
/// Returns the lanes that fail the CRC.
// The transform is long when unrolled, so both decoders share this copy.
#[inline(never)]
fn extract_message(
    level: Level,
    construction: &Construction,
    word: &mut [u16],
    message: &mut Vec<u16>,
) -> u16 {
    dispatch_256!(level, _ => transform(word));
    construction.checked_message(word, message)
}

pub(crate) struct PolarKernel {
    code: Polar,
    level: Level,
    /// The slices of a group's free bits and of its words.
    message: Vec<u64>,
    word: Vec<u64>,
    joiner: Joiner,
    channel: Channel,
    cancellation: Cancellation,
    /// The list decoder is made when first needed, since it may take megabytes.
    list: Option<List>,
    answers: Sheet,
}

impl PolarKernel {
    pub(crate) fn new(code: Polar, level: Level) -> Self {
        let n = code.construction.word_len();
        Self {
            code,
            level,
            message: Vec::new(),
            word: Vec::new(),
            joiner: Joiner::default(),
            channel: Channel::new(n),
            cancellation: Cancellation::new(n),
            list: None,
            answers: Sheet::default(),
        }
    }

    /// Decodes the `frames` that are in the lanes, with one path. Returns how each lane ended.
    fn cancel(&mut self, frames: &[usize]) -> [Ending; LANES] {
        let construction = &*self.code.construction;
        self.cancellation.run(self.level, construction, &self.channel);
        // One path is always the first try, in which the frames follow each other.
        self.answers.set_from_lanes(frames[0], self.cancellation.message());
        std::array::from_fn(|lane| self.cancellation.ending(construction, lane))
    }

    /// Decodes the `frames` that are in the lanes, with `size` paths. Returns how each lane ended.
    fn search(&mut self, frames: &[usize], size: usize) -> [Ending; LANES] {
        let Self { code, channel, list, answers, .. } = self;
        let construction = &*code.construction;
        let list = list.get_or_insert_with(|| List::new(construction, code.decoder.list));
        list.run(self.level, construction, channel, size);
        let mut endings = [Ending::Accepted; LANES];
        for (lane, &frame) in frames.iter().enumerate() {
            let verdict = list.verdict(construction, lane);
            let data = verdict.message.iter().map(|bits| bits >> lane & 1 == 1);
            dispatch_256!(self.level, _ => answers.set(frame, data));
            endings[lane] = verdict.ending;
        }
        endings
    }

    /// Tries `size` paths on these `frames`, and returns those that fail their CRC.
    fn try_list(
        &mut self,
        words: &Received,
        frames: &[usize],
        size: usize,
        flagged: &mut Bits,
    ) -> Vec<usize> {
        let mut failing = Vec::new();
        for frames in frames.chunks(LANES) {
            self.channel.load(self.level, words, frames);
            let endings = if size == 1 { self.cancel(frames) } else { self.search(frames, size) };
            for (&frame, ending) in frames.iter().zip(endings) {
                flagged.set(frame, ending != Ending::Accepted);
                if ending == Ending::CrcFails {
                    failing.push(frame);
                }
            }
        }
        failing
    }
}

impl Kernel for PolarKernel {
    fn encode(&mut self, data: &Bits, words: &mut Bits) {
        let construction = &*self.code.construction;
        let k = construction.data_len();
        for group in slices::groups(data.len() / k) {
            self.message.resize(k, 0);
            slices::split(data, group.clone(), &mut self.message);
            construction.build_inputs(&mut self.message, &mut self.word);
            transform(&mut self.word);
            self.joiner.join(&self.word, group.len(), words);
        }
    }

    fn decode(&mut self, words: &Received, data: &mut Bits, flagged: &mut Bits) {
        let decoder = self.code.decoder;
        self.answers.reset(flagged.len(), self.code.construction.data_len());
        let mut frames: Vec<usize> = (0..flagged.len()).collect();
        for size in
            std::iter::successors(Some(decoder.first_list()), |&size| decoder.next_list(size))
        {
            frames = self.try_list(words, &frames, size, flagged);
        }
        self.answers.append_to(data);
    }

    fn erasures(&self) -> Erasures {
        Erasures::Decoded
    }

    fn preferred_frames(&self) -> usize {
        match self.code.decoder.growth {
            Growth::None => slices::GROUP,
            Growth::WhileCrcFails => {
                slices::GROUP.max(GROWING_BATCH_BITS / self.code.construction.word_len())
            }
        }
    }
}
