//! Decoding: the trellis with its metrics and survivors, and the traceback.

use std::ops::RangeInclusive;
use std::sync::Arc;

use bitbench_bits::number::Precision;
use bitbench_bits::text::{abridged, join, list};
use bitbench_bits::{Bits, Received, sorting, substring};
use bitbench_registry::trace::{
    Branch, Cell, Figure, Grid, Role, Row, Step, Stroke, Trace, Trellis, TrellisColumn,
};
use bitbench_trellis::{MAX_DRAWN_STATES, Viterbi};

use super::{Path, sent_outputs};
use crate::Tail;
use crate::machine::Machine;
use crate::viterbi::{best_path, exact};

/// A trellis has at most this many steps on each side of the one in focus.
const REACH: usize = 16;

/// A finished run of Viterbi's algorithm, from which any step can be drawn.
struct ViterbiTrace {
    machine: Arc<Machine>,
    pass: Viterbi,
    best: Path,
    /// The distance of the best path from the word.
    distance: f64,
    is_soft: bool,
    has_erasures: bool,
    /// How the soft values, and so the metrics, are written.
    precision: Precision,
}

/// The part of the trellis that a step shows.
struct Window {
    states: Vec<usize>,
    times: RangeInclusive<usize>,
    /// The metric of every state at each of those times. Time 0 is before the first step.
    metrics: Vec<Vec<f64>>,
    /// The steps and the transitions of the path that is drawn thick.
    winning: Vec<(usize, usize)>,
    /// The step in focus.
    step: usize,
}

impl Window {
    fn metrics_at(&self, time: usize) -> &[f64] {
        &self.metrics[time - self.times.start()]
    }
}

pub(crate) fn decoding(machine: Arc<Machine>, word: &Received) -> Trace {
    let mut pass = exact(&machine, word);
    let mut inputs = Bits::new();
    let first = best_path(&machine, &mut pass, &mut inputs);
    let best = Path(machine.trellis.walk(first, &inputs, 0));
    let steps = best.steps();
    let distance = (0..steps).map(|step| pass.branch_metric(step, best.transition(step))).sum();
    let is_soft = word.soft().is_some();
    let has_erasures = word.erasures().is_some();
    let precision = Precision::of(word.soft().unwrap_or_default().iter().copied());
    Trace::over(ViterbiTrace { machine, pass, best, distance, is_soft, has_erasures, precision })
        .steps("Add, compare, select", steps, ViterbiTrace::forward)
        .steps("Traceback", steps, move |trace, back| trace.backward(steps - 1 - back))
        .step("Best path", ViterbiTrace::result)
        .finish()
}

impl ViterbiTrace {
    fn number(&self, metric: f64) -> String {
        self.precision.plain(metric)
    }

    /// A path metric plus a branch metric, with `≈` where rounding makes the sum seem off.
    fn written_sum(&self, path_metric: f64, branch_metric: f64) -> String {
        let sum = path_metric + branch_metric;
        let as_seen = self.precision.seen(path_metric) + self.precision.seen(branch_metric);
        format!(
            "{}+{}{}{}",
            self.number(path_metric),
            self.number(branch_metric),
            self.precision.relation(as_seen, sum),
            self.number(sum)
        )
    }

    /// What was received at `step`, with `·` for what is punctured and `?` for an erased bit.
    fn received(&self, step: usize) -> String {
        let machine = &self.machine;
        let text = |(output, &value): (usize, &f32)| match value {
            _ if !machine.keeps(step * machine.width() + output) => "·".into(),
            _ if self.is_soft => self.precision.signed(value),
            0.0 => "?".into(),
            _ => u8::from(value < 0.0).to_string(),
        };
        let texts = self.pass.values_at(step).iter().enumerate().map(text);
        join(texts, if self.is_soft { " " } else { "" })
    }

    /// The branch through `transition`, if both its states are shown and a path reaches it.
    fn branch(&self, window: &Window, step: usize, transition: usize) -> Option<Branch> {
        let is_reached =
            window.metrics_at(step)[self.machine.trellis.source(transition)].is_finite();
        if !is_reached || !self.pass.allows(step, transition) {
            return None;
        }
        let survives =
            transition == self.pass.survivor(step, self.machine.trellis.target(transition));
        let (stroke, role) = if window.winning.contains(&(step, transition)) {
            (Stroke::Thick, Role::Repair.or_active(step == window.step))
        } else if survives {
            (Stroke::Thin, Role::Faint)
        } else {
            (Stroke::Dotted, Role::Faint)
        };
        Some(self.machine.trellis.branch(&window.states, transition, role)?.stroke(stroke))
    }

    /// The metrics at `time`, with the survivors that lead to them.
    fn column(&self, window: &Window, time: usize) -> TrellisColumn {
        let is_on_path = |state| {
            window.winning.iter().any(|&(step, transition)| {
                step == time && state == self.machine.trellis.source(transition)
                    || step + 1 == time && state == self.machine.trellis.target(transition)
            })
        };
        let node = |&state: &usize| match window.metrics_at(time)[state] {
            metric if !metric.is_finite() => Cell::dot(),
            metric if is_on_path(state) => Cell::new(self.number(metric), Role::Repair).bracketed(),
            metric => Cell::new(self.number(metric), Role::Plain),
        };
        let nodes = window.states.iter().map(node).collect();
        if time == *window.times.start() {
            return TrellisColumn::new(Cell::default(), nodes, Vec::new());
        }
        let step = time - 1;
        let survivor = |&state: &usize| self.branch(window, step, self.pass.survivor(step, state));
        let branches = window.states.iter().filter_map(survivor).collect();
        TrellisColumn::new(Cell::new(self.received(step), Role::Data), nodes, branches)
    }

    fn trellis(&self, window: &Window) -> Trellis {
        let row = |&state: &usize| (self.machine.trellis.state_name(state), Cell::default());
        let columns = window.times.clone().map(|time| self.column(window, time)).collect();
        let focus = window.step + 1 - window.times.start();
        Trellis::new(window.states.iter().map(row).collect(), columns, focus).headed("received")
    }

    /// All the branches into each state at the step in focus, each with its sum of metrics.
    fn competing_branches(&self, window: &Window) -> Vec<Branch> {
        let step = window.step;
        let mut branches = Vec::new();
        // A loser alone would seem to be where its state's metric came from.
        let has_survivor =
            |&&state: &&usize| self.branch(window, step, self.pass.survivor(step, state)).is_some();
        let contested = window.states.iter().filter(has_survivor);
        for transition in contested.flat_map(|&state| self.machine.trellis.entering(state)) {
            let Some(mut branch) = self.branch(window, step, transition) else { continue };
            if branch.stroke == Stroke::Thin {
                branch.label.role = Role::Plain;
            }
            let metric = window.metrics_at(step)[self.machine.trellis.source(transition)];
            let branch_metric = self.pass.branch_metric(step, transition);
            let note = Cell::new(self.written_sum(metric, branch_metric), branch.label.role);
            branches.push(branch.note(note));
        }
        branches
    }

    /// The survivors up to `step`, with the best of them drawn thick. Returns its last state too.
    fn forward_window(&self, step: usize) -> (Window, usize) {
        let machine = &self.machine;
        let times = step.saturating_sub(REACH)..=step + 1;
        let metrics = self.pass.metrics(times.clone());
        let after = &metrics[metrics.len() - 1];
        let mut ranked: Vec<usize> =
            (0..machine.states()).filter(|&state| after[state].is_finite()).collect();
        sorting::sort_by(&mut ranked, |&one, &other| after[one].total_cmp(&after[other]));
        let leader = ranked[0];

        let mut winning = Vec::new();
        let mut state = leader;
        for at in (*times.start()..=step).rev() {
            let transition = self.pass.survivor(at, state);
            winning.push((at, transition));
            state = self.machine.trellis.source(transition);
        }
        // Of many states: the best one's predecessors, its recent past, and then the runners-up.
        let mut wanted = vec![leader];
        wanted.extend(machine.trellis.entering(leader).map(|rival| machine.trellis.source(rival)));
        wanted.extend(
            winning.iter().take(3).map(|&(_, transition)| self.machine.trellis.source(transition)),
        );
        for &state in ranked.iter().take(MAX_DRAWN_STATES) {
            wanted.extend([self.machine.trellis.source(self.pass.survivor(step, state)), state]);
        }
        (
            Window { states: machine.trellis.drawn_states(wanted), times, metrics, winning, step },
            leader,
        )
    }

    /// The transitions into `state` at `step` that some path takes.
    fn candidates(&self, window: &Window, step: usize, state: usize) -> Vec<usize> {
        let trellis = &self.machine.trellis;
        let is_taken = |&transition: &usize| {
            window.metrics_at(step)[trellis.source(transition)].is_finite()
                && self.pass.allows(step, transition)
        };
        trellis.entering(state).filter(is_taken).collect()
    }

    /// Whether two paths enter one state at `step`.
    fn paths_meet(&self, window: &Window, step: usize) -> bool {
        (0..self.machine.states()).any(|state| self.candidates(window, step, state).len() > 1)
    }

    /// The transitions into `state` at the step in focus that give its path metric. Two are a tie.
    fn best_candidates(&self, window: &Window, state: usize) -> Vec<usize> {
        let step = window.step;
        let mut candidates = self.candidates(window, step, state);
        candidates.retain(|&transition| {
            let before = window.metrics_at(step)[self.machine.trellis.source(transition)];
            before + self.pass.branch_metric(step, transition) == window.metrics_at(step + 1)[state]
        });
        candidates
    }

    /// The sentence on the ties that the figure shows, if there are any.
    fn ties(&self, window: &Window) -> Option<String> {
        let trellis = &self.machine.trellis;
        let is_drawn = |&transition: &usize| window.states.contains(&trellis.source(transition));
        let mut tied = Vec::new();
        for &state in &window.states {
            let best = self.best_candidates(window, state);
            if best.len() > 1 && best.iter().all(is_drawn) {
                tied.push(state);
            }
        }
        match tied[..] {
            [] => None,
            [state] => Some(format!(
                "At state {} there is a tie, and the path from {} is kept.",
                trellis.state_name(state),
                trellis.state_name(trellis.source(self.pass.survivor(window.step, state)))
            )),
            _ => Some(format!(
                "At states {} there are ties, and the solid branch is kept.",
                list(tied.iter().map(|&state| trellis.state_name(state)))
            )),
        }
    }

    /// The sentences that say how to read the trellis, for the first step.
    fn introduction(&self) -> String {
        let mut text = "Each branch of the trellis is labelled input/output. ".to_owned();
        text += if self.is_soft {
            "Its branch metric adds the magnitudes of the values that its output contradicts (+ \
             means 0)."
        } else {
            "Its branch metric counts the output bits that differ from the received bits."
        };
        if self.is_soft && !self.precision.is_exact() {
            text += " The values are shown rounded.";
        }
        if self.machine.is_punctured() {
            text += " A punctured bit (·) adds nothing.";
        }
        if self.has_erasures {
            text += " An erased bit adds nothing.";
        }
        text
    }

    /// The sentence on the state with the lowest path metric, which is the `leader`.
    fn lowest_metric(&self, window: &Window, leader: usize) -> String {
        let trellis = &self.machine.trellis;
        let survivor = self.pass.survivor(window.step, leader);
        let before = window.metrics_at(window.step)[trellis.source(survivor)];
        let sum = self.written_sum(before, self.pass.branch_metric(window.step, survivor));
        let after = window.metrics_at(window.step + 1);
        let is_shared = after.iter().filter(|&&metric| metric == after[leader]).count() > 1;
        let verb = if is_shared { "shares" } else { "has" };
        format!("State {} {verb} the lowest path metric, {sum}.", trellis.state_name(leader))
    }

    /// One step of add, compare, select. Each term is explained at the step that first needs it.
    fn forward(&self, step: usize) -> Step<'_> {
        let machine = &self.machine;
        let (window, leader) = self.forward_window(step);
        let mut trellis = self.trellis(&window);
        trellis.columns[trellis.focus].branches = self.competing_branches(&window);

        let mut sentences = vec![format!("We receive {}.", self.received(step))];
        match step {
            0 => sentences.push(self.introduction()),
            1 => sentences.push("A path metric adds up the branch metrics along a path.".into()),
            _ => {}
        }
        if step + machine.tail_len() == self.best.steps() {
            sentences.push("In the tail, only one branch leaves each state.".into());
        }
        if self.paths_meet(&window, step) && (step == 0 || !self.paths_meet(&window, step - 1)) {
            sentences.push(
                "Where paths meet, only the one with the lowest metric is kept: the survivor."
                    .into(),
            );
        }
        if step > 0 {
            sentences.push(self.lowest_metric(&window, leader));
        }
        sentences.extend(self.ties(&window));
        if machine.states() > MAX_DRAWN_STATES {
            sentences.push(format!("Not all {} states are drawn.", machine.states()));
        }
        Step::new(join(&sentences, " "), Figure::Trellis(trellis))
    }

    /// The survivors around `step`, with the best path drawn thick from there on.
    fn backward_window(&self, step: usize) -> Window {
        let machine = &self.machine;
        let times = step.saturating_sub(REACH)..=self.best.steps().min(step + REACH);
        let winning = (step..*times.end()).map(|at| (at, self.best.transition(at))).collect();
        let mut nearest_first: Vec<usize> = (*times.start()..*times.end()).collect();
        sorting::sort_by_key(&mut nearest_first, |at| at.abs_diff(step));
        let transitions = nearest_first.into_iter().map(|at| self.best.transition(at));
        let ends = |transition| {
            [machine.trellis.target(transition), self.machine.trellis.source(transition)]
        };
        let states = machine.trellis.drawn_states(transitions.flat_map(ends));
        Window { states, metrics: self.pass.metrics(times.clone()), times, winning, step }
    }

    fn backward(&self, step: usize) -> Step<'_> {
        let machine = &self.machine;
        let window = self.backward_window(step);
        let mut trellis = self.trellis(&window).footed("input");
        for &(at, _) in &window.winning {
            let input = self.best.input(machine, at);
            let column = &mut trellis.columns[at + 1 - window.times.start()];
            column.footings.push(Cell::new(input.text, input.role.or_active(at == step)));
        }

        let transition = self.best.transition(step);
        let opening = match machine.tail {
            _ if step + 1 < self.best.steps() => "",
            Tail::Zero => {
                "The traceback follows the survivors backwards. It starts at the zero state, where \
                 the tail ends. "
            }
            Tail::None => {
                "The traceback follows the survivors backwards, from a state with the lowest path \
                 metric. "
            }
            Tail::Biting => {
                "The traceback follows the survivors backwards, along the best path that ends in \
                 the state where it began. "
            }
        };
        let target = machine.trellis.target(transition);
        let mut sentence = format!(
            "{opening}The survivor into state {} came from state {}, so the input was {}.",
            machine.trellis.state_name(target),
            machine.trellis.state_name(machine.trellis.source(transition)),
            machine.trellis.input_name(transition)
        );
        if self.best_candidates(&window, target).len() > 1 {
            sentence += " It was chosen in a tie, so another path is equally likely.";
        }
        Step::new(sentence, Figure::Trellis(trellis))
    }

    fn result(&self) -> Step<'_> {
        let machine = &self.machine;
        let steps = self.best.steps();
        let metric = move |step| self.pass.branch_metric(step, self.best.transition(step));
        let role = move |step, differing| if metric(step) > 0.0 { differing } else { Role::Plain };
        let received = move |step| {
            let values = substring::replace(&self.received(step), " ", ",");
            Cell::new(values, role(step, Role::Error))
        };
        let outputs = move |step| {
            let outputs = sent_outputs(machine, step, self.best.transition(step));
            Cell::new(outputs, role(step, Role::Repair))
        };
        let metrics = move |step| match metric(step) {
            0.0 => Cell::dot(),
            metric => Cell::new(self.number(metric), Role::Error),
        };
        let distance = self.number(self.distance);
        let nonzero = (0..steps).map(metric).filter(|&metric| metric > 0.0);
        let as_seen = nonzero.map(|metric| self.precision.seen(metric)).sum();
        let total = format!("{} {distance}", self.precision.relation(as_seen, self.distance));
        let grid = Grid::new()
            .row(Row::new("received", steps, received))
            .row(Row::new("best path", steps, outputs))
            .row(Row::new("branch metric", steps, metrics).note(Cell::of(total, Role::Plain)))
            .row(self.best.inputs(machine));

        let shown = 0..(steps - machine.tail_len()).min(64);
        let data: String = shown.map(|step| self.best.input(machine, step).text).collect();
        let tail = if machine.tail_len() > 0 { ", without the tail," } else { "" };
        let meaning =
            if self.is_soft { "" } else { ", its Hamming distance from the received word" };
        let sentence = format!(
            "The best path has the path metric {distance}{meaning}. Its inputs{tail} are the \
             decoded data, {}.",
            abridged(&data)
        );
        Step::new(sentence, grid)
    }
}
