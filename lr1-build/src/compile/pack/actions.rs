//! The layouts of the Action table.

use lr1_rt::internals::ActionTable;

use super::codes::Codes;
use super::comb;
use super::live::Live;
use super::parents::Families;
use crate::compile::cells::{CellBuf, RecordBuf};

/// A dense table of at most this many cells is spread out, so that a shift finds a terminal's column.
const MOST_SPREAD_CELLS: usize = 1024;

/// An owned [`ActionTable`].
pub(super) enum ActionBuf {
    Dense { stride: u32, cells: CellBuf },
    Sparse { heads: RecordBuf, rows: RecordBuf },
}

impl ActionBuf {
    pub(super) fn dense(live: &Live, codes: &Codes, smallest: bool) -> Self {
        let mut column = defaults(live, codes);
        if !smallest && column.len().next_power_of_two() * live.terminals <= MOST_SPREAD_CELLS {
            column.resize(column.len().next_power_of_two(), 0);
        }
        let mut buffer = column.repeat(live.terminals);
        let (cells, code_of, stride) = (&mut buffer[..], &codes.of[..], column.len());
        for (state, row) in live.state_rows().enumerate() {
            let (list, mut index) = (live.rows.lists.get(row.list as usize), 0);
            while index < list.len() {
                cells[list[index] as usize * stride + state] = code_of[list[index + 1] as usize];
                index += 2;
            }
        }
        Self::Dense { stride: stride as u32, cells: codes.store(cells) }
    }

    pub(super) fn sparse(live: &Live, codes: &Codes, with_parents: bool, smallest: bool) -> Self {
        let families = Families::new(live, with_parents);
        let vectors: Vec<&[u32]> = (0..families.vectors.len()).map(|number| families.vectors.get(number)).collect();
        let places = comb::place(&vectors);

        // No two vectors start at one place, so a cell's terminal is enough to tell whose it is.
        let len = places.iter().max().map_or(0, |&start| start as usize) + live.terminals;
        let (keys, cells) = (&mut vec![live.terminals as u32; len][..], &mut vec![0; len][..]);
        for (vector, &start) in vectors.iter().zip(&places) {
            let mut index = 0;
            while index < vector.len() {
                let place = (start + vector[index]) as usize;
                (keys[place], cells[place]) = (vector[index], codes.of[vector[index + 1] as usize]);
                index += 2;
            }
        }
        let starts = |numbers: &[u32]| numbers.iter().map(|&number| places[number as usize]).collect::<Vec<_>>();
        let has_parents = families.parents.iter().any(|&parent| parent != 0);
        let parents = if has_parents { starts(&families.parents) } else { Vec::new() };
        Self::Sparse {
            heads: RecordBuf::new(&[&starts(&families.own), &parents, &defaults(live, codes)], smallest),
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

fn defaults(live: &Live, codes: &Codes) -> Vec<u32> {
    live.state_rows().map(|row| codes.of[row.default.0 as usize]).collect::<Vec<_>>()
}
