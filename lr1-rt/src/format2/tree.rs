//! The table and the entry functions of `%tree`, `%incremental` and `%tokenize`.

#[cfg(feature = "alloc")]
use core::{cell::Cell, ops::Range};

#[cfg(feature = "alloc")]
use super::grammar::{EngineLexer, EngineTables};
use super::{Grammar, Runtime, TextGrammar};
use crate::base::{Finish, Hook, Span};
use crate::drivers::tokenize;
use crate::tables::{self, Cells};
#[cfg(feature = "alloc")]
use crate::{
    base::TokenSource,
    drivers::tree::{Shaped, TextParser, tree_of_tokens},
    engine::ConstantTables,
    lexer::{Lexer, LexerDefinition, NotingReach, ParamHooks, no_params},
    tree::Tree,
};

/// What each token and each reduction adds to a tree.
pub struct Shape<K: 'static>(tables::Shape<'static, K>);

impl<K> Shape<K> {
    /// The kinds; the index of white space; the indexes for each terminal, reduction and skip; whether blanks go unreported;
    /// and the two tables of fields.
    pub const fn new(
        kinds: &'static [K],
        whitespace: u32,
        [terminals, reductions, skips]: [Cells<'static>; 3],
        implies_blanks: bool,
        [rows, slots]: [Cells<'static>; 2],
    ) -> Self {
        Self(tables::Shape { kinds, whitespace, terminals, reductions, skips, implies_blanks, rows, slots })
    }
}

/// A grammar that has the enum `SyntaxKind`.
pub trait TreeGrammar: Grammar {
    /// That enum.
    type Kind: Copy + PartialEq + 'static;

    /// What each token and each reduction adds to a tree.
    const SHAPE: &'static Shape<Self::Kind>;
    /// The name of each field of a typed view, by its number.
    const FIELD_NAMES: &'static [&'static str] = &[];
}

#[cfg(feature = "alloc")]
impl<G: TreeGrammar> Shaped for EngineTables<G> {
    type Kind = G::Kind;

    const FIELD_NAMES: &'static [&'static str] = G::FIELD_NAMES;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shape(&self) -> &tables::Shape<'_, G::Kind> {
        &G::SHAPE.0
    }
}

impl<G: TextGrammar + TreeGrammar, const N: usize, const M: usize> Runtime<G, N, M> {
    /// Every piece of a text, by the lexer alone. A `%finish` function that reads `%param`s adds nothing to its match.
    pub fn tokenize(entry: u32, text: &G::Text) -> impl Iterator<Item = (G::Kind, Span)> {
        let hooks = |hook: Hook, matched: Span, rest: usize| {
            (matches!(hook, Hook::Finisher(_)) && rest == matched.end).then_some(Finish::Length(0))
        };
        tokenize::pieces(Self::lexer(entry, text, hooks), &G::SHAPE.0)
    }
}

#[cfg(feature = "alloc")]
impl<G: TextGrammar + TreeGrammar, const N: usize, const M: usize> Runtime<G, N, M> {
    /// The tree of a text. A root that is no sentence has the kind `root`.
    pub fn text_tree<E>(entry: u32, text: &G::Text, hooks: impl ParamHooks, root: G::Kind) -> Tree<G::Kind, E> {
        let parser = Self::text_parser(entry, text, EngineLexer::<G, _> { text, hooks }, root);
        parser.parse().into_public(text.as_ref(), parser.tables.constant_vocabulary(), parser.repairs)
    }

    /// As [`Self::text_tree`], with all that [`Self::reparse`] needs.
    pub fn incremental_tree<E>(entry: u32, text: &G::Text, root: G::Kind) -> Tree<G::Kind, E> {
        let reach = Cell::new(0);
        let parser = Self::text_parser(entry, text, Self::noting_reach(text, &reach), root);
        parser.parse().into_public(text.as_ref(), parser.tables.constant_vocabulary(), Self::OPTIONAL_REPAIRS)
    }

    /// Makes `tree` that of `text`, which is the tree's own text with other bytes in the place of `replaced`.
    pub fn reparse<E>(entry: u32, tree: &mut Tree<G::Kind, E>, text: &G::Text, replaced: Range<usize>, root: G::Kind) {
        let reach = Cell::new(0);
        let parser = Self::text_parser(entry, text, Self::noting_reach(text, &reach), root);
        match parser.reparse(tree, replaced) {
            Some(errors) => {
                tree.set_errors(errors, text.as_ref(), parser.tables.constant_vocabulary(), Self::OPTIONAL_REPAIRS)
            }
            None => *tree = Self::incremental_tree(entry, text, root),
        }
    }

    fn noting_reach<'a>(text: &'a G::Text, reach: &'a Cell<usize>) -> NotingReach<'a, EngineLexer<'a, G, NoParams>> {
        NotingReach { definition: EngineLexer { text, hooks: no_params }, len: text.as_ref().len(), reach }
    }

    fn text_parser<L: LexerDefinition>(
        entry: u32,
        text: &G::Text,
        definition: L,
        root: G::Kind,
    ) -> TextParser<'static, '_, EngineTables<G>, L, EngineTables<G>, N, M> {
        let (tables, start) = (EngineTables::NEW, EngineTables::<G>::start(entry));
        let lexer = Lexer::new(definition, text.as_ref(), entry);
        TextParser { tables, start, lexer, repairs: Self::OPTIONAL_REPAIRS, shaped: tables, root }
    }
}

/// The hooks of a grammar whose lexer reads no `%param`.
#[cfg(feature = "alloc")]
type NoParams = fn(Hook, Span, usize) -> Option<Finish>;

#[cfg(feature = "alloc")]
impl<G: TreeGrammar, const N: usize, const M: usize> Runtime<G, N, M> {
    const OPTIONAL_REPAIRS: Option<&'static tables::Repairs<'static>> = match G::REPAIRS {
        Some(repairs) => Some(&repairs.0),
        None => None,
    };

    /// The tree of a user's tokens. A root that is no sentence has the kind `root`.
    pub fn token_tree<E>(entry: u32, tokens: impl TokenSource<E, Payload: Default>, root: G::Kind) -> Tree<G::Kind, E> {
        let (tables, start) = (EngineTables::<G>::NEW, EngineTables::<G>::start(entry));
        let tree = tree_of_tokens::<_, _, _, N>(tables, start, tokens, Self::OPTIONAL_REPAIRS, (tables, root));
        tree.into_public(&[], tables.constant_vocabulary(), Self::OPTIONAL_REPAIRS)
    }
}
