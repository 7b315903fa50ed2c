//! The parser's finished tables.

use lr1_rt::internals::{ParseTable, Reductions, State};

use super::actions::ActionBuf;
use super::codes::{Codes, Listed};
use super::gotos::GotoBuf;
use super::reachable::Reachable;
use super::rows::Cell;
use crate::base::collections::IdVec;
use crate::grammar::{EntryId, Grammar, ProductionId};
use crate::lr::automaton::StateId;

/// An owned [`ParseTable`].
pub(crate) struct Packed {
    /// One production for each reduction id. Reductions that run no code may share an id, whatever their length and
    /// left side.
    pub(crate) reductions: Vec<ProductionId>,
    /// The cells of each fork.
    pub(crate) forks: Vec<Vec<u32>>,
    terminals: u32,
    has_empty: bool,
    /// The automaton's state that each packed state came from.
    automaton_states: Vec<StateId>,
    /// For each packed state that bypassing made, all the automaton's states that it stands for.
    merged: Vec<Vec<StateId>>,
    starts: IdVec<EntryId, State>,
    reduce: u32,
    accept: u32,
    listed: Option<Listed>,
    actions: ActionBuf,
    gotos: GotoBuf,
}

impl Packed {
    pub(super) fn new(
        grammar: &Grammar,
        reachable: &Reachable,
        codes: Codes,
        actions: ActionBuf,
        gotos: GotoBuf,
    ) -> Self {
        let Codes { by_cell, reduce, accept, listed, productions } = codes;
        Self {
            reductions: productions,
            forks: reachable.rows.forks.iter().map(|cells| cells.iter().map(|&cell| by_cell[cell]).collect()).collect(),
            terminals: grammar.terminals.len() as u32,
            has_empty: reachable.reductions.all().any(|id| reachable.rows.reductions[id].len == 0),
            automaton_states: reachable.state_rows().map(|row| row.state).collect(),
            merged: reachable.state_rows().map(|row| row.merged.clone()).collect(),
            starts: reachable.starts.iter().map(|&row| State(by_cell[Cell::enter(row)])).collect(),
            reduce,
            accept,
            listed,
            actions,
            gotos,
        }
    }

    pub(crate) fn view(&self) -> ParseTable<'_> {
        let reductions = self.listed.as_ref().map_or(Reductions::Inline, |listed| Reductions::Listed {
            first_unfused: listed.first_unfused,
            shapes: listed.shapes.view(),
        });
        ParseTable {
            terminals: self.terminals,
            has_empty: self.has_empty,
            states: self.automaton_states.len() as u32,
            reduce: self.reduce,
            accept: self.accept,
            actions: self.actions.view(),
            gotos: self.gotos.view(),
            reductions,
        }
    }

    /// The size of all the arrays.
    #[cfg(any(test, feature = "cli"))]
    pub(crate) fn byte_len(&self) -> usize {
        self.actions.byte_len()
            + self.gotos.byte_len()
            + self.listed.as_ref().map_or(0, |listed| listed.shapes.byte_len())
    }

    pub(crate) fn start(&self, entry: EntryId) -> State {
        self.starts[entry]
    }

    /// The states in the order of [`ParseTable::state_index`], each with the automaton's state that
    /// it came from. For a merged row that is the one whose accessing symbol is on top.
    pub(crate) fn states(&self) -> impl Iterator<Item = (State, StateId)> {
        (0..).map(State).zip(self.automaton_states.iter().copied())
    }

    /// For each of [`Self::states`], all the automaton's states that it stands for. The last of them is the one whose
    /// default reduction it has.
    pub(crate) fn merged_states(&self) -> impl Iterator<Item = &[StateId]> {
        let states = self.automaton_states.iter().zip(&self.merged);
        states.map(|(state, merged)| if merged.is_empty() { std::slice::from_ref(state) } else { merged })
    }
}
