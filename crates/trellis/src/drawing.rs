//! Names and figures for states, transitions and registers.

use bitbench_bits::{Bits, sorting};
use bitbench_figure::{Branch, Cell, Convolver, Feedback, Role, Tap};

use crate::Trellis;

/// Up to this many states are all drawn. Of more, those that matter to the step.
pub const MAX_DRAWN_STATES: usize = 8;

impl Trellis {
    /// A state as textbooks write it: register by register, each with its newest bit first.
    pub fn state_name(&self, state: usize) -> String {
        match self.memory() {
            0 => "·".into(),
            memory => Bits::from_value(state as u128, memory).reversed().to_string(),
        }
    }

    /// The data bits of `transition`.
    pub fn input_name(&self, transition: usize) -> String {
        format!("{:01$b}", self.input(transition), self.inputs())
    }

    /// The output bits of `transition`.
    pub fn output_name(&self, transition: usize) -> String {
        format!("{:01$b}", self.outputs()[transition], self.width())
    }

    /// `transition` as input/output.
    pub fn label(&self, transition: usize) -> String {
        format!("{}/{}", self.input_name(transition), self.output_name(transition))
    }

    /// The labelled line for `transition`, if both its ends are among the states that are `shown`.
    pub fn branch(&self, shown: &[usize], transition: usize, role: Role) -> Option<Branch> {
        let from = shown.iter().position(|&state| state == self.source(transition))?;
        let to = shown.iter().position(|&state| state == self.target(transition))?;
        Some(Branch::new(from, to, Cell::new(self.label(transition), role)))
    }

    /// The states to draw, in the order of their names: all if they are few, and else the first few
    /// different ones of `wanted`.
    pub fn drawn_states(&self, wanted: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut states = Vec::new();
        if self.states() <= MAX_DRAWN_STATES {
            states.extend(0..self.states());
        }
        for state in wanted {
            if states.len() < MAX_DRAWN_STATES && !states.contains(&state) {
                states.push(state);
            }
        }
        sorting::sort_by_key(&mut states, |state: &usize| state.reverse_bits());
        states
    }

    /// The recursive register whose data bit is the whole of this `output`, if there is one.
    fn systematic_source(&self, output: usize) -> Option<usize> {
        let registers = self.registers().iter().enumerate();
        let mut tapped = registers.filter(|(_, register)| register.generators[output] != 0);
        let (index, register) = tapped.next()?;
        let is_data = register.is_recursive() && register.generators[output] == register.feedback;
        if is_data && tapped.next().is_none() { Some(index) } else { None }
    }

    fn tap(&self, transition: usize, output: usize, label: String) -> Tap {
        let is_one = self.outputs()[transition] >> (self.width() - 1 - output) & 1 == 1;
        if let Some(register) = self.systematic_source(output) {
            return Tap::systematic(label, register, Cell::bit(is_one, Role::Data));
        }
        let mut takes = Vec::new();
        for register in self.registers() {
            let taps = register.generators[output];
            takes.extend((0..=register.memory).map(|age| taps >> age & 1 == 1));
        }
        Tap::new(label, takes, Cell::bit(is_one, Role::Check))
    }

    /// The registers during `transition`, with each output named by `label` from its index.
    pub fn circuit(&self, transition: usize, label: impl Fn(usize) -> String) -> Convolver {
        self.labelled_circuit(transition, &label)
    }

    fn labelled_circuit(&self, transition: usize, label: &dyn Fn(usize) -> String) -> Convolver {
        let taps = (0..self.width()).map(|output| self.tap(transition, output, label(output)));
        let mut circuit = Convolver::new(Vec::new(), taps.collect());
        for (index, register) in self.registers().iter().enumerate() {
            let start = circuit.bits.len();
            if index > 0 {
                circuit = circuit.next_register_at(start);
            }
            let window = self.window(transition, index);
            let bit = |age| Cell::bit(window >> age & 1 == 1, Role::Data.or_active(age == 0));
            circuit.bits.extend((0..=register.memory).map(bit));
            if self.is_recursive() {
                let data = Cell::bit(self.data_bit(transition, index) == 1, Role::Active);
                let ages = (1..=register.memory).filter(|age| register.feedback >> age & 1 == 1);
                let stages = ages.map(|age| start + age).collect();
                circuit = circuit.with_feedback(Feedback::new(data, stages));
            }
        }
        circuit
    }
}
