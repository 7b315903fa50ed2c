//! How much work may go into explaining conflicts. It is counted in steps and not in time, so that a report is the
//! same on every machine.

use super::search::Searcher;
use super::{ActionPair, Counterexample};

/// The steps that a search may take even when the total is spent.
const LEAST_STEPS: usize = 1_000;

/// How long to search.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    /// A short search, for a build script, which runs unoptimised.
    Build,
    /// A long search, for the command line.
    #[cfg(any(test, feature = "cli"))]
    Thorough,
}

/// What an [`Effort`] may spend.
pub(super) struct Allowance {
    pub(super) reports: usize,
    steps_each: usize,
    steps_left: usize,
    /// The states that the attempts at fixes may construct.
    pub(super) attempt_states: usize,
}

impl Allowance {
    pub(super) fn new(effort: Effort) -> Self {
        match effort {
            Effort::Build => Self { reports: 10, steps_each: 20_000, steps_left: 80_000, attempt_states: 10_000 },
            #[cfg(any(test, feature = "cli"))]
            Effort::Thorough => {
                Self { reports: 50, steps_each: 300_000, steps_left: 5_000_000, attempt_states: 200_000 }
            }
        }
    }

    /// Whether only the shortest searches are left.
    pub(super) fn is_spent(&self) -> bool {
        self.steps_left < LEAST_STEPS
    }

    /// Finds an example for `pair`, while `waiting` searches are still to come. Most searches end early, so each may
    /// take several times its even share of the steps that are left.
    pub(super) fn examine(&mut self, searcher: &mut Searcher<'_>, pair: &ActionPair, waiting: usize) -> Counterexample {
        let share = self.steps_left / (2 + waiting / 8);
        let (example, steps) = searcher.examine(pair, self.steps_each.min(share).max(LEAST_STEPS));
        self.steps_left = self.steps_left.saturating_sub(steps);
        example
    }
}
