//! Stable sorting, by one merge sort over positions.

use std::cmp::Ordering;

use super::Gather;

/// `sort` and its kin.
pub(crate) trait Order<T> {
    fn order_by(&mut self, compare: &dyn Fn(&T, &T) -> Ordering);

    /// Asks for each key once.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(&T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: &dyn Fn(&T, &T) -> Ordering) {
        let sources = sorted(self.len(), &|left, right| compare(&self[left], &self[right]));
        arrange(sources, &mut |left, right| self.swap(left, right));
    }

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        let mut keys = Vec::new();
        for item in &*self {
            keys.push(key(item));
        }
        arrange(sorted_keys(&keys), &mut |left, right| self.swap(left, right));
    }
}

/// The items in order, each once.
pub(crate) fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items = items.gather();
    items.order();
    items.dedup();
    items
}

fn sorted_keys<K: Ord>(keys: &[K]) -> Vec<usize> {
    sorted(keys.len(), &|left, right| keys[left].cmp(&keys[right]))
}

/// The positions below `len` in the order of their items.
fn sorted(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let (mut runs, mut merged, mut width) = ((0..len).gather(), vec![0; len], 1);
    while width < len {
        let (from, to, mut place) = (runs.as_slice(), merged.as_mut_slice(), 0);
        while place < len {
            let (middle, end) = (len.min(place + width), len.min(place + 2 * width));
            let (mut left, mut right) = (place, middle);
            if right == end || compare(from[right - 1], from[right]) != Ordering::Greater {
                to[place..end].copy_from_slice(&from[place..end]);
                place = end;
            }
            while place < end {
                let is_left = right == end || left < middle && compare(from[left], from[right]) != Ordering::Greater;
                let next = if is_left { &mut left } else { &mut right };
                to[place] = from[*next];
                *next += 1;
                place += 1;
            }
        }
        std::mem::swap(&mut runs, &mut merged);
        width *= 2;
    }
    runs
}

/// Brings the item at `sources[place]` to each place, a cycle of the permutation at a time.
fn arrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    let sources = sources.as_mut_slice();
    for first in 0..sources.len() {
        let mut place = first;
        while sources[place] != first {
            let source = std::mem::replace(&mut sources[place], place);
            swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}
