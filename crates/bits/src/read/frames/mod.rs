//! Many frames, one a line, read in one notation.

mod logged;
mod printed;

use std::collections::VecDeque;
use std::iter::{Enumerate, Fuse};

use self::logged::Messages;
use self::printed::Program;
use super::headings::{self, MAX_HEADINGS};
use super::hex::{LoneDigit, Shape};
use super::log::{self, Log};
use super::tokens::{self, Token};
use super::{Format, Prefix, Reader, Reading, Rules, console, dump, records};
use crate::ReadError;
use crate::text::{folded, spreadsheet_error};

/// The most lines that are held back to learn the notation from.
const LOOKAHEAD: usize = 1 << 14;

/// The bytes on a line of a dump, unless its width was chosen to be that of a frame.
const USUAL_DUMP_WIDTH: usize = 16;

/// One frame of several.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// The line that it starts on, from 1.
    pub line: usize,
    /// Its word, and the notes that are about it alone.
    pub reading: Reading,
}

/// A line that is neither blank nor a comment.
struct Line {
    number: usize,
    text: String,
}

/// The frames in a stream of lines, in bounded memory.
///
/// The first 16,384 lines decide one notation for all that name none, so `01 10 11` among hex
/// frames is hex. Records, such as those of candump, need no such wait. Blank lines, comments and
/// headings are passed over, and a dump of several lines is one frame. If the lines are a log, only
/// the frame of each is read, and lines with none are passed over. So are the summaries of tcpdump
/// and the other fields of rtl_433, each of whose rows is a frame. After a line that cannot be
/// read, whose error has that line's number, the next can still be asked for.
///
/// ```
/// use bitbench_bits::Frames;
///
/// let mut frames = Frames::new("from the meter\n01 10 11\n01 7d 02".lines(), None);
/// let first = frames.next().unwrap()?;
/// assert_eq!((first.line, first.reading.word.len()), (2, 24));
/// assert!(frames.notes()[0].contains("from the meter"));
/// # Ok::<(), bitbench_bits::ReadError>(())
/// ```
pub struct Frames<I> {
    source: Fuse<Enumerate<I>>,
    frames: FrameReader,
}

/// A stream of lines of any type, so that what reads them is compiled only once.
trait Lines {
    fn next_line(&mut self) -> Option<Line>;
}

impl<I: Iterator<Item: AsRef<str>>> Lines for Fuse<Enumerate<I>> {
    fn next_line(&mut self) -> Option<Line> {
        let (index, text) = self.next()?;
        Some(Line { number: index + 1, text: text.as_ref().into() })
    }
}

/// The lines that [`Frames`] has taken from its source, and what it has learnt from them.
struct FrameReader {
    ahead: VecDeque<Line>,
    /// Frames that were cut from a dump and not yet given out.
    ready: VecDeque<Frame>,
    reader: Reader<'static>,
    /// Whether lines with no prefix have been taken as bits, so that none can be hex.
    has_bits: bool,
    has_index: bool,
    /// The program that printed the lines, if it is known.
    program: Option<Program>,
    /// The reader of the lines, if they are a log.
    log: Option<Log>,
    /// Whether a note shows the frame in a line of the log.
    has_shown_frame: bool,
    /// Whether lines such as `#7 01 03` are taken from the source.
    keeps_numbered_comments: bool,
    messages: Option<Messages>,
    notes: Vec<String>,
}

impl<I: Iterator<Item: AsRef<str>>> Frames<I> {
    /// Starts on `lines`, and reads ahead in them. A `dec:` number has `symbol_bits`, or else 8.
    pub fn new(lines: impl IntoIterator<IntoIter = I>, symbol_bits: Option<usize>) -> Self {
        Self::with_reader(lines, Reader::new(symbol_bits))
    }

    pub(crate) fn with_reader(
        lines: impl IntoIterator<IntoIter = I>,
        reader: Reader<'static>,
    ) -> Self {
        let mut source = lines.into_iter().enumerate().fuse();
        let frames = FrameReader::new(&mut source, reader);
        Self { source, frames }
    }

    /// What was left out or decided for the frames as a whole, so far.
    pub fn notes(&self) -> &[String] {
        &self.frames.notes
    }

    /// Whether the lines are the output of `tcpdump -x` or `-X`, so that each frame is a packet.
    pub fn is_from_tcpdump(&self) -> bool {
        self.frames.is_from_tcpdump()
    }
}

impl<I: Iterator<Item: AsRef<str>>> Iterator for Frames<I> {
    type Item = Result<Frame, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.frames.next_frame(&mut self.source)
    }
}

impl FrameReader {
    fn new(source: &mut dyn Lines, reader: Reader<'static>) -> Self {
        let mut frames = Self {
            ahead: VecDeque::new(),
            ready: VecDeque::new(),
            reader,
            program: None,
            log: None,
            has_shown_frame: false,
            keeps_numbered_comments: reader.rules == Rules::Current,
            messages: None,
            has_bits: false,
            has_index: false,
            notes: Vec::new(),
        };
        frames.look_ahead(source);
        frames.drop_numbered_comments();
        if reader.rules == Rules::Current {
            frames.learn_program();
            if frames.program.is_some() {
                frames.reader.assumed = Some(Prefix::Hex);
                return frames;
            }
            frames.learn_log();
        }
        if frames.log.is_some() {
            return frames;
        }
        frames.drop_headings();
        frames.has_index = console::are_numbered(frames.ahead.iter().map(|line| line.text.trim()));
        if frames.has_index {
            frames.note(console::INDEX_LEFT_OUT);
        }
        frames.choose_notation();
        frames
    }

    fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.into());
        }
    }

    /// Takes one more line from the source, and returns whether there was one.
    fn pull(&mut self, source: &mut dyn Lines) -> bool {
        while let Some(line) = source.next_line() {
            let plain = folded(&line.text);
            let is_data = tokens::skip_comments(&plain, 0) < plain.len();
            let is_error =
                self.reader.rules == Rules::Current && spreadsheet_error(&plain).is_some();
            if is_data || is_error || (self.keeps_numbered_comments && line.is_numbered_comment()) {
                self.ahead.push_back(line);
                return true;
            }
        }
        false
    }

    fn look_ahead(&mut self, source: &mut dyn Lines) {
        while self.ahead.len() < LOOKAHEAD && self.pull(source) {
            let last = &self.ahead[self.ahead.len() - 1];
            if records::is_record(Token { at: 0, text: last.text.trim() }) {
                break;
            }
        }
    }

    fn drop_headings(&mut self) {
        let lines = self.ahead.iter().take(MAX_HEADINGS + 3);
        let plain: Vec<_> = lines.map(|line| folded(&line.text).trim().to_owned()).collect();
        let plain: Vec<&str> = plain.iter().map(String::as_str).collect();
        let mut count = 0;
        for (kind, line) in headings::leading(&plain).into_iter().zip(&plain) {
            let is_frame =
                self.reader.read_list(line).is_ok_and(|reading| !reading.word.is_empty());
            if kind == headings::Heading::Title && is_frame {
                break;
            }
            count += 1;
        }
        if count > 0 {
            self.notes.push(headings::note(&plain[..count]));
            self.ahead.drain(..count);
        }
    }

    /// `line` with spaces in place of its index.
    fn without_index(&self, line: &str) -> String {
        let indent = line.len() - line.trim_start().len();
        match console::leading_index(line.trim()) {
            Some((_, length)) if self.has_index => {
                " ".repeat(indent + length) + &line[indent + length..]
            }
            _ => line.into(),
        }
    }

    /// Hex anywhere makes all lists hex. Failing that, the first prefix serves for the others.
    fn choose_notation(&mut self) {
        let mut has_hex = false;
        let mut drops_zeros = false;
        let mut first_prefix = None;
        for line in &self.ahead {
            let text = self.without_index(&line.text);
            let plain = folded(&text);
            let prefix = Prefix::at(&plain, tokens::skip_comments(&plain, 0));
            if let Some((prefix @ (Prefix::Decimal | Prefix::Soft), _)) = prefix {
                first_prefix.get_or_insert(prefix);
            }
            let format = self.reader.read_list(&text).map(|reading| reading.format);
            has_hex |= format == Ok(Format::Hex);
            if format == Ok(Format::Hex) || (format.is_err() && prefix.is_none()) {
                let body = prefix.map_or(0, |(_, body)| body);
                let is_digits = format.is_ok() || !plain.contains(char::is_alphabetic);
                drops_zeros |= is_digits && Shape::of(&plain, body).is_ok_and(Shape::drops_zeros);
            }
        }
        self.reader.assumed = if has_hex { Some(Prefix::Hex) } else { first_prefix };
        if has_hex && drops_zeros {
            self.reader.lone_digit = LoneDigit::Byte;
        }
    }

    fn read_line(&mut self, line: &str) -> Result<Reading, ReadError> {
        let line = self.without_index(line);
        let alone = Reader { assumed: None, ..self.reader }.read_list(&line);
        let plain = folded(&line);
        let is_named = Prefix::at(&plain, tokens::skip_comments(&plain, 0)).is_some();
        let format = alone.as_ref().map(|reading| reading.format);
        match (format, self.reader.assumed) {
            _ if is_named => alone,
            (Ok(Format::Bits), None) => {
                self.has_bits = true;
                alone
            }
            (Ok(Format::Hex), None) if self.has_bits => {
                let message = "this frame is hex, and those above it were read as bits; start \
                               the first with hex:";
                Err(ReadError::new(&line, 0, message))
            }
            (Ok(Format::Bits), Some(_)) => {
                self.note(
                    "Frames that have only 0s and 1s were read in the notation of the others.",
                );
                self.reader.read_list(&line)
            }
            (Ok(Format::Soft) | Err(_), Some(_)) => self.reader.read_list(&line),
            _ => alone,
        }
    }

    /// Reads the dump that starts with `first`, as one frame or as one for each line.
    fn read_dump(&mut self, first: &Line, source: &mut dyn Lines) -> Result<(), ReadError> {
        let mut text = first.text.clone();
        let mut rows = vec![(first.number, dump::bytes_on(&first.text))];
        let mut last_number = first.number;
        while !self.ahead.is_empty() || self.pull(source) {
            let Some(next) =
                self.ahead.pop_front_if(|next| dump::continues(&first.text, &next.text))
            else {
                break;
            };
            text += &"\n".repeat(next.number - last_number);
            text += &next.text;
            last_number = next.number;
            if let Some(bytes) = dump::bytes_on(&next.text) {
                rows.push((next.number, Some(bytes)));
            }
        }
        let reading = self.reader.read_list(&text)?;
        let width = rows[0].1.filter(|&width| {
            let is_even = rows.iter().all(|&(_, bytes)| bytes == Some(width));
            is_even && width != USUAL_DUMP_WIDTH && reading.word.len() == 8 * width * rows.len()
        });
        let Some(width) = width.filter(|_| rows.len() > 1) else {
            if rows.len() > 1 && !self.is_from_tcpdump() {
                self.note("The lines of a dump were joined into one frame.");
            }
            self.ready.push_back(Frame { line: first.number, reading });
            return Ok(());
        };
        self.note("Each line of the dump was read as a frame.");
        for (bits, (line, _)) in reading.word.bits().chunks(8 * width).zip(rows) {
            let reading = Reading::of(bits.into(), reading.format);
            self.ready.push_back(Frame { line, reading });
        }
        Ok(())
    }

    /// Reads what starts on `line`, and leaves its frames ready.
    fn take(&mut self, line: &Line, source: &mut dyn Lines) -> Result<(), ReadError> {
        let plain = folded(&line.text);
        if self.reader.rules == Rules::Current && self.take_printed(line, &plain)? {
            return Ok(());
        }
        if !self.stands_apart(plain.trim())
            && let Some(log) = self.log.take()
        {
            let outcome = self.take_logged(line, &log);
            self.log = Some(log);
            return outcome;
        }
        if headings::is_command(plain.trim())
            && !records::is_record(Token { at: 0, text: plain.trim() })
        {
            self.note("A command line was left out.");
            return Ok(());
        }
        if !self.has_index && dump::starts(&plain, 0) {
            return self.read_dump(line, source);
        }
        // Among plain frames, a time is still no part of one.
        if self.reader.rules == Rules::Current
            && log::has_time(&plain)
            && let Some(log) = Log::learn([&*plain].into_iter(), None, self.reader.symbol_bits)
        {
            return self.take_logged(line, &log);
        }
        let reading = self.read_line(&line.text)?;
        if reading.word.is_empty() {
            self.note("A line with no data was left out.");
        } else {
            self.ready.push_back(Frame { line: line.number, reading });
        }
        Ok(())
    }

    fn next_frame(&mut self, source: &mut dyn Lines) -> Option<Result<Frame, ReadError>> {
        while self.ready.is_empty() {
            if self.ahead.is_empty() {
                self.pull(source);
            }
            let line = self.ahead.pop_front()?;
            if let Err(error) = self.take(&line, source) {
                return Some(Err(error.below(line.number - 1)));
            }
        }
        let mut frame = self.ready.pop_front()?;
        if let Some(error) = frame.reading.uncertain.take() {
            frame.reading.uncertain = Some(error.below(frame.line - 1));
        }
        Some(Ok(frame))
    }
}
