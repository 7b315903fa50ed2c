//! The numbers that stand for cells at run time.

use lr1_rt::internals as rt;

use super::live::Live;
use super::rows::{Cell, ReductionId};
use crate::compile::cells::{CellBuf, RecordBuf};
use crate::grammar::ProductionId;

/// The fields are those of [`rt::ParseTable`].
pub(super) struct Codes {
    /// The code of each live [`Cell`].
    pub(super) of: Vec<u32>,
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
    /// Cells that hold their whole reduction, if all fit. Those that do nothing share the id 0.
    /// `sides` is the [`rt::Nonterminal`] of each column.
    pub(super) fn inline(live: &Live, sides: &[u32]) -> Option<Self> {
        const RANGE: u32 = rt::Reduction::INLINE_RANGE;
        let mut codes = Self::new(live, 2 * RANGE, 3 * RANGE);
        let mut ids = live.reductions.concat();
        ids.sort_by_key(|&id| !live.rows.reductions[id].does_nothing);
        for id in ids {
            let reduction = live.rows.reductions[id];
            if !reduction.does_nothing || codes.productions.is_empty() {
                codes.productions.push(reduction.production);
            }
            let lhs = rt::Nonterminal(side(live, sides, id));
            let bits = rt::Reduction { id: codes.productions.len() as u32 - 1, len: reduction.len, lhs }.inline()?;
            codes.of[Cell::fused(id).0 as usize] = RANGE + bits;
            codes.of[Cell::reduce(id).0 as usize] = 2 * RANGE + bits;
        }
        Some(codes)
    }

    /// The smallest cells: a reduction has two codes only if it is used both fused and not.
    pub(super) fn listed(live: &Live, sides: &[u32], smallest: bool) -> Self {
        let [only_fused, both, never_fused] = live.reductions.each_ref().map(|ids| ids.len() as u32);
        let states = live.states.len() as u32;
        let reduce = states + only_fused + both;
        let mut codes = Self::new(live, reduce, reduce + both + never_fused);
        let (mut lens, mut left_sides) = (Vec::new(), Vec::new());
        for (number, id) in (0..).zip(live.reductions.concat()) {
            codes.of[Cell::fused(id).0 as usize] = states + number;
            codes.of[Cell::reduce(id).0 as usize] = reduce + number - only_fused;
            codes.productions.push(live.rows.reductions[id].production);
            lens.push(live.rows.reductions[id].len);
            left_sides.push(side(live, sides, id));
        }
        let shapes = RecordBuf::new(&[&lens, &left_sides], smallest);
        Self { listed: Some(Listed { first_unfused: only_fused, shapes }), ..codes }
    }

    /// The codes of all but the reductions.
    fn new(live: &Live, reduce: u32, accept: u32) -> Self {
        let mut of = vec![0; live.rows.cell_limit()];
        for (state, &row) in (0..).zip(&live.states) {
            of[Cell::enter(row).0 as usize] = state;
        }
        of[Cell::ACCEPT.0 as usize] = accept;
        of[Cell::ERROR.0 as usize] = accept + 1;
        Self { of, reduce, accept, listed: None, productions: Vec::new() }
    }

    /// An array of these codes. Inline codes are for speed, and so is padding.
    pub(super) fn store(&self, cells: &[u32]) -> CellBuf {
        if self.listed.is_none() { CellBuf::padded(cells) } else { CellBuf::new(cells) }
    }

    pub(super) fn byte_len(&self) -> usize {
        self.listed.as_ref().map_or(0, |listed| listed.shapes.byte_len())
    }
}

fn side(live: &Live, sides: &[u32], id: ReductionId) -> u32 {
    sides[live.column_of[live.rows.reductions[id].lhs]]
}
