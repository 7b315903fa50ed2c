//! Lossless syntax trees, which a grammar's `%tree;` asks for.
//!
//! A [`Tree`] is one flat array of nodes in the order of the text, so dropping, cloning, comparing and
//! printing it never recurse. It holds spans and no text: keep the input beside it.

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Index, Range};

use crate::base::Span;
use crate::errors::{BoxError, Error, Repair, RepairedError};

/// A deeper node is printed with its depth as a number, so that the output grows only as the tree does.
const DEEPEST_INDENT: usize = 60;

/// A syntax tree whose leaves spell the input exactly, white space, comments and mistakes included.
/// `K` is the grammar's generated enum `SyntaxKind`.
///
#[doc = example!()]
/// let input = "(1 + 2";
/// let tree = parser::tree_sum(input);
/// assert_eq!(tree.errors().len(), 1);
/// assert_eq!(tree.root().leaves().map(|leaf| leaf.text(input)).collect::<String>(), input);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Tree<K, E = BoxError> {
    pub(crate) nodes: Vec<NodeData<K>>,
    pub(crate) errors: Vec<Error<E>>,
    /// One for each error.
    pub(crate) repairs: Vec<Option<Repair>>,
}

/// A node as the array holds it. Its descendants follow it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct NodeData<K> {
    pub kind: K,
    /// The kind of a token that the parser passed over.
    pub token_kind: Option<K>,
    pub is_leaf: bool,
    pub span: Span,
    /// The root is its own parent.
    pub parent: usize,
    /// The index after its last descendant.
    pub end: usize,
}

impl<K: Copy, E> Tree<K, E> {
    /// The node of the entry point's rule. It spans the whole input.
    pub fn root(&self) -> Node<'_, K> {
        Node { nodes: &self.nodes, index: 0 }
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

    pub(crate) fn with_repaired(self, errors: Vec<RepairedError<E>>) -> Self {
        let (errors, repairs) = errors.into_iter().map(|repaired| (repaired.error, repaired.repair)).unzip();
        Self { errors, repairs, ..self }
    }
}

impl<K: Copy + fmt::Debug, E> fmt::Debug for Tree<K, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().write_outline(None, f)
    }
}

/// A rule's node or a leaf, in a [`Tree`].
///
#[doc = example!()]
/// use parser::SyntaxKind::{NUM, Plus, Sum, Term, Whitespace};
///
/// let input = "1 +23";
/// let tree = parser::tree_sum(input);
/// assert_eq!(tree.root().children().map(|child| child.kind()).collect::<Vec<_>>(), [Sum, Whitespace, Plus, Term]);
/// assert_eq!(tree.root().descendants().filter(|node| node.kind() == Term).count(), 2);
///
/// let leaf = tree.root().leaf_at(4).unwrap();
/// assert_eq!((leaf.kind(), leaf.text(input), leaf.span().range()), (NUM, "23", 3..5));
/// assert_eq!(leaf.parent().unwrap().kind(), Term);
/// ```
#[derive(Clone, Copy)]
pub struct Node<'t, K> {
    nodes: &'t [NodeData<K>],
    index: usize,
}

/// A step of a walk through a tree. These are the calls that rowan's `GreenNodeBuilder` takes.
///
#[doc = example!()]
/// use lr1_rt::Span;
/// use lr1_rt::tree::Event::{Enter, Exit, Leaf};
/// use parser::SyntaxKind::{NUM, Sum, Term};
///
/// let events: Vec<_> = parser::tree_sum("7").root().events().collect();
/// assert_eq!(events, [Enter(Sum), Enter(Term), Leaf(NUM, Span::new(0, 1)), Exit, Exit]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<K> {
    /// A node starts.
    Enter(K),
    /// A token, white space, a comment, or text that the parser passed over.
    Leaf(K, Span),
    /// The innermost open node ends.
    Exit,
}

impl<'t, K: Copy> Node<'t, K> {
    fn data(self) -> &'t NodeData<K> {
        &self.nodes[self.index]
    }

    fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }

    /// Which rule or token it is.
    pub fn kind(self) -> K {
        self.data().kind
    }

    /// For an `Error` leaf that is one token, which the parser has passed over: the kind of that token.
    ///
    #[doc = example!()]
    /// let tree = parser::tree_sum("1)");
    /// let leaf = tree.root().leaf_at(1).unwrap();
    /// assert_eq!((leaf.kind(), leaf.deleted_kind()), (parser::SyntaxKind::Error, Some(parser::SyntaxKind::CloseParen)));
    /// ```
    pub fn deleted_kind(self) -> Option<K> {
        self.data().token_kind
    }

    /// Whether it is a piece of the input, and not a rule. A rule that matched nothing is no leaf.
    pub fn is_leaf(self) -> bool {
        self.data().is_leaf
    }

    /// From its first leaf to its last. Only the root starts or ends with white space or a comment.
    pub fn span(self) -> Span {
        self.data().span
    }

    /// Its part of `input`, which is the text that was parsed.
    pub fn text<T: Index<Range<usize>> + ?Sized>(self, input: &T) -> &T::Output {
        &input[self.span().range()]
    }

    /// The node that holds it; `None` for the root.
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| self.at(self.data().parent))
    }

    /// The nodes and leaves directly in it.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let inside = move |index: usize| (index < self.data().end).then(|| self.at(index));
        core::iter::successors(inside(self.index + 1), move |child| inside(child.data().end))
    }

    /// Itself and all that is in it, each node before its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> {
        (self.index..self.data().end).map(move |index| self.at(index))
    }

    /// The leaves in it, which together spell its text.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Self> {
        self.descendants().filter(|node| node.is_leaf())
    }

    /// The leaf in it that holds the byte at `offset`.
    pub fn leaf_at(self, offset: usize) -> Option<Self> {
        let started = self.nodes[self.index..self.data().end].partition_point(|node| node.span.start <= offset);
        let candidates = (self.index..self.index + started).rev().map(|index| self.at(index));
        candidates
            .filter(|node| node.is_leaf())
            .find(|leaf| !leaf.span().is_empty())
            .filter(|leaf| offset < leaf.span().end)
    }

    /// Walks through it, for building a tree of another shape.
    pub fn events(self) -> impl Iterator<Item = Event<K>> {
        let (mut next, mut open) = (self.index, None::<Self>);
        core::iter::from_fn(move || {
            if let Some(node) = open.filter(|node| node.data().end == next) {
                open = node.parent().filter(|_| node.index != self.index);
                return Some(Event::Exit);
            }
            let node = (next < self.data().end).then(|| self.at(next))?;
            next += 1;
            if node.is_leaf() {
                return Some(Event::Leaf(node.kind(), node.span()));
            }
            open = Some(node);
            Some(Event::Enter(node.kind()))
        })
    }
}

impl<K: Copy + fmt::Debug> Node<'_, K> {
    /// An indented outline with a line for each node, and the leaves' texts from `input`.
    ///
    #[doc = example!()]
    /// let outline = parser::tree_sum("7").root().outline("7").to_string();
    /// assert_eq!(outline, "Sum@0..1\n  Term@0..1\n    NUM@0..1 \"7\"\n");
    /// ```
    pub fn outline(self, input: &(impl AsRef<[u8]> + ?Sized)) -> impl fmt::Display {
        struct Outline<'t, 'i, K>(Node<'t, K>, &'i [u8]);
        impl<K: Copy + fmt::Debug> fmt::Display for Outline<'_, '_, K> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.write_outline(Some(self.1), f)
            }
        }
        Outline(self, input.as_ref())
    }

    fn write_outline(self, input: Option<&[u8]>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SPACES: &str = match str::from_utf8(&[b' '; 2 * DEEPEST_INDENT]) {
            Ok(spaces) => spaces,
            Err(_) => unreachable!(),
        };
        let mut ends = Vec::new();
        for node in self.descendants() {
            while ends.pop_if(|end| *end == node.index).is_some() {}
            f.write_str(&SPACES[..2 * ends.len().min(DEEPEST_INDENT)])?;
            if ends.len() > DEEPEST_INDENT {
                write!(f, "[{}] ", ends.len())?;
            }
            write!(f, "{node:?}")?;
            if let Some(text) = input.filter(|_| node.is_leaf()).and_then(|input| input.get(node.span().range())) {
                write!(f, " {:?}", alloc::string::String::from_utf8_lossy(text))?;
            }
            f.write_str("\n")?;
            ends.push(node.data().end);
        }
        Ok(())
    }
}

/// `Kind@start..end`
impl<K: Copy + fmt::Debug> fmt::Debug for Node<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{}", self.kind(), self.span())
    }
}

/// The same node of the same tree.
impl<K> PartialEq for Node<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.nodes, other.nodes) && self.index == other.index
    }
}

impl<K> Eq for Node<'_, K> {}
