//! The five ways to construct an [`Automaton`].
//!
//! | method | states | lookaheads |
//! | --- | --- | --- |
//! | `lr0` | the LR(0) collection, from [`lr0`] | every terminal, in [`slr`] |
//! | `slr` | the same | FOLLOW of the left side, in [`slr`] |
//! | `lalr` | the same | the union over all ways into a state, in [`lalr`] |
//! | `minimal` | those of `lalr`, split where merging does harm, in [`minimal`] | as `lalr`, on the split states |
//! | `canonical` | one for each LR(1) kernel, in [`canonical`] | exact |
//!
//! The last three share [`propagation`], which works out how lookaheads pass through each LR(0) kernel, and
//! [`lr1_items`], which has the LR(1) closure and goto that rest on it.
//!
//! A further method needs a variant of [`Method`], a place in `Method::ALL` (which lists the weakest first), and a
//! module here with a function from the LR(0) collection to its own automaton. The compiler then points out the
//! matches to extend: in `Method::name`, in [`build`], in the budget and in `item_sets`.

mod budget;
mod canonical;
#[cfg(any(test, feature = "cli"))]
mod item_sets;
mod lalr;
mod lr0;
mod lr1_items;
mod minimal;
mod propagation;
mod slr;
mod terminal_sets;
#[cfg(test)]
pub(crate) mod tests;

use super::automaton::Automaton;
use crate::base::diagnostics::Problem;
use crate::base::limits::Limits;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Method};
use budget::Budget;
#[cfg(any(test, feature = "cli"))]
pub(crate) use item_sets::ItemSets;

/// Constructs the automaton of all entry points. `progress` is called now and then with the number of states so far.
pub(crate) fn build(
    grammar: &Grammar,
    analysis: &Analysis,
    method: Method,
    limits: &Limits,
    progress: &mut dyn FnMut(usize),
) -> Result<Automaton, Problem> {
    let mut budget = Budget::new(grammar, method, limits, progress);
    let lr0 = lr0::collection(grammar, &mut budget)?;
    let automaton = match method {
        Method::Lr0 => slr::build(grammar, lr0, &slr::every_terminal(grammar, analysis)),
        Method::Slr => slr::build(grammar, lr0, &analysis.follow),
        Method::Lalr => lalr::build(grammar, analysis, lr0),
        // This method checks the room for conflicts itself, before it works on them.
        Method::Minimal => return minimal::build(grammar, analysis, lr0, &mut budget),
        Method::Canonical => canonical::build(grammar, analysis, lr0, &mut budget)?,
    };
    budget.check_conflicts(&automaton)?;
    Ok(automaton)
}
