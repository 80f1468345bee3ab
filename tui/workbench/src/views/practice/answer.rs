//! The Answer panel: what was typed, its mark, the diagnosis and the hint.

use bitbench_bits::Bits;
use bitbench_bits::text::abridged;
use bitbench_catalog::Coder;
use bitbench_catalog::trace::{Cell, Grid, Role, Row};
use bitbench_practice::{Exercise, Marking, Topic};
use bitbench_render::{Canvas, View, draw};
use bitbench_report::drawing::Illustration;
use bitbench_session::Quiz;
use ratatui_core::layout::{Constraint, Layout, Rect};

use super::paragraph;
use crate::scene::Scene;

/// A word takes a line for its positions, one for its bits and one for the crosses.
const WORD_LINES: usize = 3;

pub(super) struct Feedback {
    /// The answer, if it is a word.
    word: Canvas,
    lines: Vec<Cell>,
}

impl Feedback {
    pub(super) fn of(quiz: &Quiz, width: usize) -> Self {
        let mut word = Canvas::default();
        let mut lines = Vec::new();
        match &quiz.answer {
            None => {
                let prompt = "Work it out on paper, then press Enter and type your answer.\n\
                              / picks another scheme, and o another level.";
                lines.extend(paragraph(prompt, Role::Faint, width));
            }
            Some((typed, marking)) => {
                match &marking.bits {
                    Some((bits, wrong)) => word = marked_word(&quiz.exercise, bits, wrong, width),
                    None => {
                        lines.push(Cell::new(format!("yours  {}", abridged(typed)), Role::Data))
                    }
                }
                lines.extend(verdict(marking, width));
            }
        }
        let is_wrong = quiz.answer.as_ref().is_some_and(|(_, marking)| !marking.is_right);
        if quiz.is_hint_shown {
            lines.extend(paragraph(&format!("Hint: {}", quiz.exercise.hint), Role::Check, width));
        } else if is_wrong {
            let offer = "Enter tries again, h gives a hint, and w shows the solution.";
            lines.extend(paragraph(offer, Role::Faint, width));
        }
        Self { word, lines }
    }

    pub(super) fn add_to(&self, illustration: &mut Illustration) {
        for line in self.word.to_string().lines() {
            illustration.line(Cell::of(line, Role::Plain));
        }
        for line in &self.lines {
            illustration.prose(&line.text, line.role);
        }
    }

    pub(super) fn height(&self) -> u16 {
        (self.word.height() + self.lines.len()) as u16
    }

    pub(super) fn draw(&self, scene: &mut Scene, area: Rect) {
        let heights = [Constraint::Length(self.word.height() as u16), Constraint::Fill(1)];
        let [word, text] = Layout::vertical(heights).areas(area);
        scene.canvas(word, &self.word);
        scene.lines(text, &self.lines);
    }
}

fn verdict(marking: &Marking, width: usize) -> Vec<Cell> {
    let (mark, role) = if marking.is_right { ('✓', Role::Repair) } else { ('✗', Role::Error) };
    let mut lines = paragraph(&format!("{mark} {}", marking.comment), role, width);
    if let Some(diagnosis) = &marking.diagnosis {
        lines.extend(paragraph(diagnosis, Role::Plain, width));
    }
    lines
}

/// `bits` with a cross under each that is `wrong`. A codeword is numbered as its code numbers it.
fn marked_word(exercise: &Exercise, bits: &Bits, wrong: &Bits, width: usize) -> Canvas {
    let is_codeword = matches!(exercise.topic, Topic::Encode | Topic::Repair);
    let coder = Coder::named(&exercise.scheme).ok().filter(|_| is_codeword);
    let numbering = coder.map(|coder| coder.numbering());
    let len = bits.len();
    let position = move |index| numbering.map_or(index + 1, |it| it.position(len, index));
    let role = |index| if wrong.get(index) { Role::Error } else { Role::Data };
    let cross = |index| Cell::new(if wrong.get(index) { "✗" } else { "" }, Role::Error);
    let grid = Grid::new()
        .row(Row::ruler(len, position))
        .row(Row::marked("yours", bits, role))
        .row(Row::new("", len, cross))
        .focus_column(wrong.ones().next().unwrap_or(0));
    draw(&grid.into(), View::new(width, WORD_LINES)).canvas
}
