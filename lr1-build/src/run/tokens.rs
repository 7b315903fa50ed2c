//! The tokens of an input, from the grammar's lexer or from terminal names.

use lr1_rt::Span;
use lr1_rt::internals::{self as rt, TokenSource};

use super::words::{Dictionary, Words};
use crate::compile::Compiled;
use crate::grammar::EntryId;

/// What it takes to read any input of one grammar.
pub(super) struct Reader<'c> {
    lexer: Option<(rt::LexTable<'c>, rt::Completions<'c>)>,
    dictionary: Dictionary<'c>,
}

impl<'c> Reader<'c> {
    pub(super) fn new(compiled: &'c Compiled) -> Self {
        let lexer = compiled.lexer.as_ref().map(|lexer| (lexer.view(), lexer.completions.view()));
        Self { lexer, dictionary: Dictionary::new(&compiled.grammar, compiled.dialect) }
    }

    /// With `as_names`, and for a grammar with no lexer, `input` is terminal names between spaces.
    pub(super) fn tokens<'a>(&'a self, entry: EntryId, input: &'a [u8], as_names: bool) -> Tokens<'a> {
        match self.lexer.as_ref().filter(|_| !as_names) {
            Some((table, completions)) => {
                Tokens::Text(rt::Lexer::new(LexerDefinition(table, completions), input, entry.0))
            }
            None => Tokens::Names(self.dictionary.read(input)),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct LexerDefinition<'t>(&'t rt::LexTable<'t>, &'t rt::Completions<'t>);

impl rt::LexerDefinition for LexerDefinition<'_> {
    fn lex_table(&self) -> &rt::LexTable<'_> {
        self.0
    }

    /// A `%finish` function is Rust, so here its token ends with its pattern.
    fn finish(&self, _: u32, _: &[u8], _: Span) -> Option<usize> {
        Some(0)
    }

    fn completions(&self) -> Option<&rt::Completions<'_>> {
        Some(self.1)
    }
}

pub(super) enum Tokens<'a> {
    Text(rt::Lexer<'a, LexerDefinition<'a>, { usize::MAX }>),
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

    fn examine(&self, token: rt::Token) -> rt::Found {
        if let Self::Text(lexer) = self { TokenSource::<String>::examine(lexer, token) } else { rt::Found::default() }
    }
}
