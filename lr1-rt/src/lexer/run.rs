//! Passing over many bytes of one set at a time, with no branch for each.

/// A state that loops on itself.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The state.
    pub state: u32,
    /// The bytes that it loops on.
    pub bytes: ByteSet,
    /// Its outcome, if no other byte leads on from it.
    pub ends_as: Option<u32>,
}

/// A set of bytes in a few ranges. Those from 0x80 are all in or all out.
#[derive(Clone, Copy, Debug)]
pub struct ByteSet {
    count: usize,
    ranges: [(u8, u8); Self::MAX_RANGES],
}

impl ByteSet {
    /// The most ranges of a set.
    pub const MAX_RANGES: usize = 6;

    /// The set of these ranges, each given by its first and last byte. They do not overlap.
    pub const fn new(ranges: &[(u8, u8)]) -> Self {
        let mut set = Self { count: ranges.len(), ranges: [(0, 0); Self::MAX_RANGES] };
        set.ranges.split_at_mut(ranges.len()).0.copy_from_slice(ranges);
        set
    }

    /// The ranges.
    #[inline(always)]
    pub fn ranges(&self) -> &[(u8, u8)] {
        &self.ranges[..self.count]
    }
}

const ONES: u64 = u64::MAX / 0xff;
const HIGH: u64 = ONES * 0x80;

/// The first place from `at` whose byte is outside `ranges`; `None` if that is too near the end.
#[inline(always)]
pub(super) fn pass(ranges: &[(u8, u8)], input: &[u8], mut at: usize) -> Option<usize> {
    let last = input.len().checked_sub(8)?;
    while at <= last {
        let word = u64::from_le_bytes(*input[at..].first_chunk()?);
        let outside = outside(ranges, word);
        if outside != 0 {
            return Some(at + outside.trailing_zeros() as usize / 8);
        }
        crate::cold_path();
        at += 8;
    }
    None
}

/// The high bit of each byte of `word` that is in none of the ranges.
#[inline(always)]
pub(super) fn outside(ranges: &[(u8, u8)], word: u64) -> u64 {
    // Adding 0x80 - n to seven bits sets the eighth if they are at least n. A byte is inside if it
    // has passed an odd number of the ranges' edges.
    let low = word & !HIGH;
    let (mut inside, mut has_high) = (0, false);
    for &(first, last) in ranges {
        has_high |= last >= 0x80;
        inside ^= low + ONES * (0x80 - first as u64);
        if last < 0x7f {
            inside ^= low + ONES * (0x7f - last as u64);
        }
    }
    HIGH & if has_high { !(inside | word) } else { !inside | word }
}
