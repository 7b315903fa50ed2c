//! Arrays of numbers stored as bytes.

/// An array of little-endian numbers, each `width` bytes wide.
///
/// A byte string is one token to rustc, however long, where an array literal is two per number.
/// In a generated module `width` is a constant, so [`Cells::get`] compiles to one load.
#[derive(Clone, Copy, Debug)]
pub struct Cells<'t> {
    /// 1, 2 or 4.
    pub width: u8,
    /// The numbers, one after the other.
    pub bytes: &'t [u8],
}

impl Cells<'_> {
    /// The number at `index`, which must be in range. If there are a power of two of them, a mask takes
    /// the place of the bounds check.
    #[inline(always)]
    pub fn get(&self, mut index: usize) -> u32 {
        let len = self.bytes.len() >> (self.width / 2);
        if len & len.wrapping_sub(1) == 0 {
            index &= len.wrapping_sub(1);
        }
        match self.width {
            1 => self.bytes[index] as u32,
            2 => u16::from_le_bytes(self.bytes.as_chunks().0[index]) as u32,
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]),
        }
    }
}

/// An array of records of `N` numbers. What is read together lies together, and costs one cache miss.
#[derive(Clone, Copy, Debug)]
pub struct Records<'t, const N: usize> {
    /// The bytes of each field: 1, 2 or 4, or 0 for one that is left out and reads as zero.
    pub widths: [u8; N],
    /// The records, one after the other.
    pub bytes: &'t [u8],
}

impl<const N: usize> Records<'_, N> {
    /// The record at `index`, which must be in range.
    #[inline(always)]
    pub fn get(&self, index: u32) -> [u32; N] {
        // An iterator would be slow in the unoptimised builds that users test with.
        let (mut size, mut field) = (0, 0);
        while field < N {
            size += self.widths[field] as usize;
            field += 1;
        }
        let start = index as usize * size;
        let mut bits = match size {
            4 => u32::from_le_bytes(self.bytes.as_chunks().0[index as usize]) as u128,
            8 => u64::from_le_bytes(self.bytes.as_chunks().0[index as usize]) as u128,
            _ => {
                let mut bytes = [0; 16];
                bytes[..size].copy_from_slice(&self.bytes[start..start + size]);
                u128::from_le_bytes(bytes)
            }
        };
        let mut record = [0; N];
        field = 0;
        while field < N {
            let width = 8 * self.widths[field];
            record[field] = (bits & ((1 << width) - 1)) as u32;
            bits >>= width;
            field += 1;
        }
        record
    }
}
