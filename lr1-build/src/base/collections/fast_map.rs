//! Std's hash map and set with a cheap hasher, for keys made of small numbers.
//!
//! Std's default hasher takes several times as many instructions for such a key, above all unoptimised. As with any
//! hash map, the order of iteration must never reach the output.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

use super::mix;

pub(crate) type FastMap<K, V> = HashMap<K, V, BuildHasherDefault<WordHasher>>;
pub(crate) type FastSet<K> = HashSet<K, BuildHasherDefault<WordHasher>>;

/// A hasher that takes one multiplication for each integer.
#[derive(Default)]
pub(crate) struct WordHasher(u64);

impl Hasher for WordHasher {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = mix(self.0, byte as u64);
        }
    }

    #[inline(always)]
    fn write_u8(&mut self, value: u8) {
        self.0 = mix(self.0, value as u64);
    }

    #[inline(always)]
    fn write_u32(&mut self, value: u32) {
        self.0 = mix(self.0, value as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, value: usize) {
        self.0 = mix(self.0, value as u64);
    }

    #[inline(always)]
    fn write_isize(&mut self, value: isize) {
        self.0 = mix(self.0, value as u64);
    }

    /// The map picks a bucket by the low bits, and a product mixes only its high bits well.
    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0 ^ (self.0 >> 32)
    }
}
