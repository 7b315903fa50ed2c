//! Seeded random LALRPOP grammars, each compiled by LALRPOP and through `import`. Cargo fetches LALRPOP, so this runs
//! only with `LR1_FETCH=1`. `LR1_SEED` picks other grammars.

mod grammar;

use fastrand::Rng;
use lr1_tests::{Folder, may_fetch};

use self::grammar::Grammar;
use crate::lr1;

const GRAMMARS: usize = 60;
/// Inlining can multiply the productions, and LALRPOP takes minutes for a few thousand.
const MOST_PRODUCTIONS: u64 = 120;
const INPUTS_PER_ENTRY: usize = 150;

#[test]
fn imported_parsers_agree_with_lalrpops() {
    if !may_fetch("LALRPOP") {
        return;
    }
    let rng = &mut Rng::with_seed(std::env::var("LR1_SEED").map_or(1, |seed| seed.parse().unwrap()));
    let build = r#"fn main() { lalrpop::Configuration::new().process_dir("grammars").unwrap(); }"#;
    let folder = Folder::package("random", &[("build.rs", build), ("src/compare.rs", include_str!("compare.rs"))]);
    let manifest = folder.read("Cargo.toml");
    let generator = manifest.lines().find(|line| line.starts_with("lr1-build")).unwrap();
    let manifest = manifest
        .replace(generator, r#"lalrpop = { version = "0.23", default-features = false, features = ["lexer"] }"#);
    folder.write("Cargo.toml", manifest + r#"lalrpop-util = { version = "0.23", features = ["lexer", "unicode"] }"#);

    let (mut modules, mut calls) = (String::new(), String::new());
    for number in 0..GRAMMARS {
        let name = format!("g{number}");
        let grammar =
            std::iter::repeat_with(|| Grammar::new(rng)).find(|grammar| import(&folder, &name, grammar)).unwrap();
        modules += &format!("lalrpop_util::lalrpop_mod!({name}); mod {name}_lr1 {{ include!(\"{name}.rs\"); }}\n");
        for entry in 0..grammar.entries {
            let inputs: Vec<_> = (0..INPUTS_PER_ENTRY).map(|_| grammar.input(entry, rng)).collect();
            let input = if grammar.has_own_lexer { "lex(text)" } else { "text" };
            calls += &format!(
                "tally.compare(\"{name}\", &{inputs:?}, |text| {name}::R{entry}Parser::new().parse({input}).map_err(theirs), \
                 |text| {name}_lr1::parse_r{entry}({input}).map_err(Ours::describe));\n"
            );
        }
    }
    let main = format!("fn main() {{ let mut tally = Tally::default();\n{calls}tally.report(); }}");
    folder.write("src/main.rs", format!("#![allow(warnings)]\nmod compare;\nuse compare::*;\n{modules}{main}"));

    let report = folder.cargo(&["run"]).exits(0).stdout;
    if let Some((name, _)) = report.split_once(" differs") {
        let [theirs, ours] = ["lalrpop", "lr"].map(|extension| folder.read(&format!("grammars/{name}.{extension}")));
        panic!("{theirs}\n{ours}\n{report}");
    }
    // Each outcome must be common, or the comparison says little.
    let counts: Vec<usize> = report.split_whitespace().map(|count| count.parse().unwrap()).collect();
    assert!(counts.len() == 3 && counts.iter().all(|&count| count > 1_000), "clean, recovered, failed: {report}");
}

/// Writes the grammar and its lr1 module, and says whether it is small, has no conflict and needs no warning.
fn import(folder: &Folder, name: &str, grammar: &Grammar) -> bool {
    let (theirs, ours) = (format!("grammars/{name}.lalrpop"), format!("grammars/{name}.lr"));
    folder.write(&theirs, grammar.to_string());
    let import = lr1(folder, &["import", &theirs], "").exits(0);
    folder.write(&ours, import.stdout);
    // LALRPOP and lr1 split states differently, so only an LALR(1) grammar is sure to recover alike.
    let check = lr1(folder, &["check", &ours, "--method", "lalr", "--json"], "");
    let is_fit = check.code == Some(0)
        && check.json()["productions"].as_u64() <= Some(MOST_PRODUCTIONS)
        && !(import.stderr + &check.stderr).contains("warning");
    is_fit && lr1(folder, &["generate", &ours, "-o", &format!("src/{name}.rs")], "").code == Some(0)
}
