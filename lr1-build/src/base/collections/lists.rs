//! Giving equal lists one number.

use super::{HashIndex, mix};

/// Lists of numbers, themselves numbered from 0 as they first come.
#[derive(Clone)]
pub(crate) struct Lists {
    index: HashIndex,
    words: Vec<u32>,
    /// List `n` is `words[starts[n]..starts[n + 1]]`.
    starts: Vec<usize>,
}

impl Lists {
    pub(crate) fn new() -> Self {
        Self { index: HashIndex::new(), words: Vec::new(), starts: vec![0] }
    }

    /// The number of `list`, and whether it is new.
    pub(crate) fn intern(&mut self, list: &[u32]) -> (u32, bool) {
        let (mut hash, mut position) = (1, 0);
        while position < list.len() {
            hash = mix(hash, list[position] as u64);
            position += 1;
        }
        let (words, starts) = (self.words.as_slice(), self.starts.as_slice());
        let (number, is_new) = self.index.find_or_add(hash, &|known| words[starts[known]..starts[known + 1]] == *list);
        if is_new {
            self.words.extend_from_slice(list);
            self.starts.push(self.words.len());
        }
        (number, is_new)
    }

    pub(crate) fn get(&self, number: usize) -> &[u32] {
        &self.words[self.starts[number]..self.starts[number + 1]]
    }

    pub(crate) fn len(&self) -> usize {
        self.index.len()
    }

    /// The memory in use.
    pub(crate) fn bytes(&self) -> usize {
        self.words.len() * 4 + self.starts.len() * 8 + self.index.bytes()
    }
}
