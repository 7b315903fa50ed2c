//! Table to packed table: what the runtime reads.
//!
//! [`rows`] gives each state a default reduction and fuses the states that can only reduce,
//! [`bypass`] steps over unit productions, [`live`] drops what is then out of reach, and
//! [`actions`] and [`gotos`] lay the rest out. The loops over cells count by hand, as build scripts
//! run unoptimised.

mod actions;
mod bypass;
mod codes;
mod comb;
mod gotos;
mod live;
mod packed;
mod parents;
mod rows;
#[cfg(test)]
mod tests;

use crate::base::collections::{IdVec, id_type};
use crate::grammar::{Grammar, Optimize, ProductionId};
use crate::lr::table::Table;
use actions::ActionBuf;
use codes::Codes;
use gotos::GotoBuf;
use live::Live;
pub(crate) use packed::Packed;
use rows::Rows;

const MAX_BYTES_WHERE_PARENTS_MAY_NOT_PAY: usize = 1 << 15;

id_type! {
    /// What a production does when it is reduced.
    ClassId
}

pub(crate) struct Options {
    /// `None` chooses by size.
    pub(crate) optimize: Option<Optimize>,
    /// Productions of equal class, left side and length share a reduction. One with no class does
    /// nothing, so `A → B` may be bypassed.
    pub(crate) classes: IdVec<ProductionId, Option<ClassId>>,
    /// No default reductions, fusing or bypass: the parser takes the steps of the plain table.
    pub(crate) plain: bool,
}

/// The sizes at which one layout gives way to the next.
#[derive(Clone, Copy)]
struct Policy {
    /// The most Action cells that are four bytes wide, with their reductions inline.
    inline_cells: usize,
    /// The most Action cells that are all stored.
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
    // A default reduction reduces on wrong tokens, and nobody has checked that this ends.
    let is_exact = options.plain || grammar.may_reduce_for_ever();
    let mut rows = Rows::new(grammar, table, &options.classes, is_exact);
    if !is_exact {
        bypass::bypass(grammar, &mut rows, policy.bypass_cells);
    }
    let mut live = Live::new(grammar, rows, &table.starts);
    let cells = live.states.len().saturating_mul(grammar.terminals.len());
    if !is_exact && !policy.smallest && cells <= policy.dense_cells {
        bypass::bypass_shifts(&mut live.rows);
        live = Live::new(grammar, live.rows, &table.starts);
    }

    let columns = gotos::place_columns(&live);
    let inline = if cells <= policy.inline_cells { Codes::inline(&live, &columns) } else { None };
    let mut codes = inline.unwrap_or_else(|| Codes::listed(&live, &columns, policy.smallest));
    let mut gotos = GotoBuf::direct(&live, &columns, &codes);
    if policy.smallest {
        let listed = Codes::listed(&live, &Vec::from_iter(0..columns.len() as u32), true);
        let sparse = GotoBuf::sparse(&live, &listed);
        if sparse.byte_len() + listed.byte_len() < gotos.byte_len() + codes.byte_len() {
            (gotos, codes) = (sparse, listed);
        }
    }

    let mut layouts = Vec::new();
    if cells <= policy.dense_cells {
        layouts.push(ActionBuf::dense(&live, &codes, policy.smallest));
    }
    if layouts.is_empty() || policy.smallest {
        layouts.push(ActionBuf::sparse(&live, &codes, true, policy.smallest));
    }
    if policy.smallest && layouts[0].byte_len() <= MAX_BYTES_WHERE_PARENTS_MAY_NOT_PAY {
        layouts.push(ActionBuf::sparse(&live, &codes, false, true));
    }
    let actions = layouts.into_iter().min_by_key(ActionBuf::byte_len).expect("a layout was tried");
    Packed::new(grammar, &live, codes, actions, gotos)
}
