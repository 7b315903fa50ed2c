//! Format 1's view of a grammar's lexer.

use crate::base::Span;
use crate::lexer::{LexerDefinition, WithoutLayout};
use crate::tables::LexTable;

/// A module's lexer.
pub trait Lexicon: Copy {
    /// The automaton.
    fn lex_table(&self) -> &LexTable<'_>;

    /// Runs the `%finish` function on the match `span` of `input`: how many more bytes belong to the token.
    fn finish(&self, finisher: u32, input: &[u8], span: Span) -> Option<usize>;
}

impl<L: Lexicon> LexerDefinition for L {
    type Room = WithoutLayout;

    #[inline(always)]
    fn lex_table(&self) -> &LexTable<'_> {
        Lexicon::lex_table(self)
    }

    #[inline(always)]
    fn finish(&self, finisher: u32, input: &[u8], span: Span) -> Option<usize> {
        Lexicon::finish(self, finisher, input, span)
    }
}
