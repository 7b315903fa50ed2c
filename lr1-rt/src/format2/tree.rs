//! The table and the entry functions of `%tree` and `%tokenize`.

#[cfg(feature = "alloc")]
use super::{Grammar, grammar::EngineTables};
use super::{Runtime, TextGrammar};
use crate::base::{Finish, Hook, Span};
use crate::drivers::tokenize;
use crate::tables::{self, Cells};
#[cfg(feature = "alloc")]
use crate::{base::TokenSource, drivers::tree, drivers::tree::Builder, lexer::ParamHooks, tree::Tree};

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
    /// Every piece of a text, by the lexer alone. A `%finish` function that reads `%param`s adds nothing to its match.
    pub fn tokenize<K: Copy>(entry: u32, text: &G::Text, kinds: &'static Kinds<K>) -> impl Iterator<Item = (K, Span)> {
        let hooks = |hook: Hook, matched: Span, rest: usize| {
            (matches!(hook, Hook::Finisher(_)) && rest == matched.end).then_some(Finish::Length(0))
        };
        tokenize::pieces(Self::lexer(entry, text, hooks), &kinds.0)
    }

    /// The tree of a text, with a root of the kind `root`.
    #[cfg(feature = "alloc")]
    pub fn text_tree<K: Copy, E>(
        entry: u32,
        text: &G::Text,
        hooks: impl ParamHooks,
        kinds: &'static Kinds<K>,
        root: K,
    ) -> Tree<K, E> {
        let (tables, start) = (EngineTables::<G>::NEW, EngineTables::<G>::start(entry));
        let (lexer, repairs) = (Self::lexer(entry, text, hooks), G::REPAIRS.map(|repairs| &repairs.0));
        tree::of_text::<_, _, _, _, N, M>(tables, start, lexer, repairs, Builder::new(&kinds.0), root)
    }
}

#[cfg(feature = "alloc")]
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
