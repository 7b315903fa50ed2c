//! What the engine tells the code that computes a parse's result.

use crate::base::{Span, Token};
use crate::errors::{ActionError, Ambiguity, RawError};

/// What a parse computes. `P` is the tokens' payload, and `E` the grammar's error type.
pub trait Actions<P, E> {
    /// Hears of the next token, before any reduction that it calls for.
    #[inline(always)]
    fn look_at(&mut self, _token: Token, _payload: &P) {}

    /// Hears that the parser has stopped at a token, or has found an error there.
    #[inline(always)]
    fn not_shifted(&mut self, _token: Token, _payload: &P) {}

    /// Takes a token that has been shifted.
    fn shift(&mut self, token: Token, payload: P) -> Result<(), ActionError<E>>;

    /// Replaces the last `len` symbols as the reduction `id` says.
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), ActionError<E>>;

    /// Drops the last symbol, to make way for an `error` alternative. The symbol led to the state with the
    /// given number. The span that is returned becomes part of the span of `error`.
    fn discard(&mut self, _state: usize) -> Span {
        Span::default()
    }

    /// Takes a token that is skipped on the way to an `error` alternative.
    fn skip(&mut self, _token: Token, _payload: P) {}

    /// Takes the token `error`, which spans what was discarded and skipped.
    fn shift_error(&mut self, _token: Token, _error: RawError<E>) {}

    /// Keeps the payload of a token that the parser has taken while several stacks are alive.
    #[inline(always)]
    fn hold(&mut self, _payload: P) {}

    /// Gives back the first payload that it holds, so that its token can be shifted. Actions that give none hear of no
    /// such token.
    #[inline(always)]
    fn release(&mut self) -> Option<P> {
        None
    }

    /// Whether the parser should take either of two parses that tie, and not fail.
    #[inline(always)]
    fn goes_on_after(&mut self, _ambiguity: Ambiguity) -> bool {
        false
    }
}

/// Computes nothing.
#[derive(Clone, Copy, Debug)]
pub struct NoActions;

impl<P, E> Actions<P, E> for NoActions {
    #[inline(always)]
    fn shift(&mut self, _: Token, _: P) -> Result<(), ActionError<E>> {
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, _: u32, _: u32) -> Result<(), ActionError<E>> {
        Ok(())
    }

    #[inline(always)]
    fn goes_on_after(&mut self, _: Ambiguity) -> bool {
        true
    }
}
