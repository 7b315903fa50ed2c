//! Which kind of tree node each terminal and each reduction makes.

use super::Cells;
use crate::base::Terminal;

/// A grammar's kinds of node. The other fields hold indexes into `all`.
#[derive(Debug)]
pub struct Kinds<K: 'static> {
    /// The variants of the generated enum.
    pub all: &'static [K],
    /// The kind of each terminal.
    pub terminals: Cells<'static>,
    /// The kind of each reduction. It is past the end of `all` for one that makes no node.
    pub reductions: Cells<'static>,
    /// The first of the three `GapKind`s, which stand in their order.
    pub fillers: usize,
}

/// What lies in a gap between two tokens of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GapKind {
    Whitespace,
    Comment,
    #[cfg(feature = "alloc")]
    Error,
}

impl GapKind {
    /// The kind of a text that a `%skip` has matched.
    pub fn of_skip(text: &[u8]) -> Self {
        let is_blank =
            str::from_utf8(text).is_ok_and(|text| text.chars().all(|c| c.is_whitespace() || c == '\u{feff}'));
        if is_blank { Self::Whitespace } else { Self::Comment }
    }
}

impl<K: Copy> Kinds<K> {
    #[inline]
    pub(crate) fn of_terminal(&self, terminal: Terminal) -> K {
        self.all[self.terminals.get(terminal.0 as usize) as usize]
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn of_reduction(&self, id: u32) -> Option<K> {
        self.all.get(self.reductions.get(id as usize) as usize).copied()
    }

    pub(crate) fn of_gap(&self, gap: GapKind) -> K {
        self.all[self.fillers + gap as usize]
    }
}
