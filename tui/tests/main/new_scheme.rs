//! `new-scheme`, in a copy of the checkout.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;

use super::{bitbench, root, run};

const CODE: &str = "trial-code";
const PROTOCOL: &str = "trial-arq";

/// Makes `to` equal `from`, and touches only what differs, so that a second run has little to build.
fn mirror(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir_all(to).unwrap();
        for entry in from.read_dir().unwrap().chain(to.read_dir().unwrap()) {
            let name = entry.unwrap().file_name();
            mirror(&from.join(&name), &to.join(&name));
        }
    } else if !from.exists() {
        fs::remove_file(to).or_else(|_| fs::remove_dir_all(to)).unwrap();
    } else if fs::read(from).ok() != fs::read(to).ok() {
        fs::write(to, fs::read(from).unwrap()).unwrap();
    }
}

/// A copy of the checkout in a scratch folder of this `name`.
fn checkout(name: &str) -> PathBuf {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&scratch).unwrap();
    let files = ["Cargo.toml", "Cargo.lock", "rustfmt.toml"];
    let folders = ["crates", "docs", "examples", "schemes", "sessions", "tui"];
    for part in files.iter().chain(&folders) {
        mirror(&root().join(part), &scratch.join(part));
    }
    scratch
}

/// The status of `new-scheme`, run in a folder within the `checkout`.
fn new_scheme(checkout: &Path, arguments: &[&str]) -> i32 {
    run(bitbench(&["new-scheme"]).args(arguments).current_dir(checkout.join("docs"))).0
}

fn add_both_kinds(checkout: &Path) {
    assert_eq!(new_scheme(checkout, &[CODE]), 0);
    assert_eq!(new_scheme(checkout, &[PROTOCOL, "--protocol"]), 0);
}

/// What Cargo prints in the `checkout`, where it must succeed.
fn cargo(checkout: &Path, arguments: &str) -> String {
    let (status, output, errors) = run(Command::new(env!("CARGO"))
        .args(arguments.split(' '))
        .args(["--offline", "--config=profile.dev.opt-level=0"])
        .current_dir(checkout)
        .env("CARGO_TARGET_DIR", checkout.join("target")));
    assert_eq!(status, 0, "{output}{errors}");
    output
}

fn bad_names_change_nothing(checkout: &Path) {
    let malformed = ["Trial", "../trial", "x2", "trial-"];
    let taken = ["hamming", "lrc", "bsc", "link", "workbench"];
    for bad in malformed.into_iter().chain(taken) {
        assert_eq!(new_scheme(checkout, &[bad]), 2, "{bad}");
    }
    let manifest = |folder: &Path| fs::read(folder.join("Cargo.toml")).unwrap();
    assert_eq!(manifest(checkout), manifest(&root()));
}

/// The templates themselves are built and held to the laws by `tests/templates.rs`.
#[test]
fn a_new_scheme_is_its_template_under_a_new_name_and_is_linked() {
    let checkout = checkout("templates");
    bad_names_change_nothing(&checkout);
    add_both_kinds(&checkout);
    assert_eq!(new_scheme(&checkout, &[CODE]), 2, "the name is now taken");

    let read = |file: String| fs::read_to_string(checkout.join(file)).unwrap();
    for (name, kind) in [(CODE, "code"), (PROTOCOL, "protocol")] {
        let template = format!("{kind}-template");
        for file in ["README.md", "src/lib.rs"] {
            let written = read(format!("schemes/{name}/{file}"));
            assert!(!written.contains("template"), "{written}");
            let named_back = written
                .replace(name, &template)
                .replace(&name.replace('-', "_"), &template.replace('-', "_"));
            assert_eq!(named_back, read(format!("tui/templates/{kind}/{file}")));
        }
        let used = cargo(&checkout, &format!("tree -p bitbench-{name} --depth 1"));
        for dependency in ["bitbench-registry", "bitbench-conformance", "inventory"] {
            assert!(used.contains(dependency), "{used}");
        }
        assert_eq!(used.contains("bitbench-bits"), name == CODE, "{used}");
    }

    let imports = "use bitbench_trial_arq as _;\nuse bitbench_trial_code as _;\n";
    assert!(read("crates/catalog/src/lib.rs".into()).contains(imports));
    let linked = cargo(&checkout, "tree -p bitbench-catalog -e normal --depth 1");
    assert_eq!(linked.matches("bitbench-trial-").count(), 2);
}

#[test]
#[ignore = "it builds the libraries a second time; .ci/run runs it"]
fn a_new_code_and_a_new_protocol_build_and_obey_the_laws() {
    let checkout = checkout("build");
    add_both_kinds(&checkout);
    let output = cargo(&checkout, &format!("test -p bitbench-{CODE} -p bitbench-{PROTOCOL}"));
    assert_eq!(output.matches("obey").count(), 4);
}
