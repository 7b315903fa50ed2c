//! From an automaton to its Action and Goto table, with the conflicts found and resolved.

mod endless;
mod row;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod warnings;

use crate::base::collections::{Id, IdVec};
use crate::grammar::{EntryId, Grammar, NonterminalId, ProductionId, TerminalId, TerminalSet};
use crate::lr::automaton::{Automaton, StateId, Targets};
pub(crate) use endless::{find_endless_reduction, suspect_reductions};
pub(crate) use warnings::warnings;

/// The table before it is packed. It has a row for every state of the automaton, and at most one action in a cell.
pub(crate) struct Table {
    pub(crate) rows: IdVec<StateId, Row>,
    pub(crate) starts: IdVec<EntryId, StateId>,
    /// The cells where precedence and `%shift` left several actions, by state and terminal. The
    /// row holds the winner: the shift, or else the earliest production. Only reachable rows have any.
    pub(crate) conflicts: Vec<Conflict>,
    /// The number of columns of the Action table. That is the number of terminals, unless `%same_line` has added more.
    pub(crate) columns: usize,
}

#[derive(Clone)]
pub(crate) struct Row {
    /// Whether a start state leads here by the shifts that precedence has left. A state that is cut off is not counted,
    /// and nor are its conflicts.
    pub(crate) is_reachable: bool,
    /// Sorted by terminal.
    pub(crate) shifts: Vec<(TerminalId, StateId)>,
    /// Sorted by production; no set is empty, and none is for an `S' → S`.
    pub(crate) reductions: Vec<(ProductionId, TerminalSet)>,
    /// Whether `$` accepts.
    pub(crate) accepts: bool,
    /// The terminals that `%nonassoc` made errors, which a default reduction must not cover.
    pub(crate) forbidden: Vec<TerminalId>,
    /// Sorted by nonterminal.
    pub(crate) gotos: Vec<(NonterminalId, StateId)>,
}

/// A cell that still has several actions after precedence.
pub(crate) struct Conflict {
    pub(crate) state: StateId,
    pub(crate) terminal: TerminalId,
    /// Whether one of the actions shifts or accepts.
    pub(crate) shifts: bool,
    /// The productions that can be reduced, in rising order.
    pub(crate) reductions: Vec<ProductionId>,
}

/// The action in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
    Error,
}

impl Table {
    pub(crate) fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut conflicts = Vec::new();
        let rows = automaton.states.enumerate().map(|(id, state)| row::row(grammar, id, state, &mut conflicts));
        let mut rows: IdVec<StateId, Row> = rows.collect();
        mark_reachable(&mut rows, &automaton.starts);
        conflicts.retain(|conflict| rows[conflict.state].is_reachable);
        Self { rows, starts: automaton.starts.clone(), conflicts, columns: grammar.terminals.len() }
    }

    /// The number of reachable states.
    #[cfg(any(test, feature = "cli"))]
    pub(crate) fn state_count(&self) -> usize {
        self.rows.iter().filter(|row| row.is_reachable).count()
    }

    /// The number of cells with a shift and a reduction.
    pub(crate) fn shift_reduce(&self) -> usize {
        self.conflicts.iter().filter(|conflict| conflict.shifts).count()
    }

    /// The number of reductions beyond the first, over all cells.
    pub(crate) fn reduce_reduce(&self) -> usize {
        self.conflicts.iter().map(|conflict| conflict.reductions.len() - 1).sum()
    }

    pub(crate) fn action(&self, state: StateId, terminal: TerminalId) -> Action {
        let row = &self.rows[state];
        if let Some((production, _)) = row.reductions.iter().find(|(_, set)| set.contains(terminal)) {
            Action::Reduce(*production)
        } else if let Ok(index) = row.shifts.binary_search_by_key(&terminal.0, |shift| shift.0.0) {
            Action::Shift(row.shifts[index].1)
        } else if row.accepts && terminal == TerminalId::END {
            Action::Accept
        } else {
            Action::Error
        }
    }

    pub(crate) fn goto(&self, state: StateId, nonterminal: NonterminalId) -> Option<StateId> {
        let gotos = &self.rows[state].gotos;
        gotos.binary_search_by_key(&nonterminal.0, |goto| goto.0.0).ok().map(|index| gotos[index].1)
    }
}

fn mark_reachable(rows: &mut IdVec<StateId, Row>, starts: &[StateId]) {
    let is_seen = &mut vec![false; rows.len()][..];
    let mut pending = starts.to_vec();
    while let Some(state) = pending.pop() {
        let row = &mut rows[state];
        row.is_reachable = true;
        for (_, target) in Targets::new(&row.gotos, &row.shifts) {
            if !is_seen[target.index()] {
                is_seen[target.index()] = true;
                pending.push(target);
            }
        }
    }
}
