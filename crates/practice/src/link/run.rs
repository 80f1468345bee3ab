//! What a link sends, and where an answer differs from that.

use bitbench_bits::sorting;
use bitbench_bits::text::{folded, list};
use bitbench_link::{EventKind, Link, Outcome, ReplyOutcome, Setup};
use bitbench_registry::Error;

use crate::Marking;
use crate::answer::Answer;
use crate::causes::name_each;
use crate::statement::title;

/// One transmission.
struct Sent {
    /// The frame's place in the data, from 1.
    frame: u64,
    tick: u64,
    is_lost: bool,
    /// Why the frame goes again, as the link tells it. `None` for its first transmission.
    cause: Option<String>,
}

/// A whole run of a link.
pub(crate) struct Run {
    setup: Setup,
    sent: Vec<Sent>,
    pub(super) outcome: Outcome,
}

/// `frame 3`, or `frames 3 and 5`.
fn frames_named(frames: &[u64]) -> String {
    format!("{} {}", if frames.len() == 1 { "frame" } else { "frames" }, list(frames))
}

/// The frames in order, with a cross on those that are lost.
fn written(sent: &[Sent]) -> String {
    let frames = sent.iter().map(|sent| {
        let cross = if sent.is_lost { "✗" } else { "" };
        format!("{}{cross}", sent.frame)
    });
    frames.collect::<Vec<_>>().join(" ")
}

impl Run {
    /// Runs the link, with its frames numbered from 1 as the question has them.
    pub(crate) fn new(protocol: &str, options: &[(String, String)]) -> Result<Self, Error> {
        let options = options.iter().map(|(key, value)| (key.as_str(), value.as_str()));
        Ok(Self::of(Setup::new(protocol, options.chain([("first-number", "1")]))?))
    }

    fn of(setup: Setup) -> Self {
        let mut sent = Vec::new();
        let mut causes = vec![None; setup.frames() as usize];
        let outcome = Link::new(setup.clone()).finish(|event| {
            let resend = match &event.what {
                EventKind::Sent(transmission) => {
                    let index = transmission.frame().index;
                    let cause = causes[index as usize].take();
                    let is_lost = transmission.lost;
                    sent.push(Sent { frame: index + 1, tick: event.tick, is_lost, cause });
                    return;
                }
                EventKind::TimedOut(_, resend) => resend,
                EventKind::Answered(_, ReplyOutcome::Obeyed(_, reaction)) => &reaction.resend,
                _ => return,
            };
            for index in resend.clone() {
                causes[index as usize] =
                    Some(format!("Tick {}: {}", event.tick, setup.narrate(&event)));
            }
        });
        Self { setup, sent, outcome }
    }

    pub(super) fn len(&self) -> usize {
        self.sent.len()
    }

    /// The whole working: what is sent, and why each resend happens.
    pub(super) fn account(&self) -> String {
        let mut causes: Vec<&str> =
            self.sent.iter().filter_map(|sent| sent.cause.as_deref()).collect();
        causes.dedup();
        let order = format!(
            "The frames go out as {}, where ✗ is a loss: {} transmissions.",
            written(&self.sent),
            self.len()
        );
        causes.push(&order);
        causes.join(" ")
    }

    /// Marks a count, or a list of the frames in the order sent.
    pub(crate) fn mark(&self, typed: &str) -> Result<Marking, Error> {
        let text = folded(typed);
        let numbers: Result<Vec<u64>, _> =
            text.split_whitespace().map(|word| word.trim_end_matches(',').parse()).collect();
        match numbers.as_deref() {
            Ok(frames @ [_, _, ..]) => Ok(self.mark_order(frames)),
            _ if Answer::count(self.len()).accepts(typed)? => Ok(Marking::right()),
            Ok(&[count]) => Ok(Marking::wrong(Some(self.diagnose_count(count as usize)))),
            _ => Ok(Marking::wrong(None)),
        }
    }

    fn mark_order(&self, typed: &[u64]) -> Marking {
        // Books number frames from 0 as often as from 1.
        let shift = u64::from(typed[0] == 0);
        let frames: Vec<u64> = typed.iter().map(|frame| frame.saturating_add(shift)).collect();
        let agreed =
            self.sent.iter().zip(&frames).take_while(|(sent, frame)| sent.frame == **frame);
        let agreed = agreed.count();
        let diagnosis = match self.sent.get(agreed) {
            None if agreed == frames.len() => return Marking::right(),
            None => format!("The first {agreed} are right, and the run ends there."),
            Some(_) => self.departure(agreed),
        };
        Marking::wrong(Some(diagnosis))
    }

    /// What the transmission at `index` is, and why.
    fn departure(&self, index: usize) -> String {
        let Sent { frame, tick, cause, .. } = &self.sent[index];
        let reason =
            cause.as_deref().unwrap_or("It is new, and no retransmission is due before it.");
        format!(
            "The first difference is transmission {}, at tick {tick}: counting from 1, it is frame \
             {frame}. {reason}",
            index + 1
        )
    }

    fn diagnose_count(&self, count: usize) -> String {
        let mut causes = Vec::new();
        if count as u64 == self.setup.frames() {
            causes.push("That counts each frame once. Every retransmission counts too.".into());
        }
        causes.extend(self.under_other_protocols(count));
        if let Some(diagnosis) = name_each(&causes) {
            return diagnosis;
        }
        if count < self.len() {
            let (counted, left) = self.sent.split_at(count);
            let mut frames: Vec<u64> = left.iter().map(|sent| sent.frame).collect();
            sorting::sort(&mut frames);
            frames.dedup();
            return format!(
                "Too few. After the first {count} ({}), the sender has still to send {}.",
                written(counted),
                frames_named(&frames)
            );
        }
        let mut resent: Vec<u64> =
            self.sent.iter().filter(|sent| sent.cause.is_some()).map(|sent| sent.frame).collect();
        sorting::sort(&mut resent);
        resent.dedup();
        if resent.is_empty() {
            return "Too many. No frame is sent again.".into();
        }
        format!("Too many. The sender repeats only {}.", frames_named(&resent))
    }

    /// Names each other protocol that makes `count` transmissions, and where this run first differs
    /// from the likeliest. A protocol that is taught earlier is likelier to be in a student's mind.
    fn under_other_protocols(&self, count: usize) -> Option<String> {
        let mut setups = self.setup.under_each_protocol();
        // With another window it would be another exercise, and the same count a coincidence.
        setups.retain(|setup| setup.protocol().window() == self.setup.protocol().window());
        sorting::sort_by_key(&mut setups, |setup| setup.protocol_args().descriptor().rank);
        let others: Vec<Self> =
            setups.into_iter().map(Self::of).filter(|other| other.len() == count).collect();
        let (likeliest, rest) = others.split_first()?;

        let name = |other: &Self| title(other.setup.protocol_args());
        let mut cause = format!("That is the count under another protocol, {}.", name(likeliest));
        if !rest.is_empty() {
            cause += &format!(" It is also the count under {}.", list(rest.iter().map(name)));
        }
        let pairs = self.sent.iter().zip(&likeliest.sent);
        let agreed = pairs.take_while(|(own, other)| own.frame == other.frame).count();
        if agreed < self.len() {
            cause += &format!(" {}", self.departure(agreed));
        }
        Some(cause)
    }
}
