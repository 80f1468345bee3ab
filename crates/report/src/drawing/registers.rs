//! Shift registers: the one that divides, and the encoder of a convolutional code.

use bitbench_bits::sorting;
use bitbench_bits::text::superscript;
use bitbench_registry::trace::{Cell, Convolver, Divider, Role, Tap};

use super::Room;
use super::canvas::{Anchor, Canvas, GATE_RADIUS};
use super::columns::LEEWAY;
use super::geometry::{Point, Rect, at};
use super::style::{PAPER, Pen};
use super::text::Font;

/// The side of a stage's box.
const BOX: f64 = 28.0;

/// The length of an arrow between two parts.
const LINK: f64 = 15.0;

/// How far the nearest wire above or below a register is from it, and each further one.
const FIRST_LANE: f64 = 50.0;
const LANE_PITCH: f64 = 32.0;

/// The distance between the points at which two outputs tap one bit.
const TAP_PITCH: f64 = 20.0;

/// The most stages of a divider that are drawn.
const MAX_STAGES: usize = 128;

/// Draws a stage around `centre`, with its `name` above it.
fn stage(canvas: &mut Canvas, centre: Point, name: &str, content: &Cell) {
    canvas.frame(Rect::around(centre, BOX, BOX), 0.0, Pen::WIRE, PAPER);
    canvas.cell(centre, Anchor::Middle, Font::Normal, content);
    canvas.caption(centre - at(0.0, BOX / 2.0 + 10.0), Anchor::Middle, name);
}

/// Writes `name` and then the bit `value`, to end at `end`.
fn named_bit(canvas: &mut Canvas, end: Point, name: &str, value: &Cell) {
    canvas.cell(end, Anchor::End, Font::Normal, value);
    canvas.caption(end - at(Font::Normal.width(&value.text) + 5.0, 0.0), Anchor::End, name);
}

/// Bits move to the left. A long register goes on in further bands, each under its feedback wire.
pub(super) fn divider(register: &Divider, room: Room) -> Canvas {
    const BAND_PITCH: f64 = 112.0;
    const INPUT_WIDTH: f64 = 85.0;
    const GATE_WIDTH: f64 = LINK + 2.0 * GATE_RADIUS;

    let is_lit = register.feedback.text == "1";
    let feedback_pen = if is_lit { Pen::thin(Role::Active).medium() } else { Pen::WIRE };
    let mut canvas = Canvas::default();
    named_bit(&mut canvas, at(-8.0, -FIRST_LANE + 4.0), "feedback", &register.feedback);
    named_bit(&mut canvas, at(-36.0, 0.0), "in", &register.input);
    canvas.arrow(&[at(-31.0, 0.0), at(-GATE_RADIUS, 0.0)], Pen::WIRE);
    canvas.gate(at(0.0, 0.0));
    canvas.line(&[at(0.0, -GATE_RADIUS), at(0.0, -FIRST_LANE)], feedback_pen);

    let total = register.stages.len();
    let mut x = GATE_RADIUS;
    let mut y = 0.0;
    let mut last_branch = 0.0;
    for (index, (content, has_gate)) in register.stages.iter().enumerate().take(MAX_STAGES) {
        let power = total - 1 - index;
        if x + LINK + BOX + GATE_WIDTH + INPUT_WIDTH > room.width * LEEWAY {
            canvas.line(&[at(0.0, y - FIRST_LANE), at(x + LINK, y - FIRST_LANE)], feedback_pen);
            canvas.arrow(&[at(x + LINK, y), at(x, y)], Pen::WIRE);
            for height in [0.0, -FIRST_LANE] {
                canvas.caption(at(x + LINK + 3.0, y + height - 4.0), Anchor::Start, "…");
                canvas.caption(at(-3.0, y + BAND_PITCH + height - 4.0), Anchor::End, "…");
            }
            x = 0.0;
            y += BAND_PITCH;
            last_branch = 0.0;
        }
        canvas.arrow(&[at(x + LINK, y), at(x, y)], Pen::WIRE);
        let centre = at(x + LINK + BOX / 2.0, y);
        stage(&mut canvas, centre, &format!("x{}", superscript(power)), content);
        if let Some(before) = register.before.get(index) {
            if x <= GATE_RADIUS {
                canvas.caption(at(0.0, y + BOX), Anchor::End, "before");
            }
            canvas.cell(centre + at(0.0, BOX), Anchor::Middle, Font::Normal, before);
        }
        x += LINK + BOX;
        if !has_gate {
            continue;
        }
        last_branch = x + LINK + GATE_RADIUS;
        let branch = at(last_branch, y - FIRST_LANE);
        if power == 0 {
            // Nothing shifts into the last stage, so the feedback enters it with no gate.
            canvas.arrow(&[branch, at(branch.x, y), at(x, y)], feedback_pen);
        } else {
            canvas.dot(branch, feedback_pen);
            canvas.arrow(&[branch, at(branch.x, y - GATE_RADIUS)], feedback_pen);
            canvas.arrow(&[at(x + LINK, y), at(x, y)], Pen::WIRE);
            canvas.gate(at(branch.x, y));
            x += GATE_WIDTH;
        }
    }
    canvas.line(&[at(0.0, y - FIRST_LANE), at(last_branch, y - FIRST_LANE)], feedback_pen);
    canvas.leave_out(total.saturating_sub(MAX_STAGES), "stage", "of the lowest powers");
    canvas
}

/// The registers of a [`Convolver`] side by side on the line y = 0, as far as they are drawn.
struct Encoder<'a> {
    convolver: &'a Convolver,
    canvas: Canvas,
    /// The number of outputs that are drawn above the registers. The others are below.
    outputs_above: usize,
    /// The width of the stretch of wire on which a bit is tapped.
    tap_width: f64,
    /// Where that stretch starts, for the data bit of each register and for each of the bits.
    inputs: Vec<f64>,
    taps: Vec<f64>,
}

pub(super) fn convolver(convolver: &Convolver) -> Canvas {
    let outputs = convolver.taps.len();
    let outputs_above = if convolver.feedback.is_empty() { outputs / 2 } else { 0 };
    let tap_width = (outputs - outputs_above).saturating_sub(1) as f64 * TAP_PITCH;
    let mut encoder = Encoder {
        convolver,
        canvas: Canvas::default(),
        outputs_above,
        tap_width,
        inputs: Vec::new(),
        taps: Vec::new(),
    };
    for index in 0..convolver.bits.len() {
        if index == 0 || convolver.starts.contains(&index) {
            encoder.draw_input(index);
        } else {
            encoder.draw_stage(index);
        }
    }
    encoder.draw_feedback();
    for (index, tap) in convolver.taps.iter().enumerate() {
        encoder.draw_output(index, tap);
    }
    encoder.canvas
}

impl Encoder<'_> {
    /// The right end of what is drawn of the registers.
    fn end(&self) -> f64 {
        self.taps.last().map_or(0.0, |tap| tap + self.tap_width)
    }

    /// The centre of the gate that adds the feedback to the data bit that is tapped from `input`.
    fn adder(&self, input: f64) -> Point {
        at(input + self.tap_width + LINK + 4.0 + GATE_RADIUS, 0.0)
    }

    /// Starts a register with the bit at `index`.
    fn draw_input(&mut self, index: usize) {
        let start = if self.taps.is_empty() { 0.0 } else { self.end() + 56.0 };
        let bit = &self.convolver.bits[index];
        let feedback = self.convolver.feedback.get(self.inputs.len());
        named_bit(
            &mut self.canvas,
            at(start - 5.0, 0.0),
            "in",
            feedback.map_or(bit, |it| &it.input),
        );
        let input = start + LINK;
        self.inputs.push(input);
        let mut tap = input;
        let mut wire_start = start;
        if feedback.is_some() {
            let adder = self.adder(input);
            self.canvas.arrow(&[at(start, 0.0), adder - at(GATE_RADIUS, 0.0)], Pen::WIRE);
            self.canvas.gate(adder);
            wire_start = adder.x + GATE_RADIUS;
            tap = wire_start + 20.0;
            self.canvas.cell(at(wire_start + 9.0, -11.0), Anchor::Middle, Font::Normal, bit);
        }
        self.canvas.line(&[at(wire_start, 0.0), at(tap, 0.0)], Pen::WIRE);
        self.taps.push(tap);
    }

    fn draw_stage(&mut self, index: usize) {
        let left = self.end() + LINK + 3.0;
        self.canvas.arrow(&[at(self.end() - self.tap_width, 0.0), at(left, 0.0)], Pen::WIRE);
        let name = format!("s{}", index + 1 - self.inputs.len());
        stage(&mut self.canvas, at(left + BOX / 2.0, 0.0), &name, &self.convolver.bits[index]);
        let tap = left + BOX + LINK;
        self.canvas.line(&[at(left + BOX, 0.0), at(tap, 0.0)], Pen::WIRE);
        self.taps.push(tap);
    }

    fn draw_feedback(&mut self) {
        for (feedback, input) in self.convolver.feedback.iter().zip(self.inputs.clone()) {
            let mut sources: Vec<f64> =
                feedback.stages.iter().filter_map(|&bit| self.taps.get(bit).copied()).collect();
            sorting::sort_by(&mut sources, |one, other| other.total_cmp(one));
            let adder = self.adder(input);
            let ending = [at(adder.x, -FIRST_LANE), adder - at(0.0, GATE_RADIUS)];
            self.draw_sum(&sources, -FIRST_LANE, &ending);
        }
    }

    fn draw_output(&mut self, index: usize, tap: &Tap) {
        let (side, lane) = match index.checked_sub(self.outputs_above) {
            Some(lane) => (1.0, lane),
            None => (-1.0, self.outputs_above - 1 - index),
        };
        let y = side * (FIRST_LANE + lane as f64 * LANE_PITCH);
        let mut sources = Vec::new();
        if let Some(&input) = tap.systematic.and_then(|register| self.inputs.get(register)) {
            sources.push(input);
        }
        for (&x, &takes) in self.taps.iter().zip(&tap.takes) {
            if takes {
                sources.push(x);
            }
        }
        // The outer lanes tap farther to the left, so that their wires cross fewer others.
        for x in &mut sources {
            let start = at(*x, 0.0);
            *x += self.tap_width - lane as f64 * TAP_PITCH;
            self.canvas.line(&[start, at(*x, 0.0)], Pen::WIRE);
        }
        let end = at(self.end() + 36.0, y);
        self.draw_sum(&sources, y, &[end]);
        self.canvas.cell(end + at(6.0, 0.0), Anchor::Start, Font::Normal, &tap.value);
        let after_value = end + at(Font::Normal.width(&tap.value.text) + 14.0, 0.0);
        self.canvas.caption(after_value, Anchor::Start, &tap.label);
    }

    /// Draws the sum of the bits that are tapped at `sources`: a wire at the height `y`, with a gate
    /// for each after the first, which goes on through the points of `ending`.
    fn draw_sum(&mut self, sources: &[f64], y: f64, ending: &[Point]) {
        let Some((&first, rest)) = sources.split_first() else { return };
        self.canvas.dot(at(first, 0.0), Pen::WIRE);
        let mut wire = vec![at(first, 0.0), at(first, y)];
        let mut last = first;
        for &x in rest {
            let onwards = at(GATE_RADIUS.copysign(x - last), 0.0);
            wire.push(at(x, y) - onwards);
            self.canvas.arrow(&wire, Pen::WIRE);
            self.canvas.dot(at(x, 0.0), Pen::WIRE);
            self.canvas.arrow(&[at(x, 0.0), at(x, y - GATE_RADIUS.copysign(y))], Pen::WIRE);
            self.canvas.gate(at(x, y));
            wire = vec![at(x, y) + onwards];
            last = x;
        }
        wire.extend(ending);
        self.canvas.arrow(&wire, Pen::WIRE);
    }
}
