//! The LR(0) collection, which every method starts from.

use super::budget::Budget;
use crate::base::collections::{Id, IdVec};
use crate::base::diagnostics::Problem;
use crate::grammar::{Grammar, Symbol};
use crate::lr::automaton::{Automaton, State, StateId};
use crate::lr::items::{Closure, Item, KernelId, Kernels, closure, goto};

/// Builds a state for the kernel `S' → • S` of each entry point, and for every kernel that [`goto`] leads to.
///
/// State `n` has kernel `n`, and every lookahead set is still empty. States are numbered breadth first, gotos before
/// shifts, as in textbooks.
pub(super) fn collection(grammar: &Grammar, budget: &mut Budget) -> Result<Automaton, Problem> {
    let mut buffer = Closure::buffer(grammar);
    let mut kernels = Kernels::new(&buffer);
    let start_items = grammar.entries.iter().map(|entry| Item::initial(entry.production));
    let starts = start_items.map(|item| state_of(kernels.intern(&[item]))).collect();

    let mut automaton = Automaton { kernels: IdVec::new(), states: IdVec::new(), starts };
    // The kernels that have no state yet are the queue of the walk.
    while automaton.states.len() < kernels.len() {
        let kernel = KernelId::new(automaton.states.len());
        let items = kernels.items(kernel).to_vec();
        let closure = closure(&items, &mut buffer);

        let mut gotos = Vec::with_capacity(closure.advanced.nonterminals.len());
        for nonterminal in closure.advanced.nonterminals.iter() {
            gotos.push((nonterminal, state_of(goto(closure, Symbol::Nonterminal(nonterminal), &mut kernels))));
        }
        let mut shifts = Vec::with_capacity(closure.advanced.terminals.len());
        for terminal in closure.advanced.terminals.iter() {
            shifts.push((terminal, state_of(goto(closure, Symbol::Terminal(terminal), &mut kernels))));
        }
        let mut reductions: Vec<_> = closure.complete.iter().map(|&id| (id, grammar.terminal_set())).collect();
        reductions.sort_unstable_by_key(|&(production, _)| production);

        let state = State { kernel, shifts, gotos, reductions };
        budget.charge(&state);
        automaton.states.push(state);
        automaton.kernels.push(items);
        // Each kernel is held twice: in `kernels`, and in the automaton.
        budget.check(kernels.len(), kernels.bytes() * 2)?;
    }
    Ok(automaton)
}

/// The state that has `kernel` in the LR(0) collection.
#[inline(always)]
pub(super) fn state_of(kernel: KernelId) -> StateId {
    StateId(kernel.0)
}
