//! Telling keywords from identifiers by a perfect hash.
//!
//! In the automaton, keywords would cost a state for each letter, and every identifier a
//! mispredicted branch where it parts from them. So the identifier's regex matches them too.

use super::Cells;
use super::runs::within;

/// The keywords that one regex, their *host*, also matches.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'t> {
    /// The outcome of the regex.
    pub host: u32,
    /// Whether ASCII letters are put in lower case first.
    pub ignore_case: bool,
    /// The multiplier of [`Keywords::hash`].
    pub seed: u64,
    /// There are `1 << bucket_bits` displacements.
    pub bucket_bits: u32,
    /// There are `1 << slot_bits` slots.
    pub slot_bits: u32,
    /// What each bucket adds to the slots of its keys.
    pub displacements: Cells<'t>,
    /// The [`Keywords::key`] in each slot, little-endian; zero in an empty one.
    pub keys: &'t [u8],
    /// The outcome of each slot.
    pub outcomes: Cells<'t>,
    /// For each start a bit for each slot: whether it is a keyword there. Empty if all always are.
    pub active: &'t [u8],
}

impl Keywords<'_> {
    /// The most bytes of a keyword.
    pub const MAX_LEN: usize = 15;

    /// The first `len` of `bytes`, with their number in the last byte. Longer texts get a key that no
    /// keyword has.
    #[inline(always)]
    pub fn key(bytes: [u8; 16], len: usize, ignore_case: bool) -> u128 {
        static MASKS: [u128; 17] = {
            let (mut masks, mut len) = ([0; 17], 0);
            while len <= Keywords::MAX_LEN {
                masks[len] = (1 << (8 * len)) - 1;
                len += 1;
            }
            masks
        };
        let len = len.min(Self::MAX_LEN + 1);
        let mut text = u128::from_le_bytes(bytes) & MASKS[len];
        if ignore_case {
            let capitals = |word| u128::from(within(&[(b'A', b'Z')], word));
            text |= (capitals(text as u64) | capitals((text >> 64) as u64) << 64) >> 2;
        }
        text | (len as u128) << 120
    }

    /// The word that is hashed for a key. No two keywords have the same.
    #[inline(always)]
    pub fn fold(key: u128) -> u64 {
        key as u64 ^ ((key >> 64) as u64).rotate_right(3)
    }

    /// The bucket of a key, and its slot before displacement.
    #[inline(always)]
    pub fn hash(key: u128, seed: u64, bucket_bits: u32, slot_bits: u32) -> (usize, usize) {
        let hash = Self::fold(key).wrapping_mul(seed);
        let top = hash >> (64 - slot_bits - bucket_bits);
        ((top & ((1 << bucket_bits) - 1)) as usize, (top >> bucket_bits) as usize)
    }

    /// The outcome of `input[from..to]`, which the host matched from `start`.
    #[inline(always)]
    pub(super) fn outcome(&self, start: u32, input: &[u8], from: usize, to: usize) -> u32 {
        let rest = &input[from..];
        let bytes = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        let key = Self::key(bytes, to - from, self.ignore_case);
        let (bucket, mut slot) = Self::hash(key, self.seed, self.bucket_bits, self.slot_bits);
        if self.bucket_bits > 0 {
            slot = (slot + self.displacements.get(bucket) as usize) & ((1 << self.slot_bits) - 1);
        }
        let mut found = u128::from_le_bytes(self.keys.as_chunks().0[slot]) == key;
        if !self.active.is_empty() {
            let bit = (start << self.slot_bits) + slot as u32;
            found &= self.active[(bit / 8) as usize] >> (bit % 8) & 1 != 0;
        }
        core::hint::select_unpredictable(found, self.outcomes.get(slot), self.host)
    }

    /// The outcomes of the keywords that start with `text`.
    pub(crate) fn extensions(&self, text: &[u8]) -> impl Iterator<Item = u32> {
        let is_extension = move |key: &[u8; 16]| {
            let start = key[..usize::from(key[15]).min(Self::MAX_LEN)].get(..text.len());
            key[15] > 0
                && start.is_some_and(
                    |start| if self.ignore_case { start.eq_ignore_ascii_case(text) } else { start == text },
                )
        };
        let keys = self.keys.as_chunks().0.iter().enumerate();
        keys.filter(move |(_, key)| is_extension(key)).map(|(slot, _)| self.outcomes.get(slot))
    }
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 16] {
    let mut bytes = [0; 16];
    bytes[..rest.len()].copy_from_slice(rest);
    bytes
}
