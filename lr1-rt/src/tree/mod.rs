//! Lossless syntax trees, which a grammar's `%tree;` asks for.
//!
//! A [`Tree`] takes eight bytes for each node and leaf, and nothing that is done with it recurses. It holds spans and no
//! text: keep the input beside it. A [`Node`] is a `Copy` handle from which all the rest can be reached.

pub(crate) mod history;
mod node;
mod outline;
pub(crate) mod store;
mod walk;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use self::history::History;
pub use self::node::Node;
use self::store::Store;
pub use self::walk::{Event, Step, Walk};
use crate::errors::{BoxError, Error, Repair, render_repaired};

/// A syntax tree whose leaves spell the input exactly, white space, comments and mistakes included.
/// `K` is the grammar's generated enum `SyntaxKind`.
///
#[doc = example!()]
/// let input = "(1 + 2";
/// let tree = parser::tree_sum(input);
/// assert_eq!(tree.errors().len(), 1);
/// assert_eq!(tree.root().leaves().map(|leaf| leaf.text(input)).collect::<String>(), input);
/// ```
#[derive(Clone)]
pub struct Tree<K, E = BoxError> {
    pub(crate) store: Store<K>,
    pub(crate) errors: Vec<Error<E>>,
    /// One for each error.
    pub(crate) repairs: Vec<Option<Repair>>,
    /// It is there if the grammar says `%incremental`.
    pub(crate) history: Option<Box<History>>,
}

impl<K: Copy, E> Tree<K, E> {
    /// The node of the entry point's rule. It spans the whole input.
    pub fn root(&self) -> Node<'_, K> {
        Node::root_of(&self.store)
    }

    /// The input's errors in order: all of them with `%recover`, and otherwise the first.
    pub fn errors(&self) -> &[Error<E>] {
        &self.errors
    }

    /// The repair of each of the [`errors`](Self::errors), at the same index. Without `%recover` they are all `None`.
    ///
    #[doc = example!()]
    /// let tree = parser::tree_sum("(1 + 2");
    /// assert_eq!(tree.repairs()[0].as_ref().unwrap().to_string(), "inserted `)`");
    /// ```
    pub fn repairs(&self) -> &[Option<Repair>] {
        &self.repairs
    }

    /// Each of the [`errors`](Self::errors) with its repair, as [`RepairedError::render`](crate::RepairedError::render) shows them.
    ///
    #[doc = example!()]
    /// let tree = parser::tree_sum("1 2");
    /// assert!(tree.render_errors("sum.txt", "1 2").next().unwrap().to_string().ends_with("^ inserted `+`"));
    /// ```
    pub fn render_errors<'a>(
        &'a self,
        name: &'a str,
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> impl Iterator<Item = impl fmt::Display>
    where
        E: fmt::Display,
    {
        let errors = self.errors.iter().zip(self.repairs.iter().map(Option::as_ref));
        errors.map(move |error| render_repaired(error, name, input.as_ref()))
    }
}

/// The same nodes and errors, whether a parse or a reparse has made them.
impl<K: PartialEq, E: PartialEq> PartialEq for Tree<K, E> {
    fn eq(&self, other: &Self) -> bool {
        self.store == other.store && self.errors == other.errors && self.repairs == other.repairs
    }
}

impl<K: Eq, E: Eq> Eq for Tree<K, E> {}

impl<K: Copy + fmt::Debug, E> fmt::Debug for Tree<K, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().write_outline(None, f)
    }
}
