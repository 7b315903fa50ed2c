//! Imports point down the layers that docs/architecture.md describes.

use std::fs;
use std::path::{Path, PathBuf};

use lr1_tests::root;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A crate's layers from the top. Modules of one layer do not import each other either.
type Layers = &'static [&'static [&'static str]];

const GENERATOR: Layers = &[
    &["cli"],
    &["config"],
    &["pipeline", "output"],
    &["codegen"],
    &["run"],
    &["compile"],
    &["lr::explain"],
    &["lr::methods"],
    &["lr::table"],
    &["lr::automaton"],
    &["lr::items"],
    &["front::expand"],
    &["front::syntax"],
    &["front::files", "front::cfg"],
    &["grammar"],
    &["base::limits"],
    &["base::diagnostics"],
    &["base::collections", "base::cancellation"],
];

const RUNTIME: Layers = &[
    &["format1", "format2", "internals", "requirements"],
    &["drivers"],
    &["tree"],
    &["engine", "lexer"],
    &["values"],
    &["errors"],
    &["tables"],
    &["base"],
];

#[test]
fn the_generators_imports_point_down() {
    assert_eq!(violations_in("lr1-build", GENERATOR), [""; 0]);
}

#[test]
fn the_runtimes_imports_point_down() {
    assert_eq!(violations_in("lr1-rt", RUNTIME), [""; 0]);
}

#[test]
fn every_way_to_point_up_is_seen() {
    let count = |code| violations("tables::cells", code, RUNTIME).len();
    assert_eq!(count("use crate::base::Span; use super::State; // crate::engine"), 0);
    assert_eq!(count("pub(crate) fn f() {} mod inner { use super::super::State; }"), 0);
    assert_eq!(count("#[cfg(test)] mod tests { use crate::engine::Parser; }"), 0);
    assert_eq!(count("use crate::engine::Parser;"), 1);
    assert_eq!(count("use crate::{base::Span, errors::{Error, Expected}};"), 2);
    assert_eq!(count("use super::super::lexer;"), 1);
    assert_eq!(count("fn f() { m!(crate::drivers::whole::parse()); }"), 1);
    // The crate's root exports items of every layer.
    assert_eq!(count("use crate::Error;"), 1);
    assert_eq!(violations("engine::step", "use crate::lexer::Lexer;", RUNTIME).len(), 1);
}

fn violations_in(package: &str, layers: Layers) -> Vec<String> {
    let source = root().join(package).join("src");
    let mut found = Vec::new();
    for file in rust_files(&source) {
        let path = file.strip_prefix(&source).unwrap().with_extension("");
        let names: Vec<_> = path.iter().map(|name| name.to_str().unwrap()).filter(|&name| name != "mod").collect();
        let (module, is_test) = (
            names.join("::"),
            names.iter().any(|name| ["tests", "testing"].contains(name) || name.ends_with("_tests")),
        );
        let holds_layers = layers.concat().iter().any(|layer| layer.starts_with(&format!("{module}::")));
        // Tests may drive the whole pipeline.
        if !is_test && !holds_layers && !["lib", "bin"].contains(&names[0]) {
            found.extend(violations(&module, &fs::read_to_string(&file).unwrap(), layers));
        }
    }
    found
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// The paths in the code of `module` that lead neither into its own part of the crate nor down.
fn violations(module: &str, code: &str, layers: Layers) -> Vec<String> {
    let part_of = |path: &str| {
        let is_inside = |part: &&&str| format!("{path}::").starts_with(&format!("{part}::"));
        layers.iter().enumerate().find_map(|(depth, parts)| Some((depth, *parts.iter().find(is_inside)?)))
    };
    let own = part_of(module).unwrap_or_else(|| panic!("`{module}` is in no layer"));
    let mut paths = Vec::new();
    find_paths(code.parse().unwrap(), module, &mut paths);
    paths.retain(|path| !part_of(path).is_some_and(|part| part == own || part.0 > own.0));
    paths.iter().map(|path| format!("{module} uses {path}")).collect()
}

/// Adds each path that starts with `crate` or `super`, as a path from the crate's root.
fn find_paths(code: TokenStream, module: &str, paths: &mut Vec<String>) {
    let tokens: Vec<_> = code.into_iter().collect();
    let mut rest = &tokens[..];
    while let Some(token) = rest.first() {
        rest = match rest {
            [TokenTree::Ident(first), TokenTree::Punct(_), ..] if first == "crate" || first == "super" => {
                follow_path(rest, module.split("::").map(String::from).collect(), paths)
            }
            [TokenTree::Ident(keyword), TokenTree::Ident(name), TokenTree::Group(body), after @ ..]
                if keyword == "mod" =>
            {
                if name != "tests" {
                    find_paths(body.stream(), &format!("{module}::{name}"), paths);
                }
                after
            }
            _ => {
                if let TokenTree::Group(group) = token {
                    find_paths(group.stream(), module, paths);
                }
                &rest[1..]
            }
        };
    }
}

/// Adds the path, or each path of the `use` tree, at the start of `tokens`, and gives the tokens after it.
fn follow_path<'t>(tokens: &'t [TokenTree], mut path: Vec<String>, paths: &mut Vec<String>) -> &'t [TokenTree] {
    let is = |token: &TokenTree, sign| matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign);
    match &tokens[0] {
        TokenTree::Ident(name) if name == "crate" => path.clear(),
        TokenTree::Ident(name) if name == "super" => drop(path.pop()),
        TokenTree::Ident(name) => path.push(name.to_string()),
        TokenTree::Group(list) if list.delimiter() == Delimiter::Brace => {
            let list: Vec<_> = list.stream().into_iter().collect();
            for tree in list.split(|token| is(token, ',')).filter(|tree| !tree.is_empty()) {
                follow_path(tree, path.clone(), paths);
            }
            return &tokens[1..];
        }
        _ => {}
    }
    match &tokens[1..] {
        [first, second, rest @ ..] if is(first, ':') && is(second, ':') => follow_path(rest, path, paths),
        rest => {
            paths.push(path.join("::"));
            rest
        }
    }
}
