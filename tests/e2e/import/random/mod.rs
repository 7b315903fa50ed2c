//! Seeded random LALRPOP grammars, each compiled by LALRPOP and through `import`. Cargo fetches LALRPOP, so this runs
//! only with `LR1_FETCH=1`. `LR1_SEED` picks other grammars.

mod grammar;

use fastrand::Rng;
use lr1_tests::{Folder, may_fetch};

use self::grammar::Grammar;
use super::package_with_lalrpop;
use crate::lr1;

const GRAMMARS: usize = 60;
/// Inlining can multiply the productions, and LALRPOP takes minutes for a few thousand.
const MOST_PRODUCTIONS: usize = 120;
const INPUTS_PER_ENTRY: usize = 150;

#[test]
fn imported_parsers_agree_with_lalrpops() {
    if !may_fetch("LALRPOP") {
        return;
    }
    let rng = &mut Rng::with_seed(std::env::var("LR1_SEED").map_or(1, |seed| seed.parse().unwrap()));
    let folder = package_with_lalrpop("random");
    folder.write("src/compare.rs", include_str!("compare.rs"));

    let (mut modules, mut calls) = (String::new(), String::new());
    for number in 0..GRAMMARS {
        let (name, keeps_tokens) = (format!("g{number}"), number % 2 == 0);
        let grammar = std::iter::repeat_with(|| Grammar::new(rng))
            .find(|grammar| grammar.productions() <= MOST_PRODUCTIONS && import(&folder, &name, grammar, keeps_tokens))
            .unwrap();
        modules += &format!("lalrpop_util::lalrpop_mod!({name}); mod {name}_lr1 {{ include!(\"{name}.rs\"); }}\n");
        for entry in 0..grammar.entries {
            let inputs: Vec<_> = (0..INPUTS_PER_ENTRY).map(|_| grammar.input(entry, rng)).collect();
            let input = if grammar.has_own_lexer { "lex(text)" } else { "text" };
            calls += &format!(
                "tally.compare(\"{name}\", &{inputs:?}, |text| {name}::R{entry}Parser::new().parse({input}).map_err(theirs), \
                 |text| {name}_lr1::parse_r{entry}({input}).map_err(|error| error.describe(text)));\n"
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

/// Writes the grammar and its lr1 module, and says whether it has no conflict and needs no warning.
fn import(folder: &Folder, name: &str, grammar: &Grammar, keeps_tokens: bool) -> bool {
    let (theirs, ours) = (format!("grammars/{name}.lalrpop"), format!("grammars/{name}.lr"));
    folder.write(&theirs, grammar.to_string());
    let import = lr1(folder, &["import", &theirs], "").exits(0);
    folder.write(&ours, import.stdout + if keeps_tokens && !grammar.has_own_lexer { "%keep_tokens;" } else { "" });
    // LALRPOP and lr1 split states differently, so only an LALR(1) grammar is sure to recover alike.
    let check = lr1(folder, &["check", &ours, "--method", "lalr"], "");
    assert!(matches!(check.code, Some(0 | 1)), "{grammar}\n{check:?}");
    // A token that the lexer gives and no rule uses is a case worth comparing.
    let is_about_unused_tokens = |line: &str| line.contains("token") && line.ends_with("never used");
    let messages = import.stderr + &check.stderr;
    let is_fit = check.code == Some(0)
        && messages.lines().filter(|line| line.starts_with("warning")).all(is_about_unused_tokens);
    is_fit && lr1(folder, &["generate", &ours, "-o", &format!("src/{name}.rs")], "").code == Some(0)
}
