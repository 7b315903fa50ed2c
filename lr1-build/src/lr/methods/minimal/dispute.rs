//! When two contexts may share a cell.

use crate::grammar::ProductionId;
use crate::grammar::precedence::{Settled, Verdict, Winner};

/// The actions of an LALR(1) cell. Each context has the shift, if there is one, and some of the reductions.
pub(super) struct Dispute {
    pub(super) shifts: bool,
    pub(super) reductions: Vec<(ProductionId, Verdict)>,
    /// The productions that must not be reduced in place of an error.
    pub(super) exact: Vec<ProductionId>,
}

impl Dispute {
    /// Whether a cell with the reductions of both contexts serves each as well as its own would.
    ///
    /// Two contexts with the same winner have it together too, so only the conflicts need a look.
    pub(super) fn can_merge(&self, left: &[bool], right: &[bool]) -> bool {
        let (left_cell, right_cell) = (self.settle(|index| left[index]), self.settle(|index| right[index]));
        match (left_cell.winner, right_cell.winner) {
            // The error is still found before the token is shifted.
            (Winner::Nothing, other) | (other, Winner::Nothing) => {
                !matches!(other, Winner::Reduce(production) if self.exact.contains(&production))
            }
            (one, other) if one != other => false,
            _ => {
                let merged = self.settle(|index| left[index] || right[index]);
                !merged.is_conflict()
                    || merged.reductions == left_cell.reductions
                    || merged.reductions == right_cell.reductions
            }
        }
    }

    fn settle(&self, is_present: impl Fn(usize) -> bool) -> Settled {
        let mut reductions = Vec::new();
        for index in 0..self.reductions.len() {
            if is_present(index) {
                reductions.push(self.reductions[index]);
            }
        }
        Settled::new(self.shifts, &reductions)
    }
}
