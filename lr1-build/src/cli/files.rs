//! Checks and writes the files that are named on the command line.

use std::io::Write;
use std::path::Path;

use super::{Failure, Outcome};
use crate::base::diagnostics::Sources;
use crate::output::write_if_changed;

/// Fails unless `path` is a file. That is a usage error (exit status 2), and not an error in a grammar.
pub(super) fn require_file(path: &Path) -> Outcome {
    match path.metadata() {
        Ok(metadata) if metadata.is_dir() => Err(Failure::Usage(format!("{} is a folder, not a file", path.display()))),
        Ok(_) => Ok(()),
        Err(error) => Err(Failure::Usage(format!("cannot read {}: {error}", path.display()))),
    }
}

pub(super) fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

/// Fails if `output` is one of the grammar's own files.
pub(super) fn protect_grammar(output: Option<&Path>, sources: &Sources) -> Outcome {
    match output.filter(|output| sources.iter().any(|file| is_same_file(output, &file.path))) {
        Some(output) => Err(Failure::Usage(format!("{} is the grammar itself: name another output", output.display()))),
        None => Ok(()),
    }
}

/// Writes to the file that `-o` names, or else to standard output.
pub(super) fn write_output(output: Option<&Path>, text: &str) -> Outcome {
    match output {
        Some(path) => write_if_changed(path, text)?,
        None => std::io::stdout().write_all(text.as_bytes())?,
    }
    Ok(())
}
