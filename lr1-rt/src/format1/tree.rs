//! Format 1's view of building a tree. Its modules run the parse themselves, with these actions.

use alloc::vec::Vec;

use super::{Actions, Failure, Lexicon, Tokens};
use crate::base::{Span, Token};
use crate::drivers::tree::{self, Logged};
use crate::errors::Error;
use crate::lexer::Lexer;
use crate::tables::Kinds;
use crate::tree::Tree;

/// Records a parse.
pub struct Builder<K: 'static>(tree::Builder<K>);

impl<K: Copy> Builder<K> {
    pub fn new(kinds: &'static Kinds<K>) -> Self {
        Self(tree::Builder::new(kinds))
    }

    /// The same actions, which put the errors that `error` alternatives take in `errors`.
    pub fn keeping<'a, P, E>(&'a mut self, errors: &'a mut Vec<Error<E>>) -> impl Actions<P, E> {
        KeepingErrors { builder: self, errors }
    }

    pub fn close(&mut self, root: K, is_accepted: bool) {
        self.0.close(root, is_accepted);
    }

    pub fn text_tree<E, L: Lexicon, const M: usize>(
        self,
        input: &[u8],
        lexer: Lexer<'_, L, M>,
        errors: Vec<Error<E>>,
    ) -> Tree<K, E> {
        self.0.text_tree(input, lexer, errors)
    }

    pub fn token_tree<E>(self, tokens: Logged<'_, impl Tokens<E>>, errors: Vec<Error<E>>) -> Tree<K, E> {
        self.0.token_tree(tokens, errors)
    }
}

impl<K: Copy, P, E> Actions<P, E> for Builder<K> {
    #[inline]
    fn shift(&mut self, token: Token, _: P) -> Result<(), Failure<E>> {
        self.0.shift(token);
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), Failure<E>> {
        self.0.reduce(id, len);
        Ok(())
    }
}

struct KeepingErrors<'a, K: 'static, E> {
    builder: &'a mut Builder<K>,
    errors: &'a mut Vec<Error<E>>,
}

impl<K: Copy, P, E> Actions<P, E> for KeepingErrors<'_, K, E> {
    #[inline]
    fn shift(&mut self, token: Token, payload: P) -> Result<(), Failure<E>> {
        self.builder.shift(token, payload)
    }

    #[inline]
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), Failure<E>> {
        Actions::<P, E>::reduce(self.builder, id, len)
    }

    fn discard(&mut self, _: usize) -> Span {
        self.builder.0.discard();
        Span::default()
    }

    fn shift_error(&mut self, skipped: Token, error: Error<E>) {
        self.builder.0.shift_error(skipped);
        self.errors.push(error);
    }
}
