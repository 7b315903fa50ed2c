//! The containers that std lacks. Each says what it is for.

mod bit_set;
mod digraph;
mod hash_index;
mod index;
mod list_interner;

pub(crate) use bit_set::BitSet;
pub(crate) use digraph::Digraph;
pub(crate) use hash_index::{HashIndex, mix};
pub(crate) use index::{Id, IdVec, id_type};
pub(crate) use list_interner::{ListInterner, Word};

/// The items in rising order, each once.
pub(crate) fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items.dedup();
    items
}
