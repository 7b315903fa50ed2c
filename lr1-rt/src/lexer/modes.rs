//! The stack of lexer modes.

use crate::base::Span;
use crate::base::Stack;

/// The modes above `main`, at most `N`.
#[derive(Clone, Debug, Default)]
pub(super) struct Modes<const N: usize> {
    stack: Stack<u32, N>,
    /// The outermost `%skip` whose mode is still open: the depth under it, and its text.
    open_skip: Option<(usize, Span)>,
}

impl<const N: usize> Modes<N> {
    #[inline(always)]
    pub fn current(&mut self) -> u32 {
        self.stack.last_mut().map_or(0, |mode| *mode)
    }

    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    /// Whether a pop would lead to another mode.
    #[cfg(feature = "alloc")]
    pub fn differs_from_outer(&self) -> bool {
        let mode = |below: usize| self.stack.get(self.depth().checked_sub(below)?).copied();
        mode(1).unwrap_or(0) != mode(2).unwrap_or(0)
    }

    /// The modes from the outermost on.
    #[cfg(feature = "alloc")]
    pub fn iter(&self) -> impl Iterator<Item = u32> {
        (0..self.depth()).filter_map(|index| self.stack.get(index).copied())
    }

    /// A hash of the modes.
    #[cfg(feature = "alloc")]
    pub fn hash(&self) -> usize {
        self.iter().fold(0_usize, |hash, mode| hash.wrapping_mul(251).wrapping_add(mode as usize))
    }

    /// Returns whether there was room.
    #[inline(always)]
    pub fn push(&mut self, mode: u32, opening_skip: Option<Span>) -> bool {
        let depth = self.stack.len();
        if depth == N {
            return false;
        }
        self.open_skip = self.open_skip.or(opening_skip.map(|span| (depth, span)));
        self.stack.push(mode);
        true
    }

    #[inline(always)]
    pub fn pop(&mut self) {
        self.stack.pop();
        self.open_skip = self.open_skip.filter(|&(depth, _)| depth < self.stack.len());
    }

    /// Puts `mode` in the place of the top one.
    #[inline(always)]
    pub fn switch(&mut self, mode: u32) {
        *self.stack.top() = mode;
    }

    /// Leaves the modes that an unclosed `%skip` has opened, and gives its span.
    #[inline(always)]
    pub fn close_skip(&mut self) -> Option<Span> {
        let (depth, span) = self.open_skip.take()?;
        self.stack.truncate(depth);
        Some(span)
    }

    pub fn open_skip(&self) -> Option<Span> {
        self.open_skip.map(|(_, span)| span)
    }

    /// For an input that loses its first `count` bytes.
    pub fn shift(&mut self, count: usize) {
        if let Some((_, span)) = &mut self.open_skip {
            *span = Span::new(span.start.saturating_sub(count), span.end.saturating_sub(count));
        }
    }
}
