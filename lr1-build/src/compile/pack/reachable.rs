//! Finds the rows, reductions and gotos that a parser can still reach after fusing and bypassing.
//!
//! The rows that remain are the *packed states*, which are the states that the runtime knows.

use std::cmp::Reverse;

use super::rows::{Cell, CellKind, ReductionId, Row, RowId, Rows};
use super::vector::{Entry, VectorId};
use crate::base::collections::{Id, IdVec};
use crate::grammar::{EntryId, Grammar, NonterminalId};
use crate::lr::automaton::StateId;

pub(super) struct Reachable {
    pub(super) rows: Rows,
    pub(super) terminals: usize,
    /// The row of each packed state. Those with most gotos come first, which keeps columns short.
    pub(super) states: Vec<RowId>,
    pub(super) starts: IdVec<EntryId, RowId>,
    pub(super) reductions: UsedReductions,
    /// The Goto column of each nonterminal that the parser reduces to, as a vector indexed by packed state.
    pub(super) columns: Vec<Vec<Entry>>,
    /// The place in `columns` of each such nonterminal.
    pub(super) column_of: IdVec<NonterminalId, usize>,
}

/// The reachable reductions, grouped by the kinds of cell in which they occur.
#[derive(Default)]
pub(super) struct UsedReductions {
    pub(super) only_fused: Vec<ReductionId>,
    pub(super) both: Vec<ReductionId>,
    pub(super) never_fused: Vec<ReductionId>,
}

impl UsedReductions {
    /// The three groups in turn. In this order the fused reductions are adjacent, and so are the unfused ones.
    pub(super) fn all(&self) -> impl Iterator<Item = ReductionId> {
        self.only_fused.iter().chain(&self.both).chain(&self.never_fused).copied()
    }
}

impl Reachable {
    pub(super) fn new(grammar: &Grammar, rows: Rows, starts: &[StateId]) -> Self {
        let starts: IdVec<EntryId, RowId> = starts.iter().map(|start| RowId(start.0)).collect();
        let (is_used, is_reduced_to) = reach(grammar, &rows, &starts);

        let mut states: Vec<RowId> = rows.rows.ids().filter(|&id| is_used[Cell::enter(id)]).collect();
        states.sort_by_cached_key(|&id| Reverse(rows.rows[id].gotos.len()));

        let mut reductions = UsedReductions::default();
        for id in rows.reductions.ids() {
            match (is_used[Cell::fused(id)], is_used[Cell::reduce(id)]) {
                (true, false) => reductions.only_fused.push(id),
                (true, true) => reductions.both.push(id),
                (false, true) => reductions.never_fused.push(id),
                (false, false) => {}
            }
        }

        let (mut columns, mut column_of) = (Vec::new(), IdVec::<NonterminalId, _>::new());
        for &has_column in is_reduced_to.iter() {
            column_of.push(columns.len());
            columns.extend(has_column.then(Vec::new));
        }
        for (state, &id) in states.iter().enumerate() {
            for &(lhs, cell) in &rows.rows[id].gotos {
                if is_reduced_to[lhs] {
                    columns[column_of[lhs]].push(Entry { index: state as u32, cell });
                }
            }
        }
        Self { terminals: rows.columns, rows, states, starts, reductions, columns, column_of }
    }

    /// The row of each packed state.
    pub(super) fn state_rows(&self) -> impl Iterator<Item = &Row> {
        self.states.iter().map(|&id| &self.rows.rows[id])
    }
}

/// Finds which cells are used, and which nonterminals the parser reduces to.
///
/// A goto is used only if its row is reached and a reduction to its nonterminal is too. Until then it waits.
fn reach(grammar: &Grammar, rows: &Rows, starts: &[RowId]) -> (IdVec<Cell, bool>, IdVec<NonterminalId, bool>) {
    let mut is_used = vec![false; rows.cell_limit()];
    let mut is_read: IdVec<VectorId, bool> = vec![false; rows.vectors.len()].into();
    let mut is_reduced_to: IdVec<NonterminalId, bool> = vec![false; grammar.nonterminals.len()].into();
    let mut waiting: IdVec<NonterminalId, Vec<Cell>> = vec![Vec::new(); grammar.nonterminals.len()].into();
    let mut pending: Vec<Cell> = starts.iter().map(|&start| Cell::enter(start)).collect();
    let marks = &mut is_used[..];
    while let Some(cell) = pending.pop() {
        if std::mem::replace(&mut marks[cell.index()], true) {
            continue;
        }
        match cell.kind() {
            CellKind::Enter(id) => {
                let row = &rows.rows[id];
                pending.push(row.default);
                if !std::mem::replace(&mut is_read[row.actions], true) {
                    for entry in rows.vectors.get(row.actions) {
                        if !marks[entry.cell.index()] {
                            pending.push(entry.cell);
                        }
                    }
                }
                for &(lhs, target) in &row.gotos {
                    if is_reduced_to[lhs] { pending.push(target) } else { waiting[lhs].push(target) }
                }
            }
            CellKind::Fused(id) | CellKind::Reduce(id) => {
                let lhs = rows.reductions[id].lhs;
                is_reduced_to[lhs] = true;
                pending.append(&mut waiting[lhs]);
            }
            CellKind::Fork(id) => pending.extend(&rows.forks[id]),
            CellKind::Stop => {}
        }
    }
    (is_used.into(), is_reduced_to)
}
