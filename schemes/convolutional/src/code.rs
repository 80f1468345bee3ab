//! The code: its lengths, its claims, and which pass decodes a word.

use std::sync::Arc;

use bitbench_bits::text::{count, join};
use bitbench_bits::{Bits, Received};
use bitbench_registry::trace::Trace;
use bitbench_registry::{Code, Decoded, Distance, Error, Fact, Guarantee, Kernel, Properties};
use fearless_simd::Level;

use crate::collisions::Collisions;
use crate::kernel::{FastPath, Frames};
use crate::machine::{Input, Machine};
use crate::several::SeveralInputs;
use crate::viterbi::{best_path, exact, tries_every_start};
use crate::{Tail, Taps, explain};

/// The most states × steps in a word: its decisions then take 128 MiB.
const MAX_TRELLIS: usize = 1 << 30;

/// A convolutional code.
#[derive(Clone, Debug)]
pub struct Convolutional {
    machine: Arc<Machine>,
    fast_path: Option<Arc<FastPath>>,
    is_catastrophic: bool,
    free_distance: usize,
    collisions: Arc<Collisions>,
    allows_collisions: bool,
}

impl Convolutional {
    /// The code of constraint `length` with these generators, and perhaps a puncturing pattern.
    ///
    /// # Errors
    /// [`Error::Parameter`] if a number is out of range, or if at every length two datawords could
    /// give one codeword. Where only some lengths do, those are refused with [`Error::Collision`].
    pub fn new(
        generators: &[u32],
        length: usize,
        taps: Taps,
        tail: Tail,
        puncture: Option<Bits>,
    ) -> Result<Self, Error> {
        Self::of(Machine::new(&[Input::new(generators, length)], taps, tail, puncture)?)
    }

    pub(crate) fn of(machine: Machine) -> Result<Self, Error> {
        let trellis = &machine.trellis;
        if machine.inputs() > 1 && trellis.free_distance(&[u8::MAX]) == 0 {
            return Err(Error::parameter(
                "generators",
                "the rows are not independent, so different data gives the same word",
            ));
        }
        let is_catastrophic = trellis.is_catastrophic(&machine.kept);
        if is_catastrophic && machine.tail == Tail::Biting {
            return Err(Error::parameter(
                "tail",
                "this code is catastrophic, so with biting, different data can give one word; use \
                 tail=zero",
            ));
        }
        let free_distance = trellis.free_distance(&machine.kept);
        if free_distance == 0 {
            return Err(Error::parameter(
                "puncture",
                "it drops so much that different data gives the same word",
            ));
        }
        Ok(Self {
            fast_path: FastPath::of(&machine).map(Arc::new),
            collisions: Collisions::of(&machine).into(),
            machine: machine.into(),
            is_catastrophic,
            free_distance,
            allows_collisions: false,
        })
    }

    /// This code with a warning in place of each [`Error::Collision`].
    #[must_use]
    pub fn allowing_collisions(self) -> Self {
        Self { allows_collisions: true, ..self }
    }

    /// The data bits and the sent bits in one period of the puncturing, as a fraction.
    fn rate(&self) -> String {
        let machine = &self.machine;
        let period = machine.kept.len();
        format!("{}/{}", period * machine.inputs(), machine.sent_in(period))
    }

    /// The constraint length K of each register.
    fn constraint_lengths(&self) -> Vec<String> {
        let registers = self.machine.trellis.registers().iter();
        registers.map(|register| (register.memory + 1).to_string()).collect()
    }

    /// The generators in octal, with a row for each input.
    fn generators(&self) -> String {
        let mut rows = Vec::new();
        for register in self.machine.trellis.registers() {
            let octal =
                |&taps| format!("{:o}", self.machine.taps.arrange(taps, register.memory + 1));
            rows.push(join(register.generators.iter().map(octal), ","));
        }
        join(&rows, "; ")
    }

    fn distance(&self, data_len: usize) -> Distance {
        let machine = &self.machine;
        let steps = data_len / machine.inputs();
        match machine.tail {
            Tail::Zero => Distance::AtLeast(self.free_distance),
            Tail::None => {
                Distance::Exactly(machine.trellis.truncated_distance(&machine.kept, steps))
            }
            Tail::Biting if self.collisions.at(data_len).is_some() => Distance::Exactly(0),
            Tail::Biting if machine.is_punctured() || !tries_every_start(machine, steps) => {
                Distance::AtLeast(1)
            }
            Tail::Biting => {
                Distance::AtLeast(machine.trellis.biting_bound(steps, self.free_distance))
            }
        }
    }
}

impl Code for Convolutional {
    fn codeword_len(&self, data_len: usize) -> Result<usize, Error> {
        Error::unless_at_least("the data", data_len, self.machine.inputs())?;
        let steps = Error::unless_whole("the data", data_len, "step", self.machine.inputs())?;
        let most = MAX_TRELLIS / (self.machine.trellis.transitions().len() / 2).max(32);
        if data_len > most {
            return Err(Error::Limit(format!(
                "the data has {data_len} bits, past the limit of {most} for a trellis of {} states",
                self.machine.states()
            )));
        }
        if !self.allows_collisions
            && let Some(collision) = self.collisions.at(data_len)
        {
            return Err(collision.into());
        }
        Ok(self.machine.sent_in(steps + self.machine.tail_len()))
    }

    fn data_len(&self, word_len: usize) -> Result<usize, Error> {
        let machine = &self.machine;
        let steps = self.machine.steps_within(word_len);
        Error::unless_at_least("the word", word_len, machine.sent_in(1 + machine.tail_len()))?;
        let shorter = machine.sent_in(steps);
        if shorter < word_len {
            return Err(Error::Length(format!(
                "the word has {word_len} bits, which ends within a step: give {shorter} or {}",
                machine.sent_in(steps + 1)
            )));
        }
        let data_len = (steps - machine.tail_len()) * machine.inputs();
        self.codeword_len(data_len)?;
        Ok(data_len)
    }

    fn encode(&self, data: &Bits) -> Result<Bits, Error> {
        self.codeword_len(data.len())?;
        let Some(fast_path) = &self.fast_path else { return Ok(self.machine.encode(data)) };
        let mut word = Bits::new();
        Frames::new(fast_path, data.len(), Level::new()).encode(data, &mut word);
        Ok(word)
    }

    fn decode(&self, word: &Bits) -> Result<Decoded, Error> {
        self.decode_received(&word.clone().into())
    }

    fn decode_received(&self, word: &Received) -> Result<Decoded, Error> {
        let k = self.data_len(word.len())?;
        let mut data = Bits::new();
        // One word is decoded in floating point, as its steps show it. Only batches quantise.
        if let Some(fast_path) = &self.fast_path
            && word.soft().is_none()
        {
            Frames::new(fast_path, k, Level::new()).decode(word, &mut data, &mut Bits::new());
        } else {
            best_path(&self.machine, &mut exact(&self.machine, word), &mut data);
            data.resize(k);
        }
        let decoded = Decoded::accepted(word.bits(), self.encode(&data)?, data);
        Ok(if word.erasures().is_some() { decoded.filled_in() } else { decoded })
    }

    fn explain_encode(&self, data: &Bits) -> Result<Trace, Error> {
        self.codeword_len(data.len())?;
        Ok(explain::encoding(self.machine.clone(), data))
    }

    fn explain_decode(&self, word: &Bits) -> Result<Trace, Error> {
        self.explain_received(&word.clone().into())
    }

    fn explain_received(&self, word: &Received) -> Result<Trace, Error> {
        self.data_len(word.len())?;
        Ok(explain::decoding(self.machine.clone(), word))
    }

    fn guarantee(&self, data_len: usize) -> Guarantee {
        Guarantee::correcting(self.distance(data_len)).never_flagging()
    }

    fn properties(&self) -> Properties {
        let mut properties = Properties::default();
        properties.is_linear = true;
        properties.takes_soft = true;
        properties.free_distance = Some(self.free_distance);

        properties
    }

    fn kernel(&self, data_len: usize) -> Option<Box<dyn Kernel>> {
        Some(match &self.fast_path {
            Some(fast_path) => Box::new(Frames::new(fast_path, data_len, Level::new())),
            None => Box::new(SeveralInputs::new(&self.machine, data_len, Level::new())?),
        })
    }

    fn facts(&self) -> Vec<Fact> {
        let machine = &self.machine;
        let lengths = self.constraint_lengths();
        let kind = if machine.trellis.is_recursive() { ", with feedback" } else { "" };
        let register =
            format!("K = {}, {}{kind}", join(&lengths, ", "), count(machine.states(), "state"));
        let caveat = match machine.tail {
            Tail::Zero => "",
            Tail::None => ", which the last bits of a word without a tail do not get",
            Tail::Biting => ", which a short tail-biting word may not reach",
        };
        vec![
            Fact::new("rate", self.rate()),
            Fact::new("constraint length", join(&lengths, ",")),
            Fact::new("generators", self.generators()),
            Fact::new("register", register),
            Fact::new("free distance", format!("{}{caveat}", self.free_distance)),
        ]
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.is_catastrophic {
            warnings.push(
                "This code is catastrophic: some endless input sends only zeros, so a few channel \
                 errors can spoil any amount of data."
                    .into(),
            );
        }
        if self.allows_collisions {
            warnings.extend(self.collisions.warning());
        }
        warnings
    }
}
