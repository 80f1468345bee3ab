//! Where the fields, the actions and the comments of a session stand in its text.
//!
//! The RON reader gives values and drops their places. This is one more pass over text that it has
//! accepted, which needs to know only brackets, commas, strings and comments.

use std::ops::Range;

use bitbench_bits::sorting;

/// A part of the text that a comment can belong to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Anchor {
    /// `Session(`.
    Opening,
    /// The name of a field.
    Field(String),
    /// An action, counted from 0 through all the lists.
    Action(usize),
    /// The `]` of the list in this field.
    EndOf(String),
    /// The last `)`.
    Closing,
    /// The end of the text.
    End,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    Anchor(Anchor),
    /// A comment that starts its line, and so is about what follows.
    Above(Range<usize>),
    /// A comment after something else on its line.
    Beside(Range<usize>),
    /// A comment inside an action.
    Within(Range<usize>),
}

/// A piece, and the line that it starts on, from 0.
pub(crate) struct Landmark {
    pub(crate) piece: Piece,
    pub(crate) offset: usize,
    pub(crate) line: usize,
}

/// The fields that hold actions, in the order in which they are replayed.
const LISTS: [&str; 3] = ["start", "actions", "undone"];

/// The depths of brackets at which fields and actions stand.
const IN_SESSION: usize = 1;
const IN_LIST: usize = 2;

#[derive(Default)]
struct Scanner {
    depth: usize,
    field: String,
    has_opened: bool,
    /// Whether the last token was a comma or an opening bracket.
    expects_item: bool,
}

impl Scanner {
    /// Takes the next token that is not a comment, and returns the anchor that it starts.
    fn take(&mut self, token: &str) -> Option<Anchor> {
        let starts_item = self.expects_item;
        self.expects_item = matches!(token, "," | "(" | "[" | "{");
        let anchor = match (self.depth, token) {
            (0, _) if !self.has_opened && !token.starts_with('#') => {
                self.has_opened = true;
                Some(Anchor::Opening)
            }
            (IN_SESSION, ")") => Some(Anchor::Closing),
            (IN_SESSION, name) if starts_item => {
                self.field = name.into();
                Some(Anchor::Field(name.into()))
            }
            (IN_LIST, "]") => Some(Anchor::EndOf(self.field.clone())),
            (IN_LIST, _) if starts_item => Some(Anchor::Action(0)),
            _ => None,
        };
        match token {
            "(" | "[" | "{" => self.depth += 1,
            ")" | "]" | "}" => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        anchor
    }
}

/// The anchors and the comments of `text`, in order. The last is [`Anchor::End`].
pub(crate) fn landmarks(text: &str) -> Vec<Landmark> {
    let mut found = Vec::new();
    let mut scanner = Scanner::default();
    let mut line = 0;
    let mut line_has_code = false;
    let mut offset = 0;
    while offset < text.len() {
        let span = offset..offset + token_len(&text[offset..]);
        let token = &text[span.clone()];
        if is_comment(token) {
            let piece = match scanner.depth {
                depth if depth > IN_LIST => Piece::Within(span.clone()),
                _ if line_has_code => Piece::Beside(span.clone()),
                _ => Piece::Above(span.clone()),
            };
            found.push(Landmark { piece, offset, line });
        } else if token == "\n" {
            line_has_code = false;
        } else if !token.starts_with(is_blank) {
            line_has_code = true;
            if let Some(anchor) = scanner.take(token) {
                found.push(Landmark { piece: Piece::Anchor(anchor), offset, line });
            }
        }
        line += token.matches('\n').count();
        offset = span.end;
    }
    found.push(Landmark { piece: Piece::Anchor(Anchor::End), offset, line });
    renumber(&mut found);
    found
}

/// Counts the actions in the order of [`LISTS`], in whatever order the fields were written.
fn renumber(landmarks: &mut [Landmark]) {
    let mut count = 0;
    for list in LISTS {
        let mut is_in_list = false;
        for landmark in landmarks.iter_mut() {
            match &mut landmark.piece {
                Piece::Anchor(Anchor::Field(name)) => is_in_list = name == list,
                Piece::Anchor(Anchor::Action(index)) if is_in_list => {
                    *index = count;
                    count += 1;
                }
                _ => {}
            }
        }
    }
}

/// The start of each action in `text`, in the order in which they are replayed.
pub(crate) fn actions(text: &str) -> Vec<Landmark> {
    let mut numbered = Vec::new();
    for landmark in landmarks(text) {
        if let Piece::Anchor(Anchor::Action(index)) = landmark.piece {
            numbered.push((index, landmark));
        }
    }
    sorting::sort_by_key(&mut numbered, |&(index, _)| index);
    numbered.into_iter().map(|(_, landmark)| landmark).collect()
}

/// All of `text`, cut into comments, strings, words and single characters.
pub(crate) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (token, rest) = text.split_at(token_len(text));
        text = rest;
        if token.is_empty() { None } else { Some(token) }
    })
}

/// The tokens of `text` that are neither blank nor comments.
pub(crate) fn code_tokens(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).filter(|token| !is_comment(token) && !token.starts_with(is_blank))
}

fn is_comment(token: &str) -> bool {
    token.starts_with("//") || token.starts_with("/*")
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || bitbench_bits::text::fold(character).is_none()
}

/// The bytes in the comment, string, attribute, word or other character that `text` starts with.
fn token_len(text: &str) -> usize {
    let is_in_word = |next: char| next.is_alphanumeric() || next == '_';
    match text.chars().next() {
        None => 0,
        Some('/') if text.starts_with("//") => text.find('\n').unwrap_or(text.len()),
        Some('/') if text.starts_with("/*") => block_comment_len(text),
        Some('"') => string_len(text),
        Some('#') => text.find(']').map_or(1, |end| end + 1),
        Some(first) if is_in_word(first) => {
            let word_len = text.find(|next| !is_in_word(next)).unwrap_or(text.len());
            raw_string_len(text).unwrap_or(word_len)
        }
        Some(other) => other.len_utf8(),
    }
}

/// Block comments nest.
fn block_comment_len(text: &str) -> usize {
    let mut depth = 0;
    let mut at = 0;
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        match pair {
            b"/*" => depth += 1,
            b"*/" if depth == 1 => return at + 2,
            b"*/" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
    text.len()
}

fn string_len(text: &str) -> usize {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => return at + 1,
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
    text.len()
}

/// The length of `r#"…"#`, with any number of `#`, if `text` starts with that.
fn raw_string_len(text: &str) -> Option<usize> {
    let after_r = text.strip_prefix('r')?;
    let quoted = after_r.trim_start_matches('#');
    let closer = format!("\"{}", &after_r[..after_r.len() - quoted.len()]);
    let content = quoted.strip_prefix('"')?;
    Some(text.len() - content.len() + content.find(&closer)? + closer.len())
}
