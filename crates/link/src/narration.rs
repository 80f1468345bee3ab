//! What happened on a link and why, in sentences.

use std::ops::Range;

use bitbench_bits::text::{count, join, list};
use bitbench_registry::Verdict;
use bitbench_registry::protocol::{Disposition, Reaction, Reply};

use crate::event::{Event, EventKind, Frame, Reception, ReplyOutcome, Transmission};
use crate::link::Link;
use crate::setup::Setup;

impl Setup {
    /// One event, in a sentence or two.
    pub fn narrate(&self, event: &Event) -> String {
        match &event.what {
            EventKind::Sent(sent) => self.start(sent),
            EventKind::Arrived(sent, None) => {
                let name = self.frame_name(sent.frame().index);
                format!("Frame {name} would arrive now, but it was lost.")
            }
            EventKind::Arrived(sent, Some(reception)) => {
                format!("{} {}", self.arrival(sent, reception), self.response(sent, reception))
            }
            EventKind::Answered(sent, outcome) => self.answer(sent, outcome),
            EventKind::TimedOut(frame, resend) => self.expiry(*frame, resend),
        }
    }

    fn start(&self, sent: &Transmission<Frame>) -> String {
        let index = sent.frame().index;
        let name = self.frame_name(index);
        // Only the first wrap is news.
        let wraps = self.label(index) == 0 && self.number(index) == 1 << self.protocol().seq_bits();
        if sent.is_resend() {
            format!("The sender retransmits frame {name}.")
        } else if wraps {
            format!("The sequence numbers wrap around, and the sender transmits frame {name}.")
        } else {
            format!("The sender transmits frame {name}.")
        }
    }

    fn expiry(&self, frame: u64, resend: &Range<u64>) -> String {
        let timer = format!("The timer of frame {} expires", self.frame_name(frame));
        if resend.is_empty() {
            return format!("{timer}.");
        }
        format!("{timer}, so {} must be retransmitted.", self.frames_name(resend))
    }

    fn arrival(&self, sent: &Transmission<Frame>, reception: &Reception) -> String {
        let name = self.frame_name(sent.frame().index);
        let damage = count(sent.errors(), "bit error");
        let decoded = match &reception.combined {
            Some((copies, _)) => format!("the sum of its {copies} copies"),
            None => "it".into(),
        };
        match reception.verdict {
            Verdict::Clean | Verdict::Corrected if reception.combined.is_some() => {
                format!("Frame {name} fails alone, but {decoded} decodes.")
            }
            Verdict::Clean => format!("Frame {name} arrives intact."),
            Verdict::Corrected => format!("Frame {name} has {damage}, which the code corrects."),
            Verdict::Detected => {
                format!("Frame {name} has {damage}, and {decoded} fails the check.")
            }
            Verdict::Undetected => {
                format!("Frame {name} has {damage}, but {decoded} passes the check.")
            }
            Verdict::Miscorrected => {
                format!("Frame {name} has {damage}, and the code miscorrects {decoded}.")
            }
        }
    }

    fn response(&self, sent: &Transmission<Frame>, reception: &Reception) -> String {
        let mut action = self.action(reception);
        if let Some(slot) = self.mistaken_slot(sent.frame(), reception) {
            action = format!("mistakes it for the new frame {}, {action}", self.frame_name(slot));
        }
        if !self.protocol().replies() {
            return format!("The receiver {action}.");
        }
        if reception.replies.is_empty() {
            return format!("The receiver {action} and sends no reply.");
        }
        let replies = list(reception.replies.iter().map(|&reply| self.reply_label(reply)));
        format!("The receiver {action} and sends {replies}.")
    }

    /// The slot in which the receiver has kept `frame`, if that is the slot of another frame.
    pub fn mistaken_slot(&self, frame: Frame, reception: &Reception) -> Option<u64> {
        match reception.disposition {
            // Without sequence numbers, slots only count what has arrived.
            Disposition::Kept(slot) if slot != frame.index && self.protocol().seq_bits() > 0 => {
                Some(slot)
            }
            _ => None,
        }
    }

    /// What the receiver does with a frame.
    fn action(&self, reception: &Reception) -> String {
        let delivered = &reception.delivered;
        let wanted = self.frame_name(reception.wanted.start);
        if delivered.iter().any(|delivery| delivery.wrong_data.is_some()) {
            return "delivers wrong data".into();
        }
        match reception.disposition {
            _ if delivered.len() == 1 => "delivers it".into(),
            _ if delivered.len() > 1 => {
                let numbers = list(delivered.iter().map(|each| self.number(each.frame.index)));
                let has_old = delivered.iter().any(|delivery| delivery.is_stale);
                format!("delivers frames {numbers}{}", if has_old { " (old ones too)" } else { "" })
            }
            Disposition::Kept(_) => format!("buffers it until frame {wanted} arrives"),
            Disposition::Duplicate => "discards it as a duplicate".into(),
            Disposition::OutOfOrder => {
                format!("still expects frame {wanted}, so it discards this one")
            }
            _ => "discards it".into(),
        }
    }

    fn answer(&self, sent: &Transmission<Reply>, outcome: &ReplyOutcome) -> String {
        let label = self.reply_label(sent.reply());
        let (read, reaction) = match outcome {
            ReplyOutcome::Lost => return format!("{label} would arrive now, but it was lost."),
            ReplyOutcome::Dropped => {
                return format!("{label} arrives damaged, and the sender discards it.");
            }
            ReplyOutcome::Obeyed(read, reaction) => (*read, reaction),
        };
        let arrives = if read != sent.reply() {
            format!("{label} has undetected errors, is read as {}", self.reply_label(read))
        } else if sent.errors() > 0 {
            format!("{label} arrives damaged, is read correctly")
        } else {
            format!("{label} arrives")
        };
        format!("{arrives} and {}.", self.effect(reaction))
    }

    /// What a reply does to the sender.
    fn effect(&self, reaction: &Reaction) -> String {
        let Reaction { acknowledged, resend, duplicate, .. } = reaction;
        if *duplicate > 0 && resend.is_empty() {
            return format!("is duplicate ACK number {duplicate}");
        }
        if *duplicate > 0 {
            let frames = self.frames_name(resend);
            return format!(
                "is duplicate ACK number {duplicate}, so {frames} is retransmitted at once"
            );
        }
        let mut effects = Vec::new();
        if !acknowledged.is_empty() {
            effects.push(format!("acknowledges {}", self.frames_name(acknowledged)));
        }
        if !resend.is_empty() {
            effects.push(format!("requests the retransmission of {}", self.frames_name(resend)));
        }
        if effects.is_empty() {
            "acknowledges nothing new".into()
        } else {
            join(&effects, ", and ")
        }
    }
}

impl Link {
    /// What happened since the tick before this one, given the latest `events`, and what comes next.
    pub fn narrate(&self, events: &[Event]) -> String {
        let mut sentences = Vec::new();
        let mut is_sending = false;
        let timing = self.setup().timing();
        let mut told_time = None;
        for event in events.iter().filter(|event| event.tick == self.now()) {
            if !timing.is_whole() && told_time != Some(event.time) {
                sentences.push(format!("At {}:", timing.format(event.time)));
                told_time = Some(event.time);
            }
            sentences.push(self.setup().narrate(event));
            is_sending |= matches!(event.what, EventKind::Sent(_));
        }
        match self.conclusion() {
            Some(conclusion) => sentences.push(conclusion),
            None if is_sending => {}
            None => sentences.push(self.waiting()),
        }
        join(&sentences, " ")
    }

    fn waiting(&self) -> String {
        let sender = self.sender();
        if !self.setup().protocol().replies() {
            return "All the data is sent, and some is still in transit.".into();
        }
        let is_all_sent = sender.next() >= self.setup().frames();
        let cause = if is_all_sent { "All the data is sent" } else { "The window is full" };
        // Where each frame has a timer, that of a frame sent again is not the first to run out.
        match (sender.base()..sender.next()).filter_map(|frame| self.timer_end(frame)).min() {
            Some(end) => {
                let timing = self.setup().timing();
                let tick = timing.format(timing.in_frame_times(end));
                format!(
                    "{cause}, so the sender waits for a reply or for its timeout at tick {tick}."
                )
            }
            None => format!("{cause}, so the sender waits."),
        }
    }
}
