//! The items of each state with their lookaheads, for display. A parser does not need them, so an automaton does not
//! keep them, and they are worked out again on demand.

use std::cell::RefCell;

use super::lalr::Lookaheads;
use super::propagation::{KernelPosition, Propagations};
use super::slr;
use crate::base::collections::{Id, IdVec};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Method, NonterminalId, TerminalSet};
use crate::lr::automaton::{Automaton, StateId};
use crate::lr::items::{Closure, Item, closure};
use crate::lr::table::Table;

/// The item sets of an automaton.
pub(crate) struct ItemSets<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    lookaheads: ItemLookaheads,
    buffer: RefCell<Closure<'a>>,
}

enum ItemLookaheads {
    ByLeftSide(IdVec<NonterminalId, TerminalSet>),
    ByState(Propagations, Box<Lookaheads>),
}

impl<'a> ItemSets<'a> {
    /// `method` is the one that built `automaton`. `Lalr` also goes with any other automaton, and then gives the
    /// terminals that can really follow each item.
    pub(crate) fn new(grammar: &'a Grammar, analysis: &Analysis, automaton: &'a Automaton, method: Method) -> Self {
        let by_state = |table: Option<&Table>| {
            let (propagations, sets) = Propagations::new(grammar, analysis, automaton);
            let lookaheads = Lookaheads::new(automaton, &propagations, sets, table);
            ItemLookaheads::ByState(propagations, Box::new(lookaheads))
        };
        let lookaheads = match method {
            Method::Lr0 => ItemLookaheads::ByLeftSide(slr::every_terminal(grammar, analysis)),
            Method::Slr => ItemLookaheads::ByLeftSide(analysis.follow.clone()),
            // All ways into a canonical state bring the same lookaheads, so their union is exact.
            Method::Lalr | Method::Canonical => by_state(None),
            Method::Minimal => by_state(Some(&Table::new(grammar, automaton))),
        };
        Self { grammar, automaton, lookaheads, buffer: RefCell::new(Closure::buffer(grammar)) }
    }

    /// The [`closure`] of the state's kernel, each item with its lookahead.
    pub(crate) fn of(&self, id: StateId) -> Vec<(Item, &TerminalSet)> {
        let (state, kernel) = (&self.automaton.states[id], self.automaton.kernel_of(id));
        let lookahead = |position: usize, item: Item| {
            let lhs = self.grammar.productions[item.production].lhs;
            match &self.lookaheads {
                ItemLookaheads::ByLeftSide(sets) => &sets[lhs],
                ItemLookaheads::ByState(_, lookaheads) if position < kernel.len() => {
                    lookaheads.get(id, KernelPosition::new(position).source())
                }
                ItemLookaheads::ByState(propagations, lookaheads) => {
                    let goto = state.gotos.partition_point(|&(nonterminal, _)| nonterminal < lhs);
                    lookaheads.get(id, propagations.of(state.kernel).nonterminal_sources[goto])
                }
            }
        };
        let mut buffer = self.buffer.borrow_mut();
        let items = closure(kernel, &mut buffer).items();
        items.enumerate().map(|(position, item)| (item, lookahead(position, item))).collect()
    }
}
