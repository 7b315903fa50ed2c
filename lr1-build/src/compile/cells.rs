//! Arrays of numbers in the runtime's byte form.

use lr1_rt::internals::{Cells, Records};

const MOST_PADDED_BYTES: usize = 4096;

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
        let mut bytes = Vec::with_capacity(numbers.len() * width);
        for number in numbers {
            bytes.extend_from_slice(&number.to_le_bytes()[..width]);
        }
        Self { width: width as u8, bytes }
    }

    /// The same, but a short array is filled up to a power of two, so that reading it needs no check.
    pub(crate) fn padded(numbers: &[u32]) -> Self {
        let mut cells = Self::new(numbers);
        if cells.bytes.len() <= MOST_PADDED_BYTES {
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
    /// Each of `fields` has a number for each record, or is empty to be left out. The first is not.
    /// Unless the records are to be `smallest`, fields are widened until one load reads them all.
    pub(super) fn new(fields: &[&[u32]], smallest: bool) -> Self {
        let (mut widths, mut bytes) = (fields.iter().map(|field| width(field)).collect::<Vec<_>>(), Vec::new());
        while !smallest
            && !widths.iter().sum::<u8>().is_power_of_two()
            && let Some(narrowest) = [1, 2].iter().find_map(|narrow| widths.iter().rposition(|width| width == narrow))
        {
            widths[narrowest] *= 2;
        }
        for index in 0..fields[0].len() {
            for field in 0..fields.len() {
                if let Some(number) = fields[field].get(index) {
                    bytes.extend_from_slice(&number.to_le_bytes()[..widths[field] as usize]);
                }
            }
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

fn width(numbers: &[u32]) -> u8 {
    match numbers.iter().max() {
        None => 0,
        Some(0..=0xff) => 1,
        Some(0x100..=0xffff) => 2,
        Some(_) => 4,
    }
}
