//! The LALRPOP grammars of two published crates, against those crates' own parsers. Cargo fetches
//! them, so this runs only with `LR1_FETCH=1`.

use std::path::{Path, PathBuf};

use lr1_tests::{Folder, skipped};

use crate::lr1;

fn may_fetch() -> bool {
    let may_fetch = std::env::var_os("LR1_FETCH").is_some_and(|value| value == "1");
    if !may_fetch {
        skipped("set LR1_FETCH=1 to fetch solang-parser and rustpython-parser");
    }
    may_fetch
}

/// A package that depends on the crate `name`, and the folder of that crate's source.
fn fetch(name: &str, requirement: &str) -> (Folder, PathBuf) {
    let folder = Folder::package("imported", &[("src/main.rs", "")]);
    folder.write("Cargo.toml", folder.read("Cargo.toml") + &format!("{name} = {requirement}\n"));
    let metadata = folder.cargo(&["metadata", "--format-version", "1"]).exits(0).json();
    let package = metadata["packages"].as_array().unwrap().iter().find(|package| package["name"] == name).unwrap();
    (folder, Path::new(package["manifest_path"].as_str().unwrap()).parent().unwrap().to_owned())
}

/// Imports to `grammar.lr`, and generates `module`. Any conflict would fail that. LALRPOP's modules for
/// these grammars have 2.3 and 2.5 MB.
fn import(folder: &Folder, grammar: &Path, module: &str, max_bytes: usize) {
    lr1(folder, &["import", grammar.to_str().unwrap(), "-o", "grammar.lr"], "").exits(0);
    assert!(!folder.read("grammar.lr").contains("%expect"));
    lr1(folder, &["generate", "grammar.lr", "-o", module], "").exits(0);
    let size = folder.read(module).len();
    assert!(size <= max_bytes, "{size} bytes");
}

#[test]
fn solidity_gives_the_same_trees() {
    if !may_fetch() {
        return;
    }
    let (folder, source) = fetch("solang-parser", "\"=0.3.5\"\nlalrpop-util = \"0.20\"");
    import(&folder, &source.join("src/solidity.lalrpop"), "solidity.rs", 500_000);
    folder.write("src/sample.sol", include_str!("sample.sol"));
    folder.write(
        "src/main.rs",
        r#"use solang_parser::{lexer, pt};
        mod parser { include!(concat!(env!("OUT_DIR"), "/parser.rs")); }
        fn main() {
            let text = include_str!("sample.sol");
            let (mut comments, mut lexer_errors, mut errors) = (Vec::new(), Vec::new(), Vec::new());
            let tokens = lexer::Lexer::new(text, 0, &mut comments, &mut lexer_errors);
            println!("{:#?}\n---", parser::parse_source_unit(tokens, text, 0, &mut errors).unwrap());
            println!("{:#?}", solang_parser::parse(text, 0).unwrap().0);
            assert!(errors.is_empty());
        }"#,
    );
    assert_same_halves(&folder.cargo(&["run"]).exits(0).stdout);
}

/// The grammar uses private modules, so the parser goes into a copy of the crate, beside the original.
#[test]
fn python_gives_the_same_trees() {
    if !may_fetch() {
        return;
    }
    let (folder, source) = fetch("rustpython-parser", "{ version = \"=0.4.0\", default-features = false }");
    let runtime = folder.read("Cargo.toml").lines().find(|line| line.starts_with("lr1-rt")).unwrap().to_owned();
    copy(&source, &folder, "");
    import(&folder, &source.join("src/python.lalrpop"), "src/imported.rs", 500_000);
    folder.write("Cargo.toml", folder.read("Cargo.toml") + "\n[workspace]\n[profile.dev]\ndebug = false\n");
    folder.edit(
        "Cargo.toml",
        "[dependencies.is-macro]",
        &format!("[dependencies]\n{runtime}\n[dependencies.is-macro]"),
    );
    folder.edit("Cargo.toml", "autobins = false", "");
    folder.write("src/lib.rs", folder.read("src/lib.rs") + "pub mod imported { include!(\"imported.rs\"); }");
    folder.write("src/sample.py", include_str!("sample.py"));
    folder.write(
        "src/main.rs",
        r#"use rustpython_parser::{Mode, Tok, imported, lexer};
        fn main() {
            let text = include_str!("sample.py");
            let tokens = lexer::lex(text, Mode::Module).map(|item| item.map(|(token, range)| (range.start(), token, range.end())));
            println!("{:#?}\n---", imported::parse_top([Ok((Default::default(), Tok::StartModule, Default::default()))].into_iter().chain(tokens)).unwrap());
            println!("{:#?}", rustpython_parser::parse(text, Mode::Module, "").unwrap());
        }"#,
    );
    assert_same_halves(&folder.cargo(&["run", "--no-default-features", "--features", "num-bigint"]).exits(0).stdout);
}

fn copy(from: &Path, to: &Folder, prefix: &str) {
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().display());
        match entry.path().is_dir() {
            true => copy(&entry.path(), to, &format!("{name}/")),
            false => to.write(&name, std::fs::read(entry.path()).unwrap()),
        }
    }
}

/// The output is two trees with `---` between them.
fn assert_same_halves(output: &str) {
    let (ours, theirs) = output.split_once("---\n").unwrap();
    let [ours, theirs] = [ours, theirs].map(|tree| tree.lines().map(str::trim).collect::<Vec<_>>());
    assert!(ours.len() > 1_000 && ours.len() == theirs.len(), "{} and {} lines", ours.len(), theirs.len());
    for (ours, theirs) in ours.windows(12).zip(theirs.windows(12)) {
        assert_eq!(ours, theirs);
    }
}
