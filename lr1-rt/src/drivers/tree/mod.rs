//! Building a lossless tree.
//!
//! A parse runs with the actions of a [`Builder`], which records its tokens and reductions in postorder.
//! [`layout`] turns those records into the tree's preorder, and [`gaps`] says what lies between the tokens.

mod builder;
mod gaps;
mod layout;

use alloc::vec::Vec;

pub(crate) use builder::Builder;
pub use gaps::Logged;

use super::{repair, whole};
use crate::base::{Span, Token, TokenSource};
use crate::engine::{Actions, ConstantTables, States};
use crate::errors::{ActionError, Error, RawError};
use crate::tables::{Kinds, Repairs, State};

/// Records a parse of `tokens` as a node of the kind `root`, and gives its errors. With `repairs` it repairs each
/// error, and otherwise it stops at the first that no `error` alternative takes.
#[inline(always)]
pub(crate) fn record<T: ConstantTables, K: Copy, E, const N: usize>(
    tables: T,
    start: State,
    tokens: impl TokenSource<E, Payload: Default>,
    repairs: Option<&Repairs<'_>>,
    kinds: &'static Kinds<K>,
    root: K,
) -> (Builder<K>, Vec<Error<E>>) {
    let mut recorder = Recorder { builder: Builder::new(kinds), errors: Vec::new() };
    let is_accepted = match repairs {
        Some(repairs) => {
            // The gaps are found later, so no edit's span is used, and repair needs no length of the text.
            let recovery = repair::recover::<_, _, _, N>(tables, start, tokens, 0, repairs, &mut recorder);
            recorder.errors.extend(recovery.errors.into_iter().map(|(error, _)| error));
            recovery.has_value
        }
        None => {
            let result = whole::parse(tables, start, &mut States::<N>::new(), tokens, &mut recorder);
            result.map_err(|error| recorder.errors.push(error)).is_ok()
        }
    };
    recorder.builder.close(root, is_accepted);
    (recorder.builder, recorder.errors.into_iter().map(|error| tables.public_error(error)).collect())
}

/// The actions that record a tree, and keep the errors that `error` alternatives take.
struct Recorder<K: 'static, E> {
    builder: Builder<K>,
    errors: Vec<RawError<E>>,
}

impl<K: Copy, P, E> Actions<P, E> for Recorder<K, E> {
    #[inline]
    fn shift(&mut self, token: Token, _: P) -> Result<(), ActionError<E>> {
        self.builder.shift(token);
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), ActionError<E>> {
        self.builder.reduce(id, len);
        Ok(())
    }

    fn discard(&mut self, _: usize) -> Span {
        self.builder.discard();
        Span::default()
    }

    fn shift_error(&mut self, skipped: Token, error: RawError<E>) {
        self.builder.shift_error(skipped);
        self.errors.push(error);
    }
}
