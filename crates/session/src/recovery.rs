//! Copies of unsaved work, which outlive a crash.
//!
//! Each workbench has a lock file of its own, and a copy beside it. The system lets go of a lock
//! when its process dies, so a copy whose lock can be taken has been left behind. The lock file
//! holds the path that the work belongs in, then a zero byte and that file's fingerprint.

use std::fs::{self, DirBuilder, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use bitbench_bits::sorting;

use crate::writer::Writer;
use crate::{Fingerprint, LoadError, Session};

/// No path has this in it.
const SEPARATOR: char = '\0';

/// One workbench's place for its unsaved work. Only its owner can read it.
#[derive(Debug)]
pub struct Recovery {
    lock: File,
    lock_path: PathBuf,
    basis: Option<Fingerprint>,
    writer: Writer,
}

/// Work that a workbench left behind. While this is held, no other workbench is offered it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Orphan {
    /// The place that it is in. To go on using it is to take the work over.
    pub recovery: Recovery,
    /// The work, or why it cannot be opened.
    pub session: Result<Session, LoadError>,
    /// The file that it was last saved to.
    pub origin: Option<PathBuf>,
}

impl Recovery {
    /// Takes a new place in `folder`.
    ///
    /// # Errors
    /// If the folder or a file in it cannot be made, or the file cannot be locked.
    pub fn new(folder: &Path) -> io::Result<Self> {
        create_private_folder(folder)?;
        let mut builder = tempfile::Builder::new();
        let lock = builder.prefix("unsaved-").suffix(".lock").tempfile_in(folder)?;
        lock.as_file().lock()?;
        let (lock, lock_path) = lock.keep()?;
        Ok(Self { lock, lock_path, basis: None, writer: Writer::default() })
    }

    /// Sets the [`basis`](Self::basis), which is kept with each copy.
    #[must_use]
    pub fn based_on(mut self, basis: Option<Fingerprint>) -> Self {
        self.basis = basis;
        self
    }

    /// What the work's file held when it was last read or saved, if that is known. If the file
    /// now holds something else, saving the work there would destroy it.
    pub fn basis(&self) -> Option<Fingerprint> {
        self.basis
    }

    /// The newest work in `folder` that was left behind.
    pub fn orphan(folder: &Path) -> Option<Orphan> {
        let mut copies = Vec::new();
        for entry in folder.read_dir().ok()?.flatten() {
            let path = entry.path();
            if path.extension().is_some_and(|extension| extension == "ron") {
                let modified = entry.metadata().and_then(|found| found.modified());
                copies.push((modified.ok(), path));
            }
        }
        sorting::sort(&mut copies);
        copies.iter().rev().find_map(|(_, copy)| Orphan::claim(copy))
    }

    /// Where the copy is.
    pub fn path(&self) -> PathBuf {
        self.lock_path.with_extension("ron")
    }

    /// Replaces the copy with `session`, which belongs in the file `origin`.
    ///
    /// # Errors
    /// If it cannot be written. The copy before it then stays.
    pub fn keep(&mut self, session: &Session, origin: Option<&Path>) -> io::Result<()> {
        let folder = self.lock_path.parent().unwrap_or(Path::new("."));
        // A temporary file is private from the start, and is removed if the disk is full. It has
        // to outlive the process and not the machine, so no key waits for the disk.
        let mut draft = tempfile::Builder::new().prefix("draft-").tempfile_in(folder)?;
        draft.write_all(self.writer.text(session).as_bytes())?;
        self.note_origin(origin)?;
        draft.persist(self.path())?;
        Ok(())
    }

    fn note_origin(&mut self, origin: Option<&Path>) -> io::Result<()> {
        let mut note = origin.and_then(Path::to_str).unwrap_or_default().to_owned();
        if let Some(basis) = self.basis {
            note += &format!("{SEPARATOR}{basis}");
        }
        self.lock.rewind()?;
        self.lock.write_all(note.as_bytes())?;
        self.lock.set_len(note.len() as u64)
    }

    /// Removes the copy, once the work is saved or given up.
    pub fn discard(&self) {
        _ = fs::remove_file(self.path());
    }
}

impl Drop for Recovery {
    fn drop(&mut self) {
        if !self.path().exists() {
            _ = fs::remove_file(&self.lock_path);
        }
    }
}

impl Orphan {
    /// Takes the lock of `copy`, unless its workbench still holds that.
    fn claim(copy: &Path) -> Option<Self> {
        let lock_path = copy.with_extension("lock");
        let mut lock = File::options().read(true).write(true).open(&lock_path).ok()?;
        lock.try_lock().ok()?;

        // The work is worth offering even if its origin is lost.
        let mut note = String::new();
        _ = lock.read_to_string(&mut note);
        let (origin, basis) = note.split_once(SEPARATOR).unwrap_or((&note, ""));
        let basis = Fingerprint::parse(basis);
        Some(Self {
            recovery: Recovery { lock, lock_path, basis, writer: Writer::default() },
            session: Session::read(copy).and_then(|text| Session::parse(&text)),
            origin: if origin.is_empty() { None } else { Some(origin.into()) },
        })
    }
}

fn create_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}
