//! The automaton that every method returns.

use super::items::{Item, KernelId};
use crate::base::collections::{IdVec, id_type};
use crate::grammar::precedence::Verdict;
use crate::grammar::{EntryId, Grammar, NonterminalId, ProductionId, TerminalId, TerminalSet};

id_type! {
    /// A state of the automaton, and its row in the table.
    StateId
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

impl State {
    pub(super) fn shift_position(&self, terminal: TerminalId) -> Option<usize> {
        self.shifts.binary_search_by_key(&terminal.0, |shift| shift.0.0).ok()
    }

    #[cfg(any(test, feature = "cli"))]
    pub(super) fn goto_position(&self, nonterminal: NonterminalId) -> Option<usize> {
        self.gotos.binary_search_by_key(&nonterminal.0, |goto| goto.0.0).ok()
    }

    /// Transitions are numbered with the gotos first, then the shifts.
    #[inline(always)]
    pub(super) fn transition_count(&self) -> usize {
        self.shifts.len() + self.gotos.len()
    }

    #[inline(always)]
    pub(super) fn target(&self, transition: usize) -> StateId {
        let (shifts, gotos) = (self.shifts.as_slice(), self.gotos.as_slice());
        if transition < gotos.len() { gotos[transition].1 } else { shifts[transition - gotos.len()].1 }
    }

    #[inline(always)]
    pub(super) fn set_target(&mut self, transition: usize, target: StateId) {
        let (shifts, gotos) = (self.shifts.as_mut_slice(), self.gotos.as_mut_slice());
        if transition < gotos.len() {
            gotos[transition].1 = target;
        } else {
            shifts[transition - gotos.len()].1 = target;
        }
    }
}

/// A cell with several actions, before precedence.
pub(crate) struct Contest {
    pub(crate) terminal: TerminalId,
    /// Whether one of them is a shift, or accepts.
    pub(crate) shifts: bool,
    /// In rising order, without `S' → S`.
    pub(crate) reductions: Vec<(ProductionId, Verdict)>,
}

impl State {
    /// Whether `$` accepts. That counts as its shift, and takes the place of any other.
    pub(crate) fn accepts(&self, grammar: &Grammar) -> bool {
        self.reductions.iter().any(|(production, _)| grammar.is_start(*production))
    }

    /// The cells with several actions, by terminal.
    pub(crate) fn contests(&self, grammar: &Grammar) -> Vec<Contest> {
        let mut contested = None;
        self.overlaps(grammar, &mut |shared| _ = contested.get_or_insert_with(|| shared.clone()).union_with(shared));
        contested
            .map_or(Vec::new(), |set| set.iter().map(|terminal| self.contest(grammar, terminal)).collect::<Vec<_>>())
    }

    /// The number of actions beyond the first, over all cells.
    pub(super) fn rival_count(&self, grammar: &Grammar) -> usize {
        let mut count = 0;
        self.overlaps(grammar, &mut |shared| count += shared.len());
        count
    }

    /// Shows `visit` the terminals that a reduction shares with the shifts and the earlier reductions, if any.
    fn overlaps(&self, grammar: &Grammar, visit: &mut dyn FnMut(&TerminalSet)) {
        if self.reductions.is_empty() || self.reductions.len() + self.shifts.len() == 1 {
            return;
        }
        let (mut taken, shifts, mut index) = (grammar.terminal_set(), self.shifts.as_slice(), 0);
        while index < shifts.len() {
            taken.insert(shifts[index].0);
            index += 1;
        }
        for (_, set) in &self.reductions {
            if set.intersects(&taken) {
                let mut shared = set.clone();
                shared.intersect_with(&taken);
                visit(&shared);
            }
            taken.union_with(set);
        }
    }

    /// The actions on one terminal, however few.
    pub(super) fn contest(&self, grammar: &Grammar, terminal: TerminalId) -> Contest {
        let mut shifts = self.shift_position(terminal).is_some();
        let mut reductions = Vec::new();
        for (production, set) in &self.reductions {
            if !set.contains(terminal) {
                continue;
            } else if grammar.is_start(*production) {
                shifts = true;
            } else {
                reductions.push((*production, Verdict::new(grammar, *production, terminal)));
            }
        }
        Contest { terminal, shifts, reductions }
    }
}
