//! Tokens, and where the parser gets them.

use super::{Evidence, Found, Span};

/// A terminal's number, the same as in the generator's grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Terminal(pub u32);

impl Terminal {
    /// The end of input, `$`.
    pub const END: Self = Self(0);
    /// The terminal of text that no pattern matches. No state shifts it, so the parser's loop needs no
    /// branch of its own for lexical errors.
    pub const INVALID: Self = Self(1);
    /// Stands for any `%skip` where a table says what a text would have become. It is never a token's terminal.
    pub const SKIP: Self = Self(u32::MAX);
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

/// What a token that repair inserts does to the mode in which the rest is lexed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeEffect {
    /// The rest has the same tokens.
    None,
    /// It closes a mode, or opens one that a quote on the rest of the line would close.
    Balances,
    /// It opens a mode that nothing on its line closes.
    Opens,
}

/// Where a driver gets its tokens. `E` is the grammar's error type.
pub trait TokenSource<E> {
    /// What a token carries besides its span: nothing for text, the token itself for a user's lexer.
    type Payload;

    /// Whether [`Self::restarted`] gives a source.
    const CAN_RESTART: bool = false;

    /// The next token. At the end it is [`Terminal::END`], however often it is asked for. After an invalid
    /// token the source goes on behind it.
    ///
    /// `can_take` says whether the parser would shift a terminal here. It is slow, and is asked
    /// about `%contextual` tokens only.
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> (Token, Self::Payload);

    /// Why the last token was invalid.
    fn fault(&mut self) -> LexError<E>;

    /// What an error can tell of the text of `token`, which this source has just given.
    #[inline(always)]
    fn examine(&self, _token: Token) -> Found {
        Found::default()
    }

    /// [`Self::fault`] and [`Self::examine`] together. They are asked here, and not in the cold code that needs the
    /// answer: a reference that reached such code would keep the whole lexer out of the processor's registers.
    #[inline(always)]
    fn evidence(&mut self, token: Token) -> Evidence<E> {
        let lex_error = if token.terminal == Terminal::INVALID { self.fault() } else { LexError::NoMatch };
        Evidence { lex_error, found: self.examine(token) }
    }

    /// A source that gives the same tokens again, from the first. It should be small rather than quick.
    #[inline(always)]
    fn restarted(&self) -> Option<impl TokenSource<E> + use<Self, E>> {
        None::<NoTokens>
    }

    /// A copy with which repair can read the next token another way: as another `%contextual` one, or in another
    /// mode. It is `None` if there is only one way.
    #[inline(always)]
    fn fork(&self) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }

    /// What an insertion of `terminal` here, with the given text, would do to the lexer's mode.
    fn mode_effect(&self, _terminal: Terminal, _text: &str) -> ModeEffect {
        ModeEffect::None
    }

    /// A copy that stands behind a token of `terminal`, which repair inserts here with the given text. It is `None` if
    /// that changes nothing in how the rest is read.
    fn after_insertion(&self, _terminal: Terminal, _text: &str) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }

    /// The same for a deletion of the next token.
    fn after_deletion(&self, _token: Token) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }

    /// Copies with equal keys give the same tokens from here on. It is `None` if edits never make copies.
    fn key(&self) -> Option<[usize; 3]> {
        None
    }
}

/// The type of the source that one which cannot restart does not give.
enum NoTokens {}

impl<E> TokenSource<E> for NoTokens {
    type Payload = ();

    fn next(&mut self, _: impl FnMut(Terminal) -> bool) -> (Token, ()) {
        match *self {}
    }

    fn fault(&mut self) -> LexError<E> {
        match *self {}
    }
}
