//! Row displacement: sparse vectors laid into each other's gaps, first fit, longest first.
//!
//! A vector is an index, its cell, a later index, its cell, and so on.

use std::cmp::Reverse;

/// How far before its predecessor's place a vector of the same length starts to look, in words of
/// 64 places. Gaps further back were of no use to that one, and trying them again would be quadratic.
const LOOK_BACK: usize = 16;

/// The most words searched for one vector, before it goes to the end.
const MAX_SEARCH: usize = 1 << 11;

/// A start for each vector, no two the same, such that no two cells fall on one place.
pub(super) fn place(vectors: &[&[u32]]) -> Vec<u32> {
    let mut order: Vec<usize> = (0..vectors.len()).collect();
    order.sort_by_key(|&index| Reverse(vectors[index].len()));
    let mut starts = vec![0; vectors.len()];
    let (mut filled, mut is_start) = (Vec::<u64>::new(), Vec::<u64>::new());
    // In words: all before `full` is filled, and all from `end` on is free.
    let (mut full, mut end, mut previous) = (0, 0, (0, 0usize));
    for index in order {
        let vector = vectors[index];
        let (first, last) = match vector {
            [first, .., last, _] => (*first as usize / 64, *last as usize / 64),
            [only, _] => (*only as usize / 64, *only as usize / 64),
            _ => (full, 0),
        };
        if filled.len() < end + last + 3 {
            filled.resize(end + last + 3, 0);
            is_start.resize(end + last + 3, 0);
        }
        let from = if previous.0 == vector.len() { previous.1.saturating_sub(LOOK_BACK) } else { 0 };
        let from = from.max(full.saturating_sub(first + 1));
        let start = first_fit(vector, &filled, &is_start, from, from + MAX_SEARCH)
            .or_else(|| first_fit(vector, &filled, &is_start, end.saturating_sub(MAX_SEARCH), end + 1))
            .expect("there is room at the end");

        is_start[start / 64] |= 1 << (start % 64);
        let (words, mut position) = (&mut filled[..], 0);
        while position < vector.len() {
            let place = start + vector[position] as usize;
            words[place / 64] |= 1 << (place % 64);
            position += 2;
        }
        while words[full] == u64::MAX {
            full += 1;
        }
        end = end.max(start / 64 + last + 2);
        previous = (vector.len(), start / 64);
        starts[index] = start as u32;
    }
    starts
}

/// Tries 64 starts at once, for each word from `word` up to `limit`.
fn first_fit(vector: &[u32], filled: &[u64], is_start: &[u64], mut word: usize, limit: usize) -> Option<usize> {
    let len = vector.len();
    while word < limit {
        let (mut blocked, mut position) = (is_start[word], 0);
        while position < len && blocked != u64::MAX {
            let (at, shift) = (word + (vector[position] / 64) as usize, vector[position] % 64);
            blocked |= filled[at] >> shift | filled[at + 1] << 1 << (63 - shift);
            position += 2;
        }
        if blocked != u64::MAX {
            return Some(word * 64 + blocked.trailing_ones() as usize);
        }
        word += 1;
    }
    None
}
