//! The ways to go through a node and all that is in it.

use super::Node;
use super::store::Place;
use crate::base::Span;

/// What [`Node::events`] gives. These are the calls that rowan's `GreenNodeBuilder` takes.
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

/// A step of a [`Walk`]. Leaves are entered and left too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step<'t, K> {
    /// It comes before all that is in the node.
    Enter(Node<'t, K>),
    /// It comes after all that.
    Leave(Node<'t, K>),
}

impl<K: Copy + core::fmt::Debug> core::fmt::Debug for Step<'_, K> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self {
            Self::Enter(node) => write!(f, "Enter({node:?})"),
            Self::Leave(node) => write!(f, "Leave({node:?})"),
        }
    }
}

/// A walk through a node, which can skip subtrees.
///
#[doc = example!()]
/// use lr1_rt::tree::Step;
///
/// let input = "1 + (2 + 3)";
/// let tree = parser::tree_sum(input);
/// let (mut walk, mut terms) = (tree.root().walk(), Vec::new());
/// while let Some(step) = walk.next() {
///     if let Step::Enter(node) = step && node.kind() == parser::SyntaxKind::Term {
///         terms.push(node.text(input));
///         walk.skip_subtree();
///     }
/// }
/// assert_eq!(terms, ["1", "(2 + 3)"]);
/// ```
#[derive(Clone)]
pub struct Walk<'t, K> {
    root: Node<'t, K>,
    last: Option<Step<'t, K>>,
    skips: bool,
}

impl<K> Walk<'_, K> {
    /// Passes over the children of the node that was just entered, so that the next step leaves it. After a
    /// [`Step::Leave`] it does nothing.
    pub fn skip_subtree(&mut self) {
        self.skips = true;
    }
}

impl<'t, K: Copy> Iterator for Walk<'t, K> {
    type Item = Step<'t, K>;

    #[inline]
    fn next(&mut self) -> Option<Step<'t, K>> {
        let skips = core::mem::take(&mut self.skips);
        self.last = Some(match self.last {
            None => Step::Enter(self.root),
            Some(Step::Enter(node)) if skips => Step::Leave(node),
            Some(Step::Enter(node)) => node.first_child().map_or(Step::Leave(node), Step::Enter),
            Some(Step::Leave(node)) if node == self.root => return None,
            Some(Step::Leave(node)) => match node.store.next_sibling_or_parent(node.place) {
                Ok(sibling) => Step::Enter(node.at(sibling)),
                Err(parent) => Step::Leave(node.at(parent?)),
            },
        });
        self.last
    }
}

/// The nodes from one to another, in an order that `forward` and `backward` give.
#[derive(Clone)]
struct Between<'t, K, F, B> {
    /// The first and the last that are still to come.
    ends: Option<(Node<'t, K>, Node<'t, K>)>,
    forward: F,
    backward: B,
}

impl<'t, K: Copy, F: Fn(Node<'t, K>) -> Option<Place>, B> Iterator for Between<'t, K, F, B> {
    type Item = Node<'t, K>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (first, last) = self.ends.take()?;
        if first != last {
            self.ends = (self.forward)(first).map(|next| (first.at(next), last));
        }
        Some(first)
    }
}

impl<'t, K: Copy, F, B> DoubleEndedIterator for Between<'t, K, F, B>
where
    F: Fn(Node<'t, K>) -> Option<Place>,
    B: Fn(Node<'t, K>) -> Option<Place>,
{
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let (first, last) = self.ends.take()?;
        if first != last {
            self.ends = (self.backward)(last).map(|next| (first, last.at(next)));
        }
        Some(last)
    }
}

impl<'t, K: Copy> Node<'t, K> {
    /// The nodes and leaves directly in it.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        Between {
            ends: self.first_child().zip(self.last_child()),
            forward: |node: Self| node.store.next_sibling_or_parent(node.place).ok(),
            backward: |node: Self| node.store.previous_sibling(node.place),
        }
    }

    /// Itself and all that is in it, each node before its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let forward = |Self { store, mut place }| {
            store.first_child(place).or_else(|| {
                loop {
                    match store.next_sibling_or_parent(place) {
                        Ok(sibling) => return Some(sibling),
                        Err(parent) => place = parent?,
                    }
                }
            })
        };
        let backward =
            |node: Self| Some(node.previous_sibling().map(Self::last_descendant).or_else(|| node.parent())?.place);
        Between { ends: Some((self, self.last_descendant())), forward, backward }
    }

    fn last_descendant(self) -> Self {
        core::iter::successors(Some(self), |node| node.last_child()).last().unwrap_or(self)
    }

    /// The leaves in it, which together spell its text.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let first = self.store.before_subtree(self.place).map_or(Some(Place::FIRST), |before| self.store.next(before));
        let in_postorder = Between {
            ends: first.map(|first| (self.at(first), self)),
            forward: |node: Self| node.store.next(node.place),
            backward: |node: Self| node.store.previous(node.place),
        };
        in_postorder.filter(|node| node.is_leaf())
    }

    /// Enters and leaves itself and all that is in it.
    pub fn walk(self) -> Walk<'t, K> {
        Walk { root: self, last: None, skips: false }
    }

    /// Walks through it, for building a tree of another shape.
    pub fn events(self) -> impl Iterator<Item = Event<K>> {
        self.walk().filter_map(|step| match step {
            Step::Enter(leaf) if leaf.is_leaf() => Some(Event::Leaf(leaf.kind(), leaf.span())),
            Step::Enter(node) => Some(Event::Enter(node.kind())),
            Step::Leave(node) => (!node.is_leaf()).then_some(Event::Exit),
        })
    }
}
