//! The LR(0) collection, which every method starts from.

use super::budget::Budget;
use crate::base::collections::{FastMap, Id, IdVec};
use crate::base::diagnostics::Problem;
use crate::grammar::{Grammar, Symbol};
use crate::lr::automaton::{Automaton, Shifts, State, StateId};
use crate::lr::items::{Closure, Item, KernelId, Kernels, closure, goto};

/// Builds a state for the kernel `S' → • S` of each entry point, and for every kernel that [`goto`] leads to.
///
/// State `n` has kernel `n`, and every lookahead set is still empty. States are numbered breadth first, gotos before
/// shifts, as in textbooks.
pub(super) fn collection(grammar: &Grammar, budget: &mut Budget) -> Result<Automaton, Problem> {
    let mut automaton = Automaton { kernels: IdVec::new(), states: IdVec::new(), starts: IdVec::new() };
    let starts: Vec<_> = grammar.entries.iter().map(|entry| Item::initial(entry.production)).collect();
    // In LALRPOP no two entry points share a state, and its recovery would show the lookaheads that sharing adds.
    for sharing in starts.chunks(if grammar.resyncs_as_lalrpop() { 1 } else { starts.len().max(1) }) {
        add_states(grammar, sharing, &mut automaton, budget)?;
    }
    Ok(automaton)
}

/// Adds the states of the entry points with the items `starts`. They share none with those that are there already.
fn add_states(
    grammar: &Grammar,
    starts: &[Item],
    automaton: &mut Automaton,
    budget: &mut Budget,
) -> Result<(), Problem> {
    let mut buffer = Closure::buffer(grammar);
    let mut kernels = Kernels::new(&buffer);
    let first = automaton.states.len();
    let state_of = |kernel: KernelId| StateId(first as u32 + kernel.0);
    for &item in starts {
        automaton.starts.push(state_of(kernels.intern(&[item])));
    }
    // Many states have the same shifts, as all those do in which an expression starts.
    let mut shifts_by_checksum = FastMap::default();
    // The kernels that have no state yet are the queue of the walk.
    while automaton.states.len() < first + kernels.len() {
        let items = kernels.items(KernelId::new(automaton.states.len() - first)).to_vec();
        let closure = closure(&items, &mut buffer);

        let mut gotos = Vec::with_capacity(closure.advanced.nonterminals.len());
        for nonterminal in closure.advanced.nonterminals.iter() {
            gotos.push((nonterminal, state_of(goto(closure, Symbol::Nonterminal(nonterminal), &mut kernels))));
        }
        let (mut shifts, mut checksum) = (Vec::with_capacity(closure.advanced.terminals.len()), 0_u64);
        for terminal in closure.advanced.terminals.iter() {
            let target = state_of(goto(closure, Symbol::Terminal(terminal), &mut kernels));
            shifts.push((terminal, target));
            checksum += target.0 as u64;
        }
        let known = shifts_by_checksum.entry(checksum).or_insert_with(|| Shifts::from(&shifts[..]));
        let shifts = if **known == shifts { known.clone() } else { shifts.into() };
        let mut reductions: Vec<_> = closure.complete.iter().map(|&id| (id, grammar.terminal_set())).collect();
        reductions.sort_unstable_by_key(|&(production, _)| production);

        let state = State { kernel: automaton.kernels.push(items), shifts, gotos, reductions };
        budget.charge(&state);
        automaton.states.push(state);
        // Each kernel is held twice: in `kernels`, and in the automaton.
        budget.check(first + kernels.len(), kernels.bytes() * 2)?;
    }
    Ok(())
}

/// The state that has `kernel` in the LR(0) collection.
#[inline(always)]
pub(super) fn state_of(kernel: KernelId) -> StateId {
    StateId(kernel.0)
}
