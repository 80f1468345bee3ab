//! The next state and the outputs for every state and input.

use std::ops::Range;

use bitbench_bits::{Bits, sorting};

use crate::Register;

/// One step of an encoder that has a shift register for each input.
///
/// - A *state* holds the stages of all registers: the first register lowest, and in each, the
///   newest stage lowest.
/// - An *input* has a data bit for each register, and the outputs of a step are one number too. In
///   both, the first bit is the highest.
/// - A *transition* is a state with an input in the bits below it. It indexes the tables.
///
/// Like a slice, it panics on a state or a transition that it does not have.
#[derive(Clone, Debug)]
pub struct Trellis {
    registers: Vec<Register>,
    memory: usize,
    targets: Vec<u32>,
    outputs: Vec<u8>,
    /// All transitions, sorted by their targets. Equally many enter each state.
    entering: Vec<u32>,
}

impl Trellis {
    /// The most outputs of a step, and so the most inputs that are of use.
    pub const MAX_OUTPUTS: usize = u8::BITS as usize;

    /// The most bits in a transition: the stages and the inputs together.
    pub const MAX_SPAN: usize = 16;

    /// Tabulates the encoder whose outputs are the sums of those of its `registers`.
    ///
    /// # Panics
    /// If there are no registers, they differ in their number of outputs or pass a limit, or a
    /// feedback leaves out the entering bit.
    pub fn new(registers: Vec<Register>) -> Self {
        let memory: usize = registers.iter().map(|register| register.memory).sum();
        let width = registers[0].generators.len();
        assert!(width.max(registers.len()) <= Self::MAX_OUTPUTS, "too many inputs or outputs");
        assert!(memory + registers.len() <= Self::MAX_SPAN, "too many transitions");
        for register in &registers {
            assert_eq!(register.generators.len(), width, "a generator for each output");
            assert_eq!(register.feedback & 1, 1, "feedback without the entering bit");
        }
        let mut trellis = Self {
            registers,
            memory,
            targets: Vec::new(),
            outputs: Vec::new(),
            entering: Vec::new(),
        };
        for transition in trellis.transitions() {
            let (target, outputs) = trellis.clock(transition);
            trellis.targets.push(target as u32);
            trellis.outputs.push(outputs);
        }
        trellis.entering = trellis.transitions().map(|transition| transition as u32).collect();
        sorting::sort_by_key(&mut trellis.entering, |&transition| {
            trellis.targets[transition as usize]
        });
        trellis
    }

    /// The next state and the outputs, worked out on the registers.
    fn clock(&self, transition: usize) -> (usize, u8) {
        let mut target = 0;
        let mut outputs = 0;
        for (index, register) in self.registers.iter().enumerate() {
            let window = self.window(transition, index);
            target |= register.stages(window) << self.first_stage(index);
            outputs ^= register.outputs(window);
        }
        (target, outputs)
    }

    /// The bit of a state at which the register of this index starts.
    fn first_stage(&self, register: usize) -> usize {
        self.registers[..register].iter().map(|register| register.memory).sum()
    }

    fn stages(&self, state: usize, register: usize) -> usize {
        self.registers[register].stages(state >> self.first_stage(register))
    }

    pub(crate) fn data_bit(&self, transition: usize, register: usize) -> usize {
        transition >> (self.inputs() - 1 - register) & 1
    }

    /// The [window](Register) of the register of this index during `transition`.
    pub fn window(&self, transition: usize, register: usize) -> usize {
        let stages = self.stages(self.source(transition), register);
        self.registers[register].window(stages, self.data_bit(transition, register))
    }

    /// The register of each input.
    pub fn registers(&self) -> &[Register] {
        &self.registers
    }

    /// The data bits of a step.
    #[inline]
    pub fn inputs(&self) -> usize {
        self.registers.len()
    }

    /// The output bits of a step.
    #[inline]
    pub fn width(&self) -> usize {
        self.registers[0].generators.len()
    }

    /// The bits in a state.
    #[inline]
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// The number of states.
    #[inline]
    pub fn states(&self) -> usize {
        1 << self.memory
    }

    /// Whether any register has feedback.
    pub fn is_recursive(&self) -> bool {
        self.registers.iter().any(Register::is_recursive)
    }

    /// Every transition.
    pub fn transitions(&self) -> Range<usize> {
        0..self.states() << self.inputs()
    }

    /// The transition from `state` on `input`.
    #[inline]
    pub fn transition(&self, state: usize, input: usize) -> usize {
        state << self.inputs() | input
    }

    /// The state that `transition` leaves.
    #[inline]
    pub fn source(&self, transition: usize) -> usize {
        transition >> self.inputs()
    }

    /// The input on which `transition` is taken.
    #[inline]
    pub fn input(&self, transition: usize) -> usize {
        transition & ((1 << self.inputs()) - 1)
    }

    /// The state that `transition` enters.
    #[inline]
    pub fn target(&self, transition: usize) -> usize {
        self.targets[transition] as usize
    }

    /// The outputs of each transition.
    #[inline]
    pub fn outputs(&self) -> &[u8] {
        &self.outputs
    }

    /// The transitions from `state`, in the order of their inputs.
    pub fn leaving(&self, state: usize) -> Range<usize> {
        self.transition(state, 0)..self.transition(state + 1, 0)
    }

    /// The transitions into `state`, in rising order.
    #[inline]
    pub fn entering(&self, state: usize) -> impl Iterator<Item = usize> + use<'_> {
        let transitions = &self.entering[state << self.inputs()..(state + 1) << self.inputs()];
        transitions.iter().map(|&transition| transition as usize)
    }

    /// The transition from `state` in a tail: the one on which a 0 enters every register.
    pub fn closing(&self, state: usize) -> usize {
        let mut input = 0;
        for (index, register) in self.registers.iter().enumerate() {
            input = input << 1 | register.fed_back(self.stages(state, index));
        }
        self.transition(state, input)
    }

    /// The steps of a tail that empties every register.
    pub fn tail_len(&self) -> usize {
        self.registers.iter().map(|register| register.memory).max().unwrap_or(0)
    }

    /// The transitions from `state` on `data`, which is whole inputs, and then on `tail_len`
    /// [closing](Self::closing) ones.
    pub fn walk(&self, mut state: usize, data: &Bits, tail_len: usize) -> Vec<u32> {
        let steps = data.len() / self.inputs();
        let mut path = Vec::with_capacity(steps + tail_len);
        for step in 0..steps + tail_len {
            let transition = if step < steps {
                self.transition(state, data.value(step * self.inputs(), self.inputs()) as usize)
            } else {
                self.closing(state)
            };
            path.push(transition as u32);
            state = self.target(transition);
        }
        path
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tail_empties_unequal_registers_with_feedback_from_every_state() {
        let trellis = Trellis::new(vec![
            Register::new(3, vec![0b1101, 0, 0b1011]).with_feedback(0b1101),
            Register::new(0, vec![0, 1, 1]),
            Register::new(1, vec![0, 1, 0b11]).with_feedback(0b11),
        ]);
        for state in 0..trellis.states() {
            let tail = trellis.walk(state, &Bits::new(), trellis.tail_len());
            assert_eq!(tail.len(), 3);
            assert_eq!(trellis.target(tail[2] as usize), 0);
            assert!(trellis.entering(state).all(|transition| trellis.target(transition) == state));
        }
    }
}
