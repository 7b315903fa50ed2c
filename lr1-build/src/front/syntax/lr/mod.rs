//! The reader of `.lr` files: proc-macro2 splits them, and syn reads the Rust in them.

mod cursor;
mod directives;
mod lexical;
mod nesting;
mod offsets;
mod repeatable;
mod rules;
mod rust;
#[cfg(test)]
mod tests;
mod tokens;

use std::path::{Path, PathBuf};

use cursor::{Cursor, Read, Text};
use offsets::Offsets;

use super::ast::{File, Located};
use super::decode::Loader;
use crate::base::diagnostics::{FileId, Problem, Problems, Sources};

/// How deep files may include one another.
const MAX_INCLUDE_DEPTH: usize = 64;
/// After this many syntax errors, the rest would be noise.
const MAX_ERRORS: usize = 20;

pub(super) fn parse(file: FileId, loader: Loader, sources: &mut Sources, problems: &mut Problems) -> Option<File> {
    let mut reader =
        Reader { file: File::default(), loader, sources, problems, open: Vec::new(), done: Vec::new(), errors: 0 };
    reader.read_file(file);
    (!reader.problems.has_errors()).then_some(reader.file)
}

struct Reader<'a> {
    file: File,
    loader: Loader,
    sources: &'a mut Sources,
    problems: &'a mut Problems,
    /// The files that are being read, outermost first, and those that have been.
    open: Vec<PathBuf>,
    done: Vec<PathBuf>,
    errors: usize,
}

impl Reader<'_> {
    fn report(&mut self, problem: Problem) {
        self.errors += 1;
        if self.errors <= MAX_ERRORS {
            self.problems.push(problem);
        }
    }

    fn read_file(&mut self, id: FileId) {
        let source = self.sources[id].text.clone();
        let text = Text { file: id, source: &source, offsets: &Offsets::new(&source) };
        self.open.push(identity(&self.sources[id].path));
        let errors_before = self.errors;
        let items = |cursor: &Cursor<'_>| {
            self.items(cursor);
            Ok(())
        };
        // Rust that was refused leaves tokens over too, and one message is enough.
        if let Err(problem) = lexical::split(text).and_then(|tokens| Cursor::over(text, tokens, text.end(), items))
            && self.errors == errors_before
        {
            self.report(problem);
        }
        self.done.extend(self.open.pop());
    }

    fn items(&mut self, cursor: &Cursor<'_>) {
        while !cursor.is_empty() && self.errors < MAX_ERRORS {
            if let Err(problem) = self.item(cursor) {
                self.report(problem);
                cursor.skip_item();
            }
        }
    }

    fn item(&mut self, cursor: &Cursor<'_>) -> Read {
        let docs = cursor.docs()?;
        if cursor.is_empty() {
            Ok(())
        } else if cursor.is_use() {
            cursor.rust::<syn::ItemUse>("a `use` line").map(|(_, code)| self.file.uses.push(code))
        } else if cursor.is_punct("%") && cursor.directive_name().as_deref() != Some("inline") {
            self.directive(cursor)
        } else {
            self.rule(cursor, docs).map(|rule| self.file.rules.push(rule))
        }
    }

    fn include(&mut self, name: &Located<String>) {
        let includer = &self.sources[name.at.file];
        let path = includer.path.with_file_name(&name.value);
        let shown = Path::new(&includer.name).with_file_name(&name.value).to_string_lossy().into_owned();
        let identity = identity(&path);
        if self.open.contains(&identity) {
            let problem = Problem::error(format!("`{shown}` includes itself")).label(name.at, "this closes the cycle");
            self.report(problem.help("remove this line: every file sees the rules and tokens of all the others"));
        } else if self.open.len() == MAX_INCLUDE_DEPTH {
            self.report(Problem::error(format!("includes nest more than {MAX_INCLUDE_DEPTH} deep")).label(name.at, ""));
        } else if !self.done.contains(&identity) {
            match self.loader.load(&path, &shown, Some(name.at), self.sources) {
                Ok(id) => self.read_file(id),
                Err(problem) => self.report(problem),
            }
        }
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
