//! The code of the Code view, as a function or a circuit to take away.

use bitbench_catalog::Coder;
use bitbench_catalog::trace::{Cell, Role};
use bitbench_session::{Action, Screen, State};
use bitbench_source::hardware::{Circuit, Hdl};
use bitbench_source::{Function, Language, Method};
use ratatui_core::layout::Rect;

use crate::effect::Effect;
use crate::failure::Failure;
use crate::keys::{Binding, Hint, bind, hints, press};
use crate::scene::Scene;
use crate::views::View;

const PAGE: isize = 16;

/// The widths of the port `data` that a key goes through.
const DATA_WIDTHS: [usize; 9] = [1, 4, 8, 16, 32, 64, 128, 256, 512];

const KEYS: &[Binding<SourceView, State>] = &[
    bind("v", "the next language", |_, state: &State| next_language(state))
        .under("Source")
        .brief("v", "language")
        .shown("v", "language"),
    bind("o", "a CRC by a table or bit by bit", |_, state: &State| next_method(state))
        .brief("o", "table, bitwise")
        .shown("o", "method"),
    bind("b", "in Verilog or VHDL, the next width of the data", |_, state: &State| {
        next_width(state)
    })
    .brief("b", "data width")
    .shown("b", "data width"),
    bind("y", "copy the source", |_, state: &State| {
        Effect::attempt(|| Ok(Effect::copy("the source", Wanted::shown(state)?.text()?)))
    })
    .brief("y", "copy")
    .shown("y", "copy"),
    bind("down j wheel-down", "scroll down", |view: &mut SourceView, _| view.scroll(1))
        .brief("up down", "scroll")
        .shown("↑↓", "scroll"),
    bind("up k wheel-up", "scroll up", |view: &mut SourceView, _| view.scroll(-1)),
    bind("pagedown space", "a page down", |view: &mut SourceView, _| view.scroll(PAGE)),
    bind("pageup", "a page up", |view: &mut SourceView, _| view.scroll(-PAGE)),
];

/// A function or a circuit.
#[derive(Clone, PartialEq)]
enum Form {
    Software(Function),
    Hardware(Circuit),
}

/// All that the text of the source depends on.
#[derive(Clone, PartialEq)]
struct Wanted {
    coder: Coder,
    form: Form,
}

#[derive(Default)]
pub(in crate::views) struct SourceView {
    /// What was drawn last, since a wide circuit is slow to write.
    drawn: Option<(Wanted, Result<Vec<Cell>, Failure>)>,
    /// How far it is scrolled from the end, which is where a function stands.
    lines_up: usize,
}

/// The key of each language, in the order in which the view goes through them.
fn languages() -> Vec<&'static str> {
    let software = Language::ALL.map(Language::key).into_iter();
    software.chain(Hdl::ALL.iter().map(|hdl| hdl.key())).collect()
}

/// The key of the language that the source is shown in.
pub(crate) fn source_language(state: &State) -> &'static str {
    match state.circuit() {
        Some(circuit) => circuit.hdl().key(),
        None => state.function().language().key(),
    }
}

/// The source in `language`, by the method or at the data width that is shown.
pub(crate) fn source_text(state: &State, language: &str) -> Result<String, Failure> {
    Wanted::new(state, language, chosen_width(state))?.text()
}

fn chosen_width(state: &State) -> Option<usize> {
    state.circuit().and_then(Circuit::data_width)
}

impl Wanted {
    /// The source of the code in `state`. Without a `width`, a block code takes that of its word.
    fn new(state: &State, language: &str, width: Option<usize>) -> Result<Self, Failure> {
        let word = &state.bench()?.word;
        let coder = word.coder.clone();
        let Ok(hdl) = language.parse() else {
            let function = Function::new(language.parse()?).by(state.function().method());
            return Ok(Self { coder, form: Form::Software(function) });
        };
        let width = match (width, coder.block_len(), coder.framing()) {
            (Some(bits), ..) | (None, Some(bits), _) => Some(bits),
            (None, None, Some(_)) => None,
            (None, None, None) => Some(coder.data_len(word.word_len())?),
        };
        let mut circuit = Circuit::new(hdl);
        if let Some(bits) = width {
            circuit = circuit.with_data_width(bits);
        }
        Ok(Self { coder, form: Form::Hardware(circuit) })
    }

    fn shown(state: &State) -> Result<Self, Failure> {
        Self::new(state, source_language(state), chosen_width(state))
    }

    fn text(&self) -> Result<String, Failure> {
        match &self.form {
            Form::Software(function) => function.source(&self.coder).map_err(Failure::new),
            Form::Hardware(circuit) => circuit.source(&self.coder).map_err(Failure::new),
        }
    }

    fn title(&self) -> String {
        let form = match &self.form {
            Form::Software(function) => function.language().to_string(),
            Form::Hardware(circuit) => match circuit.data_width() {
                Some(bits) => format!("{} · {bits}-bit data", circuit.hdl()),
                None => circuit.hdl().to_string(),
            },
        };
        format!("{form} · {}", self.coder)
    }
}

/// The action that shows the source in `language` at this data `width`, if the code has it so.
fn showing(state: &State, language: &str, width: Option<usize>) -> Result<Action, Failure> {
    let wanted = Wanted::new(state, language, width)?;
    wanted.text()?;
    let language = language.into();
    Ok(match wanted.form {
        Form::Software(function) => {
            Action::Source { language, method: function.method().key().into() }
        }
        Form::Hardware(_) => Action::Hardware { language, data_width: width },
    })
}

/// Shows the source in a form that this code has, or says why it has none.
pub(super) fn open() -> Effect {
    Effect::with_state(|state| {
        if source_text(state, source_language(state)).is_ok() {
            return Action::Show(Screen::Source).into();
        }
        let is_check = state.bench().is_ok_and(|bench| bench.word.coder.framing().is_some());
        let in_software = showing(state, Language::C.key(), None);
        let action = match showing(state, Hdl::Verilog.key(), None) {
            Ok(in_hardware) => in_software.or(Ok(in_hardware)),
            Err(_) if is_check => in_software,
            Err(failure) => Err(failure),
        };
        action.map_or_else(Effect::Fail, Effect::from)
    })
}

/// Those of `all` that follow `present`, wrapping round at the end.
fn after<T: Copy + PartialEq>(all: &[T], present: T) -> Vec<T> {
    let index = all.iter().position(|&other| other == present).unwrap_or(0);
    [&all[index + 1..], &all[..index]].concat()
}

/// Goes to the next language that the code can be written in.
fn next_language(state: &State) -> Effect {
    let mut others = after(&languages(), source_language(state)).into_iter();
    others.find_map(|language| showing(state, language, chosen_width(state)).ok()).into()
}

fn next_method(state: &State) -> Effect {
    if state.circuit().is_some() {
        return Effect::say("A circuit has no table. Press b for another width of its data.");
    }
    let function = state.function();
    let method = after(&Method::ALL, function.method())[0];
    Action::Source { language: function.language().key().into(), method: method.key().into() }
        .into()
}

/// Goes to the next width of the data that the code takes, wrapping round at the end.
fn next_width(state: &State) -> Effect {
    const BYTE: usize = 8;
    let Ok(Wanted { form: Form::Hardware(circuit), .. }) = Wanted::shown(state) else {
        return Effect::say("A function takes bytes. Only Verilog and VHDL have a data width.");
    };
    let present = circuit.data_width().unwrap_or(BYTE);
    let wider = DATA_WIDTHS.into_iter().filter(|&bits| bits > present);
    let narrower = DATA_WIDTHS.into_iter().filter(|&bits| bits < present);
    let mut others = wider.chain(narrower);
    match others.find_map(|bits| showing(state, circuit.hdl().key(), Some(bits)).ok()) {
        Some(action) => action.into(),
        None => Effect::say("This code takes data of only one width."),
    }
}

/// The lines of `text`, with its comments faint.
fn lines(text: &str) -> Vec<Cell> {
    let mut lines = Vec::new();
    let mut is_in_docstring = false;
    for line in text.lines() {
        let code = line.trim_start();
        let is_quotes = code == "\"\"\"";
        is_in_docstring ^= is_quotes;
        let is_comment =
            is_quotes || ["//", "/*", "--", "# "].iter().any(|mark| code.starts_with(mark));
        let role = if is_in_docstring || is_comment { Role::Faint } else { Role::Plain };
        lines.push(Cell::of(line, role));
    }
    lines
}

impl SourceView {
    fn scroll(&mut self, down: isize) -> Effect {
        self.lines_up = self.lines_up.saturating_add_signed(-down);
        Effect::Nothing
    }
}

impl View for SourceView {
    fn name(&self) -> &'static str {
        "Source"
    }

    fn draw(&mut self, scene: &mut Scene, area: Rect, state: &State) {
        let Ok(wanted) = Wanted::shown(state) else { return };
        let inner = scene.panel(area, &wanted.title());
        if self.drawn.as_ref().is_none_or(|(drawn, _)| *drawn != wanted) {
            // A circuit is read from its start, where its ports are.
            self.lines_up = if matches!(wanted.form, Form::Hardware(_)) { usize::MAX } else { 0 };
            let lines = wanted.text().map(|text| lines(&text));
            self.drawn = Some((wanted, lines));
        }
        let Some((_, lines)) = &self.drawn else { return };
        match lines {
            Ok(lines) => {
                let hidden = lines.len().saturating_sub(inner.height.into());
                self.lines_up = self.lines_up.min(hidden);
                scene.scrolled(inner, lines, &mut (hidden - self.lines_up));
            }
            Err(failure) => _ = scene.footnote(inner, &failure.to_string(), Role::Error, 4),
        }
    }

    fn key(&mut self, name: &str, state: &State) -> Option<Effect> {
        press(KEYS, name, self, state)
    }

    fn hints(&self, state: &State) -> Vec<Hint> {
        // The key bar has only the one of these two that applies.
        let idle = if state.circuit().is_some() { "method" } else { "data width" };
        let mut hints = hints(KEYS);
        for hint in &mut hints {
            hint.bar = hint.bar.filter(|(_, word)| *word != idle);
        }
        hints
    }
}
