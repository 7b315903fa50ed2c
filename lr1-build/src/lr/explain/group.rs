//! Conflicts that share a cause, and so a report and a fix.

use std::collections::HashMap;

use super::Input;
use crate::base::collections::distinct;
use crate::base::diagnostics::Location;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::table::Conflict;

#[derive(PartialEq, Eq, Hash)]
enum Cause {
    /// Operators of one rule, with nothing to say which binds tighter.
    Operators(NonterminalId),
    /// Alternatives that end at the same place, and whether another goes on there.
    Alternatives(Vec<Location>, bool),
}

pub(super) struct Group<'a> {
    /// At least one.
    pub(super) conflicts: Vec<&'a Conflict>,
    pub(super) is_operators: bool,
    /// These two are in order.
    pub(super) terminals: Vec<TerminalId>,
    pub(super) reductions: Vec<ProductionId>,
}

fn cause(input: &Input<'_>, conflict: &Conflict) -> Cause {
    let (productions, automaton) = (&input.grammar.productions, input.automaton);
    if let [id] = conflict.reductions[..] {
        let (lhs, rhs) = (productions[id].lhs, &productions[id].rhs);
        let kernel = &automaton.kernels[automaton.states[conflict.state].kernel];
        let extends_operand = kernel.iter().any(|item| {
            let goes_on = match item.next(input.grammar) {
                Some(Symbol::Nonterminal(next)) => input.analysis.first[next].contains(conflict.terminal),
                next => next == Some(Symbol::Terminal(conflict.terminal)),
            };
            item.dot == 1 && productions[item.production].lhs == lhs && goes_on
        });
        if rhs.last() == Some(&Symbol::Nonterminal(lhs)) && rhs.len() > 1 && extends_operand {
            return Cause::Operators(lhs);
        }
    }
    Cause::Alternatives(conflict.reductions.iter().map(|&id| productions[id].at).collect::<Vec<_>>(), conflict.shifts)
}

/// In the order of the grammar's text.
pub(super) fn groups<'a>(input: &Input<'a>) -> Vec<Group<'a>> {
    let mut by_cause = HashMap::<Cause, Vec<&Conflict>>::new();
    for conflict in &input.table.conflicts {
        by_cause.entry(cause(input, conflict)).or_default().push(conflict);
    }
    let group = |(cause, conflicts): (Cause, Vec<&'a Conflict>)| Group {
        is_operators: matches!(cause, Cause::Operators(_)),
        terminals: distinct(conflicts.iter().map(|it| it.terminal)),
        reductions: distinct(conflicts.iter().flat_map(|it| it.reductions.iter().copied())),
        conflicts,
    };
    let mut groups: Vec<_> = by_cause.into_iter().map(group).collect();
    groups.sort_by_key(|group| {
        let first = group.conflicts[0];
        (input.grammar.productions[first.reductions[0]].at, first.state, first.terminal)
    });
    groups
}
