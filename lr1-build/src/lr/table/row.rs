//! From a state of the automaton to its row of the table.

use super::{Conflict, Row};
use crate::grammar::precedence::Winner;
use crate::grammar::{Grammar, TerminalId};
use crate::lr::automaton::{State, StateId};

/// Keeps the winner of each cell, or all that is left of a fork. It appends to `conflicts` the cells where precedence leaves several actions.
pub(super) fn row(grammar: &Grammar, id: StateId, state: &State, conflicts: &mut Vec<Conflict>) -> Row {
    let mut row = Row {
        is_reachable: false,
        shifts: state.shifts.clone(),
        reductions: state.reductions.clone(),
        accepts: state.accepts(grammar),
        forbidden: Vec::new(),
        forks: Vec::new(),
        gotos: state.gotos.clone(),
    };
    let mut lost_shifts = None;
    for actions in state.conflicts_before_precedence(grammar) {
        let terminal = actions.terminal;
        let cell = actions.resolve();
        // Recovery by `error` works on one stack.
        let is_fork = cell.is_conflict()
            && Some(terminal) != grammar.error
            && cell.reductions.iter().any(|&id| grammar.productions[id].may_fork);
        let keeps_all = is_fork && cell.winner != Winner::Error;
        row.forks.extend(keeps_all.then_some(terminal));
        for (production, set) in &mut row.reductions {
            if cell.winner != Winner::Reduce(*production) && !(keeps_all && cell.reductions.contains(production)) {
                set.remove(terminal);
            }
        }
        let shifts = cell.winner == Winner::Shift;
        if terminal == TerminalId::END {
            row.accepts &= shifts;
        }
        // Accepting takes the place of a shift of `$`.
        if !shifts || (terminal == TerminalId::END && row.accepts) {
            lost_shifts.get_or_insert_with(|| grammar.terminal_set()).insert(terminal);
        }
        if cell.winner == Winner::Error {
            row.forbidden.push(terminal);
        }
        if cell.is_conflict() {
            conflicts.push(Conflict { state: id, terminal, shifts, reductions: cell.reductions, is_fork });
        }
    }
    if let Some(lost) = lost_shifts {
        row.shifts = row.shifts.iter().copied().filter(|&(terminal, _)| !lost.contains(terminal)).collect();
    }
    row.reductions.retain(|(production, set)| !set.is_empty() && !grammar.is_start(*production));
    row
}
