//! Warns where actions run at another time than in LALRPOP. That shows only in an action that has an *effect*: one
//! that can fail, or that uses a parameter of the grammar.

use std::collections::{HashMap, HashSet};

use super::code;
use super::inlining::{Instances, inline_order};
use super::tree::{Alternative, Grammar, Symbol};
use crate::base::diagnostics::{Problem, Problems};
use crate::front::expand::MAX_VARIANTS;

pub(super) fn warn(grammar: &Grammar, instances: &Instances, problems: &mut Problems) {
    let ranks = inline_effects(grammar, instances);
    warn_of_inline_actions(instances, &ranks, problems);
    if grammar.first_recovery().is_none() {
        warn_of_tails(instances, &ranks, problems);
    }
    // With `!` the tables have no default reductions, as LALRPOP's have none.
    if grammar.first_recovery().is_none()
        && let Some(first) = grammar.rules.iter().flat_map(|rule| &rule.alternatives).find(|it| has_effect(grammar, it))
    {
        let warning = Problem::warning("before a syntax error, an action may run that LALRPOP would not reach")
            .label(first.at, "this is the first that can fail, or that uses a parameter")
            .note("where only one thing can follow, lr1 reduces without a look at the next token")
            .note("if such an action fails, its error is given in place of the syntax error")
            .note("if LALRPOP reduces on a wrong token and that action fails, lr1 may give the syntax error instead")
            .note("valid input is not affected");
        problems.push(warning);
    }
}

/// A `&str`, and a parameter that is no reference, is taken for a plain value that no action changes.
fn has_effect(grammar: &Grammar, alternative: &Alternative) -> bool {
    let mut references = grammar.parameters.iter().filter(|(_, ty)| ty.starts_with('&') && !ty.ends_with(" str"));
    let action = alternative.action.as_ref();
    action.is_some_and(|action| action.is_fallible || references.any(|(name, _)| code::uses_free(&action.code, name)))
}

/// Gives each inline symbol that has an effect, with its place in LALRPOP's order of inlining.
fn inline_effects<'i>(grammar: &Grammar, instances: &'i Instances) -> HashMap<&'i str, usize> {
    let rules = grammar.rules.iter().filter(|rule| rule.alternatives.iter().any(|it| has_effect(grammar, it)));
    let rules: HashSet<_> = rules.map(|rule| &rule.name.value).collect();
    let mut ranks = HashMap::new();
    for (rank, name) in inline_order(instances).into_iter().enumerate() {
        let instance = &instances[name];
        if matches!(&instance.symbol.value, Symbol::Name(rule, _) if rules.contains(rule))
            || instance.productions.iter().flatten().any(|part| ranks.contains_key(part.as_str()))
        {
            ranks.insert(name, rank);
        }
    }
    ranks
}

/// Of the inline symbols in one alternative, LALRPOP first runs the actions of the one that it inlined last.
fn warn_of_inline_actions(instances: &Instances, ranks: &HashMap<&str, usize>, problems: &mut Problems) {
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

/// Expansion moves the end of a large alternative into a helper, whose inline actions run when the helper is reduced.
fn warn_of_tails(instances: &Instances, ranks: &HashMap<&str, usize>, problems: &mut Problems) {
    let variants = |production: &[String], counts: &HashMap<&str, usize>| {
        production.iter().filter_map(|part| counts.get(part.as_str()).copied()).fold(1, usize::saturating_mul)
    };
    let mut counts = HashMap::new();
    for name in inline_order(instances) {
        let each = instances[name].productions.iter().map(|production| variants(production, &counts));
        counts.insert(name, each.fold(0, usize::saturating_add));
    }
    let mut reported = HashSet::new();
    for instance in instances.values() {
        let large = instance.productions.iter().filter(|production| variants(production, &counts) > MAX_VARIANTS);
        if let Some(part) = large.flatten().find(|part| ranks.contains_key(part.as_str()))
            && reported.insert(instance.symbol.at)
        {
            let warning = Problem::warning("the actions of inline symbols may run in another order")
                .label(instance.symbol.at, format!("this has `{part}` in an alternative that lr1 may cut in two"))
                .note(format!(
                    "it stands for more than {MAX_VARIANTS} productions, and the actions in its end run first"
                ));
            problems.push(warning);
        }
    }
}
