//! What lies between the tokens of a tree.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::Builder;
use super::layout::{Gaps, Piece};
use crate::base::{LexError, Span, Terminal, Token, TokenSource};
use crate::drivers::repair::text::Gap;
use crate::errors::Error;
use crate::lexer::{Lexer, LexerDefinition};
use crate::tables::GapKind;
use crate::tree::Tree;

impl<K: Copy> Builder<K> {
    /// The tree of `input`, whose gaps a new `lexer` reads again.
    pub fn text_tree<E, L: LexerDefinition, const M: usize>(
        self,
        input: &[u8],
        lexer: Lexer<'_, L, M>,
        errors: Vec<Error<E>>,
    ) -> Tree<K, E> {
        let tokens = self.records.iter().filter(|record| record.is_token).filter_map(|record| record.token);
        let gaps = Relexed { lexer, pieces: Pieces::new(input), tokens: tokens.collect() };
        self.lay_out(input.len(), gaps, errors)
    }

    /// The tree of a repaired text with these `pieces` between its tokens. `lexer` reads what the parser has left.
    pub(super) fn repaired_text_tree<E, L: LexerDefinition, const M: usize>(
        self,
        pieces: Pieces<'_>,
        lexer: Lexer<'_, L, M>,
    ) -> Tree<K, E> {
        self.lay_out(pieces.input.len(), Relexed { lexer, pieces, tokens: VecDeque::new() }, Vec::new())
    }

    /// The tree of a user's tokens, of which a parse has taken some or all from `tokens`.
    pub fn token_tree<E>(self, mut tokens: Logged<'_, impl TokenSource<E>>, errors: Vec<Error<E>>) -> Tree<K, E> {
        while tokens.next(|_| true).0.terminal != Terminal::END {}
        self.lay_out(tokens.1.last().map_or(0, |last| last.span.end), &tokens.1[..], errors)
    }
}

/// A source of tokens, and a log of all that it has given.
#[derive(Debug)]
pub struct Logged<'a, S>(pub &'a mut S, pub &'a mut Vec<Token>);

impl<E, S: TokenSource<E>> TokenSource<E> for Logged<'_, S> {
    type Payload = S::Payload;

    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> (Token, S::Payload) {
        let next = self.0.next(can_take);
        self.1.push(next.0);
        next
    }

    fn fault(&mut self) -> LexError<E> {
        self.0.fault()
    }
}

impl Gaps for &[Token] {
    fn piece(&mut self, from: usize) -> Piece {
        *self = &self[self.iter().take_while(|token| token.span.end <= from).count()..];
        match self.first() {
            Some(&token) if token.span.start <= from => Piece::of_token(token),
            next => Piece::new(GapKind::Whitespace, Span::new(from, next.map_or(usize::MAX, |token| token.span.start))),
        }
    }
}

/// What a lexer has read of a text, and the tree has not passed.
pub(super) struct Pieces<'i> {
    input: &'i [u8],
    queue: VecDeque<Piece>,
}

impl<'i> Pieces<'i> {
    pub fn new(input: &'i [u8]) -> Self {
        Self { input, queue: VecDeque::new() }
    }

    pub fn add(&mut self, gap: Gap) {
        match (gap, self.queue.back_mut()) {
            // The pieces of a comment that has a mode of its own are one leaf.
            (Gap::Skipped(span, true), Some(Piece { kind: GapKind::Comment, span: comment, .. })) => {
                comment.end = span.end
            }
            (Gap::Skipped(span, _), _) => {
                self.queue.push_back(Piece::new(GapKind::of_skip(&self.input[span.range()]), span));
            }
            (Gap::Deleted(token), _) if token.span.is_empty() => {}
            (Gap::Deleted(token), _) => self.queue.push_back(Piece::of_token(token)),
        }
    }
}

/// Finds the gaps of a text by lexing it again.
struct Relexed<'p, 'i, L: LexerDefinition, const M: usize> {
    lexer: Lexer<'i, L, M>,
    /// A token counts as deleted here, but shows only if it is in a gap.
    pieces: Pieces<'p>,
    /// The parser's tokens from the lexer's place on, from which it learns how the parser read contextual ones.
    tokens: VecDeque<Token>,
}

impl<L: LexerDefinition, const M: usize> Relexed<'_, '_, L, M> {
    /// Reads up to the next token; false at the end.
    fn read(&mut self) -> bool {
        let offset = self.lexer.place().offset();
        while self.tokens.front().is_some_and(|token| token.span.start < offset) {
            self.tokens.pop_front();
        }
        let (taken, plain) = (self.tokens.front().map(|token| token.terminal), self.lexer.to_plain());
        let skipped = |span, is_inside| self.pieces.add(Gap::Skipped(span, is_inside));
        let token = self.lexer.next_with_skips(|terminal| Some(plain(terminal)) == taken, skipped);
        self.pieces.add(Gap::Deleted(self.lexer.plain(token)));
        token.terminal != Terminal::END
    }
}

impl<L: LexerDefinition, const M: usize> Gaps for Relexed<'_, '_, L, M> {
    fn piece(&mut self, from: usize) -> Piece {
        let mut has_more = true;
        loop {
            match self.pieces.queue.pop_front() {
                Some(piece) if piece.span.end <= from => {}
                Some(piece) if piece.span.start == from => return piece,
                Some(piece) => return Piece::new(GapKind::Error, piece.span),
                None if has_more => has_more = self.read(),
                None => return Piece::new(GapKind::Error, Span::new(from, usize::MAX)),
            }
        }
    }
}
