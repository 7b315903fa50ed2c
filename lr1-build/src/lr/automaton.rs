//! The automaton that every method returns: states, their transitions, and their reductions with lookaheads.
//!
//! Precedence has not been applied to it, so a state may have several actions on one terminal.

use std::sync::Arc;

use super::items::{Item, KernelId};
use crate::base::collections::{Id, IdVec, id_type};
use crate::grammar::precedence::{Preference, Resolution};
use crate::grammar::{EntryId, Grammar, NonterminalId, ProductionId, TerminalId, TerminalSet};

id_type! {
    /// A state of the automaton, and its row in the table.
    StateId
}
id_type! {
    /// A transition out of one state. The gotos are numbered first, and then the shifts.
    TransitionId
}

/// The transitions on terminals, sorted by terminal. With many keywords they take most of the memory, so copies share them.
pub(crate) type Shifts = Arc<[(TerminalId, StateId)]>;

/// The states of all the entry points of a grammar.
#[derive(Clone)]
pub(crate) struct Automaton {
    /// The items of each LR(0) kernel, sorted.
    pub(crate) kernels: IdVec<KernelId, Vec<Item>>,
    pub(crate) states: IdVec<StateId, State>,
    pub(crate) starts: IdVec<EntryId, StateId>,
}

/// States with the same kernel have transitions on the same symbols, and reduce by the same productions. They differ
/// only in their targets and their lookaheads.
#[derive(Clone)]
pub(crate) struct State {
    pub(crate) kernel: KernelId,
    pub(crate) shifts: Shifts,
    /// The transitions on nonterminals, sorted by nonterminal.
    pub(crate) gotos: Vec<(NonterminalId, StateId)>,
    /// The complete items and their lookaheads, sorted by production. `S' → S` is among them.
    pub(crate) reductions: Vec<(ProductionId, TerminalSet)>,
}

impl Automaton {
    /// The kernel items of `state`.
    pub(crate) fn kernel_of(&self, state: StateId) -> &[Item] {
        &self.kernels[self.states[state].kernel]
    }
}

impl State {
    pub(super) fn transition_count(&self) -> usize {
        self.gotos.len() + self.shifts.len()
    }

    /// Each transition with the state that it leads to.
    pub(super) fn targets(&self) -> Targets<'_> {
        Targets::new(&self.gotos, &self.shifts)
    }

    #[inline(always)]
    pub(super) fn set_target(&mut self, transition: TransitionId, target: StateId) {
        let gotos = self.gotos.as_mut_slice();
        if transition.index() < gotos.len() {
            gotos[transition.index()].1 = target;
        } else if self.shifts[transition.index() - gotos.len()].1.0 != target.0 {
            Arc::make_mut(&mut self.shifts)[transition.index() - gotos.len()].1 = target;
        }
    }

    /// The transition that shifts `terminal`, if there is one.
    pub(super) fn shift_on(&self, terminal: TerminalId) -> Option<TransitionId> {
        let position = self.shifts.binary_search_by_key(&terminal.0, |(shifted, _)| shifted.0).ok()?;
        Some(TransitionId::new(self.gotos.len() + position))
    }

    /// The terminal that `transition` shifts, or `None` for a goto.
    pub(super) fn terminal_of(&self, transition: TransitionId) -> Option<TerminalId> {
        Some(self.shifts[transition.index().checked_sub(self.gotos.len())?].0)
    }

    /// Whether the state accepts on `$`. Accepting counts as the shift of `$`, and replaces any other shift of it.
    pub(super) fn accepts(&self, grammar: &Grammar) -> bool {
        self.reductions.iter().any(|(production, _)| grammar.is_start(*production))
    }

    /// The actions on one terminal, however few they are.
    pub(super) fn actions_on(&self, grammar: &Grammar, terminal: TerminalId) -> CellActions {
        let mut shifts = self.shift_on(terminal).is_some();
        let mut reductions = Vec::new();
        for (production, lookahead) in &self.reductions {
            if !lookahead.contains(terminal) {
                continue;
            } else if grammar.is_start(*production) {
                shifts = true;
            } else {
                reductions.push((*production, Preference::new(grammar, *production, terminal)));
            }
        }
        CellActions { terminal, shifts, reductions }
    }

    /// The cells that have several actions, in the order of their terminals.
    pub(super) fn conflicts_before_precedence(&self, grammar: &Grammar) -> Vec<CellActions> {
        let mut terminals = None;
        self.for_each_overlap(grammar, |shared| _ = terminals.get_or_insert_with(|| shared.clone()).union_with(shared));
        let Some(terminals) = terminals else { return Vec::new() };
        terminals.iter().map(|terminal| self.actions_on(grammar, terminal)).collect()
    }

    /// The number of actions beyond the first, added up over all cells.
    pub(super) fn extra_action_count(&self, grammar: &Grammar) -> usize {
        let mut count = 0;
        self.for_each_overlap(grammar, |shared| count += shared.len());
        count
    }

    /// For each reduction that shares terminals with the shifts or the earlier reductions, calls `visit` with those.
    fn for_each_overlap(&self, grammar: &Grammar, mut visit: impl FnMut(&TerminalSet)) {
        if self.reductions.is_empty() || self.reductions.len() + self.shifts.len() == 1 {
            return;
        }
        let mut taken = grammar.terminal_set();
        for &(terminal, _) in &*self.shifts {
            taken.insert(terminal);
        }
        for (_, lookahead) in &self.reductions {
            if lookahead.intersects(&taken) {
                let mut shared = lookahead.clone();
                shared.intersect_with(&taken);
                visit(&shared);
            }
            taken.union_with(lookahead);
        }
    }
}

/// All the actions that a state has on one terminal, before precedence is applied.
pub(super) struct CellActions {
    pub(super) terminal: TerminalId,
    /// Whether one of the actions shifts or accepts.
    pub(super) shifts: bool,
    /// The reductions in rising order, without `S' → S`, each with how it compares to the shift.
    pub(super) reductions: Vec<(ProductionId, Preference)>,
}

impl CellActions {
    /// Applies precedence and `%shift`.
    pub(super) fn resolve(&self) -> Resolution {
        Resolution::new(self.shifts, &self.reductions)
    }
}

/// An iterator over the transitions of a state. It does what `chain` and `enumerate` would, but without a call for
/// each step where it runs unoptimised.
pub(super) struct Targets<'a> {
    gotos: &'a [(NonterminalId, StateId)],
    shifts: &'a [(TerminalId, StateId)],
    count: u32,
}

impl<'a> Targets<'a> {
    pub(super) fn new(gotos: &'a [(NonterminalId, StateId)], shifts: &'a [(TerminalId, StateId)]) -> Self {
        Self { gotos, shifts, count: 0 }
    }
}

impl Iterator for Targets<'_> {
    type Item = (TransitionId, StateId);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let target = if let [(_, target), rest @ ..] = self.gotos {
            self.gotos = rest;
            *target
        } else if let [(_, target), rest @ ..] = self.shifts {
            self.shifts = rest;
            *target
        } else {
            return None;
        };
        self.count += 1;
        Some((TransitionId(self.count - 1), target))
    }
}
