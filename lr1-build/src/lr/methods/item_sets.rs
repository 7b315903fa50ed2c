//! The items of each state with their lookaheads. Only people need them, so they are made on demand.

use super::flow::Flows;
use super::lalr::Lookaheads;
use super::lookaheads_by_left_side;
use crate::base::collections::IdVec;
use crate::grammar::Method;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, NonterminalId, TerminalSet};
use crate::lr::automaton::{Automaton, StateId};
use crate::lr::items::{Closure, Item, closure};
use crate::lr::table::Table;

/// The item sets of an automaton.
pub(crate) struct ItemSets<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    source: Source,
    buffer: std::cell::RefCell<Closure<'a>>,
}

enum Source {
    ByLeftSide(IdVec<NonterminalId, TerminalSet>),
    ByState(Box<Flows>, Lookaheads),
}

impl<'a> ItemSets<'a> {
    /// `method` is the one that built `automaton`; or `Lalr` with any automaton, for the terminals
    /// that can really follow each item.
    pub(crate) fn new(grammar: &'a Grammar, analysis: &Analysis, automaton: &'a Automaton, method: Method) -> Self {
        let source = if let Method::Lr0 | Method::Slr = method {
            Source::ByLeftSide(lookaheads_by_left_side(grammar, analysis, method))
        } else {
            let flows = Flows::new(grammar, analysis, automaton);
            let settled = (method == Method::Minimal).then(|| Table::new(grammar, automaton));
            let lookaheads = Lookaheads::new(automaton, &flows, settled.as_ref());
            Source::ByState(Box::new(flows), lookaheads)
        };
        Self { grammar, automaton, source, buffer: Closure::buffer(grammar).into() }
    }

    /// The [`closure`] of the state's kernel, each item with its lookahead.
    pub(crate) fn of(&self, id: StateId) -> Vec<(Item, &TerminalSet)> {
        let state = &self.automaton.states[id];
        let items =
            closure(&self.automaton.kernels[state.kernel], &mut self.buffer.borrow_mut()).items().collect::<Vec<_>>();
        let with_lookahead = |(position, item): (usize, Item)| {
            let lhs = self.grammar.productions[item.production].lhs;
            match &self.source {
                Source::ByLeftSide(sets) => (item, &sets[lhs]),
                Source::ByState(flows, lookaheads) => {
                    let goto = state.goto_position(lhs).filter(|_| item.dot == 0);
                    let slot = goto.map_or(position as u32, |goto| flows.of[state.kernel].goto_slots[goto]);
                    (item, lookaheads.get(id, slot))
                }
            }
        };
        items.into_iter().enumerate().map(with_lookahead).collect::<Vec<_>>()
    }
}
