//! Reading the RON text of a session, and what is said when it is wrong.

use std::path::Path;
use std::sync::Arc;

use bitbench_bits::ReadError;
use bitbench_bits::file::{FileError, decode_text, read_bytes};
use bitbench_bits::text::printable;
use serde::Deserialize;

use crate::comments::Comments;
use crate::session::MAX_ACTIONS;
use crate::writer::Writer;
use crate::{Action, Session, format1, format2, outline, typography, write_atomically};

/// The version that is written, and the newest that is read.
pub(crate) const FORMAT: u64 = 3;

/// The most bytes in a file.
const MAX_BYTES: usize = 16 << 20;

/// The RON reader's messages quote the text, so they are cut to this length.
const MAX_MESSAGE_CHARS: usize = 600;

/// Why a session cannot be opened.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// The file cannot be read as text.
    #[error(transparent)]
    File(#[from] FileError),
    /// Something at a place in the text is wrong.
    #[error("line {}, column {}: {}", .0.place().line(), .0.place().column(), .0.message())]
    Mistake(ReadError),
    /// It is in this format, which is newer than this build knows.
    #[error(
        "it is in format {0}, and this bitbench reads up to format {FORMAT}: a newer bitbench is \
         needed"
    )]
    Newer(u64),
    /// It has this many actions, which is more than the limit.
    #[error("its {0} actions pass the limit of {MAX_ACTIONS}")]
    TooLong(usize),
}

/// The fields of a file. [`Writer`] writes them.
#[derive(Deserialize)]
#[serde(rename = "Session", deny_unknown_fields)]
struct Written {
    format: u64,
    #[serde(default)]
    title: String,
    #[serde(default)]
    start: Vec<Action>,
    #[serde(default)]
    actions: Vec<Action>,
    /// The actions that were undone, in the order in which they would be redone.
    #[serde(default)]
    undone: Vec<Action>,
}

/// The format that `text` declares, however the rest of it reads.
fn declared_format(text: &str) -> Option<u64> {
    let mut tokens = outline::code_tokens(text).skip_while(|&token| token != "format").skip(1);
    if tokens.next()? != ":" {
        return None;
    }
    tokens.next()?.parse().ok()
}

/// The byte of `text` at a line and a column, which both count from 1.
fn offset_of(text: &str, place: ron::error::Position) -> usize {
    let lines_before = text.split_inclusive('\n').take(place.line.saturating_sub(1));
    let line_start: usize = lines_before.map(str::len).sum();
    let characters_before = text[line_start..].chars().take(place.col.saturating_sub(1));
    line_start + characters_before.map(char::len_utf8).sum::<usize>()
}

fn mistake_at(text: &str, offset: usize, message: impl Into<String>) -> LoadError {
    LoadError::Mistake(ReadError::new(text, offset, message.into()))
}

/// What to say when the RON reader refuses `text`.
fn mistake(text: &str, error: &ron::error::SpannedError) -> LoadError {
    // What a newer format has added is no mistake.
    if let Some(format) = declared_format(text)
        && format > FORMAT
    {
        return LoadError::Newer(format);
    }
    // A wrong name is pointed at from its start. Anything else is wrong where reading stopped.
    let is_name = matches!(
        error.code,
        ron::Error::NoSuchStructField { .. } | ron::Error::NoSuchEnumVariant { .. }
    );
    let offset = offset_of(text, if is_name { error.span.start } else { error.span.end });
    let escaped = typography::escaped_bytes(text);
    if let Some(string) =
        escaped.iter().find(|string| (string.start..=string.end).contains(&offset))
    {
        return mistake_at(text, string.start, typography::ESCAPES);
    }
    let message = match &error.code {
        ron::Error::ExceededRecursionLimit => "the brackets are nested past the limit".into(),
        _ if outline::code_tokens(text).next().is_none() => {
            format!("the file is empty; a session starts with Session(format: {FORMAT},")
        }
        ron::Error::ExpectedString if text[offset..].starts_with(['“', '”', '„', '‘', '\'']) => {
            "expected text in straight double quotes".into()
        }
        ron::Error::ExpectedString => "expected text in double quotes, as in \"1011\"".into(),
        other => {
            let message: String = other.to_string().chars().take(MAX_MESSAGE_CHARS).collect();
            printable(&message).into_owned()
        }
    };
    mistake_at(text, offset, message)
}

/// What to say when action `index` of `text` cannot be done because of `cause`.
fn refused_action(text: &str, index: usize, cause: &str) -> LoadError {
    let offsets: Vec<usize> = outline::actions(text).iter().map(|action| action.offset).collect();
    let start = offsets.get(index).copied().unwrap_or(0);
    let end = offsets.iter().copied().filter(|&offset| offset > start).min().unwrap_or(text.len());
    let escaped = typography::escaped_bytes(text);
    match escaped.iter().find(|string| (start..end).contains(&string.start)) {
        Some(string) => mistake_at(text, string.start, typography::ESCAPES),
        None => mistake_at(text, start, cause),
    }
}

impl Session {
    /// Reads a session from its RON text, and keeps its comments for [`to_ron`](Self::to_ron).
    ///
    /// # Errors
    /// If the text is no session, is in a newer format, or has an action that cannot be done.
    pub fn parse(text: &str) -> Result<Self, LoadError> {
        let text = text.trim_start_matches('\u{feff}');
        let text = &*typography::plain_spaces(text);
        let written: Written = ron::from_str(text).map_err(|error| mistake(text, &error))?;
        if written.format == 0 {
            return Err(mistake_at(text, text.find("format").unwrap_or(0), "formats count from 1"));
        }
        if written.format > FORMAT {
            return Err(LoadError::Newer(written.format));
        }
        let mut lists = [written.start, written.actions, written.undone];
        let action_count = lists.iter().map(Vec::len).sum();
        if action_count > MAX_ACTIONS {
            return Err(LoadError::TooLong(action_count));
        }
        lists.iter_mut().flatten().for_each(typography::plain_title);
        let escaped = typography::escaped_bytes(text);
        if written.format > 1
            && let Some(string) = escaped.first()
        {
            return Err(mistake_at(text, string.start, typography::ESCAPES));
        }
        let mut notes = Vec::new();
        if written.format == 1 {
            notes = format1::upgrade(text, &mut lists);
        }
        if written.format <= 2 {
            notes.extend(format2::upgrade(&mut lists));
        }
        match Self::replay(written.title, lists) {
            Ok(mut session) => {
                session.comments = Comments::read(text, session.all_actions()).map(Arc::new);
                session.notes = notes;
                Ok(session)
            }
            Err((index, error)) => Err(refused_action(text, index, &error.to_string())),
        }
    }

    /// The text of the file at `path`, in any Unicode encoding.
    ///
    /// # Errors
    /// If it cannot be read, is too large, or is not Unicode.
    pub fn read(path: &Path) -> Result<String, LoadError> {
        Ok(decode_text(read_bytes(path, MAX_BYTES)?)?)
    }

    /// Whether `text` begins as a session does, even one that has a mistake or is too new to open.
    pub fn is_session_text(text: &str) -> bool {
        let mut tokens = outline::code_tokens(text).filter(|token| !token.starts_with("#!"));
        match [tokens.next(), tokens.next()] {
            [Some("Session"), Some("(")] => true,
            [Some("("), _] => declared_format(text).is_some(),
            _ => false,
        }
    }

    /// The line of `text`, from 1, on which each of its actions starts. Those of the start are first.
    pub fn action_lines(text: &str) -> Vec<usize> {
        outline::actions(text).iter().map(|action| action.line + 1).collect()
    }

    /// The line of `text` on which its action number `action`, from 1, stands.
    ///
    /// It reads the whole text. For many actions, use [`action_lines`](Self::action_lines).
    pub fn line_of(text: &str, action: usize) -> Option<usize> {
        Self::action_lines(text).get(action.checked_sub(1)?).copied()
    }

    /// The RON text, with one action on each line, and the comments of the text that it came from.
    pub fn to_ron(&self) -> String {
        Writer::default().text(self)
    }

    /// Writes it to `path`, all or nothing.
    ///
    /// # Errors
    /// If the file cannot be [written](write_atomically), or the session is too large to be opened again.
    pub fn save(&self, path: &Path) -> std::io::Result<()> {
        write_atomically(path, self.to_file_text()?.as_bytes())
    }

    /// The [RON text](Self::to_ron), for a file that someone else writes.
    ///
    /// # Errors
    /// If the session is too large to be opened again.
    pub fn to_file_text(&self) -> std::io::Result<String> {
        let text = self.to_ron();
        if text.len() > MAX_BYTES {
            return Err(std::io::Error::other(FileError::TooLarge(MAX_BYTES)));
        }
        Ok(text)
    }
}
