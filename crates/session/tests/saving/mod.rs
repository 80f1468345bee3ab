//! Writing files, and the copies that outlive a crash.

use std::fs;

use bitbench_session::{Action, Fingerprint, Recovery, Session, write_atomically};

use super::session;

#[test]
fn a_failed_save_leaves_the_old_file_and_no_litter() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("é x.ron");
    write_atomically(&path, b"old").unwrap();
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();

    for refused in ["é x.ron", "no/such.ron", "new/", "."] {
        assert!(session([]).save(&folder.path().join(refused)).is_err(), "{refused}");
    }
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_hard_link_is_the_same_file_and_gets_the_new_content() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    for name in ["one", "other"] {
        fs::write(at(name), "the old content").unwrap();
    }
    fs::hard_link(at("one"), at("twin")).unwrap();
    assert!(bitbench_session::is_same_file(&at("one"), &at("twin")));
    assert!(!bitbench_session::is_same_file(&at("one"), &at("other")));
    write_atomically(&at("twin"), b"new").unwrap();
    assert_eq!(fs::read(at("one")).unwrap(), b"new");
}

#[cfg(unix)]
#[test]
fn links_of_every_kind_stay_links() {
    use std::os::unix::fs::symlink;

    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    symlink("target", at("dangling")).unwrap();
    write_atomically(&at("dangling"), b"the first").unwrap();
    assert!(at("dangling").is_symlink());
    assert_eq!(fs::read(at("target")).unwrap(), b"the first");

    fs::hard_link(at("target"), at("twin")).unwrap();
    write_atomically(&at("twin"), b"next").unwrap();
    assert_eq!(fs::read(at("target")).unwrap(), b"next");
    assert!(bitbench_session::is_same_file(&at("dangling"), &at("twin")));

    symlink("loop", at("loop")).unwrap();
    let error = write_atomically(&at("loop"), b"never").unwrap_err();
    assert_eq!(error.to_string(), "its links form a loop");
    assert_eq!(folder.path().read_dir().unwrap().count(), 4);
}

#[test]
fn work_is_offered_back_only_after_its_workbench_is_gone() {
    let folder = tempfile::tempdir().unwrap();
    let work = session([Action::Toggle(2)]);
    let basis = Some(Fingerprint::of("foobar"));
    let mut first = Recovery::new(folder.path()).unwrap().based_on(basis);
    first.keep(&work, Some("a longer name.ron".as_ref())).unwrap();
    first.keep(&work, Some("mine.ron".as_ref())).unwrap();
    assert!(Recovery::orphan(folder.path()).is_none());

    drop(first);
    let orphan = Recovery::orphan(folder.path()).unwrap();
    assert!(Recovery::orphan(folder.path()).is_none());
    assert_eq!(orphan.session.unwrap(), work);
    assert_eq!(orphan.origin, Some("mine.ron".into()));
    assert_eq!(orphan.recovery.basis(), basis);

    orphan.recovery.discard();
    drop(orphan.recovery);
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_copy_from_the_first_release_has_no_basis() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("unsaved-a.lock"), "/home/mine.ron").unwrap();
    fs::write(folder.path().join("unsaved-a.ron"), super::HAMMING).unwrap();
    let orphan = Recovery::orphan(folder.path()).unwrap();
    assert_eq!(orphan.origin, Some("/home/mine.ron".into()));
    assert_eq!(orphan.recovery.basis(), None);
}

#[test]
fn the_fingerprint_is_fnv_1a() {
    assert_eq!(Fingerprint::of("foobar").to_string(), "85944171f73967e8");
}

#[test]
fn each_action_has_a_line_and_text_is_escaped() {
    let text = r#"Session(
    format: 3,
    title: "A \"title\"",
    start: [],
    actions: [
        Caption("two\nlines"),
    ],
    undone: [
        Caption("later"),
    ],
)
"#;
    assert_eq!(Session::parse(text).unwrap().to_ron(), text);
}

#[test]
fn a_recovery_copy_has_no_trace_of_the_copies_before_it() {
    let folder = tempfile::tempdir().unwrap();
    let mut recovery = Recovery::new(folder.path()).unwrap();
    for lists in [
        r#"actions: [Caption("one"), Caption("two")]"#,
        r#"actions: [Caption("one")], undone: [Caption("two")]"#,
        r#"actions: [Caption("three"), Caption("two"), Caption("one")]"#,
        r#"start: [Caption("three")]"#,
    ] {
        let session = Session::parse(&format!("(format: 3, {lists})")).unwrap();
        recovery.keep(&session, None).unwrap();
        assert_eq!(fs::read_to_string(recovery.path()).unwrap(), session.to_ron());
    }
}
