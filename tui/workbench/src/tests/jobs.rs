//! Slow work holds up no key, shows its progress, and ends when nobody waits for it.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use bitbench_job::{Cancelled, Job};
use ratatui_core::buffer::Buffer;
use ratatui_core::layout::Rect;

use super::{TestHost, Timeout, User};
use crate::background::Background;
use crate::dialogs::Wait;
use crate::effect::Effect;
use crate::scene::Scene;
use crate::theme::Theme;
use crate::work::{Lease, Scheduler, Work};

/// Far longer than any wait here takes, so that a fault is a failure and not a hang.
const GIVE_UP: Duration = Duration::from_secs(60);

/// Work that gets a quarter done, and goes on until it is cancelled. It tells of its start and end.
fn endless(job: &Job, events: &Sender<&'static str>) -> Result<(), Cancelled> {
    job.report(1, 4);
    events.send("started").unwrap();
    while !job.is_cancelled() {
        std::thread::sleep(Duration::from_millis(1));
    }
    events.send("ended").unwrap();
    Err(Cancelled)
}

#[track_caller]
fn expect(events: &Receiver<&'static str>, event: &str) {
    assert_eq!(events.recv_timeout(GIVE_UP), Ok(event));
}

/// Runs one drawing, and returns the leases that the app would hold until the next.
fn drawing(draw: impl FnOnce(&mut Scene)) -> Vec<Arc<Lease>> {
    let mut buffer = Buffer::empty(Rect::new(0, 0, 80, 24));
    let scheduler = Scheduler::Host(Rc::new(TestHost::default()));
    let mut scene = Scene::new(&mut buffer, Theme { has_colour: true }, scheduler);
    draw(&mut scene);
    scene.leases
}

#[test]
fn a_wait_shows_progress_and_esc_ends_its_work() {
    let mut user = User::at(crate::library::opening(), Timeout::Short);
    let (sender, events) = channel();
    let work = Work::resumable(move |job| endless(job, &sender));
    user.app.carry_out(Wait::on("Busy", work, |_| Effect::say("Too late")));
    expect(&events, "started");
    user.press("x").sees("Busy █████░░░░░░░░░░░░░░░ 25%").sees("esc cancel");
    assert!(events.try_recv().is_err(), "only Esc cancels");

    user.press("esc");
    expect(&events, "ended");
    user.app.wake();
    assert!(!user.resize(80, 24).sees("q quit").screen().contains("Too late"));
}

#[test]
fn a_wait_acts_on_its_result() {
    let mut user = User::at(crate::library::opening(), Timeout::Short);
    let (release, gate) = channel();
    let finish = |text: Result<&str, _>| Effect::say(text.unwrap());
    user.app.carry_out(Wait::on("Busy", Work::resumable(move |_| Ok(gate.recv())), finish));
    user.resize(80, 24).sees("Busy");
    release.send("Done").unwrap();
    while user.screen().contains("Busy") {
        user.app.wake();
        user.resize(80, 24);
    }
    user.sees("Done");
}

#[test]
fn background_work_ends_when_it_is_overtaken_and_the_next_follows() {
    let mut background = Background::default();
    let (sender, events) = channel();
    let mut draw_for = |key: u8| {
        let sender = sender.clone();
        let work =
            |key| Work::resumable(move |job| if key == 1 { endless(job, &sender) } else { Ok(()) });
        let leases = drawing(|scene| _ = background.refresh(scene, &key, work));
        (leases, background.of(&key).is_some())
    };
    let (first, _) = draw_for(1);
    expect(&events, "started");
    let (second, _) = draw_for(1);
    drop(first);
    assert!(events.recv_timeout(Duration::from_millis(20)).is_err(), "it is still on the screen");

    let _third = draw_for(2);
    drop(second);
    expect(&events, "ended");
    while let (_, false) = draw_for(2) {}
    assert!(background.of(&1).is_none(), "what was cancelled is no result");
}
