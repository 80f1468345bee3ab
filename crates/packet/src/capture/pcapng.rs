//! A pcapng file: sections of blocks, of which some describe an interface and some hold a frame.
//!
//! A block is its type, its whole length, a body, and that length again. Options are passed over.

use super::source::{ByteOrder, Source};
use super::{CaptureError, Record};
use crate::LinkType;

/// The type of the block that starts a section, which is the same in either byte order.
const SECTION_HEADER: u32 = 0x0a0d_0d0a;
const INTERFACE_DESCRIPTION: u32 = 1;
const OBSOLETE_PACKET: u32 = 2;
const SIMPLE_PACKET: u32 = 3;
const ENHANCED_PACKET: u32 = 6;

/// The number that starts the body of a section header.
const BYTE_ORDER_MAGIC: u32 = 0x1a2b_3c4d;

/// The bytes of a block before its body, and after it.
const HEAD_LEN: usize = 8;
const TAIL_LEN: usize = 4;

/// The most interfaces in a section, so that a file of nothing else cannot fill the memory.
const MAX_INTERFACES: usize = 1 << 16;

/// Where frames were captured.
#[derive(Clone, Copy)]
struct Interface {
    link: LinkType,
    /// The most bytes that are kept of a frame, or 0 for no limit.
    snapshot_len: u32,
}

/// What the blocks so far have said of the current section.
pub(super) struct Pcapng {
    order: ByteOrder,
    interfaces: Vec<Interface>,
}

impl Pcapng {
    /// Whether a file that starts with these four bytes is in this format.
    pub(super) fn starts_with(magic: &[u8]) -> bool {
        magic == SECTION_HEADER.to_be_bytes()
    }

    /// Reads the header of the first section.
    pub(super) fn open(source: &mut Source) -> Result<Self, CaptureError> {
        let mut file = Self { order: ByteOrder::Little, interfaces: Vec::new() };
        file.block(source)?;
        source.advance();
        Ok(file)
    }

    /// Reads the current block, and gives its frame if it has one.
    pub(super) fn block(&mut self, source: &mut Source) -> Result<Option<Record>, CaptureError> {
        let position = source.position();
        let damaged = source.damaged();
        let start = source.first(HEAD_LEN + TAIL_LEN)?;
        let kind = self.order.u32(start, 0).ok_or(damaged)?;
        if kind == SECTION_HEADER {
            self.order = ByteOrder::of_magic(start, HEAD_LEN, BYTE_ORDER_MAGIC).ok_or(damaged)?;
            self.interfaces.clear();
        }
        let len = self.order.u32(start, 4).ok_or(damaged)?;
        let body_len = (len as usize).checked_sub(HEAD_LEN + TAIL_LEN).ok_or(damaged)?;
        let (body, tail) = source.first(len as usize)?[HEAD_LEN..].split_at(body_len);
        if self.order.u32(tail, 0) != Some(len) {
            return Err(damaged);
        }
        match kind {
            INTERFACE_DESCRIPTION => self.add_interface(body).ok_or(damaged).map(|()| None),
            SIMPLE_PACKET => self.simple_packet(body).ok_or(damaged).map(Some),
            ENHANCED_PACKET => self.enhanced_packet(body).ok_or(damaged).map(Some),
            OBSOLETE_PACKET => Err(CaptureError::Obsolete(position)),
            _ => Ok(None),
        }
    }

    /// The `body` has the link type, two reserved bytes and the snapshot length.
    fn add_interface(&mut self, body: &[u8]) -> Option<()> {
        if self.interfaces.len() == MAX_INTERFACES {
            return None;
        }
        let link = LinkType::numbered(self.order.u16(body, 0)?);
        self.interfaces.push(Interface { link, snapshot_len: self.order.u32(body, 4)? });
        Some(())
    }

    /// The `body` has the length that was sent, and a frame from the first interface.
    fn simple_packet(&self, body: &[u8]) -> Option<Record> {
        let Interface { link, snapshot_len } = *self.interfaces.first()?;
        let sent_len = self.order.u32(body, 0)?;
        // This block does not say how much was captured, so its padding must be cut off.
        let kept_len = if snapshot_len == 0 { sent_len } else { sent_len.min(snapshot_len) };
        let padded = &body[4..];
        Some(Record::new(link, padded.get(..kept_len as usize).unwrap_or(padded), sent_len))
    }

    /// The `body` has the interface, a time of 8 bytes, the lengths captured and sent, and the frame.
    fn enhanced_packet(&self, body: &[u8]) -> Option<Record> {
        let interface = self.interfaces.get(self.order.u32(body, 0)? as usize)?;
        let captured_len = self.order.u32(body, 12)?;
        let sent_len = self.order.u32(body, 16)?;
        Some(Record::new(interface.link, body[20..].get(..captured_len as usize)?, sent_len))
    }
}
