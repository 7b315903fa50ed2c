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
use gaps::Pieces;

use super::{repair, whole};
use crate::base::{Span, Token, TokenSource};
use crate::engine::{Actions, ConstantTables, States};
use crate::errors::{ActionError, Error, RawError, RawRecovery, RepairedError};
use crate::lexer::{Lexer, LexerDefinition};
use crate::tables::{Repairs, State};
use crate::tree::Tree;

/// The tree of a text, as a node of the kind `root`. With `repairs` it repairs each error, and otherwise it stops at
/// the first that no `error` alternative takes.
#[inline(always)]
pub(crate) fn of_text<T: ConstantTables, L: LexerDefinition, K: Copy, E, const N: usize, const M: usize>(
    tables: T,
    start: State,
    mut lexer: Lexer<'_, L, M>,
    repairs: Option<&Repairs<'static>>,
    builder: Builder<K>,
    root: K,
) -> Tree<K, E> {
    let (mut recorder, input) = (Recorder { builder, errors: Vec::new() }, lexer.input());
    let Some(repairs) = repairs else {
        let errors = recorder.parse::<_, N>(tables, start, lexer.clone(), root);
        return recorder.builder.text_tree(input, lexer, errors);
    };
    let mut pieces = Pieces::new(input);
    let hear = Some(|gap| pieces.add(gap));
    let recovery =
        repair::text::recover_with_gaps::<_, _, _, N, M>(tables, start, &mut lexer, repairs, &mut recorder, hear);
    let errors = recorder.close(tables, recovery, input, repairs, root);
    recorder.builder.repaired_text_tree(pieces, lexer).with_repaired(errors)
}

/// As [`of_text`], for the tokens of a user's lexer.
#[inline(always)]
pub(crate) fn of_tokens<T: ConstantTables, K: Copy, E, const N: usize>(
    tables: T,
    start: State,
    mut tokens: impl TokenSource<E, Payload: Default>,
    repairs: Option<&Repairs<'static>>,
    builder: Builder<K>,
    root: K,
) -> Tree<K, E> {
    let (mut recorder, log) = (Recorder { builder, errors: Vec::new() }, &mut Vec::new());
    let Some(repairs) = repairs else {
        let errors = recorder.parse::<_, N>(tables, start, Logged(&mut tokens, log), root);
        return recorder.builder.token_tree(Logged(&mut tokens, log), errors);
    };
    let recovery = repair::recover::<_, _, _, N>(tables, start, Logged(&mut tokens, log), 0, repairs, &mut recorder);
    let errors = recorder.close(tables, recovery, &[], repairs, root);
    recorder.builder.token_tree(Logged(&mut tokens, log), Vec::new()).with_repaired(errors)
}

/// The actions that record a tree, and keep the errors that `error` alternatives take.
struct Recorder<K: 'static, E> {
    builder: Builder<K>,
    errors: Vec<RawError<E>>,
}

impl<K: Copy, E> Recorder<K, E> {
    /// Records a parse with no repairs, and gives its errors.
    #[inline(always)]
    fn parse<T: ConstantTables, const N: usize>(
        &mut self,
        tables: T,
        start: State,
        tokens: impl TokenSource<E, Payload: Default>,
        root: K,
    ) -> Vec<Error<E>> {
        let result = whole::parse(tables, start, &mut States::<N, _>::new(), tokens, self);
        self.builder.close(root, result.is_ok());
        self.errors.drain(..).chain(result.err()).map(|error| tables.public_error(error)).collect()
    }

    /// Ends the record of a parse with repairs, and gives its errors.
    fn close(
        &mut self,
        tables: impl ConstantTables,
        recovery: RawRecovery<E>,
        input: &[u8],
        repairs: &Repairs<'static>,
        root: K,
    ) -> Vec<RepairedError<E>> {
        self.builder.close(root, recovery.has_value);
        recovery.into_public(input, tables.constant_vocabulary(), repairs).errors
    }
}

impl<K: Copy, P: Default, E> Actions<P, E> for Recorder<K, E> {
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

    fn release(&mut self) -> Option<P> {
        Some(P::default())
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
