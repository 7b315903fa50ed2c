//! The one parser loop. Generated modules and the `lr1` command both drive it.
//!
//! [`Machine::feed`] takes one token. It knows states only: values, spans and trees are the business
//! of the [`Actions`]. Everything is generic over [`Tables`], so it is compiled against their constants.

mod machine;
mod parse;
mod probe;
mod resync;
mod states;

pub use machine::{Machine, Position, Step};
pub use parse::parse;
pub(crate) use resync::Resync;
pub use states::States;

use crate::Span;
use crate::error::{Error, Names, Wording};
use crate::table::ParseTable;
use crate::token::Token;

/// A grammar's tables: a generated unit struct, or a reference to tables made at run time.
pub trait Tables: Copy {
    /// Whether a parse goes on after an error by the `error` alternatives.
    const RESYNCS: bool = false;

    /// The Action and Goto tables.
    fn parse_table(&self) -> &ParseTable<'_>;

    /// What errors call the terminals.
    fn names(&self) -> &'static Names;

    /// What `%name` and `%message` say.
    #[inline(always)]
    fn wording(&self) -> Option<&'static Wording> {
        None
    }
}

/// An action's error, and the input that the action was given.
pub type Failure<E> = (Span, E);

/// What a parse computes. `P` is the tokens' payload, and `E` the grammar's error type.
pub trait Actions<P, E> {
    /// Takes a token.
    fn shift(&mut self, token: Token, payload: P) -> Result<(), Failure<E>>;

    /// Replaces the last `len` symbols as the reduction `id` says.
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), Failure<E>>;

    /// For [`Tables::RESYNCS`]: drops the last symbol, which led to the state with this index. Gives its
    /// span if that is to be part of `error`'s.
    fn discard(&mut self, _state: usize) -> Span {
        Span::default()
    }

    /// For [`Tables::RESYNCS`]: takes the token `error`, which spans what was discarded and skipped.
    fn shift_error(&mut self, _token: Token, _error: Error<E>) {}
}

/// Computes nothing.
#[derive(Clone, Copy, Debug)]
pub struct NoActions;

impl<P, E> Actions<P, E> for NoActions {
    #[inline(always)]
    fn shift(&mut self, _: Token, _: P) -> Result<(), Failure<E>> {
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, _: u32, _: u32) -> Result<(), Failure<E>> {
        Ok(())
    }
}
