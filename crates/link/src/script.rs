//! Faults that are named in advance, as an exercise names them.

use bitbench_bits::sorting;
use bitbench_bits::text::{abridged, folded};
use bitbench_registry::{Args, Error};

/// A kind of scripted fault. Each is given with a list of numbers, which count from 1 unless they
/// are labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// These transmissions are lost, counting resends.
    Lose,
    /// The first bit of these transmissions is flipped.
    Damage,
    /// These replies are lost, ACKs and NAKs alike.
    LoseReply,
    /// The first bit of these replies is flipped.
    DamageReply,
    /// The first transmission of these frames of the data is lost; of one listed twice, the first two.
    LoseFrame,
    /// The first bit of the first transmission of these frames of the data is flipped.
    DamageFrame,
    /// The reply to the first intact arrival of these frames of the data is lost.
    LoseAck,
    /// The first ACK that is labelled with each of these numbers is lost. A number beyond the
    /// sequence numbers names the ACK that would have that label if they did not wrap.
    LoseAckLabel,
}

impl Fault {
    /// Its name among the [`OPTIONS`](crate::OPTIONS).
    pub fn key(self) -> &'static str {
        match self {
            Self::Lose => "lose",
            Self::Damage => "damage",
            Self::LoseReply => "lose-reply",
            Self::DamageReply => "damage-reply",
            Self::LoseFrame => "lose-frame",
            Self::DamageFrame => "damage-frame",
            Self::LoseAck => "lose-ack",
            Self::LoseAckLabel => "lose-ack-label",
        }
    }

    /// The numbers that `options` list for it, in the order typed.
    pub(crate) fn numbers(self, options: &Args) -> Result<Vec<u64>, Error> {
        let text = folded(options.text(self.key()).unwrap_or_default());
        let items = text.split([',', ' ', '[', ']']).filter(|item| !item.is_empty());
        items.map(|item| self.number(item)).collect()
    }

    /// The numbers that `options` list for it, in rising order.
    fn sorted_numbers(self, options: &Args) -> Result<Vec<u64>, Error> {
        let mut numbers = self.numbers(options)?;
        sorting::sort(&mut numbers);
        Ok(numbers)
    }

    fn number(self, item: &str) -> Result<u64, Error> {
        match item.parse() {
            Ok(number) if number > 0 || self == Self::LoseAckLabel => Ok(number),
            Ok(_) => {
                Err(Error::parameter(self.key(), "`0` is not a number from 1 up: the first is 1"))
            }
            Err(_) if self == Self::LoseAckLabel => {
                let reason = format!("`{}` is not the number of an ACK, as in 0,3", abridged(item));
                Err(Error::parameter(self.key(), reason))
            }
            Err(_) => {
                let reason = format!("`{}` is not a number from 1 up, as in 2,7", abridged(item));
                Err(Error::parameter(self.key(), reason))
            }
        }
    }
}

/// What the script does to one transmission.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scripted {
    pub(crate) is_lost: bool,
    pub(crate) is_damaged: bool,
}

/// The faults that name a transmission in one direction. The lists are in rising order.
#[derive(Default)]
pub(crate) struct Script {
    lose: Vec<u64>,
    lose_every: Option<u64>,
    damage: Vec<u64>,
}

impl Script {
    pub(crate) fn for_frames(options: &Args) -> Result<Self, Error> {
        Ok(Self {
            lose: Fault::Lose.sorted_numbers(options)?,
            lose_every: options.optional("lose-every")?,
            damage: Fault::Damage.sorted_numbers(options)?,
        })
    }

    pub(crate) fn for_replies(options: &Args) -> Result<Self, Error> {
        Ok(Self {
            lose: Fault::LoseReply.sorted_numbers(options)?,
            damage: Fault::DamageReply.sorted_numbers(options)?,
            ..Self::default()
        })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.lose.is_empty() && self.damage.is_empty() && self.lose_every.is_none()
    }

    /// What happens to transmission `number`, from 1, on top of what its frame brings.
    pub(crate) fn of(&self, number: u64, by_frame: Scripted) -> Scripted {
        let is_periodic = self.lose_every.is_some_and(|every| number.is_multiple_of(every));
        let is_among = |numbers: &[u64]| numbers.binary_search(&number).is_ok();
        Scripted {
            is_lost: by_frame.is_lost || is_periodic || is_among(&self.lose),
            is_damaged: by_frame.is_damaged || is_among(&self.damage),
        }
    }
}

/// The numbers that are listed for a fault, and how often it is still to hit each.
#[derive(Clone, Default)]
struct Countdown {
    /// Each is here once, in rising order.
    numbers: Vec<u64>,
    times: Vec<usize>,
}

impl Countdown {
    fn new(fault: Fault, options: &Args) -> Result<Self, Error> {
        let mut countdown = Self::default();
        for repeats in fault.sorted_numbers(options)?.chunk_by(|one, other| one == other) {
            countdown.numbers.push(repeats[0]);
            countdown.times.push(repeats.len());
        }
        Ok(countdown)
    }

    fn has(&self, number: u64) -> bool {
        self.numbers.binary_search(&number).is_ok()
    }

    fn numbers_above(&self, limit: u64) -> &[u64] {
        &self.numbers[self.numbers.partition_point(|&number| number <= limit)..]
    }

    /// Whether the fault hits `number` this time.
    fn hits(&mut self, number: u64) -> bool {
        match self.numbers.binary_search(&number) {
            Ok(index) if self.times[index] > 0 => {
                self.times[index] -= 1;
                true
            }
            _ => false,
        }
    }
}

/// The faults that name a frame of the data or an ACK. A run uses up a copy of them.
#[derive(Clone)]
pub(crate) struct FrameScript {
    lose: Countdown,
    damage: Countdown,
    lose_ack: Countdown,
    lose_ack_label: Countdown,
}

impl FrameScript {
    pub(crate) fn new(options: &Args) -> Result<Self, Error> {
        Ok(Self {
            lose: Countdown::new(Fault::LoseFrame, options)?,
            damage: Countdown::new(Fault::DamageFrame, options)?,
            lose_ack: Countdown::new(Fault::LoseAck, options)?,
            lose_ack_label: Countdown::new(Fault::LoseAckLabel, options)?,
        })
    }

    pub(crate) fn is_empty(&self) -> bool {
        let faults = [&self.lose, &self.damage, &self.lose_ack, &self.lose_ack_label];
        faults.iter().all(|fault| fault.numbers.is_empty())
    }

    /// The frames that it names, from 1, as far as they come after `limit`. They are in rising order.
    pub(crate) fn numbers_above(&self, limit: u64) -> Vec<u64> {
        let mut numbers = Vec::new();
        for fault in [&self.lose, &self.damage, &self.lose_ack] {
            numbers.extend_from_slice(fault.numbers_above(limit));
        }
        sorting::sort(&mut numbers);
        numbers.dedup();
        numbers
    }

    /// The labels of ACKs that it names, as far as they are above `limit`.
    pub(crate) fn ack_labels_above(&self, limit: u64) -> &[u64] {
        self.lose_ack_label.numbers_above(limit)
    }

    /// Whether an ACK that is being sent is lost. It shows `label`, which has wrapped from `number`.
    pub(crate) fn loses_ack(&mut self, label: u64, number: u64) -> bool {
        self.lose_ack_label.hits(number) || self.lose_ack_label.hits(label)
    }

    pub(crate) fn lost_and_damaged(&self) -> Vec<u64> {
        self.lose.numbers.iter().copied().filter(|&number| self.damage.has(number)).collect()
    }

    /// What happens to the frame at `index`, which is being sent.
    pub(crate) fn on_start(&mut self, index: u64) -> Scripted {
        Scripted { is_lost: self.lose.hits(index + 1), is_damaged: self.damage.hits(index + 1) }
    }

    /// What happens to the reply to the frame at `index`, which has arrived intact.
    pub(crate) fn on_intact_arrival(&mut self, index: u64) -> Scripted {
        Scripted { is_lost: self.lose_ack.hits(index + 1), is_damaged: false }
    }
}
