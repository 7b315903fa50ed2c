//! The tokens of an input, from the grammar's lexer or from terminal names.

use lr1_rt::Span;
use lr1_rt::internals::{self as rt, TokenSource};

use super::words::{Dictionary, Words};
use crate::compile::lexer::Conditions;
use crate::compile::{Compiled, Layout};
use crate::grammar::EntryId;

/// What it takes to read any input of one grammar.
pub(super) struct Reader<'c> {
    compiled: &'c Compiled,
    dictionary: Dictionary<'c>,
}

impl<'c> Reader<'c> {
    pub(super) fn new(compiled: &'c Compiled) -> Self {
        Self { compiled, dictionary: Dictionary::new(&compiled.grammar, compiled.dialect) }
    }

    /// Gives `work` the tokens of `input`. With `as_names`, and for a grammar with no lexer, that is terminal names between
    /// spaces. The lexer's tables borrow from each other, so they cannot be returned.
    pub(super) fn with_tokens<R>(
        &self,
        entry: EntryId,
        input: &[u8],
        as_names: bool,
        work: impl FnOnce(Tokens<'_>) -> R,
    ) -> R {
        let Some(lexer) = self.compiled.lexer.as_ref().filter(|_| !as_names) else {
            return work(Tokens::Names(self.dictionary.read(input)));
        };
        let automaton = lexer.conditions.as_ref().and_then(Conditions::automaton);
        let tables = LexerTables {
            table: lexer.view(),
            completions: lexer.completions.view(),
            conditions: lexer.conditions.as_ref().map(|conditions| conditions.view(automaton.as_ref())),
            layout: self.compiled.layout.as_ref().map(Layout::view),
        };
        work(Tokens::Text(rt::Lexer::new(&tables, input, entry.0)))
    }
}

pub(super) struct LexerTables<'t> {
    table: rt::LexTable<'t>,
    completions: rt::Completions<'t>,
    conditions: Option<rt::Conditions<'t>>,
    layout: Option<rt::Layout<'t>>,
}

/// It runs no guard, as those are Rust.
impl rt::LexerDefinition for &LexerTables<'_> {
    type Room = rt::WithLayout;

    const HAS_CONDITIONS: bool = true;

    fn lex_table(&self) -> &rt::LexTable<'_> {
        &self.table
    }

    fn conditions(&self) -> Option<&rt::Conditions<'_>> {
        self.conditions.as_ref()
    }

    fn layout(&self) -> Option<&rt::Layout<'_>> {
        self.layout.as_ref()
    }

    /// A `%finish` function is Rust, so here its token ends with its pattern.
    fn finish(&self, _: u32, _: &[u8], _: Span) -> Option<usize> {
        Some(0)
    }

    fn completions(&self) -> Option<&rt::Completions<'_>> {
        Some(&self.completions)
    }
}

#[expect(clippy::large_enum_variant, reason = "there is one for each input")]
pub(super) enum Tokens<'a> {
    Text(rt::Lexer<'a, &'a LexerTables<'a>, { usize::MAX }>),
    Names(Words<'a>),
}

impl TokenSource<String> for Tokens<'_> {
    type Payload = ();

    fn next(&mut self, accepts: impl FnMut(rt::Terminal) -> bool) -> (rt::Token, ()) {
        match self {
            Self::Text(lexer) => TokenSource::<String>::next(lexer, accepts),
            Self::Names(words) => (words.next_token(), ()),
        }
    }

    fn fault(&mut self) -> rt::LexError<String> {
        match self {
            Self::Text(lexer) => lexer.fault(),
            Self::Names(_) => rt::LexError::NoMatch,
        }
    }

    fn note_skipped(&mut self, token: rt::Token) {
        if let Self::Text(lexer) = self {
            TokenSource::<String>::note_skipped(lexer, token);
        }
    }

    fn examine(&self, token: rt::Token) -> rt::Found {
        if let Self::Text(lexer) = self { TokenSource::<String>::examine(lexer, token) } else { rt::Found::default() }
    }
}
