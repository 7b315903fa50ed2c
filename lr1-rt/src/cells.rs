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
    /// The number at `index`, which must be in range.
    #[inline(always)]
    pub fn get(&self, index: usize) -> u32 {
        match self.width {
            1 => self.bytes[index] as u32,
            2 => u16::from_le_bytes(self.bytes.as_chunks().0[index]) as u32,
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]),
        }
    }
}
