//! LALR(1): the LR(0) states, in which each item's lookahead is the union over all ways into its state.
//!
//! The lookaheads are found as by DeRemer and Pennello (1982): a graph says which sets include which, and one pass over
//! its components solves it. Their relations *includes* and *lookback* are taken here one transition at a time, so that
//! kernel items get their lookaheads too. Nothing in this needs the states to be LR(0)'s, and `minimal` uses it again
//! on its split states.

use super::propagation::{Propagations, SourceId, Transition};
use super::terminal_sets::{SetId, TerminalSets};
use crate::base::collections::{Digraph, Id, IdVec};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, TerminalSet};
use crate::lr::automaton::{Automaton, State, StateId};
use crate::lr::table::{Row, Table};

pub(super) fn build(grammar: &Grammar, analysis: &Analysis, mut automaton: Automaton) -> Automaton {
    let (propagations, sets) = Propagations::new(grammar, analysis, &automaton);
    Lookaheads::new(&automaton, &propagations, sets, None).store(&mut automaton, &propagations);
    automaton
}

/// The lookahead of every source of every state.
pub(super) struct Lookaheads {
    /// The graph has a node for each source of each state, and those of one state are consecutive.
    first_nodes: IdVec<StateId, u32>,
    of_node: Vec<SetId>,
    sets: TerminalSets,
}

impl Lookaheads {
    /// `sets` has the spontaneous lookaheads of `propagations`. If the automaton's `table` is given, no lookahead
    /// enters a reachable state along a transition that the parser never takes.
    pub(super) fn new(
        automaton: &Automaton,
        propagations: &Propagations,
        mut sets: TerminalSets,
        table: Option<&Table>,
    ) -> Self {
        // Each node starts with its spontaneous terminals, and the item of a start state with `$`.
        let (mut first_nodes, mut of_node) = (IdVec::new(), Vec::new());
        for state in automaton.states.iter() {
            let propagation = propagations.of(state.kernel);
            first_nodes.push(of_node.len() as u32);
            of_node.resize(of_node.len() + propagation.kernel_len, SetId::EMPTY);
            for lookahead in &propagation.closure_lookaheads {
                of_node.push(lookahead.spontaneous);
            }
        }
        for &start in automaton.starts.iter() {
            of_node[first_nodes[start] as usize] = SetId::END;
        }
        let graph = Digraph::new(of_node.len(), &includes(automaton, propagations, &first_nodes, table));
        close(&graph, &mut of_node, &mut sets);
        Self { first_nodes, of_node, sets }
    }

    pub(super) fn get(&self, state: StateId, source: SourceId) -> &TerminalSet {
        self.sets.get(self.of_node.as_slice()[(self.first_nodes[state] + source.0) as usize])
    }

    /// Gives the reductions of `automaton` their lookaheads.
    pub(super) fn store(&self, automaton: &mut Automaton, propagations: &Propagations) {
        for id in automaton.states.ids() {
            let state = &mut automaton.states[id];
            let sources = &propagations.of(state.kernel).reduction_sources;
            for ((_, lookahead), &source) in state.reductions.iter_mut().zip(sources) {
                *lookahead = self.get(id, source).clone();
            }
        }
    }
}

/// The edges `(a, b)` for which the lookahead of node `a` includes that of node `b`.
fn includes(
    automaton: &Automaton,
    propagations: &Propagations,
    first_nodes: &[u32],
    table: Option<&Table>,
) -> Vec<(u32, u32)> {
    let of_states = automaton.states.iter().map(|state| propagations.of(state.kernel));
    let estimate = of_states.map(|of_state| of_state.target_item_count() + of_state.closure_lookaheads.len()).sum();
    let mut edges = Vec::with_capacity(estimate);
    for (id, state) in automaton.states.enumerate() {
        let first_node = first_nodes[id.index()];
        // Within the state, lookaheads propagate from the kernel to the closure.
        for (source, lookahead) in propagations.of(state.kernel).closure_sources() {
            for position in &lookahead.propagated_from {
                edges.push((first_node + source.0, first_node + position.source().0));
            }
        }
        // Along a transition, they propagate to the kernel of the target. Most states have lost no transition.
        let table = table.filter(|table| !table.rows[id].is_reachable || table.rows[id].shifts != state.shifts);
        for transition in propagations.transitions(automaton, state) {
            if let Some(table) = table
                && table.rows[transition.target].is_reachable
                && !is_taken(state, &table.rows[id], &transition)
            {
                continue;
            }
            let (first_of_target, mut position) = (first_nodes[transition.target.index()], 0);
            while position < transition.len {
                edges.push((first_of_target + position as u32, first_node + transition.source(position).0));
                position += 1;
            }
        }
    }
    edges
}

/// Whether the parser can take a transition out of `state`, given the row that precedence has left of that state.
fn is_taken(state: &State, row: &Row, transition: &Transition<'_>) -> bool {
    let is_kept = |terminal| row.shifts.binary_search(&(terminal, transition.target)).is_ok();
    row.is_reachable && state.terminal_of(transition.id).is_none_or(is_kept)
}

/// Does what [`Digraph::close`] does, on interned sets. Few lookaheads are distinct, so most edges cost no union.
fn close(graph: &Digraph, of_node: &mut [SetId], sets: &mut TerminalSets) {
    let components = graph.components();
    // `parts` has the distinct sets that the current component includes. To keep them distinct, `last_included_by` has
    // for each set the last component that listed it.
    let (mut last_included_by, mut parts) = (Vec::new(), Vec::new());
    for (component, members) in components.members().enumerate() {
        last_included_by.resize(sets.len(), None);
        let last_included_by = last_included_by.as_mut_slice();
        parts.clear();
        let mut include = |set: SetId| {
            if !matches!(set, SetId::EMPTY) && !matches!(last_included_by[set.index()], Some(last) if last == component)
            {
                last_included_by[set.index()] = Some(component);
                parts.push(set);
            }
        };
        for &member in members {
            let mut successors = graph.successors(member);
            while let [successor, rest @ ..] = successors {
                include(of_node[*successor as usize]);
                successors = rest;
            }
            include(of_node[member as usize]);
        }
        let union = sets.union_of(&parts);
        for &member in members {
            of_node[member as usize] = union;
        }
    }
}
