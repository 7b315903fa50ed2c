//! Chooses the order of the rules in the imported grammar.
//!
//! The earlier production wins a reduce/reduce conflict, so order matters. A Yacc rule may be written in several parts,
//! with other rules between them, but a `.lr` rule is in one piece. Joining the parts can change which production is
//! the earlier.

use std::collections::{BTreeSet, HashMap};

use crate::base::diagnostics::{Problem, Problems};
use crate::front::syntax::ast::Rule;
use crate::pipeline::Built;

/// Gives the rules in the order in which they are first written, except that a rule comes after those that must win a
/// conflict against it.
pub(super) fn rules<'a>(built: &'a Built, problems: &mut Problems) -> Vec<&'a Rule> {
    let grammar = built.grammar();
    let mut rules: Vec<_> = built.loaded.file.rules.iter().collect();
    rules.sort_by_key(|rule| rule.alternatives.first().map(|alternative| alternative.at));
    let indices: HashMap<_, _> = rules.iter().enumerate().map(|(index, rule)| (&rule.name.value, index)).collect();
    let rule_of = |id| indices.get(&grammar.nonterminals[grammar.productions[id].lhs].name).copied();

    let mut winners_over = vec![BTreeSet::new(); rules.len()];
    for conflict in built.table.unresolved().filter(|conflict| !conflict.shifts) {
        let winner = rule_of(conflict.reductions[0]);
        for loser in conflict.reductions[1..].iter().filter_map(|&id| rule_of(id)).filter(|&rule| Some(rule) != winner)
        {
            winners_over[loser].extend(winner);
        }
    }
    let (mut waiting, mut ordered): (BTreeSet<_>, _) = ((0..rules.len()).collect(), Vec::new());
    while let Some(&first) = waiting.first() {
        let free = waiting.iter().copied().find(|&rule| winners_over[rule].is_disjoint(&waiting));
        if free.is_none() {
            problems.push(
                Problem::warning("no order of whole rules resolves every reduce/reduce conflict as this file does")
                    .label(rules[first].name.at, "in the imported grammar this rule wins them all")
                    .help("move the alternatives that must lose into a rule of their own, further down"),
            );
        }
        let next = free.unwrap_or(first);
        waiting.remove(&next);
        ordered.push(rules[next]);
    }
    ordered
}
