//! Getting in step with the input again after an error, by the grammar's `error` alternatives.
//!
//! The parser discards symbols until a state can shift `error`, and skips tokens until one can follow it. [`yacc`]
//! and [`lalrpop`] are the two ways to choose those. Every token is probed before it is fed, so both start from the
//! stack as it stood after the last shift.

mod lalrpop;
mod yacc;

use core::marker::PhantomData;

use crate::base::{Evidence, Span, Terminal, Token};
use crate::engine::{Actions, Parser, Stop, Tables};
use crate::errors::{ActionError, RawError, TerminalSet};

/// The error for which tokens are being skipped, if there is one.
pub(super) struct Resync<E>(Option<Pending<E>>);

struct Pending<E> {
    error: RawError<E>,
    /// What was discarded and skipped.
    span: Span,
    /// The terminals that are known not to fit, which [`lalrpop`] would search the whole stack for again.
    refused: TerminalSet,
}

impl<E> Pending<E> {
    fn new(error: RawError<E>, token: Token, terminals: u32) -> Self {
        Self { error, span: Span::new(token.span.start, token.span.start), refused: TerminalSet::new(terminals) }
    }

    /// Discards the symbols above the first `depth`.
    fn discard<T: Tables, P, const N: usize>(
        &mut self,
        parser: &mut Parser<'_, T, N>,
        depth: usize,
        actions: &mut impl Actions<P, E>,
    ) {
        while parser.position.depth > depth {
            self.span = join(actions.discard(parser.tables.parse_table().state_index(parser.position.top)), self.span);
            parser.discard();
        }
    }
}

impl<E> Resync<E> {
    pub const fn new() -> Self {
        Self(None)
    }

    /// The error that waits for a token which can follow `error`.
    #[inline(always)]
    pub fn pending(&self) -> Option<&RawError<E>> {
        self.0.as_ref().map(|pending| &pending.error)
    }

    /// The same state with a blank error, for a parse that runs no action.
    pub fn without_error(&self) -> Resync<()> {
        Resync(self.0.as_ref().map(|&Pending { span, ref refused, .. }| Pending {
            error: RawError::from_action((span, ())),
            span,
            refused: refused.clone(),
        }))
    }

    /// Whether `terminal` would be taken, and not skipped.
    #[inline(always)]
    pub fn can_take<T: Tables, const N: usize>(&self, parser: Parser<'_, T, N>, terminal: Terminal) -> bool {
        match (&self.0, parser.tables.vocabulary().names.error) {
            (Some(pending), Some(error)) if T::RESYNCS && parser.tables.resyncs_as_lalrpop() => {
                lalrpop::depth_for(parser, pending, error, terminal).is_some()
            }
            (Some(_), Some(error)) if T::RESYNCS => parser.can_take_both(error, terminal),
            _ => parser.can_take(terminal),
        }
    }

    /// Takes a token that is wrong, or that comes while an error is pending. Once it has shifted `error` it gives the
    /// token's payload back, so that the token can be fed. Until then it skips the token.
    ///
    /// # Errors
    ///
    /// If no `error` alternative applies, if the input ends before one does, or if an action fails.
    #[cold]
    #[inline(never)]
    pub fn admit<T: Tables, P, const N: usize>(
        &mut self,
        parser: &mut Parser<'_, T, N>,
        (token, payload): (Token, P),
        evidence: Evidence<E>,
        actions: &mut impl Actions<P, E>,
    ) -> Result<Option<P>, RawError<E>> {
        let result = self.skip_or_shift_error(parser, (token, payload), evidence, actions);
        // What was done here cannot be taken back, so no rewind may go past it.
        parser.mark();
        result
    }

    fn skip_or_shift_error<T: Tables, P, const N: usize>(
        &mut self,
        parser: &mut Parser<'_, T, N>,
        (token, payload): (Token, P),
        evidence: Evidence<E>,
        actions: &mut impl Actions<P, E>,
    ) -> Result<Option<P>, RawError<E>> {
        let (tables, is_lalrpop) = (parser.tables, parser.tables.resyncs_as_lalrpop());
        let error = tables.vocabulary().names.error.unwrap_or(Terminal::INVALID);
        // To LALRPOP a lexical error is the end of the parse, also while it skips tokens.
        let mut pending = match self.0.take().filter(|_| !(is_lalrpop && token.terminal == Terminal::INVALID)) {
            Some(pending) => pending,
            None => {
                actions.not_shifted(token, &payload);
                let begin = if is_lalrpop { lalrpop::begin } else { yacc::begin };
                begin(parser, token, evidence, error, actions)?
            }
        };
        let depth = match is_lalrpop {
            true => lalrpop::depth_for(parser.reborrow(), &pending, error, token.terminal),
            false => parser.reborrow().can_take_both(error, token.terminal).then_some(parser.position.depth),
        };
        let Some(depth) = depth else {
            if token.terminal == Terminal::END {
                return Err(pending.error);
            }
            actions.skip(token, payload);
            pending.refused.insert(token.terminal);
            self.0 = Some(Pending { span: join(pending.span, token.span), ..pending });
            return Ok(None);
        };
        pending.discard(parser, depth, actions);
        let error = Token { terminal: error, span: pending.span };
        match parser.feed(error, pending.error, &mut ShiftError(actions, PhantomData)) {
            Ok(()) => Ok(Some(payload)),
            Err(stop) => Err(parser.reborrow().diagnose_as_found(stop, token)),
        }
    }
}

impl<T: Tables, const N: usize> Parser<'_, T, N> {
    /// The error for the wrong `token`, with what any stack expects. Only one stack is alive afterwards.
    fn diagnose_and_unfork<P, E>(
        &mut self,
        token: Token,
        evidence: Evidence<E>,
        _actions: &mut impl Actions<P, E>,
    ) -> Result<RawError<E>, RawError<E>> {
        let error = self.reborrow().diagnose_unfed(token, evidence);
        #[cfg(feature = "alloc")]
        if const { <T::Forking as crate::engine::ForkRoom>::MAY_FORK } {
            self.keep_leading_stack(_actions).map_err(|stop| self.reborrow().diagnose_as_found(stop, token))?;
        }
        Ok(error)
    }

    /// The error for a full stack or a failed action, whatever the next token is.
    fn diagnose_as_found<E>(self, stop: Stop<E>, token: Token) -> RawError<E> {
        match stop {
            Stop::FailedBeforeShift(error) | Stop::FailedAfterShift(error) => RawError::from_action(error),
            stop => self.diagnose(stop, token, Evidence::default()),
        }
    }
}

/// The span from `first` to `last`. An empty one does not stretch it.
fn join(first: Span, last: Span) -> Span {
    match (first.is_empty(), last.is_empty()) {
        (true, _) => last,
        (_, true) => first,
        _ => Span::new(first.start, last.end.max(first.end)),
    }
}

/// The actions for the one token `error`, whose payload is the error.
struct ShiftError<'a, A, P>(&'a mut A, PhantomData<P>);

impl<P, E, A: Actions<P, E>> Actions<RawError<E>, E> for ShiftError<'_, A, P> {
    fn shift(&mut self, token: Token, error: RawError<E>) -> Result<(), ActionError<E>> {
        self.0.shift_error(token, error);
        Ok(())
    }

    fn reduce(&mut self, id: u32, len: u32) -> Result<(), ActionError<E>> {
        self.0.reduce(id, len)
    }
}
