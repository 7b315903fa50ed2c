//! The user's actions during repair.

use crate::base::Token;
use crate::engine::{Actions, ForkRoom, Tables};
use crate::errors::{ActionError, Ambiguity, ForkFault, RawError};

/// Runs actions until one fails, and none after that. The syntax of the rest is still checked. Of two parses that
/// tie, it takes either.
pub(crate) struct UntilFailure<'a, A, E> {
    actions: &'a mut A,
    pub has_failed: bool,
    /// The failure, until the driver has reported it.
    unreported: Option<ActionError<E>>,
    unreported_ambiguity: Option<Ambiguity>,
}

impl<'a, A, E> UntilFailure<'a, A, E> {
    pub fn new(actions: &'a mut A) -> Self {
        Self { actions, has_failed: false, unreported: None, unreported_ambiguity: None }
    }

    /// The failure, if it is new.
    #[inline(always)]
    pub fn take_failure(&mut self) -> Option<RawError<E>> {
        self.unreported.take().map(RawError::from_action)
    }

    /// The error for a tie at the last token.
    #[inline(always)]
    pub fn take_ambiguity<T: Tables>(&mut self) -> Option<RawError<E>> {
        let Ambiguity { span, reductions } = self.unreported_ambiguity.take_if(|_| T::Forking::MAY_FORK)?;
        Some(RawError::forking(span, ForkFault::Ambiguous(reductions)))
    }

    #[inline(always)]
    fn run(&mut self, action: impl FnOnce(&mut A) -> Result<(), ActionError<E>>) -> Result<(), ActionError<E>> {
        if !self.has_failed
            && let Err(error) = action(self.actions)
        {
            (self.has_failed, self.unreported) = (true, Some(error));
        }
        Ok(())
    }
}

impl<P, E, A: Actions<P, E>> Actions<P, E> for UntilFailure<'_, A, E> {
    #[inline(always)]
    fn look_at(&mut self, token: Token, payload: &P) {
        self.actions.look_at(token, payload);
    }

    #[inline(always)]
    fn shift(&mut self, token: Token, payload: P) -> Result<(), ActionError<E>> {
        self.run(|actions| actions.shift(token, payload))
    }

    #[inline(always)]
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), ActionError<E>> {
        self.run(|actions| actions.reduce(id, len))
    }

    fn hold(&mut self, payload: P) {
        self.actions.hold(payload);
    }

    fn release(&mut self) -> Option<P> {
        self.actions.release()
    }

    fn goes_on_after(&mut self, ambiguity: Ambiguity) -> bool {
        self.unreported_ambiguity = (!self.actions.goes_on_after(ambiguity)).then_some(ambiguity);
        true
    }
}
