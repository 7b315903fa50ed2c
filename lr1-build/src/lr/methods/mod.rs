//! Grammar to automaton: the collection of item sets, by one of five methods.

mod budget;
mod canonical;
mod flow;
#[cfg(any(test, feature = "cli"))]
mod item_sets;
mod lalr;
mod lr0;
mod minimal;
mod sets;
#[cfg(test)]
pub(crate) mod tests;

use crate::base::collections::IdVec;
use crate::base::diagnostics::Problem;
use crate::base::limits::Limits;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Method, NonterminalId, Origin, TerminalSet};
use crate::lr::automaton::Automaton;
use budget::Budget;
use flow::Flows;
#[cfg(any(test, feature = "cli"))]
pub(crate) use item_sets::ItemSets;

/// Constructs the automaton of all entry points. `progress` hears now and then how many states there are.
pub(crate) fn build(
    grammar: &Grammar,
    analysis: &Analysis,
    method: Method,
    limits: &Limits,
    progress: &mut dyn FnMut(usize),
) -> Result<Automaton, Problem> {
    let mut budget = Budget::new(grammar, method, limits, progress);
    let mut automaton = lr0::collection(grammar, &mut budget)?;
    match method {
        Method::Lr0 | Method::Slr => {
            let lookaheads = lookaheads_by_left_side(grammar, analysis, method);
            for (production, set) in automaton.states.iter_mut().flat_map(|state| &mut state.reductions) {
                set.union_with(&lookaheads[grammar.productions[*production].lhs]);
            }
        }
        Method::Lalr => {
            let flows = Flows::new(grammar, analysis, &automaton);
            lalr::Lookaheads::new(&automaton, &flows, None).store(&mut automaton, &flows);
        }
        Method::Minimal => {
            let flows = Flows::new(grammar, analysis, &automaton);
            return minimal::build(grammar, analysis, automaton, flows, &mut budget);
        }
        Method::Canonical => {
            let flows = Flows::new(grammar, analysis, &automaton);
            automaton = canonical::build(automaton, flows, &mut budget)?;
        }
    }
    budget.check_contests(&automaton)?;
    Ok(automaton)
}

/// The lookaheads of `Lr0` or `Slr`, which do not depend on the state.
fn lookaheads_by_left_side(
    grammar: &Grammar,
    analysis: &Analysis,
    method: Method,
) -> IdVec<NonterminalId, TerminalSet> {
    let mut lookaheads = analysis.follow.clone();
    if method == Method::Lr0 {
        let mut all = grammar.terminal_set();
        for terminal in grammar.shown_terminals() {
            all.insert(terminal);
        }
        for (id, _) in grammar.nonterminals.enumerate().filter(|(_, it)| it.origin != Origin::Start) {
            lookaheads[id].union_with(&all);
        }
    }
    lookaheads
}
