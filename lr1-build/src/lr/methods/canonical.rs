//! Canonical LR(1): a state for each kernel with each list of lookaheads that reaches it.

use super::budget::Budget;
use super::flow::Flows;
use super::sets::SetId;
use crate::base::collections::{IdVec, ListInterner};
use crate::base::diagnostics::Problem;
use crate::lr::automaton::{Automaton, StateId};
use crate::lr::items::KernelId;

pub(super) fn build(lr0: Automaton, flows: Flows, budget: &mut Budget) -> Result<Automaton, Problem> {
    let Flows { of: flows, mut sets } = flows;
    let kernel_lens = &Vec::from_iter(lr0.kernels.iter().map(Vec::len))[..];

    // A state is known by its kernel and the lookahead of each kernel item.
    let mut known = ListInterner::new();
    let starts = lr0.starts.iter().map(|start| StateId(known.intern(&[start.0, SetId::END.0]).0)).collect();
    let mut states = IdVec::new();
    let (mut slots, mut key) = (Vec::new(), vec![0; 1 + kernel_lens.iter().max().unwrap_or(&0)]);
    while states.len() < known.len() {
        let list = known.get(states.len());
        let kernel = KernelId(list[0]);
        slots.clear();
        slots.extend(list[1..].iter().map(|&set| SetId(set)));
        let flow = &flows[kernel];
        flow.fill(&mut slots, &mut sets);

        let mut state = lr0.states[StateId(kernel.0)].clone();
        let (slots, sources, key) = (slots.as_slice(), flow.sources.as_slice(), key.as_mut_slice());
        let (mut transition, mut source) = (0, 0);
        while source < sources.len() {
            key[0] = state.target(transition).0;
            let (mut item, len) = (0, kernel_lens[key[0] as usize]);
            while item < len {
                key[1 + item] = slots[sources[source + item] as usize].0;
                item += 1;
            }
            state.set_target(transition, StateId(known.intern(key.split_at(1 + len).0).0));
            source += len;
            transition += 1;
        }
        for ((_, set), &slot) in state.reductions.iter_mut().zip(&flow.reduction_slots) {
            set.union_with(sets.get(slots[slot as usize]));
        }
        budget.charge(&state);
        states.push(state);
        budget.check(known.len(), known.bytes() + sets.bytes())?;
    }
    Ok(Automaton { kernels: lr0.kernels, states, starts })
}
