//! Turns each state of the table into a sparse row with a default, or into a fused reduction.
//!
//! A row's *default* is its commonest reduction. It takes the place of the row's error cells too, so the parser may
//! reduce before it finds an error, but it never shifts a wrong token.
//!
//! A state that can only reduce, by one production that is not empty, gets no row. Every shift or goto into it becomes
//! a *fused reduction*. For example, the state after `)` in `Term → ( Expr )` reduces whatever comes next. So the cell
//! that would shift `)` says "shift, then reduce by that production", and the parser saves a lookup.

use super::ClassId;
use super::vector::{Entry, VectorId, Vectors};
use crate::base::collections::{FastMap, Id, IdVec, id_type};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::table::{self, Table};

id_type! {
    /// A row. Each of the automaton's states has the row of the same number, and bypassing adds more after those.
    RowId
}
id_type! {
    /// A reduction, which stands for productions that the parser need not tell apart.
    ReductionId
}

/// A [`CellKind`] as one small number, so that a cell can index an array. The low two bits give the variant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Cell(pub(super) u32);

impl Id for Cell {
    #[inline(always)]
    fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
pub(super) enum CellKind {
    /// A shift or goto.
    Enter(RowId),
    /// A shift or goto, and then a reduction whatever comes next.
    Fused(ReductionId),
    /// A reduction, after which the parser looks at the same token again.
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
    pub(super) fn kind(self) -> CellKind {
        match self.0 & 3 {
            0 => CellKind::Enter(RowId(self.0 >> 2)),
            1 => CellKind::Fused(ReductionId(self.0 >> 2)),
            2 => CellKind::Reduce(ReductionId(self.0 >> 2)),
            _ => CellKind::Stop,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Reduction {
    /// The first of its productions.
    pub(super) production: ProductionId,
    pub(super) lhs: NonterminalId,
    pub(super) len: u32,
    /// Whether it runs no code.
    pub(super) does_nothing: bool,
    /// Whether it is `A → B` and does nothing.
    pub(super) can_be_bypassed: bool,
}

pub(super) struct Row {
    /// The state whose accessing symbol is on top of the stack.
    pub(super) state: StateId,
    /// For a row that bypassing made, the states that it stands for. The last is the one whose default it has.
    pub(super) merged: Vec<StateId>,
    /// The Action cells that differ from the default, in [`Rows::vectors`].
    pub(super) actions: VectorId,
    pub(super) default: Cell,
    pub(super) gotos: Vec<(NonterminalId, Cell)>,
}

pub(super) struct Rows {
    pub(super) rows: IdVec<RowId, Row>,
    pub(super) vectors: Vectors,
    pub(super) reductions: IdVec<ReductionId, Reduction>,
    /// The number of columns of the Action table.
    pub(super) columns: usize,
}

impl Rows {
    /// With `is_plain`, every default is an error and nothing is fused.
    pub(super) fn new(
        grammar: &Grammar,
        table: &Table,
        classes: &IdVec<ProductionId, Option<ClassId>>,
        is_plain: bool,
    ) -> Self {
        let (reductions, reduction_of) = share_reductions(grammar, classes);
        // This is the cell of a shift or goto into each state.
        let entering = table.rows.enumerate().map(|(state, row)| match only_reduction(row) {
            Some(production) if !is_plain && !grammar.productions[production].rhs.is_empty() => {
                Cell::fused(reduction_of[production])
            }
            _ => Cell::enter(RowId(state.0)),
        });
        let entering: Vec<Cell> = entering.collect();

        let mut this = Self { rows: IdVec::new(), vectors: Vectors::new(), reductions, columns: table.columns };
        let buffer = &mut vec![Entry { index: 0, cell: Cell::ERROR }; table.columns][..];
        for (state, row) in table.rows.enumerate() {
            let mut packed =
                Row { state, merged: Vec::new(), actions: Vectors::EMPTY, default: Cell::ERROR, gotos: Vec::new() };
            if row.is_reachable && entering[state.index()] == Cell::enter(RowId(state.0)) {
                // A default reduction could pop a state that shifts `error` before recovery has seen it.
                let shifts_error =
                    grammar.error.is_some_and(|error| row.shifts.iter().any(|&(terminal, _)| terminal == error));
                if !is_plain && !shifts_error {
                    packed.default = default_reduction(row).map_or(Cell::ERROR, |id| Cell::reduce(reduction_of[id]));
                }
                let others = other_entries(row, &reduction_of, packed.default);
                packed.actions = this.vectors.intern(merge_entries(&row.shifts, &entering, &others, buffer));
                packed.gotos = row.gotos.iter().map(|&(lhs, target)| (lhs, entering[target.index()])).collect();
            }
            this.rows.push(packed);
        }
        this
    }

    /// The length of an array that every cell can index.
    pub(super) fn cell_limit(&self) -> usize {
        (self.rows.len().max(self.reductions.len()) + 2) * 4
    }
}

/// The distinct reductions, and the reduction of each production.
fn share_reductions(
    grammar: &Grammar,
    classes: &IdVec<ProductionId, Option<ClassId>>,
) -> (IdVec<ReductionId, Reduction>, IdVec<ProductionId, ReductionId>) {
    let (mut known, mut reductions, mut reduction_of) = (FastMap::default(), IdVec::new(), IdVec::new());
    for (production, written) in grammar.productions.enumerate() {
        let (lhs, len, class) = (written.lhs, written.rhs.len() as u32, classes[production]);
        let can_be_bypassed = class.is_none() && matches!(written.rhs[..], [Symbol::Nonterminal(_)]);
        reduction_of.push(*known.entry((class, lhs, len, can_be_bypassed)).or_insert_with(|| {
            reductions.push(Reduction { production, lhs, len, does_nothing: class.is_none(), can_be_bypassed })
        }));
    }
    (reductions, reduction_of)
}

/// The production of a state that can do nothing but reduce by it.
fn only_reduction(row: &table::Row) -> Option<ProductionId> {
    let does_more = row.accepts || !row.shifts.is_empty() || !row.forbidden.is_empty();
    match row.reductions[..] {
        [(production, _)] if !does_more => Some(production),
        _ => None,
    }
}

/// The reduction with the most lookaheads.
fn default_reduction(row: &table::Row) -> Option<ProductionId> {
    match &row.reductions[..] {
        [(only, _)] => Some(*only),
        several => {
            several.iter().rev().max_by_key(|(_, lookaheads)| lookaheads.len()).map(|&(production, _)| production)
        }
    }
}

/// The entries that are neither shifts nor the default, sorted by terminal.
fn other_entries(row: &table::Row, reduction_of: &IdVec<ProductionId, ReductionId>, default: Cell) -> Vec<Entry> {
    let mut entries = Vec::new();
    if row.accepts {
        entries.push(Entry { index: TerminalId::END.0, cell: Cell::ACCEPT });
    }
    // An error that `%nonassoc` asks for must not become the default reduction.
    if default != Cell::ERROR {
        entries.extend(row.forbidden.iter().map(|terminal| Entry { index: terminal.0, cell: Cell::ERROR }));
    }
    for (production, lookaheads) in &row.reductions {
        let cell = Cell::reduce(reduction_of[*production]);
        if cell != default {
            entries.extend(lookaheads.iter().map(|terminal| Entry { index: terminal.0, cell }));
        }
    }
    entries.sort_by_key(|entry| entry.index);
    entries
}

/// Merges a row's shifts and its other entries into one vector, at the start of `buffer`.
fn merge_entries<'a>(
    shifts: &[(TerminalId, StateId)],
    entering: &[Cell],
    others: &[Entry],
    buffer: &'a mut [Entry],
) -> &'a [Entry] {
    // This loop counts by hand, because it runs for each cell of the table.
    let (shift_count, other_count) = (shifts.len(), others.len());
    let (mut shift, mut other) = (0, 0);
    while shift < shift_count {
        let (TerminalId(index), target) = shifts[shift];
        if other < other_count && others[other].index <= index {
            buffer[shift + other] = others[other];
            other += 1;
        } else {
            buffer[shift + other] = Entry { index, cell: entering[target.0 as usize] };
            shift += 1;
        }
    }
    buffer[shift + other..shift + other_count].copy_from_slice(&others[other..]);
    &buffer[..shift_count + other_count]
}
