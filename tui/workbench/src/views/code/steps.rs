//! The panel of the working: a step's figure and its sentence. In a tall window, the result of the
//! section before stands above them.

use std::mem::discriminant;

use bitbench_catalog::trace::{Figure, Role, Step};
use bitbench_render::{Canvas, Drawing, View, wrap};
use bitbench_session::{Bench, Panels, Phase};
use ratatui_core::layout::{Margin, Rect};
use unicode_width::UnicodeWidthStr;

use super::results::Results;
use super::units::Units;
use super::{moves, outline};
use crate::scene::{Scene, Target, line};

/// The lines that a sentence may always take. In a tall panel it may take a third, and it takes any
/// that the figure leaves.
const SENTENCE_LINES: usize = 5;

/// From this height on, spare lines show the result of the section before.
const TALL: u16 = 20;

/// A step of a long word can cost as much as the word is long, so only one of those is made.
const MAX_RECALLED_BITS: usize = 1 << 14;

/// The lines of an earlier step besides its figure and sentence: its heading, and an empty one.
const RECALLED_FRAME: usize = 2;

/// In fewer lines, the edges of a Tanner graph or a trellis are too flat to be told apart.
const CLEAR_EDGES_LINES: usize = 14;

/// What the frame of a panel takes on each side.
const PADDING: Margin = Margin::new(2, 1);

/// How far a figure is scrolled from its focus: rows down, and columns to the right.
pub(super) type Pan = (isize, isize);

/// What a step lacks to be shown whole.
#[derive(Clone, Copy, Default)]
pub(super) struct Shortage {
    pub(super) lines: bool,
    pub(super) columns: bool,
}

impl Shortage {
    /// What any of `steps` lacks in a panel that fills `area`.
    pub(super) fn of(steps: &[Step], area: Rect) -> Self {
        let mut shortage = Self::default();
        for step in steps {
            let (inner, fitted) = Fitted::beside_outline(step, area.inner(PADDING), (0, 0));
            let (lacks_lines, lacks_columns) = fitted.drawing.cropped;
            let is_sentence_cut =
                wrap(&step.sentence, inner.width.into()).len() > fitted.sentence_lines;
            let is_flat = is_flattened(&step.figure, &fitted.drawing, inner.width.into());
            shortage.lines |= lacks_lines || is_sentence_cut || is_flat;
            shortage.columns |= lacks_columns;
        }
        shortage
    }
}

/// Whether `drawing` has the edges of `figure` in fewer lines than they need to be clear.
fn is_flattened(figure: &Figure, drawing: &Drawing, width: usize) -> bool {
    let height = drawing.canvas.height();
    if !has_edges(figure) || height >= CLEAR_EDGES_LINES {
        return false;
    }
    bitbench_render::draw(figure, View::new(width, CLEAR_EDGES_LINES)).canvas.height() > height
}

fn has_edges(figure: &Figure) -> bool {
    match figure {
        Figure::Stack(parts) => parts.iter().any(has_edges),
        _ => matches!(figure, Figure::Graph(_) | Figure::Trellis(_)),
    }
}

/// A step as it fits some room.
struct Fitted {
    drawing: Drawing,
    sentence_lines: usize,
    /// The lines inside the panel that tell what the drawing hides.
    hidden_inside: usize,
}

impl Fitted {
    fn new(step: &Step, area: Rect, pan: Pan) -> Self {
        let width = usize::from(area.width);
        let height = usize::from(area.height);
        let wanted = wrap(&step.sentence, width).len();
        let assured = wanted.min(SENTENCE_LINES.max(height / 3)).min(height);
        let draw = |lines| bitbench_render::draw(&step.figure, View::new(width, lines).panned(pan));
        let mut drawing = draw(height - assured);
        // What is hidden is told on the panel's edge, and takes a line inside if it is long.
        let inside = usize::from(hidden_lines(&drawing, area).len() > 1);
        if inside > 0 {
            drawing = draw((height - assured).saturating_sub(inside));
        }
        let sentence_lines = wanted.min(height.saturating_sub(drawing.canvas.height() + inside));
        Self { drawing, sentence_lines, hidden_inside: inside }
    }

    /// The step in the part of `whole` that the outline leaves, or in all of it if the figure needs
    /// those columns. It returns the part that is taken too.
    fn beside_outline(step: &Step, whole: Rect, pan: Pan) -> (Rect, Self) {
        let inner = Rect { width: whole.width - outline::width(whole.width), ..whole };
        let fitted = Self::new(step, inner, pan);
        let (_, is_too_wide) = fitted.drawing.cropped;
        if inner != whole && is_too_wide {
            return (whole, Self::new(step, whole, pan));
        }
        (inner, fitted)
    }

    fn height(&self) -> usize {
        self.drawing.canvas.height() + self.sentence_lines + self.hidden_inside
    }
}

/// An earlier step, kept in sight.
struct Recalled {
    heading: String,
    figure: Canvas,
    sentence: Vec<String>,
}

impl Recalled {
    fn height(&self) -> usize {
        RECALLED_FRAME + self.figure.height() + self.sentence.len()
    }

    /// Draws the step at the top of `area`.
    fn draw(&self, scene: &mut Scene, area: Rect) {
        rule(scene, line(area, 0, 0), &self.heading, Role::Faint);
        scene.canvas(lines(area, 1, self.figure.height()), &self.figure);
        for (y, text) in self.sentence.iter().enumerate() {
            scene.text(line(area, 0, 1 + self.figure.height() + y), text, Role::Faint);
        }
    }
}

pub(super) struct Panel<'a> {
    pub(super) results: &'a Results,
    pub(super) units: &'a Units,
    pub(super) bench: &'a Bench,
}

impl Panel<'_> {
    /// Draws the step, and returns how far its figure really is scrolled.
    pub(super) fn draw(&self, scene: &mut Scene, area: Rect, pan: Pan) -> Pan {
        let index = self.results.index(&self.bench.place);
        let Some(step) = self.results.step(index) else { return (0, 0) };
        // The corners and a space at each end of the title take four columns.
        let heading = self.results.heading(index, usize::from(area.width).saturating_sub(4));
        let whole = scene.panel(area, &heading);

        let (inner, fitted) = Fitted::beside_outline(&step, whole, pan);
        let beside = Rect { x: inner.right(), width: whole.width - inner.width, ..whole };
        outline::draw(scene, beside, self.results, index);

        let mut spare = usize::from(inner.height).saturating_sub(fitted.height());
        let gap = spare.min(1);
        spare -= gap;
        let mut top = spare.min(1);
        let has_room = inner.height >= TALL && !scene.is_for_paper;
        if has_room && self.results.geometry.word.len <= MAX_RECALLED_BITS {
            let room = spare.saturating_sub(1);
            if let Some(earlier) = self.recall(index, &step, inner.width.into(), room) {
                earlier.draw(scene, inner);
                top = earlier.height();
                rule(scene, line(inner, 0, top), &heading, Role::Active);
                top += 1;
            }
        }
        let canvas = &fitted.drawing.canvas;
        scene.linked_canvas(lines(inner, top, canvas.height()), canvas, |link| {
            let target = self.target(index, link + step.link_offset?)?;
            Some((target, self.units.is_on(target)))
        });
        let under = lines(inner, top + canvas.height() + gap, fitted.sentence_lines);
        scene.footnote(under, &step.sentence, Role::Plain, under.height);
        let keys = if scene.is_showing { Vec::new() } else { self.keys(&fitted.drawing) };
        draw_foot(scene, whole, &fitted.drawing, &keys);
        fitted.drawing.pan
    }

    /// The steps that the room is chosen for: the present one, and the finished figure of its
    /// section, so that the panels stay in place while the section is stepped through.
    pub(super) fn deciding_steps(&self) -> Vec<Step<'_>> {
        let index = self.results.index(&self.bench.place);
        let mut steps = Vec::from_iter(self.results.step(index));
        if self.results.geometry.word.len <= MAX_RECALLED_BITS
            && let Some(section) = self.results.section(index)
            && index + 1 < section.steps.end
        {
            steps.extend(self.results.step(section.steps.end - 1));
        }
        steps
    }

    /// What a cell edits, if it shows this `bit` of the codeword in the step at `index`.
    fn target(&self, index: usize, bit: usize) -> Option<Target> {
        let geometry = &self.results.geometry;
        if self.results.steps_of(Phase::Decoding).contains(&index) {
            Some(Target::WordBit(bit))
        } else if geometry.is_systematic {
            geometry.bit_in(bit).map(Target::DataBit)
        } else {
            None
        }
    }

    /// The keys that show more of the figure, or the word again.
    fn keys(&self, drawing: &Drawing) -> Vec<&'static str> {
        let mut keys = match drawing.cropped {
            (true, true) => vec!["H J K L scroll"],
            (true, false) => vec!["J K scroll"],
            (false, true) => vec!["H L scroll"],
            (false, false) => Vec::new(),
        };
        if self.bench.panels == Panels::Figure {
            keys.push("m shows the word");
        } else if !keys.is_empty() {
            keys.push("m whole screen");
        }
        keys
    }

    /// The finished figure of the section before that of the `present` step, which is at `index`.
    /// It is left out if it does not fit in `room` lines, or if the present figure repeats it.
    fn recall<'s>(
        &'s self,
        index: usize,
        present: &Step<'s>,
        width: usize,
        room: usize,
    ) -> Option<Recalled> {
        let section = self.results.section(index)?;
        // A working that opens on a later section has not been through those before it.
        let opening = moves::opening(self.results, self.bench, section.phase);
        let first =
            if index >= opening { opening } else { self.results.steps_of(section.phase).start };
        let earlier = section.steps.start.checked_sub(1).filter(|&earlier| earlier >= first)?;
        let step = self.results.step(earlier)?;
        // Two grids can show different things, but a trellis or a graph only goes on.
        let is_same_kind = discriminant(&step.figure) == discriminant(&present.figure);
        if is_same_kind && !matches!(step.figure, Figure::Grid(_)) {
            return None;
        }
        let sentence = wrap(&step.sentence, width);
        let left = room.checked_sub(RECALLED_FRAME + sentence.len())?;
        let drawing = bitbench_render::draw(&step.figure, View::new(width, left));
        if drawing.left_out().is_some() {
            return None;
        }
        let heading = self.results.heading(earlier, width);
        Some(Recalled { heading, figure: drawing.canvas, sentence })
    }
}

/// What `drawing` hides, in lines that fit on the edge of `panel`.
fn hidden_lines(drawing: &Drawing, panel: Rect) -> Vec<String> {
    let Some(hidden) = drawing.left_out() else { return Vec::new() };
    // The edge keeps a space at each end.
    wrap(&format!("not shown: {hidden}"), usize::from(panel.width).saturating_sub(2))
}

/// Writes on the lower edge of `panel` what `drawing` hides, and as many `keys` as then fit.
fn draw_foot(scene: &mut Scene, panel: Rect, drawing: &Drawing, keys: &[&str]) {
    let mut hidden = hidden_lines(drawing, panel);
    let Some(last) = hidden.pop() else {
        if !keys.is_empty() {
            scene.edge(panel, &keys.join(" · "));
        }
        return;
    };
    let last_line = line(panel, 0, usize::from(panel.height).saturating_sub(1));
    scene.text_right(last_line, &hidden.join(" "), Role::Active);
    let mut text = format!(" {last} ");
    for key in keys {
        let longer = format!("{text}· {key} ");
        if longer.width() > panel.width.into() {
            break;
        }
        text = longer;
    }
    scene.text_right(Rect { y: panel.bottom(), height: 1, ..panel }, &text, Role::Active);
}

/// A `heading`, and a line from it to the end of `place`.
fn rule(scene: &mut Scene, place: Rect, heading: &str, role: Role) {
    scene.text(place, heading, role);
    let rest = line(place, heading.width() + 1, 0);
    scene.text(rest, &"─".repeat(rest.width.into()), Role::Faint);
}

/// `count` lines of `area` from line `top` on, as far as it has them.
fn lines(area: Rect, top: usize, count: usize) -> Rect {
    let top = top.min(area.height.into()) as u16;
    let height = count.min((area.height - top).into()) as u16;
    Rect { y: area.y + top, height, ..area }
}
