//! The core of every driver: admit a token, feed it to the parser, and report what went wrong.

use super::resync::Resync;
use crate::base::{LexError, Terminal, Token};
use crate::engine::{Actions, NoActions, Parser, Stop, Tables};
use crate::errors::{ActionError, RawError};

/// Why a parser takes no more tokens.
///
/// `repr(u8)` keeps the tag out of the errors' spare bits. The compiler can then see that a grammar whose actions never
/// fail never makes the last variant, and drops the code for it.
#[repr(u8)]
pub(super) enum End<E> {
    /// The input is a sentence.
    Accepted,
    Error(RawError<E>),
    /// An action failed with no lookahead. The next token decides which error that is: see
    /// [`Parser::diagnose_action`].
    FailedAfterShift(ActionError<E>),
}

/// Gives the parser one token, or skips it on the way to an `error` alternative. `lex_error` is asked only
/// about an invalid token.
#[inline(always)]
pub(super) fn take<T: Tables, P, E, const N: usize>(
    parser: &mut Parser<'_, T, N>,
    resync: &mut Resync<E>,
    (token, mut payload): (Token, P),
    mut lex_error: impl FnMut() -> LexError<E>,
    actions: &mut impl Actions<P, E>,
) -> Result<(), End<E>> {
    if T::RESYNCS && (resync.pending().is_some() || !parser.reborrow().can_take_inline(token.terminal)) {
        actions.look_at(token, &payload);
        let mut copy = parser.reborrow();
        let admitted = resync.admit(&mut copy, (token, payload), if_invalid(token, &mut lex_error), actions);
        parser.position = copy.position;
        let Some(admitted) = admitted.map_err(End::Error)? else { return Ok(()) };
        payload = admitted;
    }
    feed(parser, (token, payload), lex_error, actions)
}

/// As [`take`], but the grammar's `error` alternatives have no turn.
#[inline(always)]
pub(super) fn feed<T: Tables, P, E, const N: usize>(
    parser: &mut Parser<'_, T, N>,
    (token, payload): (Token, P),
    lex_error: impl FnOnce() -> LexError<E>,
    actions: &mut impl Actions<P, E>,
) -> Result<(), End<E>> {
    actions.look_at(token, &payload);
    let Err(stop) = parser.feed(token, payload, actions) else { return Ok(()) };
    Err(match stop {
        Stop::Accepted => End::Accepted,
        Stop::FailedAfterShift(error) => {
            parser.position = parser.reborrow().position_after_failure();
            End::FailedAfterShift(error)
        }
        stop => End::Error(parser.reborrow().diagnose(stop, token, if_invalid(token, lex_error))),
    })
}

/// As [`take`], with no actions. If the token ends the parse, the parser stays where it stood before the token.
pub(super) fn try_take<T: Tables, const N: usize>(
    parser: &mut Parser<'_, T, N>,
    resync: &mut Resync<()>,
    token: Token,
) -> Result<(), End<()>> {
    // The step marks the position only before it reduces, but a shift can find the stack full too.
    parser.mark();
    take(parser, resync, (token, ()), || LexError::NoMatch, &mut NoActions).inspect_err(|_| parser.rewind())
}

/// Asks the lexer here, and not in the cold code that needs the answer: a reference that reached such code
/// would keep the whole lexer out of the processor's registers.
#[inline(always)]
pub(crate) fn if_invalid<E>(token: Token, lex_error: impl FnOnce() -> LexError<E>) -> LexError<E> {
    if token.terminal == Terminal::INVALID { lex_error() } else { LexError::NoMatch }
}
