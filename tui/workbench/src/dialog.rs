//! What the app asks of a dialog: a box over the view, which takes all input until it closes.

use ratatui_core::layout::Rect;

use crate::effect::Effect;
use crate::failure::Failure;
use crate::input::Key;
use crate::keys::Hint;
use crate::scene::{Scene, Target};

/// Something that the user did.
#[derive(Clone, Copy)]
pub(crate) enum Stroke<'a> {
    /// A key by its name, and the key itself unless a click or the wheel stands for it.
    Key(&'a str, Option<Key>),
    Paste(&'a str),
    Click(Target),
}

/// What a key that is a character does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    /// It is a command, or the answer to a question.
    Commands,
    /// It is typed into a field.
    Field,
}

pub(crate) trait Dialog {
    /// Draws itself within `area`.
    fn draw(&mut self, scene: &mut Scene, area: Rect);

    /// What it asks for, once it has its answer. It closes if that is done.
    fn stroke(&mut self, stroke: Stroke) -> Option<Effect>;

    /// What it asks for without a stroke, once it has waited long enough. It then closes.
    fn wake(&mut self) -> Option<Effect> {
        None
    }

    /// Learns why what it asked for was not done, if it asks for anything that can fail.
    fn refuse(&mut self, _failure: Failure) {}

    fn hints(&self) -> Vec<Hint>;

    fn focus(&self) -> Focus {
        Focus::Commands
    }
}
