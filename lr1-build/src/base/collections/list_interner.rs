//! Giving equal lists one number.

use super::{HashIndex, Word, hash_words, occurs_at};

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
            starts[known + 1] - starts[known] == list.len() && occurs_at(list, elements, starts[known])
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
