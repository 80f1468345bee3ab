//! An encoding as one path through the trellis.

use bitbench_bits::sorting;
use bitbench_registry::trace::{Cell, Figure, Role, Step, Stroke, Trellis, TrellisColumn};
use bitbench_trellis::MAX_DRAWN_STATES;

use super::{Path, sent_outputs};
use crate::machine::Machine;

/// At most this many steps are drawn, from the first.
const MAX_STEPS: usize = 32;

/// The start of the trellis, with the encoder's `path` drawn thick.
pub(super) fn through_trellis<'a>(machine: &Machine, path: &Path) -> Step<'a> {
    let trellis = &machine.trellis;
    let start = trellis.source(path.transition(0));
    let visited: Vec<usize> = (0..path.steps().min(MAX_STEPS))
        .map(|step| trellis.target(path.transition(step)))
        .collect();
    let states = trellis.drawn_states([start].into_iter().chain(visited.iter().copied()));
    let drawn_steps = visited.iter().take_while(|state| states.contains(state)).count();

    let mut reached = vec![start];
    let mut columns =
        vec![TrellisColumn::new(Cell::default(), nodes(&states, &reached, start), Vec::new())];
    for (step, &visited_state) in visited[..drawn_steps].iter().enumerate() {
        let taken = path.transition(step);
        let mut branches = Vec::new();
        let mut targets = Vec::new();
        for transition in possible_transitions(machine, path, step, &reached) {
            let role = Role::Faint.or_active(transition == taken);
            let stroke = if transition == taken { Stroke::Thick } else { Stroke::Thin };
            if let Some(branch) = trellis.branch(&states, transition, role) {
                branches.push(branch.stroke(stroke));
                targets.push(trellis.target(transition));
            }
        }
        sorting::sort(&mut targets);
        targets.dedup();
        reached = targets;
        let nodes = nodes(&states, &reached, visited_state);
        let output = Cell::new(sent_outputs(machine, step, taken), Role::Check);
        columns.push(TrellisColumn::new(path.input(machine, step), nodes, branches).footed(output));
    }

    let mut sentence =
        "A trellis draws the states again for each step, with a branch for each transition. The \
         input chooses one path, whose outputs are the codeword."
            .to_owned();
    if drawn_steps < path.steps() {
        sentence += &format!(" Only its start is drawn, up to step {drawn_steps}.");
    }
    if machine.states() > MAX_DRAWN_STATES {
        sentence += " States that the path does not visit are left out.";
    }
    let rows = states.iter().map(|&state| (trellis.state_name(state), Cell::default())).collect();
    let figure = Trellis::new(rows, columns, 0).headed("input").footed("output");
    Step::new(sentence, Figure::Trellis(figure))
}

/// The transitions that an encoder could take at `step` from the `reached` states.
fn possible_transitions(
    machine: &Machine,
    path: &Path,
    step: usize,
    reached: &[usize],
) -> Vec<usize> {
    let trellis = &machine.trellis;
    if path.is_tail(machine, step) {
        reached.iter().map(|&state| trellis.closing(state)).collect()
    } else {
        reached.iter().flat_map(|&state| trellis.leaving(state)).collect()
    }
}

/// A mark for each of the drawn `states`: `visited` by the path, `reached` by another, or neither.
fn nodes(states: &[usize], reached: &[usize], visited: usize) -> Vec<Cell> {
    let node = |state: &usize| {
        if *state == visited {
            Cell::new("●", Role::Active)
        } else if reached.contains(state) {
            Cell::new("○", Role::Plain)
        } else {
            Cell::dot()
        }
    };
    states.iter().map(node).collect()
}
