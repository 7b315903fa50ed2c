//! Warnings that only the finished table can give.

use std::collections::HashSet;

use super::Table;
use crate::base::collections::{BitSet, distinct};
use crate::base::diagnostics::{Edit, Fix, Location, Problem, Problems};
use crate::grammar::{Grammar, last_terminal};
use crate::lr::automaton::Automaton;

/// Warns of precedence that resolves nothing, and of alternatives that conflicts have ruled out.
/// Call it once the conflicts that remain are known to be expected. Unless the grammar `is_whole`, `#[cfg]` has taken
/// alternatives out of it, and any precedence may be there for them.
pub(crate) fn warnings(
    grammar: &Grammar,
    automaton: &Automaton,
    table: &Table,
    is_whole: bool,
    problems: &mut Problems,
) {
    let mut useless = useless_precedence(grammar, automaton, table);
    useless.retain(|(at, _)| is_whole && !at.is_included());
    if !useless.is_empty() {
        let message = match useless.len() {
            1 => "a precedence resolves no conflict".to_owned(),
            count => format!("{count} precedences resolve no conflict"),
        };
        let problem = Problem::warning(message)
            .help("remove what is marked: the parser stays the same, and it cannot hide a later conflict");
        let fix = removal(grammar, &useless);
        problems.push(fix.into_iter().fold(problem.labels(&useless), Problem::fix));
    }
    let never = never_reduced(grammar, table);
    if !never.is_empty() {
        let message = match never.len() {
            1 => "an alternative is never used, because of how conflicts were resolved".to_owned(),
            count => format!("{count} alternatives are never used, because of how conflicts were resolved"),
        };
        let problem = Problem::warning(message)
            .note("wherever the parser could use what is marked, precedence, `%shift` or an expected conflict picks another action")
            .help("remove it, or resolve the conflict the other way");
        problems.push(problem.labels(&never));
    }
}

/// The fix that takes the `useless` precedences off their lines. There is none if a `%prec` would have to go too.
fn removal(grammar: &Grammar, useless: &[(Location, &str)]) -> Option<Fix> {
    let of_terminals = grammar.terminals.iter().filter_map(|terminal| terminal.precedence);
    let mut removable: HashSet<Location> = of_terminals.map(|precedence| precedence.at).collect();
    for production in grammar.productions.iter() {
        let inherited = last_terminal(&production.rhs).and_then(|id| grammar.terminals[id].precedence);
        if let Some(named) = production.precedence.filter(|&own| Some(own) != inherited) {
            removable.remove(&named.at);
        }
    }
    let edits = useless.iter().map(|&(at, _)| removable.contains(&at).then_some(Edit::Unlist(at)));
    Some(Fix::new("Remove the precedence that is never needed", edits.collect::<Option<Vec<_>>>()?))
}

/// The precedence declarations and the `%prec`s that no reachable cell depends on, each with its label.
fn useless_precedence(grammar: &Grammar, automaton: &Automaton, table: &Table) -> Vec<(Location, &'static str)> {
    let of_terminals = grammar.terminals.iter().filter_map(|terminal| terminal.precedence);
    let of_productions = grammar.productions.iter().filter_map(|production| production.precedence);
    let declared: HashSet<Location> = of_terminals.chain(of_productions).map(|precedence| precedence.at).collect();
    if declared.is_empty() {
        return Vec::new();
    }

    let (mut terminals, mut productions) = (grammar.terminal_set(), BitSet::new(grammar.productions.len()));
    for (state, _) in automaton.states.iter().zip(table.rows.iter()).filter(|(_, row)| row.is_reachable) {
        for actions in state.conflicts_before_precedence(grammar) {
            for production in actions.resolve().by_precedence {
                terminals.insert(actions.terminal);
                productions.insert(production);
            }
        }
    }
    let of_terminals = terminals.iter().filter_map(|id| grammar.terminals[id].precedence);
    let of_productions = productions.iter().filter_map(|id| grammar.productions[id].precedence);
    let used: HashSet<Location> = of_terminals.chain(of_productions).map(|precedence| precedence.at).collect();
    let useless = declared.iter().filter(|at| !used.contains(at)).map(|&at| (at, "this precedence is never needed"));

    // Expansion makes several productions of one alternative, and one that needs the `%prec` is enough.
    let mut needed: HashSet<Location> = productions.iter().map(|id| grammar.productions[id].at).collect();
    let mut with_prec = Vec::new();
    for &id in grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions) {
        let production = &grammar.productions[id];
        let Some(precedence) = production.precedence else { continue };
        let inherited = last_terminal(&production.rhs).and_then(|id| grammar.terminals[id].precedence);
        if inherited == Some(precedence) {
            needed.insert(production.at);
        } else if inherited.is_none() {
            with_prec.push(production.at);
        }
    }
    let needless = with_prec.into_iter().filter(|at| !needed.contains(at));
    distinct(useless.chain(needless.map(|at| (at, "the `%prec` of this alternative is never needed"))))
}

/// The alternatives that no reachable state reduces by. One counts as used if any of its productions is reduced.
fn never_reduced(grammar: &Grammar, table: &Table) -> Vec<(Location, &'static str)> {
    let mut reduced = BitSet::new(grammar.productions.len());
    for row in table.rows.iter().filter(|row| row.is_reachable) {
        for (production, _) in &row.reductions {
            reduced.insert(*production);
        }
    }
    let useful = grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
    let unused: Vec<_> = useful.filter(|&&id| !reduced.contains(id) && !grammar.is_start(id)).collect();
    if unused.is_empty() {
        return Vec::new();
    }
    let used: HashSet<Location> = reduced.iter().map(|id| grammar.productions[id].at).collect();
    let places = unused.into_iter().map(|&id| grammar.productions[id].at).filter(|at| !used.contains(at));
    distinct(places.map(|at| (at, "never reduced")))
}
