//! What the lexer remembers of lines just after a token, with no offset in it.

use alloc::vec::Vec;

use super::Lines;
use super::gap::Gap;
use super::levels::Level;

#[derive(Clone, PartialEq, Eq)]
pub(in crate::lexer) struct SavedLines {
    is_in_line: bool,
    needs_line_end: bool,
    open_brackets: usize,
    levels: Vec<Level>,
}

impl<const N: usize> Lines<N> {
    /// It gives `None` unless a token has just ended at `offset`, and no here-document waits.
    pub(in crate::lexer) fn save(&self, offset: usize) -> Option<SavedLines> {
        let &Self { is_in_line, needs_line_end, open_brackets, .. } = self;
        let is_after_token = (self.last_end, self.empty_tokens, self.gap) == (offset, 0, Gap::after(offset));
        let levels = (is_after_token && self.heredocs.first().is_none()).then(|| self.levels.iter().collect())?;
        Some(SavedLines { is_in_line, needs_line_end, open_brackets, levels })
    }

    pub(in crate::lexer) fn restore(&mut self, offset: usize, saved: &SavedLines) {
        let &SavedLines { is_in_line, needs_line_end, open_brackets, .. } = saved;
        let (gap, levels) = (Gap::after(offset), saved.levels.iter().copied().collect());
        *self = Self { last_end: offset, gap, is_in_line, needs_line_end, open_brackets, levels, ..Self::default() };
    }
}
