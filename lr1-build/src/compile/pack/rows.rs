//! The table as rows with a default, and with no row for a state that can only reduce.

use super::ClassId;
use crate::base::collections::{IdVec, ListInterner, id_type};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::table::{self, Table};

id_type! {
    /// A row. The first have the numbers of their states; bypassing adds more.
    RowId
}
id_type! {
    /// Productions that the parser does not tell apart.
    ReductionId
}

/// A [`Meaning`] as one number, so that lists of cells can be interned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Cell(pub(super) u32);

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// A shift or goto.
    Enter(RowId),
    /// A shift or goto, and then a reduction whatever comes next.
    Fused(ReductionId),
    Reduce(ReductionId),
    /// Accept, or an error.
    Stop,
}

impl Cell {
    pub(super) const ERROR: Self = Self(3);
    pub(super) const ACCEPT: Self = Self(7);

    pub(super) fn enter(row: RowId) -> Self {
        Self(row.0 << 2)
    }

    pub(super) fn fused(reduction: ReductionId) -> Self {
        Self(reduction.0 << 2 | 1)
    }

    pub(super) fn reduce(reduction: ReductionId) -> Self {
        Self(reduction.0 << 2 | 2)
    }

    #[inline(always)]
    pub(super) fn meaning(self) -> Meaning {
        match self.0 & 3 {
            0 => Meaning::Enter(RowId(self.0 >> 2)),
            1 => Meaning::Fused(ReductionId(self.0 >> 2)),
            2 => Meaning::Reduce(ReductionId(self.0 >> 2)),
            _ => Meaning::Stop,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Reduction {
    /// The first of its productions.
    pub(super) production: ProductionId,
    pub(super) lhs: NonterminalId,
    pub(super) len: u32,
    pub(super) does_nothing: bool,
    /// Whether it is `A → B` and does nothing.
    pub(super) can_be_bypassed: bool,
}

pub(super) struct Row {
    /// The state whose accessing symbol is on top of the stack.
    pub(super) origin: StateId,
    /// For a row that bypassing made, the states that it stands for; last the one that has its default.
    pub(super) merged: Vec<StateId>,
    /// The cells other than the default, in [`Rows::lists`].
    pub(super) list: u32,
    pub(super) default: Cell,
    pub(super) gotos: Vec<(NonterminalId, Cell)>,
}

pub(super) struct Rows {
    pub(super) rows: IdVec<RowId, Row>,
    /// Each is a terminal, its cell, a later terminal, its cell, and so on. List 0 is empty.
    pub(super) lists: ListInterner,
    pub(super) reductions: IdVec<ReductionId, Reduction>,
}

impl Rows {
    /// With `is_exact`, every default is an error and nothing is fused.
    pub(super) fn new(
        grammar: &Grammar,
        table: &Table,
        classes: &IdVec<ProductionId, Option<ClassId>>,
        is_exact: bool,
    ) -> Self {
        let (reductions, reduction_of) = share_reductions(grammar, classes);
        let entering = table.rows.enumerate().map(|(state, row)| match only_reduction(row) {
            Some(production) if !is_exact && !grammar.productions[production].rhs.is_empty() => {
                Cell::fused(reduction_of[production])
            }
            _ => Cell::enter(RowId(state.0)),
        });
        let entering: Vec<Cell> = entering.collect();

        let mut this = Self { rows: IdVec::new(), lists: ListInterner::new(), reductions };
        this.lists.intern(&[]);
        let list = &mut vec![0; grammar.terminals.len() * 2][..];
        for (origin, row) in table.rows.enumerate() {
            let mut packed = Row { origin, merged: Vec::new(), list: 0, default: Cell::ERROR, gotos: Vec::new() };
            if row.is_reachable && entering[origin.0 as usize] == Cell::enter(RowId(origin.0)) {
                // Recovery wants the error found in the state that can shift `error`.
                let shifts_error = grammar.error.is_some_and(|error| row.shifts.iter().any(|shift| shift.0 == error));
                if !is_exact && !shifts_error {
                    packed.default = default_reduction(row).map_or(Cell::ERROR, |id| Cell::reduce(reduction_of[id]));
                }
                let len = merge(&row.shifts, &entering, &other_cells(row, &reduction_of, packed.default), list);
                packed.list = this.lists.intern(&list[..len]).0;
                packed.gotos =
                    row.gotos.iter().map(|&(lhs, target)| (lhs, entering[target.0 as usize])).collect::<Vec<_>>();
            }
            this.rows.push(packed);
        }
        this
    }

    /// More than the number of any cell.
    pub(super) fn cell_limit(&self) -> usize {
        (self.rows.len().max(self.reductions.len()) + 2) * 4
    }
}

fn share_reductions(
    grammar: &Grammar,
    classes: &IdVec<ProductionId, Option<ClassId>>,
) -> (IdVec<ReductionId, Reduction>, IdVec<ProductionId, ReductionId>) {
    let (mut keys, mut reductions, mut reduction_of) = (ListInterner::new(), IdVec::new(), IdVec::new());
    for (production, written) in grammar.productions.enumerate() {
        let (lhs, len, class) = (written.lhs, written.rhs.len() as u32, classes[production]);
        let can_be_bypassed = class.is_none() && matches!(written.rhs[..], [Symbol::Nonterminal(_)]);
        let (id, is_new) = keys.intern(&[class.map_or(u32::MAX, |class| class.0), lhs.0, len, can_be_bypassed as u32]);
        if is_new {
            reductions.push(Reduction { production, lhs, len, does_nothing: class.is_none(), can_be_bypassed });
        }
        reduction_of.push(ReductionId(id));
    }
    (reductions, reduction_of)
}

fn only_reduction(row: &table::Row) -> Option<ProductionId> {
    let does_more = row.accepts || !row.shifts.is_empty() || !row.forbidden.is_empty();
    (!does_more && row.reductions.len() == 1).then(|| row.reductions[0].0)
}

/// The reduction with the most lookaheads.
fn default_reduction(row: &table::Row) -> Option<ProductionId> {
    match &row.reductions[..] {
        [(only, _)] => Some(*only),
        several => several.iter().rev().max_by_key(|(_, lookaheads)| lookaheads.len()).map(|reduction| reduction.0),
    }
}

/// The cells that are neither shifts nor the default, by terminal.
fn other_cells(row: &table::Row, reduction_of: &IdVec<ProductionId, ReductionId>, default: Cell) -> Vec<(u32, u32)> {
    let mut cells = Vec::new();
    if row.accepts {
        cells.push((TerminalId::END.0, Cell::ACCEPT.0));
    }
    if default != Cell::ERROR {
        cells.extend(row.forbidden.iter().map(|terminal| (terminal.0, Cell::ERROR.0)));
    }
    for (production, lookaheads) in &row.reductions {
        let cell = Cell::reduce(reduction_of[*production]);
        if cell != default {
            cells.extend(lookaheads.iter().map(|terminal| (terminal.0, cell.0)));
        }
    }
    cells.sort_by_key(|cell| cell.0);
    cells
}

/// Writes a row's cells to `list` in order, and returns how much of it they take.
fn merge(shifts: &[(TerminalId, StateId)], entering: &[Cell], others: &[(u32, u32)], list: &mut [u32]) -> usize {
    let (shift_count, other_count) = (shifts.len(), others.len());
    let (mut shift, mut other, mut len) = (0, 0, 0);
    while shift < shift_count || other < other_count {
        if other == other_count || shift < shift_count && shifts[shift].0.0 < others[other].0 {
            (list[len], list[len + 1]) = (shifts[shift].0.0, entering[shifts[shift].1.0 as usize].0);
            shift += 1;
        } else {
            (list[len], list[len + 1]) = others[other];
            other += 1;
        }
        len += 2;
    }
    len
}
