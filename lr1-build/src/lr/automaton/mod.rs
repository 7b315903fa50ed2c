//! Grammar to automaton: the collection of item sets, by one of five methods.

mod budget;
mod canonical;
mod contest;
mod flow;
#[cfg(any(test, feature = "cli"))]
mod item_sets;
mod lalr;
mod lr0;
mod minimal;
mod sets;
#[cfg(test)]
pub(crate) mod tests;

use crate::base::collections::{BitSet, IdVec, id_type};
use crate::base::diagnostics::Problem;
use crate::base::limits::Limits;
use crate::grammar::analysis::Analysis;
use crate::grammar::{EntryId, Grammar, Method, NonterminalId, Origin, ProductionId, Symbol, TerminalId, TerminalSet};
use budget::Budget;
use flow::Flows;
#[cfg(any(test, feature = "cli"))]
pub(crate) use item_sets::ItemSets;

id_type! {
    /// A state of the automaton, and its row in the table.
    StateId
}
id_type! {
    /// An LR(0) kernel, which several states may share.
    KernelId
}

/// A production with a dot before the symbol at `dot`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub(crate) production: ProductionId,
    pub(crate) dot: u32,
}

/// What every method gives. Conflicts are not settled yet.
#[derive(Clone)]
pub(crate) struct Automaton {
    /// The items of each, sorted.
    pub(crate) kernels: IdVec<KernelId, Vec<Item>>,
    pub(crate) states: IdVec<StateId, State>,
    pub(crate) starts: IdVec<EntryId, StateId>,
}

#[derive(Clone)]
pub(crate) struct State {
    pub(crate) kernel: KernelId,
    /// Sorted by terminal.
    pub(crate) shifts: Vec<(TerminalId, StateId)>,
    /// Sorted by nonterminal.
    pub(crate) gotos: Vec<(NonterminalId, StateId)>,
    /// The complete items and their lookaheads, sorted by production. `S' → S` is among them.
    pub(crate) reductions: Vec<(ProductionId, TerminalSet)>,
}

impl Item {
    /// The symbol after the dot.
    pub(crate) fn next(self, grammar: &Grammar) -> Option<Symbol> {
        grammar.productions[self.production].rhs.get(self.dot as usize).copied()
    }
}

impl State {
    fn shift_position(&self, terminal: TerminalId) -> Option<usize> {
        self.shifts.binary_search_by_key(&terminal.0, |shift| shift.0.0).ok()
    }

    #[cfg(any(test, feature = "cli"))]
    fn goto_position(&self, nonterminal: NonterminalId) -> Option<usize> {
        self.gotos.binary_search_by_key(&nonterminal.0, |goto| goto.0.0).ok()
    }

    /// Transitions are numbered with the gotos first, then the shifts.
    #[inline(always)]
    fn transition_count(&self) -> usize {
        self.shifts.len() + self.gotos.len()
    }

    #[inline(always)]
    fn target(&self, transition: usize) -> StateId {
        let (shifts, gotos) = (self.shifts.as_slice(), self.gotos.as_slice());
        if transition < gotos.len() { gotos[transition].1 } else { shifts[transition - gotos.len()].1 }
    }

    #[inline(always)]
    fn set_target(&mut self, transition: usize, target: StateId) {
        let (shifts, gotos) = (self.shifts.as_mut_slice(), self.gotos.as_mut_slice());
        if transition < gotos.len() {
            gotos[transition].1 = target;
        } else {
            shifts[transition - gotos.len()].1 = target;
        }
    }
}

/// Constructs the automaton of all entry points. `progress` hears now and then how many states there are.
pub(crate) fn build(
    grammar: &Grammar,
    analysis: &Analysis,
    method: Method,
    limits: &Limits,
    progress: &mut dyn FnMut(usize),
) -> Result<Automaton, Problem> {
    let mut budget = Budget::new(grammar, method, limits, progress);
    let mut automaton = lr0::build(grammar, &mut budget)?;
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

/// The kernel, then the productions of each nonterminal in the order that a dot first stands before it.
pub(crate) fn closure(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let (mut items, mut position) = (kernel.to_vec(), 0);
    let mut added = BitSet::new(grammar.nonterminals.len());
    while position < items.len() {
        if let Some(Symbol::Nonterminal(next)) = items[position].next(grammar)
            && added.insert(next)
        {
            items.extend(grammar.nonterminals[next].productions.iter().map(|&production| Item { production, dot: 0 }));
        }
        position += 1;
    }
    items
}
