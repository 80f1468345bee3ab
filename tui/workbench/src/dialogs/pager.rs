//! A page to read.

use bitbench_report::Page;
use ratatui_core::layout::Rect;

use super::{Dialog, Stroke, frame, width};
use crate::effect::Effect;
use crate::keys::Hint;
use crate::scene::Scene;

/// The lines that a page moves by.
const PAGE: usize = 16;

pub(crate) struct Pager {
    title: &'static str,
    page: Page,
    top: usize,
}

impl Pager {
    pub(crate) fn new(title: &'static str, page: Page) -> Self {
        Self { title, page, top: 0 }
    }
}

impl Dialog for Pager {
    fn draw(&mut self, scene: &mut Scene, area: Rect) {
        let lines = self.page.lines(width(area));
        let inner = frame(scene, area, self.title, lines.len());
        scene.scrolled(inner, &lines, &mut self.top);
    }

    fn stroke(&mut self, stroke: Stroke) -> Option<Effect> {
        let Stroke::Key(name, _) = stroke else { return None };
        self.top = match name {
            "down" | "j" | "wheel-down" => self.top + 1,
            "up" | "k" | "wheel-up" => self.top.saturating_sub(1),
            "pagedown" | "space" => self.top + PAGE,
            "pageup" => self.top.saturating_sub(PAGE),
            "q" | "?" | "enter" => return Some(Effect::Nothing),
            _ => self.top,
        };
        None
    }

    fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::bar("down", "↑↓", "scroll"),
            Hint::bar("space", "space", "page"),
            Hint::bar("esc", "esc", "close"),
        ]
    }
}
