//! When two contexts may share a cell that has several actions.

use crate::grammar::ProductionId;
use crate::grammar::precedence::{Preference, Resolution, Winner};

/// The actions of an LALR(1) cell that has several, or that has a pinned reduction.
///
/// A *context* is one of the ways into the cell's state. Every context has the shift, if there is one, since a shift
/// does not depend on lookaheads. It has only some of the reductions.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Inadequacy {
    pub(super) shifts: bool,
    pub(super) reductions: Vec<(ProductionId, Preference)>,
    /// The productions that must not be reduced where a context has an error.
    pub(super) pinned: Vec<ProductionId>,
}

impl Inadequacy {
    /// Whether a cell with the reductions of both contexts serves each as well as its own cell would. `left` and
    /// `right` say for each of `reductions` whether that context has it.
    pub(super) fn can_merge(&self, left: &[bool], right: &[bool]) -> bool {
        let (left_cell, right_cell) = (self.resolve(|index| left[index]), self.resolve(|index| right[index]));
        match (left_cell.winner, right_cell.winner) {
            // A context with no action can take on a reduction: its error is still found before the token is shifted.
            (Winner::Nothing, other) | (other, Winner::Nothing) => {
                !matches!(other, Winner::Reduce(production) if self.pinned.contains(&production))
            }
            (one, other) if one != other => false,
            // The common winner also wins the merged cell. But that cell must not have a conflict that neither context
            // has, as when the shift is in conflict with `M` in one and with `N` in the other.
            _ => {
                let merged = self.resolve(|index| left[index] || right[index]);
                !merged.is_conflict()
                    || merged.reductions == left_cell.reductions
                    || merged.reductions == right_cell.reductions
            }
        }
    }

    /// Applies precedence to the cell of a context that has the reductions for which `is_present` holds.
    fn resolve(&self, is_present: impl Fn(usize) -> bool) -> Resolution {
        let mut reductions = Vec::new();
        for (index, &reduction) in self.reductions.iter().enumerate() {
            if is_present(index) {
                reductions.push(reduction);
            }
        }
        Resolution::new(self.shifts, &reductions)
    }
}
