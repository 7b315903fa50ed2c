//! Stepping over the productions `A → B` that do nothing.
//!
//! Reducing by one only swaps the state on top: from `goto(p, B)` to `goto(p, A)`, with the same
//! token still to come. So `goto(p, B)` can lead to a merged row instead, which has the cells of
//! `goto(p, A)` wherever it would have reduced, and the gotos of both.

use super::rows::{Cell, Meaning, ReductionId, Row, RowId, Rows};
use crate::base::collections::{IdVec, ListInterner};
use crate::grammar::{Grammar, NonterminalId};

/// The most unit productions skipped at once. It bounds the recursion.
const MAX_CHAIN: u32 = 64;

/// What a row costs beyond its cells, in cells.
const ROW_COST: usize = 8;

/// Redirects the gotos, adding at most `budget` cells.
pub(super) fn bypass(grammar: &Grammar, rows: &mut Rows, budget: usize) {
    if !rows.reductions.iter().any(|reduction| reduction.can_be_bypassed) {
        return;
    }
    let originals = rows.rows.len();
    let mut bypass = Bypass {
        units: vec![None; originals].into(),
        parts: rows.rows.enumerate().map(|(id, row)| Vec::from_iter((!row.gotos.is_empty()).then_some(id))).collect(),
        rows,
        error: grammar.error.map(|terminal| terminal.0),
        budget,
        targets: vec![(Cell::ERROR, false); grammar.nonterminals.len()].into(),
        keys: ListInterner::new(),
        merged: Vec::new(),
    };
    for id in (0..originals as u32).map(RowId) {
        bypass.redirect(id);
    }
    for id in bypass.parts.ids().skip(originals) {
        let rows = &mut bypass.rows.rows;
        rows[id].gotos = bypass.parts[id].iter().flat_map(|&part| &rows[part].gotos).copied().collect::<Vec<_>>();
    }
}

/// Steps over the productions `A → terminal` that do nothing: the shift leads where the goto would. That
/// makes rows unlike each other, so it is for tables that store every cell.
pub(super) fn bypass_shifts(rows: &mut Rows) {
    let Rows { rows, lists, reductions } = rows;
    for row in rows.iter_mut().filter(|row| !row.gotos.is_empty()) {
        let mut list = lists.get(row.list as usize).to_vec();
        for cell in list.iter_mut().skip(1).step_by(2) {
            if let Meaning::Fused(id) = Cell(*cell).meaning()
                && reductions[id].does_nothing
                && reductions[id].len == 1
                && let Some(goto) = row.gotos.iter().find(|goto| goto.0 == reductions[id].lhs)
            {
                *cell = goto.1.0;
            }
        }
        row.list = lists.intern(&list).0;
    }
}

struct Bypass<'a> {
    rows: &'a mut Rows,
    error: Option<u32>,
    budget: usize,
    /// The reductions that can be bypassed in each original row, once looked for.
    units: IdVec<RowId, Option<Vec<ReductionId>>>,
    /// The original rows whose gotos each row has.
    parts: IdVec<RowId, Vec<RowId>>,
    /// The gotos of the row in hand, and whether each is redirected already.
    targets: IdVec<NonterminalId, (Cell, bool)>,
    /// A row, then where each of its unit reductions leads.
    keys: ListInterner,
    /// The row for each key.
    merged: Vec<RowId>,
}

impl Bypass<'_> {
    fn redirect(&mut self, id: RowId) {
        let mut gotos = self.rows.rows[id].gotos.clone();
        for &(lhs, cell) in &gotos {
            self.targets[lhs] = (cell, false);
        }
        for (lhs, cell) in &mut gotos {
            *cell = self.target(*lhs, 0);
        }
        self.rows.rows[id].gotos = gotos;
    }

    /// Where `lhs` leads from the row in hand.
    fn target(&mut self, lhs: NonterminalId, depth: u32) -> Cell {
        let (cell, is_done) = self.targets[lhs];
        if is_done || depth == MAX_CHAIN {
            return cell;
        }
        let cell = match cell.meaning() {
            Meaning::Fused(id) if self.rows.reductions[id].can_be_bypassed => {
                self.target(self.rows.reductions[id].lhs, depth + 1)
            }
            Meaning::Enter(row) if self.budget > 0 => Cell::enter(self.merged_row(row, depth)),
            _ => cell,
        };
        self.targets[lhs] = (cell, true);
        cell
    }

    fn merged_row(&mut self, row: RowId, depth: u32) -> RowId {
        let rows = &*self.rows;
        let units = self.units[row].get_or_insert_with(|| unit_reductions(rows, row));
        if units.is_empty() {
            return row;
        }
        let mut key = vec![row.0];
        for unit in units.clone() {
            key.extend([unit.0, self.target(self.rows.reductions[unit].lhs, depth + 1).0]);
        }
        let (number, is_new) = self.keys.intern(&key);
        if is_new {
            let mut merged = row;
            for step in key[1..].chunks(2) {
                merged = self.merge(merged, ReductionId(step[0]), Cell(step[1])).unwrap_or(merged);
            }
            self.merged.push(merged);
        }
        self.merged[number as usize]
    }

    /// A row like `lower`, but where that reduces by `unit` it goes on as from `target`.
    fn merge(&mut self, lower: RowId, unit: ReductionId, target: Cell) -> Option<RowId> {
        let Rows { rows, lists, .. } = &mut *self.rows;
        let mut parts = self.parts[lower].clone();
        let (upper_list, upper_default) = match target.meaning() {
            Meaning::Enter(upper) => {
                for &part in &self.parts[upper] {
                    if !parts.contains(&part) {
                        if parts.iter().any(|&known| share_a_goto(&rows[known], &rows[part])) {
                            return None;
                        }
                        parts.push(part);
                    }
                }
                (lists.get(rows[upper].list as usize), rows[upper].default)
            }
            Meaning::Fused(reduction) => (&[][..], Cell::reduce(reduction)),
            Meaning::Reduce(_) | Meaning::Stop => return None,
        };
        // Recovery would find `error` in a state that does not have it.
        let is_in =
            |list: &[u32], error| list.chunks(2).any(|pair| pair[0] == error && pair[1] != Cell::reduce(unit).0);
        if self
            .error
            .is_some_and(|error| is_in(upper_list, error) || is_in(lists.get(rows[lower].list as usize), error))
        {
            return None;
        }
        let Row { origin, list, default, .. } = rows[lower];
        let chain =
            |row: RowId| if rows[row].merged.is_empty() { vec![rows[row].origin] } else { rows[row].merged.clone() };
        let upper = if let Meaning::Enter(upper) = target.meaning() { chain(upper) } else { Vec::new() };
        let merged = if default == Cell::reduce(unit) { [chain(lower), upper] } else { [upper, chain(lower)] }.concat();
        let (list, default) =
            substitute((lists.get(list as usize), default), Cell::reduce(unit), (upper_list, upper_default));
        let gotos: usize = parts.iter().map(|&part| rows[part].gotos.len()).sum();
        self.budget = self.budget.saturating_sub(ROW_COST + list.len() / 2 + gotos);
        self.parts.push(parts);
        Some(rows.push(Row { origin, merged, list: lists.intern(&list).0, default, gotos: Vec::new() }))
    }
}

fn unit_reductions(rows: &Rows, row: RowId) -> Vec<ReductionId> {
    let Row { list, default, .. } = rows.rows[row];
    let (list, mut units, mut index) = (rows.lists.get(list as usize), Vec::new(), 1);
    let mut note = |cell: Cell| {
        if let Meaning::Reduce(id) = cell.meaning()
            && rows.reductions[id].can_be_bypassed
            && !units.contains(&id)
        {
            units.push(id);
        }
    };
    note(default);
    while index < list.len() {
        note(Cell(list[index]));
        index += 2;
    }
    units
}

/// Both are original rows, so their gotos are sorted.
fn share_a_goto(left: &Row, right: &Row) -> bool {
    left.gotos.iter().any(|goto| right.gotos.binary_search_by_key(&goto.0, |other| other.0).is_ok())
}

/// The list and default of `lower`, with the cells of `upper` in place of `unit`.
fn substitute(lower: (&[u32], Cell), unit: Cell, upper: (&[u32], Cell)) -> (Vec<u32>, Cell) {
    let default = if lower.1 == unit { upper.1 } else { lower.1 };
    let (lower_len, upper_len) = (lower.0.len(), upper.0.len());
    let mut list = vec![0; lower_len + upper_len];
    let (cells, mut below, mut above, mut len) = (&mut list[..], 0, 0, 0);
    while below < lower_len || above < upper_len {
        let in_lower = above == upper_len || below < lower_len && lower.0[below] <= upper.0[above];
        let terminal = if in_lower { lower.0[below] } else { upper.0[above] };
        let (mut cell, mut instead) = (lower.1.0, upper.1.0);
        if in_lower {
            cell = lower.0[below + 1];
            below += 2;
        }
        if above < upper_len && upper.0[above] == terminal {
            instead = upper.0[above + 1];
            above += 2;
        }
        if cell == unit.0 {
            cell = instead;
        }
        if cell != default.0 {
            (cells[len], cells[len + 1]) = (terminal, cell);
            len += 2;
        }
    }
    list.truncate(len);
    (list, default)
}
