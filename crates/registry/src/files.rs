//! `KEY=@PATH`: a value that is taken from a file, where a person types a name.
//!
//! [`Coder::named`](crate::Coder::named) never opens a file, so that a session from a stranger
//! cannot make it read one.

use std::path::Path;

use bitbench_algebra::SparseMatrix;
use bitbench_bits::file::{decode_text, read_bytes};
use bitbench_bits::text::{abridged, join, printable};

use crate::{Entry, Error, Param, Spec, codes};

/// The most bytes in a file. A matrix is held in far fewer than it takes to write out.
const MAX_FILE_BYTES: usize = 64 << 20;

/// The path in a value of the form `@PATH`, which may be in double quotes.
fn path_in(value: &str) -> Option<&str> {
    Some(value.trim_start_matches('"').strip_prefix('@')?.trim_matches('"'))
}

/// Refuses a `spec` that still names a file.
pub(crate) fn refuse_paths(spec: &Spec) -> Result<(), Error> {
    for (key, value) in &spec.settings {
        if path_in(value).is_some() {
            let reason = format!(
                "`{}` names a file, which is read only where a name is typed; a session or a \
                 program must give the value itself",
                abridged(value)
            );
            return Err(Error::parameter(&abridged(key), reason));
        }
    }
    Ok(())
}

/// `name` with the content of the file in place of each `@PATH` that is the value of a code's
/// parameter. A matrix is written on one line. Other values lose their lines that start with `#`.
///
/// Call it only on text that the user has just typed. Whatever else is wrong with `name` is left
/// for [`Coder::named`](crate::Coder::named) to say.
///
/// # Errors
/// [`Error::Parameter`] if a file cannot be read, or does not hold one value of its parameter.
pub fn expand_files(name: &str) -> Result<String, Error> {
    let mut stages = match Spec::chain(name) {
        Ok(stages) if name.contains('@') => stages,
        _ => return Ok(name.into()),
    };
    for stage in &mut stages {
        let Ok((entry, spec)) = Entry::choose(codes(), "code", stage) else {
            return Ok(name.into());
        };
        // In `linear:@g.txt` the path is the value of the main parameter.
        if spec.preset.as_deref().and_then(path_in).is_some() {
            *stage = entry.descriptor().spell_out(&spec)?;
        }
        for (key, value) in &mut stage.settings {
            if let Some(param) = entry.descriptor().params.iter().find(|it| it.answers_to(key))
                && let Some(path) = path_in(value)
            {
                *value = value_in_file(param, path)
                    .map_err(|reason| Error::parameter(param.key, reason))?;
            }
        }
    }
    Ok(Spec::join(&stages))
}

fn value_in_file(param: &Param, path: &str) -> Result<String, String> {
    if path.is_empty() {
        return Err("expected the path of a file after @".into());
    }
    let shown = printable(path);
    let text = read_bytes(Path::new(path), MAX_FILE_BYTES)
        .and_then(decode_text)
        .map_err(|error| format!("cannot read {shown}: {error}"))?;
    if param.is_matrix {
        let matrix: SparseMatrix = text.parse().map_err(|error| format!("{shown}, {error}"))?;
        return Ok(matrix.to_string());
    }
    let lines = text.lines().map(str::trim);
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let value = join(lines, "\n");
    // Text that set another key, or chained another code, would change what was typed.
    match format!("code:key={value}").parse::<Spec>() {
        Ok(spec) if spec.settings.len() == 1 && path_in(&value).is_none() => Ok(value),
        Err(Error::Limit(limit)) => Err(format!("{shown}: {limit}")),
        _ => Err(format!("{shown} must hold one value, and nothing else")),
    }
}
