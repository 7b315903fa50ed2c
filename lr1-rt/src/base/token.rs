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

    /// What the lexer gives for this terminal at the start of a line, if a `%same_line` may bar it there. That number has a
    /// column of its own in the Action table. `count` is the number of the grammar's terminals.
    #[inline(always)]
    pub const fn at_line_start(self, count: u32) -> Self {
        Self(self.0 + count)
    }

    /// Undoes [`Self::at_line_start`].
    #[inline(always)]
    pub(crate) fn plain(self, count: u32) -> Self {
        if self.0 < count { self } else { Self(self.0 - count) }
    }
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
    /// A line is wrongly indented, or a here-document is never closed.
    Layout {
        /// The terminal whose message says which.
        owner: Terminal,
        /// Whether more input could mend it.
        is_open: bool,
    },
}

impl<E> LexError<E> {
    /// Whether the input ends inside the token.
    #[inline(always)]
    pub(crate) fn is_open(&self) -> bool {
        matches!(self, Self::Unfinished | Self::Layout { is_open: true, .. })
    }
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
    /// Whether its tokens depend on what the actions have done so far. A token that was read ahead must then be read again.
    const FOLLOWS_ACTIONS: bool = false;

    /// The next token. At the end it is [`Terminal::END`], however often it is asked for. After an invalid
    /// token the source goes on behind it.
    ///
    /// `can_take` says whether the parser would shift a terminal here. It is slow, and is asked only where
    /// the text leaves a choice, as for a `%contextual` token.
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

    /// As [`Self::next`], but where that follows the actions, it gives any token that `can_take` wants and that the
    /// actions might yet lead to.
    #[inline(always)]
    fn guess(&mut self, can_take: impl FnMut(Terminal) -> bool) -> (Token, Self::Payload) {
        self.next(can_take)
    }

    /// Whether it makes tokens from lines. Those are its empty ones, and an edit can have more of them made.
    #[inline(always)]
    fn has_layout(&self) -> bool {
        false
    }

    /// Hears that `token`, which it has just given, is skipped on the way to an `error` alternative.
    #[inline(always)]
    fn note_skipped(&mut self, _token: Token) {}

    /// The terminal that a token which was read earlier has now, if its payload tells that.
    fn terminal_now(&self, _payload: &Self::Payload) -> Option<Terminal> {
        None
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
