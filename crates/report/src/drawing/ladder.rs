//! The time-sequence diagram: time runs down, frames slant right, and dashed replies slant left.

use bitbench_bits::sorting;
use bitbench_link::{Event, EventKind, Frame, Link, Reception, ReplyOutcome, Setup, Transmission};
use bitbench_registry::Verdict;
use bitbench_registry::protocol::{Disposition, Reply};
use bitbench_registry::trace::{Cell, Role};
use bitbench_render::Axis;

use super::Room;
use super::canvas::{Anchor, Canvas};
use super::geometry::at;
use super::style::{PAPER, Pen};
use super::text::Font;

/// Of a long run, this many of the latest frames are drawn.
const MAX_FRAMES: usize = 40;

/// The height of a tick while there is room, and the most height of the whole.
const TICK_HEIGHT: f64 = 17.0;
const MAX_HEIGHT: f64 = 1100.0;

/// Labels that are nearer to each other than this would touch.
const LABEL_HEIGHT: f64 = 12.5;

/// What the receiver does with a `frame`, in two or three words: `delivers 2` or `discards 3`.
pub fn reception_label(setup: &Setup, frame: Frame, reception: &Reception) -> Cell {
    let number = setup.number(frame.index);
    if let Some(slot) = setup.mistaken_slot(frame, reception) {
        return Cell::new(format!("takes {number} for {}", setup.number(slot)), Role::Error);
    }
    let delivered = &reception.delivered;
    let (words, role) = match reception.disposition {
        _ if reception.verdict.is_silent() => ("wrong data".into(), Role::Error),
        Disposition::Damaged => ("damaged".into(), Role::Error),
        Disposition::Duplicate => (format!("duplicate {number}"), Role::Faint),
        Disposition::OutOfOrder => (format!("discards {number}"), Role::Faint),
        _ if delivered.iter().any(|each| each.is_stale) => ("delivers old".into(), Role::Error),
        _ if delivered.len() > 1 => {
            let last = setup.number(delivered[delivered.len() - 1].frame.index);
            (format!("delivers {number}–{last}"), Role::Repair)
        }
        _ if reception.combined.is_some() => (format!("combines {number}"), Role::Repair),
        _ if reception.verdict == Verdict::Corrected => (format!("repairs {number}"), Role::Repair),
        _ if delivered.is_empty() => (format!("buffers {number}"), Role::Plain),
        _ => (format!("delivers {number}"), Role::Plain),
    };
    Cell::new(words, role)
}

/// What happens at one end at one time.
struct Note {
    time: f64,
    label: Cell,
}

/// A diagram while it is drawn. The sender's line is at x = 0.
struct Ladder {
    canvas: Canvas,
    /// The distance from the sender's line to the receiver's.
    width: f64,
    /// The time at the top, and that at the bottom.
    start: f64,
    now: f64,
    tick_height: f64,
}

pub(super) fn draw(link: &Link, events: &[Event], room: Room) -> Canvas {
    let setup = link.setup();
    let mut frames = Vec::new();
    let mut replies = Vec::new();
    for event in events {
        match &event.what {
            EventKind::Arrived(sent, _) => frames.push(sent),
            EventKind::Answered(sent, _) => replies.push(sent),
            _ => {}
        }
    }
    frames.extend(link.frames());
    replies.extend(link.replies());
    frames.drain(..frames.len().saturating_sub(MAX_FRAMES));

    let start = frames.first().map_or(link.time(), |sent| sent.start_time);
    let now = link.time();
    let tick_height = (MAX_HEIGHT / (now - start).max(1.0)).min(TICK_HEIGHT);
    let width = (room.width - 280.0).clamp(90.0, 220.0);
    let mut ladder = Ladder { canvas: Canvas::default(), width, start, now, tick_height };

    ladder.draw_ends();
    let first_arrival = frames.first().map_or(start, |sent| sent.arrival_time);
    for reply in replies.iter().filter(|reply| reply.start_time >= first_arrival) {
        let departure = reply.start_time + setup.timing().turnaround();
        ladder.draw_way(reply, departure, [width, 0.0], Pen::thin(Role::Check).dashed());
    }
    for frame in &frames {
        let pen = if frame.is_resend() { Pen::thin(Role::Active).medium() } else { Pen::WIRE };
        ladder.draw_way(frame, frame.start_time, [0.0, width], pen);
    }
    let sender = sender_notes(setup, events, &frames);
    let mut receiver = receiver_notes(setup, events);
    receiver.retain(|note| note.time >= first_arrival);
    let crowded_out = ladder.write(sender, -7.0, Anchor::End)
        + ladder.write(receiver, width + 7.0, Anchor::Start);
    ladder.draw_times();

    let earlier = frames.first().map_or(0, |sent| sent.number - 1);
    ladder.canvas.leave_out(
        usize::try_from(earlier).unwrap_or(usize::MAX),
        "transmission",
        "before these",
    );
    ladder.canvas.leave_out(crowded_out, "label", "for lack of room");
    ladder.canvas
}

/// The timeouts, the replies that are worth a word, and the start of each of `frames`.
fn sender_notes(setup: &Setup, events: &[Event], frames: &[&Transmission<Frame>]) -> Vec<Note> {
    let mut notes = Vec::new();
    for event in events {
        let label = match &event.what {
            EventKind::TimedOut(frame, _) => {
                Some(Cell::new(format!("timeout {}", setup.number(*frame)), Role::Error))
            }
            EventKind::Answered(sent, outcome) => reply_label(setup, sent, outcome),
            _ => None,
        };
        if let Some(label) = label {
            notes.push(Note { time: event.time, label });
        }
    }
    for sent in frames {
        let name = setup.frame_name(sent.frame().index);
        let label = if sent.is_resend() {
            Cell::new(format!("resend {name}"), Role::Active)
        } else {
            Cell::new(format!("frame {name}"), Role::Plain)
        };
        notes.push(Note { time: sent.start_time, label });
    }
    notes
}

/// What the sender makes of a reply, unless it simply takes it as it was sent.
fn reply_label(setup: &Setup, sent: &Transmission<Reply>, outcome: &ReplyOutcome) -> Option<Cell> {
    match outcome {
        ReplyOutcome::Dropped => Some(Cell::new("damaged", Role::Error)),
        ReplyOutcome::Obeyed(read, _) if *read != sent.reply() => {
            Some(Cell::new(format!("reads {}", setup.reply_label(*read)), Role::Error))
        }
        ReplyOutcome::Obeyed(_, reaction) if reaction.duplicate > 0 => {
            Some(Cell::new(format!("dup {}", reaction.duplicate), Role::Check))
        }
        _ => None,
    }
}

/// What becomes of each frame that arrives, and the replies to it.
fn receiver_notes(setup: &Setup, events: &[Event]) -> Vec<Note> {
    let mut notes = Vec::new();
    for event in events {
        let EventKind::Arrived(sent, Some(reception)) = &event.what else { continue };
        let time = sent.arrival_time;
        notes.push(Note { time, label: reception_label(setup, sent.frame(), reception) });
        for &reply in &reception.replies {
            notes.push(Note { time, label: Cell::new(setup.reply_label(reply), Role::Check) });
        }
    }
    notes
}

impl Ladder {
    fn y(&self, time: f64) -> f64 {
        (time - self.start) * self.tick_height
    }

    fn draw_ends(&mut self) {
        let bottom = self.y(self.now).max(2.0 * TICK_HEIGHT) + 14.0;
        for (x, name) in [(0.0, "sender"), (self.width, "receiver")] {
            self.canvas.text(at(x, -24.0), Anchor::Middle, Font::Normal, name, Role::Plain);
            self.canvas.line(&[at(x, -10.0), at(x, bottom)], Pen::WIRE.medium());
        }
    }

    /// Draws as much of a way between two `ends` as has been made. A lost one stops halfway at a
    /// cross, and a damaged one has a ringed cross there.
    fn draw_way<T>(&mut self, sent: &Transmission<T>, departure: f64, ends: [f64; 2], pen: Pen) {
        /// The least share of its way that a transmission is drawn with, so that it shows.
        const STUB: f64 = 0.12;
        if self.now < departure {
            return;
        }
        let from = at(ends[0], self.y(departure));
        let to = at(ends[1], self.y(sent.arrival_time));
        let duration = sent.arrival_time - departure;
        let progress = if duration > 0.0 { (self.now - departure) / duration } else { 1.0 };
        let made = progress.clamp(STUB, if sent.lost { 0.5 } else { 1.0 });
        let end = from.towards(to, made);
        let fault = Pen::thin(Role::Error).medium();
        if sent.lost {
            self.canvas.line(&[from, end], pen);
            self.canvas.cross(end, 4.5, fault.thick());
            return;
        }
        self.canvas.arrow(&[from, end], pen);
        if sent.errors() > 0 {
            let middle = from.towards(to, made / 2.0);
            self.canvas.circle(middle, 6.0, fault, PAPER);
            self.canvas.cross(middle, 2.6, fault);
        }
    }

    /// Writes `notes` in a column at `x`, and returns the number for which there is no room.
    /// Those of one time share a line, and one that is near the line before moves down a little.
    fn write(&mut self, mut notes: Vec<Note>, x: f64, anchor: Anchor) -> usize {
        notes.retain(|note| note.time >= self.start);
        sorting::sort_by(&mut notes, |one, other| one.time.total_cmp(&other.time));
        let mut crowded_out = 0;
        let mut first_free = f64::NEG_INFINITY;
        for together in notes.chunk_by(|one, other| one.time == other.time) {
            let wanted = self.y(together[0].time);
            let y = wanted.max(first_free);
            if y - wanted > LABEL_HEIGHT * 0.7 {
                crowded_out += together.len();
                continue;
            }
            let texts: Vec<&str> = together.iter().map(|note| &*note.label.text).collect();
            let role = together[0].label.role;
            self.canvas.text(at(x, y), anchor, Font::Small, &texts.join(", "), role);
            first_free = y + LABEL_HEIGHT;
        }
        crowded_out
    }

    /// The scale of time, to the left of all else.
    fn draw_times(&mut self) {
        let x = self.canvas.bounds().top_left.x - 10.0;
        self.canvas.caption(at(x, -24.0), Anchor::End, "time");
        let end = self.now.max(self.start + 1.0);
        let most = (self.y(end) / 16.0) as usize + 1;
        for tick in Axis::linear(self.start, end).ticks(most) {
            let y = self.y(tick.value);
            self.canvas.caption(at(x, y), Anchor::End, &tick.label);
            for end in [0.0, self.width] {
                self.canvas.line(&[at(end - 2.5, y), at(end + 2.5, y)], Pen::WIRE);
            }
        }
    }
}

/// The two ends, with a faint line for each of `ticks`.
pub(super) fn blank(ticks: u64) -> Canvas {
    const TICK_HEIGHT: f64 = 15.0;
    const MARGIN: f64 = 110.0;
    let mut ladder = Ladder {
        canvas: Canvas::default(),
        width: 220.0,
        start: 0.0,
        now: ticks as f64,
        tick_height: TICK_HEIGHT,
    };
    for tick in 0..=ticks {
        let y = ladder.y(tick as f64);
        ladder.canvas.line(&[at(-MARGIN, y), at(ladder.width + MARGIN, y)], Pen::RULING);
        ladder.canvas.caption(at(-MARGIN - 6.0, y), Anchor::End, &tick.to_string());
    }
    ladder.canvas.caption(at(-MARGIN - 6.0, -24.0), Anchor::End, "tick");
    ladder.draw_ends();
    ladder.canvas
}
