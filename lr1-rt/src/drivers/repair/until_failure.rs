//! The user's actions during repair.

use crate::base::Token;
use crate::engine::Actions;
use crate::errors::ActionError;

/// Runs actions until one fails, and none after that. The syntax of the rest is still checked.
pub(super) struct UntilFailure<'a, A, E> {
    actions: &'a mut A,
    pub has_failed: bool,
    /// The failure, until the driver has reported it.
    pub unreported: Option<ActionError<E>>,
}

impl<'a, A, E> UntilFailure<'a, A, E> {
    pub fn new(actions: &'a mut A) -> Self {
        Self { actions, has_failed: false, unreported: None }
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
}
