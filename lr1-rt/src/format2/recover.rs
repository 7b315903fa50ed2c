//! The table and the entry function of `%recover`.

use super::grammar::{EngineActions, EngineTables};
use super::{Actions, Grammar, Runtime, TextGrammar};
use crate::base::{Terminal, TokenSource};
use crate::drivers::repair;
use crate::engine::ConstantTables;
use crate::errors::Recovered;
use crate::lexer::ParamHooks;
use crate::tables::{self, Cells, Spelling};

/// What repair knows of a grammar.
pub struct Repairs(pub(super) tables::Repairs<'static>);

impl Repairs {
    /// Each terminal's spelling, the insertions with their penalties, and the terminals that finish each state.
    pub const fn new(
        spellings: &'static [Spelling<'static>],
        insertable: &'static [(Terminal, u32)],
        closers_of: Cells<'static>,
        closers: Cells<'static>,
    ) -> Self {
        Self(tables::Repairs { spellings, insertable, closers_of, closers })
    }
}

/// What a repair calls a terminal, and a text that the terminal matches.
pub const fn spelling(label: &'static str, text: &'static str) -> Spelling<'static> {
    Spelling { label, text }
}

impl<G: Grammar, const N: usize, const M: usize> Runtime<G, N, M> {
    const REPAIRS: &'static tables::Repairs<'static> = &G::REPAIRS.expect("a module that recovers has repairs").0;

    /// Parses all the tokens of a user's lexer, and repairs each error.
    pub fn recover<S: TokenSource<E, Payload: Default>, E>(
        entry: u32,
        tokens: S,
        actions: impl Actions<S::Payload, E>,
    ) -> Recovered<(), E> {
        let (tables, start) = (EngineTables::<G>::NEW, EngineTables::<G>::start(entry));
        let actions = &mut EngineActions::<_, G>::new(actions);
        let recovery = repair::recover::<_, _, _, N>(tables, start, tokens, 0, Self::REPAIRS, actions);
        recovery.into_public(&[], tables.constant_vocabulary(), Self::REPAIRS)
    }
}

impl<G: TextGrammar, const N: usize, const M: usize> Runtime<G, N, M> {
    /// Parses all of a text, and repairs each error.
    pub fn recover_text<E>(
        entry: u32,
        text: &G::Text,
        hooks: impl ParamHooks,
        actions: impl Actions<(), E>,
    ) -> Recovered<(), E> {
        let (tables, start) = (EngineTables::<G>::NEW, EngineTables::<G>::start(entry));
        let (lexer, actions) = (Self::lexer(entry, text, hooks), &mut EngineActions::<_, G>::new(actions));
        let recovery = repair::recover_text::<_, _, _, N, M>(tables, start, lexer, Self::REPAIRS, actions);
        recovery.into_public(text.as_ref(), tables.constant_vocabulary(), Self::REPAIRS)
    }
}
