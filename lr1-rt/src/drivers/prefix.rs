//! `%prefix`: parsing the start of an input.

use crate::base::{Found, LexError, Span, Terminal, Token, TokenSource};

/// The tokens of a source, up to the first that cannot continue a sentence which could end there.
pub(crate) struct Prefix<'a, S> {
    pub tokens: S,
    /// Where the last token that it has given ends.
    pub end: &'a mut usize,
}

impl<E, S: TokenSource<E, Payload: Default>> TokenSource<E> for Prefix<'_, S> {
    type Payload = S::Payload;

    #[inline(always)]
    fn next(&mut self, mut can_take: impl FnMut(Terminal) -> bool) -> (Token, S::Payload) {
        let (token, payload) = self.tokens.next(&mut can_take);
        if !can_take(token.terminal) && can_take(Terminal::END) {
            return (Token { terminal: Terminal::END, span: Span::new(*self.end, *self.end) }, S::Payload::default());
        } else if !token.span.is_empty() {
            *self.end = token.span.end;
        }
        (token, payload)
    }

    fn fault(&mut self) -> LexError<E> {
        self.tokens.fault()
    }

    #[inline(always)]
    fn note_skipped(&mut self, token: Token) {
        self.tokens.note_skipped(token);
    }

    #[inline(always)]
    fn examine(&self, token: Token) -> Found {
        self.tokens.examine(token)
    }
}
