//! The latest transmissions, one on each line: the frame's way there, and its reply's way back.

use bitbench_catalog::trace::Role;
use bitbench_link::{Moment, ReplyOutcome, Setup, Transmission};
use bitbench_report::drawing::reception_label;
use ratatui_core::layout::Rect;

use super::labels::{self, Length};
use super::transmissions::{self, Journey, Pick, SeenFrame, SeenReply};
use crate::scene::{Scene, Target, line};

/// The columns of the words for a frame's fate and its reply, as in `delivers 10–13, ACK 5`.
const FATE: usize = 22;

/// The least and the most columns of an arrow. The least hold `─✗ lost`.
const MIN_ARROW: usize = 7;
const MAX_ARROW: usize = 17;

/// Where each part of a line starts.
struct Columns {
    /// How fully frames are named.
    length: Length,
    /// The width of a tick.
    digits: usize,
    /// The width of an arrow.
    arrow: usize,
    name: usize,
    frame_arrow: usize,
    arrival: usize,
    fate: usize,
    reply_arrow: usize,
    reply_arrival: usize,
}

impl Columns {
    /// With full names where `width` has room for them and for all that follows.
    fn new(width: usize, setup: &Setup, now: u64) -> Self {
        let full = Self::with(Length::Full, width, setup, now);
        if full.reply_arrival + full.digits <= width {
            full
        } else {
            Self::with(Length::Short, width, setup, now)
        }
    }

    fn with(length: Length, width: usize, setup: &Setup, now: u64) -> Self {
        let digits =
            setup.timing().format_padded((now + setup.round_trip()) as f64).len().max("tick".len());
        let name = digits + 2;
        let frame_arrow = name + labels::start_width(setup, length) + 1;
        let fixed = frame_arrow + 2 * (digits + 1) + 2 + FATE + 1;
        let arrow = (width.saturating_sub(fixed) / 2).clamp(MIN_ARROW, MAX_ARROW);
        let arrival = frame_arrow + arrow + 1;
        let fate = arrival + digits + 2;
        let reply_arrow = fate + FATE + 1;
        let reply_arrival = reply_arrow + arrow + 1;
        Self { length, digits, arrow, name, frame_arrow, arrival, fate, reply_arrow, reply_arrival }
    }

    fn tick(&self, tick: &str) -> String {
        format!("{tick:>width$}", width = self.digits)
    }

    /// An arrow that has made `progress` of its way. A lost one ends before it is halfway.
    fn arrow<T>(&self, sent: &Transmission<T>, progress: f64) -> String {
        let stroke = if sent.errors() > 0 { "╌" } else { "─" };
        let length = ((self.arrow - 1) as f64 * progress) as usize;
        if sent.lost {
            let most = (self.arrow / 2).min(self.arrow - "x lost".len());
            return format!("{}✗ lost", stroke.repeat(length.min(most)));
        }
        format!("{}{}", stroke.repeat(length), if progress < 1.0 { "▷" } else { "▶" })
    }
}

struct Timeline<'a> {
    setup: &'a Setup,
    now: f64,
    columns: Columns,
    replies: Vec<SeenReply<'a>>,
    picked: Option<Pick>,
}

pub(super) fn draw(scene: &mut Scene, area: Rect, moment: &Moment, picked: Option<Pick>) {
    let setup = moment.link.setup();
    let now = moment.link.time();
    let columns = Columns::new(area.width.into(), setup, moment.link.now());
    let timeline =
        Timeline { setup, now, columns, replies: transmissions::replies(moment), picked };
    timeline.headings(scene, area);

    let frames = transmissions::frames(moment);
    let room = usize::from(area.height).saturating_sub(1);
    let mut first = frames.len().saturating_sub(room);
    if let Some(focus) = frames.iter().position(|frame| picked == Some(frame.pick())) {
        first = first.min(focus);
    }
    for (y, frame) in frames[first..].iter().take(room).enumerate() {
        timeline.frame(scene, line(area, 0, y + 1), frame);
    }
}

impl Timeline<'_> {
    fn time(&self, time: f64) -> String {
        self.columns.tick(&self.setup.timing().format_padded(time))
    }

    fn headings(&self, scene: &mut Scene, area: Rect) {
        let columns = &self.columns;
        let tick = columns.tick("tick");
        scene.text(area, &format!("{tick}  sender"), Role::Faint);
        scene.text(line(area, columns.arrival, 0), &format!("{tick}  receiver"), Role::Faint);
        if self.setup.protocol().replies() {
            scene.text(line(area, columns.reply_arrow, 0), "reply", Role::Faint);
            scene.text(line(area, columns.reply_arrival, 0), &tick, Role::Faint);
        }
    }

    fn frame(&self, scene: &mut Scene, row: Rect, frame: &SeenFrame) {
        let columns = &self.columns;
        let sent = frame.sent;
        scene.targets.push((row, Target::Item(frame.pick().code())));
        scene.text(row, &self.time(sent.start_time), Role::Faint);
        let name = labels::start(self.setup, sent, columns.length);
        let role = Role::Plain.or_active(self.picked == Some(frame.pick()));
        scene.text(line(row, columns.name, 0), &name.text, role);
        let arrow = columns.arrow(sent, Journey::of_frame(sent).progress(self.now));
        scene.text(
            line(row, columns.frame_arrow, 0),
            &arrow,
            transmissions::role(sent, Role::Faint),
        );

        let Some(reception) = frame.reception else { return };
        scene.text(line(row, columns.arrival, 0), &self.time(sent.arrival_time), Role::Faint);
        let fate = reception_label(self.setup, sent.frame(), reception);
        let mut words = vec![fate.text.into_owned()];
        let answers = transmissions::answers(&self.replies, sent);
        if let Some((last, others)) = answers.split_last() {
            // Only the last has an arrow, so the others say in words how they fare.
            words.extend(others.iter().map(|reply| labels::departure(self.setup, reply)));
            words.push(self.setup.reply_label(last.sent.reply()));
            self.reply(scene, row, last);
        }
        let place = line(row, columns.fate, 0);
        scene.text(
            Rect { width: place.width.min(FATE as u16), ..place },
            &words.join(", "),
            fate.role,
        );
    }

    fn reply(&self, scene: &mut Scene, row: Rect, reply: &SeenReply) {
        let columns = &self.columns;
        let sent = reply.sent;
        let pick = reply.pick();
        let place = line(row, columns.reply_arrow, 0);
        let arrow = match reply.outcome {
            Some(ReplyOutcome::Dropped) => "damaged".into(),
            _ => columns.arrow(sent, Journey::of_reply(sent, self.setup).progress(self.now)),
        };
        let role = transmissions::role(sent, Role::Faint).or_active(self.picked == Some(pick));
        scene.text(place, &arrow, role);
        match reply.outcome {
            None => scene.targets.push((place, Target::Item(pick.code()))),
            Some(ReplyOutcome::Lost) => {}
            Some(_) => {
                let arrival = self.time(sent.arrival_time);
                scene.text(line(row, columns.reply_arrival, 0), &arrival, Role::Faint);
            }
        }
    }
}
