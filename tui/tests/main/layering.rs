//! Imports run one way.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;

use super::{root, run};

/// A crate may use those of the layers before its own.
const LAYERS: &[&[&str]] = &[
    &["bits", "job", "packet", "protocol", "sessions"],
    &["lanes"],
    &["algebra"],
    &["figure", "naming"],
    &["claims", "layout", "trellis"],
    &["registry", "render"],
    &["channel", "polynomial", "source", "window"],
    &["link", "identify"],
    &["analysis"],
    &["practice"],
    &["conformance", "report", "session"],
    &["catalog"],
    &["workbench"],
    &["bitbench"],
];

/// All that a scheme may use of the workspace.
const FOR_SCHEMES: &[&str] =
    &["bits", "algebra", "lanes", "polynomial", "registry", "trellis", "window"];

/// A module of `tui/src` may use those of the layers before its own.
const PROGRAM_MODULES: &[&[&str]] =
    &[&["destination"], &["disk"], &["terminal"], &["commands"], &["cli"]];

/// A module of `tui/workbench/src` may use those of its own layer, and of the layers before it.
const WORKBENCH_MODULES: &[&[&str]] = &[
    &["input", "names", "shell", "theme", "timer"],
    &["failure"],
    &["host", "work"],
    &["capture", "library", "scene"],
    &["background", "dialog", "effect", "keys"],
    &["dialogs"],
    &["demos", "search"],
    &["views"],
    &["address", "help", "palette"],
    &["app"],
    &["workbench", "worker"],
    &["tests"],
];

/// What only a host may use: the disk, the environment, threads and the clock.
const HOSTS_ONLY: &[&str] = &[
    "fs::",
    "env::",
    "thread::",
    "process::",
    "Instant",
    "SystemTime",
    "recv_timeout",
    "stdout",
    "stderr",
    "expand_home",
    "read_bytes",
    "of_file",
    "Session::read(",
    "WriteTarget",
    ".exists()",
    ".is_file()",
    ".is_dir()",
    "metadata()",
    "read_dir",
];

/// The packages of the workspace, as Cargo describes them.
fn packages() -> Vec<Value> {
    let (_, metadata, _) = run(Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--offline", "--format-version=1"])
        .current_dir(root()));
    let metadata: Value = serde_json::from_str(&metadata).unwrap();
    metadata["packages"].as_array().unwrap().clone()
}

fn short_name(package: &Value) -> &str {
    package["name"].as_str().unwrap().trim_start_matches("bitbench-")
}

fn is_scheme(name: &str) -> bool {
    root().join("schemes").join(name).is_dir()
}

fn layer(name: &str) -> usize {
    let found = LAYERS.iter().position(|layer| layer.contains(&name));
    found.unwrap_or_else(|| panic!("give {name} a layer"))
}

fn may_use(name: &str, dependency: &Value) -> bool {
    let used = short_name(dependency);
    let is_ours = dependency["path"].is_string();
    if !is_ours {
        match used {
            "clap" | "crossterm" | "ratatui-crossterm" => name == "bitbench",
            "ratatui-core" => ["bitbench", "workbench"].contains(&name),
            _ => true,
        }
    } else if is_scheme(used) {
        name == "catalog"
    } else if is_scheme(name) {
        FOR_SCHEMES.contains(&used)
    } else {
        layer(used) < layer(name)
    }
}

#[test]
fn each_crate_uses_only_those_below_it() {
    let mut checked = 0;
    for package in packages() {
        let is_published = package["publish"].is_null();
        let name = short_name(&package);
        for dependency in package["dependencies"].as_array().unwrap() {
            let is_in_the_product = dependency["kind"].is_null();
            if is_published && is_in_the_product {
                assert!(may_use(name, dependency), "{name} must not use {}", dependency["name"]);
                checked += 1;
            }
        }
    }
    assert!(checked > 100, "only {checked} dependencies were found");
}

/// The Rust files at and under `path`.
fn files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => {
            vec![path.to_owned()]
        }
        Err(_) => Vec::new(),
    }
}

/// The first name of each path that follows `prefix` in `source`, also within a group in braces.
fn names_after<'a>(source: &'a str, prefix: &str) -> Vec<&'a str> {
    let first_name = |path: &'a str| {
        let is_part = |next: char| next.is_alphanumeric() || next == '_';
        path.trim_start().split(|next| !is_part(next)).next().unwrap_or_default()
    };
    let mut names = Vec::new();
    for rest in source.split(prefix).skip(1) {
        match rest.strip_prefix('{') {
            Some(group) => {
                names.extend(group.split(';').next().unwrap().split(',').map(first_name))
            }
            None => names.push(first_name(rest)),
        }
    }
    names
}

#[test]
fn imports_are_found_in_every_spelling() {
    let source = "use crate::{\n    cli, library::open};\nlet _ = crate::workbench::run();";
    assert_eq!(names_after(source, "crate::"), ["cli", "library", "workbench"]);
}

/// Asserts that no module in the folder `sources` uses one of a later layer.
fn assert_layered(sources: &str, layers: &[&[&str]]) {
    let sources = root().join(sources);
    for file in files(&sources) {
        let path = file.strip_prefix(&sources).unwrap().with_extension("");
        let module = path.iter().next().unwrap().to_str().unwrap();
        if ["lib", "main"].contains(&module) {
            continue;
        }
        let rank = layers.iter().position(|layer| layer.contains(&module));
        let rank = rank.unwrap_or_else(|| panic!("give {module} a layer"));
        let later = layers[rank + 1..].concat();

        // Enough `super::`s reach the crate's root as well.
        let depth = path.iter().filter(|part| *part != "mod").count();
        let source = fs::read_to_string(&file).unwrap();
        for prefix in ["crate::".to_owned(), "super::".repeat(depth)] {
            for used in names_after(&source, &prefix) {
                assert!(!later.contains(&used), "{} uses {used}", file.display());
            }
        }
    }
}

#[test]
fn each_module_of_the_program_uses_only_those_below_it() {
    assert_layered("tui/src", PROGRAM_MODULES);
}

#[test]
fn each_module_of_the_workbench_uses_only_those_below_it() {
    assert_layered("tui/workbench/src", WORKBENCH_MODULES);
}

#[test]
fn the_workbench_reaches_the_system_only_through_its_host() {
    let sources = root().join("tui/workbench/src");
    for file in files(&sources).iter().filter(|file| !file.starts_with(sources.join("tests"))) {
        let source = fs::read_to_string(file).unwrap();
        let product = source.split("#[cfg(all(test").next().unwrap();
        for name in HOSTS_ONLY {
            assert!(!product.contains(name), "{} uses {name}", file.display());
        }
    }
}

#[test]
fn the_workbench_depends_on_nothing_that_needs_a_terminal() {
    let (_, tree, _) = run(Command::new(env!("CARGO"))
        .args(["tree", "--offline", "-p", "bitbench-workbench", "--edges=normal", "--prefix=none"])
        .env("CARGO_RESOLVER_FEATURE_UNIFICATION", "selected")
        .current_dir(root()));
    assert!(tree.contains("ratatui"), "{tree}");
    assert!(!tree.contains("crossterm") && !tree.contains("clap"), "{tree}");
}
