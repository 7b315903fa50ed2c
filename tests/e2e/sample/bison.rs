//! Sampled and mutated sentences of real grammars, parsed by lr1 and by Bison's IELR parser.

use std::collections::BTreeSet;

use fastrand::Rng;
use lr1_tests::{Folder, Output, corpus, has_program};
use serde_json::Value;

use crate::lr1;

/// Bison runs `YYLLOC_DEFAULT` at every reduction, where `yyn` is the production's number plus one.
const PROLOGUE: &str = "%define lr.type ielr\n%define api.token.prefix {T_}\n%locations\n%token-table\n%{
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int yylex(void);
void yyerror(const char *), reduced(int);
#define YYLLOC_DEFAULT(current, rhs, length) reduced(yyn - 1)
%}\n";

/// Deletes, inserts or replaces one token.
fn mutated(sentence: &str, vocabulary: &[&str], rng: &mut Rng) -> String {
    let mut words: Vec<_> = sentence.split_whitespace().collect();
    let at = rng.usize(..=words.len());
    let removed = usize::from(at < words.len() && rng.bool());
    let inserted = (removed == 0 || rng.bool()).then(|| vocabulary[rng.usize(..vocabulary.len())]);
    words.splice(at..at + removed, inserted);
    words.join(" ")
}

#[test]
fn corpus_parsers_reduce_and_fail_as_bisons_do() {
    if !has_program("bison") || !has_program("cc") {
        return;
    }
    for (name, grammar) in corpus() {
        // Sentences are split at spaces here, so the token that is one gets a name.
        let grammar = format!("%token A_SPACE\n{}", grammar.replace(" ' '", " A_SPACE"));
        let driver = format!("{PROLOGUE}{grammar}\n%%\n{}", include_str!("driver.c"));
        let folder = Folder::with(&[("grammar.y", &grammar), ("driver.y", &driver)]);
        Output::of(folder.command("bison").args(["-Wnone", "-o", "driver.c", "driver.y"]), b"").exits(0);
        Output::of(folder.command("cc").args(["-O0", "-w", "-o", "driver", "driver.c"]), b"").exits(0);

        let cover = lr1(&folder, &["sample", "grammar.y", "--cover"], "").exits(0);
        let sentences =
            cover.stdout.clone() + &lr1(&folder, &["sample", "grammar.y", "--count", "300"], "").exits(0).stdout;
        let vocabulary = Vec::from_iter(BTreeSet::from_iter(sentences.split_whitespace()));
        let rng = &mut Rng::with_seed(1);
        let input = sentences.clone()
            + &sentences.lines().map(|line| mutated(line, &vocabulary, rng) + "\n").collect::<String>();

        let ours = lr1(&folder, &["parse", "grammar.y", "--tokens", "--lines", "--json"], &input).exits(1).stdout;
        let theirs = Output::of(&mut folder.command(folder.path().join("driver")), input.as_bytes()).exits(0).stdout;
        assert_eq!([ours.lines().count(), theirs.lines().count()], [input.lines().count(); 2], "{name}");
        let (sampled, covering) = (sentences.lines().count(), cover.stdout.lines().count());
        let mut used = BTreeSet::new();
        for (index, ((line, ours), theirs)) in input.lines().zip(ours.lines()).zip(theirs.lines()).enumerate() {
            let [ours, theirs] = [ours, theirs].map(|json| serde_json::from_str::<Value>(json).unwrap());
            for key in ["accepted", "right_parse", "token"] {
                assert_eq!(ours[key], theirs[key], "{name}: {line}");
            }
            assert!(index >= sampled || theirs["accepted"] == true, "{name}: {line}");
            // Nothing that Bison's parser can use is left out by `--cover`.
            for production in theirs["right_parse"].as_array().into_iter().flatten() {
                assert!(!used.insert(production.as_u64()) || index < covering, "{name}: {production} in {line}");
            }
        }
    }
}
