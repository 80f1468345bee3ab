//! A pcap file: one header, and then a record for each frame.

use super::source::{ByteOrder, Source};
use super::{CaptureError, Record};
use crate::LinkType;

/// Each magic number, with the bytes that stand before a frame. The first two differ only in the
/// unit of their times, and the third comes from a patched tcpdump.
const VARIANTS: [(u32, usize); 3] = [(0xa1b2_c3d4, 16), (0xa1b2_3c4d, 16), (0xa1b2_cd34, 24)];

const FILE_HEADER_LEN: usize = 24;

/// The offset of the link type in the file's header.
const LINK_TYPE: usize = 20;

/// The offsets of the two lengths of a frame in its record.
const CAPTURED_LEN: usize = 8;
const SENT_LEN: usize = 12;

/// What the header says of all the records.
pub(super) struct Pcap {
    order: ByteOrder,
    record_header_len: usize,
    link: LinkType,
}

impl Pcap {
    /// Reads the file's header.
    pub(super) fn open(source: &mut Source) -> Result<Self, CaptureError> {
        let damaged = source.damaged();
        let magic = source.first(4)?;
        let variant = VARIANTS.into_iter().find_map(|(number, record_header_len)| {
            Some((ByteOrder::of_magic(magic, 0, number)?, record_header_len))
        });
        let (order, record_header_len) = variant.ok_or(damaged)?;
        let link = order.u32(source.first(FILE_HEADER_LEN)?, LINK_TYPE).ok_or(damaged)?;
        source.advance();
        // The upper half may say that frames end in a frame check sequence.
        Ok(Self { order, record_header_len, link: LinkType::numbered(link as u16) })
    }

    /// Reads the current record.
    pub(super) fn record(&self, source: &mut Source) -> Result<Record, CaptureError> {
        let damaged = source.damaged();
        let header = source.first(self.record_header_len)?;
        let captured_len = self.order.u32(header, CAPTURED_LEN).ok_or(damaged)?;
        let sent_len = self.order.u32(header, SENT_LEN).ok_or(damaged)?;
        let whole = source.first(self.record_header_len.saturating_add(captured_len as usize))?;
        Ok(Record::new(self.link, &whole[self.record_header_len..], sent_len))
    }
}
