//! Conflicts that share a cause, and so a report and a fix.

use super::Input;
use crate::base::collections::{FastMap, distinct};
use crate::base::diagnostics::Location;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::table::Conflict;

#[derive(PartialEq, Eq, Hash)]
enum Cause {
    /// One rule has operators, and nothing says which binds tighter.
    Operators(NonterminalId),
    /// These alternatives end at the same place. The flag says whether another alternative can shift there.
    Alternatives(Vec<Location>, bool),
}

pub(super) struct Group<'a> {
    /// There is at least one.
    pub(super) conflicts: Vec<&'a Conflict>,
    /// Whether the cause is [`Cause::Operators`].
    pub(super) is_operators: bool,
    /// The terminals of the conflicts, in rising order.
    pub(super) terminals: Vec<TerminalId>,
    /// The productions that the conflicts can reduce, in rising order.
    pub(super) reductions: Vec<ProductionId>,
}

fn cause(input: &Input<'_>, conflict: &Conflict) -> Cause {
    let (productions, automaton) = (&input.grammar.productions, input.automaton);
    if let [id] = conflict.reductions[..] {
        let (lhs, rhs) = (productions[id].lhs, &productions[id].rhs);
        let kernel = automaton.kernel_of(conflict.state);
        // Operators look like this: `E → … E •` can end, while `E → E • op …` can go on.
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
    Cause::Alternatives(conflict.reductions.iter().map(|&id| productions[id].at).collect(), conflict.shifts)
}

/// Returns the groups in the order of the grammar's text.
pub(super) fn groups<'a>(input: &Input<'a>, conflicts: impl Iterator<Item = &'a Conflict>) -> Vec<Group<'a>> {
    let mut by_cause = FastMap::<Cause, Vec<&Conflict>>::default();
    for conflict in conflicts {
        by_cause.entry(cause(input, conflict)).or_default().push(conflict);
    }
    let group = |(cause, conflicts): (Cause, Vec<&'a Conflict>)| Group {
        is_operators: matches!(cause, Cause::Operators(_)),
        terminals: distinct(conflicts.iter().map(|conflict| conflict.terminal)),
        reductions: distinct(conflicts.iter().flat_map(|conflict| conflict.reductions.iter().copied())),
        conflicts,
    };
    let mut groups: Vec<_> = by_cause.into_iter().map(group).collect();
    // No two groups share their first conflict, so the order of the map leaves no trace.
    groups.sort_by_key(|group| {
        let first = group.conflicts[0];
        (input.grammar.productions[first.reductions[0]].at, first.state, first.terminal)
    });
    groups
}
