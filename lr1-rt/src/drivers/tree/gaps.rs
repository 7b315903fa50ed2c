//! What lies between the tokens of a tree.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::Builder;
use super::layout::Gaps;
use crate::base::{LexError, Span, Terminal, Token, TokenSource};
use crate::errors::Error;
use crate::lexer::{Lexer, LexerDefinition};
use crate::tables::GapKind;
use crate::tree::Tree;

impl<K: Copy> Builder<K> {
    /// The tree of `input`, whose gaps a new `lexer` reads again. Repair looks ahead and goes back, so
    /// the parse itself cannot collect them.
    pub fn text_tree<E, L: LexerDefinition, const M: usize>(
        self,
        input: &[u8],
        lexer: Lexer<'_, L, M>,
        errors: Vec<Error<E>>,
    ) -> Tree<K, E> {
        let tokens = self.records.iter().filter(|record| record.is_token).filter_map(|record| record.token);
        let gaps = Relexed { input, lexer, pieces: VecDeque::new(), tokens: tokens.collect() };
        self.lay_out(input.len(), gaps, errors)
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
    fn piece(&mut self, from: usize) -> (GapKind, usize) {
        *self = &self[self.iter().take_while(|token| token.span.end <= from).count()..];
        match self.first() {
            Some(token) if token.span.start <= from => (GapKind::Error, token.span.end),
            next => (GapKind::Whitespace, next.map_or(usize::MAX, |token| token.span.start)),
        }
    }
}

/// Finds the gaps of a text by lexing it again.
struct Relexed<'i, L, const M: usize> {
    input: &'i [u8],
    lexer: Lexer<'i, L, M>,
    /// What the lexer has read and the tree has not passed. A token counts as an error, if it is in a gap.
    pieces: VecDeque<(GapKind, Span)>,
    /// The parser's tokens from the lexer's place on, from which it learns how the parser read contextual ones.
    tokens: VecDeque<Token>,
}

impl<L: LexerDefinition, const M: usize> Relexed<'_, L, M> {
    /// Reads up to the next token; false at the end.
    fn read(&mut self) -> bool {
        let offset = self.lexer.place().offset();
        while self.tokens.front().is_some_and(|token| token.span.start < offset) {
            self.tokens.pop_front();
        }
        let taken = self.tokens.front().map(|token| token.terminal);
        let (input, pieces) = (self.input, &mut self.pieces);
        // The pieces of a comment that has a mode of its own are one leaf.
        let skipped = |span: Span, is_inside: bool| match pieces.back_mut() {
            Some((GapKind::Comment, comment)) if is_inside => comment.end = span.end,
            _ => pieces
                .push_back((if is_blank(&input[span.range()]) { GapKind::Whitespace } else { GapKind::Comment }, span)),
        };
        let token = self.lexer.next_with_skips(|terminal| Some(terminal) == taken, skipped);
        self.pieces.push_back((GapKind::Error, token.span));
        token.terminal != Terminal::END
    }
}

fn is_blank(text: &[u8]) -> bool {
    str::from_utf8(text).is_ok_and(|text| text.chars().all(|c| c.is_whitespace() || c == '\u{feff}'))
}

impl<L: LexerDefinition, const M: usize> Gaps for Relexed<'_, L, M> {
    fn piece(&mut self, from: usize) -> (GapKind, usize) {
        let mut has_more = true;
        loop {
            match self.pieces.pop_front() {
                Some((_, span)) if span.end <= from => {}
                Some((kind, span)) => return (if span.start == from { kind } else { GapKind::Error }, span.end),
                None if has_more => has_more = self.read(),
                None => return (GapKind::Error, usize::MAX),
            }
        }
    }
}
