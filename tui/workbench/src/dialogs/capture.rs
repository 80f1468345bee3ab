//! Captured frames as a table, under the checks that were found to fit them.

use std::sync::Arc;

use bitbench_bits::Bits;
use bitbench_catalog::trace::{Cell, Role};
use bitbench_identify::{Columns, Findings, Match};
use bitbench_report::capture::Table;
use bitbench_report::matches;
use ratatui_core::layout::Rect;

use super::{Dialog, Stroke, first_shown, frame, width};
use crate::effect::Effect;
use crate::failure::Failure;
use crate::keys::Hint;
use crate::scene::{Scene, Target, line};

const PAGE: usize = 10;

/// This many matches are in view at once.
const SHOWN_MATCHES: usize = 3;

/// The columns before a line of the table, for the pointer at the chosen frame.
const POINTER: usize = 1;

/// The columns that the odds and the source of a match take, before its name.
const ODDS: usize = 21;

type Open = Box<dyn Fn(&Match, &Bits) -> Effect>;

pub(crate) struct Capture {
    frames: Arc<[Bits]>,
    findings: Findings,
    /// What each column of the frames holds, under the chosen match.
    columns: Columns,
    chosen_match: usize,
    chosen_frame: usize,
    open: Open,
    edit: Box<dyn Fn() -> Effect>,
    failure: Option<Failure>,
}

impl Capture {
    /// `open` takes a frame to a check, and `edit` goes back to the frames as they were typed.
    pub(crate) fn new(
        frames: Arc<[Bits]>,
        findings: Findings,
        open: impl Fn(&Match, &Bits) -> Effect + 'static,
        edit: impl Fn() -> Effect + 'static,
    ) -> Self {
        Self {
            columns: Columns::of(&frames, findings.matches.first()),
            frames,
            findings,
            chosen_match: 0,
            chosen_frame: 0,
            open: Box::new(open),
            edit: Box::new(edit),
            failure: None,
        }
    }

    fn found(&self) -> Option<&Match> {
        self.findings.matches.get(self.chosen_match)
    }

    /// Moves on by `steps` matches, wrapping round at the end.
    fn turn(&mut self, steps: usize) {
        self.chosen_match = (self.chosen_match + steps) % self.findings.matches.len().max(1);
        self.columns = Columns::of(&self.frames, self.found());
    }

    /// The first frame after the chosen one that the match does not fit, wrapping round at the end.
    fn next_misfit(&self) -> Option<usize> {
        let misfits = &self.found()?.misfits;
        misfits.iter().find(|&&index| index > self.chosen_frame).or(misfits.first()).copied()
    }

    fn confirm(&self) -> Effect {
        match self.found() {
            Some(found) => (self.open)(found, &self.frames[self.chosen_frame]),
            None => (self.edit)(),
        }
    }

    fn note(&self) -> (String, Role) {
        if let Some(failure) = &self.failure {
            return (failure.to_string(), Role::Error);
        }
        let mut sentences = match self.found() {
            Some(found) => matches::notes(found),
            None => vec![matches::tried(self.findings.tried)],
        };
        sentences.extend(matches::advice(&self.findings));
        (sentences.join(" "), Role::Plain)
    }

    /// The lines that list the matches around the chosen one. Its name wraps, so that all is seen.
    fn match_lines(&self, width: usize) -> Vec<Cell> {
        let all = &self.findings.matches;
        let Some(last) = all.len().checked_sub(1) else { return Vec::new() };
        let place = if last > 0 {
            format!(" ({} of {})", self.chosen_match + 1, last + 1)
        } else {
            String::new()
        };
        let mut lines =
            vec![Cell::new(format!("  by chance    source  scheme{place}"), Role::Faint)];
        let first = first_shown(all.len(), SHOWN_MATCHES, self.chosen_match);
        for (index, found) in all.iter().enumerate().skip(first).take(SHOWN_MATCHES) {
            let odds = format!("{:13}{:8}", matches::odds(found.chance), matches::source(found));
            if index != self.chosen_match {
                lines.push(Cell::new(format!("  {odds}{}", found.scheme), Role::Plain));
                continue;
            }
            let mut margin = format!("▸ {odds}");
            for piece in broken_at_commas(&found.scheme, width.saturating_sub(ODDS + 2)) {
                lines.push(Cell::new(format!("{margin}{piece}"), Role::Active));
                margin = " ".repeat(ODDS + 2);
            }
        }
        lines.push(Cell::default());
        lines
    }
}

fn broken_at_commas(name: &str, width: usize) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    for setting in name.split_inclusive(',') {
        match pieces.last_mut() {
            Some(last) if last.len() + setting.len() <= width => last.push_str(setting),
            _ => pieces.push(setting.into()),
        }
    }
    pieces
}

fn draw_cells(scene: &mut Scene, row: Rect, cells: &[Cell]) {
    let mut x = POINTER;
    for cell in cells {
        x += scene.text(line(row, x, 0), &cell.text, cell.role);
    }
}

impl Dialog for Capture {
    fn draw(&mut self, scene: &mut Scene, area: Rect) {
        let width = width(area);
        let table =
            Table::new(&self.frames, &self.columns, self.found(), width.saturating_sub(POINTER));
        let listed = self.match_lines(width);
        let head = table.head();
        let (note, role) = self.note();
        let note_lines =
            if note.is_empty() { 0 } else { bitbench_render::wrap(&note, width).len() };
        let above = listed.len() + head.len();
        let title = if listed.is_empty() { "No check fits" } else { "Checks that fit" };
        let whole = frame(scene, area, title, above + self.frames.len() + 1 + note_lines);
        let mut inner = whole;
        if note_lines > 0 {
            // The notes give way until three frames and the legend can be seen.
            let needed = above + self.frames.len().min(3) + 1;
            inner = scene.footnote(inner, &note, role, inner.height.saturating_sub(needed as u16));
        }

        scene.lines(inner, &listed);
        for (y, cells) in head.iter().enumerate() {
            draw_cells(scene, line(inner, 0, listed.len() + y), cells);
        }
        let room = usize::from(inner.height).saturating_sub(above + 1).min(self.frames.len());
        let first = first_shown(self.frames.len(), room, self.chosen_frame);
        for index in first..first + room {
            let row = line(inner, 0, above + index - first);
            if index == self.chosen_frame {
                scene.text(row, "▸", Role::Active);
            }
            draw_cells(scene, row, &table.row(index));
            scene.targets.push((row, Target::Item(index)));
        }
        scene.text(line(inner, 2, above + room), &table.legend(), Role::Faint);
        if room < self.frames.len() {
            scene.edge(whole, &format!("frame {} of {}", self.chosen_frame + 1, self.frames.len()));
        }
    }

    fn stroke(&mut self, stroke: Stroke) -> Option<Effect> {
        let mut frame = self.chosen_frame;
        match stroke {
            Stroke::Key("enter", _) => return Some(self.confirm()),
            Stroke::Key("e", _) => return Some((self.edit)()),
            Stroke::Click(Target::Item(index)) if index == frame => return Some(self.confirm()),
            Stroke::Click(Target::Item(index)) => frame = index,
            Stroke::Key("down" | "j" | "wheel-down", _) => frame += 1,
            Stroke::Key("up" | "k" | "wheel-up", _) => frame = frame.saturating_sub(1),
            Stroke::Key("pagedown", _) => frame += PAGE,
            Stroke::Key("pageup", _) => frame = frame.saturating_sub(PAGE),
            Stroke::Key("home", _) => frame = 0,
            Stroke::Key("end", _) => frame = self.frames.len(),
            Stroke::Key("x", _) => frame = self.next_misfit().unwrap_or(frame),
            Stroke::Key("right" | "tab", _) => self.turn(1),
            Stroke::Key("left" | "shift-tab", _) => {
                self.turn(self.findings.matches.len().saturating_sub(1));
            }
            _ => {}
        }
        self.chosen_frame = frame.min(self.frames.len().saturating_sub(1));
        None
    }

    fn refuse(&mut self, failure: Failure) {
        self.failure = Some(failure);
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints = vec![Hint::bar("down", "↑↓", "frame")];
        if self.findings.matches.len() > 1 {
            hints.push(Hint::bar("right", "←→", "check"));
        }
        if self.next_misfit().is_some() {
            hints.push(Hint::bar("x", "x", "next bad frame"));
        }
        if self.found().is_some() {
            hints.push(Hint::bar("enter", "enter", "open"));
        }
        hints.extend([Hint::bar("e", "e", "edit frames"), Hint::bar("esc", "esc", "close")]);
        hints
    }
}
