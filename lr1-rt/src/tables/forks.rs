//! The cells of the Action table that have several actions, and what a parser needs while it tries them all.
//!
//! The cell of the fork with the number `n` is `accept + 2 + n`. To the deterministic step that is an error.

use super::{Cells, ParseTable};
#[cfg(feature = "alloc")]
use crate::base::Terminal;

/// The forks of a grammar. Each of its productions has a reduction id of its own, unless the parser bypasses it.
#[derive(Clone, Copy, Debug)]
pub struct Forks<'t> {
    /// Where the actions of each fork start in `actions`, and where those of the last end.
    pub starts: Cells<'t>,
    /// Ordinary cells of the Action table.
    pub actions: Cells<'t>,
    /// The `%prefer` of each reduction, as the bits of an `i32`.
    pub preferences: Cells<'t>,
    /// For each reduction, where FOLLOW of its left side starts in `follows`.
    pub follow_starts: Cells<'t>,
    /// Sets with a bit for each terminal.
    pub follows: &'t [u8],
    /// The most stacks that may be alive after a token.
    pub max_stacks: u32,
    /// The most symbols that the forest may hold. A symbol counts once, and once more in each symbol that it is part of.
    pub max_forest: u32,
}

impl Forks<'_> {
    const NO_CELLS: Cells<'static> = Cells { width: 1, bytes: &[] };

    /// Those of a grammar that never forks.
    pub const NONE: Self = Self {
        starts: Self::NO_CELLS,
        actions: Self::NO_CELLS,
        preferences: Self::NO_CELLS,
        follow_starts: Self::NO_CELLS,
        follows: &[],
        max_stacks: 0,
        max_forest: 0,
    };
}

#[cfg(feature = "alloc")]
impl Forks<'_> {
    /// The cells of the fork with this number.
    #[inline(always)]
    pub(crate) fn actions(&self, fork: usize) -> impl Iterator<Item = u32> {
        (self.starts.get(fork)..self.starts.get(fork + 1)).map(|index| self.actions.get(index as usize))
    }

    #[inline(always)]
    pub(crate) fn preference(&self, reduction_id: u32) -> i32 {
        self.preferences.get(reduction_id as usize) as i32
    }

    /// Whether `terminal` is in FOLLOW of the reduction's left side.
    #[inline(always)]
    pub(crate) fn can_follow(&self, reduction_id: u32, Terminal(terminal): Terminal) -> bool {
        let start = self.follow_starts.get(reduction_id as usize);
        self.follows[(start + terminal / 8) as usize] >> (terminal % 8) & 1 == 1
    }
}

impl ParseTable<'_> {
    /// The number of the fork that a cell of the Action table stands for, if it stands for one.
    #[inline(always)]
    pub fn fork(&self, cell: u32) -> Option<usize> {
        cell.checked_sub(self.accept + 2).map(|fork| fork as usize)
    }
}
