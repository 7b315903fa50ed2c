//! Canonical LR(1): a state for each kernel with each list of lookaheads that reaches it.

use super::budget::Budget;
use super::flow::Flows;
use super::intern::{Lists, SetId};
use super::{Automaton, KernelId, State, StateId, closure};
use crate::diagnostics::Problem;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::index::IdVec;

/// A transition of an LR(0) state.
struct Step {
    transition: usize,
    target: KernelId,
    /// Its range of the flow's sources.
    sources: (usize, usize),
}

pub(super) fn build(
    grammar: &Grammar,
    lr0: Automaton,
    flows: Flows,
    budget: &mut Budget,
) -> Result<Automaton, Problem> {
    let Flows { of: flows, mut sets } = flows;
    let steps: IdVec<KernelId, Vec<Step>> = lr0.states.iter().map(|state| steps(grammar, &lr0, state)).collect();
    let mut end = grammar.terminal_set();
    end.insert(TerminalId::END);
    let end = sets.intern(&end);

    // A state is known by its kernel and the lookahead of each kernel item.
    let mut known = Lists::new();
    let starts = lr0.starts.iter().map(|start| StateId(known.intern(&[start.0, end.0]).0)).collect();
    let mut states = IdVec::new();
    let (mut slots, mut key) = (Vec::new(), vec![0; 1 + lr0.kernels.iter().map(Vec::len).max().unwrap_or(0)]);
    while states.len() < known.len() {
        let list = known.get(states.len());
        let kernel = KernelId(list[0]);
        slots.clear();
        slots.extend(list[1..].iter().map(|&set| SetId(set)));
        let flow = &flows[kernel];
        flow.fill(&mut slots, &mut sets);

        let mut state = lr0.states[StateId(kernel.0)].clone();
        let (slots, sources, key) = (slots.as_slice(), flow.sources.as_slice(), key.as_mut_slice());
        for step in &steps[kernel] {
            key[0] = step.target.0;
            let (mut source, mut len) = (step.sources.0, 1);
            while source < step.sources.1 {
                key[len] = slots[sources[source] as usize].0;
                source += 1;
                len += 1;
            }
            state.set_target(step.transition, StateId(known.intern(&key[..len]).0));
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

/// The transitions in the order of the items, which numbers the states as textbooks do.
fn steps(grammar: &Grammar, lr0: &Automaton, state: &State) -> Vec<Step> {
    let (mut unordered, mut start) = (Vec::new(), 0);
    for transition in 0..state.transition_count() {
        let target = lr0.states[state.target(transition)].kernel;
        let end = start + lr0.kernels[target].len();
        unordered.push(Some(Step { transition, target, sources: (start, end) }));
        start = end;
    }
    let items = closure(grammar, &lr0.kernels[state.kernel]);
    let transitions = items.iter().filter_map(|item| match item.next(grammar)? {
        Symbol::Terminal(id) => state.shift_position(id),
        Symbol::Nonterminal(id) => Some(state.shifts.len() + state.goto_position(id)?),
    });
    transitions.filter_map(|transition| unordered[transition].take()).collect()
}
