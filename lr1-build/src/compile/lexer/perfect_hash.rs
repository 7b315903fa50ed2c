//! Finds a hash function under which no two keywords collide, by hash and displace (Pagh, 1999).
//!
//! The hash gives each key a bucket and a slot. Each bucket, the largest first, then gets a *displacement*: the least
//! number that, added to the slots of its keys, moves them all to free ones. For example, if bucket 0 has taken the
//! slots 2 and 5, and the keys of bucket 1 hash to 2 and 6, then bucket 1 gets the displacement 1 and the slots 3 and
//! 7. If that fails, another seed is tried, and after many seeds a table twice as large.

use lr1_rt::internals::Keywords;

/// Up to this many keywords get a table sparse enough to need no displacements.
const MAX_UNDISPLACED: usize = 40;
/// The number of seeds that are tried before the table is doubled.
const SEEDS_PER_SIZE: usize = 2000;

pub(super) struct PerfectHash {
    pub(super) seed: u64,
    pub(super) bucket_bits: u32,
    pub(super) slot_bits: u32,
    pub(super) displacements: Vec<u32>,
    /// The slot of each key.
    pub(super) slots: Vec<usize>,
}

impl PerfectHash {
    pub(super) fn new(keys: &[u128]) -> Self {
        let bits = |count: usize| count.next_power_of_two().ilog2();
        let bucket_bits = if keys.len() <= MAX_UNDISPLACED { 0 } else { bits(keys.len()) - 1 };
        let (mut slot_bits, mut seed) = (bits(keys.len() + keys.len() / 8), 1u64);
        loop {
            for _ in 0..SEEDS_PER_SIZE {
                seed = (seed ^ seed >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
                if let Some(hash) = Self::try_seed(keys, seed, bucket_bits, slot_bits) {
                    return hash;
                }
            }
            slot_bits += 1;
        }
    }

    fn try_seed(keys: &[u128], seed: u64, bucket_bits: u32, slot_bits: u32) -> Option<Self> {
        let size = 1 << slot_bits;
        let (mut buckets, mut slots) = (vec![Vec::new(); 1 << bucket_bits], Vec::new());
        for (number, &key) in keys.iter().enumerate() {
            let (bucket, slot) = Keywords::hash(key, seed, bucket_bits, slot_bits);
            if buckets[bucket].iter().any(|&other| slots[other] == slot) {
                return None;
            }
            buckets[bucket].push(number);
            slots.push(slot);
        }
        let mut order: Vec<usize> = (0..buckets.len()).collect();
        order.sort_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));
        let (mut is_taken, mut displacements) = (vec![false; size], vec![0; buckets.len()]);
        for bucket in order {
            let fits = |shift: &usize| buckets[bucket].iter().all(|&key| !is_taken[(slots[key] + shift) % size]);
            let shift = (0..size).find(fits)?;
            displacements[bucket] = shift as u32;
            for &key in &buckets[bucket] {
                slots[key] = (slots[key] + shift) % size;
                is_taken[slots[key]] = true;
            }
        }
        Some(Self { seed, bucket_bits, slot_bits, displacements, slots })
    }
}
