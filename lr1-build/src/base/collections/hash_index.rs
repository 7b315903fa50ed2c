//! Finding values by hash. Unoptimised, the standard hash map is ten times as slow.

/// An open-addressed table of the numbers of values that are stored elsewhere.
#[derive(Clone, Debug)]
pub(crate) struct HashIndex {
    /// The top half of a hash, and a number plus one; zeros where vacant.
    slots: Vec<(u32, u32)>,
    len: u32,
}

impl HashIndex {
    pub(crate) fn new() -> Self {
        Self { slots: vec![(0, 0); 16], len: 0 }
    }

    pub(crate) fn len(&self) -> usize {
        self.len as usize
    }

    /// The memory in use.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.slots.as_slice())
    }

    /// The number of the value that `is_match` picks out, or else the next free one; and whether it is new.
    pub(crate) fn find_or_add(&mut self, hash: u64, is_match: impl Fn(usize) -> bool) -> (u32, bool) {
        let position = self.position(hash, is_match);
        let slot = &mut self.slots.as_mut_slice()[position];
        if slot.1 != 0 {
            return (slot.1 - 1, false);
        }
        self.len += 1;
        *slot = ((hash >> 32) as u32, self.len);
        if self.len as usize * 2 >= self.slots.len() {
            self.grow();
        }
        (self.len - 1, true)
    }

    /// The slot of the match, or the vacant one where it belongs.
    #[inline(always)]
    fn position(&self, hash: u64, is_match: impl Fn(usize) -> bool) -> usize {
        let (hash, slots) = ((hash >> 32) as u32, self.slots.as_slice());
        let mask = slots.len() - 1;
        let mut position = hash as usize & mask;
        while slots[position].1 != 0 && !(slots[position].0 == hash && is_match(slots[position].1 as usize - 1)) {
            position = (position + 1) & mask;
        }
        position
    }

    fn grow(&mut self) {
        let mut slots = vec![(0, 0); self.slots.len() * 4];
        let mask = slots.len() - 1;
        for &slot in &self.slots {
            if slot.1 != 0 {
                let mut position = slot.0 as usize & mask;
                while slots[position].1 != 0 {
                    position = (position + 1) & mask;
                }
                slots[position] = slot;
            }
        }
        self.slots = slots;
    }
}

/// Adds a word to a hash.
#[inline(always)]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    (hash ^ (hash >> 32) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
