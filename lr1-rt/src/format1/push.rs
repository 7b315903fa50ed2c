//! Format 1's view of the push parsers.

use super::parse::{EngineActions, EngineTables, evidence};
use super::{Actions, Fault, Lexicon, Tables};
use crate::base::Token;
use crate::drivers::push::{self, Chunk, Status, Storable, TextTables, TokenParser};
use crate::errors::{Error, Expected};
use crate::lexer::{LexerDefinition, ParamHooks, WithoutLayout, no_params};
use crate::tables::State;
use crate::values::Input;

/// A push parser for tokens.
pub struct Progress<T: Tables, E, const N: usize>(TokenParser<EngineTables<T>, E, N>, T);

impl<T: Tables, E, const N: usize> Progress<T, E, N> {
    pub const fn new(tables: T, start: State) -> Self {
        Self(TokenParser::new(EngineTables(tables), start), tables)
    }

    #[inline]
    pub fn feed<P>(
        &mut self,
        token: (Token, P),
        mut fault: impl FnMut() -> Fault<E>,
        actions: &mut impl Actions<P, E>,
    ) {
        self.0.feed(token, |token| evidence(token, &mut fault), &mut EngineActions(actions, self.1));
    }

    pub fn result(&self) -> Result<(), &Error<E>> {
        self.0.result()
    }

    pub fn status(&mut self) -> Status {
        self.0.status()
    }

    pub fn expected(&mut self) -> Expected {
        self.0.expected()
    }

    pub fn reset(&mut self) -> Result<(), Error<E>> {
        self.0.reset()
    }
}

/// A grammar that reads text.
pub trait Language: Tables {
    type Text: Storable + ?Sized;

    fn lexicon(text: &Self::Text) -> impl Lexicon;
}

impl<L: Language> TextTables for EngineTables<L> {
    type Text = L::Text;
    type Room = WithoutLayout;

    #[inline(always)]
    fn lexer_definition(text: &L::Text, _: impl ParamHooks) -> impl LexerDefinition<Room = WithoutLayout> {
        L::lexicon(text)
    }
}

/// New text, ready to be parsed.
pub struct Piece<'p, L: Language, E, const N: usize, const M: usize>(Chunk<'p, EngineTables<L>, E, N, M>, L);

impl<'p, L: Language, E, const N: usize, const M: usize> Piece<'p, L, E, N, M> {
    pub fn input(&self) -> Input<'p, L::Text> {
        self.0.input()
    }

    pub fn parse(self, actions: &mut impl Actions<(), E>) {
        self.0.parse(no_params, &mut EngineActions(actions, self.1));
    }

    pub fn check(self) -> Option<usize> {
        self.0.check()
    }
}

/// A push parser for text.
pub struct TextParser<L: Language, E, const N: usize, const M: usize, const B: usize>(
    push::TextParser<EngineTables<L>, E, N, M, B>,
    L,
);

impl<L: Language, E, const N: usize, const M: usize, const B: usize> TextParser<L, E, N, M, B> {
    pub fn new(language: L, entry: u32, start: State) -> Self {
        Self(push::TextParser::new(EngineTables(language), entry, start), language)
    }

    pub fn feed(
        &mut self,
        bytes: &[u8],
        mut parse: impl FnMut(Piece<'_, L, E, N, M>) -> Option<usize>,
    ) -> Result<(), &Error<E>> {
        self.0.feed(bytes, |chunk| parse(Piece(chunk, self.1)))
    }

    pub fn finish(&mut self, parse: impl FnOnce(Piece<'_, L, E, N, M>) -> Option<usize>) -> Result<(), Error<E>> {
        self.0.finish(|chunk| parse(Piece(chunk, self.1)))
    }

    pub fn finish_text(&mut self) -> Result<&L::Text, Error<E>> {
        self.0.finish_text()
    }

    pub fn reset(&mut self) -> Result<(), Error<E>> {
        self.0.reset()
    }

    pub fn status(&mut self) -> Status {
        self.0.status()
    }

    pub fn expected(&mut self) -> Expected {
        self.0.expected()
    }
}
