//! The reader of `.lr` files.
//!
//! A file is a sequence of *items*: `use` lines, [`directives`] and [`rules`]. proc-macro2 splits the text into Rust's
//! tokens ([`tokenize`]), a [`cursor`] walks over them, and syn reads the Rust between them ([`rust`]).
//!
//! A grammar with mistakes is read twice. [`parse`] finds the errors to report. After each one it skips generously,
//! as an error that only follows from an earlier one is noise. [`parse_partial`] then reports nothing, and so is
//! free to guess where each item starts and what it lacks ([`partial`]).

mod attributes;
mod cursor;
mod directives;
mod layout;
mod lexemes;
mod nesting;
mod offsets;
mod partial;
mod printable;
mod rules;
mod rust;
#[cfg(test)]
mod tests;
mod tokenize;
mod tokens;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use cursor::{Cursor, Read, Text};
use offsets::Offsets;

use super::ast::{File, Located, Name};
use super::loader::Loader;
use crate::base::diagnostics::{FileId, Problem, Problems};
use crate::front::cfg::Cfg;

/// How deep files may include one another.
const MAX_INCLUDE_DEPTH: usize = 64;
/// After this many syntax errors, the rest would be noise.
const MAX_ERRORS: usize = 20;
/// A text with this many errors is no grammar, and its partial tree is not worth more time.
const MAX_ERRORS_IN_PARTIAL_TREE: usize = 1_000;

/// Reads the file `main` and those that it includes. Gives `None` if it has reported an error.
pub(super) fn parse(main: FileId, loader: &mut Loader<'_>, cfg: &Cfg, problems: &mut Problems) -> Option<File> {
    let mut reader = Reader::new(loader, cfg, Pass::Report(problems));
    reader.read_file(main);
    (reader.errors == 0).then(|| reader.finish())
}

/// Reads as many items as it can from a grammar that has errors.
pub(super) fn parse_partial(main: FileId, loader: &mut Loader<'_>, cfg: &Cfg) -> File {
    let loaded = loader.sources.enumerate().map(|(id, file)| (loader.files.canonical_path(&file.path), id)).collect();
    let mut reader = Reader::new(loader, cfg, Pass::Partial { loaded });
    reader.read_file(main);
    reader.finish()
}

/// Which of the two readings this is.
enum Pass<'a> {
    Report(&'a mut Problems),
    Partial {
        /// The files that the first reading has added to the sources, by their canonical paths.
        loaded: HashMap<PathBuf, FileId>,
    },
}

struct Reader<'a, 'files> {
    /// The items that have been read so far, of all files.
    file: File,
    loader: &'a mut Loader<'files>,
    cfg: &'a Cfg,
    /// Whether the item that is being read is turned off by a `#[cfg(…)]`.
    is_disabled: bool,
    tested_features: Vec<Name>,
    pass: Pass<'a>,
    /// The canonical paths of the files that are being read, outermost first.
    open: Vec<PathBuf>,
    /// The canonical paths of the files that have been read to their end, each with whether it was disabled then.
    finished: HashSet<(PathBuf, bool)>,
    errors: usize,
}

impl<'a, 'files> Reader<'a, 'files> {
    fn new(loader: &'a mut Loader<'files>, cfg: &'a Cfg, pass: Pass<'a>) -> Self {
        Self {
            file: File::default(),
            loader,
            cfg,
            is_disabled: false,
            tested_features: Vec::new(),
            pass,
            open: Vec::new(),
            finished: HashSet::new(),
            errors: 0,
        }
    }

    fn finish(self) -> File {
        File { tested_features: self.tested_features, ..self.file }
    }

    fn report(&mut self, problem: Problem) {
        self.errors += 1;
        if let Pass::Report(problems) = &mut self.pass
            && self.errors <= MAX_ERRORS
        {
            problems.push(problem);
        }
    }

    fn has_given_up(&self) -> bool {
        match self.pass {
            Pass::Report(_) => self.errors >= MAX_ERRORS,
            Pass::Partial { .. } => self.errors >= MAX_ERRORS_IN_PARTIAL_TREE,
        }
    }

    fn read_file(&mut self, file: FileId) {
        // The text is copied because an `%include` adds to the sources while this file is being read.
        let source = self.loader.sources[file].text.clone();
        self.open.push(self.loader.files.canonical_path(&self.loader.sources[file].path));
        match self.pass {
            Pass::Report(_) => self.read_whole(file, &source),
            Pass::Partial { .. } => self.read_in_pieces(file, &source),
        }
        self.finished.extend(self.open.pop().map(|path| (path, self.is_disabled)));
    }

    fn read_whole(&mut self, file: FileId, source: &str) {
        let text = Text { file, source, offsets: &Offsets::new(source, 0..source.len()) };
        let errors_before = self.errors;
        let result = tokenize::tokenize(text)
            .and_then(|tokens| Cursor::over(text, tokens, text.end(), |cursor| self.items(cursor)));
        // Where syn has refused some Rust, it also complains of the tokens that it left over. One message is enough.
        if let Err(problem) = result
            && self.errors == errors_before
        {
            self.report(problem);
        }
    }

    /// Reads items up to the cursor's end. It reports their errors itself, and so always gives `Ok`.
    fn items(&mut self, cursor: &Cursor<'_>) -> Read {
        while !cursor.is_empty() && !self.has_given_up() {
            let start = cursor.here();
            if let Err(problem) = self.item(cursor) {
                self.report(problem);
                cursor.skip_item();
            }
            self.file.items.push(cursor.since(start));
        }
        Ok(())
    }

    fn item(&mut self, cursor: &Cursor<'_>) -> Read {
        let attributes = self.attributes(cursor)?;
        self.read_item(&attributes, |reader| {
            if cursor.is_empty() {
                Ok(())
            } else if cursor.is_use() {
                let (_, line) = cursor.rust::<syn::ItemUse>("a `use` line")?;
                reader.file.uses.push(attributes.with_use(cursor, line));
                Ok(())
            } else if cursor.is_punct("%") && cursor.directive_name().as_deref() != Some("inline") {
                reader.directive(cursor, &attributes)
            } else {
                reader.rule(cursor, &attributes)
            }
        })
    }

    /// Reads the items of the file that an `%include` names, unless they have been read already.
    fn include(&mut self, name: &Located<String>) {
        let includer = &self.loader.sources[name.at.file];
        let path = includer.path.with_file_name(&name.value);
        let shown = Path::new(&includer.name).with_file_name(&name.value).to_string_lossy().into_owned();
        let canonical = self.loader.files.canonical_path(&path);
        if self.open.contains(&canonical) {
            let problem = Problem::error(format!("`{shown}` includes itself")).label(name.at, "this closes the cycle");
            self.report(problem.help("remove this line: every file sees the rules and tokens of all the others"));
        } else if self.open.len() == MAX_INCLUDE_DEPTH {
            self.report(Problem::error(format!("includes nest more than {MAX_INCLUDE_DEPTH} deep")).label(name.at, ""));
        } else if ![false, self.is_disabled].iter().any(|&was| self.finished.contains(&(canonical.clone(), was))) {
            let file = match &self.pass {
                Pass::Partial { loaded } if loaded.contains_key(&canonical) => Ok(loaded[&canonical]),
                _ => self.loader.load(&path, &shown, Some(name.at)),
            };
            match file {
                Ok(file) => self.read_file(file),
                // As with a `mod` in Rust, a disabled file need not exist.
                Err(_) if self.is_disabled => {}
                Err(problem) => self.report(problem),
            }
        }
    }
}
