//! A handle on one node or leaf, and the steps from it to its neighbours.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::{Index, Range};

use super::store::{Field, Place, Role, Store};
use crate::base::Span;

/// A rule's node or a leaf, in a [`Tree`](super::Tree).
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
    pub(super) store: &'t Store<K>,
    pub(super) place: Place,
}

impl<'t, K: Copy> Node<'t, K> {
    pub(crate) fn root_of(store: &'t Store<K>) -> Self {
        Self { store, place: store.root() }
    }

    #[inline(always)]
    pub(super) fn at(self, place: Place) -> Self {
        Self { place, ..self }
    }

    #[inline(always)]
    fn role(self) -> Role {
        self.store.entry(self.place).role()
    }

    /// Which rule or token it is.
    #[inline]
    pub fn kind(self) -> K {
        if self.role() == Role::Deleted { self.store.error_kind } else { self.store.entry(self.place).kind }
    }

    /// For an `Error` leaf that is one token, which the parser has passed over: the kind of that token.
    ///
    #[doc = example!()]
    /// let tree = parser::tree_sum("1)");
    /// let leaf = tree.root().leaf_at(1).unwrap();
    /// assert_eq!((leaf.kind(), leaf.deleted_kind()), (parser::SyntaxKind::Error, Some(parser::SyntaxKind::CloseParen)));
    /// ```
    pub fn deleted_kind(self) -> Option<K> {
        (self.role() == Role::Deleted).then(|| self.store.entry(self.place).kind)
    }

    /// Whether it is a piece of the input, and not a rule. A rule that matched nothing is no leaf.
    #[inline]
    pub fn is_leaf(self) -> bool {
        !matches!(self.role(), Role::Parent | Role::Childless)
    }

    /// Whether it is white space or a comment: a leaf that a `%skip` has matched, with or without a name.
    pub fn is_trivia(self) -> bool {
        matches!(self.role(), Role::Whitespace | Role::Comment)
    }

    /// The binding that names it in its parent, if the grammar has a typed view. Of nested bindings, it is the innermost.
    pub fn field(self) -> Option<&'static str> {
        self.store.field_names.get(usize::from(self.field_number().0)).copied().filter(|name| !name.is_empty())
    }

    #[inline(always)]
    pub(crate) fn field_number(self) -> Field {
        self.store.entry(self.place).field()
    }

    /// It is false only for a root that holds no whole sentence.
    #[inline]
    pub(crate) fn is_finished(self) -> bool {
        self.store.is_finished || self.place != self.store.root()
    }

    /// From its first leaf to its last. Only the root starts or ends with white space or a comment.
    #[inline]
    pub fn span(self) -> Span {
        self.store.span(self.place)
    }

    /// Its part of `input`, which is the text that was parsed.
    pub fn text<T: Index<Range<usize>> + ?Sized>(self, input: &T) -> &T::Output {
        &input[self.span().range()]
    }

    /// The node that holds it; `None` for the root.
    pub fn parent(self) -> Option<Self> {
        self.store.parent(self.place).map(|place| self.at(place))
    }

    /// Its parent, the parent of that, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.parent(), |node| node.parent())
    }

    /// The first of its [children](Self::children).
    #[inline]
    pub fn first_child(self) -> Option<Self> {
        self.store.first_child(self.place).map(|place| self.at(place))
    }

    /// The last of its [children](Self::children).
    #[inline]
    pub fn last_child(self) -> Option<Self> {
        self.store.last_child(self.place).map(|place| self.at(place))
    }

    /// The next child of its parent, which may be [trivia](Self::is_trivia).
    #[inline]
    pub fn next_sibling(self) -> Option<Self> {
        self.store.next_sibling_or_parent(self.place).ok().map(|place| self.at(place))
    }

    /// The child of its parent before it, which may be [trivia](Self::is_trivia).
    #[inline]
    pub fn previous_sibling(self) -> Option<Self> {
        self.store.previous_sibling(self.place).map(|place| self.at(place))
    }

    /// The leaf in it that holds the byte at `offset`.
    pub fn leaf_at(self, offset: usize) -> Option<Self> {
        self.store.leaf_at(offset).filter(|_| self.span().range().contains(&offset)).map(|place| self.at(place))
    }

    /// The innermost node or leaf in it that holds all of `range`. An empty range between two leaves belongs to the later
    /// one, unless there is none.
    ///
    #[doc = example!()]
    /// let input = "1 + (2 + 3)";
    /// let tree = parser::tree_sum(input);
    /// let node = tree.root().covering(5..8).unwrap();
    /// assert_eq!((node.text(input), node.ancestors().count()), ("2 + 3", 2));
    /// assert_eq!(node.next_sibling().unwrap().text(input), ")");
    /// ```
    pub fn covering(self, range: Range<usize>) -> Option<Self> {
        let span = self.span();
        if range.start < span.start || range.end < range.start || span.end < range.end {
            return None;
        }
        let Some(leaf) = self.leaf_at(range.start.min(span.end.saturating_sub(1))) else { return Some(self) };
        successors(Some(leaf), |node| node.parent()).find(|node| self.store.end(node.place) >= range.end)
    }

    /// The comments between it and the token before it, in order. Named skips count, unless they are all white space. If it
    /// starts its parent, these are the parent's comments too.
    pub fn comments_before(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let leaf_before = |offset: usize| self.store.leaf_at(offset.checked_sub(1)?).map(|place| self.at(place));
        Self::comments(successors(leaf_before(self.span().start), |leaf| leaf_before(leaf.span().start))).rev()
    }

    /// The comments between it and the token after it, in order. Those on its last line are its trailing comments.
    pub fn comments_after(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let leaf_after = |node: &Self| self.store.leaf_at(node.span().end).map(|place| self.at(place));
        Self::comments(successors(leaf_after(&self), leaf_after))
    }

    /// The comments among `leaves` up to the first token that the parser has not passed over.
    fn comments(leaves: impl Iterator<Item = Self>) -> alloc::vec::IntoIter<Self> {
        let gap = leaves.take_while(|leaf| leaf.role() != Role::Token);
        alloc::vec::Vec::from_iter(gap.filter(|leaf| leaf.role() == Role::Comment)).into_iter()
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
        core::ptr::eq(self.store, other.store) && self.place == other.place
    }
}

impl<K> Eq for Node<'_, K> {}

impl<K> Hash for Node<'_, K> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.place.hash(hasher);
    }
}
