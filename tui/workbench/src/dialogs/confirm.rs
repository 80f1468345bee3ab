//! A question that is answered with one key.

use bitbench_catalog::trace::Role;
use bitbench_render::wrap;
use ratatui_core::layout::Rect;

use super::{CANCEL, Dialog, Stroke, frame, width};
use crate::effect::Effect;
use crate::failure::Failure;
use crate::keys::Hint;
use crate::scene::{Scene, line};

struct Choice {
    hint: Hint,
    effect: Box<dyn Fn() -> Effect>,
    /// Whether its keys also work as capitals.
    ignores_case: bool,
}

impl Choice {
    fn has_key(&self, name: &str) -> bool {
        let is_same =
            |key: &str| key == name || self.ignores_case && key.eq_ignore_ascii_case(name);
        self.hint.names().any(is_same)
    }
}

pub(crate) struct Confirm {
    title: &'static str,
    question: String,
    choices: Vec<Choice>,
    failure: Option<Failure>,
}

impl Confirm {
    pub(crate) fn new(title: &'static str, question: String) -> Self {
        Self { title, question, choices: Vec::new(), failure: None }
    }

    /// Adds an answer. The first of its `keys` is one letter, and is the one shown.
    pub(crate) fn choice(
        mut self,
        keys: &'static str,
        word: &'static str,
        effect: impl Fn() -> Effect + 'static,
    ) -> Self {
        let hint = Hint::bar(keys, &keys[..1], word);
        self.choices.push(Choice { hint, effect: Box::new(effect), ignores_case: true });
        self
    }

    /// Adds an answer that loses work. Only the one `key` that is shown gives it, since its capital
    /// may be meant for the view: `D` opens the demos.
    pub(crate) fn destructive_choice(
        mut self,
        key: &'static str,
        word: &'static str,
        effect: impl Fn() -> Effect + 'static,
    ) -> Self {
        let hint = Hint::bar(key, key, word);
        self.choices.push(Choice { hint, effect: Box::new(effect), ignores_case: false });
        self
    }
}

impl Dialog for Confirm {
    fn draw(&mut self, scene: &mut Scene, area: Rect) {
        let question = wrap(&self.question, width(area));
        let failure = self.failure.as_ref().map_or(String::new(), Failure::to_string);
        let failure = wrap(&failure, width(area));
        let inner = frame(scene, area, self.title, question.len() + 2 + failure.len());
        for (y, text) in question.iter().enumerate() {
            scene.text(line(inner, 0, y), text, Role::Plain);
        }
        let answers = line(inner, 0, question.len() + 1);
        let mut x = 0;
        for (key, word) in self.hints().iter().filter_map(|hint| hint.bar) {
            x += scene.styled(line(answers, x, 0), key, scene.theme.accent()) + 1;
            x += scene.text(line(answers, x, 0), word, Role::Plain) + 3;
        }
        for (y, text) in failure.iter().enumerate() {
            scene.text(line(inner, 0, question.len() + 2 + y), text, Role::Error);
        }
    }

    fn stroke(&mut self, stroke: Stroke) -> Option<Effect> {
        let Stroke::Key(name, _) = stroke else { return None };
        let choice = self.choices.iter().find(|choice| choice.has_key(name))?;
        Some((choice.effect)())
    }

    fn refuse(&mut self, failure: Failure) {
        self.failure = Some(failure);
    }

    fn hints(&self) -> Vec<Hint> {
        self.choices.iter().map(|choice| choice.hint).chain([CANCEL]).collect()
    }
}
