//! The part of [`FrameReader`] that reads lines which are a log.

use super::{Frame, FrameReader, Line};
use crate::ReadError;
use crate::read::headings::{self, MAX_HEADINGS};
use crate::read::log::{self, Log};
use crate::read::{Builder, Fault, Prefix, Reading, Source, console, dump, missing, tokens};
use crate::text::folded;

impl Line {
    /// Whether the line starts like `#7 01 03`, which is a comment unless a log counts in that way.
    pub(super) fn is_numbered_comment(&self) -> bool {
        let plain = folded(&self.text);
        let is_comment = tokens::skip_comments(&plain, 0) == plain.len();
        is_comment && matches!(plain.trim_start().as_bytes(), [b'#', b'0'..=b'9', ..])
    }
}

/// The lines of a log that held no frame.
pub(super) struct Messages {
    first: String,
    count: usize,
    /// The index of the note about them.
    note: usize,
}

impl FrameReader {
    /// Drops the lines such as `#7 01 03`, unless all lines start with `#`.
    pub(super) fn drop_numbered_comments(&mut self) {
        if !self.ahead.iter().all(|line| line.text.trim_start().starts_with('#')) {
            self.keeps_numbered_comments = false;
            self.ahead.retain(|line| !line.is_numbered_comment());
        }
    }

    /// Finds out whether the lines are a log. `hex:` or `dec:` before the first says how to read it.
    pub(super) fn learn_log(&mut self) {
        let plain: Vec<_> = self.ahead.iter().map(|line| folded(&line.text)).collect();
        let mut lines: Vec<&str> = plain.iter().map(|line| line.trim()).collect();
        let Some(&first) = lines.first() else { return };
        let mut prefix = None;
        if let Some((named @ (Prefix::Hex | Prefix::Decimal), body)) = Prefix::at(first, 0) {
            prefix = Some(named);
            lines[0] = &first[body..];
        }
        let has_field_names = headings::names_fields(first);
        let lines = &lines[usize::from(has_field_names)..];
        let has_dump = lines.iter().take(MAX_HEADINGS + 1).any(|line| dump::starts(line, 0));
        let is_dump = has_dump && !dump::has_false_offsets(lines.iter().copied());
        if is_dump || console::are_numbered(lines.iter().copied()) {
            return;
        }
        self.log = Log::learn(lines.iter().copied(), prefix, self.reader.symbol_bits);
        if self.log.is_some() && has_field_names {
            self.notes.push(headings::note(&[first]));
            self.ahead.pop_front();
        }
    }

    /// Reads the frame of a line of a log, or counts the line as a message.
    pub(super) fn take_logged(&mut self, line: &Line, log: &Log) -> Result<(), ReadError> {
        let source = Source { typed: &line.text, plain: &folded(&line.text) };
        let start = match source.prefix() {
            (Some(_), body) => body,
            (None, _) => 0,
        };
        let text = &source.plain[start..];
        let place = |fault: Fault| source.place(fault.moved(start));
        missing::refuse_error_cell(text).map_err(place)?;
        let mut word = Builder::default();
        let Some(found) = log.read(text, &mut word).map_err(place)? else {
            self.note_message(text);
            return Ok(());
        };
        if !std::mem::replace(&mut self.has_shown_frame, true) {
            self.note(&found.note(text));
        }
        word.uncertain_at = word.uncertain_at.map(|at| start + at);
        let reading = Reading { is_from_log: true, ..source.reading(word, found.format) };
        self.ready.push_back(Frame { line: line.number, reading });
        Ok(())
    }

    /// Counts `line` among those with no frame, in the one note about them.
    fn note_message(&mut self, line: &str) {
        let messages = self.messages.get_or_insert_with(|| {
            self.notes.push(String::new());
            Messages { first: line.into(), count: 0, note: self.notes.len() - 1 }
        });
        messages.count += 1;
        self.notes[messages.note] = log::messages_note(&messages.first, messages.count);
    }

    /// Whether `line` of a log must be read as its prefix or its record says.
    pub(super) fn stands_apart(&self, line: &str) -> bool {
        let is_first = !self.has_shown_frame && self.messages.is_none();
        let sets_notation = matches!(Prefix::at(line, 0), Some((Prefix::Hex | Prefix::Decimal, _)));
        log::names_its_notation(line) && !(is_first && sets_notation)
    }
}
