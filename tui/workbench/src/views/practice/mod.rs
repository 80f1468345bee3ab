//! The Practice view: an exercise, the answer, and what is wrong with that.

mod answer;
mod keys;

use bitbench_catalog::trace::{Cell, Role};
use bitbench_practice::Exercise;
use bitbench_render::wrap;
use bitbench_report::Page;
use bitbench_report::drawing::Illustration;
use bitbench_session::{Quiz, State};
use ratatui_core::layout::{Constraint, Layout, Rect};

use self::answer::Feedback;
use self::keys::KEYS;
use super::View;
use crate::effect::Effect;
use crate::keys::{Hint, hints, press};
use crate::scene::Scene;

/// Longer lines of prose are hard to read, however wide the window.
const MAX_PROSE_WIDTH: usize = 100;

/// The lines that a panel's border takes, and the columns with its padding.
const BORDER_LINES: u16 = 2;
const BORDER_COLUMNS: u16 = 4;

#[derive(Default)]
pub(super) struct PracticeView {
    /// The first line in view of a statement that is too long for its room.
    top: usize,
}

/// `text` wrapped to `width` columns, all in one role.
fn paragraph(text: &str, role: Role, width: usize) -> Vec<Cell> {
    wrap(text, width).into_iter().map(|line| Cell::new(line, role)).collect()
}

/// The question and what it gives, after an empty line.
fn question(exercise: &Exercise, width: usize) -> Vec<Cell> {
    let mut lines = vec![Cell::default()];
    lines.extend(paragraph(&exercise.question, Role::Check, width));
    if let Some(given) = &exercise.given {
        let given = Page::default().fields([given.clone()]).lines(width);
        lines.extend(given.into_iter().map(|line| Cell::new(line.text, Role::Active)));
    }
    lines
}

/// The exercise and what became of its answer, for pages and pictures.
pub(super) fn illustration(quiz: &Quiz) -> Illustration {
    /// Wider than any sentence, so that each stays one paragraph.
    const UNLIMITED: usize = 1000;
    let exercise = &quiz.exercise;
    let mut illustration = Illustration::default();
    illustration.heading(&format!("Exercise {} · {}", quiz.number, exercise.title));
    illustration.prose(&exercise.conventions, Role::Plain);
    for line in question(exercise, UNLIMITED) {
        illustration.prose(&line.text, line.role);
    }
    illustration.heading("Answer");
    Feedback::of(quiz, UNLIMITED).add_to(&mut illustration);
    illustration
}

impl View for PracticeView {
    fn name(&self) -> &'static str {
        "Practice view"
    }

    fn draw(&mut self, scene: &mut Scene, area: Rect, state: &State) {
        let Ok(quiz @ Quiz { exercise, .. }) = state.quiz() else { return };
        let width = usize::from(area.width.saturating_sub(BORDER_COLUMNS)).min(MAX_PROSE_WIDTH);
        let statement = paragraph(&exercise.conventions, Role::Plain, width);
        let question = question(exercise, width);
        let feedback = Feedback::of(quiz, width);

        // Where room is short the statement gives way, since it can be scrolled.
        let question_height = question.len() as u16;
        let least = BORDER_LINES + 1 + question_height;
        let wanted = BORDER_LINES + statement.len() as u16 + question_height;
        let spare = area.height.saturating_sub(BORDER_LINES + feedback.height());
        let heights = [Constraint::Length(wanted.min(spare).max(least)), Constraint::Fill(1)];
        let [top, bottom] = Layout::vertical(heights).areas(area);

        let title = format!("Exercise {} · {}", quiz.number, exercise.title);
        let inner = scene.panel(top, &title);
        scene.edge(inner, &format!("{} · series {}", quiz.level, quiz.seed));
        let heights = [Constraint::Fill(1), Constraint::Length(question_height)];
        let [stated, asked] = Layout::vertical(heights).areas(inner);
        scene.lines(asked, &question);
        scene.scrolled(stated, &statement, &mut self.top);

        let inner = scene.panel(bottom, "Answer");
        feedback.draw(scene, inner);
        let (right, answered) = quiz.score;
        scene.edge(inner, &format!("{right} of {answered} right at the first try"));
    }

    fn key(&mut self, name: &str, state: &State) -> Option<Effect> {
        press(KEYS, name, self, state.quiz().ok()?)
    }

    fn hints(&self, _state: &State) -> Vec<Hint> {
        hints(KEYS)
    }

    fn paste(&mut self, text: &str, state: &State) -> Effect {
        state.quiz().ok().map(|quiz| keys::ask(quiz, text.trim())).into()
    }
}
