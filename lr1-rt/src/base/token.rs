//! Tokens, and where the parser gets them.

use super::Span;

/// A terminal's number, the same as in the generator's grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Terminal(pub u32);

impl Terminal {
    /// The end of input, `$`.
    pub const END: Self = Self(0);
    /// The terminal of text that no pattern matches. No state shifts it, so the parser's loop needs no
    /// branch of its own for lexical errors.
    pub const INVALID: Self = Self(1);
}

/// A terminal found in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// Which terminal it is.
    pub terminal: Terminal,
    /// Where it is.
    pub span: Span,
}

/// Why a token is [`Terminal::INVALID`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LexError<E> {
    /// No token matches here.
    NoMatch,
    /// The input ends inside a token, or inside a lexer mode that only skips (a nested comment).
    Unfinished,
    /// Lexer modes nest deeper than the grammar allows.
    TooDeep,
    /// The user's own lexer failed.
    User(E),
}

/// Where a driver gets its tokens. `E` is the grammar's error type.
pub trait TokenSource<E> {
    /// What a token carries besides its span: nothing for text, the token itself for a user's lexer.
    type Payload;

    /// The next token. At the end it is [`Terminal::END`], however often it is asked for. After an invalid
    /// token the source goes on behind it.
    ///
    /// `can_take` says whether the parser would shift a terminal here. It is slow, and is asked
    /// about `%contextual` tokens only.
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> (Token, Self::Payload);

    /// Why the last token was invalid.
    fn fault(&mut self) -> LexError<E>;

    /// A copy with which repair can read the next token another way, as a `%contextual` one can be read.
    /// It is `None` if there is only one way.
    #[inline(always)]
    fn fork(&self) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }
}
