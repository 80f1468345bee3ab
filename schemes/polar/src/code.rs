//! A polar code on one block.

use std::sync::Arc;

use bitbench_bits::text::join;
use bitbench_bits::{Bits, Received};
use bitbench_registry::trace::Trace;
use bitbench_registry::{Code, Decoded, Distance, Error, Fact, Guarantee, Kernel, Properties};
use fearless_simd::Level;

use crate::cancellation::read_llrs;
use crate::construction::transform;
use crate::decoder::{Choice, Decoder, Ending};
use crate::kernel::PolarKernel;
use crate::list::MAX_PATHS;
use crate::{Construction, Growth, explain};

/// A fact names this many runs of positions, which is all that a code of 128 bits can have.
const MAX_RUNS: usize = 64;

/// A polar code and its decoder.
#[derive(Clone, Debug)]
pub struct Polar {
    pub(crate) construction: Arc<Construction>,
    pub(crate) decoder: Decoder,
}

impl Polar {
    /// The code of `construction`, decoded by successive cancellation.
    pub fn new(construction: Construction) -> Self {
        Self {
            construction: construction.into(),
            decoder: Decoder { list: 1, growth: Growth::None },
        }
    }

    /// Sets the decoder to successive cancellation with a list of `paths`.
    ///
    /// # Errors
    /// If `paths` is not from 1 to 32, or the list is to grow by a CRC that the code lacks.
    pub fn with_list(self, paths: usize, growth: Growth) -> Result<Self, Error> {
        let list = Error::unless_within("list", paths, 1..=MAX_PATHS)?;
        if growth == Growth::WhileCrcFails && self.construction.crc.is_none() {
            return Err(Error::parameter(
                "adaptive",
                "a list grows when a CRC fails, so it needs crc",
            ));
        }
        Ok(Self { decoder: Decoder { list, growth }, ..self })
    }

    /// The u for `data`.
    pub(crate) fn inputs(&self, data: &Bits) -> Result<Vec<bool>, Error> {
        self.codeword_len(data.len())?;
        let mut inputs = Vec::new();
        self.construction.build_inputs(&mut data.iter().collect(), &mut inputs);
        Ok(inputs)
    }

    pub(crate) fn llrs(&self, word: &Received) -> Result<Vec<f32>, Error> {
        self.data_len(word.len())?;
        Ok(read_llrs(word))
    }

    pub(crate) fn choose(&self, llrs: &[f32]) -> Choice {
        self.decoder.decode(&self.construction, llrs)
    }

    /// What is reported of `word`. A flagged word gives the data of the likeliest path.
    pub(crate) fn answer(&self, word: &Received, choice: &Choice) -> Decoded {
        let k = self.construction.data_len();
        let data = self.construction.message(&choice.inputs).take(k).collect();
        if choice.ending != Ending::Accepted {
            return Decoded::detected(word.bits(), data);
        }
        let decoded = Decoded::accepted(word.bits(), codeword(choice.inputs.clone()), data);
        if word.erasures().is_some() { decoded.filled_in() } else { decoded }
    }
}

fn codeword(mut inputs: Vec<bool>) -> Bits {
    transform(&mut inputs);
    inputs.into_iter().collect()
}

/// Ascending `positions` as they can be typed: `0-2, 4`.
fn runs(positions: &[usize]) -> String {
    let mut parts = Vec::new();
    for run in positions.chunk_by(|one, next| one + 1 == *next) {
        if parts.len() == MAX_RUNS {
            parts.push(format!("… ({} in all)", positions.len()));
            break;
        }
        match run {
            [first, _, .., last] => parts.push(format!("{first}-{last}")),
            _ => parts.push(join(run, ", ")),
        }
    }
    if parts.is_empty() { "none".into() } else { join(&parts, ", ") }
}

impl Code for Polar {
    fn codeword_len(&self, data_len: usize) -> Result<usize, Error> {
        Error::unless_exactly("the data", data_len, self.construction.data_len())?;
        Ok(self.construction.word_len())
    }

    fn data_len(&self, word_len: usize) -> Result<usize, Error> {
        Error::unless_exactly("the word", word_len, self.construction.word_len())?;
        Ok(self.construction.data_len())
    }

    fn encode(&self, data: &Bits) -> Result<Bits, Error> {
        Ok(codeword(self.inputs(data)?))
    }

    fn decode(&self, word: &Bits) -> Result<Decoded, Error> {
        self.decode_received(&word.clone().into())
    }

    fn decode_received(&self, word: &Received) -> Result<Decoded, Error> {
        Ok(self.answer(word, &self.choose(&self.llrs(word)?)))
    }

    fn explain_encode(&self, data: &Bits) -> Result<Trace, Error> {
        Ok(explain::encoding(self, self.inputs(data)?))
    }

    fn explain_decode(&self, word: &Bits) -> Result<Trace, Error> {
        self.explain_received(&word.clone().into())
    }

    fn explain_received(&self, word: &Received) -> Result<Trace, Error> {
        explain::decoding(self, word, None)
    }

    fn explain_against(&self, word: &Received, sent: &Bits) -> Result<Trace, Error> {
        Error::unless_exactly("the sent word", sent.len(), word.len())?;
        explain::decoding(self, word, Some(sent))
    }

    /// A path that first goes wrong at a free bit is at least that row's weight from the sent word,
    /// however it goes on. So within half the least such weight, the right path always leads.
    fn guarantee(&self, _data_len: usize) -> Guarantee {
        let weight = self.construction.least_weight();
        let distance = match self.construction.crc {
            Some(_) => Distance::AtLeast(weight),
            None => Distance::Exactly(weight),
        };
        Guarantee::correcting(distance).never_flagging()
    }

    fn properties(&self) -> Properties {
        let mut properties = Properties::default();
        properties.is_linear = true;
        properties.takes_soft = true;
        properties
    }

    fn kernel(&self, _data_len: usize) -> Option<Box<dyn Kernel>> {
        Some(Box::new(PolarKernel::new(self.clone(), Level::new())))
    }

    fn facts(&self) -> Vec<Fact> {
        let Construction { free, crc, .. } = &*self.construction;
        let positions = 0..self.construction.word_len();
        let frozen: Vec<_> =
            positions.filter(|&position| self.construction.is_frozen(position)).collect();
        let (data, check) = free.split_at(self.construction.data_len());
        let mut facts = vec![Fact::new("frozen", runs(&frozen)), Fact::new("data in", runs(data))];
        if crc.is_some() {
            facts.push(Fact::new("CRC in", runs(check)));
        }
        facts
    }

    fn warnings(&self) -> Vec<String> {
        let n = self.construction.word_len();
        let wastes_the_best = self.construction.is_frozen(n - 1);
        let uses_the_worst = !self.construction.is_frozen(0) && self.construction.free.len() < n;
        if !wastes_the_best && !uses_the_worst {
            return Vec::new();
        }
        vec![format!(
            "Place 0 is the least reliable and place {} the most, so these frozen places make a weak \
             code. They count from 0, and are not those of the data.",
            n - 1
        )]
    }
}
