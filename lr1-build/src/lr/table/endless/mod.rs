//! Finding tables that could go on for ever without reading a token.
//!
//! [`simulation`] finds the stack tops from which that happens, and [`reachability`] whether an input leads to one.

mod reachability;
mod simulation;
#[cfg(test)]
mod tests;

use super::{Action, Table};
use crate::base::collections::distinct;
use crate::base::diagnostics::Problem;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;

/// The two states on top of the stack, and the lookahead.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StackTop {
    under: StateId,
    top: StateId,
    terminal: TerminalId,
}

/// A stack top from which the parser never reads another token.
#[derive(Clone, Copy)]
struct Loop {
    start: StackTop,
    /// A production that it reduces by again and again; `None` if it shifts `$` again and again.
    production: Option<ProductionId>,
}

/// Returns an error if some input would make the parser reduce, or shift `$`, for ever.
pub(crate) fn find_endless_reduction(grammar: &Grammar, analysis: &Analysis, table: &Table) -> Option<Problem> {
    if let Some(problem) = table.has_forks().then(|| cycle(grammar)).flatten() {
        return Some(problem);
    }
    let loops = simulation::loops(grammar, analysis, table);
    let Loop { start, production } = reachability::first_reached(grammar, table, &loops)?;
    let Some(production) = production.filter(|_| !analysis.looping.is_empty()) else {
        return endless_end(grammar, production);
    };
    let production = &grammar.productions[production];
    let token = match start.terminal {
        TerminalId::END => "at the end of input".to_owned(),
        terminal => format!("before `{}`", grammar.terminals[terminal].name),
    };
    let rule = &grammar.nonterminals[production.lhs].name;
    let cause = if analysis.nullable.contains(production.lhs) {
        format!("`{rule}` can be empty, and a conflict was resolved in favour of yet another `{rule}`")
    } else {
        format!("`{rule}` derives itself, and a conflict was resolved in favour of going round again")
    };
    let problem = Problem::error(format!("the parser would reduce for ever {token}"))
        .label(production.at, "reduced again and again, without reading a token")
        .note(cause);
    Some(problem.help("rewrite the rules so that every round takes a token, or resolve the conflict the other way"))
}

/// In a table that forks anyway, makes a fork of a cell in each endless run of reductions, which then ends.
pub(crate) fn fork_at_loops(grammar: &Grammar, analysis: &Analysis, table: &mut Table) {
    if !table.has_forks() {
        return;
    }
    for Loop { start: StackTop { top, terminal, .. }, .. } in simulation::loops(grammar, analysis, table) {
        if let Action::Reduce(_) = table.action(top, terminal)
            && let Err(index) = table.rows[top].forks.binary_search(&terminal)
        {
            table.rows[top].forks.insert(index, terminal);
        }
    }
}

/// The error for a cycle, in a grammar that forks.
fn cycle(grammar: &Grammar) -> Option<Problem> {
    let cycles = grammar.cycles();
    let rule = &grammar.nonterminals[cycles.first()?.lhs].name;
    let labels =
        distinct(cycles.iter().map(|production| (production.at, "this can match just what one part of it does")));
    let problem = Problem::error(format!("a grammar that forks cannot have a cycle, but `{rule}` derives itself"))
        .labels(&labels)
        .note("an input would have endlessly many parses, each going round once more");
    Some(problem.help("rewrite the rules so that every round takes a token"))
}

/// The error for a parser that shifts `$` for ever. It points at a production that has `$`: `reduced`, if that does.
fn endless_end(grammar: &Grammar, reduced: Option<ProductionId>) -> Option<Problem> {
    let useful = grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
    let mut productions = reduced.iter().chain(useful).map(|&id| &grammar.productions[id]);
    let production = productions.find(|production| production.rhs.contains(&Symbol::Terminal(TerminalId::END)))?;
    let problem = Problem::error("the parser would shift the end of input for ever")
        .label(production.at, "this takes the end of input")
        .note("after the end of input comes the end of input again");
    Some(problem.help("let a rule take the end of input only where nothing can repeat it"))
}

/// Returns a reduction of each loop that merging states may have caused, starting with one that some input reaches.
///
/// A loop is the grammar's own if `is_exact` holds for its reduction. The list is empty if an input reaches such a
/// loop, since the table is then refused anyway, and also if no input reaches any loop.
pub(crate) fn suspect_reductions(
    grammar: &Grammar,
    analysis: &Analysis,
    table: &Table,
    is_exact: impl Fn((ProductionId, TerminalId)) -> bool,
) -> Vec<(ProductionId, TerminalId)> {
    let reduction = |found: &Loop| Some((found.production?, found.start.terminal));
    let (certain, suspect): (Vec<Loop>, Vec<Loop>) =
        simulation::loops(grammar, analysis, table).iter().partition(|found| reduction(found).is_none_or(&is_exact));
    if reachability::first_reached(grammar, table, &certain).is_some() {
        return Vec::new();
    }
    let Some(reached) = reachability::first_reached(grammar, table, &suspect) else { return Vec::new() };
    [reached].iter().chain(&suspect).filter_map(reduction).collect()
}
