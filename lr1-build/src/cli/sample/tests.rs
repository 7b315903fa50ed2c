use std::collections::BTreeSet;

use super::*;
use crate::grammar::Method;
use crate::grammar::random::random_grammar;
use crate::grammar::testing::grammar;
use crate::lr::table::testing::{Outcome, parse, table};

const ENTRY: EntryId = EntryId(0);

fn assert_parses(grammar: &Grammar, table: &Table, sentence: &Sentence, context: &str) {
    let right_parse = sentence.right_parse.clone();
    assert_eq!(parse(grammar, table, ENTRY, &sentence.terminals), Outcome::Accepted { right_parse }, "{context}");
}

/// The productions that the sentences of `--cover` use, and those that it reports.
fn cover(grammar: &Grammar, table: &Table, context: &str) -> (BTreeSet<ProductionId>, Vec<ProductionId>) {
    let mut used = BTreeSet::new();
    let missing = Sampler::new(grammar, &Analysis::new(grammar), table, ENTRY, 1).cover(&mut |sentence| {
        assert_parses(grammar, table, sentence, context);
        used.extend(&sentence.right_parse);
        true
    });
    (used, missing)
}

/// The productions that the parser uses on all inputs of up to `max_len` tokens.
fn used_by_short_inputs(grammar: &Grammar, table: &Table, max_len: usize) -> BTreeSet<ProductionId> {
    let (mut used, mut pending) = (BTreeSet::new(), vec![Vec::new()]);
    while let Some(input) = pending.pop() {
        match parse(grammar, table, ENTRY, &input) {
            Outcome::Accepted { right_parse } => used.extend(right_parse),
            Outcome::Rejected { token, .. } if token == input.len() => {}
            _ => continue,
        }
        if input.len() < max_len {
            pending.extend(grammar.terminals.ids().skip(2).map(|terminal| [&input[..], &[terminal]].concat()));
        }
    }
    used
}

#[test]
fn sentences_are_the_parsers_own_and_cover_what_any_short_input_does() {
    for seed in 0..80 {
        let (grammar, text) = random_grammar(seed, seed % 2 == 0);
        let (analysis, table) = (Analysis::new(&grammar), table(&grammar, Method::Lalr));
        if crate::lr::table::find_endless_reduction(&grammar, &analysis, &table).is_some() {
            continue;
        }
        let (used, missing) = cover(&grammar, &table, &text);
        assert!(used.is_superset(&used_by_short_inputs(&grammar, &table, 4)), "{text}");
        assert!(missing.iter().all(|production| !used.contains(production)), "{text}");
        let mut sampler = Sampler::new(&grammar, &analysis, &table, ENTRY, seed);
        for _ in 0..if used.is_empty() { 0 } else { 5 } {
            assert_parses(&grammar, &table, &sampler.random(20, &mut |_| true).expect(&text), &text);
        }
    }
}

#[test]
fn what_conflicts_rule_out_is_reported() {
    let grammar = grammar("%nonassoc <; S = E | A y | B y | E < E < x; E = E < E | n; A = x; B = x");
    let (_, missing) = cover(&grammar, &table(&grammar, Method::Canonical), "");
    assert_eq!(missing, [3, 4, 8].map(ProductionId));
}

#[test]
fn sentences_keep_to_their_size_and_follow_their_seed() {
    let grammar = grammar("%nonassoc <; %left +; %left *; E = E < E | E + E | E * E | ( E ) | n");
    let (analysis, table) = (Analysis::new(&grammar), table(&grammar, Method::Lalr));
    let sentences = |seed, max_len, count| {
        let mut sampler = Sampler::new(&grammar, &analysis, &table, ENTRY, seed);
        (0..count).map(|_| sampler.random(max_len, &mut |_| true).unwrap().terminals).collect::<Vec<_>>()
    };
    assert_eq!(sentences(1, 30, 50), sentences(1, 30, 50));
    assert_ne!(sentences(1, 30, 50), sentences(2, 30, 50));
    for (max_len, count) in [(30, 50), (20_000, 4)] {
        let longest = sentences(1, max_len, count).iter().map(Vec::len).max().unwrap();
        assert!((max_len / 4..=max_len).contains(&longest), "{longest} of {max_len}");
    }
}
