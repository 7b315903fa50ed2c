//! Arrays of numbers in the runtime's form: little-endian bytes, with each number as narrow as the array allows.

use lr1_rt::internals::{Cells, Records};

/// A longer array is not padded, because that could waste too much space.
const MAX_PADDED_BYTES: usize = 4096;

/// An owned [`Cells`].
#[derive(Clone)]
pub(crate) struct CellBuf {
    width: u8,
    bytes: Vec<u8>,
}

impl CellBuf {
    /// Stores `numbers` in the narrowest width that holds them all.
    pub(crate) fn new(numbers: &[u32]) -> Self {
        let width = width(numbers).max(1) as usize;
        let mut bytes = vec![0; numbers.len() * width];
        write(numbers, width, width, &mut bytes);
        Self { width: width as u8, bytes }
    }

    /// Like [`Self::new`], but pads a short array to a power of two, so that a mask can replace its bounds check.
    pub(crate) fn padded(numbers: &[u32]) -> Self {
        let mut cells = Self::new(numbers);
        if cells.bytes.len() <= MAX_PADDED_BYTES {
            cells.bytes.resize(cells.bytes.len().next_power_of_two(), 0);
        }
        cells
    }

    pub(crate) fn view(&self) -> Cells<'_> {
        Cells { width: self.width, bytes: &self.bytes }
    }

    pub(crate) fn byte_len(&self) -> usize {
        self.bytes.len()
    }
}

/// An owned [`Records`].
pub(super) struct RecordBuf {
    widths: Vec<u8>,
    bytes: Vec<u8>,
}

impl RecordBuf {
    /// Each of `fields` has one number for each record. Any field but the first may be empty, and then takes no bytes.
    /// Unless the records are to be `smallest`, fields are widened until one load reads a whole record.
    pub(super) fn new(fields: &[&[u32]], smallest: bool) -> Self {
        let mut widths: Vec<u8> = fields.iter().map(|field| width(field)).collect();
        while !smallest
            && !widths.iter().sum::<u8>().is_power_of_two()
            && let Some(narrowest) = [1, 2].iter().find_map(|narrow| widths.iter().rposition(|width| width == narrow))
        {
            widths[narrowest] *= 2;
        }
        let record_width = usize::from(widths.iter().sum::<u8>());
        let (mut bytes, mut offset) = (vec![0; fields[0].len() * record_width], 0);
        for (field, &width) in fields.iter().zip(&widths) {
            write(field, width.into(), record_width, &mut bytes[offset..]);
            offset += usize::from(width);
        }
        Self { widths, bytes }
    }

    pub(super) fn view<const N: usize>(&self) -> Records<'_, N> {
        Records { widths: *self.widths.first_chunk().expect("a width for each field"), bytes: &self.bytes }
    }

    pub(super) fn byte_len(&self) -> usize {
        self.bytes.len()
    }
}

/// Writes each of `numbers` as `width` bytes, at every `stride` bytes of `bytes`.
///
/// This and [`width`] run for every cell of every table. Unoptimised, they take several times as long with iterators.
fn write(mut numbers: &[u32], width: usize, stride: usize, bytes: &mut [u8]) {
    let mut start = 0;
    while let [number, rest @ ..] = numbers {
        let mut byte = 0;
        while byte < width {
            bytes[start + byte] = (*number >> (8 * byte)) as u8;
            byte += 1;
        }
        (numbers, start) = (rest, start + stride);
    }
}

/// The bytes that the largest of `numbers` needs, or 0 if there are none.
fn width(mut numbers: &[u32]) -> u8 {
    if numbers.is_empty() {
        return 0;
    }
    let mut all_bits = 0;
    while let [number, rest @ ..] = numbers {
        (all_bits, numbers) = (all_bits | *number, rest);
    }
    match all_bits {
        0..=0xff => 1,
        0x100..=0xffff => 2,
        _ => 4,
    }
}
