//! Finding, among many rows, the one that is most like a given row.
//!
//! The *distance* between two rows is the number of entries that only one of them has. Comparing every pair of rows
//! would take quadratic time, so an index maps the hash of an entry to the rows that have it. Distances are therefore
//! estimates. A wrong one can make the tables larger, but never incorrect.

use super::reachable::Reachable;
use super::vector::Entry;

/// The most rows that are remembered for one hash. It bounds the time of a search.
const BUCKET_SIZE: usize = 8;

/// The rows that have an entry with one hash.
#[derive(Clone, Copy)]
struct Bucket {
    /// How many rows were ever added. A new row overwrites the oldest one in a full bucket.
    added: u32,
    rows: [u32; BUCKET_SIZE],
}

#[derive(Clone, Copy)]
pub(super) struct Nearest {
    /// The number that [`RowIndex::add`] gave the row.
    pub(super) number: usize,
    pub(super) distance: usize,
}

pub(super) struct RowIndex {
    /// The number of buckets is a power of two.
    buckets: Vec<Bucket>,
    /// The number of entries of each row.
    sizes: Vec<usize>,
    /// How many entries each row shares with the one being searched for. All are zero between searches.
    shared: Vec<usize>,
}

impl RowIndex {
    pub(super) fn new(reachable: &Reachable) -> Self {
        let count = (reachable.rows.cell_limit() + 16 * reachable.terminals).next_power_of_two();
        Self {
            buckets: vec![Bucket { added: 0, rows: [0; BUCKET_SIZE] }; count],
            sizes: Vec::new(),
            shared: Vec::new(),
        }
    }

    /// Adds `row` and returns its number. Rows are numbered from 0.
    pub(super) fn add(&mut self, row: &[Entry]) -> usize {
        let (buckets, number) = (&mut self.buckets[..], self.sizes.len());
        for &entry in row {
            let bucket = &mut buckets[hash(entry) & (buckets.len() - 1)];
            bucket.rows[bucket.added as usize % BUCKET_SIZE] = number as u32;
            bucket.added += 1;
        }
        self.sizes.push(row.len());
        self.shared.push(0);
        number
    }

    /// The added row that is nearest to `row`, unless none shares an entry with it.
    pub(super) fn nearest(&mut self, row: &[Entry]) -> Option<Nearest> {
        let (buckets, shared, mut candidates) = (&self.buckets[..], &mut self.shared[..], Vec::new());
        for &entry in row {
            let bucket = &buckets[hash(entry) & (buckets.len() - 1)];
            // This loop counts by hand, because it runs several times for each cell of the table.
            let mut slot = if bucket.added as usize > BUCKET_SIZE { BUCKET_SIZE } else { bucket.added as usize };
            while slot > 0 {
                slot -= 1;
                let number = bucket.rows[slot] as usize;
                if shared[number] == 0 {
                    candidates.push(number);
                }
                shared[number] += 1;
            }
        }
        let mut best: Option<Nearest> = None;
        for number in candidates {
            let distance = (row.len() + self.sizes[number]).saturating_sub(2 * shared[number]);
            shared[number] = 0;
            if best.is_none_or(|best| distance < best.distance) {
                best = Some(Nearest { number, distance });
            }
        }
        best
    }
}

#[inline(always)]
fn hash(entry: Entry) -> usize {
    (((entry.index as u64) << 24 ^ entry.cell.0 as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 36) as usize
}
