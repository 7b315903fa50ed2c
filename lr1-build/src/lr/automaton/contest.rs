//! The cells in which a state has several actions.

use super::State;
use crate::grammar::precedence::Verdict;
use crate::grammar::{Grammar, ProductionId, TerminalId, TerminalSet};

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
