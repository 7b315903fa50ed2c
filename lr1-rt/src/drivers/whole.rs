//! Parsing a whole input, up to the first error that no `error` alternative takes.

use super::resync::Resync;
use super::token::{self, End};
use crate::base::{Terminal, Token, TokenSource};
use crate::engine::{Actions, Parser, States, Tables};
use crate::errors::{ActionError, RawError};
use crate::tables::State;

/// Parses `tokens` from the state `start`, with at most `N` symbols on the stack. The result is left with
/// the actions.
///
/// The stack is the caller's: with nothing of its own to drop, the loop keeps more in registers.
#[inline(always)]
pub fn parse<T: Tables, S: TokenSource<E>, E, const N: usize>(
    tables: T,
    start: State,
    states: &mut States<N>,
    mut tokens: S,
    actions: &mut impl Actions<S::Payload, E>,
) -> Result<(), RawError<E>> {
    let (mut parser, mut resync) = (Parser::new(tables, start, states), Resync::new());
    loop {
        let token = tokens.next(|terminal| resync.can_take(parser.reborrow(), terminal));
        if let Err(end) = token::take(&mut parser, &mut resync, token, || tokens.fault(), actions) {
            return match end {
                End::Accepted => Ok(()),
                End::Error(error) => Err(error),
                End::FailedAfterShift(error) => {
                    let (error, (token, payload)) = diagnose_by_next_token(parser, tokens, error);
                    actions.look_at(token, &payload);
                    actions.not_shifted(token, &payload);
                    Err(error)
                }
            };
        }
    }
}

#[cold]
#[inline(never)]
fn diagnose_by_next_token<T: Tables, S: TokenSource<E>, E, const N: usize>(
    mut parser: Parser<'_, T, N>,
    mut tokens: S,
    error: ActionError<E>,
) -> (RawError<E>, (Token, S::Payload)) {
    let (token, payload) = tokens.next(|terminal| parser.reborrow().can_take(terminal));
    (parser.diagnose_action(error, token, token::if_invalid(token, || tokens.fault())), (token, payload))
}

/// Where `tokens` go wrong, in the terms by which a `%message` is looked up: the state that default reductions
/// lead to, and the terminal that was found. A sentence gives `None`.
pub fn locate_error<E, const N: usize>(
    tables: impl Tables,
    start: State,
    states: &mut States<N>,
    mut tokens: impl TokenSource<E>,
) -> Option<(State, Terminal)> {
    let (mut parser, mut resync) = (Parser::new(tables, start, states), Resync::new());
    loop {
        let (token, _) = tokens.next(|terminal| resync.can_take(parser.reborrow(), terminal));
        match token::try_take(&mut parser, &mut resync, token) {
            Ok(()) => {}
            Err(End::Accepted) => return None,
            Err(_) => return Some((parser.state_after_defaults(), token.terminal)),
        }
    }
}
