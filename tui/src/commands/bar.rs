//! A progress bar on standard error, which is drawn over in place.

use std::io::{self, IsTerminal, Write};

use crossterm::cursor::{MoveToColumn, MoveUp};
use crossterm::queue;
use crossterm::style::Print;
use crossterm::terminal::{self, Clear, ClearType, DisableLineWrap, EnableLineWrap};

/// The columns of the bar itself.
const WIDTH: usize = 30;

/// The bar, with some lines above it. Dropping it clears them all.
pub(super) struct Bar {
    /// The lines that are on the screen. The cursor is on the last.
    height: u16,
}

impl Bar {
    /// A bar that is not drawn yet, if standard error is a terminal that can move its cursor.
    pub(super) fn new() -> Option<Self> {
        let is_dumb = std::env::var_os("TERM").is_some_and(|kind| kind == "dumb");
        if io::stderr().is_terminal() && !is_dumb { Some(Self { height: 0 }) } else { None }
    }

    /// Shows the lines `above`, and then the `share` that is done with the words `beside` it.
    pub(super) fn draw(&mut self, above: &str, share: f64, beside: &str) -> io::Result<()> {
        let filled = WIDTH.min((share * WIDTH as f64) as usize);
        let percent = (share * 100.0) as u8;
        let bar = "█".repeat(filled) + &"░".repeat(WIDTH - filled);

        // The cursor could not go back to a line that has scrolled away, or that has wrapped.
        let rows = terminal::size().map_or(u16::MAX, |(_, rows)| rows);
        let mut text = String::new();
        let mut height = 1;
        for line in above.lines().take(usize::from(rows.saturating_sub(1))) {
            text += line;
            text.push('\n');
            height += 1;
        }
        text += &format!("{bar} {percent:>3}%  {beside}");
        self.replace_with(&text)?;
        self.height = height;
        Ok(())
    }

    fn replace_with(&self, text: &str) -> io::Result<()> {
        // One write for all of it keeps the bar from flickering.
        let mut screen = io::BufWriter::new(io::stderr());
        if self.height > 1 {
            queue!(screen, MoveUp(self.height - 1))?;
        }
        queue!(screen, MoveToColumn(0), Clear(ClearType::FromCursorDown))?;
        queue!(screen, DisableLineWrap, Print(text), EnableLineWrap)?;
        screen.flush()
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if self.height > 0 {
            _ = self.replace_with("");
        }
    }
}
