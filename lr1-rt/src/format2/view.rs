//! What the accessors of a typed view are made of. `fields` has the number of each set of bindings that an accessor is in.

use crate::base::stack_mismatch;
use crate::tree::Node;

/// The kind of a node that can be cast, as all can but a root that holds no whole sentence.
#[inline]
pub fn finished_kind<K: Copy>(node: Node<'_, K>) -> Option<K> {
    node.is_finished().then(|| node.kind())
}

/// The children that a binding names.
#[inline]
pub fn children<'t, K: Copy>(
    node: Node<'t, K>,
    fields: &'static [u16],
) -> impl DoubleEndedIterator<Item = Node<'t, K>> + Clone {
    node.children().filter(|child| fields.contains(&child.field_number().0))
}

/// The child of a binding that names at most one. The search goes backwards, which is the way that entries lie.
#[inline]
pub fn optional_child<'t, K: Copy>(node: Node<'t, K>, fields: &'static [u16]) -> Option<Node<'t, K>> {
    let mut children = core::iter::successors(node.last_child(), |child| child.previous_sibling());
    children.find(|child| fields.contains(&child.field_number().0))
}

/// A child, or the view of one, that the grammar guarantees to be there.
#[inline]
pub fn required<T>(child: Option<T>) -> T {
    child.unwrap_or_else(|| stack_mismatch())
}
