//! The time-sequence diagram: time runs down, frames slant right and replies slant left.

mod layout;

use std::collections::BTreeMap;

use bitbench_catalog::trace::{Cell, Role};
use bitbench_link::{EventKind, Moment, Setup, Transmission};
use bitbench_render::Canvas;
use bitbench_report::drawing::reception_label;
pub(super) use layout::ticks_per_line;
use layout::{Columns, TimeAxis};
use ratatui_core::layout::Rect;

use super::labels::{self, Length};
use super::transmissions::{self, Journey, Pick, SeenFrame, SeenReply};
use crate::scene::{Scene, Target, fitted};

/// A character has this many Braille dots across, and down.
const DOTS_ACROSS: isize = 2;
const DOTS_DOWN: isize = 4;

/// The least share of its way that a transmission is drawn with, so that it shows as it leaves.
const STUB: f64 = 0.06;

struct Ladder<'a> {
    setup: &'a Setup,
    axis: TimeAxis,
    columns: Columns,
    picked: Option<Pick>,
    canvas: Canvas,
    /// Where lost transmissions end. They are drawn last, so that no line hides one.
    crosses: Vec<(usize, usize)>,
    /// For each line on which the sender has an event between ticks, the time that labels the line.
    line_times: BTreeMap<usize, f64>,
}

pub(super) fn draw(scene: &mut Scene, area: Rect, moment: &Moment, picked: Option<Pick>) {
    let setup = moment.link.setup();
    let lines = area.height.saturating_sub(1);
    let axis = TimeAxis::new(&moment.link, lines.into());
    let columns = Columns::new(setup, &axis, area.width.into());
    let mut ladder = Ladder {
        setup,
        axis,
        columns,
        picked,
        canvas: Canvas::default(),
        crosses: Vec::new(),
        line_times: BTreeMap::new(),
    };

    let frames = transmissions::frames(moment);
    let replies = transmissions::replies(moment);
    let mut drawn_frames = frames.clone();
    drawn_frames.dedup_by(|next, last| ladder.hides(last.sent, next.sent, next.pick()));
    let mut drawn_replies = replies.clone();
    drawn_replies.dedup_by(|next, last| ladder.hides(last.sent, next.sent, next.pick()));
    ladder.ways(&drawn_frames, &drawn_replies);
    ladder.ends(lines.into());
    for frame in &drawn_frames {
        ladder.label_start(frame);
        ladder.label_arrival(frame, transmissions::answers(&replies, frame.sent));
    }
    for reply in &drawn_replies {
        ladder.label_reply(reply);
    }
    for event in &moment.events {
        if let EventKind::TimedOut(frame, _) = event.what {
            ladder.label_timeout(event.time, frame, &replies);
        }
    }
    ladder.times();

    let mut whole = ladder.headings();
    whole.paste(0, 1, &ladder.canvas);
    let picked_code = picked.map(Pick::code);
    scene.linked_canvas(area, &whole, |code| Some((Target::Item(code), picked_code == Some(code))));
}

impl Ladder<'_> {
    fn headings(&self) -> Canvas {
        let mut canvas = Canvas::default();
        if self.setup.protocol().replies() {
            canvas.put(self.columns.receives, 0, "receives", Role::Faint);
        }
        canvas.put(self.columns.sender - 3, 0, "sender", Role::Faint);
        canvas.put(self.columns.receiver - 4, 0, "receiver", Role::Faint);
        if self.axis.ticks_per_line > 1 {
            let scale = format!("{} ticks a line", self.axis.ticks_per_line);
            canvas.put(self.columns.receiver + 6, 0, &scale, Role::Faint);
        }
        canvas
    }

    /// Where a line holds several ticks, only the first to leave in it is drawn, or they would run
    /// together. What is lost or picked is drawn all the same.
    fn hides<T>(&self, last: &Transmission<T>, next: &Transmission<T>, pick: Pick) -> bool {
        let ticks = self.axis.ticks_per_line;
        let shares_line = ticks > 1 && last.start / ticks == next.start / ticks;
        shares_line && !next.lost && self.picked != Some(pick)
    }

    /// The slanted lines.
    fn ways(&mut self, frames: &[SeenFrame], replies: &[SeenReply]) {
        let near = DOTS_ACROSS * (self.columns.sender as isize + 1);
        let far = DOTS_ACROSS * self.columns.receiver as isize - 1;
        for reply in replies {
            let is_picked = self.picked == Some(reply.pick());
            let role = transmissions::role(reply.sent, Role::Check).or_active(is_picked);
            self.way(reply.sent, Journey::of_reply(reply.sent, self.setup), [far, near], role);
        }
        for frame in frames {
            let is_picked = self.picked == Some(frame.pick());
            let role = transmissions::role(frame.sent, Role::Plain).or_active(is_picked);
            self.way(frame.sent, Journey::of_frame(frame.sent), [near, far], role);
        }
        for &(x, y) in &self.crosses {
            self.canvas.put(x, y, "✗", Role::Error);
        }
    }

    /// Draws as much of a way as has been made. A lost one ends halfway, in a cross.
    fn way<T>(&mut self, sent: &Transmission<T>, journey: Journey, ends: [isize; 2], role: Role) {
        if self.axis.now < journey.departure {
            return;
        }
        let [from, to] = ends;
        let most = if sent.lost { 0.5 } else { 1.0 };
        let made = journey.progress(self.axis.now).clamp(STUB, most);
        let departure = journey.departure;
        let x = from + ((to - from) as f64 * made) as isize;
        let y = self.axis.dots(departure + (journey.arrival - departure) * made);
        self.canvas.slant((from, self.axis.dots(departure)), (x, y), role);
        if sent.lost && y >= 0 {
            self.crosses.push(((x / DOTS_ACROSS) as usize, (y / DOTS_DOWN) as usize));
        }
    }

    /// The two upright lines.
    fn ends(&mut self, lines: usize) {
        for y in 0..lines {
            self.canvas.put(self.columns.sender, y, "│", Role::Faint);
            self.canvas.put(self.columns.receiver, y, "│", Role::Faint);
        }
    }

    /// The scale at the left. A line with an event at the sender shows the time of that.
    fn times(&mut self) {
        let TimeAxis { first, last, ticks_per_line, .. } = self.axis;
        let mut times = BTreeMap::new();
        for tick in (first..=last).step_by(ticks_per_line as usize) {
            times.extend(self.axis.line(tick as f64).map(|y| (y, tick as f64)));
        }
        times.append(&mut self.line_times);
        for (y, time) in times {
            let role = Role::Faint.or_active(time + ticks_per_line as f64 > last as f64);
            let label = Cell::new(self.time_label(time), role);
            self.canvas.put_before(self.columns.times_end, y, &label);
        }
    }

    fn time_label(&self, time: f64) -> String {
        let timing = self.setup.timing();
        if !self.axis.labels_times {
            return timing.format(time);
        }
        format!("{:>width$}", timing.format_padded(time), width = self.columns.times_end)
    }

    /// The `label` of an event at the sender, with its `time` if line `y` already shows another.
    fn with_time(&mut self, label: &str, y: usize, time: f64) -> String {
        if !self.axis.labels_times || *self.line_times.entry(y).or_insert(time) == time {
            return label.into();
        }
        format!("{label} at {}", self.setup.timing().format(time))
    }

    /// Writes in the column of what the sender receives.
    fn put_received(&mut self, y: usize, text: &str, role: Role) {
        let width = self.columns.receives_width;
        let text = format!("{:width$}", fitted(text, width));
        self.canvas.put(self.columns.receives, y, &text, role);
    }

    fn label_reply(&mut self, reply: &SeenReply) {
        let Some(label) = labels::arrival(self.setup, reply, self.columns.length) else { return };
        let Some(y) = self.axis.line(reply.sent.arrival_time) else { return };
        let text = self.with_time(&label.text, y, reply.sent.arrival_time);
        self.put_received(y, &text, label.role);
        self.canvas.put(self.columns.sender, y, "◀", transmissions::role(reply.sent, Role::Check));
    }

    /// A timeout shares its place with a reply that arrives on the same line.
    fn label_timeout(&mut self, time: f64, frame: u64, replies: &[SeenReply]) {
        let Some(y) = self.axis.line(time) else { return };
        let shares_line = |reply: &&SeenReply| {
            !reply.sent.lost && self.axis.line(reply.sent.arrival_time) == Some(y)
        };
        let mut arrived = replies.iter().filter(|reply| reply.outcome.is_some());
        let text = match (self.columns.length, arrived.rfind(shares_line)) {
            (Length::Short, _) => self.with_time("timeout", y, time),
            (Length::Full, None) => {
                self.with_time(&format!("timeout {}", self.setup.number(frame)), y, time)
            }
            (Length::Full, Some(reply)) => {
                format!("{}, timeout", self.setup.reply_label(reply.sent.reply()))
            }
        };
        self.put_received(y, &text, Role::Error);
    }

    fn label_start(&mut self, frame: &SeenFrame) {
        let Some(y) = self.axis.line(frame.sent.start_time) else { return };
        if self.axis.labels_times {
            self.line_times.insert(y, frame.sent.start_time);
        }
        let end = self.columns.sender - 1;
        let label = labels::start(self.setup, frame.sent, self.columns.length);
        self.canvas.put_before(
            end,
            y,
            &Cell::new(" ".repeat(self.columns.sends_width), Role::Plain),
        );
        self.canvas.put_before(end, y, &label.linked(frame.pick().code()));
    }

    fn label_arrival(&mut self, frame: &SeenFrame, answers: &[SeenReply]) {
        let Some(reception) = frame.reception else { return };
        let Some(y) = self.axis.line(frame.sent.arrival_time) else { return };
        let fate = reception_label(self.setup, frame.sent.frame(), reception);
        let mut words = vec![fate.text.into_owned()];
        words.extend(answers.iter().map(|reply| labels::departure(self.setup, reply)));
        let mut x = self.columns.receiver + 2;
        let mut width = self.columns.notes_width;
        if self.axis.labels_times {
            let time = self.time_label(frame.sent.arrival_time);
            self.canvas.put(x, y, &time, Role::Faint);
            x += time.len() + 1;
            width = width.saturating_sub(time.len() + 1);
        }
        // The replies matter more than the fate, which the timeline and the sentence also tell.
        if words.len() > 1 && words.join(", ").chars().count() > width {
            words.remove(0);
        }
        let text = format!("{:width$}", fitted(&words.join(", "), width));
        self.canvas.put(self.columns.receiver, y, "▶", Role::Plain);
        self.canvas.put(x, y, &text, fate.role);
    }
}
