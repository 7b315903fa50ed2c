//! From an automaton to its Action and Goto table, with the conflicts found and resolved.

mod endless;
mod forks;
mod row;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod warnings;

use crate::base::collections::{Id, IdVec};
use crate::grammar::{EntryId, Grammar, NonterminalId, ProductionId, TerminalId, TerminalSet};
use crate::lr::automaton::{Automaton, Shifts, StateId, Targets};
pub(crate) use endless::{find_endless_reduction, fork_at_loops, suspect_reductions};
pub(crate) use forks::needless_forking;
pub(crate) use warnings::warnings;

/// The table before it is packed. It has a row for every state of the automaton, and at most one action in a cell
/// that is no fork.
pub(crate) struct Table {
    pub(crate) rows: IdVec<StateId, Row>,
    pub(crate) starts: IdVec<EntryId, StateId>,
    /// The cells where precedence and `%shift` left several actions, by state and terminal. Unless
    /// the cell is a fork, the row holds only the winner: the shift, or else the earliest production. Only reachable rows have any.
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
    pub(crate) shifts: Shifts,
    /// Sorted by production; no set is empty, and none is for an `S' → S`.
    pub(crate) reductions: Vec<(ProductionId, TerminalSet)>,
    /// Whether `$` accepts.
    pub(crate) accepts: bool,
    /// The terminals that `%nonassoc` made errors, which a default reduction must not cover.
    pub(crate) forbidden: Vec<TerminalId>,
    /// The terminals on which the parser tries every action that the row has, in rising order.
    pub(crate) forks: Vec<TerminalId>,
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
    /// Whether `%fork` or `%glr` allows it.
    pub(crate) is_fork: bool,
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

    /// The conflicts that are no forks.
    pub(crate) fn unresolved(&self) -> impl Iterator<Item = &Conflict> + Clone {
        self.conflicts.iter().filter(|conflict| !conflict.is_fork)
    }

    /// The conflicts that are forks.
    pub(crate) fn forks(&self) -> impl Iterator<Item = &Conflict> + Clone {
        self.conflicts.iter().filter(|conflict| conflict.is_fork)
    }

    /// Whether the parser can come to a fork.
    pub(crate) fn has_forks(&self) -> bool {
        self.rows.iter().any(|row| row.is_reachable && !row.forks.is_empty())
    }

    /// The number of cells with a shift and a reduction, forks aside.
    pub(crate) fn shift_reduce(&self) -> usize {
        self.unresolved().filter(|conflict| conflict.shifts).count()
    }

    /// The number of reductions beyond the first, over all cells but the forks.
    pub(crate) fn reduce_reduce(&self) -> usize {
        self.unresolved().map(|conflict| conflict.reductions.len() - 1).sum()
    }

    /// The action in a cell, or the first of a fork's.
    pub(crate) fn action(&self, state: StateId, terminal: TerminalId) -> Action {
        self.rows[state].actions(terminal).next().unwrap_or(Action::Error)
    }

    pub(crate) fn goto(&self, state: StateId, nonterminal: NonterminalId) -> Option<StateId> {
        let gotos = &self.rows[state].gotos;
        gotos.binary_search_by_key(&nonterminal.0, |goto| goto.0.0).ok().map(|index| gotos[index].1)
    }
}

impl Row {
    /// The actions in a cell: any shift, and then the reductions. Only a fork has several.
    pub(crate) fn actions(&self, terminal: TerminalId) -> impl Iterator<Item = Action> {
        let shift = match self.shifts.binary_search_by_key(&terminal.0, |shift| shift.0.0) {
            Ok(index) => Some(Action::Shift(self.shifts[index].1)),
            Err(_) => (self.accepts && terminal == TerminalId::END).then_some(Action::Accept),
        };
        let reductions = self.reductions.iter().filter(move |(_, set)| set.contains(terminal));
        shift.into_iter().chain(reductions.map(|&(production, _)| Action::Reduce(production)))
    }

    pub(crate) fn forks_on(&self, terminal: TerminalId) -> bool {
        self.forks.binary_search(&terminal).is_ok()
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
