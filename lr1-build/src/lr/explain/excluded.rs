//! The terminals that cannot come next after a reduction, because precedence has removed it from their cells.
//!
//! If `*` binds tighter than `+`, the parser never reduces `E + E` before `*`. So a derivation in which `*` follows
//! that production is of no use as an example, and the search drops it early.

use std::collections::BTreeMap;

use super::Input;
use super::tree::may_reduce;
use crate::base::collections::{FastMap, IdVec, id_type};
use crate::grammar::{ProductionId, TerminalSet};
use crate::lr::automaton::StateId;

id_type! {
    /// An interned set of terminals that cannot come next.
    ExcludedId
}

/// A set of excluded terminals, in which `None` is the empty set.
pub(super) type Excluded = Option<ExcludedId>;

#[derive(Default)]
pub(super) struct ExcludedSets {
    sets: IdVec<ExcludedId, TerminalSet>,
    ids: BTreeMap<TerminalSet, ExcludedId>,
    reductions: FastMap<(StateId, ProductionId), Excluded>,
}

impl ExcludedSets {
    fn intern(&mut self, set: TerminalSet) -> Excluded {
        (!set.is_empty()).then(|| *self.ids.entry(set.clone()).or_insert_with(|| self.sets.push(set)))
    }

    /// The lookaheads that the reduction has lost to precedence.
    pub(super) fn of(&mut self, input: &Input<'_>, state: StateId, production: ProductionId) -> Excluded {
        if let Some(&known) = self.reductions.get(&(state, production)) {
            return known;
        }
        let mut lost = input.grammar.terminal_set();
        let lookaheads = input.automaton.states[state].reductions.iter().filter(|(id, _)| *id == production);
        for terminal in lookaheads.filter(|_| !input.grammar.is_start(production)).flat_map(|(_, set)| set.iter()) {
            if !may_reduce(input.table, state, terminal, production) {
                lost.insert(terminal);
            }
        }
        let excluded = self.intern(lost);
        self.reductions.insert((state, production), excluded);
        excluded
    }

    pub(super) fn union(&mut self, first: Excluded, second: Excluded) -> Excluded {
        match (first, second) {
            (Some(first), Some(second)) if first != second => {
                let mut set = self.sets[first].clone();
                set.union_with(&self.sets[second]);
                self.intern(set)
            }
            _ => first.or(second),
        }
    }

    pub(super) fn remove_from(&self, excluded: Excluded, set: &mut TerminalSet) {
        if let Some(id) = excluded {
            set.subtract(&self.sets[id]);
        }
    }
}
