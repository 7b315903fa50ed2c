//! The table and the entry functions of `%tree`.

use alloc::vec::Vec;

use super::grammar::EngineTables;
use super::{Grammar, Runtime, TextGrammar};
use crate::base::TokenSource;
use crate::drivers::tree::{self, Builder, Logged};
use crate::errors::Error;
use crate::tables::{self, Cells};
use crate::tree::Tree;

/// A grammar's kinds of node.
pub struct Kinds<K: 'static>(tables::Kinds<K>);

impl<K> Kinds<K> {
    /// The kinds, and the indexes into them of each terminal, of each reduction and of white space.
    pub const fn new(
        all: &'static [K],
        terminals: Cells<'static>,
        reductions: Cells<'static>,
        whitespace: usize,
    ) -> Self {
        Self(tables::Kinds { all, terminals, reductions, fillers: whitespace })
    }
}

impl<G: TextGrammar, const N: usize, const M: usize> Runtime<G, N, M> {
    /// The tree of a text, with a root of the kind `root`.
    pub fn text_tree<K: Copy, E>(entry: u32, text: &G::Text, kinds: &'static Kinds<K>, root: K) -> Tree<K, E> {
        let (builder, errors) = Self::record(entry, Self::lexer(entry, text), kinds, root);
        builder.text_tree(text.as_ref(), Self::lexer(entry, text), errors)
    }
}

impl<G: Grammar, const N: usize, const M: usize> Runtime<G, N, M> {
    /// The tree of a user's tokens, with a root of the kind `root`.
    pub fn token_tree<K: Copy, E>(
        entry: u32,
        mut tokens: impl TokenSource<E, Payload: Default>,
        kinds: &'static Kinds<K>,
        root: K,
    ) -> Tree<K, E> {
        let mut log = Vec::new();
        let (builder, errors) = Self::record(entry, Logged(&mut tokens, &mut log), kinds, root);
        builder.token_tree(Logged(&mut tokens, &mut log), errors)
    }

    #[inline(always)]
    fn record<K: Copy, E>(
        entry: u32,
        tokens: impl TokenSource<E, Payload: Default>,
        kinds: &'static Kinds<K>,
        root: K,
    ) -> (Builder<K>, Vec<Error<E>>) {
        let (tables, start) = (EngineTables::<G>::NEW, EngineTables::<G>::start(entry));
        tree::record::<_, _, _, N>(tables, start, tokens, G::REPAIRS.map(|repairs| &repairs.0), &kinds.0, root)
    }
}
