//! Warns where actions run at another time than in LALRPOP. That shows only in an action that has an *effect*: one
//! that can fail, or that uses a parameter of the grammar.

use std::collections::{HashMap, HashSet};

use super::code;
use super::inlining::{Instances, inline_order};
use super::tree::{Alternative, Grammar, Symbol};
use crate::base::diagnostics::{Problem, Problems};

pub(super) fn warn(grammar: &Grammar, instances: &Instances, problems: &mut Problems) {
    warn_of_inline_actions(grammar, instances, problems);
    // With `!` the tables have no default reductions, as LALRPOP's have none.
    if grammar.first_recovery().is_none()
        && let Some(first) = grammar.rules.iter().flat_map(|rule| &rule.alternatives).find(|it| has_effect(grammar, it))
    {
        let warning = Problem::warning("before a syntax error, an action may run that LALRPOP would not reach")
            .label(first.at, "this is the first that can fail, or that uses a parameter")
            .note("where only one thing can follow, lr1 reduces without a look at the next token")
            .note(
                "if such an action fails, its error is given in place of the syntax error; valid input is not affected",
            );
        problems.push(warning);
    }
}

/// A `&str`, and a parameter that is no reference, is taken for a plain value that no action changes.
fn has_effect(grammar: &Grammar, alternative: &Alternative) -> bool {
    let mut references = grammar.parameters.iter().filter(|(_, ty)| ty.starts_with('&') && !ty.ends_with(" str"));
    let action = alternative.action.as_ref();
    action.is_some_and(|action| action.is_fallible || references.any(|(name, _)| code::uses_free(&action.code, name)))
}

/// Of the inline symbols in one alternative, LALRPOP first runs the actions of the one that it inlined last.
fn warn_of_inline_actions(grammar: &Grammar, instances: &Instances, problems: &mut Problems) {
    let rules = grammar.rules.iter().filter(|rule| rule.alternatives.iter().any(|it| has_effect(grammar, it)));
    let rules: HashSet<_> = rules.map(|rule| &rule.name.value).collect();
    // The place in the order of each inline symbol that has an effect.
    let mut ranks = HashMap::new();
    for (rank, name) in inline_order(instances).into_iter().enumerate() {
        let instance = &instances[name];
        if matches!(&instance.symbol.value, Symbol::Name(rule, _) if rules.contains(rule))
            || instance.productions.iter().flatten().any(|part| ranks.contains_key(part.as_str()))
        {
            ranks.insert(name, rank);
        }
    }
    let mut reported = HashSet::new();
    for instance in instances.values() {
        for production in &instance.productions {
            let effects: Vec<_> =
                production.iter().filter_map(|part| Some((ranks.get(part.as_str())?, part))).collect();
            if let Some([(_, left), (_, right)]) = effects.windows(2).find(|pair| pair[0].0 < pair[1].0)
                && reported.insert(instance.symbol.at)
            {
                let warning = Problem::warning("the actions of inline symbols now run from left to right").label(
                    instance.symbol.at,
                    format!("here LALRPOP runs those of `{right}` before those of `{left}`"),
                );
                problems.push(warning);
            }
        }
    }
}
