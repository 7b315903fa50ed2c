//! The table and the entry functions of `%tree`.

use super::grammar::EngineTables;
use super::{Grammar, Runtime, TextGrammar};
use crate::base::TokenSource;
use crate::drivers::tree::{self, Builder};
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
        let (tables, start) = (EngineTables::<G>::NEW, EngineTables::<G>::start(entry));
        let (lexer, repairs) = (Self::lexer(entry, text), G::REPAIRS.map(|repairs| &repairs.0));
        tree::of_text::<_, _, _, _, N, M>(tables, start, lexer, repairs, Builder::new(&kinds.0), root)
    }
}

impl<G: Grammar, const N: usize, const M: usize> Runtime<G, N, M> {
    /// The tree of a user's tokens, with a root of the kind `root`.
    pub fn token_tree<K: Copy, E>(
        entry: u32,
        tokens: impl TokenSource<E, Payload: Default>,
        kinds: &'static Kinds<K>,
        root: K,
    ) -> Tree<K, E> {
        let (tables, start) = (EngineTables::<G>::NEW, EngineTables::<G>::start(entry));
        let repairs = G::REPAIRS.map(|repairs| &repairs.0);
        tree::of_tokens::<_, _, _, N>(tables, start, tokens, repairs, Builder::new(&kinds.0), root)
    }
}
