//! The actions that record a tree.

use alloc::vec::Vec;

use crate::cells::Cells;
use crate::engine::{Actions, Failure};
use crate::token::Token;
use crate::{Error, Span};

/// A grammar's kinds of node. The other fields index `all`.
#[derive(Debug)]
pub struct Kinds<K: 'static> {
    /// The generated enum's variants.
    pub all: &'static [K],
    /// For each terminal.
    pub terminals: Cells<'static>,
    /// For each reduction; past the end of `all` for one that makes no node.
    pub reductions: Cells<'static>,
    /// That of `Whitespace`, which `Comment` and `Error` follow.
    pub fillers: usize,
}

/// What lies between tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Filler {
    Whitespace,
    Comment,
    Error,
}

impl<K: Copy> Kinds<K> {
    pub(super) fn filler(&self, filler: Filler) -> K {
        self.all[self.fillers + filler as usize]
    }
}

/// A token, or the end of a node, in the order that the parser met them.
pub(super) struct Record<K> {
    pub(super) kind: K,
    pub(super) is_token: bool,
    /// The token, or the node's first token that is not empty.
    pub(super) token: Option<Token>,
    /// The outermost node that starts here.
    pub(super) opens: Option<usize>,
    /// For a node, the next node inward that starts where it does.
    pub(super) inner: Option<usize>,
}

/// A symbol on the stack.
#[derive(Clone, Copy)]
struct Symbol {
    first_record: usize,
    first_token: Option<Token>,
}

/// Records a parse.
pub struct Builder<K: 'static> {
    pub(super) kinds: &'static Kinds<K>,
    pub(super) records: Vec<Record<K>>,
    stack: Vec<Symbol>,
}

impl<K: Copy> Builder<K> {
    /// Before the first token.
    pub fn new(kinds: &'static Kinds<K>) -> Self {
        Self { kinds, records: Vec::new(), stack: Vec::new() }
    }

    fn join(&mut self, kind: Option<K>, len: usize) {
        let parts = self.stack.drain(self.stack.len() - len..);
        let empty = Symbol { first_record: self.records.len(), first_token: None };
        let join = |left: Symbol, right: Symbol| Symbol { first_token: left.first_token.or(right.first_token), ..left };
        let symbol = parts.reduce(join).unwrap_or(empty);
        self.stack.push(symbol);
        if let Some(kind) = kind {
            let index = self.records.len();
            self.records.push(Record { kind, is_token: false, token: symbol.first_token, opens: None, inner: None });
            self.records[index].inner = self.records[symbol.first_record].opens.replace(index);
        }
    }

    /// The same actions, which put the errors that `error` alternatives take in `errors`.
    pub fn keeping<'a, P, E>(&'a mut self, errors: &'a mut Vec<Error<E>>) -> impl Actions<P, E> {
        Keeping { builder: self, errors, discarded: 0 }
    }

    /// Makes sure that the last record is a node of the kind `root` that holds all others.
    pub fn close(&mut self, root: K, is_accepted: bool) {
        if !is_accepted {
            self.join(Some(root), self.stack.len());
        }
    }
}

impl<K: Copy, P, E> Actions<P, E> for Builder<K> {
    #[inline]
    fn shift(&mut self, token: Token, _: P) -> Result<(), Failure<E>> {
        let kind = self.kinds.all[self.kinds.terminals.get(token.terminal.0 as usize) as usize];
        let first_token = Some(token).filter(|token| !token.span.is_empty());
        self.stack.push(Symbol { first_record: self.records.len(), first_token });
        self.records.push(Record { kind, is_token: true, token: first_token, opens: None, inner: None });
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), Failure<E>> {
        self.join(self.kinds.all.get(self.kinds.reductions.get(id as usize) as usize).copied(), len as usize);
        Ok(())
    }
}

struct Keeping<'a, K: 'static, E> {
    builder: &'a mut Builder<K>,
    errors: &'a mut Vec<Error<E>>,
    /// The symbols that stay on the builder's stack, to go into the node of `error`.
    discarded: usize,
}

impl<K: Copy, P, E> Actions<P, E> for Keeping<'_, K, E> {
    #[inline]
    fn shift(&mut self, token: Token, payload: P) -> Result<(), Failure<E>> {
        self.builder.shift(token, payload)
    }

    #[inline]
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), Failure<E>> {
        Actions::<P, E>::reduce(self.builder, id, len)
    }

    fn discard(&mut self, _: usize) -> Span {
        self.discarded += 1;
        Span::default()
    }

    /// The skipped tokens are one leaf.
    fn shift_error(&mut self, skipped: Token, error: Error<E>) {
        let mut parts = core::mem::take(&mut self.discarded);
        if !skipped.span.is_empty() {
            let _infallible = Actions::<(), E>::shift(self.builder, skipped, ());
            parts += 1;
        }
        self.builder.join(Some(self.builder.kinds.filler(Filler::Error)), parts);
        self.errors.push(error);
    }
}
