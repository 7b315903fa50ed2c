//! Text to syntax: a reader for each file format, all giving one [`ast::File`].

pub(crate) mod ast;
pub(crate) mod bnf;
mod decode;
mod lr;
mod plain;
pub(crate) mod words;
pub(crate) mod yacc;

use std::path::Path;

use self::decode::Loader;
use crate::base::diagnostics::{FileId, Location, Problem, Problems, Sources};

/// Reads a grammar, by the reader that its extension names. `name` is what messages call it.
pub(crate) fn read(path: &Path, name: &str, sources: &mut Sources, problems: &mut Problems) -> Option<ast::File> {
    let mut loader = Loader::default();
    let file = loader.load(path, name, None, sources).map_err(|problem| problems.push(problem)).ok()?;
    parse(file, loader, sources, problems)
}

/// [`read`], from memory.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn read_text(name: &str, text: &str, sources: &mut Sources, problems: &mut Problems) -> Option<ast::File> {
    let file =
        sources.push(crate::base::diagnostics::SourceFile::new(name.into(), name.to_owned(), decode::normalise(text)));
    parse(file, Loader::default(), sources, problems)
}

/// Only decodes a file, for a notation that is translated and not read.
#[cfg(feature = "cli")]
pub(crate) fn load(path: &Path, name: &str, sources: &mut Sources, problems: &mut Problems) -> Option<FileId> {
    Loader::default().load(path, name, None, sources).map_err(|problem| problems.push(problem)).ok()
}

fn is_yacc(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| ["y", "yy", "ypp", "yxx", "y++"].iter().any(|it| extension.eq_ignore_ascii_case(it)))
}

fn parse(file: FileId, loader: Loader, sources: &mut Sources, problems: &mut Problems) -> Option<ast::File> {
    let source = &sources[file];
    if is_yacc(&source.path) {
        yacc::parse(file, &source.text, problems)
    } else if source.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bnf")) {
        bnf::parse(file, &source.text, problems)
    } else if source.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lalrpop")) {
        let help = format!("translate it first: `lr1 import {} -o grammar.lr`", source.name);
        problems.push(Problem::error("this is a LALRPOP grammar").label(Location::new(file, 0..0), "").help(help));
        None
    } else {
        lr::parse(file, loader, sources, problems)
    }
}
