//! Canonical LR(1), as Knuth defined it: a state for each LR(1) kernel that a start state leads to.

use super::budget::Budget;
use super::lr0::state_of;
use super::lr1_items::{GotoBuffer, Lr1Kernel, Lr1KernelId, Lr1Kernels, closure, goto};
use super::propagation::Propagations;
use crate::base::collections::{Id, IdVec};
use crate::base::diagnostics::Problem;
use crate::grammar::Grammar;
use crate::grammar::analysis::Analysis;
use crate::lr::automaton::{Automaton, StateId};

/// Walks the LR(1) kernels breadth first. State `n` is that of the `n`th kernel found.
pub(super) fn build(
    grammar: &Grammar,
    analysis: &Analysis,
    lr0: Automaton,
    budget: &mut Budget,
) -> Result<Automaton, Problem> {
    let (propagations, mut sets) = Propagations::new(grammar, analysis, &lr0);
    let (mut kernels, mut buffer) = (Lr1Kernels::new(), GotoBuffer::new(&lr0));
    let start_kernels = lr0.starts.iter().map(|&start| Lr1Kernel::start(lr0.states[start].kernel));
    let starts = start_kernels.map(|kernel| state_for(kernels.intern(kernel))).collect();

    let mut states = IdVec::new();
    // The kernels that have no state yet are the queue of the walk.
    while states.len() < kernels.len() {
        let kernel = kernels.get(Lr1KernelId::new(states.len()));
        let closure = closure(kernel, &propagations, &mut sets);

        // The state has the symbols and productions of its core's LR(0) state, with its own targets and lookaheads.
        let lr0_state = &lr0.states[state_of(kernel.core)];
        let mut state = lr0_state.clone();
        for transition in propagations.transitions(&lr0, lr0_state) {
            let target = goto(&closure, &transition, &mut buffer);
            state.set_target(transition.id, state_for(kernels.intern(target)));
        }
        for ((_, lookahead), set) in state.reductions.iter_mut().zip(closure.reduction_lookaheads()) {
            lookahead.union_with(sets.get(set));
        }

        budget.charge(&state);
        states.push(state);
        budget.check(kernels.len(), kernels.bytes() + sets.bytes())?;
    }
    Ok(Automaton { kernels: lr0.kernels, states, starts })
}

#[inline(always)]
fn state_for(kernel: Lr1KernelId) -> StateId {
    StateId(kernel.0)
}
