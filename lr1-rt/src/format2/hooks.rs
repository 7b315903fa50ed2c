//! What a module needs for its guards and `%finish` functions.

use core::cell::{RefCell, RefMut};

use super::Actions;
use crate::base::{Finish, Hook, Span};
use crate::errors::{ActionError, Error};
use crate::lexer::ParamHooks;

/// A guard's answer.
#[inline(always)]
pub fn guard(holds: bool) -> Finish {
    if holds { Finish::Length(0) } else { Finish::Declined }
}

/// The answer of a `%finish` function that cannot decline.
#[inline(always)]
pub fn finish(length: Option<usize>) -> Finish {
    length.map_or(Finish::Unfinished, Finish::Length)
}

/// Hooks that read what the actions of this parse change.
#[derive(Clone, Copy)]
pub struct FollowingActions<H>(pub H);

impl<H: ParamHooks> ParamHooks for FollowingActions<H> {
    const FOLLOW_ACTIONS: bool = true;

    #[inline(always)]
    fn run(self, hook: Hook, matched: Span, rest: usize) -> Option<Finish> {
        self.0.run(hook, matched, rest)
    }
}

/// The actions of a grammar whose lexer reads `%param`s. The lexer and the parser take turns, so neither ever waits
/// for the other.
pub struct SharedActions<A>(RefCell<A>);

impl<A> SharedActions<A> {
    /// Shares `actions`, which hold the `%param`s.
    #[inline(always)]
    pub fn new(actions: A) -> Self {
        Self(RefCell::new(actions))
    }

    /// The actions, for one call.
    #[inline(always)]
    pub fn get(&self) -> RefMut<'_, A> {
        self.0.borrow_mut()
    }
}

impl<P, E, A: Actions<P, E>> Actions<P, E> for &SharedActions<A> {
    #[inline(always)]
    fn look_at(&mut self, terminal: u32, span: Span, payload: &P) {
        self.get().look_at(terminal, span, payload);
    }

    #[inline(always)]
    fn not_shifted(&mut self, terminal: u32, span: Span, payload: &P) {
        self.get().not_shifted(terminal, span, payload);
    }

    #[inline(always)]
    fn shift(&mut self, terminal: u32, span: Span, payload: P) -> Result<(), ActionError<E>> {
        self.get().shift(terminal, span, payload)
    }

    #[inline(always)]
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), ActionError<E>> {
        self.get().reduce(id, len)
    }

    fn discard(&mut self, state: usize) -> Span {
        self.get().discard(state)
    }

    fn skip(&mut self, terminal: u32, span: Span, payload: P) {
        self.get().skip(terminal, span, payload);
    }

    fn shift_error(&mut self, span: Span, error: Error<E>) {
        self.get().shift_error(span, error);
    }

    fn hold(&mut self, payload: P) {
        self.get().hold(payload);
    }

    fn release(&mut self) -> Option<P> {
        self.get().release()
    }
}
