//! Sets of small numbers.

use std::marker::PhantomData;

use super::Id;

/// A set of ids below a size fixed at its making. Sets that meet have the same size.
///
/// The loops count by hand: unoptimised, an iterator costs several calls a word.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BitSet<I> {
    words: Box<[u64]>,
    id: PhantomData<I>,
}

impl<I: Id> BitSet<I> {
    /// The empty set, with room for the ids below `size`.
    pub(crate) fn new(size: usize) -> Self {
        Self { words: vec![0; size.div_ceil(64)].into(), id: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn contains(&self, id: I) -> bool {
        self.words[id.index() / 64] >> (id.index() % 64) & 1 != 0
    }

    /// Returns whether `id` is new.
    #[inline(always)]
    pub(crate) fn insert(&mut self, id: I) -> bool {
        let new = !self.contains(id);
        self.words[id.index() / 64] |= 1 << (id.index() % 64);
        new
    }

    #[inline(always)]
    pub(crate) fn remove(&mut self, id: I) {
        self.words[id.index() / 64] &= !(1 << (id.index() % 64));
    }

    /// Adds all of `other`, and returns whether that added anything.
    pub(crate) fn union_with(&mut self, other: &Self) -> bool {
        let (mut own, mut others, mut added) = (&mut *self.words, &*other.words, 0);
        while let ([word, own_rest @ ..], [other, others_rest @ ..]) = (own, others) {
            added |= *other & !*word;
            *word |= *other;
            (own, others) = (own_rest, others_rest);
        }
        added != 0
    }

    /// Keeps only what `other` has too.
    pub(crate) fn intersect_with(&mut self, other: &Self) {
        let mut index = 0;
        while index < self.words.len() {
            self.words[index] &= other.words[index];
            index += 1;
        }
    }

    /// Removes all of `other`.
    pub(crate) fn subtract(&mut self, other: &Self) {
        let mut index = 0;
        while index < self.words.len() {
            self.words[index] &= !other.words[index];
            index += 1;
        }
    }

    pub(crate) fn clear(&mut self) {
        self.words.fill(0);
    }

    /// The bits, 64 ids to a word.
    #[inline(always)]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    pub(crate) fn intersects(&self, other: &Self) -> bool {
        let mut index = 0;
        while index < self.words.len() && self.words[index] & other.words[index] == 0 {
            index += 1;
        }
        index < self.words.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        !self.intersects(self)
    }

    pub(crate) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The ids in rising order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = I> {
        let (mut next_word, mut bits) = (0, 0u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *self.words.get(next_word)?;
                next_word += 1;
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(I::new((next_word - 1) * 64 + bit))
        })
    }
}
