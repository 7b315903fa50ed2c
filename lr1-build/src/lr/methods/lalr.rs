//! The lookaheads of given states, each the union over all ways into the state.
//!
//! On the LR(0) states these are LALR(1)'s. It is DeRemer and Pennello's method, with their
//! relations *includes* and *lookback* taken one transition at a time, so that kernel items get
//! their lookaheads too.

use super::flow::Flows;
use super::sets::{SetId, Sets};
use crate::base::collections::{Digraph, IdVec};
use crate::grammar::TerminalSet;
use crate::lr::automaton::{Automaton, State, StateId};
use crate::lr::table::Table;

/// The lookahead of every slot of every state.
pub(super) struct Lookaheads {
    first_slots: IdVec<StateId, u32>,
    slots: Vec<SetId>,
    sets: Sets,
}

impl Lookaheads {
    /// With `settled`, nothing enters a reachable state by a way that precedence has closed.
    pub(super) fn new(automaton: &Automaton, flows: &Flows, settled: Option<&Table>) -> Self {
        let (mut first_slots, mut slots, mut edges) = (IdVec::new(), Vec::new(), 0);
        for state in automaton.states.iter() {
            let flow = &flows.of[state.kernel];
            first_slots.push(slots.len() as u32);
            slots.resize(slots.len() + flow.kernel_len, SetId::EMPTY);
            for inner in &flow.inner {
                slots.push(inner.always);
            }
            edges += flow.sources.len() + flow.inner.len();
        }
        for &start in automaton.starts.iter() {
            slots[first_slots[start] as usize] = SetId::END;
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
        let graph = Digraph::new(slots.len(), &includes);
        drop(includes);
        let mut sets = flows.sets.clone();
        close(&graph, &mut slots, &mut sets);
        Self { first_slots, slots, sets }
    }

    pub(super) fn get(&self, state: StateId, slot: u32) -> &TerminalSet {
        self.sets.get(self.slots[(self.first_slots[state] + slot) as usize])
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

/// [`Digraph::close`] on interned sets. Few lookaheads are distinct, so that most edges cost no union.
fn close(graph: &Digraph, slots: &mut [SetId], sets: &mut Sets) {
    let components = graph.components();
    // For each set, the last component that took it in.
    let (mut taken_by, mut parts) = (Vec::new(), Vec::new());
    for (component, members) in components.members().enumerate() {
        taken_by.resize(sets.len(), usize::MAX);
        let taken_by = taken_by.as_mut_slice();
        taken_by[SetId::EMPTY.0 as usize] = component;
        parts.clear();
        for &member in members {
            let (successors, mut position) = (graph.successors(member), 0);
            while position <= successors.len() {
                let set = slots[if position < successors.len() { successors[position] } else { member } as usize];
                if taken_by[set.0 as usize] != component {
                    taken_by[set.0 as usize] = component;
                    parts.push(set);
                }
                position += 1;
            }
        }
        let union = sets.union_of(&parts);
        for &member in members {
            slots[member as usize] = union;
        }
    }
}

fn is_open(automaton: &Automaton, table: &Table, state: StateId, transition: usize) -> bool {
    let row = &table.rows[state];
    let State { shifts, gotos, .. } = &automaton.states[state];
    let shift = transition.checked_sub(gotos.len()).map(|position| &shifts[position]);
    row.is_reachable && shift.is_none_or(|shift| row.shifts.binary_search(shift).is_ok())
}
