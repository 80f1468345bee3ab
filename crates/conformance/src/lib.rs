//! The laws that every bitbench scheme must pass.
//!
//! A scheme's crate brings them in with one line, naming the settings worth trying:
//!
//! ```standalone_crate
//! #[cfg(test)]
//! bitbench_conformance::laws!("hamming", "hamming:order=rtl,extended=true");
//! ```
//!
//! The scheme's worked examples are always tried too. Inputs are tried from the shortest and the
//! lightest up, so a [`Violation`] names the smallest one that was found to fail.

mod code;
mod descriptor;
mod figures;
mod inputs;
mod law;
mod probe;
mod protocol;
mod short_forms;
mod statement;
mod wrapper;

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use bitbench_registry::{Coder, Error};
pub use figures::figures;
pub use law::Law;
pub use wrapper::{capabilities, check_wrapper};

/// A law that a scheme breaks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The scheme with its settings.
    pub scheme: String,
    /// The law that is broken.
    pub broken: Law,
    /// The [name](Law::name) of the broken law.
    pub law: &'static str,
    /// The smallest input that breaks it, and what happens.
    pub evidence: String,
}

impl Violation {
    fn new(scheme: &str, broken: Law, evidence: String) -> Self {
        Self { scheme: scheme.into(), broken, law: broken.name(), evidence }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} breaks the law \"{}\": {}", self.scheme, self.law, self.evidence)
    }
}

impl std::error::Error for Violation {}

/// Why a law does not hold.
struct Evidence(String);

impl<E: std::error::Error> From<E> for Evidence {
    fn from(error: E) -> Self {
        Self(format!("it refuses: {error}"))
    }
}

type Holds = Result<(), Evidence>;

/// Returns the formatted evidence unless the condition holds.
macro_rules! require {
    ($condition:expr, $($evidence:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Evidence(format!($($evidence)+)));
        }
    }};
}
use require;

/// Runs one law on the `input` that is described. A panic breaks it too.
fn judge(
    scheme: &str,
    law: Law,
    input: &str,
    test: impl FnOnce() -> Holds,
) -> Result<(), Violation> {
    let what = match catch_unwind(AssertUnwindSafe(test)) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(Evidence(what))) => what,
        Err(_) => "it panics".into(),
    };
    Err(Violation::new(scheme, law, format!("{input}{what}")))
}

/// Holds the code, chain or protocol that `scheme` names to every law.
///
/// # Errors
/// The first law that it breaks.
pub fn check(scheme: &str) -> Result<(), Violation> {
    let as_code = match Coder::named(scheme) {
        Ok(coder) => {
            code::check(&coder)?;
            let stages: Vec<_> = coder.stages().iter().map(|stage| &stage.args).collect();
            return statement::check(&stages);
        }
        Err(error) => error,
    };
    let as_protocol = match bitbench_registry::protocol::named(scheme) {
        Ok((_, args)) => {
            protocol::check(scheme)?;
            return statement::check(&[&args]);
        }
        Err(error) => error,
    };
    let error = if matches!(as_code, Error::UnknownScheme(_)) { as_protocol } else { as_code };
    Err(Violation::new(scheme, Law::Builds, error.to_string()))
}

/// Holds the descriptor of the scheme in `scheme` to its laws, and each of its examples to all.
///
/// # Errors
/// The first law that it breaks.
pub fn check_descriptor(scheme: &str) -> Result<(), Violation> {
    let name = scheme.split([':', ',', '+']).next().unwrap_or_default();
    let codes = bitbench_registry::codes().iter().map(|entry| entry.descriptor());
    let protocols = bitbench_registry::protocol::all().iter().map(|entry| entry.descriptor());
    match codes.chain(protocols).find(|descriptor| descriptor.name == name) {
        Some(descriptor) => descriptor::check(descriptor),
        None => check(scheme),
    }
}

/// Writes the tests that hold a scheme to the laws, under each of the given settings.
#[macro_export]
macro_rules! laws {
    ($first:expr $(, $others:expr)* $(,)?) => {
        #[test]
        fn the_descriptor_and_its_examples_obey_the_laws() {
            $crate::check_descriptor($first).unwrap_or_else(|violation| panic!("{violation}"));
        }

        #[test]
        fn each_setting_obeys_the_laws() {
            for scheme in [$first $(, $others)*] {
                $crate::check(scheme).unwrap_or_else(|violation| panic!("{violation}"));
            }
        }
    };
}
