//! The parser's finished tables.

use lr1_rt::internals::{ParseTable, Reductions, State};

use super::actions::ActionBuf;
use super::codes::{Codes, Listed};
use super::gotos::GotoBuf;
use super::live::Live;
use super::rows::Cell;
use crate::base::collections::IdVec;
use crate::grammar::{EntryId, Grammar, ProductionId};
use crate::lr::automaton::StateId;

/// An owned [`ParseTable`].
pub(crate) struct Packed {
    /// One production for each reduction id. Those that do nothing may share an id whatever their
    /// length and left side.
    pub(crate) reductions: Vec<ProductionId>,
    terminals: u32,
    has_empty: bool,
    origins: Vec<StateId>,
    merged: Vec<Vec<StateId>>,
    starts: IdVec<EntryId, State>,
    reduce: u32,
    accept: u32,
    listed: Option<Listed>,
    actions: ActionBuf,
    gotos: GotoBuf,
}

impl Packed {
    pub(super) fn new(grammar: &Grammar, live: &Live, codes: Codes, actions: ActionBuf, gotos: GotoBuf) -> Self {
        let Codes { of, reduce, accept, listed, productions } = codes;
        Self {
            reductions: productions,
            terminals: grammar.terminals.len() as u32,
            has_empty: live.reductions.iter().flatten().any(|&id| live.rows.reductions[id].len == 0),
            origins: live.state_rows().map(|row| row.origin).collect::<Vec<_>>(),
            merged: live.state_rows().map(|row| row.merged.clone()).collect::<Vec<_>>(),
            starts: live.starts.iter().map(|&row| State(of[Cell::enter(row).0 as usize])).collect(),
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
            states: self.origins.len() as u32,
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
        (0..).map(State).zip(self.origins.iter().copied())
    }

    /// In the same order, all the states that each stands for; last the one that has its default.
    pub(crate) fn merged_states(&self) -> impl Iterator<Item = &[StateId]> {
        let states = self.origins.iter().zip(&self.merged);
        states.map(|(origin, merged)| if merged.is_empty() { std::slice::from_ref(origin) } else { merged })
    }
}
