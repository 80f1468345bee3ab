//! A form whose fields come from parameters. It opens on the few that a textbook states, and one
//! key shows the others, in groups.

mod draw;
mod entry;

use bitbench_bits::sorting;
use bitbench_catalog::trace::{Cell, Role};
pub(crate) use entry::Entry;
use ratatui_core::layout::Rect;

use super::{CANCEL, Dialog, Focus, Stroke};
use crate::effect::Effect;
use crate::failure::Failure;
use crate::keys::Hint;
use crate::scene::{Scene, Target};

type Submit = Box<dyn Fn(&[Entry]) -> Effect>;
type Preview = Box<dyn Fn(&[Entry], usize) -> Result<String, Failure>>;
type Advisor = Box<dyn Fn(&[Entry]) -> Vec<Offer>>;

/// Something near to what was refused, which is known to be accepted.
pub(crate) struct Offer {
    pub(crate) text: String,
    pub(crate) accept: Box<dyn Fn() -> Effect>,
}

/// What the pointer is on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pointer {
    /// The entry that has the focus.
    Entry,
    /// The line that shows the further options.
    More,
    Offer(usize),
}

pub(crate) struct Form {
    title: String,
    /// Those of the short form, and then the others by their headings.
    entries: Vec<Entry>,
    /// How many of the entries are shown.
    shown: usize,
    focus: usize,
    pointer: Pointer,
    submit: Submit,
    preview: Option<Preview>,
    /// What the preview says of the entry that has the focus.
    reading: Cell,
    advisor: Option<Advisor>,
    failure: Option<Failure>,
    offers: Vec<Offer>,
}

impl Form {
    /// A form with at least one entry.
    pub(crate) fn new(
        title: String,
        mut entries: Vec<Entry>,
        submit: impl Fn(&[Entry]) -> Effect + 'static,
    ) -> Self {
        let mut headings = vec![None];
        headings.extend(entries.iter().map(|entry| entry.heading));
        sorting::sort_by_key(&mut entries, |entry| {
            headings.iter().position(|&heading| heading == entry.heading)
        });
        let short = entries.iter().filter(|entry| entry.heading.is_none()).count();
        Self {
            title,
            shown: if short == 0 { entries.len() } else { short },
            entries,
            focus: 0,
            pointer: Pointer::Entry,
            submit: Box::new(submit),
            preview: None,
            reading: Cell::default(),
            advisor: None,
            failure: None,
            offers: Vec::new(),
        }
    }

    /// Starts on the entry at `index`, or on the last of the short form.
    pub(crate) fn focused_on(self, index: usize) -> Self {
        Self { focus: index.min(self.shown - 1), ..self }
    }

    /// Says after each key how the entry at the given index would be read, unless the text is empty.
    pub(crate) fn with_preview(
        mut self,
        preview: impl Fn(&[Entry], usize) -> Result<String, Failure> + 'static,
    ) -> Self {
        self.preview = Some(Box::new(preview));
        self.read();
        self
    }

    /// Offers what `advisor` finds, whenever the entries are refused.
    pub(crate) fn with_advisor(self, advisor: impl Fn(&[Entry]) -> Vec<Offer> + 'static) -> Self {
        Self { advisor: Some(Box::new(advisor)), ..self }
    }

    fn read(&mut self) {
        let Some(preview) = &self.preview else { return };
        // Text that is still being typed is no mistake yet.
        self.reading = match preview(&self.entries, self.focus) {
            Ok(reading) if reading.is_empty() => Cell::default(),
            Ok(reading) => Cell::new(format!("✓ {reading}"), Role::Repair),
            Err(failure) => Cell::new(failure.to_string(), Role::Active),
        };
    }

    fn hidden(&self) -> usize {
        self.entries.len() - self.shown
    }

    /// The places of the pointer, from the top: the entries, and then the line for more.
    fn stops(&self) -> usize {
        self.shown + usize::from(self.hidden() > 0)
    }

    fn stop(&self) -> usize {
        if self.pointer == Pointer::More { self.shown } else { self.focus }
    }

    fn go_to(&mut self, stop: usize) {
        let stop = stop % self.stops();
        if stop == self.shown {
            self.pointer = Pointer::More;
        } else {
            self.pointer = Pointer::Entry;
            self.focus = stop;
        }
    }

    /// Shows every entry, and goes to the next heading, or from the last to the top.
    fn next_group(&mut self) {
        self.shown = self.entries.len();
        let present = self.entries[self.focus].heading;
        let next = (self.focus..self.shown).find(|&index| self.entries[index].heading != present);
        self.go_to(next.unwrap_or(0));
    }

    /// Goes to the start of this group, or from there to the start of the one before.
    fn previous_group(&mut self) {
        let heading = self.entries[self.focus.saturating_sub(1)].heading;
        let start = self.entries.iter().position(|entry| entry.heading == heading);
        self.go_to(start.unwrap_or(0));
    }

    fn edit(&mut self, stroke: Stroke) {
        let entry = &mut self.entries[self.focus];
        entry.stroke(stroke);
        if !entry.is_alternative || !entry.is_changed() {
            return;
        }
        for other in self.entries.iter_mut().filter(|other| other.is_alternative) {
            other.drop_suggestion();
        }
    }

    /// Acts on a `stroke` while the pointer is not on an offer.
    fn stroke_on_entries(&mut self, stroke: Stroke) -> Option<Effect> {
        let is_on_more = self.pointer == Pointer::More;
        let is_on_choice = self.entries[self.focus].is_choice();
        let next = self.stop() + 1;
        let previous = self.stop() + self.stops() - 1;
        match stroke {
            Stroke::Key("enter" | "space" | "right", _) if is_on_more => self.next_group(),
            Stroke::Key("enter", _) => return Some((self.submit)(&self.entries)),
            Stroke::Key("pagedown", _) => self.next_group(),
            Stroke::Key("pageup", _) => self.previous_group(),
            Stroke::Key("down" | "tab" | "wheel-down", _) => self.go_to(next),
            Stroke::Key("up" | "shift-tab" | "wheel-up", _) => self.go_to(previous),
            Stroke::Key("j", _) if is_on_choice => self.go_to(next),
            Stroke::Key("k", _) if is_on_choice => self.go_to(previous),
            Stroke::Click(Target::Item(index)) if index != self.stop() => self.go_to(index),
            _ if is_on_more => {}
            _ => self.edit(stroke),
        }
        self.read();
        None
    }
}

impl Dialog for Form {
    fn draw(&mut self, scene: &mut Scene, area: Rect) {
        draw::form(self, scene, area);
    }

    fn stroke(&mut self, stroke: Stroke) -> Option<Effect> {
        if let Pointer::Offer(index) = self.pointer {
            match stroke {
                Stroke::Key("enter", _) => return Some((self.offers[index].accept)()),
                Stroke::Click(Target::Offer(clicked)) => {
                    return self.offers.get(clicked).map(|offer| (offer.accept)());
                }
                Stroke::Key("down" | "tab", _) => {
                    self.pointer = Pointer::Offer((index + 1) % self.offers.len());
                    return None;
                }
                Stroke::Key("up" | "shift-tab", _) if index > 0 => {
                    self.pointer = Pointer::Offer(index - 1);
                    return None;
                }
                _ => {}
            }
        }
        let was_on_offer = matches!(self.pointer, Pointer::Offer(_));
        self.failure = None;
        self.offers.clear();
        if was_on_offer {
            // Above the first offer is the entry that was refused, and any other key edits that.
            self.pointer = Pointer::Entry;
            if matches!(stroke, Stroke::Key("up" | "shift-tab", _)) {
                return None;
            }
        }
        self.stroke_on_entries(stroke)
    }

    fn refuse(&mut self, failure: Failure) {
        if let Failure::Parameter { key, .. } = &failure
            && self.entries[self.focus].key() != key
            && let Some(blamed) = self.entries.iter().position(|entry| entry.key() == key)
        {
            if blamed >= self.shown {
                self.shown = self.entries.len();
            }
            self.focus = blamed;
        }
        self.failure = Some(failure);
        self.offers = self.advisor.as_ref().map_or(Vec::new(), |advise| advise(&self.entries));
        self.pointer = if self.offers.is_empty() { Pointer::Entry } else { Pointer::Offer(0) };
    }

    fn focus(&self) -> Focus {
        Focus::Field
    }

    fn hints(&self) -> Vec<Hint> {
        if matches!(self.pointer, Pointer::Offer(_)) {
            let choose = Hint::bar("down", "↑↓", "move");
            return vec![choose, Hint::bar("enter", "enter", "try it"), CANCEL];
        }
        let mut hints = vec![
            Hint::bar("down", "↑↓", "field"),
            Hint::bar("right", "←→", "choose"),
            Hint::bar(
                "enter",
                "enter",
                if self.pointer == Pointer::More { "show" } else { "apply" },
            ),
        ];
        if self.hidden() > 0 {
            hints.push(Hint::bar("pagedown", "PgDn", "more options"));
        } else if self.entries.iter().any(|entry| entry.heading.is_some()) {
            hints.push(Hint::bar("pagedown", "PgDn", "next group"));
        }
        hints.push(CANCEL);
        hints
    }
}
