//! Makes the parser step over *unit productions*, `A → B`, that run no code.
//!
//! Reducing by one only swaps the state on top of the stack, from `goto(p, B)` to `goto(p, A)`, and the same token is
//! still to come. So the goto on `B` can lead to a *merged row* instead. That row has the cells of `goto(p, A)`
//! wherever `goto(p, B)` would have reduced, and it has the gotos of both. With `Sum → Sum + Term | Term` and
//! `Term → Term * NUM | NUM`:
//!
//! ```text
//!                           "*"        "+"                  end
//! lower: goto(p, Term)      shift 5    reduce Sum → Term    reduce Sum → Term
//! upper: goto(p, Sum)                  shift 6              accept
//! merged                    shift 5    shift 6              accept
//! ```
//!
//! The *lower* row is the one that reduces, and the *upper* row is the one to which that reduction leads.

use super::rows::{Cell, CellKind, ReductionId, Row, RowId, Rows};
use super::vector::{Entry, WithDefault, for_each_pair};
use crate::base::collections::{FastMap, IdVec};
use crate::grammar::{Grammar, NonterminalId, TerminalId};
use crate::lr::automaton::StateId;

/// The most unit productions skipped at once. It bounds the recursion.
const MAX_CHAIN: u32 = 64;

/// What a merged row takes from the budget besides its entries, counted in cells.
const ROW_COST: usize = 8;

/// Redirects the gotos, adding at most `budget` cells.
pub(super) fn bypass(grammar: &Grammar, rows: &mut Rows, budget: usize) {
    if !rows.reductions.iter().any(|reduction| reduction.can_be_bypassed) {
        return;
    }
    let originals = rows.rows.len();
    let mut bypass = Bypass {
        units: vec![None; originals].into(),
        goto_sources: rows
            .rows
            .enumerate()
            .map(|(id, row)| Vec::from_iter((!row.gotos.is_empty()).then_some(id)))
            .collect(),
        rows,
        error: grammar.error,
        budget,
        targets: vec![Target::Original(Cell::ERROR); grammar.nonterminals.len()].into(),
        merged: FastMap::default(),
    };
    for id in (0..originals as u32).map(RowId) {
        bypass.redirect(id);
    }
    // Merged rows get their gotos only now, so that they copy the redirected ones.
    for id in bypass.goto_sources.ids().skip(originals) {
        let rows = &mut bypass.rows.rows;
        rows[id].gotos = bypass.goto_sources[id].iter().flat_map(|&source| &rows[source].gotos).copied().collect();
    }
}

/// Steps over the productions `A → terminal` that run no code: the shift leads where the goto on `A` would.
/// That makes rows unlike each other, so it is only for dense tables, which store every cell anyway.
pub(super) fn bypass_shifts(rows: &mut Rows) {
    let Rows { rows, vectors, reductions, .. } = rows;
    for row in rows.iter_mut().filter(|row| !row.gotos.is_empty()) {
        let mut actions = vectors.get(row.actions).to_vec();
        for entry in &mut actions {
            if let CellKind::Fused(id) = entry.cell.kind()
                && reductions[id].does_nothing
                && reductions[id].len == 1
                && let Some(&(_, target)) = row.gotos.iter().find(|&&(lhs, _)| lhs == reductions[id].lhs)
            {
                entry.cell = target;
            }
        }
        row.actions = vectors.intern(&actions);
    }
}

/// Where a goto of the row that is being redirected leads.
#[derive(Clone, Copy)]
enum Target {
    Original(Cell),
    Redirected(Cell),
}

struct Bypass<'a> {
    rows: &'a mut Rows,
    error: Option<TerminalId>,
    /// How many more cells may be added.
    budget: usize,
    /// The reductions that can be bypassed in each original row. They are found when first needed.
    units: IdVec<RowId, Option<Vec<ReductionId>>>,
    /// The original rows whose gotos each row has.
    goto_sources: IdVec<RowId, Vec<RowId>>,
    /// The gotos of the row that is being redirected.
    targets: IdVec<NonterminalId, Target>,
    /// The merged rows so far, by their lower row and by where each of its unit reductions leads.
    merged: FastMap<(RowId, Vec<Cell>), RowId>,
}

impl Bypass<'_> {
    fn redirect(&mut self, id: RowId) {
        let mut gotos = self.rows.rows[id].gotos.clone();
        for &(lhs, cell) in &gotos {
            self.targets[lhs] = Target::Original(cell);
        }
        for (lhs, cell) in &mut gotos {
            *cell = self.target(*lhs, 0);
        }
        self.rows.rows[id].gotos = gotos;
    }

    /// Where the goto on `lhs` leads once it is redirected. `depth` unit productions have been stepped over so far.
    fn target(&mut self, lhs: NonterminalId, depth: u32) -> Cell {
        let cell = match self.targets[lhs] {
            Target::Original(cell) if depth < MAX_CHAIN => cell,
            Target::Original(cell) | Target::Redirected(cell) => return cell,
        };
        let cell = match cell.kind() {
            CellKind::Fused(id) if self.rows.reductions[id].can_be_bypassed => {
                self.target(self.rows.reductions[id].lhs, depth + 1)
            }
            CellKind::Enter(row) if self.budget > 0 => Cell::enter(self.merged_row(row, depth)),
            _ => cell,
        };
        self.targets[lhs] = Target::Redirected(cell);
        cell
    }

    /// A row that does what `row` does, without as many of its unit reductions as can be merged away.
    fn merged_row(&mut self, row: RowId, depth: u32) -> RowId {
        let rows = &*self.rows;
        let units = self.units[row].get_or_insert_with(|| unit_reductions(rows, row));
        if units.is_empty() {
            return row;
        }
        let units = units.clone();
        let targets = units.iter().map(|&unit| self.target(self.rows.reductions[unit].lhs, depth + 1)).collect();
        let key = (row, targets);
        if let Some(&merged) = self.merged.get(&key) {
            return merged;
        }
        let (_, targets) = &key;
        let mut merged = row;
        for (&unit, &target) in units.iter().zip(targets) {
            merged = self.merge(merged, unit, target).unwrap_or(merged);
        }
        self.merged.insert(key, merged);
        merged
    }

    /// Adds a row like `lower`, except that in place of reducing by `unit` it does what `target` leads to.
    /// Returns `None` if no single row can stand for both.
    fn merge(&mut self, lower: RowId, unit: ReductionId, target: Cell) -> Option<RowId> {
        let (rows, unit) = (&*self.rows, Cell::reduce(unit));
        let (upper_actions, upper_states, goto_sources) = match target.kind() {
            CellKind::Enter(upper) => {
                let goto_sources = self.joint_goto_sources(lower, upper)?;
                (actions(rows, upper), states(&rows.rows[upper]), goto_sources)
            }
            CellKind::Fused(reduction) => {
                let always_reduce = WithDefault { entries: &[], default: Cell::reduce(reduction) };
                (always_reduce, &[][..], self.goto_sources[lower].clone())
            }
            CellKind::Reduce(_) | CellKind::Fork(_) | CellKind::Stop => return None,
        };
        let lower_actions = actions(rows, lower);

        // If either row acts on `error`, a merged row would make recovery see that action where the plain table has
        // none.
        if let Some(TerminalId(error)) = self.error {
            let acts_on_error = |entry: &Entry| entry.index == error && entry.cell != unit;
            if upper_actions.entries.iter().any(acts_on_error) || lower_actions.entries.iter().any(acts_on_error) {
                return None;
            }
        }

        let lower_states = states(&rows.rows[lower]);
        let (merged, default) = if lower_actions.default == unit {
            ([lower_states, upper_states].concat(), upper_actions.default)
        } else {
            ([upper_states, lower_states].concat(), lower_actions.default)
        };
        let mut entries = Vec::with_capacity(lower_actions.entries.len() + upper_actions.entries.len());
        for_each_pair(lower_actions, upper_actions, |index, lower_cell, upper_cell| {
            let cell = if lower_cell == unit { upper_cell } else { lower_cell };
            if cell != default {
                entries.push(Entry { index, cell });
            }
        });

        let gotos: usize = goto_sources.iter().map(|&source| rows.rows[source].gotos.len()).sum();
        self.budget = self.budget.saturating_sub(ROW_COST + entries.len() + gotos);
        self.goto_sources.push(goto_sources);
        let (state, actions) = (rows.rows[lower].state, self.rows.vectors.intern(&entries));
        Some(self.rows.rows.push(Row { state, merged, actions, default, gotos: Vec::new() }))
    }

    /// The original rows whose gotos a merged row needs, or `None` if two of them have a goto on one nonterminal.
    fn joint_goto_sources(&self, lower: RowId, upper: RowId) -> Option<Vec<RowId>> {
        let (rows, mut sources) = (&self.rows.rows, self.goto_sources[lower].clone());
        for &source in &self.goto_sources[upper] {
            if !sources.contains(&source) {
                if sources.iter().any(|&known| share_a_goto(&rows[known], &rows[source])) {
                    return None;
                }
                sources.push(source);
            }
        }
        Some(sources)
    }
}

fn actions(rows: &Rows, row: RowId) -> WithDefault<'_> {
    let row = &rows.rows[row];
    WithDefault { entries: rows.vectors.get(row.actions), default: row.default }
}

/// The automaton's states that `row` stands for.
fn states(row: &Row) -> &[StateId] {
    if row.merged.is_empty() { std::slice::from_ref(&row.state) } else { &row.merged }
}

/// The reductions of `row` that can be bypassed, each once.
fn unit_reductions(rows: &Rows, row: RowId) -> Vec<ReductionId> {
    let (actions, mut units) = (actions(rows, row), Vec::new());
    let mut note = |cell: Cell| {
        if let CellKind::Reduce(id) = cell.kind()
            && rows.reductions[id].can_be_bypassed
            && !units.contains(&id)
        {
            units.push(id);
        }
    };
    note(actions.default);
    for entry in actions.entries {
        note(entry.cell);
    }
    units
}

/// Both must be original rows, because only their gotos are sorted.
fn share_a_goto(left: &Row, right: &Row) -> bool {
    left.gotos.iter().any(|(lhs, _)| right.gotos.binary_search_by_key(lhs, |&(other, _)| other).is_ok())
}
