//! The rows, reductions and gotos that a parser can reach.

use std::cmp::Reverse;

use super::rows::{Cell, Meaning, ReductionId, Row, RowId, Rows};
use crate::base::collections::IdVec;
use crate::grammar::{EntryId, Grammar, NonterminalId};
use crate::lr::automaton::StateId;

pub(super) struct Live {
    pub(super) rows: Rows,
    pub(super) terminals: usize,
    /// The row of each packed state. Those with most gotos come first, which keeps columns short.
    pub(super) states: Vec<RowId>,
    pub(super) starts: IdVec<EntryId, RowId>,
    /// Those that are only fused, those used both ways, and those never fused.
    pub(super) reductions: [Vec<ReductionId>; 3],
    /// The gotos of each nonterminal that is reduced to.
    pub(super) columns: Vec<Column>,
    pub(super) column_of: IdVec<NonterminalId, usize>,
}

/// A packed state, its cell, a later state, its cell, and so on.
pub(super) type Column = Vec<u32>;

impl Live {
    pub(super) fn new(grammar: &Grammar, rows: Rows, starts: &[StateId]) -> Self {
        let starts: IdVec<EntryId, RowId> = starts.iter().map(|start| RowId(start.0)).collect();
        let (is_used, is_reduced_to) = reach(grammar, &rows, &starts);
        let is_used = |cell: Cell| is_used[cell.0 as usize];

        let mut states: Vec<RowId> = rows.rows.ids().filter(|&id| is_used(Cell::enter(id))).collect();
        states.sort_by_key(|&id| Reverse(rows.rows[id].gotos.len()));

        let mut reductions = [Vec::new(), Vec::new(), Vec::new()];
        for id in rows.reductions.ids() {
            match (is_used(Cell::fused(id)), is_used(Cell::reduce(id))) {
                (true, false) => reductions[0].push(id),
                (true, true) => reductions[1].push(id),
                (false, true) => reductions[2].push(id),
                (false, false) => {}
            }
        }

        let (mut columns, mut column_of) = (Vec::new(), IdVec::<NonterminalId, _>::new());
        for &is_live in is_reduced_to.iter() {
            column_of.push(columns.len());
            columns.extend(is_live.then(Column::new));
        }
        for (state, &id) in states.iter().enumerate() {
            for &(lhs, cell) in &rows.rows[id].gotos {
                if is_reduced_to[lhs] {
                    columns[column_of[lhs]].extend_from_slice(&[state as u32, cell.0]);
                }
            }
        }
        Self { rows, terminals: grammar.terminals.len(), states, starts, reductions, columns, column_of }
    }

    /// The row of each packed state.
    pub(super) fn state_rows(&self) -> impl Iterator<Item = &Row> {
        self.states.iter().map(|&id| &self.rows.rows[id])
    }
}

/// Which cells are used, and which nonterminals are reduced to.
fn reach(grammar: &Grammar, rows: &Rows, starts: &[RowId]) -> (Vec<bool>, IdVec<NonterminalId, bool>) {
    let mut is_used = vec![false; rows.cell_limit()];
    let mut is_read = vec![false; rows.lists.len()];
    let mut is_reduced_to: IdVec<NonterminalId, bool> = vec![false; grammar.nonterminals.len()].into();
    let mut waiting: IdVec<NonterminalId, Vec<Cell>> = vec![Vec::new(); grammar.nonterminals.len()].into();
    let mut pending: Vec<Cell> = starts.iter().map(|&start| Cell::enter(start)).collect();
    let marks = &mut is_used[..];
    while let Some(cell) = pending.pop() {
        if std::mem::replace(&mut marks[cell.0 as usize], true) {
            continue;
        }
        match cell.meaning() {
            Meaning::Enter(id) => {
                let row = &rows.rows[id];
                pending.push(row.default);
                if !std::mem::replace(&mut is_read[row.list as usize], true) {
                    let list = rows.lists.get(row.list as usize);
                    let (mut index, len) = (1, list.len());
                    while index < len {
                        if !marks[list[index] as usize] {
                            pending.push(Cell(list[index]));
                        }
                        index += 2;
                    }
                }
                for &(lhs, target) in &row.gotos {
                    if is_reduced_to[lhs] { pending.push(target) } else { waiting[lhs].push(target) }
                }
            }
            Meaning::Fused(id) | Meaning::Reduce(id) => {
                let lhs = rows.reductions[id].lhs;
                is_reduced_to[lhs] = true;
                pending.append(&mut waiting[lhs]);
            }
            Meaning::Stop => {}
        }
    }
    (is_used, is_reduced_to)
}
