//! `Minimal` behaves as `Canonical`, where `Lalr` often does not.

use std::collections::BTreeSet;

use crate::grammar::Method;
use crate::grammar::analysis::Analysis;
use crate::grammar::random::random_grammar;
use crate::grammar::testing::grammar;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::lr::automaton::{Automaton, StateId};
use crate::lr::methods::ItemSets;
use crate::lr::table::testing::{automaton, parse, random_input, table};
use crate::lr::table::{Action, Conflict, Table, find_endless_reduction};

pub(super) struct Built {
    automaton: Automaton,
    pub(super) table: Table,
}

impl Built {
    pub(super) fn new(grammar: &Grammar, method: Method) -> Self {
        let automaton = automaton(grammar, method);
        Self { table: Table::new(grammar, &automaton), automaton }
    }

    pub(super) fn assert_equivalent(&self, canonical: &Self, grammar: &Grammar, text: &str) {
        assert!(acts_alike(grammar, &canonical.table, &self.table), "{text}");
        assert!(self.conflicts_are_among(canonical) && canonical.conflicts_are_among(self), "{text}");
        assert!(self.table.state_count() <= canonical.table.state_count(), "{text}");
        assert_eq!(self.loops(grammar), canonical.loops(grammar), "{text}");
    }

    fn loops(&self, grammar: &Grammar) -> bool {
        find_endless_reduction(grammar, &Analysis::new(grammar), &self.table).is_some()
    }

    /// Whether each conflict is one of `other`'s, or part of one.
    fn conflicts_are_among(&self, other: &Self) -> bool {
        let cell = |built: &Self, conflict: &Conflict| {
            (built.automaton.states[conflict.state].kernel, conflict.terminal, conflict.shifts)
        };
        let distinct = |built: &Self| -> BTreeSet<_> {
            built.table.conflicts.iter().map(|conflict| (cell(built, conflict), conflict.reductions.clone())).collect()
        };
        let others = distinct(other);
        distinct(self).iter().all(|(own_cell, own)| {
            others.iter().any(|(cell, reductions)| cell == own_cell && own.iter().all(|id| reductions.contains(id)))
        })
    }
}

/// Walks both tables in step, and so compares them on all inputs at once. The merged table may
/// reduce where the canonical one has no action at all.
fn acts_alike(grammar: &Grammar, canonical: &Table, merged: &Table) -> bool {
    let mut pending: Vec<(StateId, StateId)> = canonical.starts.iter().copied().zip(merged.starts.to_vec()).collect();
    let mut seen = BTreeSet::new();
    while let Some((left, right)) = pending.pop() {
        if !seen.insert((left, right)) {
            continue;
        }
        for terminal in grammar.terminals.ids() {
            match (canonical.action(left, terminal), merged.action(right, terminal)) {
                (Action::Shift(left), Action::Shift(right)) => pending.push((left, right)),
                (Action::Error, Action::Reduce(_)) if !canonical.rows[left].forbidden.contains(&terminal) => {}
                (left, right) if left == right => {}
                _ => return false,
            }
        }
        pending.extend(canonical.rows[left].gotos.iter().zip(&merged.rows[right].gotos).map(|(a, b)| (a.1, b.1)));
    }
    true
}

/// Returns how many grammars `Lalr` gets wrong by a conflict, and how many in silence.
fn compare(seeds: std::ops::Range<u64>, with_precedence: bool) -> (usize, usize) {
    let (mut by_conflict, mut in_silence) = (0, 0);
    for seed in seeds {
        let (grammar, text) = random_grammar(seed, with_precedence);
        let [lalr, minimal, canonical] =
            [Method::Lalr, Method::Minimal, Method::Canonical].map(|method| Built::new(&grammar, method));
        minimal.assert_equivalent(&canonical, &grammar, &text);
        if lalr.table.conflicts.is_empty() && !with_precedence {
            assert_eq!(minimal.table.state_count(), lalr.table.state_count(), "{text}");
        }
        if canonical.loops(&grammar) {
            continue;
        }
        let (rng, mut lalr_differs) = (&mut fastrand::Rng::with_seed(seed), false);
        let runs = if acts_alike(&grammar, &canonical.table, &lalr.table) { 2 } else { 16 };
        for entry in (0..runs).flat_map(|_| grammar.entries.ids()) {
            let input = random_input(&grammar, &canonical.table, entry, 10, rng);
            let outcome = parse(&grammar, &canonical.table, entry, &input);
            assert_eq!(parse(&grammar, &minimal.table, entry, &input), outcome, "{text} on {input:?}");
            lalr_differs |= parse(&grammar, &lalr.table, entry, &input) != outcome;
        }
        by_conflict += usize::from(canonical.table.conflicts.is_empty() && !lalr.table.conflicts.is_empty());
        in_silence += usize::from(lalr.table.conflicts.is_empty() && lalr_differs);
    }
    (by_conflict, in_silence)
}

#[test]
fn random_grammars_without_precedence() {
    let (by_conflict, in_silence) = compare(0..2_000, false);
    assert!(by_conflict >= 40, "only {by_conflict} grammars are LR(1) and not LALR(1)");
    assert_eq!(in_silence, 0);
}

#[test]
fn random_grammars_with_precedence() {
    let (by_conflict, in_silence) = compare(2_000..5_000, true);
    assert!(
        by_conflict >= 100 && in_silence >= 100,
        "LALR(1) fails {by_conflict} by conflict, {in_silence} in silence"
    );
}

#[test]
fn random_grammars_that_shift_the_end_of_input() {
    for seed in 0..500 {
        let (mut grammar, text) = random_grammar(seed, true);
        let replaced = TerminalId(2);
        grammar.terminals[TerminalId::END].precedence = grammar.terminals[replaced].precedence;
        for symbol in grammar.productions.iter_mut().flat_map(|production| &mut production.rhs) {
            if *symbol == Symbol::Terminal(replaced) {
                *symbol = Symbol::Terminal(TerminalId::END);
            }
        }
        let [minimal, canonical] = [Method::Minimal, Method::Canonical].map(|method| Built::new(&grammar, method));
        minimal.assert_equivalent(&canonical, &grammar, &text);
    }
}

#[test]
fn items_show_the_lookaheads_that_were_built() {
    for seed in 0..300 {
        let (grammar, text) = random_grammar(seed, true);
        let automaton = automaton(&grammar, Method::Minimal);
        let item_sets = ItemSets::new(&grammar, &Analysis::new(&grammar), &automaton, Method::Minimal);
        for (id, state) in automaton.states.enumerate() {
            let complete = item_sets.of(id).into_iter().filter(|(item, _)| item.next(&grammar).is_none());
            let mut shown: Vec<_> = complete.map(|(item, set)| (item.production, set.clone())).collect();
            shown.sort();
            assert_eq!(shown, state.reductions, "{text}");
        }
    }
}

#[test]
fn states_that_differ_only_further_on_are_kept_apart() {
    let grammar = grammar("S = P z | Q z; P = p M | p N k; Q = q N | q M k; M = x; N = x");
    assert_eq!(table(&grammar, Method::Lalr).reduce_reduce(), 2);
    assert!(table(&grammar, Method::Minimal).conflicts.is_empty());
}

#[test]
fn merging_makes_no_new_kind_of_conflict() {
    let grammar = grammar("S = p M t | p N u | p X | q M u | q N t | q X; M = x; N = x; X = x t | x u");
    assert_eq!(table(&grammar, Method::Lalr).reduce_reduce(), 2);
    let minimal = table(&grammar, Method::Minimal);
    assert_eq!((minimal.shift_reduce(), minimal.reduce_reduce()), (4, 0));
}

#[test]
fn a_merged_lookahead_does_not_loop_where_there_is_an_error() {
    for text in [
        "%left a c; S = A A | S | ; A = a S",
        "%left a; %right b; S = A; A = B S B b | a | A; B = A A | ",
        "%precedence a; S = a A b %prec a | a B a | b A b | b B a; A = C | a B | D a D; B = a b; C = a; D = a | D | a D",
    ] {
        let grammar = grammar(text);
        let [lalr, minimal, canonical] =
            [Method::Lalr, Method::Minimal, Method::Canonical].map(|method| Built::new(&grammar, method));
        assert!(acts_alike(&grammar, &canonical.table, &lalr.table) && lalr.loops(&grammar), "{text}");
        assert!(!canonical.loops(&grammar) && !minimal.loops(&grammar), "{text}");
    }
}
