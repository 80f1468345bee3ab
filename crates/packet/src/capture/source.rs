//! The bytes of a capture file, a record at a time.

use std::io::{BufReader, ErrorKind, Read};

use super::CaptureError;

/// The longest record or block that is read. tcpdump and Wireshark keep 256 KiB of a frame.
const MAX_RECORD_BYTES: usize = 16 << 20;

/// The order of the bytes in a file's numbers, which is that of the machine that wrote it.
#[derive(Clone, Copy)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    /// The order in which the four bytes at `offset` are the number `magic`, if there is one.
    pub(super) fn of_magic(bytes: &[u8], offset: usize, magic: u32) -> Option<Self> {
        [Self::Little, Self::Big].into_iter().find(|order| order.u32(bytes, offset) == Some(magic))
    }

    pub(super) fn u16(self, bytes: &[u8], offset: usize) -> Option<u16> {
        let field = *bytes.get(offset..)?.first_chunk()?;
        Some(match self {
            Self::Little => u16::from_le_bytes(field),
            Self::Big => u16::from_be_bytes(field),
        })
    }

    pub(super) fn u32(self, bytes: &[u8], offset: usize) -> Option<u32> {
        let field = *bytes.get(offset..)?.first_chunk()?;
        Some(match self {
            Self::Little => u32::from_le_bytes(field),
            Self::Big => u32::from_be_bytes(field),
        })
    }
}

/// A file, and as much of its current record as has been asked for.
pub(super) struct Source<'a> {
    reader: BufReader<Box<dyn Read + 'a>>,
    /// The offset of the current record.
    position: u64,
    record: Vec<u8>,
}

impl<'a> Source<'a> {
    pub(super) fn new(reader: Box<dyn Read + 'a>) -> Self {
        Self { reader: BufReader::new(reader), position: 0, record: Vec::new() }
    }

    pub(super) fn position(&self) -> u64 {
        self.position
    }

    /// The error for a current record that makes no sense.
    pub(super) fn damaged(&self) -> CaptureError {
        CaptureError::Damaged(self.position)
    }

    /// Whether the file ends where the current record would start.
    pub(super) fn has_ended(&mut self) -> Result<bool, CaptureError> {
        match self.first(1) {
            Ok(_) => Ok(false),
            Err(CaptureError::CutShort(_)) => Ok(true),
            Err(error) => Err(error),
        }
    }

    /// The first `len` bytes of the current record.
    pub(super) fn first(&mut self, len: usize) -> Result<&[u8], CaptureError> {
        if len > MAX_RECORD_BYTES {
            return Err(self.damaged());
        }
        let known = self.record.len();
        if known < len {
            self.record.extend_from_slice(&vec![0; len - known]);
            if let Err(error) = self.reader.read_exact(&mut self.record[known..]) {
                self.record.truncate(known);
                return Err(match error.kind() {
                    ErrorKind::UnexpectedEof => CaptureError::CutShort(self.position),
                    kind => CaptureError::Io(kind),
                });
            }
        }
        Ok(&self.record[..len])
    }

    /// Moves on to the next record. All of the current one must have been asked for.
    pub(super) fn advance(&mut self) {
        self.position += self.record.len() as u64;
        self.record.clear();
    }
}
