#![doc = include_str!("../README.md")]

use std::ops::Range;

use bitbench_registry::protocol::{
    Disposition, Protocol, ProtocolEntry, Reaction, Receiver, Reply, Response, Sender, Seq, Zone,
};
use bitbench_registry::{Descriptor, Example, Family};

/// One frame at a time, numbered 0 and 1 in turn.
#[derive(Clone, Copy, Debug, Default)]
pub struct AlternatingBit;

impl Protocol for AlternatingBit {
    fn sender(&self) -> Box<dyn Sender> {
        Box::new(Sending { frame: 0, zone: Zone::Usable })
    }

    fn receiver(&self) -> Box<dyn Receiver> {
        Box::new(Receiving { wanted: 0 })
    }

    fn window(&self) -> u64 {
        1
    }

    fn seq_bits(&self) -> u32 {
        1
    }

    fn safe_seq_bits(&self, window: u64) -> u32 {
        window.ilog2() + 1
    }
}

fn seq(frame: u64) -> Seq {
    (frame % 2) as Seq
}

/// The frame in hand, and where it stands.
#[derive(Clone)]
struct Sending {
    frame: u64,
    zone: Zone,
}

impl Sender for Sending {
    fn transmit(&mut self, total: u64) -> Option<u64> {
        if self.zone == Zone::Timed || self.frame >= total {
            return None;
        }
        self.zone = Zone::Timed;
        Some(self.frame)
    }

    fn on_reply(&mut self, reply: Reply) -> Reaction {
        if reply != Reply::ack(seq(self.frame)) || self.zone == Zone::Usable {
            return Reaction::default();
        }
        *self = Self { frame: self.frame + 1, zone: Zone::Usable };
        Reaction::new(self.frame - 1..self.frame, 0..0)
    }

    fn on_timeout(&mut self, frame: u64) -> Reaction {
        self.zone = Zone::Queued;
        Reaction::new(0..0, frame..frame + 1)
    }

    fn base(&self) -> u64 {
        self.frame
    }

    fn next(&self) -> u64 {
        self.frame + u64::from(self.zone == Zone::Timed)
    }

    fn zone(&self, frame: u64) -> Zone {
        match frame.cmp(&self.frame) {
            std::cmp::Ordering::Less => Zone::Acknowledged,
            std::cmp::Ordering::Equal => self.zone,
            std::cmp::Ordering::Greater => Zone::NotUsable,
        }
    }
}

#[derive(Clone)]
struct Receiving {
    wanted: u64,
}

impl Receiver for Receiving {
    fn on_frame(&mut self, number: Seq, intact: bool) -> Response {
        if !intact {
            return Response::new(Disposition::Damaged, 0..0, Vec::new());
        }
        let slot = self.wanted;
        let replies = vec![Reply::ack(number)];
        if number != seq(slot) {
            return Response::new(Disposition::Duplicate, 0..0, replies);
        }
        self.wanted += 1;
        Response::new(Disposition::Kept(slot), slot..slot + 1, replies)
    }

    fn window(&self) -> Range<u64> {
        self.wanted..self.wanted + 1
    }
}

const NAME: &str = "protocol-template";
const SUMMARY: &str = "One frame at a time, numbered 0 and 1 in turn";

const DESCRIPTOR: Descriptor = Descriptor::new(NAME, Family::Retransmit, SUMMARY)
    .conventions(&["A damaged frame is dropped in silence, and sent again on a timeout."])
    .examples(&[Example::new(NAME, "", "")]);

inventory::submit!(ProtocolEntry::new(DESCRIPTOR, |_| Ok(Box::new(AlternatingBit))));

#[cfg(test)]
bitbench_conformance::laws!(NAME);
