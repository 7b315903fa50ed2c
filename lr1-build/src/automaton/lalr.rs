//! The lookaheads of given states, each the union over all ways into the state.
//!
//! On the LR(0) states these are LALR(1)'s. It is DeRemer and Pennello's method, with their
//! relations *includes* and *lookback* taken one transition at a time, so that kernel items get
//! their lookaheads too.

use super::flow::Flows;
use super::intern::SetId;
use super::{Automaton, State, StateId};
use crate::digraph::Digraph;
use crate::grammar::{TerminalId, TerminalSet};
use crate::index::IdVec;
use crate::table::Table;

/// The lookahead of every slot of every state.
pub(super) struct Lookaheads {
    first_slots: IdVec<StateId, u32>,
    sets: Vec<TerminalSet>,
}

impl Lookaheads {
    /// With `settled`, nothing enters a reachable state by a way that precedence has closed.
    pub(super) fn new(automaton: &Automaton, flows: &Flows, settled: Option<&Table>) -> Self {
        let (mut first_slots, mut sets, mut edges) = (IdVec::new(), Vec::new(), 0);
        for state in automaton.states.iter() {
            let flow = &flows.of[state.kernel];
            first_slots.push(sets.len() as u32);
            sets.resize(sets.len() + flow.kernel_len, flows.sets.get(SetId::EMPTY).clone());
            for inner in &flow.inner {
                sets.push(flows.sets.get(inner.always).clone());
            }
            edges += flow.sources.len() + flow.inner.len();
        }
        for &start in automaton.starts.iter() {
            sets[first_slots[start] as usize].insert(TerminalId::END);
        }

        let kernel_lens: IdVec<StateId, u32> =
            automaton.states.iter().map(|state| flows.of[state.kernel].kernel_len as u32).collect();
        let mut includes = Vec::with_capacity(edges);
        for (id, state) in automaton.states.enumerate() {
            let (flow, first) = (&flows.of[state.kernel], first_slots[id]);
            for (index, inner) in flow.inner.iter().enumerate() {
                for item in &inner.kernel_items {
                    includes.push((first + (flow.kernel_len + index) as u32, first + item));
                }
            }
            let is_whole = |table: &Table| table.rows[id].is_reachable && table.rows[id].shifts == state.shifts;
            let cut = settled.filter(|table| !is_whole(table));
            let (sources, mut source) = (flow.sources.as_slice(), 0);
            let (transitions, mut transition) = (state.transition_count(), 0);
            while transition < transitions {
                let target = state.target(transition);
                let (mut slot, end) = (first_slots[target], source + kernel_lens[target] as usize);
                if let Some(table) = cut
                    && table.rows[target].is_reachable
                    && !is_open(automaton, table, id, transition)
                {
                    source = end;
                }
                while source < end {
                    includes.push((slot, first + sources[source]));
                    slot += 1;
                    source += 1;
                }
                transition += 1;
            }
        }
        let graph = Digraph::new(sets.len(), &includes);
        drop(includes);
        graph.close(&mut sets);
        Self { first_slots, sets }
    }

    pub(super) fn get(&self, state: StateId, slot: u32) -> &TerminalSet {
        &self.sets[(self.first_slots[state] + slot) as usize]
    }

    /// Gives the reductions their lookaheads.
    pub(super) fn store(&self, automaton: &mut Automaton, flows: &Flows) {
        for id in automaton.states.ids() {
            let state = &mut automaton.states[id];
            for ((_, set), &slot) in state.reductions.iter_mut().zip(&flows.of[state.kernel].reduction_slots) {
                *set = self.get(id, slot).clone();
            }
        }
    }
}

fn is_open(automaton: &Automaton, table: &Table, state: StateId, transition: usize) -> bool {
    let row = &table.rows[state];
    let State { shifts, gotos, .. } = &automaton.states[state];
    let shift = transition.checked_sub(gotos.len()).map(|position| &shifts[position]);
    row.is_reachable && shift.is_none_or(|shift| row.shifts.binary_search(shift).is_ok())
}
