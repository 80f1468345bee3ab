//! The part of [`FrameReader`] that reads what tcpdump and rtl_433 print: frames among lines of remarks.

use super::{Frame, FrameReader, Line};
use crate::ReadError;
use crate::read::tokens::{Token, is_hex};
use crate::read::{Format, Prefix, Reading, Source, dump, rtl_433};

/// A program whose output is known by its shape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Program {
    /// With `-x` or `-X`, tcpdump prints a summary of each packet, and then a dump of it.
    Tcpdump {
        /// The white space before a packet's dump. With `-v`, a dump of some option has more.
        indent: usize,
    },
    /// rtl_433 prints rows among its other fields.
    Rtl433,
}

fn indent(line: &str) -> usize {
    line.chars().take_while(|next| next.is_whitespace()).count()
}

/// Whether `line` is the first of a dump by tcpdump: `0x0000:  4500 0031`.
fn starts_packet(line: &str) -> bool {
    let mut words = line.split_whitespace();
    words.next() == Some("0x0000:")
        && words.next().is_some_and(|group| group.len() == 4 && is_hex(group))
}

impl FrameReader {
    pub(super) fn is_from_tcpdump(&self) -> bool {
        matches!(self.program, Some(Program::Tcpdump { .. }))
    }

    /// Finds out whether the lines are the output of a known program.
    pub(super) fn learn_program(&mut self) {
        let lines = self.ahead.iter().map(|line| &*line.text);
        if let Some(indent) = lines.clone().filter(|line| starts_packet(line)).map(indent).min() {
            self.program = Some(Program::Tcpdump { indent });
        } else if lines.clone().any(rtl_433::is_full_output) {
            self.program = Some(Program::Rtl433);
        }
    }

    /// Reads the rows of rtl_433 on `line`, or passes over a program's remark. Returns whether the
    /// line was one of these.
    pub(super) fn take_printed(&mut self, line: &Line, plain: &str) -> Result<bool, ReadError> {
        if self.program.is_none() && self.log.is_none() && rtl_433::is_full_output(plain) {
            self.program = Some(Program::Rtl433);
        }
        if let Some(Program::Tcpdump { indent }) = self.program {
            let is_summary = self.is_summary(plain, indent);
            if is_summary {
                self.note("Only the dumps were read, and not tcpdump's summaries.");
            }
            return Ok(is_summary);
        }
        if self.take_rows(line, plain)? {
            return Ok(true);
        }
        let is_other_field = self.program == Some(Program::Rtl433) && !self.is_plain_frame(plain);
        if is_other_field {
            self.note("Only the rows were read, and not the other fields of rtl_433.");
        }
        Ok(is_other_field)
    }

    /// Whether `line` belongs to tcpdump's summary of a packet, whose dump has `packet_indent`.
    fn is_summary(&self, line: &str, packet_indent: usize) -> bool {
        if line.trim_start().starts_with("0x") && dump::starts(line, 0) {
            // With no indent, the first line of a paste may have lost its white space.
            return packet_indent > 0 && indent(line) > packet_indent;
        }
        !self.is_plain_frame(line)
    }

    /// Whether `line` is a frame with nothing around it, such as one that a user has added.
    fn is_plain_frame(&self, line: &str) -> bool {
        if Prefix::at(line.trim(), 0).is_some() {
            return true;
        }
        let is_digits = line.chars().all(|next| next.is_ascii_hexdigit() || " \t,x".contains(next));
        is_digits && self.reader.read_list(line).is_ok()
    }

    /// Makes a frame of each row on `line`, and returns whether it has any.
    fn take_rows(&mut self, line: &Line, plain: &str) -> Result<bool, ReadError> {
        let source = Source { typed: &line.text, plain };
        if source.prefix().0.is_some() {
            return Ok(false);
        }
        let rows = rtl_433::rows(Token { at: 0, text: plain }.trim());
        let words: Result<Vec<_>, _> = rows.iter().map(rtl_433::Row::bits).collect();
        for bits in words.map_err(|fault| source.place(fault))? {
            if bits.is_empty() {
                self.note("A row with no bits was left out.");
            } else {
                let reading = Reading::of(bits.into(), Format::Rtl433);
                self.ready.push_back(Frame { line: line.number, reading });
            }
        }
        Ok(!rows.is_empty())
    }
}
