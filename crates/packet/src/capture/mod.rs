//! The frames of a pcap or pcapng file, one at a time, in memory that does not grow.

mod pcap;
mod pcapng;
mod source;

use std::fmt;
use std::io::{self, Read};

use self::pcap::Pcap;
use self::pcapng::Pcapng;
use self::source::Source;
use crate::{Candidate, LinkType, Packet};

/// One frame of a capture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// The header that the frame starts with.
    pub link: LinkType,
    /// The bytes that were captured.
    pub bytes: Vec<u8>,
    /// Whether the frame was longer than the capture's snapshot length, and so lacks its end.
    pub is_snapped: bool,
}

impl Record {
    fn new(link: LinkType, bytes: &[u8], sent_len: u32) -> Self {
        Self { link, bytes: bytes.into(), is_snapped: (bytes.len() as u64) < sent_len.into() }
    }

    /// The IP packet in the frame, if its link header announces one and its IP header is whole.
    pub fn packet(&self) -> Option<Packet> {
        let is_snapped = self.is_snapped;
        self.link.read(Candidate { frame: &self.bytes, start: 0, is_announced: true, is_snapped })
    }
}

/// Why a capture cannot be read to its end. Offsets count the bytes of the file from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CaptureError {
    /// The system refused, for this reason.
    Io(io::ErrorKind),
    /// The file ends within the header or the record that starts at this offset.
    CutShort(u64),
    /// The header or the record that starts at this offset makes no sense.
    Damaged(u64),
    /// The block at this offset holds a packet in a form that pcapng has withdrawn.
    Obsolete(u64),
}

impl fmt::Display for CaptureError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(kind) => write!(f, "the file cannot be read to its end ({kind})"),
            Self::CutShort(0) => f.write_str("the file is cut short, within its header"),
            Self::CutShort(at) => write!(f, "the file is cut short, in the record at byte {at}"),
            Self::Damaged(0) => f.write_str("the header of the capture is damaged"),
            Self::Damaged(at) => write!(f, "the record at byte {at} is damaged"),
            Self::Obsolete(at) => write!(
                f,
                "the block at byte {at} is of an obsolete kind; save the capture again as pcap"
            ),
        }
    }
}

impl std::error::Error for CaptureError {}

enum Format {
    Pcap(Pcap),
    Pcapng(Pcapng),
}

/// The frames of a pcap or pcapng file, in either byte order. An error is the last item.
///
/// ```
/// use bitbench_packet::capture::{CaptureError, Records};
///
/// let header = [0xa1b2_c3d4_u32, 0x0002_0004, 0, 0, 65535, 1].map(u32::to_be_bytes).concat();
/// let file = [&header[..], b"half a record"].concat();
/// let mut records = Records::new(&file[..])?;
/// assert_eq!(records.next(), Some(Err(CaptureError::CutShort(24))));
/// assert_eq!(records.next(), None);
/// # Ok::<(), CaptureError>(())
/// ```
pub struct Records<'a> {
    source: Source<'a>,
    format: Format,
    has_ended: bool,
}

impl<'a> Records<'a> {
    /// Starts on the file that `source` gives.
    ///
    /// # Errors
    /// If it cannot be read, or does not start with a whole header of either format.
    pub fn new(source: impl Read + 'a) -> Result<Self, CaptureError> {
        let mut source = Source::new(Box::new(source));
        let format = if Pcapng::starts_with(source.first(4)?) {
            Format::Pcapng(Pcapng::open(&mut source)?)
        } else {
            Format::Pcap(Pcap::open(&mut source)?)
        };
        Ok(Self { source, format, has_ended: false })
    }

    /// The name of the file's format: `pcap` or `pcapng`.
    pub fn format(&self) -> &'static str {
        match self.format {
            Format::Pcap(_) => "pcap",
            Format::Pcapng(_) => "pcapng",
        }
    }

    /// The bytes of the file that have been used so far.
    pub fn position(&self) -> u64 {
        self.source.position()
    }

    /// The next frame, or `None` at the end of the file.
    fn read(&mut self) -> Result<Option<Record>, CaptureError> {
        while !self.source.has_ended()? {
            let record = match &mut self.format {
                Format::Pcap(file) => Some(file.record(&mut self.source)?),
                Format::Pcapng(file) => file.block(&mut self.source)?,
            };
            self.source.advance();
            if record.is_some() {
                return Ok(record);
            }
        }
        Ok(None)
    }
}

impl Iterator for Records<'_> {
    type Item = Result<Record, CaptureError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_ended {
            return None;
        }
        let item = self.read().transpose();
        self.has_ended = !matches!(item, Some(Ok(_)));
        item
    }
}
