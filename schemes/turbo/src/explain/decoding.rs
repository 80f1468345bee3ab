//! Decoding: the values that came, what each turn makes of them, and how the errors die out.

use std::sync::Arc;

use bitbench_bits::number::{self, Precision};
use bitbench_bits::text::{count, join};
use bitbench_bits::{Bits, Received};
use bitbench_registry::trace::{
    Cell, Figure, Grid, Plot, Role, Row, Series, SeriesKind, Step, Trace,
};

use super::diagrams;
use super::sweeps::sweeps;
use crate::decoder::{self, Decoders, Ending, Outcome, Settings, channel_llr};
use crate::frame::{Frame, Half};

/// The significant digits of the factor that turns soft values into LLRs.
const SCALE_DIGITS: usize = 4;

/// The decimals of scaled values, unless the channel LLRs need more.
const SCALED_DECIMALS: usize = 2;

/// What one decoder found at one turn, in the order of the data.
struct Turn {
    half: Half,
    extrinsic: Vec<f32>,
    totals: Vec<f32>,
    /// The decisions that differ from those before.
    changes: usize,
    /// The bit to speak of: the first that changed, or else the least reliable.
    example: usize,
}

impl Turn {
    fn new(frame: &Frame, half: Half, decoders: &Decoders, before: &[f32]) -> Self {
        let mut extrinsic = vec![0.0; frame.k()];
        for (&bit, value) in frame.order(half).iter().zip(decoders.extrinsic()) {
            extrinsic[bit as usize] = value.0[0];
        }
        let totals: Vec<f32> = decoders.totals().collect();
        let sign = |total: f32| total.partial_cmp(&0.0);
        let mut changed = (0..frame.k()).filter(|&bit| sign(before[bit]) != sign(totals[bit]));
        let changes = changed.clone().count();
        let least_reliable =
            (0..frame.k()).min_by(|&one, &other| totals[one].abs().total_cmp(&totals[other].abs()));
        let example = changed.next().or(least_reliable).unwrap_or(0);
        Self { half, extrinsic, totals, changes, example }
    }
}

/// The bits of `data` whose `totals` are ties or have the wrong sign.
fn errors(totals: &[f32], data: &Bits) -> usize {
    let pairs = totals.iter().zip(data.iter());
    pairs.filter(|&(&total, bit)| total == 0.0 || (total < 0.0) != bit).count()
}

struct DecodingTrace {
    frame: Frame,
    settings: Settings,
    word: Received,
    sent: Option<Bits>,
    /// The channel LLR of each data bit.
    channel: Vec<f32>,
    turns: Vec<Turn>,
    /// The errors in the channel's values, and then after each turn.
    errors: Vec<usize>,
    outcome: Outcome,
}

pub(crate) fn decoding(
    frame: Frame,
    settings: Settings,
    word: &Received,
    sent: Option<&Bits>,
) -> Trace {
    let channel: Vec<f32> =
        (0..frame.k()).map(|bit| channel_llr(word, frame.input_index(Half::First, bit))).collect();
    let mut turns: Vec<Turn> = Vec::new();
    let mut first_iteration = Vec::new();
    // A clean word needs no iteration, but its working is still worth seeing.
    let iterated = decoder::iterate(&frame, settings, word, |half, decoders| {
        if turns.len() < Half::BOTH.len() {
            first_iteration.push(sweeps(&frame, settings.merge, half, decoders.observations(half)));
        }
        let before = turns.last().map_or(&channel, |turn| &turn.totals);
        turns.push(Turn::new(&frame, half, decoders, before));
    });
    let outcome = decoder::clean(&frame, word).unwrap_or(iterated);

    let truth = sent.map_or(outcome.data.clone(), |sent| frame.systematic(sent));
    let all_totals = [&channel].into_iter().chain(turns.iter().map(|turn| &turn.totals));
    let errors = all_totals.map(|totals| errors(totals, &truth)).collect();
    let later_turns = turns.len() - Half::BOTH.len();
    let word = word.clone();
    let sent = sent.cloned();
    let working =
        Arc::new(DecodingTrace { frame, settings, word, sent, channel, turns, errors, outcome });

    let overview = Trace::over(()).appendix().step("Block diagram", |()| diagrams::decoder());
    let values = Trace::over(working.clone()).step("Values", |all| all.values());
    let mut trace = overview.finish().then(values.finish());
    for (index, sweeps) in first_iteration.into_iter().enumerate() {
        let title = format!("Decoder {}, totals", index + 1);
        let totals = Trace::over(working.clone()).step(&title, move |all| all.turn(index));
        trace = trace.then(sweeps).then(totals.finish());
    }
    let rest = Trace::over(working)
        .steps("Back and forth", later_turns, |all, index| all.turn(Half::BOTH.len() + index))
        .step("Errors by iteration", |all| all.plot())
        .step("Result", |all| all.result());
    trace.then(rest.finish())
}

impl DecodingTrace {
    /// `cell` for the word's bit at `index`, marked if `is_one` is known to be wrong.
    fn judged(&self, cell: Cell, index: usize, is_one: bool) -> Cell {
        let is_wrong = self.sent.as_ref().is_some_and(|sent| sent.get(index) != is_one);
        if is_wrong { cell.damaged() } else { cell }
    }

    fn value(&self, index: usize, role: Role, precision: Precision) -> Cell {
        let value = channel_llr(&self.word, index);
        if value == 0.0 {
            return Cell::new("0", Role::Erased).linked(index);
        }
        self.judged(Cell::new(precision.signed(value), role), index, value < 0.0).linked(index)
    }

    fn values(&self) -> Step<'_> {
        let frame = &self.frame;
        let precision = Precision::of((0..frame.n()).map(|index| channel_llr(&self.word, index)));
        let steps = frame.steps();
        let mut grid = Grid::new().row(Row::ruler(steps, |step| step + 1).labelled("step"));
        for half in Half::BOTH {
            let input =
                move |step| self.value(frame.input_index(half, step), Role::Data, precision);
            let parity =
                move |step| self.value(frame.parity_index(half, step), Role::Check, precision);
            grid = grid
                .row(Row::new(format!("data {}", half.number()), steps, input))
                .row(Row::new(format!("parity {}", half.number()), steps, parity));
        }
        let scale = self.word.llr_scale();
        let origin = match self.word.soft() {
            None => format!(" A received 0 is +{0}, and a 1 is -{0}.", precision.magnitude(scale)),
            Some(_) if scale == 1.0 => String::new(),
            Some(_) => {
                let scale = number::significant(scale.into(), SCALE_DIGITS);
                format!(" Each is the received value times {scale}.")
            }
        };
        let sentence = format!(
            "These are the channel's log-likelihood ratios (LLRs): + means 0, and a larger \
             magnitude is more reliable.{origin} Data 2 is data 1, interleaved, and then its own \
             tail."
        );
        Step::new(sentence, grid.ruled_before(frame.k()))
    }

    /// The a priori value of `bit` in the turn at `index`.
    fn prior(&self, index: usize, bit: usize) -> f32 {
        let before = index.checked_sub(1).map(|last| &self.turns[last]);
        before.map_or(0.0, |turn| self.settings.prior(turn.extrinsic[bit]))
    }

    fn decision(&self, total: f32, bit: usize) -> Cell {
        if total.abs() <= self.settings.tie() {
            return Cell::new("?", Role::Erased);
        }
        let index = self.frame.input_index(Half::First, bit);
        self.judged(Cell::bit(total < 0.0, Role::Data), index, total < 0.0)
    }

    /// Whether the turn at `index` shows what it passes on, as those of the first iteration do.
    fn shows_passing(&self, index: usize) -> bool {
        index < Half::BOTH.len() && index + 1 < self.turns.len()
    }

    /// The scaled extrinsic values of the turn at `index`, as the next turn writes them.
    fn passed_row(&self, index: usize) -> Row<'_> {
        let precision = self.turn_precision(index + 1);
        let cell = move |bit| Cell::new(precision.signed(self.prior(index + 1, bit)), Role::Check);
        Row::new(format!("{} × extrinsic", self.settings.scale), self.frame.k(), cell)
    }

    fn turn_sentence(&self, index: usize, precision: Precision) -> String {
        let turn = &self.turns[index];
        let bit = turn.example;
        let iteration = index / 2 + 1;
        let occasion = if iteration > self.settings.iterations {
            "In a final check".into()
        } else {
            format!("In iteration {iteration}")
        };
        let (changes, example) = match turn.changes {
            0 => ("no decision".into(), format!("The least reliable, bit {},", bit + 1)),
            changes => (count(changes, "decision"), format!("Bit {}", bit + 1)),
        };
        let opening = if index == 0 {
            "A bit's total LLR adds its channel, a priori and extrinsic values. "
        } else {
            ""
        };
        let other = turn.half.other().number();
        let passed = match self.settings.scale {
            _ if !self.shows_passing(index) => String::new(),
            1.0 => format!(" The extrinsic values become the a priori values of decoder {other}."),
            scale => format!(
                " The extrinsic values, times the scaling factor {scale}, become the a priori \
                 values of decoder {other}."
            ),
        };
        let terms = [self.channel[bit], self.prior(index, bit), turn.extrinsic[bit]];
        let as_printed = terms.iter().map(|&term| precision.seen(term)).sum();
        let added = |term: f32| {
            format!("{} {}", if term < 0.0 { '−' } else { '+' }, precision.magnitude(term))
        };
        format!(
            "{opening}{occasion}, decoder {} changes {changes}. {example} has the total {} {} {} \
             {} {}.{passed}",
            turn.half.number(),
            precision.signed(terms[0]),
            added(terms[1]),
            added(terms[2]),
            precision.relation(as_printed, turn.totals[bit]),
            precision.signed(turn.totals[bit])
        )
    }

    /// How the values of the turn at `index` are written. Scaling adds decimals at every turn, so
    /// those are kept only while the table stays narrow.
    fn turn_precision(&self, index: usize) -> Precision {
        let extrinsic = &self.turns[index].extrinsic;
        let terms = |bit| [self.channel[bit], self.prior(index, bit), extrinsic[bit]];
        let of_terms = Precision::of((0..self.frame.k()).flat_map(terms));
        let widest = Precision::of(self.channel.iter().copied()).at_least(SCALED_DECIMALS);
        if of_terms.decimals() <= widest.decimals() { of_terms } else { widest }
    }

    fn turn(&self, index: usize) -> Step<'_> {
        let k = self.frame.k();
        let turn = &self.turns[index];
        let precision = self.turn_precision(index);
        let channel =
            move |bit| self.value(self.frame.input_index(Half::First, bit), Role::Data, precision);
        let prior = move |bit| Cell::new(precision.signed(self.prior(index, bit)), Role::Plain);
        let extrinsic =
            move |bit: usize| Cell::new(precision.signed(turn.extrinsic[bit]), Role::Check);
        let total = move |bit: usize| {
            Cell::new(
                precision.signed(turn.totals[bit]),
                Role::Plain.or_active(bit == turn.example),
            )
        };
        let mut grid = Grid::new()
            .row(Row::ruler(k, |bit| bit + 1).labelled("data bit"))
            .row(Row::new("channel", k, channel))
            .row(Row::new("a priori", k, prior))
            .row(Row::new("extrinsic", k, extrinsic))
            .row(Row::rule(k))
            .row(Row::new("total", k, total))
            .row(Row::new("decision", k, |bit| self.decision(turn.totals[bit], bit)))
            .row(Row::pointer(turn.example, Role::Active))
            .focus_column(turn.example);
        if self.shows_passing(index) && self.settings.scale != 1.0 {
            grid = grid.row(self.passed_row(index));
        }
        Step::new(self.turn_sentence(index, precision), grid)
    }

    fn plot(&self) -> Step<'_> {
        // A last check belongs to no iteration.
        let errors = &self.errors[..=2 * (self.turns.len() / 2)];
        let by_iteration: Vec<usize> = errors.iter().copied().step_by(2).collect();
        let points = |(iteration, &errors): (usize, &usize)| (iteration, errors as f64);
        let halfway = (1..).zip(errors[1..].iter().step_by(2)).map(points);
        let after = by_iteration.iter().enumerate().map(points);
        let noun =
            if self.sent.is_some() { "wrong bits" } else { "bits that differ from the result" };
        let plot = Plot::new("iteration", noun)
            .with(Series::new("after decoder 1", SeriesKind::Points, Role::Check, halfway))
            .with(Series::new("after decoder 2", SeriesKind::Line, Role::Error, after));
        let counts: Vec<String> = by_iteration.iter().map(usize::to_string).collect();
        let sentence = format!(
            "The plot counts errors in the data bits. Before decoding and then after each \
             iteration, there are {}.",
            join(&counts, " → ")
        );
        Step::new(sentence, Figure::Plot(plot))
    }

    fn result(&self) -> Step<'_> {
        let k = self.frame.k();
        let Outcome { data, ending, iterations } = &self.outcome;
        let index = |bit: usize| self.frame.input_index(Half::First, bit);
        let received = move |bit| Cell::received(&self.word, index(bit)).linked(index(bit));
        let decided = move |bit: usize| {
            let came = self.channel[bit];
            let is_changed = came == 0.0 || (came < 0.0) != data.get(bit);
            let role =
                if is_changed && *ending != Ending::Disputed { Role::Repair } else { Role::Data };
            self.judged(Cell::bit(data.get(bit), role), index(bit), data.get(bit))
        };
        let grid = Grid::new()
            .row(Row::ruler(k, |bit| bit + 1).labelled("data bit"))
            .row(Row::new("word bit", k, move |bit| Cell::of(index(bit) + 1, Role::Faint)))
            .row(Row::new("received", k, received))
            .row(Row::new("decided", k, decided));
        let spent = count(*iterations, "iteration");
        let sentence = match ending {
            Ending::Clean => "The received word is a codeword, so its data is taken without any \
                              iteration."
                .into(),
            Ending::Settled => {
                format!(
                    "Iteration {iterations} changed no decision, so decoding stops. The decisions \
                     are the decoded data."
                )
            }
            Ending::Confirmed => format!(
                "The limit is {spent}. In a final check decoder 1 agrees with decoder 2, so their \
                 decisions are the decoded data."
            ),
            Ending::Disputed => format!(
                "After {spent} and a final check, the decoders still disagree or have a tie. The \
                 word is flagged, and this is only their best guess."
            ),
        };
        Step::new(sentence, grid)
    }
}
