//! Row displacement (Tarjan and Yao): sparse vectors are laid into each other's gaps, in one array.
//!
//! The longest vector is placed first, and each takes the first start at which it fits. The places that are taken are
//! kept as bits, so the search tries a *word* of 64 starts at once.

use std::cmp::Reverse;

use super::vector::Entry;

/// A vector as long as the previous one starts its search this many words before where that one went. Gaps further
/// back were of no use to the previous vector, and trying them again would take quadratic time.
const LOOK_BACK: usize = 16;

/// The most words searched for one vector, before it goes to the end.
const MAX_SEARCH: usize = 1 << 11;

/// Chooses a start for each vector, so that no two starts are the same and no two entries fall on one place.
pub(super) fn place(vectors: &[&[Entry]]) -> Vec<u32> {
    let mut order: Vec<usize> = (0..vectors.len()).collect();
    order.sort_by_cached_key(|&index| Reverse(vectors[index].len()));
    let mut starts = vec![0; vectors.len()];
    let (mut filled, mut is_start) = (Vec::<u64>::new(), Vec::<u64>::new());
    // Every word before `full` is filled, and every word from `end` on is free.
    let (mut full, mut end) = (0, 0);
    let (mut previous_len, mut previous_word) = (0, 0usize);
    for index in order {
        let vector = vectors[index];
        let (first, last) = match vector {
            [first, .., last] => (first.index as usize / 64, last.index as usize / 64),
            [only] => (only.index as usize / 64, only.index as usize / 64),
            [] => (full, 0),
        };
        if filled.len() < end + last + 3 {
            filled.resize(end + last + 3, 0);
            is_start.resize(end + last + 3, 0);
        }
        let from = if previous_len == vector.len() { previous_word.saturating_sub(LOOK_BACK) } else { 0 };
        let from = from.max(full.saturating_sub(first + 1));
        let start = first_fit(vector, &filled, &is_start, from, from + MAX_SEARCH)
            .or_else(|| first_fit(vector, &filled, &is_start, end.saturating_sub(MAX_SEARCH), end + 1))
            .expect("there is room at the end");

        is_start[start / 64] |= 1 << (start % 64);
        let words = &mut filled[..];
        for entry in vector {
            let place = start + entry.index as usize;
            words[place / 64] |= 1 << (place % 64);
        }
        while words[full] == u64::MAX {
            full += 1;
        }
        end = end.max(start / 64 + last + 2);
        (previous_len, previous_word) = (vector.len(), start / 64);
        starts[index] = start as u32;
    }
    starts
}

/// The first start at which `vector` fits, in the words from `word` up to `limit`.
fn first_fit(vector: &[Entry], filled: &[u64], is_start: &[u64], mut word: usize, limit: usize) -> Option<usize> {
    // These loops count by hand, because placing a large table spends most of its time in them.
    let len = vector.len();
    while word < limit {
        let (mut blocked, mut position) = (is_start[word], 0);
        while position < len && blocked != u64::MAX {
            let (at, shift) = (word + (vector[position].index / 64) as usize, vector[position].index % 64);
            blocked |= filled[at] >> shift | filled[at + 1] << 1 << (63 - shift);
            position += 1;
        }
        if blocked != u64::MAX {
            return Some(word * 64 + blocked.trailing_ones() as usize);
        }
        word += 1;
    }
    None
}
