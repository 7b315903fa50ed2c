//! The containers that std lacks. Each says what it is for.
//!
//! A build script runs unoptimised, and there every step of an iterator is one or more calls. So the few loops that
//! run once for each transition of an automaton, here and in `lr`, count by hand or take a slice apart with a
//! pattern, and the accessors that they use are `#[inline(always)]`.

mod bit_set;
mod digraph;
mod fast_map;
mod hash_index;
mod index;
mod list_interner;

pub(crate) use bit_set::BitSet;
pub(crate) use digraph::Digraph;
pub(crate) use fast_map::{FastMap, FastSet};
pub(crate) use hash_index::{HashIndex, Word, hash_words, mix, occurs_at};
pub(crate) use index::{Id, IdVec, id_type};
pub(crate) use list_interner::ListInterner;

/// Returns the items in rising order, each once.
pub(crate) fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items.dedup();
    items
}
