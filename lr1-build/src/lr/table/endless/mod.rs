//! Finding tables that could go on for ever without reading a token.
//!
//! [`runs`] finds the stack tops from which that happens, and [`arrival`] whether an input leads to one.

mod arrival;
mod runs;
#[cfg(test)]
mod tests;

use super::Table;
use crate::base::diagnostics::Problem;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;

/// The two states on top of the stack, and the lookahead.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Situation {
    under: StateId,
    top: StateId,
    terminal: TerminalId,
}

/// A situation that the parser never gets out of.
#[derive(Clone, Copy)]
struct Loop {
    start: Situation,
    /// A production that it reduces by again and again; `None` if it shifts `$` again and again.
    production: Option<ProductionId>,
}

/// An error at a production that some input would make the parser reduce by for ever.
pub(crate) fn find_endless_reduction(grammar: &Grammar, analysis: &Analysis, table: &Table) -> Option<Problem> {
    let loops = runs::loops(grammar, analysis, table);
    let Loop { start, production } = arrival::first_reached(grammar, table, &loops)?;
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
        format!("`{rule}` can be empty, and a conflict was settled in favour of yet another `{rule}`")
    } else {
        format!("`{rule}` derives itself, and a conflict was settled in favour of going round again")
    };
    let problem = Problem::error(format!("the parser would reduce for ever {token}"))
        .label(production.at, "reduced again and again, without reading a token")
        .note(cause);
    Some(problem.help("rewrite the rules so that every round takes a token, or settle the conflict the other way"))
}

fn endless_end(grammar: &Grammar, reduced: Option<ProductionId>) -> Option<Problem> {
    let useful = grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
    let mut productions = reduced.iter().chain(useful).map(|&id| &grammar.productions[id]);
    let production = productions.find(|production| production.rhs.contains(&Symbol::Terminal(TerminalId::END)))?;
    let problem = Problem::error("the parser would shift the end of input for ever")
        .label(production.at, "this takes the end of input")
        .note("after the end of input comes the end of input again");
    Some(problem.help("let a rule take the end of input only where nothing can repeat it"))
}

/// A reduction of each loop that `is_certain` does not vouch for, one that an input reaches first.
/// Empty if the table's fate does not hang on them: no loop is reached, or a certain one is.
pub(crate) fn doubtful_loops(
    grammar: &Grammar,
    analysis: &Analysis,
    table: &Table,
    is_certain: &dyn Fn((ProductionId, TerminalId)) -> bool,
) -> Vec<(ProductionId, TerminalId)> {
    let reduction = |found: &Loop| Some((found.production?, found.start.terminal));
    let (certain, doubtful): (Vec<Loop>, Vec<Loop>) =
        runs::loops(grammar, analysis, table).iter().partition(|found| reduction(found).is_none_or(is_certain));
    if arrival::first_reached(grammar, table, &certain).is_some() {
        return Vec::new();
    }
    let Some(reached) = arrival::first_reached(grammar, table, &doubtful) else { return Vec::new() };
    [reached].iter().chain(&doubtful).filter_map(reduction).collect::<Vec<_>>()
}
