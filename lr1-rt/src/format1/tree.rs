//! Format 1's view of building a tree. Its modules run the parse themselves, with these actions, so the text is lexed a
//! second time for its gaps.

use alloc::vec::Vec;

use super::{Actions, Failure, Lexicon, Tokens};
use crate::base::{Span, Terminal, Token};
use crate::drivers::tree::{Log, Logged, RawTree};
use crate::engine::Actions as _;
use crate::errors::Error;
use crate::lexer::Lexer;
use crate::tables::{Cells, Shape};
use crate::tree::Tree;

/// A grammar's kinds of node, as in [`Shape`].
#[derive(Debug)]
pub struct Kinds<K: 'static> {
    pub all: &'static [K],
    pub terminals: Cells<'static>,
    pub reductions: Cells<'static>,
    /// The index of `Whitespace`.
    pub fillers: usize,
}

/// Records a parse.
pub struct Builder<K: Copy + 'static> {
    shape: Shape<'static, K>,
    log: Log<Shape<'static, K>, ()>,
    /// Those with text, which tell the second lexer how the parser has read contextual ones.
    tokens: Vec<Token>,
    root: K,
    is_accepted: bool,
}

impl<K: Copy> Builder<K> {
    pub fn new(&Kinds { all, terminals, reductions, fillers }: &'static Kinds<K>) -> Self {
        let (none, whitespace) = (Cells { width: 1, bytes: &[] }, fillers as u32);
        let shape = Shape {
            kinds: all,
            whitespace,
            terminals,
            reductions,
            skips: none,
            implies_blanks: false,
            rows: none,
            slots: none,
        };
        Self { shape, log: Log::new(shape), tokens: Vec::new(), root: all[0], is_accepted: false }
    }

    /// The same actions, which put the errors that `error` alternatives take in `errors`.
    pub fn keeping<'a, P, E>(&'a mut self, errors: &'a mut Vec<Error<E>>) -> impl Actions<P, E> {
        KeepingErrors { builder: self, errors }
    }

    pub fn close(&mut self, root: K, is_accepted: bool) {
        (self.root, self.is_accepted) = (root, is_accepted);
    }

    pub fn text_tree<E, L: Lexicon, const M: usize>(
        self,
        input: &[u8],
        mut lexer: Lexer<'_, L, M>,
        errors: Vec<Error<E>>,
    ) -> Tree<K, E> {
        let Self { shape, mut log, tokens, root, is_accepted } = self;
        let mut taken = tokens.into_iter().peekable();
        let tree = RawTree::if_too_long(shape, input.len(), root).unwrap_or_else(|| {
            loop {
                while taken.next_if(|token| token.span.start < lexer.place().offset()).is_some() {}
                let wanted = taken.peek().map(|token| token.terminal);
                let token =
                    lexer.next_with_skips(|terminal| Some(terminal) == wanted, |skip| log.gaps.add_skip(input, skip));
                if token.terminal == Terminal::END {
                    return RawTree::of_log(log, input.len(), (!is_accepted).then_some(root)).0;
                }
                log.gaps.add_token(token);
            }
        });
        with_errors(tree, errors)
    }

    pub fn token_tree<E>(self, tokens: Logged<'_, impl Tokens<E>>, errors: Vec<Error<E>>) -> Tree<K, E> {
        with_errors(self.log.into_tree_of(tokens, self.root, self.is_accepted), errors)
    }
}

fn with_errors<K, E>(tree: RawTree<K, ()>, errors: Vec<Error<E>>) -> Tree<K, E> {
    Tree { store: tree.store, repairs: errors.iter().map(|_| None).collect(), errors, history: None }
}

impl<K: Copy, P, E> Actions<P, E> for Builder<K> {
    #[inline]
    fn shift(&mut self, token: Token, _: P) -> Result<(), Failure<E>> {
        self.tokens.extend(Some(token).filter(|token| !token.span.is_empty()));
        let _infallible = self.log.shift(token, ());
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), Failure<E>> {
        let _infallible = crate::engine::Actions::<(), ()>::reduce(&mut self.log, id, len);
        Ok(())
    }
}

struct KeepingErrors<'a, K: Copy + 'static, E> {
    builder: &'a mut Builder<K>,
    errors: &'a mut Vec<Error<E>>,
}

impl<K: Copy, P, E> Actions<P, E> for KeepingErrors<'_, K, E> {
    #[inline]
    fn shift(&mut self, token: Token, payload: P) -> Result<(), Failure<E>> {
        Actions::shift(self.builder, token, payload)
    }

    #[inline]
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), Failure<E>> {
        Actions::<P, E>::reduce(self.builder, id, len)
    }

    fn discard(&mut self, state: usize) -> Span {
        crate::engine::Actions::<(), ()>::discard(&mut self.builder.log, state)
    }

    fn shift_error(&mut self, skipped: Token, error: Error<E>) {
        self.builder.log.add_error(skipped);
        self.errors.push(error);
    }
}
