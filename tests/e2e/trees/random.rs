//! Reparsing with seeded random grammars, of every kind of tree and of recovery.

use std::fmt::Write;

use fastrand::Rng;
use lr1_tests::Folder;

use crate::lr1;

const PROGRAM: &str = r#"
mod edits;

macro_rules! run {
    ($grammar:ident, $text:expr, $count:expr) => {
        let mut seed = 16_u64;
        let random = |bound: usize| {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (seed >> 33) as usize % bound
        };
        let correct = edits::edit_and_undo((|text| $grammar::tree_file(text), |tree, text, range| $grammar::reparse_file(tree, text, range)), $text, $count, random);
        println!("{correct}");
    };
}
"#;

fn random_grammar(rng: &mut Rng, number: usize) -> String {
    let (is_typed, recovers, forks) = (number.is_multiple_of(2), number % 3 != 2, number % 4 == 3);
    let mut text =
        format!("%incremental; %skip r\"\\s+\"; %skip r\"#[a-z]*\";\n%tree {};", if is_typed { "ast" } else { "" });
    text += if recovers { "%recover;" } else { "" };
    text += if forks { "%glr;" } else { "" };
    text += if recovers || rng.bool() {
        "pub File { all:(A \";\")* }"
    } else {
        "pub File { all:(A \";\" | error \";\")* }"
    };
    let symbols = [
        "A",
        "B",
        "C",
        "B",
        "C",
        "\"a\"",
        "\"b\"",
        "\"c\"",
        "(\"(\" A \")\")",
        "(\"[\" Sep<B, \",\"> \"]\")",
        "\"d\"+",
        "\"e\"?",
    ];
    for rule in ["A", "B", "C"] {
        let is_enum = is_typed && rng.bool();
        write!(text, "\n{rule} {{").unwrap();
        for alternative in 0..rng.usize(2..=3) {
            let (len, names) = ([0, 1, 2, 2, 3, 3][rng.usize(..6)], rng.usize(..3));
            for index in 0..len {
                write!(text, " x{}:{}", names + index, symbols[rng.usize(..symbols.len())]).unwrap();
            }
            text += if len == 0 { " %empty" } else { "" };
            text += &if is_enum { format!(" %as {rule}{alternative},") } else { ",".to_owned() };
        }
        text += " }";
    }
    text
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn a_reparse_gives_the_tree_of_a_fresh_parse() {
    let count = |name, default| std::env::var(name).map_or(default, |count: String| count.parse().unwrap());
    let (grammars, edits) = (count("LR1_GRAMMARS", 12), count("LR1_EDITS", 100));
    let package =
        Folder::package("random_reparses", &[("build.rs", "fn main() {}"), ("src/edits.rs", include_str!("edits.rs"))]);
    let (mut rng, mut program, mut calls, mut number) = (Rng::with_seed(16), PROGRAM.to_owned(), String::new(), 0);
    while number < grammars {
        let grammar = random_grammar(&mut rng, number);
        package.write("g.lr", &grammar);
        let generated = lr1(&package, &["generate", "g.lr", "-o", &format!("src/g{number}.rs")], "");
        if generated.code != Some(0) || generated.stderr.contains("never") || generated.stderr.contains("no conflict") {
            continue;
        }
        // Wide gaps put checkpoints between any two tokens.
        let samples = lr1(&package, &["sample", "--tokens", "-n", "100", "g.lr"], "").exits(0).stdout.replace('"', "");
        let mut text = String::new();
        for word in samples.split_whitespace() {
            text +=
                &format!("{word}{}", [" ".to_owned(), format!(" #{}\n", "x".repeat(rng.usize(..300)))][rng.usize(..2)]);
            if word == ";" && text.len() > 8000 {
                break;
            }
        }
        writeln!(program, "mod g{number};").unwrap();
        writeln!(calls, "eprintln!(\"{{}}\", {grammar:?});\nrun!(g{number}, {text:?}, {edits});").unwrap();
        number += 1;
    }
    package.write("src/main.rs", format!("{program}fn main() {{\n{calls}}}"));
    let output = package.cargo(&["run"]).exits(0).stdout;
    let correct = Vec::from_iter(output.lines().map(|line| line.parse::<usize>().unwrap()));
    assert!(correct.len() == grammars && correct.iter().sum::<usize>() > grammars * edits / 4, "{correct:?}");
}
