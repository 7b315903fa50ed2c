//! The traits that a module of format 1 implements, and its entry functions for a whole input.

use super::{Failure, Fault, Names, Tokens, Wording};
use crate::base::{Evidence, Span, Terminal, Token};
use crate::drivers::whole;
use crate::engine::{self, ConstantTables, NoActions, States};
use crate::errors::{Error, RawError};
use crate::tables::{ParseTable, State, Vocabulary};

/// A grammar's tables.
pub trait Tables: Copy {
    const RESYNCS: bool = false;

    fn parse_table(&self) -> &ParseTable<'_>;

    fn names(&self) -> &'static Names;

    #[inline(always)]
    fn wording(&self) -> Option<&'static Wording> {
        None
    }
}

/// A module's tables as the engine takes them.
#[derive(Clone, Copy)]
pub(super) struct EngineTables<T>(pub T);

impl<T: Tables> engine::Tables for EngineTables<T> {
    type Forking = engine::NoForks;

    const RESYNCS: bool = T::RESYNCS;

    #[inline(always)]
    fn parse_table(&self) -> &ParseTable<'_> {
        self.0.parse_table()
    }

    #[inline(always)]
    fn vocabulary(&self) -> Vocabulary<'_> {
        self.constant_vocabulary()
    }
}

impl<T: Tables> ConstantTables for EngineTables<T> {
    #[inline(always)]
    fn constant_vocabulary(&self) -> Vocabulary<'static> {
        Vocabulary { wording: self.0.wording(), ..Vocabulary::new(self.0.names()) }
    }
}

/// Format 1 asks for a fault only if the token is invalid.
pub(super) fn evidence<E>(token: Token, fault: impl FnOnce() -> Fault<E>) -> Evidence<E> {
    if token.terminal == Terminal::INVALID { fault().into() } else { Evidence::default() }
}

/// What a parse computes.
pub trait Actions<P, E> {
    fn shift(&mut self, token: Token, payload: P) -> Result<(), Failure<E>>;

    fn reduce(&mut self, id: u32, len: u32) -> Result<(), Failure<E>>;

    fn discard(&mut self, _state: usize) -> Span {
        Span::default()
    }

    fn shift_error(&mut self, _token: Token, _error: Error<E>) {}
}

impl<P, E> Actions<P, E> for NoActions {
    fn shift(&mut self, _: Token, _: P) -> Result<(), Failure<E>> {
        Ok(())
    }

    fn reduce(&mut self, _: u32, _: u32) -> Result<(), Failure<E>> {
        Ok(())
    }
}

/// A module's actions as the engine takes them, with the tables that word their errors.
pub(super) struct EngineActions<'a, A, T>(pub &'a mut A, pub T);

impl<P, E, A: Actions<P, E>, T: Tables> engine::Actions<P, E> for EngineActions<'_, A, T> {
    #[inline(always)]
    fn shift(&mut self, token: Token, payload: P) -> Result<(), Failure<E>> {
        self.0.shift(token, payload)
    }

    #[inline(always)]
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), Failure<E>> {
        self.0.reduce(id, len)
    }

    fn discard(&mut self, state: usize) -> Span {
        self.0.discard(state)
    }

    fn shift_error(&mut self, token: Token, error: RawError<E>) {
        self.0.shift_error(token, EngineTables(self.1).public_error(error));
    }
}

#[inline(always)]
pub fn parse<T: Tables, S: Tokens<E>, E, const N: usize>(
    tables: T,
    start: State,
    states: &mut States<N>,
    tokens: S,
    actions: &mut impl Actions<S::Payload, E>,
) -> Result<(), Error<E>> {
    let result = whole::parse(EngineTables(tables), start, states, tokens, &mut EngineActions(actions, tables));
    result.map_err(|error| EngineTables(tables).public_error(error))
}

#[cfg(feature = "alloc")]
pub fn recover<T: Tables, S: Tokens<E, Payload: Default>, E, const N: usize>(
    tables: T,
    start: State,
    tokens: S,
    input: &[u8],
    repairs: &'static super::Repairs,
    actions: &mut impl Actions<S::Payload, E>,
) -> crate::errors::Recovered<(), E> {
    let (actions, tables) = (&mut EngineActions(actions, tables), EngineTables(tables));
    let recovery = crate::drivers::repair::recover::<_, _, _, N>(tables, start, tokens, input.len(), repairs, actions);
    recovery.into_public(input, tables.constant_vocabulary(), repairs)
}
