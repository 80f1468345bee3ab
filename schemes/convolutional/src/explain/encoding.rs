//! Encoding: the register clock by clock, then the same path on the state diagram and the trellis.

use std::sync::Arc;

use bitbench_bits::text::{count, join};
use bitbench_bits::{Bits, sorting};
use bitbench_registry::trace::{Cell, Figure, Grid, Role, Row, StateDiagram, Step, Stroke, Trace};
use bitbench_trellis::MAX_DRAWN_STATES;

use super::path::through_trellis;
use super::{Path, sent_outputs};
use crate::Tail;
use crate::machine::Machine;

/// The encoder's path on some data, from which any step can be drawn.
struct EncoderTrace {
    machine: Arc<Machine>,
    path: Path,
}

pub(crate) fn encoding(machine: Arc<Machine>, data: &Bits) -> Trace {
    let path = Path(machine.path(data));
    let steps = path.steps();
    let working = Arc::new(EncoderTrace { machine, path });
    let clocks = Trace::over(working.clone())
        .steps("Shift register", steps, |working, step| working.clock(step))
        .steps("State diagram", steps, |working, step| working.transition(step));
    let trellis = Trace::over(working.clone())
        .appendix()
        .step("Trellis", |working| through_trellis(&working.machine, &working.path));
    let codeword = Trace::over(working).step("Codeword", |working| working.codeword());
    clocks.finish().then(trellis.finish()).then(codeword.finish())
}

impl EncoderTrace {
    /// The generators of one output in octal, for each input in turn.
    fn generators(&self, output: usize) -> String {
        let mut generators = Vec::new();
        for register in self.machine.trellis.registers() {
            let written =
                self.machine.taps.arrange(register.generators[output], register.memory + 1);
            generators.push(format!("{written:o}"));
        }
        format!("g={}", join(&generators, ";"))
    }

    /// What comes in at `step`, as a sentence.
    fn arrival(&self, step: usize) -> String {
        let machine = &self.machine;
        let input = machine.trellis.input_name(self.path.transition(step));
        match (self.path.is_tail(machine, step), machine.inputs()) {
            (true, 1) => format!("The input is a tail bit, {input}."),
            (true, _) => format!("The inputs are tail bits, {input}."),
            (false, 1) => format!("The input is data bit {}, a {input}.", step + 1),
            (false, inputs) => format!(
                "The inputs are data bits {} {} {}, {input}: one for each register.",
                step * inputs + 1,
                if inputs == 2 { "and" } else { "to" },
                (step + 1) * inputs
            ),
        }
    }

    /// What the feedback makes of the input at `step`, as a sentence after a space.
    fn feedback(&self, step: usize) -> String {
        let trellis = &self.machine.trellis;
        if !trellis.is_recursive() {
            return String::new();
        }
        let transition = self.path.transition(step);
        let entering: String = (0..trellis.inputs())
            .map(|register| (trellis.window(transition, register) & 1).to_string())
            .collect();
        let fed_back = trellis.input_name(trellis.closing(trellis.source(transition)));
        if self.path.is_tail(&self.machine, step) {
            format!(" It cancels the feedback {fed_back}, so {entering} is shifted in.")
        } else {
            format!(" XOR with the feedback {fed_back} gives {entering}, which is shifted in.")
        }
    }

    fn clock(&self, step: usize) -> Step<'_> {
        let machine = &self.machine;
        let transition = self.path.transition(step);
        let input = move |at| {
            let cell = self.path.input(machine, at);
            if at == step { Cell::new(cell.text, Role::Active).bracketed() } else { cell }
        };
        let inputs = Grid::new()
            .row(Row::ruler(self.path.steps(), |at| at + 1))
            .row(Row::new("input", self.path.steps(), input))
            .focus_column(step);
        let registers =
            if machine.inputs() == 1 { "shift register starts" } else { "shift registers start" };
        let start = match (step, machine.tail) {
            (0, Tail::Biting) => format!("The {registers} with the data's last bits. "),
            (0, _) => format!("The {registers} at zero. "),
            _ => String::new(),
        };
        let outputs = machine.trellis.output_name(transition);
        let result = if step == 0 {
            format!("Each output is the XOR of the bits that its generator g taps: {outputs}.")
        } else {
            format!("The output is {outputs}.")
        };
        let mut sentence = format!("{start}{}{} {result}", self.arrival(step), self.feedback(step));
        if step + machine.tail_len() == self.path.steps() {
            sentence += " The tail brings the encoder back to the zero state.";
        }
        let circuit = machine.trellis.circuit(transition, |output| self.generators(output));
        Step::new(sentence, Figure::Stack(vec![inputs.into(), Figure::Convolver(circuit)]))
    }

    /// All the states if they are few, and else the moves from the one that `taken` leaves.
    fn diagram(&self, taken: usize) -> StateDiagram {
        let trellis = &self.machine.trellis;
        let is_whole = trellis.states() <= MAX_DRAWN_STATES;
        let source = trellis.source(taken);
        let transitions = if is_whole { trellis.transitions() } else { trellis.leaving(source) };
        let mut shown = if is_whole { (0..trellis.states()).collect() } else { vec![source] };
        let mut targets: Vec<usize> = transitions.clone().map(|way| trellis.target(way)).collect();
        sorting::sort(&mut targets);
        for target in targets {
            if !shown.contains(&target) {
                shown.push(target);
            }
        }

        let arrow = |transition: usize| {
            let stroke = if transition == taken { Stroke::Thick } else { Stroke::Thin };
            let role = Role::Faint.or_active(transition == taken);
            Some(trellis.branch(&shown, transition, role)?.stroke(stroke))
        };
        let name = |&state: &usize| {
            if state == trellis.target(taken) {
                Cell::new(trellis.state_name(state), Role::Active).bracketed()
            } else {
                Cell::new(trellis.state_name(state), Role::Plain)
            }
        };
        let arrows = transitions.filter_map(arrow).collect();
        let diagram = StateDiagram::new(shown.iter().map(name).collect(), arrows);
        if trellis.inputs() > 1 {
            diagram
        } else if is_whole || shown.len() == 2 {
            diagram.of_shift_register()
        } else {
            diagram.placed(vec![(0, 1), (1, 0), (1, 2)])
        }
    }

    fn transition(&self, step: usize) -> Step<'_> {
        let trellis = &self.machine.trellis;
        let taken = self.path.transition(step);
        let opening = match step {
            0 => {
                "The state is the stored bits. Each arrow is a transition, labelled input/output. "
            }
            _ => "",
        };
        let sentence = format!(
            "{opening}In state {}, input {} gives output {} and leads to state {}.",
            trellis.state_name(trellis.source(taken)),
            trellis.input_name(taken),
            trellis.output_name(taken),
            trellis.state_name(trellis.target(taken))
        );
        Step::new(sentence, Figure::States(self.diagram(taken)))
    }

    fn codeword(&self) -> Step<'_> {
        let machine = &self.machine;
        let steps = self.path.steps();
        let state = move |step| {
            let state = machine.trellis.target(self.path.transition(step));
            Cell::new(machine.trellis.state_name(state), Role::Plain)
        };
        let output = move |step| {
            let outputs = sent_outputs(machine, step, self.path.transition(step));
            Cell::new(outputs, Role::Check).linked(machine.sent_in(step))
        };
        let size = count(machine.sent_in(steps), "bit");
        let grid = Grid::new()
            .row(Row::ruler(steps, |step| step + 1).labelled("step"))
            .row(self.path.inputs(machine))
            .row(Row::new("new state", steps, state))
            .row(Row::new("output", steps, output).note(Cell::of(&size, Role::Faint)));
        let dropped =
            if machine.is_punctured() { " The dots are punctured: they are not sent." } else { "" };
        let sentence = format!(
            "The outputs of the {}, in order, are the codeword: {size}.{dropped}",
            count(steps, "step")
        );
        Step::new(sentence, grid)
    }
}
