//! The workbench in a pseudo-terminal.

#[cfg(unix)]
mod clipboard;
mod exercises;
mod open;
#[cfg(unix)]
mod progress;
mod recording;

use std::io::Write;
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::BINARY;

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

const CURSOR_QUERY: &[u8] = b"\x1b[6n";

pub(super) struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    /// All that the program has written.
    transcript: Vec<u8>,
    parser: vt100::Parser,
    master: Box<dyn MasterPty + Send>,
}

/// bitbench in `folder`, which also holds its state.
pub(super) fn command(folder: &Path, arguments: &[&str]) -> CommandBuilder {
    let mut command = CommandBuilder::new(BINARY);
    command.args(arguments);
    command.cwd(folder);
    command.env("BITBENCH_STATE_DIR", folder.join("state"));
    command.env("TERM", "xterm-256color");
    command.env_remove("TMUX");
    command
}

/// Waits for something that leaves no sign on the screen.
#[track_caller]
pub(super) fn eventually(holds: impl Fn() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < PATIENCE, "it never came about");
        std::thread::sleep(Duration::from_millis(2));
    }
}

impl Terminal {
    pub(super) fn open(folder: &Path, arguments: &[&str]) -> Self {
        Self::start(command(folder, arguments))
    }

    pub(super) fn start(command: CommandBuilder) -> Self {
        let size = PtySize { rows: 24, cols: 80, pixel_width: 0, pixel_height: 0 };
        let pty = native_pty_system().openpty(size).unwrap();
        let (sender, output) = channel();
        let mut reader = pty.master.try_clone_reader().unwrap();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(len @ 1..) = reader.read(&mut bytes) {
                if sender.send(bytes[..len].to_vec()).is_err() {
                    break;
                }
            }
        });
        let rows = size.rows.try_into().unwrap();
        let columns = size.cols.try_into().unwrap();
        Self {
            child: pty.slave.spawn_command(command).unwrap(),
            keys: pty.master.take_writer().unwrap(),
            output,
            transcript: Vec::new(),
            parser: vt100::Parser::new(rows, columns, 0),
            master: pty.master,
        }
    }

    #[track_caller]
    pub(super) fn until(&mut self, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        while !holds(self.parser.screen()) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("it stays at\n{}", self.parser.screen().contents())
            };
            self.parser.process(&bytes);
            // On Windows the console asks where the cursor is, and waits for the answer.
            if bytes.windows(CURSOR_QUERY.len()).any(|window| window == CURSOR_QUERY) {
                self.keys.write_all(b"\x1b[1;1R").unwrap();
            }
            self.transcript.extend(bytes);
        }
        self
    }

    /// Types `keys`, and waits for `text`.
    #[track_caller]
    pub(super) fn sees(&mut self, keys: &str, text: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self.until(|screen| screen.contents().contains(text))
    }

    /// Waits until the screen is as it was found.
    #[track_caller]
    pub(super) fn until_plain(&mut self) {
        self.until(|screen| {
            screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
                && !screen.bracketed_paste()
                && !screen.alternate_screen()
                && !screen.hide_cursor()
        });
    }

    /// Types `keys`, waits until the terminal is as it was found, and returns whether the program succeeded.
    #[track_caller]
    pub(super) fn ends(&mut self, keys: &str) -> bool {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self.until_plain();
        self.child.wait().unwrap().success()
    }
}

#[cfg(unix)]
impl Terminal {
    fn process_id(&self) -> String {
        self.child.process_id().unwrap().to_string()
    }

    /// Sends the signal called `name` to the program.
    pub(super) fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.process_id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    pub(super) fn is_stopped(&self) -> bool {
        if let Ok(status) = std::fs::read_to_string(format!("/proc/{}/stat", self.process_id())) {
            return status.contains(") T ");
        }
        let mut ps = std::process::Command::new("ps");
        ps.args(["-o", "stat=", "-p", &self.process_id()]).output().unwrap().stdout.contains(&b'T')
    }

    /// Whether keys reach the program one by one, and not a line at a time.
    pub(super) fn is_raw(&self) -> bool {
        let flags = self.master.get_termios().unwrap().local_flags;
        flags.iter_names().all(|(name, _)| name != "ICANON")
    }

    /// What the program last asked to have put on the clipboard.
    pub(super) fn clipboard(&self) -> String {
        let transcript = String::from_utf8_lossy(&self.transcript);
        let (_, request) = transcript.rsplit_once("\x1b]52;c;").unwrap();
        let (encoded, _) = request.split_once('\x07').unwrap();
        String::from_utf8(BASE64_STANDARD.decode(encoded).unwrap()).unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}

#[test]
fn pick_edit_flip_step_save_quit_and_reopen() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = Terminal::open(folder.path(), &[]);
    first
        .sees("", "corrected bit 10")
        .sees("/parity\r", "parity (8,7)")
        .sees("e\x1b[200~1101\x1b[201~\r", "parity (5,4)");
    first
        .sees(" ", "! detected")
        .sees("dn", "Parity bit")
        .sees("\x13mine\r", "Saved mine.ron")
        .sees("h", "mine.ron");
    assert!(first.ends("q"));

    let mut second = Terminal::open(folder.path(), &["mine.ron"]);
    second
        .sees("", "Parity bit")
        .sees("", "! detected")
        .sees("u", "✓ clean")
        .sees("q", "unsaved edits");
    assert!(second.ends("n"));
    assert_eq!(folder.path().join("state").read_dir().unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn sigterm_restores_the_terminal_and_the_next_start_offers_the_work() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = Terminal::open(folder.path(), &[]);
    // The second key is answered only after the copy for the first has been kept.
    first.sees("", "corrected bit 10").sees("x", "✓ clean").sees("d", "Encoding");
    let mut beside = Terminal::open(folder.path(), &[]);
    assert!(beside.sees("", "New here?").ends("q"));

    first.signal("TERM");
    assert!(!first.ends(""));
    let mut next = Terminal::open(folder.path(), &[]);
    assert!(next.sees("", "Recover it?").sees("y", "✓ clean").sees("q", "unsaved edits").ends("n"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_what_a_simulation_has_measured() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(
        folder.path(),
        &["simulate", "hamming", "--channel", "bsc", "--frames", "1e15", "--csv", "a.csv"],
    );
    assert!(terminal.sees("", "0%").sees("\x03", "interrupted").ends(""));
    assert_eq!(std::fs::read_to_string(folder.path().join("a.csv")).unwrap().lines().count(), 2);
}
