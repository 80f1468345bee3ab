//! A question that is answered with one line of text.

use bitbench_catalog::trace::{Cell, Role};
use bitbench_render::wrap;
use ratatui_core::layout::Rect;

use super::field::Field;
use super::{CANCEL, Dialog, Focus, Stroke, frame, width};
use crate::effect::Effect;
use crate::failure::Failure;
use crate::keys::Hint;
use crate::scene::{Scene, line};

/// A preview has this many lines from the start, so that the prompt seldom changes its size.
const PREVIEW_LINES: usize = 4;

type Preview = Box<dyn Fn(&str) -> Result<String, Failure>>;

pub(crate) struct Prompt {
    title: &'static str,
    help: String,
    field: Field,
    submit: Box<dyn Fn(&str) -> Effect>,
    preview: Option<Preview>,
    /// What the text comes to, and how that is to be shown.
    response: Cell,
}

impl Prompt {
    pub(crate) fn new(
        title: &'static str,
        help: &str,
        suggestion: &str,
        submit: impl Fn(&str) -> Effect + 'static,
    ) -> Self {
        Self {
            title,
            help: help.into(),
            field: Field::new(suggestion),
            submit: Box::new(submit),
            preview: None,
            response: Cell::default(),
        }
    }

    /// Says after each key how the text would be read.
    pub(crate) fn with_preview(
        mut self,
        preview: impl Fn(&str) -> Result<String, Failure> + 'static,
    ) -> Self {
        self.preview = Some(Box::new(preview));
        self.respond();
        self
    }

    fn respond(&mut self) {
        self.response = Cell::default();
        let Some(preview) = &self.preview else { return };
        if self.field.value().is_empty() {
            return;
        }
        // Text that is still being typed is no mistake yet.
        self.response = match preview(self.field.value()) {
            Ok(reading) => Cell::new(format!("✓ {reading}"), Role::Repair),
            Err(failure) => Cell::new(failure.to_string(), Role::Faint),
        };
    }
}

impl Dialog for Prompt {
    fn draw(&mut self, scene: &mut Scene, area: Rect) {
        let help = wrap(&self.help, width(area));
        let response = wrap(&self.response.text, width(area));
        let reserved = if self.preview.is_some() { PREVIEW_LINES } else { 0 };
        let inner = frame(scene, area, self.title, help.len() + 3 + response.len().max(reserved));
        for (y, text) in help.iter().enumerate() {
            scene.text(line(inner, 0, y), text, Role::Plain);
        }
        scene.styled(line(inner, 0, help.len() + 1), "›", scene.theme.accent());
        self.field.draw_focused(scene, line(inner, 2, help.len() + 1), "");
        for (y, text) in response.iter().enumerate() {
            scene.text(line(inner, 0, help.len() + 3 + y), text, self.response.role);
        }
    }

    fn stroke(&mut self, stroke: Stroke) -> Option<Effect> {
        if matches!(stroke, Stroke::Key("enter", _)) {
            return Some((self.submit)(self.field.value()));
        }
        // In a paste that arrives as keys, a tab stands between two values.
        let is_tab = matches!(stroke, Stroke::Key("tab", _)) && self.field.is_typed_in();
        if self.field.stroke(if is_tab { Stroke::Paste(" ") } else { stroke }) {
            self.respond();
        }
        None
    }

    fn refuse(&mut self, failure: Failure) {
        self.response = Cell::new(failure.to_string(), Role::Error);
    }

    fn focus(&self) -> Focus {
        Focus::Field
    }

    fn hints(&self) -> Vec<Hint> {
        vec![Hint::bar("enter", "enter", "accept"), CANCEL]
    }
}
