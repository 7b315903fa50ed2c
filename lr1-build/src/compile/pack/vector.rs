//! Sparse vectors of cells: the rows of the Action table and the columns of the Goto table.
//!
//! A *vector* is a slice of [`Entry`], sorted by index, with no index twice.

use super::rows::Cell;
use crate::base::collections::{ListInterner, Word, id_type};

id_type! {
    /// A vector in [`Vectors`].
    VectorId
}

/// One cell of a vector.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The terminal in a row of the Action table, or the packed state in a column of the Goto table.
    pub(super) index: u32,
    pub(super) cell: Cell,
}

impl Word for Entry {
    #[inline(always)]
    fn word(self) -> u64 {
        (self.index as u64) << 32 | self.cell.0 as u64
    }
}

/// A set of vectors, in which equal vectors have one id.
pub(super) struct Vectors(ListInterner<Entry>);

impl Vectors {
    pub(super) const EMPTY: VectorId = VectorId(0);

    pub(super) fn new() -> Self {
        let mut vectors = Self(ListInterner::new());
        vectors.intern(&[]);
        vectors
    }

    pub(super) fn intern(&mut self, vector: &[Entry]) -> VectorId {
        let (number, _) = self.0.intern(vector);
        VectorId(number)
    }

    pub(super) fn get(&self, id: VectorId) -> &[Entry] {
        self.0.get(id.0 as usize)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The vectors in the order of their ids.
    pub(super) fn iter(&self) -> impl Iterator<Item = &[Entry]> {
        (0..self.len()).map(|number| self.0.get(number))
    }
}

/// A vector, with the cell that stands at every index that it does not list.
#[derive(Clone, Copy)]
pub(super) struct WithDefault<'a> {
    pub(super) entries: &'a [Entry],
    pub(super) default: Cell,
}

/// Calls `visit` with each index that either vector lists, in order, and with the cell of each vector there.
#[inline(always)]
pub(super) fn for_each_pair(left: WithDefault<'_>, right: WithDefault<'_>, mut visit: impl FnMut(u32, Cell, Cell)) {
    let (mut lefts, mut rights) = (left.entries, right.entries);
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (lefts, rights) {
        if a.index == b.index {
            visit(a.index, a.cell, b.cell);
            (lefts, rights) = (left_rest, right_rest);
        } else if a.index < b.index {
            visit(a.index, a.cell, right.default);
            lefts = left_rest;
        } else {
            visit(b.index, left.default, b.cell);
            rights = right_rest;
        }
    }
    for entry in lefts {
        visit(entry.index, entry.cell, right.default);
    }
    for entry in rights {
        visit(entry.index, left.default, entry.cell);
    }
}
