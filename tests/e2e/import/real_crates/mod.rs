//! The LALRPOP grammars of published crates. Cargo fetches them, so these tests run only with `LR1_FETCH=1`.

mod comparison;

use std::path::{Path, PathBuf};

use lr1_tests::{Folder, may_fetch};

use crate::lr1;

/// Each crate's name and version, and the number of its grammars.
const CRATES: [(&str, &str, usize); 12] = [
    ("candid_parser", "0.4.1", 1),
    ("cedar-policy-core", "4.15.0", 2),
    ("glsl-lang", "0.8.1", 1),
    ("gluon_parser", "0.18.4", 1),
    ("miden-assembly-syntax", "0.23.5", 1),
    ("nickel-lang-parser", "0.4.0", 1),
    ("partiql-parser", "0.15.0", 1),
    ("rustpython-parser", "0.4.0", 1),
    ("solang-parser", "0.3.5", 1),
    // Later versions have no LALRPOP grammar.
    ("starlark_syntax", "0.13.0", 1),
    ("vrl", "0.40.0", 2),
    ("wgsl-parse", "0.4.0", 2),
];

#[test]
fn every_grammar_imports_and_has_no_conflict() {
    if !may_fetch("the crates whose grammars are imported") {
        return;
    }
    for (name, version, count) in CRATES {
        let source = fetch(name);
        let mut grammars = files(&source);
        grammars.retain(|path| path.extension().is_some_and(|extension| extension == "lalrpop"));
        assert_eq!(grammars.len(), count, "{name} {version}");
        for grammar in grammars {
            let folder = import(&grammar);
            lr1(&folder, &["check", "grammar.lr"], "").exits(0);
            if folder.read("grammar.lr").contains("#[cfg") {
                lr1(&folder, &["check", "grammar.lr", "--all-features"], "").exits(0);
            }
        }
    }
}

/// Gives the folder of a crate's source. `cargo info` unpacks the crate, and none of its dependencies.
fn fetch(name: &str) -> PathBuf {
    let (_, version, _) = CRATES.into_iter().find(|&(known, ..)| known == name).unwrap();
    Folder::with(&[]).cargo(&["info", &format!("{name}@{version}")]).exits(0);
    let home =
        std::env::var_os("CARGO_HOME").map_or_else(|| std::env::home_dir().unwrap().join(".cargo"), PathBuf::from);
    let registries = home.join("registry/src").read_dir().unwrap();
    let mut sources = registries.map(|registry| registry.unwrap().path().join(format!("{name}-{version}")));
    sources.find(|source| source.is_dir()).unwrap_or_else(|| panic!("cargo has not unpacked {name} {version}"))
}

/// Lists the files in a folder and in those below it.
fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// Gives a folder with the imported `grammar.lr`, which expects no conflict and has kept each `#[cfg]`.
fn import(grammar: &Path) -> Folder {
    let folder = Folder::with(&[]);
    let output = lr1(&folder, &["import", grammar.to_str().unwrap(), "-o", "grammar.lr"], "").exits(0);
    assert!(!output.stderr.contains("is decided now"), "{}", output.stderr);
    assert!(!folder.read("grammar.lr").contains("%expect"));
    folder
}
