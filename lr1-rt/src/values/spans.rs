//! The spans of the symbols on the stack, kept only for a grammar that asks for them.

use core::ops::Range;

use crate::base::Span;
use crate::base::Stack;

/// A span for each symbol on the stack.
#[derive(Clone, Debug, Default)]
pub struct Spans<const N: usize>(Stack<Span, N>);

impl<const N: usize> Spans<N> {
    /// An empty stack.
    #[inline]
    pub const fn new() -> Self {
        Self(Stack::new())
    }

    /// Adds a token's span.
    #[inline(always)]
    pub fn shift(&mut self, span: Span) {
        self.0.push(span);
    }

    /// Adds the span of the token `error`. If that is empty, it lies at the end of what came before.
    pub fn shift_error(&mut self, span: Span) {
        self.0.push(if span.is_empty() { self.of(0, 0..0) } else { span });
    }

    /// The span of the positions `range` among the last `len` symbols. Empty symbols at its edges do
    /// not stretch it, and with no symbol at all it lies at the end of what came before.
    #[inline(always)]
    pub fn of(&self, len: usize, range: Range<usize>) -> Span {
        let base = self.0.len() - len;
        let (first, after) = (base + range.start, base + range.end);
        if first < after {
            let (first, last) = (self.at(first), self.at(after - 1));
            if !first.is_empty() && !last.is_empty() {
                return Span::new(first.start, last.end);
            }
        }
        self.trimmed(first..after)
    }

    /// Joins the last `len` spans.
    #[inline(always)]
    pub fn reduce(&mut self, len: u32) {
        let len = len as usize;
        if len != 1 {
            let span = self.of(len, 0..len);
            self.0.truncate(self.0.len() - len);
            self.0.push(span);
        }
    }

    /// Takes the last span off.
    pub fn discard(&mut self) -> Span {
        self.0.take()
    }

    /// Forgets every span, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline(always)]
    fn at(&self, index: usize) -> Span {
        self.0.get(index).copied().unwrap_or_default()
    }

    fn trimmed(&self, range: Range<usize>) -> Span {
        let mut filled = range.clone().map(|index| self.at(index)).filter(|span| !span.is_empty());
        match filled.next() {
            Some(first) => Span::new(first.start, filled.next_back().unwrap_or(first).end),
            None if range.is_empty() => {
                let end = self.at(range.start.wrapping_sub(1)).end;
                Span::new(end, end)
            }
            None => self.at(range.start),
        }
    }
}
