//! Warnings about the directives for forking, which only the finished table can give.

use super::Table;
use crate::base::collections::BitSet;
use crate::base::diagnostics::{Edit, Fix, Location, Problem, Problems};
use crate::front::syntax::ast::{Dialect, File};
use crate::grammar::Grammar;

/// Warns of each such directive that does nothing.
pub(crate) fn needless_forking(file: &File, grammar: &Grammar, table: &Table, problems: &mut Problems) {
    // A directive may be there for what `#[cfg]` has taken out, or for another grammar that includes the same file.
    if file.dialect == Dialect::Lr && !file.disabled.has_alternatives {
        let mut needless = if table.has_forks() { Vec::new() } else { needing_forks(file) };
        needless.extend(needless_forks(file, grammar, table));
        for (at, message, help) in needless.into_iter().filter(|(at, ..)| !at.is_included()) {
            let is_listed = file.settings.glr == Some(at) || file.settings.forks.iter().any(|name| name.at == at);
            let problem = Problem::warning(message).label(at, "").help(help);
            problems.push(if is_listed { problem.fix(Fix::new("Remove it", [Edit::Unlist(at)])) } else { problem });
        }
    }
}

/// A place, a warning and its help.
type Needless = (Location, String, &'static str);

fn needless_forks(file: &File, grammar: &Grammar, table: &Table) -> Vec<Needless> {
    let mut reduced = BitSet::new(grammar.nonterminals.len());
    for &id in table.forks().flat_map(|conflict| &conflict.reductions) {
        reduced.insert(grammar.productions[id].lhs);
    }
    let is_needed = |name: &str| grammar.rule_with_helpers(name).into_iter().any(|id| reduced.contains(id));
    let names = file.settings.forks.iter().filter(|name| !is_needed(&name.value));
    let help = "remove it: the parser stays the same, and it cannot hide a later conflict";
    let mut needless: Vec<_> =
        names.map(|name| (name.at, format!("no conflict needs `%fork {}`", name.value), help)).collect();
    needless.extend(
        file.settings.glr.filter(|_| reduced.is_empty()).map(|at| (at, "no conflict needs `%glr`".to_owned(), help)),
    );
    needless
}

/// What has no effect in a parser that never forks.
fn needing_forks(file: &File) -> Vec<Needless> {
    let mut alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
    let places = [
        ("prefer", alternatives.find_map(|alternative| Some(alternative.preference.as_ref()?.at))),
        ("max_stacks", file.settings.max_stacks.as_ref().map(|limit| limit.at)),
        ("max_forest", file.settings.max_forest.as_ref().map(|limit| limit.at)),
    ];
    let help = "it applies only where `%fork` or `%glr` keeps a conflict";
    let warning =
        |(name, at): (&str, Option<_>)| Some((at?, format!("`%{name}` does nothing, as the parser never forks"), help));
    places.into_iter().filter_map(warning).collect()
}
