//! `bitbench new-scheme`.

use std::fs;
use std::path::{Path, PathBuf};

use bitbench_bits::text::abridged;
use bitbench_report::{Page, schemes};
use bitbench_session::write_atomically;
use serde_json::json;

use super::{Answer, Outcome, Output};
use crate::failure::Failure;

const MANIFEST: &str = include_str!("../../templates/manifest.toml.in");

/// The two files in which a new code and a new protocol differ. They are working code, which
/// `tests/templates.rs` holds to the laws.
struct Template {
    /// The name of the template's scheme, which the new one replaces.
    name: &'static str,
    readme: &'static str,
    source: &'static str,
}

const CODE: Template = Template {
    name: "code-template",
    readme: include_str!("../../templates/code/README.md"),
    source: include_str!("../../templates/code/src/lib.rs"),
};

const PROTOCOL: Template = Template {
    name: "protocol-template",
    readme: include_str!("../../templates/protocol/README.md"),
    source: include_str!("../../templates/protocol/src/lib.rs"),
};

impl Template {
    /// One of the template's files, for the scheme `name`.
    fn renamed(&self, file: &str, name: &str) -> String {
        let crate_name = |name: &str| format!("bitbench_{}", name.replace('-', "_"));
        file.replace(self.name, name).replace(&crate_name(self.name), &crate_name(name))
    }
}

const MAX_NAME: usize = 32;

#[derive(Debug, clap::Args)]
pub(crate) struct NewScheme {
    /// Its name: lower-case letters, digits and dashes
    name: String,
    /// Write a retransmission protocol, and not a code
    #[arg(long)]
    protocol: bool,
}

/// A file of the checkout, as it is and as it is to be.
struct Edit {
    path: PathBuf,
    old: String,
    new: String,
}

/// Adds `line`, in alphabetical order, to the last run of lines that start with `prefix`, short of
/// a manifest's dependencies for tests and its profiles.
fn insert(path: PathBuf, prefix: &str, line: &str) -> Result<Edit, Failure> {
    let old = fs::read_to_string(&path).map_err(Failure::file("read", &path))?;
    let mut lines: Vec<&str> = old.lines().collect();
    let is_beyond = |line: &&str| *line == "[dev-dependencies]" || line.starts_with("[profile");
    let end = lines.iter().position(is_beyond).unwrap_or(lines.len());
    let Some(last) = lines[..end].iter().rposition(|line| line.starts_with(prefix)) else {
        let path = path.display();
        return Err(Failure::new(format!("{path} has no line that starts with `{prefix}`")));
    };
    let before = lines[..last].iter().rposition(|line| !line.starts_with(prefix));
    let first = before.map_or(0, |before| before + 1);
    let place = first + lines[first..=last].partition_point(|known| *known < line);
    lines.insert(place, line);

    let ending = if old.contains("\r\n") { "\r\n" } else { "\n" };
    let new = lines.join(ending) + ending;
    Ok(Edit { path, old, new })
}

/// The three lines that link the scheme `name` into the program.
fn linking_edits(root: &Path, name: &str) -> Result<[Edit; 3], Failure> {
    let version = env!("CARGO_PKG_VERSION");
    let member =
        format!(r#"bitbench-{name} = {{ path = "schemes/{name}", version = "{version}" }}"#);
    let dependency = format!("bitbench-{name}.workspace = true");
    let import = format!("use bitbench_{} as _;", name.replace('-', "_"));
    Ok([
        insert(root.join("Cargo.toml"), "bitbench-", &member)?,
        insert(root.join("crates/catalog/Cargo.toml"), "bitbench-", &dependency)?,
        insert(root.join("crates/catalog/src/lib.rs"), "use bitbench_", &import)?,
    ])
}

/// The root of the checkout that the current folder is in.
fn find_checkout() -> Result<PathBuf, Failure> {
    for folder in std::env::current_dir()?.ancestors() {
        if folder.join("schemes").is_dir() && folder.join("crates/catalog/Cargo.toml").is_file() {
            return Ok(folder.into());
        }
    }
    Err(Failure::new(
        "this is not a checkout of bitbench: no folder from here up has schemes/ and \
         crates/catalog/",
    ))
}

fn is_well_formed(name: &str) -> bool {
    let is_word = |word: &str| {
        !word.is_empty()
            && word.bytes().all(|next| next.is_ascii_lowercase() || next.is_ascii_digit())
    };
    // After the + of a chain, a single letter is the variable of a polynomial.
    let first_word = name.split('-').next().unwrap_or_default();
    let letters = first_word.bytes().filter(u8::is_ascii_lowercase).count();
    let starts_well = name.starts_with(|first: char| first.is_ascii_lowercase()) && letters > 1;
    starts_well && name.split('-').all(is_word) && name.len() <= MAX_NAME
}

fn is_taken(name: &str, root: &Path) -> bool {
    let mut registered = schemes::all().chain(bitbench_channel::descriptors());
    let is_registered = registered.any(|known| known.name == name || known.aliases.contains(&name));
    let has_folder = |folder: &str| root.join(folder).join(name).symlink_metadata().is_ok();
    let is_other_crate = ["sessions", "web", "workbench"].contains(&name);
    is_registered || is_other_crate || has_folder("schemes") || has_folder("crates")
}

impl NewScheme {
    fn check_name(&self, root: &Path) -> Result<(), Failure> {
        let shown = abridged(&self.name);
        if !is_well_formed(&self.name) {
            return Err(Failure::new(format!(
                "`{shown}` is no name for a scheme: use up to {MAX_NAME} lower-case letters, \
                 digits and dashes, starting with a word, as in my-code"
            )));
        }
        if is_taken(&self.name, root) {
            return Err(Failure::new(format!(
                "the name `{shown}` is taken by a scheme, a channel or a crate"
            )));
        }
        Ok(())
    }

    fn manifest(&self) -> String {
        let mut manifest = String::new();
        for line in MANIFEST.lines() {
            // A protocol sees only sequence numbers, and never bits.
            if !(self.protocol && line.starts_with("bitbench-bits")) {
                manifest += &format!("{line}\n");
            }
        }
        manifest.replace("{{name}}", &self.name)
    }

    fn write(&self, folder: &Path, edits: &[Edit]) -> std::io::Result<()> {
        let template = if self.protocol { PROTOCOL } else { CODE };
        fs::create_dir(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), self.manifest())?;
        fs::write(folder.join("README.md"), template.renamed(template.readme, &self.name))?;
        fs::write(folder.join("src/lib.rs"), template.renamed(template.source, &self.name))?;
        for edit in edits {
            write_atomically(&edit.path, edit.new.as_bytes())?;
        }
        Ok(())
    }

    fn next_steps(&self) -> Page {
        let name = &self.name;
        let mut page = Page::default();
        page.prose(format!("schemes/{name} is written, and linked into the catalog."));
        page.unwrapped([
            ("edit", format!("schemes/{name}/src/lib.rs")),
            ("test", format!("cargo test -p bitbench-{name}")),
            ("try", format!("cargo run --release -- describe {name}")),
        ]);
        page
    }

    pub(crate) fn run(self, output: &mut Output) -> Outcome {
        let root = find_checkout()?;
        self.check_name(&root)?;
        let edits = linking_edits(&root, &self.name)?;
        let folder = root.join("schemes").join(&self.name);
        fs::create_dir(&folder).map_err(Failure::file("write", &folder))?;
        if let Err(error) = self.write(&folder, &edits) {
            // Half a crate would stop the whole workspace from building.
            _ = fs::remove_dir_all(&folder);
            for edit in &edits {
                _ = write_atomically(&edit.path, edit.old.as_bytes());
            }
            let name = &self.name;
            return Err(Failure::new(format!(
                "cannot add {name}, so nothing was changed: {error}"
            )));
        }
        output.report(|| json!({"folder": folder.to_string_lossy()}), || self.next_steps())?;
        Ok(Answer::Yes)
    }
}
