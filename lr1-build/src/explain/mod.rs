//! Conflict reports.

use std::collections::BTreeSet;

use crate::automaton::{Automaton, Method};
use crate::diagnostics::{Problem, Severity, Sources};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Symbol};
use crate::limits::Limits;
use crate::syntax::ast;
use crate::table::Table;

/// A grammar with conflicts.
pub(crate) struct Subject<'a> {
    pub(crate) file: &'a ast::File,
    pub(crate) start: Option<&'a str>,
    pub(crate) sources: &'a Sources,
    pub(crate) grammar: &'a Grammar,
    pub(crate) analysis: &'a Analysis,
    pub(crate) automaton: &'a Automaton,
    pub(crate) table: &'a Table,
    pub(crate) method: Method,
    pub(crate) limits: &'a Limits,
}

/// How long to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    Build,
    Thorough,
}

pub(crate) fn conflicts(subject: &Subject<'_>, severity: Severity, _effort: Effort) -> Vec<Problem> {
    let (grammar, mut seen) = (subject.grammar, BTreeSet::new());
    let reachable = subject.table.conflicts.iter().filter(|it| subject.table.rows[it.state].is_reachable);
    let report = |conflict: &crate::table::Conflict| {
        let mut problem = Problem::new(severity, format!("conflict on {}", grammar.terminals[conflict.terminal].name));
        for &id in &conflict.reductions {
            problem = problem.label(grammar.productions[id].at, "this can end here");
        }
        let kernel = &subject.automaton.kernels[subject.automaton.states[conflict.state].kernel];
        let shifts = kernel.iter().filter(|item| item.next(grammar) == Some(Symbol::Terminal(conflict.terminal)));
        shifts.fold(problem, |problem, item| problem.label(grammar.productions[item.production].at, "this can go on"))
    };
    reachable.filter(|it| seen.insert(&it.reductions)).take(10).map(report).collect()
}
