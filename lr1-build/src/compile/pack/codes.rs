//! Chooses the *code* of each [`Cell`]: the number that stands for it in the finished tables.

use lr1_rt::internals as rt;

use super::reachable::Reachable;
use super::rows::{Cell, ReductionId};
use crate::base::collections::IdVec;
use crate::compile::cells::{CellBuf, RecordBuf};
use crate::grammar::ProductionId;

/// The codes of one table. `reduce` and `accept` are those of [`rt::ParseTable`].
pub(super) struct Codes {
    /// The code of each reachable [`Cell`].
    pub(super) by_cell: IdVec<Cell, u32>,
    pub(super) reduce: u32,
    pub(super) accept: u32,
    /// `None` where the reductions are inline.
    pub(super) listed: Option<Listed>,
    /// A production for each reduction id.
    pub(super) productions: Vec<ProductionId>,
}

/// An owned [`rt::Reductions::Listed`].
pub(super) struct Listed {
    pub(super) first_unfused: u32,
    pub(super) shapes: RecordBuf,
}

impl Codes {
    /// Codes that hold their whole reduction, or `None` if one does not fit. Reductions that run no code share the id
    /// 0, unless the parser forks. `nonterminals` has the [`rt::Nonterminal`] of each Goto column.
    pub(super) fn inline(reachable: &Reachable, nonterminals: &[u32]) -> Option<Self> {
        const RANGE: u32 = rt::Reduction::INLINE_RANGE;
        let mut codes = Self::new(reachable, 2 * RANGE, 3 * RANGE);
        let mut ids: Vec<_> = reachable.reductions.all().collect();
        ids.sort_by_key(|&id| !reachable.rows.reductions[id].does_nothing);
        for id in ids {
            let reduction = reachable.rows.reductions[id];
            if !reduction.does_nothing || codes.productions.is_empty() || !reachable.rows.forks.is_empty() {
                codes.productions.push(reduction.production);
            }
            let lhs = rt::Nonterminal(left_side(reachable, nonterminals, id));
            let bits = rt::Reduction { id: codes.productions.len() as u32 - 1, len: reduction.len, lhs }.inline()?;
            codes.by_cell[Cell::fused(id)] = RANGE + bits;
            codes.by_cell[Cell::reduce(id)] = 2 * RANGE + bits;
        }
        Some(codes)
    }

    /// Codes that index a list of reductions, and so are as small as can be. A reduction has two codes only if it
    /// occurs both fused and unfused.
    pub(super) fn listed(reachable: &Reachable, nonterminals: &[u32], smallest: bool) -> Self {
        let used = &reachable.reductions;
        let [only_fused, both, never_fused] =
            [&used.only_fused, &used.both, &used.never_fused].map(|ids| ids.len() as u32);
        let states = reachable.states.len() as u32;
        let reduce = states + only_fused + both;
        let mut codes = Self::new(reachable, reduce, reduce + both + never_fused);
        let (mut lens, mut left_sides) = (Vec::new(), Vec::new());
        for (number, id) in (0..).zip(reachable.reductions.all()) {
            codes.by_cell[Cell::fused(id)] = states + number;
            codes.by_cell[Cell::reduce(id)] = reduce + number - only_fused;
            codes.productions.push(reachable.rows.reductions[id].production);
            lens.push(reachable.rows.reductions[id].len);
            left_sides.push(left_side(reachable, nonterminals, id));
        }
        let shapes = RecordBuf::new(&[&lens, &left_sides], smallest);
        Self { listed: Some(Listed { first_unfused: only_fused, shapes }), ..codes }
    }

    /// Gives codes to the states, to accept, to error and to the forks. The caller adds those of the reductions.
    fn new(reachable: &Reachable, reduce: u32, accept: u32) -> Self {
        let mut by_cell: IdVec<Cell, u32> = vec![0; reachable.rows.cell_limit()].into();
        for (state, &row) in (0..).zip(&reachable.states) {
            by_cell[Cell::enter(row)] = state;
        }
        by_cell[Cell::ACCEPT] = accept;
        by_cell[Cell::ERROR] = accept + 1;
        for fork in reachable.rows.forks.ids() {
            by_cell[Cell::fork(fork)] = accept + 2 + fork.0;
        }
        Self { by_cell, reduce, accept, listed: None, productions: Vec::new() }
    }

    /// Stores an array of codes. A table with inline reductions is built for speed, so its arrays are padded too.
    pub(super) fn store(&self, cells: &[u32]) -> CellBuf {
        if self.listed.is_none() { CellBuf::padded(cells) } else { CellBuf::new(cells) }
    }

    pub(super) fn byte_len(&self) -> usize {
        self.listed.as_ref().map_or(0, |listed| listed.shapes.byte_len())
    }
}

fn left_side(reachable: &Reachable, nonterminals: &[u32], id: ReductionId) -> u32 {
    nonterminals[reachable.column_of[reachable.rows.reductions[id].lhs]]
}
