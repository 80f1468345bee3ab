//! What surrounds every view: the tabs, the key bar and notices.

use bitbench_bits::text::printable;
use bitbench_catalog::trace::Role;
use bitbench_render::wrap;
use bitbench_session::Screen;
use ratatui_core::layout::Rect;
use ratatui_core::style::Style;
use unicode_width::UnicodeWidthStr;

use super::App;
use crate::SMALLEST;
use crate::failure::Failure;
use crate::keys::Group;
use crate::scene::{Scene, Target, fitted, line};
use crate::views::{TABS, tab_of};

/// The most lines of a view that a notice covers.
const MAX_NOTICE_LINES: usize = 6;

/// The columns between two entries of the key bar.
const BAR_GAP: usize = 2;

/// This many of a view's keys matter more in the key bar than the key that saves the session.
const MAIN_KEYS: usize = 6;

/// The top line: the tabs, and what is open.
pub(super) fn header(scene: &mut Scene, area: Rect, app: &App, screen: Screen) {
    let mut x = 1 + scene.styled(line(area, 0, 0), " bitbench ", Style::new().bold());
    for (index, (name, screens)) in TABS.iter().enumerate() {
        let place = line(area, x, 0);
        let width = if index == tab_of(screen) {
            scene.styled(place, &format!("[{name}]"), scene.theme.accent())
        } else {
            scene.text(place, &format!(" {name} "), Role::Faint)
        };
        scene.targets.push((Rect { width: width as u16, ..place }, Target::Tab(screens[0])));
        x += width;
    }
    // A long name is cut short, and the status never is.
    let room = line(Rect { width: area.width - 1, ..area }, x + 1, 0);
    let status = status(app);
    let name_width = usize::from(room.width).saturating_sub(status.width());
    let name = fitted(&printable(&open_name(app)), name_width);
    scene.text_right(room, &format!("{name}{status}"), Role::Plain);
}

fn open_name(app: &App) -> String {
    if let Some(player) = &app.player {
        return player.title().into();
    }
    let file_name = app.document.path().and_then(|path| path.file_name());
    file_name.unwrap_or_default().to_string_lossy().into_owned()
}

fn status(app: &App) -> String {
    if let Some(player) = &app.player {
        return format!("  {}", player.place());
    }
    let status = match app.document.path() {
        Some(_) if app.document.is_dirty() => "*",
        Some(_) => "",
        None if app.document.is_dirty() => "unsaved",
        None => "Tab views · D demos",
    };
    status.into()
}

/// An entry of the key bar.
struct Button {
    key: &'static str,
    label: &'static str,
    word: &'static str,
}

impl Button {
    fn width(&self) -> usize {
        self.label.width() + 1 + self.word.width()
    }
}

fn buttons(groups: &[Group]) -> Vec<Button> {
    let mut buttons: Vec<Button> = Vec::new();
    for hint in groups.iter().flat_map(|group| &group.hints) {
        if let Some((label, word)) = hint.bar {
            // A key goes to the first table that has it.
            if buttons.iter().all(|button| button.key != hint.first_key()) {
                buttons.push(Button { key: hint.first_key(), label, word });
            }
        }
    }
    buttons
}

fn bar_width(buttons: &[Button]) -> usize {
    buttons.iter().map(|button| button.width() + BAR_GAP).sum()
}

/// The bottom line: the keys of the first group as far as there is room, then those of the others.
pub(super) fn key_bar(scene: &mut Scene, area: Rect, groups: &[Group]) {
    let (first, others) = groups.split_at(groups.len().min(1));
    let mut own = buttons(first);
    let mut common = buttons(others);
    common.retain(|button| own.iter().all(|first| first.key != button.key));
    // One column is the margin, and the last entry needs no gap after it.
    let room = usize::from(area.width) - 1 + BAR_GAP;
    while !own.is_empty() && bar_width(&own) + bar_width(&common) > room {
        let saving = common.iter().position(|button| button.label == "^S" && button.word == "save");
        match saving {
            Some(index) if own.len() <= MAIN_KEYS => _ = common.remove(index),
            _ => _ = own.pop(),
        }
    }
    let bar = line(area, 0, usize::from(area.height) - 1);
    let mut x = 1;
    for button in own.iter().chain(&common) {
        let place = line(bar, x, 0);
        scene
            .targets
            .push((Rect { width: button.width() as u16, ..place }, Target::Key(button.key)));
        super::pointer::offer_keys(scene, place, button.label);
        let label_width = scene.styled(place, button.label, scene.theme.accent());
        scene.text(line(place, label_width + 1, 0), button.word, Role::Plain);
        x += button.width() + BAR_GAP;
    }
}

/// A message over the last lines of a view.
pub(super) enum Notice {
    News(String),
    Failure(Failure),
}

impl Notice {
    pub(super) fn draw(&self, scene: &mut Scene, area: Rect) {
        match self {
            Self::News(text) => draw_marked(scene, area, '›', text, Role::Active),
            Self::Failure(failure) => {
                draw_marked(scene, area, '✗', &failure.to_string(), Role::Error);
            }
        }
    }
}

fn draw_marked(scene: &mut Scene, area: Rect, mark: char, message: &str, role: Role) {
    let mut lines = wrap(message, usize::from(area.width) - 4);
    lines.truncate(MAX_NOTICE_LINES);
    let top = usize::from(area.height) - lines.len();
    for (y, text) in lines.iter().enumerate() {
        let row = line(area, 0, top + y);
        let mark = if y == 0 { mark } else { ' ' };
        scene.text(row, &" ".repeat(area.width.into()), role);
        scene.text(row, &format!(" {mark} {text}"), role);
    }
}

/// Stands in for everything else. `way_out` names the key that leads on from here.
pub(super) fn too_small(scene: &mut Scene, area: Rect, way_out: &str) {
    let message = format!(
        "The window is too small: bitbench needs {}x{}, and this is {}x{}. {way_out}",
        SMALLEST.width, SMALLEST.height, area.width, area.height
    );
    for (y, text) in wrap(&message, area.width.into()).iter().enumerate() {
        scene.text(line(area, 0, y), text, Role::Plain);
    }
}
