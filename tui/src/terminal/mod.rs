//! The terminal as a host of the workbench, and the event loop between the two.

mod clipboard;
mod events;
mod host;
mod modes;
mod paste;
mod recovery;
mod releases;
mod translate;

use std::env;
use std::io::{self, BufWriter, IsTerminal, Stdout, stdout};
use std::rc::Rc;
use std::time::{Duration, Instant};

use bitbench_workbench::{Subject, Workbench};
use crossterm::event::Event;
use events::Events;
use host::TerminalHost;
use modes::Modes;
use ratatui_crossterm::CrosstermBackend;

use crate::failure::Failure;
use crate::library::Opened;

/// While keys keep coming, the screen is drawn at least this often.
const FRAME: Duration = Duration::from_millis(16);

/// Enough for a drawing to leave in one write, so that nothing flickers.
const OUTPUT_BUFFER_BYTES: usize = 1 << 16;

type Terminal = ratatui_core::terminal::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// Opens the workbench on a session, or on the opening one. A demo is played.
pub(crate) fn edit(opened: Option<Opened>) -> Result<(), Failure> {
    run(|host| Ok(Workbench::editing(host, opened)))
}

/// Opens the workbench at the first step of a session or a demo.
pub(crate) fn play(opened: Opened) -> Result<(), Failure> {
    run(|host| Ok(Workbench::playing(host, opened)))
}

/// Opens the workbench on a scheme, as if it had been picked and its `subject` typed.
pub(crate) fn open(scheme: &str, subject: Subject) -> Result<(), Failure> {
    run(|host| Workbench::on_scheme(host, scheme, subject))
}

fn require_terminal() -> Result<(), Failure> {
    let needed = if !io::stdin().is_terminal() || !stdout().is_terminal() {
        "a terminal"
    } else if env::var_os("TERM").is_some_and(|kind| kind == "dumb") {
        "a terminal that can move its cursor, and TERM is `dumb`"
    } else {
        return Ok(());
    };
    Err(Failure::new(format!(
        "the workbench needs {needed}. `bitbench --help` lists the commands that do not, such as \
         `play --print`"
    )))
}

fn run(open: impl FnOnce(Rc<TerminalHost>) -> Result<Workbench, Failure>) -> Result<(), Failure> {
    let host = Rc::new(TerminalHost::new());
    let mut workbench = open(host.clone())?;
    require_terminal()?;
    let _modes = Modes::enter()?;
    let output = BufWriter::with_capacity(OUTPUT_BUFFER_BYTES, stdout());
    let mut terminal = Terminal::new(CrosstermBackend::new(output))?;
    let mut events = Events::new();
    while !workbench.has_quit() {
        terminal.draw(|frame| workbench.draw(frame.buffer_mut()))?;
        // The copy comes after the drawing, so that no key waits for the disk.
        workbench.keep_copy();
        // With nothing to wait for, this blocks, and an idle workbench uses no processor time.
        let deadline = workbench.deadline().map(|time| host.epoch + time);
        if events.wait_until(deadline)? {
            take_input(&mut workbench, &mut events, &mut terminal)?;
        }
        workbench.wake();
    }
    Ok(())
}

/// Handles the events that are waiting, for a frame's time at the most.
fn take_input(
    workbench: &mut Workbench,
    events: &mut Events,
    terminal: &mut Terminal,
) -> io::Result<()> {
    let began = Instant::now();
    while let Some(event) = events.next(workbench.focus()) {
        if let Event::Resize(..) = event {
            // This clears the screen, which after a suspension has the same size but other content.
            terminal.resize(terminal.size()?.into())?;
        }
        if let Some(input) = translate::input_of(event) {
            workbench.handle(input);
        }
        if workbench.has_quit() || began.elapsed() >= FRAME || !events.wait_until(Some(began))? {
            break;
        }
        // A key acts on what is shown, so that is brought up to date, though not sent.
        workbench.draw(terminal.current_buffer_mut());
        terminal.current_buffer_mut().reset();
    }
    Ok(())
}
