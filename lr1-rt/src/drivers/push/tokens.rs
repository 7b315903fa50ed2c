//! A push parser for tokens.

use super::Status;
use crate::base::{Evidence, Terminal, Token};
use crate::drivers::resync::Resync;
use crate::drivers::token::{self, End};
use crate::engine::{Actions, ConstantTables, ForkRoom, Parser, Position, States};
use crate::errors::{ActionError, Error, Expected, RawError};
use crate::tables::State;

/// A parse between two tokens, with at most `N` symbols on its stack.
pub(crate) struct TokenParser<T: ConstantTables, E, const N: usize> {
    pub(super) tables: T,
    start: State,
    states: States<N, T::Forking>,
    position: Position,
    /// An action that failed with no lookahead. The next token decides which error that is.
    failed_action: Option<ActionError<E>>,
    pub(super) resync: Resync<E>,
    error: Option<Error<E>>,
}

impl<T: ConstantTables, E, const N: usize> TokenParser<T, E, N> {
    /// A parser before its first token.
    pub const fn new(tables: T, start: State) -> Self {
        Self {
            tables,
            start,
            states: States::new(),
            position: Position::start(start),
            failed_action: None,
            resync: Resync::new(),
            error: None,
        }
    }

    /// The parser, and what it knows of `error` alternatives.
    #[inline]
    pub(super) fn parts(&mut self) -> (Parser<'_, T, N>, &mut Resync<E>) {
        (Parser { tables: self.tables, states: &mut self.states, position: self.position }, &mut self.resync)
    }

    pub(super) fn can_take(&mut self, terminal: Terminal) -> bool {
        let (parser, resync) = self.parts();
        resync.can_take(parser, terminal)
    }

    /// Runs the actions that the next token may depend on.
    #[inline(always)]
    pub fn prepare<P>(&mut self, actions: &mut impl Actions<P, E>) {
        if const { T::EAGER_REDUCTIONS.is_some() } && self.error.is_none() && self.failed_action.is_none() {
            let (mut parser, resync) = self.parts();
            let result = token::prepare(&mut parser, resync, actions);
            self.position = parser.position;
            self.failed_action = result.err();
        }
    }

    /// Takes a token, unless there has been an error. `evidence` is asked only about a wrong token.
    #[inline]
    pub fn feed<P>(
        &mut self,
        (token, payload): (Token, P),
        mut evidence: impl FnMut(Token) -> Evidence<E>,
        actions: &mut impl Actions<P, E>,
    ) {
        if self.error.is_some() {
            return;
        }
        let failed_action = self.failed_action.take();
        let (mut parser, resync) = self.parts();
        if let Some(error) = failed_action {
            let error = parser.diagnose_action(error, token, evidence(token));
            return self.fail(error);
        }
        let result = token::take(&mut parser, resync, (token, payload), evidence, true, actions);
        self.position = parser.position;
        match result {
            Ok(()) | Err(End::Accepted) => {}
            Err(End::FailedAfterShift(error)) => self.failed_action = Some(error),
            Err(End::Error(error)) => self.fail(error),
        }
    }

    /// Where the first token starts that the parser has taken and the actions have not.
    pub(super) fn first_held(&self) -> Option<usize> {
        self.states.forking.first_held()
    }

    /// Keeps the error if it is the first.
    pub(super) fn fail(&mut self, error: RawError<E>) {
        self.error.get_or_insert_with(|| self.tables.public_error(error));
    }

    /// The first error, if there has been one.
    pub fn result(&self) -> Result<(), &Error<E>> {
        self.error.as_ref().map_or(Ok(()), Err)
    }

    /// What the tokens so far are.
    pub fn status(&mut self) -> Status {
        if self.error.is_some() || self.failed_action.is_some() {
            Status::Wrong
        } else if self.resync.pending().is_none() && self.can_take(Terminal::END) {
            Status::Complete
        } else {
            Status::Unfinished
        }
    }

    /// The terminals that may come next, or that could have stood where the error is.
    pub fn expected(&mut self) -> Expected {
        let set = match (&self.error, self.resync.pending()) {
            (Some(error), _) => return error.expected(),
            (None, Some(error)) => error.expected(),
            (None, None) => self.parts().0.expected(),
        };
        set.into_names(self.tables.constant_vocabulary().names)
    }

    /// Starts over and keeps the memory. It gives the error, if there was one.
    pub fn reset(&mut self) -> Result<(), Error<E>> {
        (self.position, self.failed_action, self.resync) = (Position::start(self.start), None, Resync::new());
        self.states.forking.reset();
        self.error.take().map_or(Ok(()), Err)
    }
}
