//! Reads the text of a grammar into a syntax tree. There is a reader for each notation ([`lr`], [`yacc`] and
//! [`bnf`]), and all of them give an [`ast::File`].

pub(crate) mod ast;
mod bnf;
mod decode;
mod disabled;
mod foreign;
pub(crate) mod identifiers;
mod loader;
mod lr;
mod untyped;
pub(crate) mod words;
pub(crate) mod yacc;

use std::path::Path;

use self::loader::Loader;
use super::cfg::Cfg;
use super::files::Files;
use crate::base::diagnostics::{FileId, Location, Problem, Problems, Sources};

/// The syntax tree of a grammar that may have syntax errors.
pub(crate) struct Parsed {
    /// After an error in a `.lr` grammar, the tree holds every item that could be read, before and after the mistake.
    /// After an error in another notation it is empty.
    pub(crate) tree: ast::File,
    pub(crate) has_errors: bool,
}

impl Parsed {
    /// Gives the tree unless it is partial. Expanding a partial tree would report each lost rule as undefined.
    pub(crate) fn complete(self) -> Option<ast::File> {
        (!self.has_errors).then_some(self.tree)
    }
}

/// Reads a grammar and the files that it includes. The extension of `path` chooses the notation, and `name` is what
/// messages call the file.
pub(crate) fn read(
    files: &dyn Files,
    path: &Path,
    name: &str,
    cfg: &Cfg,
    sources: &mut Sources,
    problems: &mut Problems,
) -> Parsed {
    let main = FileId(sources.len() as u32);
    let mut loader = Loader::new(files, sources);
    let is_lr = is_lr(path);
    let (all_problems, problems) = (problems, &mut Problems::default());
    let tree = match loader.load(path, name, None) {
        Ok(_) if is_lr => lr::parse(main, &mut loader, cfg, problems),
        Ok(_) if is_yacc(path) => yacc::parse(main, &loader.sources[main].text, problems),
        Ok(_) if has_extension(path, "bnf") => bnf::parse(main, &loader.sources[main].text, problems),
        Ok(_) => {
            let help = format!("translate it first: `lr1 import {name} -o grammar.lr`");
            problems.push(Problem::error("this is a LALRPOP grammar").label(Location::new(main, 0..0), "").help(help));
            None
        }
        Err(problem) => {
            problems.push(problem);
            None
        }
    };
    let has_text = (main.0 as usize) < loader.sources.len();
    if tree.is_none()
        && has_text
        && let Some(error) = foreign::error(path, &loader.sources[main].text, Location::new(main, 0..0))
    {
        all_problems.push(error);
        return Parsed { tree: ast::File::default(), has_errors: true };
    }
    problems.iter().for_each(|problem| all_problems.push(problem.clone()));
    match tree {
        Some(tree) => Parsed { tree, has_errors: false },
        None if is_lr && has_text => Parsed { tree: lr::parse_partial(main, &mut loader, cfg), has_errors: true },
        None => Parsed { tree: ast::File::default(), has_errors: true },
    }
}

/// Reads `text` as if it were the file `name`, and gives its tree if it has no errors.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn read_text(name: &str, text: &str, sources: &mut Sources, problems: &mut Problems) -> Option<ast::File> {
    let mut files = super::files::Memory::default();
    files.insert(Path::new(name), text.to_owned());
    read(&files, Path::new(name), name, &Cfg::default(), sources, problems).complete()
}

/// Adds a file to `sources` without parsing it, for a notation that `lr1 import` translates by itself.
#[cfg(feature = "cli")]
pub(crate) fn load(path: &Path, name: &str, sources: &mut Sources, problems: &mut Problems) -> Option<FileId> {
    Loader::new(&super::files::Disk, sources).load(path, name, None).map_err(|problem| problems.push(problem)).ok()
}

/// Gives the text of a file as the readers see it, and so as locations count it.
#[cfg(feature = "cli")]
pub(crate) fn decoded(bytes: &[u8]) -> String {
    decode::decode(bytes).text
}

pub(crate) fn is_lr(path: &Path) -> bool {
    !(is_yacc(path) || has_extension(path, "bnf") || has_extension(path, "lalrpop"))
}

fn is_yacc(path: &Path) -> bool {
    ["y", "yy", "ypp", "yxx", "y++"].iter().any(|extension| has_extension(path, extension))
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// The advice for a rule that names the end of input.
pub(crate) const END_OF_INPUT_HELP: &str = "an entry point always reads its whole input, so leave it out at the end of one;\n\
    for a `;` that may be missing at the end of a line or of the input, declare `%line_end END before;` and write `(\";\" | END)`";
