//! The layouts of the Goto table.

use lr1_rt::internals::GotoTable;

use super::codes::Codes;
use super::displacement;
use super::reachable::Reachable;
use super::rows::Cell;
use super::vector::Entry;
use crate::base::collections::{Id, IdVec};
use crate::compile::cells::{CellBuf, RecordBuf};

/// An owned [`GotoTable`].
pub(super) enum GotoBuf {
    Direct(CellBuf),
    Sparse { heads: RecordBuf, columns: RecordBuf },
}

/// Where each column starts in the direct layout.
pub(super) fn place_columns(reachable: &Reachable) -> Vec<u32> {
    displacement::place(&reachable.columns.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

impl GotoBuf {
    pub(super) fn direct(reachable: &Reachable, starts: &[u32], codes: &Codes) -> Self {
        let mut buffer = vec![0; extent(reachable, starts)];
        let (cells, code_of) = (&mut buffer[..], &*codes.by_cell);
        for (column, &start) in reachable.columns.iter().zip(starts) {
            for goto in column {
                cells[(start + goto.index) as usize] = code_of[goto.cell.index()];
            }
        }
        Self::Direct(codes.store(cells))
    }

    pub(super) fn sparse(reachable: &Reachable, codes: &Codes) -> Self {
        let mut counts = vec![0; codes.by_cell.len()].into();
        let (mut defaults, mut exceptions) = (Vec::new(), Vec::new());
        for column in &reachable.columns {
            let default = commonest(column, &mut counts);
            defaults.push(codes.by_cell[default]);
            exceptions.push(column.iter().filter(|goto| goto.cell != default).copied().collect::<Vec<_>>());
        }
        // A column with no exceptions can start anywhere, since no key names it.
        let mut placed = displacement::place(
            &exceptions.iter().filter(|column| !column.is_empty()).map(Vec::as_slice).collect::<Vec<_>>(),
        );
        placed.reverse();
        let starts = exceptions.iter().map(|column| if column.is_empty() { None } else { placed.pop() });
        let starts: Vec<u32> = starts.map(Option::unwrap_or_default).collect();

        // A gap has the key of column 0 and that column's default, so a lookup that matches it is still right.
        let len = extent(reachable, &starts);
        let (mut keys, mut cells) = (vec![0; len], vec![defaults.first().copied().unwrap_or(0); len]);
        for (key, (column, start)) in (0..).zip(exceptions.iter().zip(&starts)) {
            for goto in column {
                let place = (start + goto.index) as usize;
                (keys[place], cells[place]) = (key, codes.by_cell[goto.cell]);
            }
        }
        Self::Sparse {
            heads: RecordBuf::new(&[&starts, &defaults], true),
            columns: RecordBuf::new(&[&keys, &cells], true),
        }
    }

    pub(super) fn view(&self) -> GotoTable<'_> {
        match self {
            Self::Direct(cells) => GotoTable::Direct(cells.view()),
            Self::Sparse { heads, columns } => GotoTable::Sparse { heads: heads.view(), columns: columns.view() },
        }
    }

    pub(super) fn byte_len(&self) -> usize {
        match self {
            Self::Direct(cells) => cells.byte_len(),
            Self::Sparse { heads, columns } => heads.byte_len() + columns.byte_len(),
        }
    }
}

/// The length that keeps every goto's place in range.
fn extent(reachable: &Reachable, starts: &[u32]) -> usize {
    let ends =
        reachable.columns.iter().zip(starts).filter_map(|(column, start)| Some(start + column.last()?.index + 1));
    ends.max().unwrap_or(0) as usize
}

/// The commonest cell of `column`. `counts` has a zero for every cell, before and after.
fn commonest(column: &[Entry], counts: &mut IdVec<Cell, u32>) -> Cell {
    let mut best = (0, Cell::new(0));
    for goto in column {
        counts[goto.cell] += 1;
        best = best.max((counts[goto.cell], goto.cell));
    }
    for goto in column {
        counts[goto.cell] = 0;
    }
    let (_, cell) = best;
    cell
}
