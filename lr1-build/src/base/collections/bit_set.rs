//! Sets of small numbers.

use std::marker::PhantomData;

use super::Id;

/// A set of ids, with a bit for each id below a size that is fixed when the set is made.
///
/// The two sets of a union, an intersection or a difference must have the same size.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BitSet<I> {
    words: Box<[u64]>,
    id: PhantomData<I>,
}

impl<I: Id> BitSet<I> {
    /// Makes an empty set, with room for the ids below `size`.
    pub(crate) fn new(size: usize) -> Self {
        Self { words: vec![0; size.div_ceil(64)].into(), id: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn contains(&self, id: I) -> bool {
        self.words[id.index() / 64] >> (id.index() % 64) & 1 != 0
    }

    /// Adds `id`, and returns whether it is new.
    #[inline(always)]
    pub(crate) fn insert(&mut self, id: I) -> bool {
        let (word, bit) = (&mut self.words[id.index() / 64], 1 << (id.index() % 64));
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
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

    /// Adds what `first` and `second` have in common, and returns whether that added anything.
    pub(crate) fn union_with_intersection(&mut self, first: &Self, second: &Self) -> bool {
        let (mut index, mut added) = (0, 0);
        while index < self.words.len() {
            let common = first.words[index] & second.words[index];
            added |= common & !self.words[index];
            self.words[index] |= common;
            index += 1;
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

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        let mut index = 0;
        while index < self.words.len() && self.words[index] & !other.words[index] == 0 {
            index += 1;
        }
        index == self.words.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        let mut words = &*self.words;
        while let [0, rest @ ..] = words {
            words = rest;
        }
        words.is_empty()
    }

    pub(crate) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The ids in rising order.
    pub(crate) fn iter(&self) -> Ids<'_, I> {
        Ids { bits: 0, later_words: &self.words, end: 0, id: PhantomData }
    }
}

/// The iterator of [`BitSet::iter`].
pub(crate) struct Ids<'a, I> {
    /// The bits of the current word that have not been given yet.
    bits: u64,
    later_words: &'a [u64],
    /// The first id after the current word.
    end: usize,
    id: PhantomData<I>,
}

impl<I: Id> Iterator for Ids<'_, I> {
    type Item = I;

    #[inline(always)]
    fn next(&mut self) -> Option<I> {
        while self.bits == 0 {
            let [word, later_words @ ..] = self.later_words else { return None };
            (self.bits, self.later_words) = (*word, later_words);
            self.end += 64;
        }
        let bit = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(I::new(self.end - 64 + bit))
    }
}
