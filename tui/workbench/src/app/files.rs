//! Saving, opening and quitting, each with the question that keeps work from being lost.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use bitbench_bits::file::decode_text;
use bitbench_bits::sorting;
use bitbench_report::export::Format;
use bitbench_session::Session;

use super::App;
use super::document::{Conflict, Document};
use super::player::{Player, Trial};
use crate::dialog::Stroke;
use crate::dialogs::{Confirm, Item, Picker, Prompt};
use crate::effect::Effect;
use crate::failure::Failure;
use crate::host::{FileKind, Files};
use crate::library::{self, Opened};
use crate::names::Name;

/// The most files that the list of sessions shows.
const MAX_LISTED: usize = 500;

/// What the user asked for before a question came up. It can be tried again if it fails.
type Next = Rc<dyn Fn() -> Effect>;

/// Why a session is saved.
#[derive(Clone)]
pub(super) enum Purpose {
    /// To go on with what is shown, which in a playback that was taken over is the trial.
    GoOn,
    /// To do something that would lose the user's own session.
    LeaveSession(Next),
    /// To do something that would lose the trial.
    LeaveTrial(Next),
}

/// A path as it was typed or dropped on the terminal, which quotes it or escapes it: `My\ demo.ron`.
pub(super) fn typed_path(text: &str) -> PathBuf {
    let text = text.trim();
    let unquoted = text.trim_matches(['\'', '"']);
    if cfg!(windows) || unquoted != text {
        return unquoted.into();
    }
    let mut path = String::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let escaped = match character {
            '\\' => characters.next_if(|next| !next.is_alphanumeric()),
            _ => None,
        };
        path.push(escaped.unwrap_or(character));
    }
    path.into()
}

/// The trial, if that is what is to be saved.
fn trial<'a>(app: &'a App, purpose: &Purpose) -> Option<&'a Session> {
    match purpose {
        Purpose::GoOn | Purpose::LeaveTrial(_) => app.player.as_ref()?.trial.as_ref(),
        Purpose::LeaveSession(_) => None,
    }
}

pub(super) fn save(app: &mut App, purpose: Purpose) -> Effect {
    match app.document.path() {
        Some(path) if trial(app, &purpose).is_none() => write_or_ask(app, path.into(), purpose),
        _ => save_as(app, purpose),
    }
}

pub(super) fn save_as(app: &App, purpose: Purpose) -> Effect {
    let suggestion = match app.document.path() {
        // A trial is another session, and would replace the user's own.
        Some(path) if trial(app, &purpose).is_none() => path.display().to_string(),
        _ => format!("{}.ron", subject(app)),
    };
    Effect::open(Prompt::new("Save as", "The file to write.", &suggestion, move |text| {
        let typed = typed_path(text);
        let purpose = purpose.clone();
        Effect::run(move |app| match session_path(app.host.files(), typed) {
            Ok(path) => write_or_ask(app, path, purpose),
            Err(failure) => Effect::Fail(failure),
        })
    }))
}

/// A word for the name of a new file.
pub(super) fn subject(app: &App) -> &'static str {
    match app.state().bench() {
        Ok(bench) => bench.word.coder.stages()[0].args.descriptor().name,
        Err(_) => "session",
    }
}

/// The file that a typed name stands for.
fn session_path(files: &dyn Files, mut path: PathBuf) -> Result<PathBuf, Failure> {
    if let Some(format) = Format::of(&path).next() {
        return Err(Failure::new(format!(
            "a name that ends in .{} is for a {}, which X exports. A session's name ends in .ron",
            format.extension, format.name
        )));
    }
    let is_bare = path.extension().is_none() && files.kind(&path) == FileKind::Missing;
    if is_bare && !path.set_extension("ron") {
        return Err(Failure::new("a file needs a name"));
    }
    Ok(path)
}

fn write_or_ask(app: &mut App, path: PathBuf, purpose: Purpose) -> Effect {
    let conflict = match trial(app, &purpose) {
        Some(_) if app.host.files().kind(&path) == FileKind::File => Some(Conflict::OtherFile),
        _ => app.document.conflict(app.host.files(), &path),
    };
    let trouble = match conflict {
        None => return write(app, &path, &purpose),
        Some(Conflict::OtherFile) => "holds something other than this session",
        Some(Conflict::Changed) => "has changed since this session was read from it",
    };
    let question = format!("{} {trouble}.\nOverwrite it?", Name::of(&path));
    let same_purpose = purpose.clone();
    let overwrite = Effect::each_time(move |app| write(app, &path, &purpose));
    let rename = Effect::each_time(move |app| save_as(app, same_purpose.clone()));
    Effect::open(Confirm::new("Overwrite", question).choice("y", "overwrite", overwrite).choice(
        "n",
        "another name",
        rename,
    ))
}

fn write(app: &mut App, path: &Path, purpose: &Purpose) -> Effect {
    if let Err(error) = store(app, path, purpose) {
        let failure = Failure::file("save", path)(error);
        return Effect::Fail(Failure::new(format!(
            "{failure}. Nothing is lost: S saves somewhere else"
        )));
    }
    match purpose {
        Purpose::GoOn => Effect::say(format!("Saved {}.", Name::of(path))),
        Purpose::LeaveSession(next) | Purpose::LeaveTrial(next) => next(),
    }
}

fn store(app: &mut App, path: &Path, purpose: &Purpose) -> io::Result<()> {
    let Some(trial) = trial(app, purpose) else {
        return app.document.save(app.host.files(), path);
    };
    app.host.files().save_session(path, trial)?;
    if let Some(player) = &mut app.player {
        player.saved_trial = player.trial.clone();
    }
    Ok(())
}

/// Asks whether to save before `next`. In each such question `y` saves and `n` discards.
fn ask_to_save(title: &'static str, question: &str, purpose: Purpose, next: Next) -> Effect {
    let save = Effect::each_time(move |app| save(app, purpose.clone()));
    let dialog = Confirm::new(title, question.into()).choice("y s", "save", save);
    Effect::open(dialog.destructive_choice("n", "discard", move || next()))
}

/// Does `next`, which drops the trial, once the captions and expectations that were written in it
/// are saved or given up.
pub(super) fn leave_trial(app: &App, title: &'static str, next: Next) -> Effect {
    if !app.player.as_ref().is_some_and(Player::has_unsaved_notes) {
        return next();
    }
    let question = "You have added captions or expectations since you took over. Save them first, \
                    as a session of its own?";
    ask_to_save(title, question, Purpose::LeaveTrial(next.clone()), next)
}

/// Does `next`, which drops any trial and the user's own session, once both are saved or given up.
fn leave_session(app: &App, title: &'static str, next: Next) -> Effect {
    let ask_about_own = Effect::each_time(move |app| {
        if !app.document.is_dirty() {
            return next();
        }
        let purpose = Purpose::LeaveSession(next.clone());
        ask_to_save(title, "There are unsaved edits. Save them first?", purpose, next.clone())
    });
    leave_trial(app, title, Rc::new(ask_about_own))
}

pub(super) fn quit(app: &mut App) -> Effect {
    let quit = Effect::each_time(|app| {
        app.document.abandon();
        app.player = None;
        app.trial_backup.discard();
        app.has_quit = true;
        Effect::Nothing
    });
    leave_session(app, "Quit", Rc::new(quit))
}

/// Opens a session. One that cannot be read leaves the present work as it is.
fn load(app: &mut App, path: &Path) -> Effect {
    if let Err(failure) = library::open(app.host.files(), path) {
        return Effect::Fail(failure);
    }
    // The file is read again after the question, since saving may have changed it.
    let path = path.to_owned();
    let open = Effect::each_time(move |app| match library::open(app.host.files(), &path) {
        Ok(opened) => switch_to(app, opened),
        Err(failure) => Effect::Fail(failure),
    });
    leave_session(app, "Open", Rc::new(open))
}

fn switch_to(app: &mut App, opened: Opened) -> Effect {
    app.player = None;
    app.document.replace(Document::opened(opened));
    app.reading_notes()
}

/// Opens a file that was chosen or dropped if it is a session, and else pastes its text.
pub(super) fn receive(app: &mut App, name: &str, bytes: Vec<u8>) {
    let path = Path::new(name);
    app.notice = None;
    let effect = match decode_text(bytes) {
        Ok(text) if name.ends_with(".ron") || Session::is_session_text(&text) => {
            Effect::attempt(|| open_received(app, path, text))
        }
        Ok(text) => return app.stroke(Stroke::Paste(&text)),
        Err(error) => Effect::Fail(Failure::file("open", path)(error)),
    };
    app.carry_out(effect);
}

fn open_received(app: &mut App, path: &Path, text: String) -> Result<Effect, Failure> {
    if app.trial_kind() == Some(Trial::Insertion) {
        return Err(Failure::new(
            "a new step is being made; Esc inserts it, and a file can then open",
        ));
    }
    let opened = library::parse(path, text, Some(path.into()))?;
    app.dialog = None;
    let open = Effect::each_time(move |app| switch_to(app, opened.clone()));
    Ok(leave_session(app, "Open", Rc::new(open)))
}

/// The sessions in `folder` that have `part` in their names.
fn sessions_in(files: &dyn Files, folder: &Path, part: &str) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for file_name in files.names_in(folder) {
        let name = file_name.to_string_lossy();
        if name.ends_with(".ron") && name.contains(part) {
            paths.push(folder.join(&file_name));
        }
        if paths.len() == MAX_LISTED {
            break;
        }
    }
    sorting::sort(&mut paths);
    paths
}

/// The sessions that a typed path may mean. The path itself is first if it is one, and else last.
fn candidates(files: &dyn Files, path: &Path) -> Vec<PathBuf> {
    let Some(name) = path.file_name().filter(|_| files.kind(path) != FileKind::Folder) else {
        return sessions_in(files, path, "");
    };
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut paths = sessions_in(files, folder, &name.to_string_lossy());
    match paths.iter().position(|found| found == path) {
        Some(index) => paths[..=index].rotate_right(1),
        None => paths.push(path.into()),
    }
    paths
}

pub(super) fn open(app: &App) -> Effect {
    if let Some(page) = app.host.page() {
        page.choose_file();
        return Effect::Nothing;
    }
    let item = |path: PathBuf| {
        Item::new("", Name::of(&path), "", Effect::each_time(move |app| load(app, &path)))
    };
    let host = app.host.clone();
    let items = move |typed: &str| {
        candidates(host.files(), &typed_path(typed)).into_iter().map(item).collect()
    };
    Effect::open(
        Picker::new("Open a session", items)
            .with_note("Type a path, or part of a name in this folder."),
    )
}

#[cfg(all(test, unix))]
mod tests {
    use super::typed_path;

    #[test]
    fn a_dropped_path_loses_its_quotes_or_its_escapes() {
        for typed in [r"My\ demo\ \(1\).ron ", "'My demo (1).ron'", "My demo (1).ron"] {
            assert_eq!(typed_path(typed).to_str(), Some("My demo (1).ron"));
        }
        assert_eq!(typed_path(r"a\b.ron").to_str(), Some(r"a\b.ron"));
    }
}
