//! Writing a session as RON, with one action on each line.

use ron::ser::PrettyConfig;
use serde::Serialize;

use crate::file::FORMAT;
use crate::{Action, Session};

/// Writes sessions, and remembers the line of each action in the last one.
///
/// A recovery copy is written after every key, which changes at most a few actions. So a long
/// session, or one with much data, costs little more than copying its text.
#[derive(Debug, Default)]
pub(crate) struct Writer {
    /// The actions of all three lists, each with its RON.
    lines: Vec<(Action, String)>,
}

impl Writer {
    /// The RON text of `session`, with the comments of the text that it came from.
    pub(crate) fn text(&mut self, session: &Session) -> String {
        let actions: Vec<&Action> = session.all_actions().collect();
        self.remember(&actions);
        let (start, rest) = self.lines.split_at(session.start().len());
        let (done, undone) = rest.split_at(session.actions().len());

        let mut text = format!("Session(\n    format: {FORMAT},\n");
        if !session.title().is_empty() {
            text += &format!("    title: {},\n", on_one_line(session.title()));
        }
        write_list(&mut text, "start", start);
        write_list(&mut text, "actions", done);
        if !undone.is_empty() {
            write_list(&mut text, "undone", undone);
        }
        text += ")\n";
        match &session.comments {
            Some(comments) => comments.restore(&text, &actions),
            None => text,
        }
    }

    /// Keeps the lines up to the first action that has changed, and writes the rest anew.
    fn remember(&mut self, actions: &[&Action]) {
        let pairs = self.lines.iter().zip(actions);
        let unchanged = pairs.take_while(|((old, _), new)| old == **new).count();
        self.lines.truncate(unchanged);
        for &action in &actions[unchanged..] {
            self.lines.push((action.clone(), on_one_line(action)));
        }
    }
}

fn on_one_line<T: Serialize + ?Sized>(value: &T) -> String {
    let style = PrettyConfig::new().depth_limit(0).struct_names(true);
    ron::ser::to_string_pretty(value, style).expect("text, numbers and lists can always be written")
}

/// Adds the field `name` of a session, which lists these actions.
fn write_list(text: &mut String, name: &str, lines: &[(Action, String)]) {
    if lines.is_empty() {
        *text += &format!("    {name}: [],\n");
        return;
    }
    *text += &format!("    {name}: [\n");
    for (_, line) in lines {
        *text += "        ";
        *text += line;
        *text += ",\n";
    }
    *text += "    ],\n";
}
