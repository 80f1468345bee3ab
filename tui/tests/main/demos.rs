//! Every demo checks, and is a page of the course. The workbench's own tests play each one.

#[cfg(unix)]
mod browser;
mod figures;
mod pages;

use std::fs;

use bitbench_catalog::Spec;
use bitbench_session::{Action, Session};
use serde_json::Value;

use super::{bitbench, json, root, run};

#[test]
fn every_file_in_sessions_is_a_demo_whose_expectations_hold() {
    let demos = json("list").1["demos"].clone();
    for path in root()
        .join("sessions")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "ron"))
    {
        let (status, output, errors) = run(bitbench(&["check"]).arg(&path));
        assert_eq!(status, 0, "{output}{errors}");
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(
            name == "opening"
                || demos
                    .as_array()
                    .unwrap()
                    .iter()
                    .any(|demo| demo["name"] == name && demo["title"] != ""),
            "add {name} to sessions/src/lib.rs, with a title"
        );
    }
}

#[test]
fn printing_and_both_exports_have_every_step_of_a_demo() {
    const NAME: &str = "hybrid-arq";
    let folder = tempfile::tempdir().unwrap();
    let export = |file: &str| {
        assert_eq!(run(bitbench(&["export", NAME, "-o", file]).current_dir(folder.path())).0, 0);
        fs::read_to_string(folder.path().join(file)).unwrap()
    };
    let demo = bitbench_sessions::DEMOS.iter().find(|demo| demo.name == NAME).unwrap();
    let steps = Session::parse(demo.text).unwrap().stops().len();

    let (_, printed, _) = run(&mut bitbench(&["play", NAME, "--print"]));
    assert_eq!(printed.lines().filter(|line| line.starts_with("Step ")).count(), steps);
    assert_eq!(export("a.md").matches("```text").count(), steps);
    let cast = export("a.cast");
    let is_marker = |line: &&str| line.parse::<Value>().unwrap()[1] == "m";
    assert_eq!(cast.lines().filter(is_marker).count(), steps);
    assert_eq!(cast, export("b.cast"));
}

#[test]
fn a_false_expectation_fails_with_its_line() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("a.ron"),
        "(format: 1, actions: [\nCode(scheme: \"parity\", data: \
         \"1\"),\nExpect(Verdict(\"detected\")),\n])",
    )
    .unwrap();
    let (status, output, _) = run(bitbench(&["check", "a.ron"]).current_dir(folder.path()));
    assert_eq!(
        (status, &output[..]),
        (1, "a.ron:3: expected the verdict detected, but found the verdict clean\n")
    );
}

/// The name of every code and protocol.
fn scheme_names() -> impl Iterator<Item = &'static str> {
    bitbench_report::schemes::all().map(|scheme| scheme.name)
}

/// The names of the codes and protocols that `action` sets up.
fn named_by(action: &Action) -> Vec<String> {
    let names: Vec<&String> = match action {
        Action::Step(parts) => return parts.iter().flat_map(named_by).collect(),
        Action::Code { scheme, .. } | Action::Scheme(scheme) => vec![scheme],
        Action::Compare { schemes, .. } => schemes.iter().collect(),
        Action::Link { protocol, .. } => vec![protocol],
        _ => Vec::new(),
    };
    names.into_iter().flat_map(|name| Spec::chain(name).unwrap()).map(|spec| spec.name).collect()
}

#[test]
fn every_scheme_appears_in_a_demo() {
    let mut shown = Vec::new();
    for demo in bitbench_sessions::DEMOS {
        let session = Session::parse(demo.text).unwrap();
        shown.extend(session.start().iter().chain(session.actions()).flat_map(named_by));
    }
    let is_missing = |name: &&str| !shown.iter().any(|known| known == name);
    let missing: Vec<&str> = scheme_names().filter(is_missing).collect();
    assert!(missing.is_empty(), "no demo in sessions/ shows {missing:?}");
}

#[test]
fn every_scheme_has_exercises_of_each_kind() {
    for name in scheme_names() {
        let (status, answer) = json(&format!("worksheet {name} --count 4 --seed 1"));
        assert_eq!((status, answer["exercises"].as_array().map(Vec::len)), (0, Some(4)), "{name}");
    }
}
