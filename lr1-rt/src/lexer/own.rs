//! Tokens from the user's own lexer.

use core::ops::Range;

use crate::base::Span;
use crate::base::{LexError, Terminal, Token, TokenSource};

/// What a lexer of your own may yield, for a grammar with tokens of type `T` and errors of type `E`.
///
/// | item | for |
/// | --- | --- |
/// | `T`, or `&T` if it is `Clone` | tokens with no place: the span of the `n`th is `n..n + 1` |
/// | `(T, Range<usize>)`, `(T, Span)`, `(usize, T, usize)` | tokens with their spans |
/// | `Result` of `T` or of those three | a lexer that fails; the error is put after the last token |
/// | `(Result<T, X>, Range<usize>)` | a lexer whose errors have spans, such as logos's `spanned()` |
/// | `(Option<T>, Range<usize>)` | the same with no error type: `None` is text that the lexer does not recognise |
///
/// A lexer's error `X` becomes `E` through `From`.
///
#[doc = example!("flags")]
/// // This grammar says `%lexer char;`, and takes the tokens `'a'` and `'b'`.
/// assert_eq!(parser::parse_flags("abba".chars()).unwrap(), 4);
/// assert_eq!(parser::parse_flags("ab?".chars()).unwrap_err().span().range(), 2..3);
///
/// let with_spans = [('a', 10..11), ('?', 14..15)];
/// assert_eq!(parser::parse_flags(with_spans).unwrap_err().span().range(), 14..15);
/// ```
#[diagnostic::on_unimplemented(
    message = "the parser cannot take `{Self}` as a token",
    note = "it takes `{T}`, `({T}, Range<usize>)`, `(usize, {T}, usize)`, a `Result` of one of these, `(Result<{T}, _>, Range<usize>)` or `(Option<{T}>, Range<usize>)`"
)]
pub trait IntoToken<T, E> {
    #[doc(hidden)]
    fn into_token(self) -> Lexed<T, E>;
}

/// A lexer's item, taken apart. Users cannot name it, and so cannot implement [`IntoToken`].
#[derive(Debug)]
pub struct Lexed<T, E> {
    token: Result<T, LexError<E>>,
    span: Option<Span>,
}

impl<T, E> Lexed<T, E> {
    #[inline(always)]
    fn new(token: Result<T, LexError<E>>, span: impl Into<Span>) -> Self {
        Self { token, span: Some(span.into()) }
    }
}

impl<T, E> IntoToken<T, E> for T {
    #[inline(always)]
    fn into_token(self) -> Lexed<T, E> {
        Lexed { token: Ok(self), span: None }
    }
}

impl<T: Clone, E> IntoToken<T, E> for &T {
    #[inline(always)]
    fn into_token(self) -> Lexed<T, E> {
        Lexed { token: Ok(self.clone()), span: None }
    }
}

impl<T, E> IntoToken<T, E> for (T, Range<usize>) {
    #[inline(always)]
    fn into_token(self) -> Lexed<T, E> {
        Lexed::new(Ok(self.0), self.1)
    }
}

impl<T, E> IntoToken<T, E> for (T, Span) {
    #[inline(always)]
    fn into_token(self) -> Lexed<T, E> {
        Lexed::new(Ok(self.0), self.1)
    }
}

impl<T, E> IntoToken<T, E> for (usize, T, usize) {
    #[inline(always)]
    fn into_token(self) -> Lexed<T, E> {
        Lexed::new(Ok(self.1), self.0..self.2)
    }
}

impl<T, E: From<X>, X> IntoToken<T, E> for (Result<T, X>, Range<usize>) {
    #[inline(always)]
    fn into_token(self) -> Lexed<T, E> {
        Lexed::new(self.0.map_err(|error| LexError::User(error.into())), self.1)
    }
}

impl<T, E> IntoToken<T, E> for (Option<T>, Range<usize>) {
    #[inline(always)]
    fn into_token(self) -> Lexed<T, E> {
        Lexed::new(self.0.ok_or(LexError::NoMatch), self.1)
    }
}

macro_rules! fallible_items {
    ($($item:ty),*) => {$(
        impl<T, E: From<X>, X> IntoToken<T, E> for Result<$item, X> {
            #[inline(always)]
            fn into_token(self) -> Lexed<T, E> {
                match self {
                    Ok(item) => IntoToken::<T, E>::into_token(item),
                    Err(error) => Lexed { token: Err(LexError::User(error.into())), span: None },
                }
            }
        }
    )*};
}
fallible_items!(T, (T, Range<usize>), (T, Span), (usize, T, usize));

/// Gives the items of a user's lexer their terminals and spans.
#[derive(Debug)]
pub struct Classifier<E> {
    /// The end of the last token.
    end: usize,
    fault: Option<LexError<E>>,
}

impl<E> Classifier<E> {
    /// Before the first token.
    #[inline(always)]
    pub const fn new() -> Self {
        Self { end: 0, fault: None }
    }

    /// The token for an item, or for the end of input. `terminal_of` gives `INVALID` for a token
    /// that the grammar does not know.
    #[inline(always)]
    pub fn classify<T>(
        &mut self,
        item: Option<impl IntoToken<T, E>>,
        terminal_of: impl FnOnce(&T) -> Terminal,
    ) -> (Token, Option<T>) {
        let Some(item) = item else { return (self.end(), None) };
        let Lexed { token, span } = item.into_token();
        let span = span.unwrap_or(Span::new(self.end, self.end.saturating_add(usize::from(token.is_ok()))));
        self.end = span.end;
        match token {
            Ok(token) => (Token { terminal: terminal_of(&token), span }, Some(token)),
            Err(fault) => {
                self.fault = Some(fault);
                (Token { terminal: Terminal::INVALID, span }, None)
            }
        }
    }

    /// The token for the end of input.
    #[inline(always)]
    pub(crate) fn end(&self) -> Token {
        Token { terminal: Terminal::END, span: Span::new(self.end, self.end) }
    }

    /// Why the last token was invalid.
    pub fn fault(&mut self) -> LexError<E> {
        self.fault.take().unwrap_or(LexError::NoMatch)
    }
}

impl<E> Default for Classifier<E> {
    fn default() -> Self {
        Self::new()
    }
}

/// A user's lexer as a source of tokens. With `FOLLOWS_ACTIONS`, the terminal of a token depends on the `%param`s.
#[derive(Debug)]
pub struct OwnLexer<I, F, T, E, const FOLLOWS_ACTIONS: bool = false> {
    items: core::iter::Fuse<I>,
    terminal_of: F,
    classifier: Classifier<E>,
    token: core::marker::PhantomData<fn() -> T>,
}

impl<I: Iterator<Item: IntoToken<T, E>>, F: Fn(&T) -> Terminal, T, E> OwnLexer<I, F, T, E> {
    /// See [`Classifier::classify`] for `terminal_of`.
    #[inline(always)]
    pub fn new(items: I, terminal_of: F) -> Self {
        Self { items: items.fuse(), terminal_of, classifier: Classifier::new(), token: core::marker::PhantomData }
    }

    /// The same lexer, for a `terminal_of` that reads what actions change.
    #[inline(always)]
    pub(crate) fn following_actions(self) -> OwnLexer<I, F, T, E, true> {
        let Self { items, terminal_of, classifier, token } = self;
        OwnLexer { items, terminal_of, classifier, token }
    }
}

impl<I: Iterator<Item: IntoToken<T, E>>, F: Fn(&T) -> Terminal, T, E, const FOLLOWS_ACTIONS: bool> TokenSource<E>
    for OwnLexer<I, F, T, E, FOLLOWS_ACTIONS>
{
    type Payload = Option<T>;

    const FOLLOWS_ACTIONS: bool = FOLLOWS_ACTIONS;

    #[inline(always)]
    fn next(&mut self, _: impl FnMut(Terminal) -> bool) -> (Token, Option<T>) {
        self.classifier.classify(self.items.next(), &self.terminal_of)
    }

    fn fault(&mut self) -> LexError<E> {
        self.classifier.fault()
    }

    fn terminal_now(&self, payload: &Option<T>) -> Option<Terminal> {
        payload.as_ref().map(&self.terminal_of)
    }
}

/// The user's token behind a terminal that was shifted.
#[inline(always)]
pub fn payload<T>(payload: Option<T>) -> T {
    payload.unwrap_or_else(|| crate::base::stack_mismatch())
}
