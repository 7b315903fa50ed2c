//! Passing over many bytes of one set at a time, with no branch for each.

/// A state of the lexer that loops on itself, as the one inside a name or a string does.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The state.
    pub state: u32,
    /// The bytes that it loops on.
    pub bytes: ByteSet,
    /// How it is most often left.
    pub exit: Exit,
}

/// A way out of a [`Run`]. Testing for it makes the outcome a constant, which the parser need not wait for.
#[derive(Clone, Copy, Debug)]
pub enum Exit {
    /// The match ends with this outcome before any other byte.
    Ends(u32),
    /// The match ends with this outcome before most other bytes.
    MayEnd(u32),
    /// The match ends with this byte and outcome, as a string does with its quote.
    Closes(u8, u32),
    /// Only the table knows.
    Unknown,
}

/// A set of bytes in a few ranges. Those from 0x80 are all in or all out.
#[derive(Clone, Copy, Debug)]
pub struct ByteSet {
    ranges: Pairs,
    /// Pairs `(flip, bound)`, if the set lacks only a few bytes. A byte is then outside the set exactly if
    /// `byte ^ flip < bound` for some pair, which takes fewer instructions to test than the ranges.
    gaps: Pairs,
}

#[derive(Clone, Copy, Debug)]
struct Pairs {
    count: usize,
    pairs: [(u8, u8); ByteSet::MAX_RANGES],
}

impl Pairs {
    const NONE: Self = Self { count: 0, pairs: [(0, 0); ByteSet::MAX_RANGES] };

    const fn push(&mut self, pair: (u8, u8)) {
        self.pairs[self.count] = pair;
        self.count += 1;
    }

    #[inline(always)]
    fn get(&self) -> &[(u8, u8)] {
        &self.pairs[..self.count]
    }
}

const ONES: u64 = u64::MAX / 0xff;
const HIGH: u64 = ONES * 0x80;

impl ByteSet {
    /// The most ranges of a set.
    pub const MAX_RANGES: usize = 6;

    /// The set of these ranges, each given by its first and last byte. They rise, with gaps between them.
    pub const fn new(ranges: &[(u8, u8)]) -> Self {
        let mut set = Self { ranges: Pairs::NONE, gaps: Pairs::NONE };
        let (mut index, mut gap, mut are_simple) = (0, 0, true);
        while index < ranges.len() {
            let (first, last) = ranges[index];
            set.ranges.push((first, last));
            let (len, bound) = (first - gap, set.gaps.pairs[0].1);
            if len == 1 && set.gaps.pairs[0].0 == 0 && bound.is_power_of_two() && gap < 2 * bound {
                // The flip keeps the first gap in place, and brings this byte to its end.
                set.gaps.pairs[0] = (gap - bound, bound + 1);
            } else if len > 0 {
                are_simple &= len == 1 || gap == 0;
                set.gaps.push((gap, len));
            }
            gap = last.wrapping_add(1);
            index += 1;
        }
        if !are_simple || gap != 0 {
            set.gaps = Pairs::NONE;
        }
        set
    }

    /// The ranges.
    pub fn ranges(&self) -> &[(u8, u8)] {
        self.ranges.get()
    }

    /// The first offset from `at` whose byte is outside the set, or `None` if there is none. It may give `None` for an
    /// input of less than eight bytes too.
    #[inline(always)]
    pub(crate) fn pass(&self, input: &[u8], mut at: usize) -> Option<usize> {
        loop {
            let Some(word) = word(input, at) else { return self.pass_near_end(input, at) };
            let outside = self.first_outside(word);
            if outside != 0 {
                return Some(at + outside.trailing_zeros() as usize / 8);
            }
            crate::base::cold_path();
            at += 8;
        }
    }

    /// The same, by the last eight bytes.
    #[inline(always)]
    fn pass_near_end(&self, input: &[u8], at: usize) -> Option<usize> {
        crate::base::cold_path();
        let word = u64::from_le_bytes(*input.last_chunk()?).checked_shr(8 * (at + 8 - input.len()) as u32)?;
        Some(at + self.first_outside(word).trailing_zeros() as usize / 8).filter(|&end| end < input.len())
    }

    /// A number whose lowest set bit is the high bit of the first byte of `word` that is outside the set. Only
    /// such a byte can carry or borrow, so nothing spoils the bytes before it.
    #[inline(always)]
    fn first_outside(&self, word: u64) -> u64 {
        if self.gaps.count > 0 {
            let mut below = 0;
            for &(flip, bound) in self.gaps.get() {
                below |= (word ^ (ONES * flip as u64)).wrapping_sub(ONES * bound as u64);
            }
            HIGH & below & !word
        } else if matches!(self.ranges.get(), [.., (_, 0x80..)]) {
            HIGH & !(within(self.ranges.get(), word) | word)
        } else {
            HIGH & (!edges_passed(self.ranges.get(), word) | word)
        }
    }
}

/// The eight bytes from `at`, if another follows them. The one comparison lets the compiler drop the
/// caller's bounds checks.
#[inline(always)]
fn word(input: &[u8], at: usize) -> Option<u64> {
    if at > input.len().checked_sub(9)? {
        return None;
    }
    Some(u64::from_le_bytes(*input[at..].first_chunk()?))
}

/// The place after the bytes that repeat the one at `at`, as indentation does, or after eight of them.
#[inline(always)]
pub(crate) fn pass_repeats(input: &[u8], at: usize) -> Option<usize> {
    let word = word(input, at)?;
    Some(at + 1 + ((word ^ word >> 8) | 1 << 56).trailing_zeros() as usize / 8)
}

/// The high bit of each ASCII byte of `word` that is in one of the ranges.
#[inline(always)]
pub(super) fn within(ranges: &[(u8, u8)], word: u64) -> u64 {
    HIGH & edges_passed(ranges, word & !HIGH) & !word
}

/// Adding 0x80 - n to seven bits sets the eighth if they are at least n. So that bit of each byte says
/// whether it has passed an odd number of the ranges' edges, and is inside.
#[inline(always)]
fn edges_passed(ranges: &[(u8, u8)], word: u64) -> u64 {
    let mut inside = 0;
    for &(first, last) in ranges {
        inside ^= word.wrapping_add(ONES * (0x80 - first as u64));
        if last < 0x7f {
            inside ^= word.wrapping_add(ONES * (0x7f - last as u64));
        }
    }
    inside
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pass_stops_at_the_first_byte_outside() {
        let sets: [&[(u8, u8)]; 10] = [
            &[(b'0', b'9')],
            &[(0, 0x7f)],
            &[(0x80, 0xff)],
            &[(0, 9), (11, 0xff)],
            &[(1, 1), (3, 0xff)],
            &[(0, 0x7e), (0x80, 0xff)],
            &[(32, 33), (35, 91), (93, 0xff)],
            &[(32, 33), (35, 38), (40, 63), (65, 0xff)],
            &[(0, 47), (58, 0xff)],
            &[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z'), (0x80, 0xff)],
        ];
        for ranges in sets {
            let set = ByteSet::new(ranges);
            for pair in 0..=u16::MAX {
                let [first, second] = pair.to_le_bytes();
                let input = [ranges[0].0, first, second, first, 0xff, 0, b'"', 10, 0];
                let is_outside = |byte: &u8| !ranges.iter().any(|&(first, last)| (first..=last).contains(byte));
                assert_eq!(set.pass(&input, 0), input.iter().position(is_outside));
                assert_eq!(set.pass(&input, 3), input[3..].iter().position(is_outside).map(|index| index + 3));
            }
        }
    }
}
