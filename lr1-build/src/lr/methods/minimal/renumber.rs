//! Tidying the states after they have been split.

use crate::base::collections::{Id, IdVec};
use crate::grammar::Grammar;
use crate::lr::automaton::{Automaton, StateId};
use crate::lr::methods::lr0::state_of;
use crate::lr::table::Table;

/// Removes the copies that nothing leads to. A state whose lookaheads grow may send a transition to another copy than
/// before, and so leave one behind.
///
/// Every kernel keeps a state with its LALR(1) number. If the state with that number is the one left behind, the first
/// reachable copy takes its place.
pub(super) fn drop_unreachable_copies(grammar: &Grammar, automaton: &mut Automaton) {
    let is_reachable: IdVec<StateId, bool> =
        Table::new(grammar, automaton).rows.iter().map(|row| row.is_reachable).collect();
    // `old_ids` is indexed by the new numbers, and `new_ids` by the old ones.
    let mut old_ids: IdVec<StateId, StateId> = automaton.kernels.ids().map(state_of).collect();
    let mut new_ids: IdVec<StateId, StateId> = IdVec::new();
    for (old, state) in automaton.states.enumerate() {
        let mut new = state_of(state.kernel);
        if is_reachable[old] && old_ids[new] != old {
            if is_reachable[old_ids[new]] {
                new = old_ids.push(old);
            } else {
                old_ids[new] = old;
            }
        }
        new_ids.push(new);
    }

    let mut old_states: IdVec<StateId, Option<_>> =
        std::mem::take(&mut automaton.states).into_iter().map(Some).collect();
    let new_ids = &*new_ids;
    for &old in old_ids.iter() {
        let mut state = old_states[old].take().expect("a state is kept only once");
        for (_, target) in &mut state.gotos {
            *target = new_ids[target.index()];
        }
        if state.shifts.iter().any(|&(_, target)| new_ids[target.index()] != target) {
            state.shifts = state.shifts.iter().map(|&(terminal, target)| (terminal, new_ids[target.index()])).collect();
        }
        automaton.states.push(state);
    }
}
