//! Reading files as editors and shells really save them, within a size limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// Every path that [`read_bytes`] has opened in this process, in sorted order.
static PATHS_READ: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Why a file's content is not available.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The system refused.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The content is longer than the limit, which is given in bytes.
    #[error("it is larger than the limit of {} MiB", .0 >> 20)]
    TooLarge(usize),
    /// The text is not Unicode.
    #[error(
        "line {line}: byte {byte:#04x} is not UTF-8. The encoding looks like a legacy code page \
         such as Windows-1252; save the file as UTF-8"
    )]
    LegacyEncoding {
        /// The line of the first bad byte, from 1.
        line: usize,
        /// That byte.
        byte: u8,
    },
    /// The text starts in this encoding and does not keep to it.
    #[error("the encoding is {0}, but the text is cut short or damaged; save the file as UTF-8")]
    BrokenEncoding(&'static str),
    /// A capture file was given where text is needed.
    #[error("it is a capture file, and not text; `bitbench identify --file` checks its packets")]
    Capture,
    /// A compressed file was given where text is needed.
    #[error("it is compressed with gzip; unpack it first, as `gunzip` does")]
    Compressed,
    /// The content has bytes that no text has.
    #[error("it is a binary file, and not text; encode and decode take its bytes with --raw")]
    Binary,
}

/// Whether a file that starts with `head` is a pcap or pcapng file. Twelve bytes are enough to tell.
pub fn is_capture(head: &[u8]) -> bool {
    /// With times in microseconds, with times in nanoseconds, and with longer record headers.
    const PCAP: [u32; 3] = [0xa1b2_c3d4, 0xa1b2_3c4d, 0xa1b2_cd34];
    const SECTION_HEADER: u32 = 0x0a0d_0d0a;
    const BYTE_ORDER: u32 = 0x1a2b_3c4d;
    let has = |offset: usize, magic: u32| {
        let found = head.get(offset..offset + 4).unwrap_or_default();
        found == magic.to_be_bytes() || found == magic.to_le_bytes()
    };
    PCAP.iter().any(|&magic| has(0, magic)) || (has(0, SECTION_HEADER) && has(8, BYTE_ORDER))
}

/// `path` with a leading `~` replaced by the home directory.
pub fn expand_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.to_owned(),
    }
}

/// The bytes of the file at `path`.
///
/// # Errors
/// If it cannot be read, or has more than `limit` bytes.
pub fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, FileError> {
    let file = File::open(expand_home(path))?;
    remember(path);
    if file.metadata()?.len() > limit as u64 {
        return Err(FileError::TooLarge(limit));
    }
    read_stream(file, limit)
}

/// The paths that [`read_bytes`] has opened so far, as they were given.
///
/// A file can be named deep inside an argument, as in `linear:h=@m.csv`. So a program that must
/// not write over its inputs asks here, and does not try to collect them itself.
pub fn paths_read() -> Vec<PathBuf> {
    PATHS_READ.lock().unwrap_or_else(PoisonError::into_inner).clone()
}

fn remember(path: &Path) {
    let mut paths = PATHS_READ.lock().unwrap_or_else(PoisonError::into_inner);
    if let Err(index) = paths.binary_search_by(|known| known.as_path().cmp(path)) {
        paths.insert(index, path.to_owned());
    }
}

/// The bytes of a stream.
///
/// # Errors
/// If it cannot be read, or has more than `limit` bytes.
pub fn read_stream(source: impl Read, limit: usize) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit { Err(FileError::TooLarge(limit)) } else { Ok(bytes) }
}

/// The text in UTF-8, UTF-16 or UTF-32 `bytes`, with no byte-order mark and with `\n` line ends.
///
/// # Errors
/// If the bytes are in none of these encodings.
pub fn decode_text(bytes: Vec<u8>) -> Result<String, FileError> {
    // Without a mark, the zero bytes around an ASCII first character show the encoding.
    let mut text = match bytes[..] {
        _ if is_capture(&bytes) => return Err(FileError::Capture),
        [0x1f, 0x8b, ..] => return Err(FileError::Compressed),
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(&bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ => utf8(bytes)?,
    };
    let marks = text.len() - text.trim_start_matches('\u{feff}').len();
    text.drain(..marks);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n");
        text = text.replace('\r', "\n");
    }
    Ok(text)
}

fn utf8(bytes: Vec<u8>) -> Result<String, FileError> {
    String::from_utf8(bytes).map_err(|error| {
        if error.as_bytes().contains(&0) {
            return FileError::Binary;
        }
        let (good, bad) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let line = good.iter().filter(|&&byte| byte == b'\n').count() + 1;
        FileError::LegacyEncoding { line, byte: bad[0] }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, FileError> {
    let (units, rest) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(units.iter().copied().map(unit)).collect();
    text.ok().filter(|_| rest.is_empty()).ok_or(FileError::BrokenEncoding("UTF-16"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, FileError> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().copied().map(unit).map(char::from_u32).collect();
    text.filter(|_| rest.is_empty()).ok_or(FileError::BrokenEncoding("UTF-32"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_encoding_reads_the_same() {
        for text in ["\u{feff}é\r\n1", "\u{feff}1\ré", "1\né"] {
            let expected = text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', "");
            let encodings: [Vec<u8>; 4] = [
                text.into(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|character| (character as u32).to_le_bytes()).collect(),
            ];
            for bytes in encodings {
                assert_eq!(decode_text(bytes).unwrap(), expected);
            }
        }
    }

    #[test]
    fn a_code_page_is_named_with_its_line() {
        let message = decode_text(b"a\nb\xe9".to_vec()).unwrap_err().to_string();
        assert!(message.contains("line 2") && message.contains("code page"), "{message}");
    }

    #[test]
    fn a_file_that_is_no_text_is_named_for_what_it_is() {
        let files: [(&[u8], &str); 4] = [
            (b"\xd4\xc3\xb2\xa1\x02\0", "capture file"),
            (b"\n\r\r\n\0\0\0\x1c\x1a\x2b\x3c\x4d", "capture file"),
            (b"\x1f\x8b\x08\0", "gzip"),
            (b"\x7fELF\0\xff", "--raw"),
        ];
        for (bytes, name) in files {
            let message = decode_text(bytes.into()).unwrap_err().to_string();
            assert!(message.contains(name), "{message}");
        }
    }

    #[test]
    fn an_endless_stream_stops_at_the_limit() {
        assert!(matches!(read_stream(io::repeat(0), 1 << 20), Err(FileError::TooLarge(_))));
    }
}
