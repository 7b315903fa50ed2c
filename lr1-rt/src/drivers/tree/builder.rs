//! The record of a parse, from which a tree is laid out.

use alloc::vec::Vec;

use crate::base::Token;
use crate::tables::{GapKind, Kinds};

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
pub(crate) struct Builder<K: 'static> {
    pub(super) kinds: &'static Kinds<K>,
    pub(super) records: Vec<Record<K>>,
    stack: Vec<Symbol>,
    /// How many symbols the parser has discarded. They stay on this stack, to go into the node of `error`.
    discarded: usize,
}

impl<K: Copy> Builder<K> {
    /// Before the first token.
    pub fn new(kinds: &'static Kinds<K>) -> Self {
        Self { kinds, records: Vec::new(), stack: Vec::new(), discarded: 0 }
    }

    /// Makes one symbol of the last `len`, and a node of it if it has a `kind`.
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

    #[inline]
    pub fn shift(&mut self, token: Token) {
        let (kind, first_token) =
            (self.kinds.of_terminal(token.terminal), Some(token).filter(|token| !token.span.is_empty()));
        self.stack.push(Symbol { first_record: self.records.len(), first_token });
        self.records.push(Record { kind, is_token: true, token: first_token, opens: None, inner: None });
    }

    #[inline]
    pub fn reduce(&mut self, id: u32, len: u32) {
        self.join(self.kinds.of_reduction(id), len as usize);
    }

    pub fn discard(&mut self) {
        self.discarded += 1;
    }

    /// Makes an `Error` node of the discarded symbols, and of one leaf for all the skipped tokens.
    pub fn shift_error(&mut self, skipped: Token) {
        let mut parts = core::mem::take(&mut self.discarded);
        if !skipped.span.is_empty() {
            self.shift(skipped);
            parts += 1;
        }
        self.join(Some(self.kinds.of_gap(GapKind::Error)), parts);
    }

    /// Makes sure that the last record is a node of the kind `root` that holds all others.
    pub fn close(&mut self, root: K, is_accepted: bool) {
        if !is_accepted {
            self.join(Some(root), self.stack.len());
        }
    }
}
