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

#[cfg(test)]
mod tests {
    use super::*;

    fn session(title: &str, lists: [Vec<Action>; 3]) -> Session {
        Session::replay(title.into(), lists).unwrap()
    }

    fn caption(text: &str) -> Action {
        Action::Caption(text.into())
    }

    #[test]
    fn each_action_has_a_line_and_text_is_escaped() {
        let (done, undone) = (caption("two\nlines"), caption("later"));
        let written = session("A \"title\"", [vec![], vec![done], vec![undone]]).to_ron();
        let expected = r#"Session(
    format: 3,
    title: "A \"title\"",
    start: [],
    actions: [
        Caption("two\nlines"),
    ],
    undone: [
        Caption("later"),
    ],
)
"#;
        assert_eq!(written, expected);
    }

    #[test]
    fn what_was_written_before_leaves_no_trace() {
        let [one, two, three] = ["one", "two", "three"].map(caption);
        let mut writer = Writer::default();
        for lists in [
            [vec![], vec![one.clone(), two.clone()], vec![]],
            [vec![], vec![one.clone()], vec![two.clone()]],
            [vec![], vec![three.clone(), two.clone(), one.clone()], vec![]],
            [vec![three], vec![], vec![]],
        ] {
            let session = session("", lists);
            assert_eq!(writer.text(&session), Writer::default().text(&session));
        }
    }
}
