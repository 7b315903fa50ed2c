//! What each token and each reduction adds to a tree.

use super::Cells;
use crate::base::Terminal;

/// A grammar's kinds of node, and where each child belongs. The cells that name a kind are indexes into `kinds`.
#[derive(Clone, Copy, Debug)]
pub struct Shape<'t, K> {
    /// The variants of the generated enum.
    pub kinds: &'t [K],
    /// The index of `Whitespace`. `Comment` and `Error` follow it.
    pub whitespace: u32,
    /// The kind of each terminal.
    pub terminals: Cells<'t>,
    /// The kind of each reduction's node. The number of kinds stands for a helper, whose children go to the node around
    /// it. The number after that stands for an alternative of an enum, which changes nothing.
    pub reductions: Cells<'t>,
    /// The kind of each `%skip` that has a name, and for the others the number of kinds. The number after that marks
    /// white space that the lexer need not report, as it fills all that lies between other leaves.
    pub skips: Cells<'t>,
    /// Whether all white space that the lexer can pass on its own is marked so.
    pub implies_blanks: bool,
    /// Where the slots of each reduction start. For a helper, that is counted from the helper's own slot.
    pub rows: Cells<'t>,
    /// A *slot* for each symbol of a right side: its field, or for a helper the start of the rows that it has there. Both
    /// are 0 where no binding applies. The table is empty if the grammar has no typed view.
    pub slots: Cells<'t>,
}

/// Whether a text that a `%skip` has matched is white space, and no comment.
#[inline]
pub(crate) fn is_whitespace(text: &[u8]) -> bool {
    let is_blank = |text: &str| text.chars().all(|c| c.is_whitespace() || c == '\u{feff}');
    !text.first().is_some_and(u8::is_ascii_graphic) && str::from_utf8(text).is_ok_and(is_blank)
}

impl<K: Copy> Shape<'_, K> {
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn whitespace(&self) -> K {
        self.kinds[self.whitespace as usize]
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn error(&self) -> K {
        self.kinds[self.whitespace as usize + 2]
    }

    #[inline(always)]
    pub(crate) fn of_terminal(&self, terminal: Terminal) -> K {
        self.kinds[self.terminals.get(terminal.0 as usize) as usize]
    }

    /// Whether a reduction makes a node, and if so of which kind. It is `None` for one that changes nothing.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn of_reduction(&self, id: u32) -> Option<(bool, K)> {
        let (index, count) = (self.reductions.get(id as usize) as usize, self.kinds.len());
        (index <= count).then(|| (index < count, self.kinds[index.min(count - 1)]))
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn row(&self, id: u32) -> u32 {
        if self.slots.bytes.is_empty() { 0 } else { self.rows.get(id as usize) }
    }

    /// The slot at `index`, or 0 past the table's end.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn slot(&self, index: u32) -> u32 {
        let count = self.slots.bytes.len() / usize::from(self.slots.width);
        if u64::from(index) < count as u64 { self.slots.get(index as usize) } else { 0 }
    }

    /// The cell of a skip. A byte-order mark, and the skips of format 1, have none.
    #[inline(always)]
    fn skip_cell(&self, number: u32) -> usize {
        let count = self.skips.bytes.len() / usize::from(self.skips.width);
        if number < count as u32 { self.skips.get(number as usize) as usize } else { self.kinds.len() }
    }

    #[inline(always)]
    pub(crate) fn of_skip(&self, number: u32, is_whitespace: bool) -> K {
        let unnamed = || &self.kinds[self.whitespace as usize + usize::from(!is_whitespace)];
        *self.kinds.get(self.skip_cell(number)).unwrap_or_else(unnamed)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn is_implied(&self, number: u32) -> bool {
        self.skip_cell(number) > self.kinds.len()
    }
}
