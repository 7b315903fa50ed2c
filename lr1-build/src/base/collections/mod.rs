//! Containers that know nothing of grammars, written to be quick in an unoptimised build script.
//!
//! They are also quick to compile, as every user does. The standard maps, sorts and `collect` are copied
//! whole for each type and closure, and would be a third of this crate's code. So outside the command
//! and the tests, use [`Map`], [`Set`], [`Order`], [`Gather`] and [`PushAll`].

mod bit_set;
mod digraph;
mod gather;
mod hash_index;
mod index;
mod lists;
mod map;
mod sort;
#[cfg(test)]
mod tests;

pub(crate) use bit_set::BitSet;
pub(crate) use digraph::Digraph;
pub(crate) use gather::{Gather, PushAll};
pub(crate) use hash_index::{HashIndex, mix};
pub(crate) use index::{Id, IdVec, id_type};
pub(crate) use lists::Lists;
pub(crate) use map::{Map, Set};
pub(crate) use sort::{Order, distinct};
