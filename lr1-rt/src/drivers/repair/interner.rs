//! Giving equal keys one number, by a hash table. `alloc` has none.

use alloc::vec::Vec;

pub(super) type Key = [usize; 3];

/// Numbers its keys in the order that they come.
#[derive(Default)]
pub(super) struct Interner {
    keys: Vec<Key>,
    /// One more than a key's number, or 0. The length is a power of two, and at most half is used.
    slots: Vec<usize>,
}

impl Interner {
    #[inline]
    pub fn key(&self, number: usize) -> Key {
        self.keys[number]
    }

    /// The number of a key that has come before.
    #[inline]
    pub fn find(&self, key: Key) -> Option<usize> {
        (!self.slots.is_empty()).then(|| self.slots[self.slot(key)])?.checked_sub(1)
    }

    /// The key's number, and whether it is new.
    #[inline]
    pub fn intern(&mut self, key: Key) -> (usize, bool) {
        if self.keys.len() * 2 >= self.slots.len() {
            self.grow();
        }
        let slot = self.slot(key);
        let is_new = self.slots[slot] == 0;
        if is_new {
            self.keys.push(key);
            self.slots[slot] = self.keys.len();
        }
        (self.slots[slot] - 1, is_new)
    }

    #[inline]
    fn slot(&self, key: Key) -> usize {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let hash = (key[0] as u64).wrapping_mul(ODD).rotate_left(26) ^ key[1] as u64;
        let hash = (hash.wrapping_mul(ODD).rotate_left(26) ^ key[2] as u64).wrapping_mul(ODD);
        let mask = self.slots.len() - 1;
        let mut slot = (hash >> 32) as usize & mask;
        while self.slots[slot] != 0 && self.keys[self.slots[slot] - 1] != key {
            slot = (slot + 1) & mask;
        }
        slot
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = alloc::vec![0; (self.slots.len() * 4).max(64)];
        for number in 0..self.keys.len() {
            let slot = self.slot(self.keys[number]);
            self.slots[slot] = number + 1;
        }
    }
}
