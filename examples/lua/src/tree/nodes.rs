//! Where statements and expressions are kept.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Index;

use lr1_rt::Span;

use super::{Expr, Statement};

/// Every statement and expression of a chunk, each after its parts. `nodes[id]` is one of them.
#[derive(Debug, Default)]
pub struct Nodes<'a> {
    statements: Vec<(Statement<'a>, Span)>,
    expressions: Vec<(Expr<'a>, Span)>,
}

impl<'a> Nodes<'a> {
    /// Where a node stands in the code.
    pub fn span<T: Node<'a>>(&self, id: Id<T>) -> Span {
        T::list(self)[id.0].1
    }

    /// All statements, however deep.
    pub fn statements(&self) -> &[(Statement<'a>, Span)] {
        &self.statements
    }

    /// All expressions, however deep.
    pub fn expressions(&self) -> &[(Expr<'a>, Span)] {
        &self.expressions
    }

    #[inline]
    pub(crate) fn add<T: Node<'a>>(&mut self, node: T, span: Span) -> Id<T> {
        let list = T::list_mut(self);
        list.push((node, span));
        Id(list.len() - 1, PhantomData)
    }
}

impl<'a, T: Node<'a>> Index<Id<T>> for Nodes<'a> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &T::list(self)[id.0].0
    }
}

/// The place of a [`Statement`] or an [`Expr`] in [`Nodes`].
pub struct Id<T>(usize, PhantomData<fn() -> T>);

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// What [`Nodes`] has a list of.
pub trait Node<'a>: Sized {
    #[doc(hidden)]
    fn list<'n>(nodes: &'n Nodes<'a>) -> &'n [(Self, Span)];
    #[doc(hidden)]
    fn list_mut<'n>(nodes: &'n mut Nodes<'a>) -> &'n mut Vec<(Self, Span)>;
}

impl<'a> Node<'a> for Statement<'a> {
    fn list<'n>(nodes: &'n Nodes<'a>) -> &'n [(Self, Span)] {
        &nodes.statements
    }

    fn list_mut<'n>(nodes: &'n mut Nodes<'a>) -> &'n mut Vec<(Self, Span)> {
        &mut nodes.statements
    }
}

impl<'a> Node<'a> for Expr<'a> {
    fn list<'n>(nodes: &'n Nodes<'a>) -> &'n [(Self, Span)] {
        &nodes.expressions
    }

    fn list_mut<'n>(nodes: &'n mut Nodes<'a>) -> &'n mut Vec<(Self, Span)> {
        &mut nodes.expressions
    }
}
