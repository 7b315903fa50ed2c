//! Automaton to table: Action and Goto, with conflicts found and settled.

use crate::automaton::StateId;
use crate::grammar::{EntryId, NonterminalId, ProductionId, TerminalId, TerminalSet};
use crate::index::IdVec;

/// The plain table: a row for every state of the automaton, and at most one action in a cell.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) rows: IdVec<StateId, Row>,
    pub(crate) starts: IdVec<EntryId, StateId>,
    /// The cells where precedence and `%shift` left several actions, by state and terminal. The
    /// row holds the winner: the shift, or else the earliest production.
    pub(crate) conflicts: Vec<Conflict>,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// Whether a start state still leads here. Other states and their conflicts are not counted.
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

/// A cell with several actions.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    pub(crate) state: StateId,
    pub(crate) terminal: TerminalId,
    /// Whether one of them is a shift, or accepts.
    pub(crate) shifts: bool,
    /// In rising order.
    pub(crate) reductions: Vec<ProductionId>,
}
