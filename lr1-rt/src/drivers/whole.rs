//! Parsing a whole input, up to the first error that no `error` alternative takes.

use super::resync::Resync;
use super::token::{self, End};
use crate::base::{Flaw, Terminal, Token, TokenSource};
use crate::engine::{Actions, ForkRoom, NoActions, Parser, States, Stop, Tables};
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
    states: &mut States<N, T::Forking>,
    mut tokens: S,
    actions: &mut impl Actions<S::Payload, E>,
) -> Result<(), RawError<E>> {
    let (mut parser, mut resync) = (Parser::new(tables, start, states), Resync::new());
    // Where it can, the loop spends nothing on the texts and openers that an error shows. A second pass finds them.
    let (again, is_only_pass) = (tokens.restarted(), T::RESYNCS || !S::CAN_RESTART);
    let error = loop {
        if const { T::EAGER_REDUCTIONS.is_some() }
            && let Err(error) = token::prepare(&mut parser, &resync, actions)
        {
            break diagnose_by_next_token(parser, tokens, error, actions);
        }
        let (given, payload) = tokens.next(|terminal| resync.can_take(parser.reborrow(), terminal));
        let result = token::take(
            &mut parser,
            &mut resync,
            (given, payload),
            #[inline(always)]
            |token| if is_only_pass { tokens.evidence(token) } else { tokens.fault().into() },
            is_only_pass,
            actions,
        );
        match result {
            Ok(()) if T::RESYNCS && resync.pending().is_some() => tokens.note_skipped(given),
            Ok(()) => {}
            Err(End::Accepted) => return Ok(()),
            Err(End::Error(error)) => break error,
            Err(End::FailedAfterShift(error)) => break diagnose_by_next_token(parser, tokens, error, actions),
        }
    };
    Err(match again.filter(|_| !is_only_pass) {
        Some(tokens) => explain(Parser::new(tables, start, states), tokens, error),
        None => error,
    })
}

/// Parses up to a syntax error again, and gives it with its text and its opener. That is the last token of its terminal
/// to be shifted to its depth.
#[cold]
#[inline(never)]
fn explain<T: Tables, E, const N: usize>(
    mut parser: Parser<'_, T, N>,
    mut tokens: impl TokenSource<E>,
    mut error: RawError<E>,
) -> RawError<E> {
    if !error.is_syntax() {
        return error;
    }
    // A parser that may fork knows the span of each opener already.
    let mut opener = error.opener_mut().copied().filter(|_| !T::Forking::MAY_FORK);
    loop {
        let (token, _) = tokens.next(|terminal| parser.reborrow().can_take(terminal));
        if parser.feed::<(), ()>(token, (), &mut NoActions).is_err() {
            error = parser.diagnose(Stop::Rejected, token, tokens.evidence(token));
            error.opener_mut().zip(opener).into_iter().for_each(|(new, noted)| *new = noted);
            return error;
        }
        let shifted = (parser.tables.plain(token).terminal, parser.position.depth);
        if let Some(opener) = opener.as_mut().filter(|it| (it.terminal, it.depth) == shifted) {
            opener.span = Some(token.span);
        }
    }
}

/// The error for an action that has failed with no lookahead. The actions stay out of the cold code, and so in registers.
#[inline(always)]
fn diagnose_by_next_token<T: Tables, S: TokenSource<E>, E, const N: usize>(
    parser: Parser<'_, T, N>,
    tokens: S,
    error: ActionError<E>,
    actions: &mut impl Actions<S::Payload, E>,
) -> RawError<E> {
    let (error, (token, payload)) = read_and_diagnose(parser, tokens, error);
    actions.look_at(token, &payload);
    actions.not_shifted(token, &payload);
    error
}

#[cold]
#[inline(never)]
fn read_and_diagnose<T: Tables, S: TokenSource<E>, E, const N: usize>(
    mut parser: Parser<'_, T, N>,
    mut tokens: S,
    error: ActionError<E>,
) -> (RawError<E>, (Token, S::Payload)) {
    let (token, payload) = tokens.next(|terminal| parser.reborrow().can_take(terminal));
    (parser.diagnose_action(error, token, tokens.evidence(token)), (token, payload))
}

/// Where an input goes wrong, in the terms by which a `%message` is looked up.
#[derive(Clone, Copy, Debug)]
pub enum ErrorPlace {
    /// The state that default reductions lead to, and the terminal that was found.
    State(State, Terminal),
    /// A token of this terminal is unclosed, or for [`Terminal::SKIP`] a comment.
    Unclosed(Terminal),
}

/// Gives `None` for a sentence.
pub fn locate_error<T: Tables, E, const N: usize>(
    tables: T,
    start: State,
    states: &mut States<N, T::Forking>,
    mut tokens: impl TokenSource<E>,
) -> Option<ErrorPlace> {
    let (mut parser, mut resync) = (Parser::new(tables, start, states), Resync::new());
    loop {
        let (token, _) = tokens.next(|terminal| resync.can_take(parser.reborrow(), terminal));
        match token::try_take(&mut parser, &mut resync, token) {
            Ok(()) => {}
            Err(End::Accepted) => return None,
            Err(_) => {
                return Some(match tokens.examine(token).flaw {
                    Flaw::Unclosed { owner, .. } => ErrorPlace::Unclosed(owner),
                    _ => ErrorPlace::State(parser.state_after_defaults(), tables.plain(token).terminal),
                });
            }
        }
    }
}
