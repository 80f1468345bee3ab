//! The encoder as a trellis, and the shape of its words.
//!
//! With one input and no feedback, a transition is the *register*: the last K input bits with the
//! newest lowest. Its low K − 1 bits are the next state, and its high K − 1 bits the state before.

use std::sync::Arc;

use bitbench_bits::Bits;
use bitbench_registry::Error;
use bitbench_trellis::{Generator, Register, Taps, Trellis};

pub(crate) const MAX_LENGTH: usize = 15;
pub(crate) const MAX_OUTPUTS: usize = Trellis::MAX_OUTPUTS;
const MAX_PATTERN: usize = 64;

/// How a word ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tail {
    /// K − 1 more steps follow the data, in which zeros enter the register and empty it.
    Zero,
    /// It stops with the data.
    None,
    /// The register starts with the data's last bits, and so ends as it began.
    Biting,
}

/// One row of the matrix of generators.
pub(crate) struct Input {
    pub(crate) generators: Vec<Generator>,
    pub(crate) feedback: Option<Generator>,
    /// The constraint length, if it is not to be the [`span`](Self::span).
    pub(crate) length: Option<usize>,
}

impl Input {
    /// An input without feedback.
    pub(crate) fn new(generators: &[u32], length: usize) -> Self {
        let generators = generators.iter().map(|&generator| generator.into()).collect();
        Self { generators, feedback: None, length: Some(length) }
    }

    /// The constraint length that its taps need.
    pub(crate) fn span(&self) -> usize {
        self.generators.iter().chain(&self.feedback).map(|taps| taps.span()).max().unwrap_or(0)
    }

    fn register(&self, shortest: usize, taps: Taps) -> Result<Register, Error> {
        let length = self.length.unwrap_or(self.span());
        Error::unless_within("length", length, shortest..=MAX_LENGTH)?;
        let mask = |generator: &Generator| {
            generator.mask(length, taps).ok_or_else(|| {
                let reason = format!("the generator {generator} needs {}", generator.span());
                Error::parameter("length", reason)
            })
        };
        let generators = self.generators.iter().map(mask).collect::<Result<_, _>>()?;
        let register = Register::new(length - 1, generators);
        let Some(feedback) = &self.feedback else { return Ok(register) };
        let fed_back = mask(feedback)?;
        if fed_back & 1 == 0 {
            let reason = format!(
                "in a register of length {length}, {feedback} leaves out the newest bit, which the \
                 feedback must include, as 7 does at length 3"
            );
            return Err(Error::parameter("feedback", reason));
        }
        Ok(register.with_feedback(fed_back))
    }
}

/// The trellis of `inputs`, which all have the same number of generators.
fn trellis(inputs: &[Input], taps: Taps) -> Result<Trellis, Error> {
    let refusal = |reason: String| Err(Error::parameter("generators", reason));
    let width = inputs.first().map_or(0, |input| input.generators.len());
    let too_few = format!("give 2 to {MAX_OUTPUTS} of them, none zero, as in 7,5");
    if !(2..=MAX_OUTPUTS).contains(&width) {
        return refusal(too_few);
    }
    if inputs.len() > width {
        return refusal(format!(
            "each row is an input, and {} inputs need more than {width} outputs; for one input, \
             write all in one row",
            inputs.len()
        ));
    }
    // Beside others, an input may go straight to the outputs.
    let shortest = if inputs.len() == 1 { 2 } else { 1 };
    let registers: Vec<Register> =
        inputs.iter().map(|input| input.register(shortest, taps)).collect::<Result<_, _>>()?;
    for output in 0..width {
        if registers.iter().all(|register| register.generators[output] == 0) {
            let empty = format!("column {} is all zeros, so it sends nothing", output + 1);
            return refusal(if inputs.len() == 1 { too_few } else { empty });
        }
    }
    let span: usize = registers.iter().map(|register| register.memory + 1).sum();
    if span > Trellis::MAX_SPAN {
        let reason = format!("together they are {span}, past the limit of {}", Trellis::MAX_SPAN);
        return Err(Error::parameter("length", reason));
    }
    Ok(Trellis::new(registers))
}

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub(crate) trellis: Arc<Trellis>,
    pub(crate) taps: Taps,
    pub(crate) tail: Tail,
    /// For each step of the puncturing period, the outputs that are kept.
    pub(crate) kept: Vec<u8>,
}

/// Cuts the repeated `pattern` into steps of `width` outputs, until both start afresh together.
fn kept_by_step(pattern: &Bits, width: usize) -> Result<Vec<u8>, Error> {
    Error::unless_within("puncture", pattern.len(), 1..=MAX_PATTERN)?;
    let mut marks = pattern.iter().collect::<Vec<bool>>().into_iter().cycle();
    let mut kept = Vec::new();
    while kept.is_empty() || !(kept.len() * width).is_multiple_of(pattern.len()) {
        kept.push(marks.by_ref().take(width).fold(0, |bits, mark| bits << 1 | u8::from(mark)));
    }
    if kept.contains(&0) {
        let reason = format!(
            "it must keep at least one of the {width} bits of each step, as 1110 and 111001 do at \
             rate 1/2"
        );
        return Err(Error::parameter("puncture", reason));
    }
    Ok(kept)
}

impl Machine {
    pub(crate) fn new(
        inputs: &[Input],
        taps: Taps,
        tail: Tail,
        pattern: Option<Bits>,
    ) -> Result<Self, Error> {
        let trellis = trellis(inputs, taps)?;
        let kept = kept_by_step(&pattern.unwrap_or(Bits::from_value(1, 1)), trellis.width())?;
        if tail == Tail::Biting && trellis.is_recursive() {
            return Err(Error::parameter(
                "tail",
                "with feedback, the data's last bits are not the state that it ends in, so biting is \
                 not offered; use tail=zero or tail=none",
            ));
        }
        // A word can end at any step, and only that step can tell of its last bits.
        let departures = &trellis.outputs()[trellis.leaving(0)][1..];
        let hides_input = |kept: &u8| departures.iter().any(|outputs| kept & outputs == 0);
        if tail == Tail::None && kept.iter().any(hides_input) {
            return Err(Error::parameter(
                "tail",
                "with none, the last data bit would not reach the word, so two datawords would \
                 give the same codeword; use tail=zero, or keep an output that taps the newest bit \
                 in each step of the puncturing",
            ));
        }
        Ok(Self { trellis: trellis.into(), taps, tail, kept })
    }

    pub(crate) fn without_feedback(&self) -> Self {
        if !self.trellis.is_recursive() {
            return self.clone();
        }
        let registers = self.trellis.registers().iter();
        let plain = registers.map(|register| register.clone().with_feedback(1));
        Self { trellis: Trellis::new(plain.collect()).into(), ..self.clone() }
    }

    pub(crate) fn states(&self) -> usize {
        self.trellis.states()
    }

    /// The data bits of each step.
    pub(crate) fn inputs(&self) -> usize {
        self.trellis.inputs()
    }

    /// The outputs of each step, before puncturing.
    pub(crate) fn width(&self) -> usize {
        self.trellis.width()
    }

    pub(crate) fn tail_len(&self) -> usize {
        if self.tail == Tail::Zero { self.trellis.tail_len() } else { 0 }
    }

    pub(crate) fn is_punctured(&self) -> bool {
        self.kept.iter().any(|kept| (kept.count_ones() as usize) < self.width())
    }

    /// Whether the bit at `index` of the unpunctured stream is sent.
    pub(crate) fn keeps(&self, index: usize) -> bool {
        let kept = self.kept[index / self.width() % self.kept.len()];
        let from_last = self.width() - 1 - index % self.width();
        kept >> from_last & 1 == 1
    }

    /// Whether each bit of the unpunctured stream is sent, without end.
    pub(crate) fn pattern(&self) -> impl Iterator<Item = bool> {
        (0..self.kept.len() * self.width()).map(|index| self.keeps(index)).cycle()
    }

    /// The index in the unpunctured stream of each bit that this many steps send.
    pub(crate) fn sent_places(&self, steps: usize) -> Vec<usize> {
        let marked = (0..steps * self.width()).zip(self.pattern());
        marked.filter(|&(_, is_kept)| is_kept).map(|(place, _)| place).collect()
    }

    /// The outputs of `transition` that are sent at `step`, with 0s for the others.
    pub(crate) fn sent(&self, step: usize, transition: usize) -> u8 {
        self.trellis.outputs()[transition] & self.kept[step % self.kept.len()]
    }

    /// The bits that this many steps send.
    pub(crate) fn sent_in(&self, steps: usize) -> usize {
        let bits = |kept: &[u8]| kept.iter().map(|kept| kept.count_ones() as usize).sum::<usize>();
        steps / self.kept.len() * bits(&self.kept) + bits(&self.kept[..steps % self.kept.len()])
    }

    /// The most steps that send no more than `bits`.
    pub(crate) fn steps_within(&self, bits: usize) -> usize {
        let whole = bits / self.sent_in(self.kept.len()) * self.kept.len();
        (whole..).find(|&steps| self.sent_in(steps + 1) > bits).unwrap_or(whole)
    }

    /// The state in which the encoder starts on the `len` data bits from `start`.
    pub(crate) fn first_state(&self, data: &Bits, start: usize, len: usize) -> usize {
        if self.tail != Tail::Biting {
            return 0;
        }
        // The last steps fill the registers. Data shorter than those goes round again.
        let inputs = self.inputs();
        let mut state = 0;
        for age in (0..self.trellis.tail_len()).rev() {
            let input = data.value(start + len - inputs - age * inputs % len, inputs);
            state = self.trellis.target(self.trellis.transition(state, input as usize));
        }
        state
    }

    /// The transitions that encode `data`, with the tail.
    pub(crate) fn path(&self, data: &Bits) -> Vec<u32> {
        self.trellis.walk(self.first_state(data, 0, data.len()), data, self.tail_len())
    }

    /// The codeword for `data`, one step at a time.
    pub(crate) fn encode(&self, data: &Bits) -> Bits {
        let outputs = self.trellis.outputs();
        let steps =
            self.path(data).into_iter().map(|transition| outputs[transition as usize].into());
        let stream = Bits::from_values(self.width(), steps);
        if !self.is_punctured() {
            return stream;
        }
        let marked = stream.iter().zip(self.pattern());
        marked.filter(|&(_, is_kept)| is_kept).map(|(bit, _)| bit).collect()
    }
}
