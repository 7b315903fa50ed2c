//! Asks the front end for the syntax errors of one file, apart from the files that it includes.

use std::io;
use std::path::{Path, PathBuf};

use crate::base::diagnostics::{Problem, Problems, Severity, Sources};
use crate::front::cfg::Cfg;
use crate::front::files::Files;
use crate::front::syntax;

/// One file, whose path is empty. Every other file exists and holds nothing.
struct Alone<'a>(&'a [u8]);

impl Files for Alone<'_> {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        Ok(if path.as_os_str().is_empty() { self.0[..self.0.len().min(max_bytes)].to_vec() } else { Vec::new() })
    }

    fn canonical_path(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

pub(super) fn check(bytes: &[u8], name: &str, sources: &mut Sources) -> Result<(), Vec<Problem>> {
    let mut problems = Problems::default();
    syntax::read(&Alone(bytes), Path::new(""), name, &Cfg::default(), sources, &mut problems);
    // A repeated directive is well formed, and with the grammar's real features it may not even be repeated.
    let is_about_syntax = |problem: &&Problem| !problem.message.ends_with("is given twice");
    let errors: Vec<_> = problems.iter().filter(is_about_syntax).cloned().collect();
    if errors.iter().any(|problem| problem.severity == Severity::Error) { Err(errors) } else { Ok(()) }
}
