//! The arguments of `lr1 fmt`, and the reading and writing of its files.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};

use super::format_file;
use crate::base::diagnostics::Sources;
use crate::base::limits::Limit;
use crate::cli::check::workspace;
use crate::cli::files::require_file;
use crate::cli::messages::{for_people, to_stderr};
use crate::cli::{Failure, Outcome, stdout};
use crate::front::files::{Disk, Files};
use crate::output::write_if_changed;

/// The extensions of the other notations that lr1 reads. A `.lr` grammar may have any but these.
const OTHER_NOTATIONS: [&str; 7] = ["y", "yy", "ypp", "yxx", "y++", "bnf", "lalrpop"];
/// One byte more than a grammar may have is enough for the front end to refuse it.
const MAX_BYTES: usize = Limit::BYTES.most + 1;

/// Format .lr files in place
#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    /// The files, or `-` for standard input and output [default: every .lr grammar of the Cargo workspace]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write nothing, and exit with 1 if a file is not formatted
    #[arg(long)]
    check: bool,
}

impl Args {
    pub(in crate::cli) fn run(mut self) -> Outcome {
        for path in self.files.iter().filter(|path| !is_standard_input(path)) {
            require_file(path)?;
            if is_other_notation(path) {
                return Err(Failure::Usage(format!("{} is not a .lr file, and cannot be formatted", path.display())));
            }
        }
        if self.files.is_empty() {
            self.files = workspace::grammars()?;
            self.files.retain(|path| !is_other_notation(path));
        }
        let mut outcome = Ok(());
        for path in &self.files {
            match self.format(path) {
                Ok(()) => {}
                Err(Failure::Other(error)) if !is_standard_input(path) => {
                    to_stderr(&format!("error: {error:#}"));
                    outcome = Err(Failure::Reported);
                }
                Err(Failure::Reported) => outcome = Err(Failure::Reported),
                Err(failure) => return Err(failure),
            }
        }
        outcome
    }

    fn format(&self, path: &Path) -> Outcome {
        let name = if is_standard_input(path) { "<stdin>".into() } else { path.to_string_lossy() };
        let bytes = read(path).with_context(|| format!("cannot read {name}"))?;
        let mut sources = Sources::default();
        let formatted = format_file(&bytes, &name, &mut sources).map_err(|problems| {
            problems.iter().for_each(|problem| to_stderr(&for_people(problem, &sources)));
            Failure::Reported
        })?;
        let is_changed = formatted.as_bytes() != bytes;
        if self.check && is_changed {
            to_stderr(&format!("error: {name} is not formatted"));
            return Err(Failure::Reported);
        } else if !self.check && is_standard_input(path) {
            let mut output = stdout();
            output.write_all(formatted.as_bytes())?;
            output.flush()?;
        } else if is_changed {
            // The file is replaced and not written to, so its permissions alone would not protect it.
            if path.metadata()?.permissions().readonly() {
                return Err(anyhow!("cannot write {name}: it is read-only").into());
            }
            write_if_changed(path, &formatted)?;
        }
        Ok(())
    }
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

fn is_other_notation(path: &Path) -> bool {
    path.extension().is_some_and(|extension| OTHER_NOTATIONS.iter().any(|other| extension.eq_ignore_ascii_case(other)))
}

fn read(path: &Path) -> anyhow::Result<Vec<u8>> {
    if is_standard_input(path) {
        let mut bytes = Vec::new();
        io::stdin().take(MAX_BYTES as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    } else if path.is_file() {
        Ok(Disk.read(path, MAX_BYTES)?)
    } else {
        // A pipe cannot be formatted in place, and opening one may wait for ever.
        Err(anyhow!("it is not a regular file"))
    }
}
