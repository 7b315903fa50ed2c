//! From the records of a parse to a tree, with the text between the tokens filled in.

use alloc::vec::Vec;

use super::Builder;
use crate::base::{Span, Terminal, Token};
use crate::errors::Error;
use crate::tables::{GapKind, Kinds};
use crate::tree::{NodeData, Tree};

/// One leaf between the tokens that the parser took.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub kind: GapKind,
    pub span: Span,
    /// The terminal of a token that the parser passed over, or else `INVALID`.
    terminal: Terminal,
}

impl Piece {
    pub fn new(kind: GapKind, span: Span) -> Self {
        Self { kind, span, terminal: Terminal::INVALID }
    }

    pub fn of_token(Token { terminal, span }: Token) -> Self {
        Self { kind: GapKind::Error, span, terminal }
    }
}

/// Says what lies between the tokens that the parser took.
pub(super) trait Gaps {
    /// The piece that starts at `from`. Each call has a later `from` than the last.
    fn piece(&mut self, from: usize) -> Piece;
}

impl<K: Copy> Builder<K> {
    /// The tree of an input of `len` bytes.
    pub(super) fn lay_out<E>(self, len: usize, gaps: impl Gaps, errors: Vec<Error<E>>) -> Tree<K, E> {
        let nodes = Vec::with_capacity(self.records.len() + self.records.len() / 2);
        let mut layout = Layout { kinds: self.kinds, gaps, nodes, open: 0, offset: 0 };
        for (index, record) in self.records.iter().enumerate() {
            for node in core::iter::successors(record.opens, |&node| self.records[node].inner) {
                let node = &self.records[node];
                if !layout.nodes.is_empty() {
                    node.token.into_iter().for_each(|first| layout.fill_up_to(first.span.start));
                }
                layout.add(node.kind, false, layout.offset);
                layout.open = layout.nodes.len() - 1;
            }
            if record.is_token {
                record.token.into_iter().for_each(|token| layout.fill_up_to(token.span.start));
                layout.add(record.kind, true, record.token.map_or(0, |token| token.span.end));
            } else {
                if index + 1 == self.records.len() {
                    layout.fill_up_to(len);
                }
                layout.exit();
            }
        }
        Tree { nodes: layout.nodes, repairs: errors.iter().map(|_| None).collect(), errors }
    }
}

struct Layout<K: 'static, G> {
    kinds: &'static Kinds<K>,
    gaps: G,
    nodes: Vec<NodeData<K>>,
    /// The innermost open node.
    open: usize,
    /// Where the last leaf ended. Every leaf starts here, so the leaves tile the input whatever happens.
    offset: usize,
}

impl<K: Copy, G: Gaps> Layout<K, G> {
    fn add(&mut self, kind: K, is_leaf: bool, end: usize) {
        let span = Span::new(self.offset, end.max(self.offset));
        self.nodes.push(NodeData {
            kind,
            token_kind: None,
            is_leaf,
            span,
            parent: self.open,
            end: self.nodes.len() + 1,
        });
        self.offset = span.end;
    }

    fn exit(&mut self) {
        let end = self.nodes.len();
        let node = &mut self.nodes[self.open];
        (node.end, node.span.end, self.open) = (end, self.offset, node.parent);
    }

    fn fill_up_to(&mut self, next: usize) {
        while self.offset < next {
            let Piece { kind, span, terminal } = self.gaps.piece(self.offset);
            self.add(self.kinds.of_gap(kind), true, span.end.clamp(self.offset + 1, next));
            if let Some(leaf) = self.nodes.last_mut().filter(|_| terminal > Terminal::INVALID) {
                leaf.token_kind = Some(self.kinds.of_terminal(terminal));
            }
        }
    }
}
