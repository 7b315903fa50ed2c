//! What lies between the tokens of a tree.

use alloc::vec::Vec;

use super::Shaped;
use crate::base::{Span, Terminal, Token};
use crate::lexer::Skip;
use crate::tables::is_whitespace;
use crate::tree::store::Role;

/// A text that becomes a leaf if it lies between two tokens that the parser has taken.
#[derive(Clone, Copy)]
pub(super) struct Piece<K> {
    pub kind: K,
    pub role: Role,
    pub span: Span,
}

/// The pieces of a text, in order. What lies in a gap and in no piece is white space.
pub(crate) struct Gaps<S: Shaped> {
    shaped: S,
    pieces: Vec<Piece<S::Kind>>,
}

impl<S: Shaped> Gaps<S> {
    pub(super) fn new(shaped: S) -> Self {
        Self { shaped, pieces: Vec::new() }
    }

    #[inline(always)]
    pub fn add_skip(&mut self, input: &[u8], skip: Skip) {
        self.add_skip_by_parts(input, skip.span.start, skip.span.end, skip.number, skip.is_inside);
    }

    /// The parts stay in registers, which a whole [`Skip`] would not.
    #[inline(never)]
    fn add_skip_by_parts(&mut self, input: &[u8], start: usize, end: usize, number: u32, is_inside: bool) {
        let shaped = self.shaped;
        let (shape, is_blank) = (shaped.shape(), || is_whitespace(&input[start..end]));
        match self.pieces.last_mut() {
            // The parts of a comment that has a mode of its own are one leaf.
            Some(Piece { role: Role::Comment, span, .. }) if is_inside && span.end == start => span.end = end,
            _ if !is_blank() => self.add(shape.of_skip(number, false), Role::Comment, Span::new(start, end)),
            _ if shape.is_implied(number) => {}
            _ => self.add(shape.of_skip(number, true), Role::Whitespace, Span::new(start, end)),
        }
    }

    /// Adds a token that the parser has passed over, or may yet.
    pub fn add_token(&mut self, Token { terminal, span }: Token) {
        let shaped = self.shaped;
        let role = if terminal > Terminal::INVALID { Role::Deleted } else { Role::Unrecognised };
        self.add(shaped.shape().of_terminal(terminal), role, span);
    }

    /// Of two pieces that overlap, the earlier is kept whole.
    #[inline]
    fn add(&mut self, kind: S::Kind, role: Role, span: Span) {
        let (piece, last_end) = (Piece { kind, role, span }, self.end());
        if span.end > span.start.max(last_end) {
            self.pieces.push(self.part_from(piece, last_end));
        }
    }

    /// A piece that has lost its start is no longer what the lexer took it for.
    #[inline]
    fn part_from(&self, piece: Piece<S::Kind>, start: usize) -> Piece<S::Kind> {
        let span = Span::new(start, piece.span.end);
        if piece.span.start >= start {
            piece
        } else {
            Piece { kind: self.shaped.shape().error(), role: Role::Unrecognised, span }
        }
    }

    /// No piece goes on past this offset.
    #[inline(always)]
    pub(super) fn end(&self) -> usize {
        self.pieces.last().map_or(0, |last| last.span.end)
    }

    /// Drops the pieces that start at `offset` or later.
    #[inline]
    pub(super) fn forget_from(&mut self, offset: usize) {
        while self.pieces.pop_if(|piece| piece.span.start >= offset).is_some() {}
    }

    /// The last leaf of a gap. Each call has an earlier end than the one before.
    #[inline(always)]
    pub(super) fn last_in(&mut self, gap: Span) -> Piece<S::Kind> {
        self.forget_from(gap.end);
        match self.pieces.last() {
            Some(&piece) if piece.span.end >= gap.end => {
                self.pieces.pop_if(|_| piece.span.start >= gap.start);
                self.part_from(piece, gap.start)
            }
            last => {
                let span = Span::new(last.map_or(0, |piece| piece.span.end).max(gap.start), gap.end);
                Piece { kind: self.shaped.shape().whitespace(), role: Role::Whitespace, span }
            }
        }
    }
}
