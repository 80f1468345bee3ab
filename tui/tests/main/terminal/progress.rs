//! The progress bar of a slow command.

use super::Terminal;

#[test]
fn the_bar_is_drawn_in_place_under_what_is_known_and_goes_with_ctrl_c() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["analyze", "bch:n=8191,k=7671", "--errors", "41"];
    let mut terminal = Terminal::open(folder.path(), &arguments);
    terminal.sees("", "Known so far:").sees("", "(Ctrl-C stops)");

    // It is drawn again, and still stands once.
    let drawn = terminal.transcript.len();
    while terminal.transcript.len() < drawn + 100 {
        let bytes = terminal.output.recv().unwrap();
        terminal.parser.process(&bytes);
        terminal.transcript.extend(bytes);
    }
    let screen = terminal.sees("", "(Ctrl-C stops)").parser.screen().contents();
    assert!(screen.starts_with("Known so far:"), "{screen}");
    assert_eq!(screen.matches("(Ctrl-C stops)").count(), 1, "{screen}");

    terminal.sees("\x03", "nterrupted");
    let screen = terminal.parser.screen().contents();
    assert!(!screen.contains("Known so far:") && !screen.contains('░'), "{screen}");
}
