//! One parameter of a form.

use bitbench_bits::sorting;
use bitbench_catalog::trace::Role;
use bitbench_catalog::{Args, Kind, Param};
use ratatui_core::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::dialogs::Stroke;
use crate::dialogs::field::Field;
use crate::scene::{Scene, line};

/// The words for choices that are typed as an abbreviation.
const SPELLED_OUT: [(&str, &str); 4] =
    [("false", "no"), ("true", "yes"), ("ltr", "left (ltr)"), ("rtl", "right (rtl)")];

/// A parameter with what has been typed for it.
pub(crate) struct Entry {
    /// What it belongs to, such as a stage of a chain.
    pub(crate) group: usize,
    /// The heading that it has among the further options. The short form has those with none.
    pub(super) heading: Option<&'static str>,
    pub(super) label: &'static str,
    /// Whether it is one of several entries, of which one is usually filled in.
    pub(super) is_alternative: bool,
    param: Param,
    field: Field,
    /// The text that the form opened with.
    initial: String,
    /// The value that holds while nothing is typed.
    usual: String,
    conventions: &'static [&'static str],
}

impl Entry {
    /// An entry of the short form, under the parameter's key.
    pub(crate) fn new(group: usize, param: Param, typed: &str) -> Self {
        Self {
            group,
            heading: None,
            label: param.key,
            is_alternative: false,
            param,
            field: Field::new(typed),
            initial: typed.into(),
            usual: param.default.unwrap_or_default().into(),
            conventions: &[],
        }
    }

    /// An entry for each parameter of a scheme. Those that a textbook states come first, in its
    /// words, and the others are further options.
    pub(crate) fn each_of(group: usize, args: &Args) -> Vec<Self> {
        let descriptor = args.descriptor();
        let textbook = descriptor.textbook_params();
        let mut entries = Vec::new();
        for param in descriptor.params {
            let mut entry =
                Self::new(group, *param, args.spec().get(param.key).unwrap_or_default());
            entry.conventions = descriptor.conventions;
            if let Some(value) = args.text(param.key) {
                entry.set_in_force(value);
            }
            entries.push(match textbook.iter().find(|stated| stated.key == param.key) {
                Some(stated) => entry.labelled(stated.label),
                None => entry.under(descriptor.group_of(param.key)),
            });
        }
        let place = |entry: &Self| textbook.iter().position(|stated| stated.key == entry.key());
        sorting::sort_by_key(&mut entries, |entry| place(entry).unwrap_or(usize::MAX));
        entries
    }

    /// An entry for `param` that has the place and the label of this one.
    pub(crate) fn with_param(self, param: Param, typed: &str) -> Self {
        let entry = Self::new(self.group, param, typed).labelled(self.label);
        match self.heading {
            Some(heading) => entry.under(heading),
            None => entry,
        }
    }

    /// Puts it in the short form, under this `label`.
    pub(crate) fn labelled(self, label: &'static str) -> Self {
        Self { label, heading: None, ..self }
    }

    /// Puts it among the further options, unless it is set: what is set must be seen.
    pub(crate) fn under(self, heading: &'static str) -> Self {
        if self.initial.is_empty() { Self { heading: Some(heading), ..self } } else { self }
    }

    /// Makes it one of the form's alternatives. Typing in one empties the suggestions of the others.
    pub(crate) fn alternative(self) -> Self {
        Self { is_alternative: true, ..self }
    }

    pub(super) fn drop_suggestion(&mut self) {
        if !self.field.is_typed_in() {
            self.field = Field::default();
        }
    }

    pub(crate) fn is_changed(&self) -> bool {
        self.text() != self.initial
    }

    /// What has been typed, with any spaces at its ends.
    pub(crate) fn text(&self) -> &str {
        self.field.value()
    }

    /// Shows `value`, which follows from a preset or from the other entries, unless one is typed.
    pub(crate) fn set_in_force(&mut self, value: impl ToString) {
        if self.value().is_empty() {
            self.usual = value.to_string();
        }
    }

    pub(crate) fn key(&self) -> &'static str {
        self.param.key
    }

    /// What has been typed.
    pub(crate) fn value(&self) -> &str {
        self.field.value().trim()
    }

    fn in_force(&self) -> &str {
        if self.value().is_empty() { &self.usual } else { self.value() }
    }

    /// What holds while nothing is typed: a value, or else the rule that the help gives.
    fn placeholder(&self) -> &str {
        match self.param.help.split_once("Without it, ") {
            Some((_, rule)) if self.usual.is_empty() => rule.trim_end_matches('.'),
            _ => &self.usual,
        }
    }

    pub(super) fn is_choice(&self) -> bool {
        matches!(self.param.kind, Kind::Choice(_))
    }

    /// The parameter's help and range, and the conventions that mention it.
    pub(super) fn help(&self) -> String {
        // The key is what a command and the scheme's name call it.
        let mut help = if self.label == self.key() {
            self.param.help.to_owned()
        } else {
            format!("{}: {}", self.key(), self.param.help)
        };
        if matches!(self.param.kind, Kind::Integer(..) | Kind::Real(..)) {
            help += &format!(" ({})", self.param.kind);
        }
        let setting = format!("{}=", self.key());
        for convention in self.conventions.iter().filter(|text| text.contains(&setting)) {
            help += &format!(" {convention}");
        }
        help
    }

    pub(super) fn stroke(&mut self, stroke: Stroke) {
        let Kind::Choice(choices) = self.param.kind else {
            self.field.stroke(stroke);
            return;
        };
        // Without a usual choice, to make none is one more.
        let mut ring = choices.to_vec();
        if self.usual.is_empty() {
            ring.insert(0, "");
        }
        let present = ring.iter().position(|&choice| choice == self.in_force()).unwrap_or(0);
        let next = match stroke {
            Stroke::Key("right" | "l" | "space", _) | Stroke::Click(_) => present + 1,
            Stroke::Key("left" | "h", _) => present + ring.len() - 1,
            _ => return,
        };
        // The usual choice is left untyped, so that it stays out of the scheme's name.
        let next = ring[next % ring.len()];
        self.field = Field::new(if next == self.usual { "" } else { next });
    }

    pub(super) fn draw(&self, scene: &mut Scene, area: Rect) {
        match self.param.kind {
            Kind::Choice(choices) => self.draw_choices(scene, area, choices, Role::Plain),
            _ => self.field.draw(scene, area, self.placeholder()),
        }
    }

    pub(super) fn draw_focused(&self, scene: &mut Scene, area: Rect) {
        match self.param.kind {
            Kind::Choice(choices) => self.draw_choices(scene, area, choices, Role::Active),
            _ => self.field.draw_focused(scene, area, self.placeholder()),
        }
    }

    /// Draws all the choices if there is room, and else only the one in force.
    fn draw_choices(&self, scene: &mut Scene, area: Rect, choices: &[&str], role: Role) {
        let needed: usize =
            choices.iter().map(|choice| "●   ".width() + spelled(choice).width()).sum();
        if needed > usize::from(area.width) + 2 {
            let shown =
                if self.in_force().is_empty() { "not set" } else { spelled(self.in_force()) };
            scene.text(area, &format!("◂ {shown} ▸"), role);
            return;
        }
        let mut x = 0;
        for &choice in choices {
            let place = line(area, x, 0);
            x += 2 + if choice == self.in_force() {
                scene.text(place, &format!("● {}", spelled(choice)), role)
            } else {
                scene.text(place, &format!("○ {}", spelled(choice)), Role::Faint)
            };
        }
    }
}

fn spelled(choice: &str) -> &str {
    SPELLED_OUT.iter().find(|(typed, _)| *typed == choice).map_or(choice, |(_, words)| words)
}
