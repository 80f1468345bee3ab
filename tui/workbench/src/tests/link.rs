//! What the Link view says of a run, read as a student would.

use std::time::{Duration, Instant};

use bitbench_session::Session;
use ratatui_core::style::Modifier;

use super::{Timeout, User};

/// A session at this `screen` and `tick` of a link, whose options are written `key=value key=value`.
fn session(protocol: &str, options: &str, tick: u64, screen: &str) -> Session {
    let pairs = options.split(' ').filter_map(|pair| pair.split_once('='));
    let options: Vec<String> = pairs.map(|(key, value)| format!("{key:?}: {value:?}")).collect();
    let link = format!("Link(protocol: {protocol:?}, options: {{{}}})", options.join(", "));
    let text = format!("Session(format: 3, start: [{link}, Tick({tick}), Show({screen})])");
    Session::parse(&text).unwrap()
}

fn user(protocol: &str, options: &str, tick: u64, screen: &str) -> User {
    User::at(session(protocol, options, tick, screen), Timeout::Never)
}

/// The line of the screen that belongs to `tick`, with single spaces.
#[track_caller]
fn line_of(user: &User, tick: impl std::fmt::Display) -> String {
    let screen = user.screen();
    let mut lines =
        screen.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    let line = lines.find(|line| line.starts_with(&format!("│ {tick} ")));
    line.unwrap_or_else(|| panic!("no tick {tick} on\n{screen}"))
}

#[test]
fn the_timeline_tells_a_lost_ack_from_one_that_arrives() {
    let user = user("stop-and-wait", "frames=2 lose-ack=1", 11, "Link");
    assert!(line_of(&user, 0).ends_with("delivers 0, ACK 0 ──────✗ lost │"), "{}", user.screen());
    assert!(line_of(&user, 6).ends_with("─▶ 11 │"), "{}", user.screen());
}

#[test]
fn the_ladder_labels_what_the_sender_receives_for_sixteen_ticks() {
    let user = user("go-back-n:window=3", "frames=9 lose-frame=3 first-number=1", 16, "Ladder");
    assert!(line_of(&user, 1).starts_with("│ 1 frame 2 │"));
    assert!(line_of(&user, 6).starts_with("│ 6 ACK 2 frame 5 (seq 1) ◀"));
    assert!(line_of(&user, 10).starts_with("│ 10 ACK 2, timeout resend 3 ◀"));
    assert!(line_of(&user, 13).ends_with("▶ delivers 3, ACK 3 │"));
}

#[test]
fn the_windows_show_which_frame_a_wrapped_number_is() {
    user("go-back-n:window=3", "frames=9 first-number=1", 8, "Link")
        .sees("frame      2  3  4  5  6  7  8  9")
        .sees("sender     2  3 [0  1  2] 3  0  1");
}

#[test]
fn a_loss_that_an_option_makes_is_not_silently_kept() {
    user("stop-and-wait", "lose-every=1", 1, "Link").press("x").sees("Change that with o");
}

#[test]
fn a_frame_that_is_lost_by_name_can_be_let_through() {
    let mut user = user("stop-and-wait", "lose-frame=1", 1, "Link");
    assert!(line_of(&user, 0).contains("✗ lost"));
    user.press("x").sees("tick 1");
    assert!(!line_of(&user, 0).contains("✗ lost"));
}

/// The keys that open the form of go-back-N, and go to its field `lose-frame`.
const TO_LOSE_FRAME: &str = "o down down";

/// The line of the form that has the focus.
fn focused(user: &User) -> String {
    let screen = user.screen();
    let (_, from_pointer) = screen.split_once("│ ▸ ").unwrap();
    from_pointer.split('│').next().unwrap().trim_end().into()
}

#[test]
fn the_form_loses_the_frame_and_the_ack_that_the_screen_labels_so() {
    // The example loses frame 2, which the form shows where the user types over it.
    let mut user = User::new();
    user.press("tab").press(TO_LOSE_FRAME).sees("lose-frame: ");
    user.press("3 down 1 enter n n n n n n");
    user.resize(100, 30);
    let screen = user.screen();
    assert_eq!(screen.matches("✗ lost").count(), 2, "{screen}");
    assert!(line_of(&user, 1).contains("ACK 1 ─"), "{screen}");
    assert!(line_of(&user, 1).contains("✗ lost"), "{screen}");
    assert!(line_of(&user, 3).starts_with("│ 3 frame 3 ─"), "{screen}");
    assert!(line_of(&user, 3).ends_with("✗ lost │"), "{screen}");
    assert!(focused(user.press(TO_LOSE_FRAME)).ends_with(" 3"));
    assert!(focused(user.press("down")).ends_with(" 1"));
}

#[test]
fn the_form_shows_every_fault_in_force_and_keeps_it() {
    let options = "lose-ack=2 reply-loss=0.25 first-number=1";
    let mut user = user("go-back-n", options, 0, "Link");
    user.press(TO_LOSE_FRAME).sees("lose-reply-to").sees("0.25");
    user.press("0 enter").sees("there is no frame 0");
    assert!(focused(user.press("backspace 1 enter").press(TO_LOSE_FRAME)).ends_with(" 1"));
    assert!(focused(user.go_to("lose-reply-to")).ends_with(" 2"));
}

#[test]
fn a_link_too_long_to_run_shows_its_working() {
    user("stop-and-wait", "rate=1Gbps frame-bits=1MB propagation=4ms", 0, "Link")
        .sees("U = W / (1 + 2a) = 1 / 2 = 0.5000 = 50%")
        .press("space n x enter v v")
        .sees("by formula");
}

/// One job runs at a time, so the short link's costs can appear only once the long one has ended.
#[test]
fn the_costs_of_a_huge_link_stop_when_they_are_overtaken() {
    /// Far longer than it takes, and far shorter than the hours that the long link would.
    const GIVE_UP: Duration = Duration::from_secs(60);
    let mut user = User::at(session("go-back-n", "frames=3", 0, "Costs"), Timeout::Short);
    let huge = "frames=1000000 frame-bits=100000 channel=awgn:ebn0=20";
    let start = session("go-back-n", huge, 0, "Costs").start()[0].clone();
    let deadline = Instant::now() + GIVE_UP;
    let wait_for = |user: &mut User, text: &str| {
        while !user.resize(80, 24).screen().contains(text) {
            assert!(Instant::now() < deadline, "no {text} on\n{}", user.screen());
            std::thread::sleep(Duration::from_millis(1));
        }
    };
    wait_for(&mut user, "3 frames");
    user.app.carry_out(start.into());
    wait_for(&mut user, "Running… ░");
    let other = session("go-back-n", "frames=4", 0, "Costs").start()[0].clone();
    user.app.carry_out(other.into());
    wait_for(&mut user, "4 frames");
}

#[test]
fn duplicate_acks_are_counted_on_the_ladder() {
    let user =
        user("fast-retransmit:window=5", "frames=5 lose-frame=2 first-number=1", 14, "Ladder");
    assert!(line_of(&user, 7).starts_with("│ 7 ACK 2 dup 1 ◀"));
    assert!(line_of(&user, 9).starts_with("│ 9 ACK 2 dup 3 resend 2 ◀"));
    assert!(line_of(&user, 12).ends_with("▶ delivers 2–5, ACK 6 │"));
}

#[test]
fn events_between_ticks_are_drawn_with_their_times() {
    let options = "frames=3 delay=0.25";
    user("stop-and-wait", options, 2, "Link")
        .sees("delay 0.25 · timeout 2.5")
        .sees("At 1.25: Frame 0");
    let timeline = user("stop-and-wait", options, 9, "Link");
    assert!(line_of(&timeline, 1.5).contains("▶ 2.75 delivers 1, ACK 1"), "{}", timeline.screen());
    assert!(line_of(&timeline, 1.5).ends_with("▶ 3 │"), "{}", timeline.screen());

    let ladder = user("stop-and-wait", options, 9, "Ladder");
    assert!(line_of(&ladder, 1.5).starts_with("│ 1.5 ACK 0 frame 1 ◀"), "{}", ladder.screen());
    assert!(ladder.screen().contains("▶ 1.25 ACK 0"), "{}", ladder.screen());
    // An ACK arrives while a frame is being sent, on the line on which that frame starts.
    let busy = user("go-back-n", "frames=3 delay=0.1", 9, "Ladder");
    assert!(line_of(&busy, 1).starts_with("│ 1 ACK 0 at 1.2 frame 1 ◀"), "{}", busy.screen());
}

#[test]
fn the_arrows_move_the_selection_in_their_own_direction() {
    let mut user = user("go-back-n", "frames=9 delay=4", 3, "Link");
    let column = |user: &User| {
        let row = user.screen().lines().position(|line| line.starts_with("│ frames")).unwrap();
        let is_selected =
            |x: &u16| user.buffer[(*x, row as u16)].modifier.contains(Modifier::REVERSED);
        (0..80).find(is_selected).unwrap()
    };
    let start = column(&user);
    assert!(column(user.press("right")) > start);
    assert_eq!(column(user.press("left")), start);
}
