//! Packs the Action and Goto tables into the arrays that the runtime reads (see `lr1-rt/src/tables/parser.rs`).
//!
//! The passes run in this order:
//!
//! 1. [`rows`] gives each state a default reduction, and fuses a shift or goto with a reduction that must follow it.
//! 2. [`bypass`] makes gotos step over unit productions that run no code.
//! 3. [`reachable`] drops the rows and reductions that the parser can no longer reach, and numbers the other rows.
//! 4. [`codes`] chooses the number that stands for each cell at run time.
//! 5. [`gotos`] and [`actions`] lay out the two tables. Sparse layouts overlap their vectors by [`displacement`], and
//!    similar rows share their cells through [`parents`].
//!
//! The result is a [`Packed`]. Build scripts run unoptimised, where an iterator costs several calls for each element,
//! so the few hottest loops count by hand and say so.

mod actions;
mod bypass;
mod codes;
mod displacement;
mod gotos;
mod nearest;
mod packed;
mod parents;
mod reachable;
mod rows;
#[cfg(test)]
mod tests;
mod vector;

use crate::base::collections::{IdVec, id_type};
use crate::grammar::{Grammar, Optimize, ProductionId};
use crate::lr::table::Table;
use actions::ActionBuf;
use codes::Codes;
use gotos::GotoBuf;
pub(crate) use packed::Packed;
use reachable::Reachable;
use rows::Rows;

/// Parents cost a field for each state, so an Action table up to this size may be smaller without them.
const MAX_BYTES_TO_TRY_WITHOUT_PARENTS: usize = 1 << 15;

id_type! {
    /// The code that a reduction runs. Productions that run the same code have the same class.
    ClassId
}

pub(crate) struct Options {
    /// The grammar's `%optimize`. Without one, the size of the table decides the layout.
    pub(crate) optimize: Option<Optimize>,
    /// Productions of equal class, left side and length share a reduction. A production with no class runs no code,
    /// so it may be bypassed if it has the form `A → B`.
    pub(crate) classes: IdVec<ProductionId, Option<ClassId>>,
    /// Whether to do without default reductions, fusing and bypass, so that the parser takes every textbook step.
    pub(crate) plain: bool,
}

/// The sizes at which one layout gives way to the next.
#[derive(Clone, Copy)]
struct Policy {
    /// The most cells of an Action table with inline reductions, which make each cell four bytes wide.
    inline_cells: usize,
    /// The most cells of a dense Action table.
    dense_cells: usize,
    /// The most cells that bypassing may add to the rows.
    bypass_cells: usize,
    /// Whether slower layouts are tried too, and the smallest kept.
    smallest: bool,
}

impl Policy {
    fn new(optimize: Option<Optimize>) -> Self {
        match optimize {
            Some(Optimize::Size) => Self { inline_cells: 0, dense_cells: 1 << 12, bypass_cells: 0, smallest: true },
            None => Self { inline_cells: 1 << 13, dense_cells: 96 << 10, bypass_cells: 1 << 17, smallest: false },
            Some(Optimize::Speed) => {
                Self { inline_cells: 1 << 14, dense_cells: 1 << 19, bypass_cells: 1 << 20, smallest: false }
            }
        }
    }
}

pub(crate) fn pack(grammar: &Grammar, table: &Table, options: &Options) -> Packed {
    pack_by(grammar, table, options, Policy::new(options.optimize))
}

fn pack_by(grammar: &Grammar, table: &Table, options: &Options, policy: Policy) -> Packed {
    // A default reduction also reduces on a wrong token. With a cycle or hidden left recursion in the grammar,
    // such reductions might never end.
    let is_plain = options.plain || grammar.may_reduce_for_ever();
    let mut rows = Rows::new(grammar, table, &options.classes, is_plain);
    if !is_plain {
        bypass::bypass(grammar, &mut rows, policy.bypass_cells);
    }
    let mut reachable = Reachable::new(grammar, rows, &table.starts);
    let cells = reachable.states.len().saturating_mul(table.columns);
    if !is_plain && !policy.smallest && cells <= policy.dense_cells {
        bypass::bypass_shifts(&mut reachable.rows);
        reachable = Reachable::new(grammar, reachable.rows, &table.starts);
    }

    let (codes, gotos) = choose_codes_and_gotos(&reachable, cells, policy);
    let actions = choose_actions(&reachable, &codes, cells, policy);
    Packed::new(grammar, &reachable, codes, actions, gotos)
}

/// The two are chosen together, because a reduction names its left side in the way that the Goto layout needs:
/// by the start of its column in the direct layout, and by the number of its column in the sparse one.
fn choose_codes_and_gotos(reachable: &Reachable, action_cells: usize, policy: Policy) -> (Codes, GotoBuf) {
    let starts = gotos::place_columns(reachable);
    let inline = if action_cells <= policy.inline_cells { Codes::inline(reachable, &starts) } else { None };
    let codes = inline.unwrap_or_else(|| Codes::listed(reachable, &starts, policy.smallest));
    let direct = GotoBuf::direct(reachable, &starts, &codes);
    if policy.smallest {
        let listed = Codes::listed(reachable, &Vec::from_iter(0..starts.len() as u32), true);
        let sparse = GotoBuf::sparse(reachable, &listed);
        if sparse.byte_len() + listed.byte_len() < direct.byte_len() + codes.byte_len() {
            return (listed, sparse);
        }
    }
    (codes, direct)
}

/// The smallest of the layouts that `policy` allows for the Action table.
fn choose_actions(reachable: &Reachable, codes: &Codes, action_cells: usize, policy: Policy) -> ActionBuf {
    let mut layouts = Vec::new();
    if action_cells <= policy.dense_cells {
        layouts.push(ActionBuf::dense(reachable, codes, policy.smallest));
    }
    if layouts.is_empty() || policy.smallest {
        layouts.push(ActionBuf::sparse(reachable, codes, true, policy.smallest));
    }
    if policy.smallest && layouts[0].byte_len() <= MAX_BYTES_TO_TRY_WITHOUT_PARENTS {
        layouts.push(ActionBuf::sparse(reachable, codes, false, true));
    }
    layouts.into_iter().min_by_key(ActionBuf::byte_len).expect("a layout was tried")
}
