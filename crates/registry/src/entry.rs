//! A descriptor with its constructor, and the sorted list of those that crates submitted.

use std::sync::LazyLock;

use bitbench_bits::sorting;

use crate::{Args, Code, Descriptor, Error, Namespace, Spec, UnknownName, protocol, recognise};

/// What a crate submits to `inventory`: a scheme's descriptor and its constructor.
pub struct Entry<T: ?Sized> {
    descriptor: Descriptor,
    constructor: fn(&Args) -> Result<Box<T>, Error>,
}

/// The entry of a code.
pub type CodeEntry = Entry<dyn Code>;

inventory::collect!(CodeEntry);

inventory::submit!(Namespace::new("code", || descriptors(codes())));
inventory::submit!(Namespace::new("protocol", || descriptors(protocol::all())));

pub(crate) fn descriptors<'a, T: ?Sized>(entries: &[&'a Entry<T>]) -> Vec<&'a Descriptor> {
    entries.iter().map(|entry| entry.descriptor()).collect()
}

impl<T: ?Sized> Entry<T> {
    /// Pairs a descriptor with the function that builds the scheme from validated arguments.
    pub const fn new(
        descriptor: Descriptor,
        constructor: fn(&Args) -> Result<Box<T>, Error>,
    ) -> Self {
        Self { descriptor, constructor }
    }

    /// What the scheme says about itself.
    pub fn descriptor(&self) -> &Descriptor {
        &self.descriptor
    }

    /// Builds the scheme with the settings of `spec`.
    ///
    /// # Errors
    /// [`Error::Parameter`] if the descriptor or the constructor refuses a setting.
    pub fn build(&self, spec: &Spec) -> Result<(Box<T>, Args), Error> {
        let args = Args::resolve(&self.descriptor, spec)?;
        Ok(((self.constructor)(&args)?, args))
    }

    /// The one of `entries` that `typed` names in any of the ways that are [recognised](recognise),
    /// and the settings to build it with. `noun` says what the entries are, for the error.
    ///
    /// # Errors
    /// [`Error::UnknownScheme`] if the name fits none of them, or several.
    pub fn choose<'a>(
        entries: &[&'a Self],
        noun: &str,
        typed: &Spec,
    ) -> Result<(&'a Self, Spec), Error> {
        let (index, spec) = recognise(&descriptors(entries), noun, typed)?;
        Ok((entries[index], spec))
    }

    /// The one of `entries` called `name`. `noun` says what they are, for the error.
    ///
    /// # Errors
    /// [`Error::UnknownScheme`], with the words of [`lookup`](Self::lookup)'s error.
    pub fn find<'a>(entries: &[&'a Self], noun: &str, name: &str) -> Result<&'a Self, Error> {
        Ok(Self::lookup(entries, noun, name)?)
    }

    /// [`find`](Self::find), with an error whose parts can be matched on.
    ///
    /// # Errors
    /// If none of `entries` has that name or alias.
    pub fn lookup<'a>(
        entries: &[&'a Self],
        noun: &str,
        name: &str,
    ) -> Result<&'a Self, UnknownName> {
        if let Some(entry) = entries.iter().find(|entry| entry.descriptor.answers_to(name)) {
            return Ok(entry);
        }
        Err(UnknownName::among(&descriptors(entries), noun, name))
    }

    /// `entries` by family and name. The linker's order is unspecified.
    pub(crate) fn sorted<'a>(entries: impl IntoIterator<Item = &'a Self>) -> Vec<&'a Self> {
        let mut entries: Vec<_> = entries.into_iter().collect();
        sorting::sort_by_key(&mut entries, |entry| {
            (entry.descriptor.family, entry.descriptor.name)
        });
        entries
    }
}

/// Every code linked into the program, by family and name.
pub fn codes() -> &'static [&'static CodeEntry] {
    static CODES: LazyLock<Vec<&CodeEntry>> =
        LazyLock::new(|| Entry::sorted(inventory::iter::<CodeEntry>));
    &CODES
}
