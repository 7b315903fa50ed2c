//! Yacc's way to get in step with the input again after an error: by the grammar's `error` alternatives.
//!
//! The parser discards symbols until a state can shift `error`, and then skips tokens until one can follow it.
//! Every token is probed before it is fed. So this starts from the stack as it stood after the last shift,
//! and no default reduction has run an action by then.

use core::marker::PhantomData;

use crate::base::{LexError, Span, Terminal, Token};
use crate::engine::{Actions, Parser, Stop, Tables};
use crate::errors::{ActionError, ErrorKind, RawError};

/// The error for which tokens are being skipped, if there is one, with the span of all that was passed over.
pub(super) struct Resync<E>(Option<(RawError<E>, Span)>);

impl<E> Resync<E> {
    pub const fn new() -> Self {
        Self(None)
    }

    /// The error that waits for a token which can follow `error`.
    #[inline(always)]
    pub fn pending(&self) -> Option<&RawError<E>> {
        self.0.as_ref().map(|pending| &pending.0)
    }

    /// The same state with a blank error, for a parse that runs no action.
    pub fn without_error(&self) -> Resync<()> {
        Resync(self.0.as_ref().map(|&(_, span)| (RawError::from_action((span, ())), span)))
    }

    /// Whether `terminal` would be taken, and not skipped.
    #[inline(always)]
    pub fn can_take<T: Tables, const N: usize>(&self, parser: Parser<'_, T, N>, terminal: Terminal) -> bool {
        match (&self.0, parser.tables.vocabulary().names.error) {
            (Some(_), Some(error)) if T::RESYNCS => parser.can_take_both(error, terminal),
            _ => parser.can_take(terminal),
        }
    }

    /// Takes a token that is wrong, or that comes while an error is pending. It returns true if it has shifted
    /// `error`, so that the token can be fed, and false if it has skipped the token.
    ///
    /// # Errors
    ///
    /// If no `error` alternative applies, if the input ends before one does, or if its action fails.
    #[cold]
    #[inline(never)]
    pub fn admit<T: Tables, P, const N: usize>(
        &mut self,
        parser: &mut Parser<'_, T, N>,
        token: Token,
        lex_error: LexError<E>,
        actions: &mut impl Actions<P, E>,
    ) -> Result<bool, RawError<E>> {
        let result = self.skip_or_shift_error(parser, token, lex_error, actions);
        // What was done here cannot be taken back, so no rewind may go past it.
        parser.mark();
        result
    }

    fn skip_or_shift_error<T: Tables, P, const N: usize>(
        &mut self,
        parser: &mut Parser<'_, T, N>,
        token: Token,
        lex_error: LexError<E>,
        actions: &mut impl Actions<P, E>,
    ) -> Result<bool, RawError<E>> {
        let (tables, pending) = (parser.tables, self.0.take());
        let is_new = pending.is_none();
        let (error, mut span) = pending.unwrap_or_else(|| {
            (parser.reborrow().diagnose_unfed(token, lex_error), Span::new(token.span.start, token.span.start))
        });
        let Some(terminal) = tables.vocabulary().names.error.filter(|_| error.kind() != ErrorKind::TooDeep) else {
            return Err(error);
        };
        if is_new && !parser.reborrow().can_take(terminal) {
            let table = tables.parse_table();
            let shifts_error = |&state| table.is_shift(table.action_cell(state, terminal));
            let Some(depth) = parser.under().iter().rposition(shifts_error) else { return Err(error) };
            while parser.position.depth > depth {
                span = join(actions.discard(table.state_index(parser.position.top)), span);
                parser.discard();
            }
        }
        if !parser.reborrow().can_take_both(terminal, token.terminal) {
            if token.terminal == Terminal::END {
                return Err(error);
            }
            self.0 = Some((error, join(span, token.span)));
            return Ok(false);
        }
        match parser.feed(Token { terminal, span }, error, &mut ShiftError(actions, PhantomData)) {
            Err(Stop::FailedBeforeShift(error) | Stop::FailedAfterShift(error) | Stop::ConversionFailed(error)) => {
                Err(RawError::from_action(error))
            }
            Err(Stop::Halted) => Err(RawError::too_deep(token.span, N)),
            _ => Ok(true),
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
