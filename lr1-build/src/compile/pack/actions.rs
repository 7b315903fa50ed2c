//! The layouts of the Action table.

use lr1_rt::internals::ActionTable;

use super::codes::Codes;
use super::displacement;
use super::parents::{SplitRow, SplitRows};
use super::reachable::Reachable;
use super::vector::Vectors;
use crate::base::collections::Id;
use crate::compile::cells::{CellBuf, RecordBuf};

/// Up to this many cells, the stride of a dense table is padded to a power of two, so that a lookup need not multiply.
const MAX_PADDED_CELLS: usize = 1024;

/// An owned [`ActionTable`].
pub(super) enum ActionBuf {
    Dense { stride: u32, cells: CellBuf },
    Sparse { heads: RecordBuf, rows: RecordBuf },
}

impl ActionBuf {
    pub(super) fn dense(reachable: &Reachable, codes: &Codes, smallest: bool) -> Self {
        let mut column = defaults(reachable, codes);
        if !smallest && column.len().next_power_of_two() * reachable.terminals <= MAX_PADDED_CELLS {
            column.resize(column.len().next_power_of_two(), 0);
        }
        let mut buffer = column.repeat(reachable.terminals);
        let (cells, code_of, stride) = (&mut buffer[..], &*codes.by_cell, column.len());
        for (state, row) in reachable.state_rows().enumerate() {
            for entry in reachable.rows.vectors.get(row.actions) {
                cells[entry.index as usize * stride + state] = code_of[entry.cell.index()];
            }
        }
        Self::Dense { stride: stride as u32, cells: codes.store(cells) }
    }

    pub(super) fn sparse(reachable: &Reachable, codes: &Codes, with_parents: bool, smallest: bool) -> Self {
        let SplitRows { vectors, states } = SplitRows::new(reachable, with_parents);
        let vectors: Vec<_> = vectors.iter().collect();
        let starts = displacement::place(&vectors);

        // No two vectors have the same start, so the terminal is enough as the key that tells whose a cell is.
        // A gap has a key that is no terminal.
        let len = starts.iter().max().map_or(0, |&start| start as usize) + reachable.terminals;
        let (keys, cells) = (&mut vec![reachable.terminals as u32; len][..], &mut vec![0; len][..]);
        for (&vector, &start) in vectors.iter().zip(&starts) {
            for entry in vector {
                let place = (start + entry.index) as usize;
                (keys[place], cells[place]) = (entry.index, codes.by_cell[entry.cell]);
            }
        }
        let starts_of = |row: &SplitRow| (starts[row.own.index()], starts[row.parent.index()]);
        let (own, mut parents): (Vec<u32>, Vec<u32>) = states.iter().map(starts_of).unzip();
        if states.iter().all(|row| row.parent == Vectors::EMPTY) {
            parents.clear();
        }
        Self::Sparse {
            heads: RecordBuf::new(&[&own, &parents, &defaults(reachable, codes)], smallest),
            rows: RecordBuf::new(&[keys, cells], smallest),
        }
    }

    pub(super) fn view(&self) -> ActionTable<'_> {
        match self {
            Self::Dense { stride, cells } => ActionTable::Dense { stride: *stride, cells: cells.view() },
            Self::Sparse { heads, rows } => ActionTable::Sparse { heads: heads.view(), rows: rows.view() },
        }
    }

    pub(super) fn byte_len(&self) -> usize {
        match self {
            Self::Dense { cells, .. } => cells.byte_len(),
            Self::Sparse { heads, rows } => heads.byte_len() + rows.byte_len(),
        }
    }
}

/// The code of each packed state's default.
fn defaults(reachable: &Reachable, codes: &Codes) -> Vec<u32> {
    reachable.state_rows().map(|row| codes.by_cell[row.default]).collect()
}
