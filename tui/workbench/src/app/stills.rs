//! The steps of a session, drawn without a terminal.

use std::rc::Rc;
use std::time::Duration;

use bitbench_job::Job;
use bitbench_report::export::Recording;
use bitbench_report::{Glyph, Screen, Still, Style};
use bitbench_session::Session;
use ratatui_core::buffer::{Buffer, Cell};
use ratatui_core::layout::Rect;
use ratatui_core::style::{Color, Modifier};

use super::App;
use super::document::Document;
use crate::SMALLEST;
use crate::host::Host;
use crate::scene::Scene;
use crate::work::{Scheduler, Task};

/// The room for a figure on paper, where lines are cheap.
const SHEET: Rect = Rect::new(0, 0, 80, 29);

/// The host of a workbench that is only drawn, so that its pictures are the same everywhere.
struct Headless;

impl Host for Headless {
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn start(&self, task: Task) {
        task.run();
    }
}

fn style_of(cell: &Cell) -> Style {
    let mut style = Style::default();
    if let Color::Indexed(index) = cell.fg {
        style.colour = Some(index);
    }
    style.is_bold = cell.modifier.contains(Modifier::BOLD);
    style.is_dim = cell.modifier.contains(Modifier::DIM);
    style.is_underlined = cell.modifier.contains(Modifier::UNDERLINED);
    style.is_reversed = cell.modifier.contains(Modifier::REVERSED);
    style
}

/// What `buffer` shows, in the exporters' terms.
pub(crate) fn screen_of(buffer: &Buffer) -> Screen {
    let width = usize::from(buffer.area.width);
    let mut lines = Vec::new();
    for cells in buffer.content.chunks(width.max(1)) {
        let mut glyphs = Vec::new();
        let mut x = 0;
        while let Some(cell) = cells.get(x) {
            let glyph = Glyph::new(cell.symbol(), style_of(cell));
            // A wide character covers the cell after it.
            x += glyph.width();
            glyphs.push(glyph);
        }
        lines.push(glyphs);
    }
    Screen::new(width, lines)
}

/// A session that is played for an export. Its steps end early if `job` is cancelled.
pub struct Replay<'a> {
    /// The session that is played.
    pub session: &'a Session,
    /// Is told of the progress.
    pub job: &'a Job,
}

/// How much of the workbench a still shows.
#[derive(Clone, Copy)]
pub enum Framing {
    /// All that a viewer sees in the smallest window.
    Screen,
    /// Only the view: as text with the room of a sheet of paper, and as drawings.
    Figure,
}

impl Replay<'_> {
    pub(crate) fn workbench(&self) -> App {
        let mut app =
            App::new(Document::new(Session::default()), Rc::new(Headless), Scheduler::Inline);
        app.play(self.session.clone());
        app
    }

    /// The step at `index` as a picture of its own, or the last step if there are fewer.
    pub fn still(&self, index: usize, framing: Framing) -> Still {
        let still = draw_step(&mut self.workbench(), index, framing);
        match framing {
            Framing::Screen => still,
            Framing::Figure => still.compact(),
        }
    }

    fn stills(&self, framing: Framing) -> impl Iterator<Item = Still> {
        let mut app = self.workbench();
        let steps = self.steps();
        (0..steps).map_while(move |step| {
            self.job.check().ok()?;
            self.job.report(step as u64, steps as u64);
            Some(draw_step(&mut app, step, framing))
        })
    }
}

pub(crate) fn draw_step(app: &mut App, index: usize, framing: Framing) -> Still {
    let mut caption = None;
    if let Some(player) = &mut app.player {
        player.go(index);
        caption = player.new_caption().map(String::from);
    }
    let screen = match framing {
        Framing::Screen => whole_screen(app),
        Framing::Figure => view_alone(app),
    };
    let mut still = Still::new(caption, screen);
    still.standing_caption = app.state().caption().map(String::from);
    if let Framing::Figure = framing {
        let as_text = || still.screen.panels_as_text();
        still.illustration = Some(app.views.illustration(app.state()).unwrap_or_else(as_text));
    }
    still
}

fn whole_screen(app: &mut App) -> Screen {
    let mut buffer = Buffer::empty(SMALLEST);
    app.draw(&mut buffer);
    screen_of(&buffer)
}

fn view_alone(app: &mut App) -> Screen {
    let state = app.state().clone();
    let mut buffer = Buffer::empty(SHEET);
    let mut scene = Scene::new(&mut buffer, app.theme, Scheduler::Inline);
    scene.is_showing = true;
    scene.is_for_paper = true;
    app.views.draw(&mut scene, SHEET, &state);
    screen_of(&buffer)
}

impl Recording for Replay<'_> {
    fn title(&self) -> &str {
        self.session.title()
    }

    fn steps(&self) -> usize {
        self.session.stops().len()
    }

    fn screens(&self) -> Box<dyn Iterator<Item = Still> + '_> {
        Box::new(self.stills(Framing::Screen))
    }

    fn figures(&self) -> Box<dyn Iterator<Item = Still> + '_> {
        Box::new(self.stills(Framing::Figure))
    }
}
