//! The core of every driver: admit a token, feed it to the parser, and report what went wrong.

use super::resync::Resync;
use crate::base::{Evidence, Token};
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

/// Runs the actions that the next token may depend on. A driver calls it before it reads that token.
#[inline(always)]
pub(super) fn prepare<T: Tables, P, E, const N: usize>(
    parser: &mut Parser<'_, T, N>,
    resync: &Resync<E>,
    actions: &mut impl Actions<P, E>,
) -> Result<(), ActionError<E>> {
    let is_skipping = T::RESYNCS && resync.pending().is_some();
    if is_skipping { Ok(()) } else { parser.reduce_eagerly(actions) }
}

/// Gives the parser one token, or skips it on the way to an `error` alternative. `evidence` is asked only
/// about a wrong token. Unless it `notes_openers`, an error's opener has no span.
#[inline(always)]
pub(super) fn take<T: Tables, P, E, const N: usize>(
    parser: &mut Parser<'_, T, N>,
    resync: &mut Resync<E>,
    (token, mut payload): (Token, P),
    mut evidence: impl FnMut(Token) -> Evidence<E>,
    notes_openers: bool,
    actions: &mut impl Actions<P, E>,
) -> Result<(), End<E>> {
    if T::RESYNCS && (resync.pending().is_some() || !parser.reborrow().can_take_inline(token.terminal)) {
        actions.look_at(token, &payload);
        let mut copy = parser.reborrow();
        let admitted = resync.admit(&mut copy, (token, payload), evidence(token), actions);
        parser.position = copy.position;
        let Some(admitted) = admitted.map_err(End::Error)? else { return Ok(()) };
        payload = admitted;
    }
    feed(parser, (token, payload), evidence, notes_openers, actions)
}

/// As [`take`], but the grammar's `error` alternatives have no turn.
#[inline(always)]
pub(super) fn feed<T: Tables, P, E, const N: usize>(
    parser: &mut Parser<'_, T, N>,
    (token, payload): (Token, P),
    evidence: impl FnOnce(Token) -> Evidence<E>,
    notes_openers: bool,
    actions: &mut impl Actions<P, E>,
) -> Result<(), End<E>> {
    actions.look_at(token, &payload);
    let Err(stop) = parser.feed(token, payload, actions) else {
        if notes_openers {
            parser.note_opener(token);
        }
        return Ok(());
    };
    Err(match stop {
        Stop::Accepted => End::Accepted,
        Stop::FailedAfterShift(error) => {
            parser.position = parser.reborrow().position_after_failure();
            End::FailedAfterShift(error)
        }
        stop => End::Error(parser.reborrow().diagnose(stop, token, evidence(token))),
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
    take(parser, resync, (token, ()), |_| Evidence::default(), false, &mut NoActions).inspect_err(|_| parser.rewind())
}
