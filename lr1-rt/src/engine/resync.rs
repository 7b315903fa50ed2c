//! Yacc's recovery, by the grammar's `error` alternatives.
//!
//! Every token is tried before it is fed. So recovery starts from the stack as it stood after the last
//! shift, and no default reduction has run an action by then.

use super::{Actions, Failure, Machine, Step, Tables};
use crate::Span;
use crate::error::{Error, ErrorKind, Names};
use crate::table::Action;
use crate::token::{Fault, Terminal, Token};

/// The error whose tokens are being skipped, with the span of all that was passed over.
#[derive(Debug)]
pub(crate) struct Resync<E>(Option<(Error<E>, Span)>);

impl<E> Resync<E> {
    /// With no error.
    pub const fn new() -> Self {
        Self(None)
    }

    /// The error that waits for a token which can follow `error`.
    pub fn pending(&self) -> Option<&Error<E>> {
        self.0.as_ref().map(|pending| &pending.0)
    }

    /// The same state, for a trial with no actions.
    pub fn without_error(&self, names: &'static Names) -> Resync<()> {
        Resync(self.0.as_ref().map(|&(_, span)| (Error::from_action((span, ()), names), span)))
    }

    /// Whether `terminal` would be taken, and not skipped.
    #[inline(always)]
    pub fn accepts<T: Tables, const N: usize>(&self, machine: Machine<'_, T, N>, terminal: Terminal) -> bool {
        match (&self.0, machine.tables.names().error) {
            (Some(_), Some(error)) if T::RESYNCS => machine.accepts_both(error, terminal),
            _ => machine.accepts(terminal),
        }
    }

    /// Takes a token, and says whether it may be fed. If not, it was skipped.
    ///
    /// # Errors
    ///
    /// Where no `error` alternative applies, where the input ends before one does, and where its action fails.
    #[inline(always)]
    pub fn admit<T: Tables, P, const N: usize>(
        &mut self,
        machine: &mut Machine<'_, T, N>,
        token: Token,
        fault: impl FnOnce() -> Fault<E>,
        actions: &mut impl Actions<P, E>,
    ) -> Result<bool, Error<E>> {
        if self.0.is_none() && machine.lend().will_take(token.terminal) {
            return Ok(true);
        }
        // Only copies are lent, so that the lexer and the position stay in registers.
        let fault = if token.terminal == Terminal::INVALID { fault() } else { Fault::NoMatch };
        let mut lent = machine.lend();
        let result = self.recover(&mut lent, token, fault, actions);
        machine.position = lent.position;
        result
    }

    #[cold]
    #[inline(never)]
    fn recover<T: Tables, P, const N: usize>(
        &mut self,
        machine: &mut Machine<'_, T, N>,
        token: Token,
        fault: Fault<E>,
        actions: &mut impl Actions<P, E>,
    ) -> Result<bool, Error<E>> {
        let names = machine.tables.names();
        let pending = self.0.take();
        let is_new = pending.is_none();
        let (error, mut span) = pending.unwrap_or_else(|| {
            (machine.lend().error_at(token, || fault), Span::new(token.span.start, token.span.start))
        });
        let Some(terminal) = names.error.filter(|_| error.kind() != ErrorKind::TooDeep) else { return Err(error) };
        if is_new && !machine.lend().accepts(terminal) {
            let table = machine.tables.parse_table();
            let shifts = |&state| matches!(table.action(state, terminal), Action::Shift(_));
            let Some(depth) = machine.under().iter().rposition(shifts) else { return Err(error) };
            while machine.position.depth > depth {
                span = join(actions.discard(table.state_index(machine.position.top)), span);
                machine.position.depth -= 1;
                machine.position.top = machine.states.slots[machine.position.depth];
            }
        }
        if !machine.lend().accepts_both(terminal, token.terminal) {
            if token.terminal == Terminal::END {
                return Err(error);
            }
            self.0 = Some((error, join(span, token.span)));
            return Ok(false);
        }
        match machine.feed(Token { terminal, span }, error, &mut ShiftError(actions, core::marker::PhantomData)) {
            Step::Failed { failure, .. } | Step::Unconverted(failure) => Err(Error::from_action(failure, names)),
            Step::TooDeep => Err(Error::too_deep(token.span, N, names)),
            _ => Ok(true),
        }
    }
}

fn join(first: Span, last: Span) -> Span {
    match (first.is_empty(), last.is_empty()) {
        (true, _) => last,
        (_, true) => first,
        _ => Span::new(first.start, last.end.max(first.end)),
    }
}

/// Actions for the one token `error`, whose payload is the error.
struct ShiftError<'a, A, P>(&'a mut A, core::marker::PhantomData<P>);

impl<P, E, A: Actions<P, E>> Actions<Error<E>, E> for ShiftError<'_, A, P> {
    fn shift(&mut self, token: Token, error: Error<E>) -> Result<(), Failure<E>> {
        self.0.shift_error(token, error);
        Ok(())
    }

    fn reduce(&mut self, id: u32, len: u32) -> Result<(), Failure<E>> {
        self.0.reduce(id, len)
    }
}
