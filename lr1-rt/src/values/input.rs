//! The text that actions borrow from.

use core::ops::Range;

use crate::base::Span;

/// What a lexer reads: `str` or `[u8]`.
pub trait Text: AsRef<[u8]> {
    /// The part at `range`, or an empty text if that is no part of it.
    fn part(&self, range: Range<usize>) -> &Self;
}

impl Text for str {
    #[inline(always)]
    fn part(&self, range: Range<usize>) -> &Self {
        self.get(range).unwrap_or_default()
    }
}

impl Text for [u8] {
    #[inline(always)]
    fn part(&self, range: Range<usize>) -> &Self {
        self.get(range).unwrap_or_default()
    }
}

/// The input, or the part of it that a push parser still holds.
#[derive(Debug)]
pub struct Input<'i, T: ?Sized> {
    pub(crate) text: &'i T,
    /// The offset of `text` in the whole input.
    pub(crate) offset: usize,
}

impl<'i, T: Text + ?Sized> Input<'i, T> {
    /// All of the input.
    #[inline(always)]
    pub fn whole(text: &'i T) -> Self {
        Self { text, offset: 0 }
    }

    /// The text of a token.
    #[inline(always)]
    pub fn text(self, span: Span) -> &'i T {
        self.text.part(span.start.wrapping_sub(self.offset)..span.end.wrapping_sub(self.offset))
    }

    /// The text of a token, or `inserted` if repair has made the token up.
    #[inline(always)]
    pub fn text_or(self, span: Span, inserted: &'i T) -> &'i T {
        if span.is_empty() { inserted } else { self.text(span) }
    }
}

impl<T: ?Sized> Clone for Input<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Input<'_, T> {}
