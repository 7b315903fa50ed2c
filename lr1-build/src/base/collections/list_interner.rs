//! Giving equal lists one number.

use super::{HashIndex, mix};

/// A value that fits in 64 bits, so that it is hashed and compared without a call.
pub(crate) trait Word: Copy {
    /// Two values are equal exactly if their words are.
    fn word(self) -> u64;
}

impl Word for u32 {
    #[inline(always)]
    fn word(self) -> u64 {
        self as u64
    }
}

/// Distinct lists, numbered from 0 in the order in which they are first seen.
///
/// Unlike a `HashMap<Vec<T>, u32>`, it also finds a list by its number, and it keeps each list once, all in one
/// allocation.
#[derive(Clone)]
pub(crate) struct ListInterner<T = u32> {
    index: HashIndex,
    elements: Vec<T>,
    /// List `n` is `elements[starts[n]..starts[n + 1]]`.
    starts: Vec<usize>,
}

impl<T: Word> ListInterner<T> {
    pub(crate) fn new() -> Self {
        Self { index: HashIndex::new(), elements: Vec::new(), starts: vec![0] }
    }

    /// Returns the number of `list`, and whether the list is new.
    pub(crate) fn intern(&mut self, list: &[T]) -> (u32, bool) {
        let (elements, starts) = (self.elements.as_slice(), self.starts.as_slice());
        let (number, is_new) = self.index.find_or_add(hash_words(1, list), |known| {
            starts[known + 1] - starts[known] == list.len() && is_at(list, elements, starts[known])
        });
        if is_new {
            self.elements.extend_from_slice(list);
            self.starts.push(self.elements.len());
        }
        (number, is_new)
    }

    pub(crate) fn get(&self, number: usize) -> &[T] {
        &self.elements[self.starts[number]..self.starts[number + 1]]
    }

    pub(crate) fn len(&self) -> usize {
        self.index.len()
    }

    /// The memory in use.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.elements.as_slice()) + size_of_val(self.starts.as_slice()) + self.index.bytes()
    }
}

/// Adds each element of `list` to `hash`.
#[inline(always)]
fn hash_words<T: Word>(mut hash: u64, mut list: &[T]) -> u64 {
    while let [first, rest @ ..] = list {
        (hash, list) = (mix(hash, first.word()), rest);
    }
    hash
}

/// Whether `elements` has a copy of `list` at `start`.
#[inline(always)]
fn is_at<T: Word>(mut list: &[T], elements: &[T], mut start: usize) -> bool {
    while let [first, rest @ ..] = list {
        if first.word() != elements[start].word() {
            return false;
        }
        (list, start) = (rest, start + 1);
    }
    true
}
