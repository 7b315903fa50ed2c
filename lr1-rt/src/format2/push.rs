//! The entry functions for an input that arrives in pieces.

use super::grammar::{EngineActions, EngineTables};
use super::{Actions, Grammar, TextGrammar};
use crate::base::Terminal;
use crate::drivers::push::{self, Status};
use crate::errors::{Error, Expected};
use crate::lexer::{Classifier, IntoToken, ParamHooks};
use crate::values::Input;

/// A push parser for a user's tokens, with at most `N` symbols on its stack.
pub struct TokenParser<G: Grammar, E, const N: usize> {
    parser: push::TokenParser<EngineTables<G>, E, N>,
    classifier: Classifier<E>,
}

impl<G: Grammar, E, const N: usize> TokenParser<G, E, N> {
    /// A parser for the entry point with this number.
    pub const fn new(entry: u32) -> Self {
        let parser = push::TokenParser::new(EngineTables::NEW, EngineTables::<G>::start(entry));
        Self { parser, classifier: Classifier::new() }
    }

    /// Takes a token. `terminal_of` gives the number of its terminal.
    #[inline]
    pub fn feed<T>(
        &mut self,
        item: impl IntoToken<T, E>,
        terminal_of: impl FnOnce(&T) -> u32,
        actions: impl Actions<Option<T>, E>,
    ) -> Result<(), &Error<E>> {
        let actions = &mut EngineActions::<_, G>::new(actions);
        self.parser.prepare(actions);
        let token = self.classifier.classify(Some(item), |token| Terminal(terminal_of(token)));
        self.parser.feed(token, |_| self.classifier.fault().into(), actions);
        self.parser.result()
    }

    /// Ends the input, and starts over.
    pub fn finish<T>(&mut self, actions: impl Actions<Option<T>, E>) -> Result<(), Error<E>> {
        let end = (self.classifier.end(), None);
        self.parser.feed(end, |_| self.classifier.fault().into(), &mut EngineActions::<_, G>::new(actions));
        self.classifier = Classifier::new();
        self.parser.reset()
    }

    /// What the tokens so far are.
    pub fn status(&mut self) -> Status {
        self.parser.status()
    }

    /// The terminals that may come next, or that could have stood where the error is.
    pub fn expected(&mut self) -> Expected {
        self.parser.expected()
    }

    /// Starts over, and keeps the memory.
    pub fn reset(&mut self) {
        self.classifier = Classifier::new();
        drop(self.parser.reset());
    }
}

/// A push parser for text. It holds at most `N` symbols and `M` modes, and without `alloc` at most `B` bytes.
///
/// Actions borrow the text, which the parser holds. So `feed` and `finish` take a function that makes the actions
/// for a [`Chunk`] and parses it. That function returns the offset of the first text that the actions still need.
pub struct TextParser<G: TextGrammar, E, const N: usize, const M: usize, const B: usize>(
    push::TextParser<EngineTables<G>, E, N, M, B>,
);

impl<G: TextGrammar, E, const N: usize, const M: usize, const B: usize> TextParser<G, E, N, M, B> {
    /// A parser for the entry point with this number.
    pub fn new(entry: u32) -> Self {
        Self(push::TextParser::new(EngineTables::NEW, entry, EngineTables::<G>::start(entry)))
    }

    /// Takes more text.
    pub fn feed(
        &mut self,
        bytes: &[u8],
        mut parse: impl FnMut(Chunk<'_, G, E, N, M>) -> Option<usize>,
    ) -> Result<(), &Error<E>> {
        self.0.feed(bytes, |chunk| parse(Chunk(chunk)))
    }

    /// Ends the input, and starts over.
    pub fn finish(&mut self, parse: impl FnOnce(Chunk<'_, G, E, N, M>) -> Option<usize>) -> Result<(), Error<E>> {
        self.0.finish(|chunk| parse(Chunk(chunk)))
    }

    /// Takes more text, checks only its syntax, and keeps all of it.
    pub fn feed_text(&mut self, bytes: &[u8]) -> Result<(), &Error<E>> {
        self.0.feed(bytes, |chunk| chunk.check())
    }

    /// As [`Self::feed_text`], for a lexer that cannot run yet. It checks nothing.
    pub fn keep_text(&mut self, bytes: &[u8]) -> Result<(), &Error<E>> {
        self.0.feed(bytes, |chunk| chunk.keep())
    }

    /// Ends an input that came through [`Self::feed_text`] or [`Self::keep_text`], starts over, and gives all of its text.
    pub fn finish_text(&mut self) -> Result<&G::Text, Error<E>> {
        self.0.finish_text()
    }

    /// What the text so far is.
    pub fn status(&mut self) -> Status {
        self.0.status()
    }

    /// The terminals that may follow the text so far, or stand in place of its first wrong token.
    pub fn expected(&mut self) -> Expected {
        self.0.expected()
    }

    /// Starts over, and keeps the memory.
    pub fn reset(&mut self) {
        drop(self.0.reset());
    }
}

/// New text, ready to be parsed.
pub struct Chunk<'p, G: TextGrammar, E, const N: usize, const M: usize>(push::Chunk<'p, EngineTables<G>, E, N, M>);

impl<'p, G: TextGrammar, E, const N: usize, const M: usize> Chunk<'p, G, E, N, M> {
    /// The text for the actions.
    pub fn input(&self) -> Input<'p, G::Text> {
        self.0.input()
    }

    /// The same text, for the spans that `hooks` get.
    pub fn text(&self) -> &'p G::Text {
        self.0.input().text
    }

    /// Parses every token that more text could not change.
    pub fn parse(self, hooks: impl ParamHooks, actions: impl Actions<(), E>) {
        self.0.parse(hooks, &mut EngineActions::<_, G>::new(actions));
    }
}
