//! Setting a link up from typed values.

use std::time::Duration;

use bitbench_bits::sorting;
use bitbench_bits::text::join;
use bitbench_channel::Channel;
use bitbench_registry::{Coder, Error, Spec};

use crate::options::OPTIONS;
use crate::script::Fault;
use crate::setup::Setup;

/// Builds a [`Setup`] from typed values. What is not set keeps the default of its [option](OPTIONS).
///
/// A built link is the same as one that was typed: it has the same limits, and a session can hold it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    protocol: String,
    options: Spec,
}

impl Builder {
    /// A link under the protocol that `protocol` describes, such as `go-back-n:window=7`.
    pub fn new(protocol: &str) -> Self {
        Self { protocol: protocol.into(), options: Spec::new(OPTIONS.name) }
    }

    fn set(mut self, key: &str, value: impl ToString) -> Self {
        self.options = self.options.with(key, value);
        self
    }

    /// Sends this many frames of sample text.
    pub fn frames(self, frames: u64) -> Self {
        self.set("frames", frames)
    }

    /// Puts this many data bits in a frame.
    pub fn frame_bits(self, bits: usize) -> Self {
        self.set("frame-bits", bits)
    }

    /// Encodes each frame with `code`.
    pub fn code(self, code: &Coder) -> Self {
        self.set("code", code)
    }

    /// Encodes each reply with `code`.
    pub fn reply_code(self, code: &Coder) -> Self {
        self.set("reply-code", code)
    }

    /// Lets a signal take this many ticks one way.
    pub fn delay(self, ticks: u64) -> Self {
        self.set("delay", ticks)
    }

    /// Lets a signal take this many frame times one way, which may be a fraction.
    pub fn exact_delay(self, frame_times: f64) -> Self {
        self.set("delay", frame_times)
    }

    /// Lets a timer run this many frame times from its frame's latest start, which may be a fraction.
    pub fn exact_timeout(self, frame_times: f64) -> Self {
        self.set("timeout", frame_times)
    }

    /// Lets a timer run this many ticks from its frame's latest start.
    pub fn timeout(self, ticks: u64) -> Self {
        self.set("timeout", ticks)
    }

    /// Gives up when one frame has been sent again this often, and fails once more.
    pub fn retries(self, retries: u64) -> Self {
        self.set("retries", retries)
    }

    /// Scripts `fault` at these `numbers`, in place of any that it had.
    pub fn fault(self, fault: Fault, numbers: impl IntoIterator<Item = u64>) -> Self {
        self.set(fault.key(), join(numbers, ","))
    }

    /// Loses each frame with this chance.
    pub fn loss(self, chance: f64) -> Self {
        self.set("loss", chance)
    }

    /// Loses each reply with this chance.
    pub fn reply_loss(self, chance: f64) -> Self {
        self.set("reply-loss", chance)
    }

    /// Sends the frames across `channel`.
    pub fn channel(self, channel: &Channel) -> Self {
        self.set("channel", channel)
    }

    /// Sends the replies across `channel`.
    pub fn reply_channel(self, channel: &Channel) -> Self {
        self.set("reply-channel", channel)
    }

    /// Seeds the random faults.
    pub fn seed(self, seed: u64) -> Self {
        self.set("seed", seed)
    }

    /// Sends this many bits a second, over a line that a signal crosses in `propagation`.
    ///
    /// This takes the place of a [`delay`](Self::delay).
    pub fn line(self, bits_per_second: f64, propagation: Duration) -> Self {
        self.set("rate", bits_per_second).set("propagation", seconds(propagation))
    }

    /// Spends this long on a frame and its reply, at both ends of a [`line`](Self::line) together.
    pub fn processing(self, time: Duration) -> Self {
        self.set("processing", seconds(time))
    }

    /// Lets a reply take the time of this many bits on a [`line`](Self::line).
    pub fn ack_bits(self, bits: usize) -> Self {
        self.set("ack-bits", bits)
    }

    /// Counts this many of the [bits of a frame](Self::frame_bits) as its header.
    pub fn header_bits(self, bits: usize) -> Self {
        self.set("header-bits", bits)
    }

    /// Asks for the least window and the least frame that reach this utilisation.
    pub fn target(self, utilisation: f64) -> Self {
        self.set("target", utilisation)
    }

    /// Checks the values, and makes the set-up.
    ///
    /// # Errors
    /// If the protocol is unknown, or a value is impossible or past its limit.
    pub fn build(&self) -> Result<Setup, Error> {
        Setup::new(&self.protocol, self.options.settings.iter().cloned())
    }
}

fn seconds(time: Duration) -> String {
    format!("{}s", time.as_secs_f64())
}

impl Setup {
    /// A builder that starts from this set-up.
    pub fn to_builder(&self) -> Builder {
        let protocol = self.protocol_args().spec().to_string();
        Builder { protocol, options: self.options().spec().clone() }
    }

    /// The numbers that are listed for `fault`, in the order typed.
    pub fn listed(&self, fault: Fault) -> Vec<u64> {
        fault.numbers(self.options()).unwrap_or_default()
    }

    /// Whether `number` is in the list of `fault`.
    pub fn lists(&self, fault: Fault, number: u64) -> bool {
        self.listed(fault).contains(&number)
    }

    /// This set-up with `number` added to the list of `fault`, or taken out if it is there.
    ///
    /// # Errors
    /// If `number` is 0, and the fault counts from 1.
    pub fn toggled(&self, fault: Fault, number: u64) -> Result<Self, Error> {
        let mut numbers = fault.numbers(self.options())?;
        if numbers.contains(&number) {
            numbers.retain(|&listed| listed != number);
        } else {
            numbers.push(number);
        }
        sorting::sort(&mut numbers);
        self.to_builder().fault(fault, numbers).build()
    }
}
