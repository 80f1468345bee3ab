//! One drawing of the screen: the only way that text reaches it, and what a click on it means.

use std::sync::Arc;

use bitbench_bits::text::printable;
use bitbench_catalog::trace::{Cell, Role};
use bitbench_render::Canvas;
use bitbench_session::Screen;
use ratatui_core::buffer::Buffer;
use ratatui_core::layout::{Margin, Position, Rect};
use ratatui_core::style::Style;
use ratatui_core::symbols::border::ROUNDED;
use unicode_width::UnicodeWidthStr;

use super::theme::Theme;
use super::work::{Lease, Running, Scheduler, Work};

/// What is under the mouse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Tab(Screen),
    /// A button that presses the key of this name.
    Key(&'static str),
    /// An entry of a list.
    Item(usize),
    /// What a form offers in place of what it refused.
    Offer(usize),
    /// A step of the recording that is played.
    Step(usize),
    DataBit(usize),
    WordBit(usize),
    /// A symbol, by the index of its first bit.
    DataSymbol(usize),
    WordSymbol(usize),
}

pub(super) struct Scene<'a> {
    pub(super) buffer: &'a mut Buffer,
    pub(super) theme: Theme,
    pub(super) scheduler: Scheduler,
    /// Whether a session is being played, so that there is nothing to edit with.
    pub(super) is_showing: bool,
    /// Whether it is a figure for paper, which shows one step without those before it.
    pub(super) is_for_paper: bool,
    /// Whether something shown is still being worked out.
    pub(super) is_busy: bool,
    /// The work that this drawing waits for. Any other is cancelled.
    pub(super) leases: Vec<Arc<Lease>>,
    /// Later ones lie on top.
    pub(super) targets: Vec<(Rect, Target)>,
}

/// Line `y` of `area` from column `x`, as far as it has one.
pub(super) fn line(area: Rect, x: usize, y: usize) -> Rect {
    let x = u16::try_from(x).unwrap_or(u16::MAX);
    let y = u16::try_from(y).unwrap_or(u16::MAX);
    Rect::new(
        area.x.saturating_add(x),
        area.y.saturating_add(y),
        area.width.saturating_sub(x),
        u16::from(y < area.height),
    )
}

/// `text` cut to `width` columns, with an ellipsis if anything is lost.
pub(super) fn fitted(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.into();
    }
    let ends = text.char_indices().map(|(at, _)| at).take_while(|&at| text[..at].width() < width);
    ends.last().map_or(String::new(), |end| format!("{}…", &text[..end]))
}

impl<'a> Scene<'a> {
    /// A drawing for a user who can edit, with nothing in it yet.
    pub(super) fn new(buffer: &'a mut Buffer, theme: Theme, scheduler: Scheduler) -> Self {
        Self {
            buffer,
            theme,
            scheduler,
            is_showing: false,
            is_for_paper: false,
            is_busy: false,
            leases: Vec::new(),
            targets: Vec::new(),
        }
    }

    /// Starts `work`, which goes on until the next drawing unless that [renews](Self::renew) it.
    pub(super) fn start<T>(&mut self, work: Work<T>) -> Running<T> {
        let (running, lease) = self.scheduler.start(work);
        self.leases.push(lease);
        running
    }

    /// Keeps `running` work going until the next drawing.
    pub(super) fn renew<T>(&mut self, running: &Running<T>) {
        if let Some(lease) = running.lease() {
            self.leases.push(lease);
        }
    }

    /// Writes on the first line of `area`, and returns the columns taken.
    pub(super) fn styled(&mut self, area: Rect, text: &str, style: Style) -> usize {
        let area = area.intersection(self.buffer.area);
        if area.is_empty() {
            return 0;
        }
        let text = fitted(&printable(text), area.width.into());
        let style = Style::reset().patch(style);
        let (end, _) = self.buffer.set_stringn(area.x, area.y, text, area.width.into(), style);
        usize::from(end - area.x)
    }

    pub(super) fn text(&mut self, area: Rect, text: &str, role: Role) -> usize {
        self.styled(area, text, self.theme.role(role))
    }

    /// Writes at the right end of the first line of `area`.
    pub(super) fn text_right(&mut self, area: Rect, text: &str, role: Role) {
        let x = usize::from(area.width).saturating_sub(printable(text).width());
        self.text(line(area, x, 0), text, role);
    }

    /// Writes one of `lines` on each line of `area`.
    pub(super) fn lines<'c>(&mut self, area: Rect, lines: impl IntoIterator<Item = &'c Cell>) {
        for (y, cell) in lines.into_iter().take(area.height.into()).enumerate() {
            self.text(line(area, 0, y), &cell.text, cell.role);
        }
    }

    /// Writes the part of `lines` from `*top` on, which it keeps within them. A mark says if more follow.
    pub(super) fn scrolled(&mut self, area: Rect, lines: &[Cell], top: &mut usize) {
        *top = (*top).min(lines.len().saturating_sub(area.height.into()));
        self.lines(area, &lines[*top..]);
        if *top + usize::from(area.height) < lines.len() {
            self.text_right(Rect { y: area.bottom(), height: 1, ..area }, " ▼ more ", Role::Faint);
        }
    }

    /// Wraps `text` at the foot of `area`, in at most `most` lines, and returns the room above it.
    pub(super) fn footnote(&mut self, area: Rect, text: &str, role: Role, most: u16) -> Rect {
        let mut lines = bitbench_render::wrap(text, area.width.into());
        let height = most.min(area.height).min(lines.len().min(u16::MAX.into()) as u16);
        if let Some(last) = usize::from(height).checked_sub(1) {
            lines[last] = lines[last..].join(" ");
        }
        let foot = Rect { y: area.bottom() - height, height, ..area };
        for (y, text) in lines.iter().take(height.into()).enumerate() {
            self.text(line(foot, 0, y), text, role);
        }
        Rect { height: area.height - height, ..area }
    }

    /// Copies a canvas. `link` says what a linked cell stands for, and whether the cursor is on it.
    pub(super) fn linked_canvas(
        &mut self,
        area: Rect,
        canvas: &Canvas,
        link: impl Fn(usize) -> Option<(Target, bool)>,
    ) {
        for (y, glyphs) in canvas.lines().iter().enumerate() {
            for (x, glyph) in glyphs.iter().enumerate() {
                let place = line(area, x, y);
                let Some(cell) =
                    self.buffer.cell_mut(place.as_position()).filter(|_| !place.is_empty())
                else {
                    continue;
                };
                let mut style = self.theme.role(glyph.role);
                if let Some((target, is_cursor)) = glyph.link.and_then(&link) {
                    self.targets.push((Rect { width: 1, ..place }, target));
                    if is_cursor && !self.is_showing {
                        style = style.reversed();
                    }
                }
                cell.set_char(glyph.symbol).set_style(style);
            }
        }
    }

    pub(super) fn canvas(&mut self, area: Rect, canvas: &Canvas) {
        self.linked_canvas(area, canvas, |_| None);
    }

    /// Pushes what has been drawn into the background, where it cannot be clicked.
    pub(super) fn fade(&mut self, area: Rect) {
        self.buffer.set_style(area, Style::reset().patch(self.theme.role(Role::Faint)));
        self.targets.clear();
    }

    /// Clears `area`, frames it under a title, and returns the room inside.
    pub(super) fn panel(&mut self, area: Rect, title: &str) -> Rect {
        let area = area.intersection(self.buffer.area);
        let style = self.theme.role(Role::Faint);
        for position in area.positions() {
            let cell = &mut self.buffer[position];
            cell.reset();
            if let Some(symbol) = border_symbol(area, position) {
                cell.set_symbol(symbol).set_style(style);
            }
        }
        self.styled(
            Rect { height: 1.min(area.height), ..area.inner(Margin::new(1, 0)) },
            &format!(" {title} "),
            Style::new().bold(),
        );
        area.inner(Margin::new(2, 1))
    }

    /// Writes on the lower edge of the panel whose inside is `inner`.
    pub(super) fn edge(&mut self, inner: Rect, text: &str) {
        self.text_right(
            Rect { y: inner.bottom(), height: 1, ..inner },
            &format!(" {text} "),
            Role::Faint,
        );
    }
}

/// The piece of a rounded frame around `area` that stands at `position`, if one does.
fn border_symbol(area: Rect, position: Position) -> Option<&'static str> {
    let is_left = position.x == area.left();
    let is_right = position.x + 1 == area.right();
    let is_top = position.y == area.top();
    let is_bottom = position.y + 1 == area.bottom();
    Some(match (is_top, is_bottom, is_left, is_right) {
        (true, _, true, _) => ROUNDED.top_left,
        (true, _, _, true) => ROUNDED.top_right,
        (_, true, true, _) => ROUNDED.bottom_left,
        (_, true, _, true) => ROUNDED.bottom_right,
        (true, _, _, _) | (_, true, _, _) => ROUNDED.horizontal_top,
        (_, _, true, _) | (_, _, _, true) => ROUNDED.vertical_left,
        _ => return None,
    })
}
