//! How precedence and `%shift` resolve a cell of the table that has several actions.

use std::cmp::Ordering;

use super::{Associativity, Grammar, Precedence, ProductionId, TerminalId};

/// Which action the grammar prefers, of one reduction and the shift of one terminal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Preference {
    /// The shift wins by `%shift`.
    ExplicitShift,
    /// The shift wins by precedence.
    Shift,
    /// The reduction wins by precedence.
    Reduce,
    /// Neither wins: `%nonassoc` makes the terminal a syntax error.
    Error,
    /// One of them has no precedence, or they tie on a `%precedence` level.
    Undecided,
}

/// What the parser does in a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Winner {
    /// The cell is empty.
    Nothing,
    Shift,
    Reduce(ProductionId),
    /// `%nonassoc` made it an error, whatever reductions remain.
    Error,
}

/// What is left of a cell once precedence and `%shift` have been applied.
pub(crate) struct Resolution {
    /// Of several actions that remain, the shift wins, or else the earliest production.
    pub(crate) winner: Winner,
    /// The reductions that remain, in rising order.
    pub(crate) reductions: Vec<ProductionId>,
    /// The reductions whose precedence was used.
    pub(crate) by_precedence: Vec<ProductionId>,
}

impl Preference {
    pub(crate) fn new(grammar: &Grammar, production: ProductionId, terminal: TerminalId) -> Self {
        let production = &grammar.productions[production];
        if production.yields_to.contains(&terminal) {
            return Self::ExplicitShift;
        }
        let (Some(reduce), Some(shift)) = (production.precedence, grammar.terminals[terminal].precedence) else {
            return Self::Undecided;
        };
        Self::of(reduce, shift)
    }

    /// Compares the precedence of a production with that of a terminal.
    pub(crate) fn of(reduce: Precedence, shift: Precedence) -> Self {
        match (reduce.level.cmp(&shift.level), shift.associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Self::Reduce,
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Self::Shift,
            (Ordering::Equal, Associativity::Non) => Self::Error,
            (Ordering::Equal, Associativity::Unspecified) => Self::Undecided,
        }
    }
}

impl Resolution {
    /// Resolves a cell that has `reductions`, and a shift if `shifts`.
    ///
    /// As in Yacc, the reductions are compared with the shift one by one, in rising order. Once the shift has lost, the
    /// later reductions remain whatever their precedence: if the first of two beats the shift and the second would
    /// lose to it, the two are still in conflict with each other.
    pub(crate) fn new(shifts: bool, reductions: &[(ProductionId, Preference)]) -> Self {
        let winner = if shifts { Winner::Shift } else { Winner::Nothing };
        let mut cell = Self { winner, reductions: Vec::new(), by_precedence: Vec::new() };
        for &(production, preference) in reductions {
            match (cell.winner, preference) {
                (_, Preference::ExplicitShift) if shifts => {}
                (Winner::Shift, Preference::Shift) => cell.by_precedence.push(production),
                (Winner::Shift, Preference::Error) => {
                    cell.by_precedence.push(production);
                    cell.winner = Winner::Error;
                }
                (Winner::Shift, Preference::Reduce) => {
                    cell.by_precedence.push(production);
                    cell.reductions.push(production);
                    cell.winner = Winner::Reduce(cell.reductions[0]);
                }
                (Winner::Nothing, _) => {
                    cell.reductions.push(production);
                    cell.winner = Winner::Reduce(production);
                }
                _ => cell.reductions.push(production),
            }
        }
        cell
    }

    /// Whether more than one action remains.
    pub(crate) fn is_conflict(&self) -> bool {
        self.reductions.len() + usize::from(self.winner == Winner::Shift) > 1
    }
}
