//! Finding values by their hash, where the values are stored elsewhere.

use super::Id;

/// A hash table of the numbers of values that the caller stores.
///
/// Std's `HashMap` must own its keys, so an interner built on it would hold each value twice. It also hashes every key
/// again as it grows, and is slow unoptimised: with it, the search for conflict examples took twice as long.
#[derive(Clone, Debug)]
pub(crate) struct HashIndex {
    /// The table is open-addressed, at most half full, and its size is a power of two.
    buckets: Vec<Bucket>,
    len: u32,
}

#[derive(Clone, Copy, Debug)]
struct Bucket {
    /// The upper half of the value's hash.
    hash: u32,
    /// The value's number plus one, or 0 if the bucket is vacant.
    ordinal: u32,
}

const VACANT: Bucket = Bucket { hash: 0, ordinal: 0 };

impl Default for HashIndex {
    fn default() -> Self {
        Self::new()
    }
}

impl HashIndex {
    pub(crate) fn new() -> Self {
        Self { buckets: vec![VACANT; 16], len: 0 }
    }

    pub(crate) fn len(&self) -> usize {
        self.len as usize
    }

    /// The memory in use.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.buckets.as_slice())
    }

    /// Returns the number of the value with this hash for which `is_match` holds, and `false`. If there is none, it
    /// returns the next free number and `true`, and the caller must store the value under that number.
    pub(crate) fn find_or_add(&mut self, hash: u64, is_match: impl Fn(usize) -> bool) -> (u32, bool) {
        let (hash, buckets) = ((hash >> 32) as u32, self.buckets.as_mut_slice());
        let mask = buckets.len() - 1;
        let mut position = hash as usize & mask;
        while buckets[position].ordinal != 0 {
            let number = buckets[position].ordinal - 1;
            if buckets[position].hash == hash && is_match(number as usize) {
                return (number, false);
            }
            position = (position + 1) & mask;
        }
        self.len += 1;
        buckets[position] = Bucket { hash, ordinal: self.len };
        if self.len as usize * 2 >= buckets.len() {
            self.grow();
        }
        (self.len - 1, true)
    }

    fn grow(&mut self) {
        let mut buckets = vec![VACANT; self.buckets.len() * 4];
        let (larger, mask) = (buckets.as_mut_slice(), self.buckets.len() * 4 - 1);
        for &bucket in &self.buckets {
            if bucket.ordinal != 0 {
                let mut position = bucket.hash as usize & mask;
                while larger[position].ordinal != 0 {
                    position = (position + 1) & mask;
                }
                larger[position] = bucket;
            }
        }
        self.buckets = buckets;
    }
}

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

impl Word for u64 {
    #[inline(always)]
    fn word(self) -> u64 {
        self
    }
}

impl<I: Id> Word for Option<I> {
    #[inline(always)]
    fn word(self) -> u64 {
        if let Some(id) = self { id.index() as u64 + 1 } else { 0 }
    }
}

/// Adds a word to a hash.
#[inline(always)]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    (hash ^ (hash >> 32) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Adds each element of `list` to `hash`.
#[inline(always)]
pub(crate) fn hash_words<T: Word>(mut hash: u64, mut list: &[T]) -> u64 {
    while let [first, rest @ ..] = list {
        hash = mix(hash, first.word());
        list = rest;
    }
    hash
}

/// Whether `elements` has a copy of `list` at `start`. There must be room for one.
#[inline(always)]
pub(crate) fn occurs_at<T: Word>(list: &[T], elements: &[T], start: usize) -> bool {
    let mut index = 0;
    while index < list.len() && list[index].word() == elements[start + index].word() {
        index += 1;
    }
    index == list.len()
}
