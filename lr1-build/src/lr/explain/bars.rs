//! The terminals before which precedence forbids a reduction.

use std::collections::HashMap;

use super::Input;
use super::tree::may_reduce;
use crate::base::collections::{IdVec, id_type};
use crate::grammar::{ProductionId, TerminalSet};
use crate::lr::automaton::StateId;

id_type! {
    /// An interned set of terminals that cannot come next.
    BarId
}

/// `None` bars nothing.
pub(super) type Bar = Option<BarId>;

#[derive(Default)]
pub(super) struct Bars {
    sets: IdVec<BarId, TerminalSet>,
    ids: HashMap<Vec<u64>, BarId>,
    reductions: HashMap<(StateId, ProductionId), Bar>,
}

impl Bars {
    fn intern(&mut self, set: TerminalSet) -> Bar {
        (!set.is_empty()).then(|| *self.ids.entry(set.words().to_vec()).or_insert_with(|| self.sets.push(set)))
    }

    /// The lookaheads that the reduction has lost to precedence.
    pub(super) fn of(&mut self, input: &Input<'_>, state: StateId, production: ProductionId) -> Bar {
        if let Some(&known) = self.reductions.get(&(state, production)) {
            return known;
        }
        let mut lost = input.grammar.terminal_set();
        let lookaheads = input.automaton.states[state].reductions.iter().filter(|it| it.0 == production);
        for terminal in lookaheads.filter(|_| !input.grammar.is_start(production)).flat_map(|it| it.1.iter()) {
            if !may_reduce(input.table, state, terminal, production) {
                lost.insert(terminal);
            }
        }
        let bar = self.intern(lost);
        self.reductions.insert((state, production), bar);
        bar
    }

    pub(super) fn union(&mut self, first: Bar, second: Bar) -> Bar {
        match (first, second) {
            (Some(first), Some(second)) if first != second => {
                let mut set = self.sets[first].clone();
                set.union_with(&self.sets[second]);
                self.intern(set)
            }
            _ => first.or(second),
        }
    }

    pub(super) fn remove_from(&self, bar: Bar, set: &mut TerminalSet) {
        if let Some(id) = bar {
            set.subtract(&self.sets[id]);
        }
    }
}
