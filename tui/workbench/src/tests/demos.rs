//! Every demo plays to its end, and exports as a cast and as a handout.

use bitbench_job::Job;
use bitbench_report::export::{Recording, cast, handout};
use bitbench_session::Session;
use bitbench_sessions::DEMOS;
use serde_json::Value;

use crate::app::stills::draw_step;
use crate::{Framing, Replay};

/// The texts of the events of one `kind` in a cast: `m` for a marker, and `o` for output.
fn events<'a>(cast: &'a [Value], kind: &str) -> Vec<&'a str> {
    let of_kind = cast.iter().filter(|event| event[1] == kind);
    of_kind.map(|event| event[2].as_str().unwrap()).collect()
}

#[test]
fn every_demo_plays_and_exports_both_ways() {
    for demo in DEMOS {
        let name = demo.name;
        let session = Session::parse(demo.text).unwrap();
        let replay = Replay { session: &session, job: &Job::new() };
        let steps = replay.steps();

        // One workbench draws both, so that each of a demo's simulations runs once.
        let mut app = replay.workbench();
        let mut screens = Vec::new();
        let mut figures = Vec::new();
        for step in 0..steps {
            screens.push(draw_step(&mut app, step, Framing::Screen));
            figures.push(draw_step(&mut app, step, Framing::Figure));
        }
        assert_eq!(handout(name, figures).matches("```text").count(), steps, "{name}");

        let cast = cast(name, screens);
        let cast: Vec<Value> = cast.lines().map(|line| line.parse().unwrap()).collect();
        let markers = events(&cast, "m");
        assert_eq!((cast[0]["version"].as_u64(), markers.len()), (Some(2), steps), "{name}");

        // Played into a terminal, the cast ends on the last caption, in full.
        let mut terminal = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
        for output in events(&cast, "o") {
            terminal.process(output.as_bytes());
        }
        let shown = terminal.screen().contents();
        assert!(markers[steps - 1].split(' ').all(|word| shown.contains(word)), "{name}");
    }
}
