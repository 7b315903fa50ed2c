//! The layouts of the Goto table.

use lr1_rt::internals::GotoTable;

use super::codes::Codes;
use super::comb;
use super::live::Live;
use crate::compile::cells::{CellBuf, RecordBuf};

/// An owned [`GotoTable`].
pub(super) enum GotoBuf {
    Direct(CellBuf),
    Sparse { heads: RecordBuf, columns: RecordBuf },
}

/// Where each column starts in the direct layout.
pub(super) fn place_columns(live: &Live) -> Vec<u32> {
    comb::place(&live.columns.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

impl GotoBuf {
    pub(super) fn direct(live: &Live, starts: &[u32], codes: &Codes) -> Self {
        let mut buffer = vec![0; extent(live, starts)];
        let (cells, code_of) = (&mut buffer[..], &codes.of[..]);
        for (column, &start) in live.columns.iter().zip(starts) {
            let (column, mut index) = (&column[..], 0);
            while index < column.len() {
                cells[(start + column[index]) as usize] = code_of[column[index + 1] as usize];
                index += 2;
            }
        }
        Self::Direct(codes.store(cells))
    }

    pub(super) fn sparse(live: &Live, codes: &Codes) -> Self {
        let mut counts = vec![0; codes.of.len()];
        let (mut defaults, mut exceptions) = (Vec::new(), Vec::new());
        for column in &live.columns {
            let default = commonest(column, &mut counts);
            defaults.push(codes.of[default as usize]);
            exceptions.push(column.chunks(2).filter(|goto| goto[1] != default).flatten().copied().collect::<Vec<_>>());
        }
        // A column with no exceptions can start anywhere, since no key names it.
        let mut placed =
            comb::place(&exceptions.iter().filter(|e| !e.is_empty()).map(Vec::as_slice).collect::<Vec<_>>());
        placed.reverse();
        let starts = exceptions.iter().map(|column| if column.is_empty() { None } else { placed.pop() });
        let starts: Vec<u32> = starts.map(Option::unwrap_or_default).collect();

        // A gap answers to column 0, with its default.
        let len = extent(live, &starts);
        let (mut keys, mut cells) = (vec![0; len], vec![defaults.first().copied().unwrap_or(0); len]);
        for (key, (column, start)) in (0..).zip(exceptions.iter().zip(&starts)) {
            for goto in column.chunks(2) {
                let place = (start + goto[0]) as usize;
                (keys[place], cells[place]) = (key, codes.of[goto[1] as usize]);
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
fn extent(live: &Live, starts: &[u32]) -> usize {
    let ends =
        live.columns.iter().zip(starts).filter_map(|(column, start)| Some(start + column.iter().nth_back(1)? + 1));
    ends.max().unwrap_or(0) as usize
}

/// `counts` has a zero for every cell, before and after.
fn commonest(column: &[u32], counts: &mut [u32]) -> u32 {
    let mut best = (0, 0);
    for goto in column.chunks(2) {
        counts[goto[1] as usize] += 1;
        best = best.max((counts[goto[1] as usize], goto[1]));
    }
    for goto in column.chunks(2) {
        counts[goto[1] as usize] = 0;
    }
    best.1
}
