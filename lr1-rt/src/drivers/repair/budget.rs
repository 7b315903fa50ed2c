//! How much work repair may do. It is counted in steps, each a look into the table, so that the same input
//! always gets the same repairs. The counts are `u64`s, because a `usize` may have only 16 bits.

use crate::base::Token;

/// The most steps of one search.
const MOST_STEPS: u64 = 1 << 19;
/// All searches draw on one budget, which grows with each token. So an input that is full of errors takes
/// linear time.
const FIRST_STEPS: u64 = 32 * MOST_STEPS;
const STEPS_PER_TOKEN: u64 = 1 << 8;
/// A reparse has a user waiting for each keystroke, so it gives up sooner.
const MOST_STEPS_OF_REPARSE: u64 = 1 << 15;
/// With the budget spent, a search may still take this many steps for each terminal of the grammar.
const LEAST_STEPS_PER_TERMINAL: u64 = 1 << 6;
/// Reductions that reach deep into the stack have a budget of their own. Listing the expected terminals makes
/// such reductions too, so once it is spent no more errors are looked for.
pub(super) const FIRST_DEEP_STEPS: u64 = 1 << 26;

/// Searches may read this many bytes ahead, and so many more for each token.
const FIRST_BYTES: u64 = 1 << 20;
const BYTES_PER_TOKEN: u64 = 1 << 3;

/// What each edit after a repair's first adds to the error density. Each token takes one off.
const DENSITY_PER_EDIT: u64 = 256;
/// Past this density, an error is taken to follow from the one before, and its edits join that one's repair.
const DENSITY_OF_FOLLOW_UPS: u64 = 20 * DENSITY_PER_EDIT;
/// Past this density there is no search. Long repairs that crowd together mean that an earlier one has left the
/// parser inside the wrong construct, and only the fallback gets it out.
const MOST_DENSITY: u64 = 96 * DENSITY_PER_EDIT;

pub(super) struct Budget {
    most_steps: u64,
    /// Without the fallback, repair ends where a search finds nothing.
    pub may_fall_back: bool,
    steps: u64,
    /// The steps that are left for reductions deep in the stack.
    pub deep_steps: u64,
    /// How many bytes all searches may read ahead, and how many they have read. The last token may go far past the bound.
    bytes_allowed: u64,
    pub bytes_read: u64,
    error_density: u64,
    /// The last wrong token, and how often it has been that.
    last_wrong: Option<(Token, u32)>,
}

impl Budget {
    pub fn new() -> Self {
        Self {
            most_steps: MOST_STEPS,
            may_fall_back: true,
            steps: FIRST_STEPS,
            deep_steps: FIRST_DEEP_STEPS,
            bytes_allowed: FIRST_BYTES,
            bytes_read: 0,
            error_density: 0,
            last_wrong: None,
        }
    }

    pub fn for_reparse(may_fall_back: bool) -> Self {
        Self { most_steps: MOST_STEPS_OF_REPARSE, steps: 4 * MOST_STEPS_OF_REPARSE, may_fall_back, ..Self::new() }
    }

    #[inline]
    pub fn pass_token(&mut self) {
        self.error_density = self.error_density.saturating_sub(1);
        self.bytes_allowed = self.bytes_allowed.saturating_add(BYTES_PER_TOKEN);
        self.steps = self.steps.saturating_add(STEPS_PER_TOKEN);
        self.deep_steps = self.deep_steps.saturating_add(STEPS_PER_TOKEN);
    }

    /// The steps that the next search may take, or `None` if errors are too dense for one.
    pub fn steps_for_search(&self, terminals: u32) -> Option<u64> {
        let least = u64::from(terminals) * LEAST_STEPS_PER_TERMINAL;
        (self.error_density <= MOST_DENSITY).then_some(self.steps.min(self.most_steps).max(least))
    }

    /// The bytes that are left for reading ahead in other lexer modes.
    pub fn bytes(&self) -> u64 {
        self.bytes_allowed.saturating_sub(self.bytes_read)
    }

    pub fn spend(&mut self, steps: u64) {
        self.steps = self.steps.saturating_sub(steps);
    }

    /// Whether an error here is likely to follow from the one before.
    pub fn is_follow_up(&self) -> bool {
        self.error_density > DENSITY_OF_FOLLOW_UPS
    }

    /// Counts an error at `token`, and says whether two repairs have already failed to get past it.
    pub fn is_stuck_at(&mut self, token: Token) -> bool {
        let count = self.last_wrong.filter(|&(last, _)| last == token).map_or(0, |(_, count)| count);
        self.last_wrong = Some((token, count.saturating_add(1)));
        count >= 2
    }

    pub fn count_repair(&mut self, edits: usize, is_fallback: bool) {
        self.error_density =
            if is_fallback { 0 } else { self.error_density + edits.saturating_sub(1) as u64 * DENSITY_PER_EDIT };
    }
}
