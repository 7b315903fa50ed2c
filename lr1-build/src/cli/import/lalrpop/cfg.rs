//! Carries `#[cfg]` over. A `.lr` file has the same attribute, but the importer works some things out once for all
//! features: types, and the levels of `#[precedence]`. Where those depend on a feature, it has to be decided at import.

use std::collections::{BTreeSet, HashMap};

use super::tree::{Alternative, Grammar, Rule, Symbol, Terminal};
use crate::base::diagnostics::{Location, Problem};
use crate::cli::import::names::is_legal;

/// Writes the line `#[cfg(…)]`, or nothing if there is no predicate.
pub(super) fn attribute(predicate: Option<&String>, indent: &str) -> String {
    predicate.map(|predicate| format!("{indent}#[cfg({predicate})]\n")).unwrap_or_default()
}

/// Joins predicates by `all` or `any`.
pub(super) fn join<'a>(operator: &str, predicates: impl IntoIterator<Item = &'a String>) -> Option<String> {
    match predicates.into_iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => None,
        [only] => Some(only.to_owned()),
        ref several => Some(format!("{operator}({})", several.join(", "))),
    }
}

/// Gives the predicate under which a terminal is used, for each that is not always used.
pub(super) fn of_terminals(grammar: &Grammar) -> HashMap<&Terminal, String> {
    let mut uses = HashMap::<_, BTreeSet<_>>::new();
    for rule in &grammar.rules {
        for alternative in &rule.alternatives {
            let predicate = join("all", rule.cfg.iter().chain(&alternative.cfg));
            for element in &alternative.elements {
                Symbol::walk(&element.symbol, &mut |symbol| {
                    if let Symbol::Terminal(terminal) = &symbol.value {
                        uses.entry(terminal).or_default().insert(predicate.clone());
                    }
                });
            }
        }
    }
    let conditional = uses.into_iter().filter(|(_, predicates)| !predicates.contains(&None));
    conditional
        .filter_map(|(terminal, predicates)| Some((terminal, join("any", predicates.iter().flatten())?)))
        .collect()
}

/// Gives a warning if the grammar's `#[cfg]`s cannot be carried over.
pub(super) fn find_obstacle(grammar: &Grammar) -> Option<Problem> {
    let (at, reason) = (unlike_terminals(grammar).or_else(|| unlike_rules(grammar)))
        .or_else(|| grammar.rules.iter().find_map(|rule| varying_type(rule).or_else(|| varying_levels(rule))))?;
    let warning = Problem::warning("each `#[cfg]` is decided now, with all features off").label(at, reason);
    Some(warning.help("`--features` names the features that are on"))
}

type Obstacle = Option<(Location, &'static str)>;

fn unlike_terminals(grammar: &Grammar) -> Obstacle {
    let mut known = HashMap::new();
    grammar.conversions.iter().find_map(|new| {
        let old = known.insert(&new.terminal, new)?;
        let is_alike = old.cfg.is_some() && new.cfg.is_some() && old.payload_types == new.payload_types;
        (!is_alike).then_some((new.at, "what this terminal stands for depends on a feature"))
    })
}

fn unlike_rules(grammar: &Grammar) -> Obstacle {
    let is_plain = |rule: &Rule| {
        let keeps_name = is_legal(&rule.name.value) && rule.name.value != "error";
        keeps_name && rule.ty.is_some() && rule.parameters.is_empty() && rule.symbols_in_type.is_empty()
    };
    let mut known = HashMap::new();
    grammar.rules.iter().find_map(|new| {
        let old = known.insert(&new.name.value, new)?;
        let is_alike = old.cfg.is_some() && new.cfg.is_some() && is_plain(old) && is_plain(new) && old.ty == new.ty;
        let has_cfg = old.cfg.is_some() || new.cfg.is_some();
        (has_cfg && !is_alike)
            .then_some((new.name.at, "only plain rules of one declared type can stand in for each other"))
    })
}

fn varying_type(rule: &Rule) -> Obstacle {
    let sources = Vec::from_iter(rule.alternatives.iter().filter(|alternative| alternative.action.is_none()));
    let varies = rule.ty.is_none() && sources.len() > 1 && sources.iter().all(|alternative| alternative.cfg.is_some());
    varies.then_some((rule.name.at, "the type that is inferred for this may depend on a feature"))
}

/// An alternative with no `#[precedence]` takes the level and the side of the one before, if that one is on.
fn varying_levels(rule: &Rule) -> Obstacle {
    let sets_level = |alternative: &Alternative| alternative.level.is_some() || alternative.side.is_some();
    rule.alternatives.iter().enumerate().find_map(|(index, alternative)| {
        let mut heirs = rule.alternatives[index + 1..].iter().take_while(|next| next.level.is_none());
        let varies = alternative.cfg.is_some()
            && sets_level(alternative)
            && (index == 0 || heirs.any(|heir| heir.cfg != alternative.cfg));
        varies.then_some((alternative.at, "the levels of other alternatives depend on whether this one is on"))
    })
}
