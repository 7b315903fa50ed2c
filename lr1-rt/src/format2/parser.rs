//! The entry functions for a whole input.

use core::marker::PhantomData;

use super::grammar::{EngineActions, EngineLexer, EngineTables};
use super::{Actions, Grammar, TextGrammar};
use crate::base::{Terminal, TokenSource};
use crate::drivers::prefix::Prefix;
use crate::drivers::whole;
use crate::engine::{ConstantTables, States};
use crate::errors::Error;
use crate::lexer::{IntoToken, Lexer, OwnLexer, ParamHooks};

/// The entry functions of the grammar `G`, with at most `N` symbols on the stack and `M` lexer modes or blocks open.
/// Each takes the number of an entry point.
pub struct Runtime<G, const N: usize, const M: usize>(PhantomData<G>);

/// The memory of a parser's stack. A module makes it outside the function that holds the parser's loop, which
/// with nothing of its own to drop keeps more in registers.
pub struct StackMemory<G: Grammar, const N: usize>(States<N, G::Forking>);

impl<G: Grammar, const N: usize> Default for StackMemory<G, N> {
    #[inline(always)]
    fn default() -> Self {
        Self(States::new())
    }
}

/// The tokens of a user's lexer. `terminal_of` gives the number of a token's terminal.
#[inline(always)]
pub fn own_tokens<T, E>(
    items: impl Iterator<Item: IntoToken<T, E>>,
    terminal_of: impl Fn(&T) -> u32,
) -> impl TokenSource<E, Payload = Option<T>> {
    OwnLexer::new(items, move |token: &T| Terminal(terminal_of(token)))
}

/// As [`own_tokens`], where `terminal_of` reads what actions change.
#[inline(always)]
pub fn own_tokens_following_actions<T, E>(
    items: impl Iterator<Item: IntoToken<T, E>>,
    terminal_of: impl Fn(&T) -> u32,
) -> impl TokenSource<E, Payload = Option<T>> {
    OwnLexer::new(items, move |token: &T| Terminal(terminal_of(token))).following_actions()
}

/// The `tokens` up to the first that cannot continue a sentence. `end` gets the end of the last one.
#[inline(always)]
pub fn prefix<S: TokenSource<E, Payload: Default>, E>(
    tokens: S,
    end: &mut usize,
) -> impl TokenSource<E, Payload = S::Payload> {
    Prefix { tokens, end }
}

impl<G: TextGrammar, const N: usize, const M: usize> Runtime<G, N, M> {
    /// The tokens of a text. `hooks` runs the guards and `%finish` functions that read `%param`s.
    #[inline(always)]
    pub fn tokens<E>(entry: u32, text: &G::Text, hooks: impl ParamHooks) -> impl TokenSource<E, Payload = ()> {
        Self::lexer(entry, text, hooks)
    }

    #[inline(always)]
    pub(super) fn lexer<H: ParamHooks>(entry: u32, text: &G::Text, hooks: H) -> Lexer<'_, EngineLexer<'_, G, H>, M> {
        Lexer::new(EngineLexer { text, hooks }, text.as_ref(), entry)
    }
}

impl<G: Grammar, const N: usize, const M: usize> Runtime<G, N, M> {
    /// Parses up to the first error that no `error` alternative takes. The result is left with the actions.
    #[inline(always)]
    pub fn parse<S: TokenSource<E>, E>(
        entry: u32,
        stack: &mut StackMemory<G, N>,
        tokens: S,
        actions: impl Actions<S::Payload, E>,
    ) -> Result<(), Error<E>> {
        let (tables, actions) = (EngineTables::<G>::NEW, &mut EngineActions::<_, G>::new(actions));
        let result = whole::parse(tables, EngineTables::<G>::start(entry), &mut stack.0, tokens, actions);
        result.map_err(|error| tables.public_error(error))
    }
}
