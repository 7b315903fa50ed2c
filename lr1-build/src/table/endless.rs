//! Finding tables that could go on for ever without reading a token.

use std::collections::HashMap;

use super::{Action, Table};
use crate::automaton::StateId;
use crate::diagnostics::Problem;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};

/// An error at a production that the parser could reduce by for ever, if there is one.
pub(crate) fn find_endless_reduction(grammar: &Grammar, _analysis: &Analysis, table: &Table) -> Option<Problem> {
    let end = Symbol::Terminal(TerminalId::END);
    if !grammar.may_reduce_for_ever() && !grammar.productions.iter().any(|production| production.rhs.contains(&end)) {
        return None;
    }
    for terminal in grammar.shown_terminals() {
        for (state, row) in table.rows.enumerate().filter(|(_, row)| row.is_reachable) {
            for &(_, top) in &row.gotos {
                let (mut stack, mut seen) = (vec![state, top], HashMap::<StateId, usize>::new());
                while let Action::Reduce(id) = table.action(stack[stack.len() - 1], terminal) {
                    let production = &grammar.productions[id];
                    if production.rhs.len() >= stack.len() {
                        break;
                    }
                    stack.truncate(stack.len() - production.rhs.len());
                    let next = table.goto(stack[stack.len() - 1], production.lhs)?;
                    stack.push(next);
                    let visits = seen.entry(next).or_default();
                    *visits += 1;
                    if *visits > table.rows.len() {
                        return Some(problem(grammar, id, terminal));
                    }
                }
            }
        }
    }
    None
}

fn problem(grammar: &Grammar, production: ProductionId, terminal: TerminalId) -> Problem {
    Problem::error(format!("the parser would reduce for ever before `{}`", grammar.terminals[terminal].name))
        .label(grammar.productions[production].at, "reduced again and again")
}
