//! Turns each state of the table into a sparse row with a default, or into a fused reduction.
//!
//! A row's *default* is its commonest reduction. It takes the place of the row's error cells too, so the parser may
//! reduce before it finds an error, but it never shifts a wrong token.
//!
//! A state that can only reduce, by one production that is not empty, gets no row. Every shift or goto into it becomes
//! a *fused reduction*. For example, the state after `)` in `Term → ( Expr )` reduces whatever comes next. So the cell
//! that would shift `)` says "shift, then reduce by that production", and the parser saves a lookup.

use std::borrow::Cow;

use super::ClassId;
use super::vector::{Entry, VectorId, Vectors};
use crate::base::collections::{FastMap, Id, IdVec, id_type};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::table::{self, Action, Table};

id_type! {
    /// A row. Each of the automaton's states has the row of the same number, and bypassing adds more after those.
    RowId
}
id_type! {
    /// A reduction, which stands for productions that the parser need not tell apart.
    ReductionId
}
id_type! {
    /// A list of several actions for one cell.
    ForkId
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
    Fork(ForkId),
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

    pub(super) fn fork(fork: ForkId) -> Self {
        Self((fork.0 + 2) << 2 | 3)
    }

    #[inline(always)]
    pub(super) fn kind(self) -> CellKind {
        match self.0 & 3 {
            0 => CellKind::Enter(RowId(self.0 >> 2)),
            1 => CellKind::Fused(ReductionId(self.0 >> 2)),
            2 => CellKind::Reduce(ReductionId(self.0 >> 2)),
            _ if self.0 > Self::ACCEPT.0 => CellKind::Fork(ForkId((self.0 >> 2) - 2)),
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
    /// The actions of each fork. Cells with the same actions share one.
    pub(super) forks: IdVec<ForkId, Vec<Cell>>,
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
        let (reductions, reduction_of) = share_reductions(grammar, classes, table.has_forks());
        // This is the cell of a shift or goto into each state.
        let entering = table.rows.enumerate().map(|(state, row)| match only_reduction(row) {
            Some(production) if !is_plain && !grammar.productions[production].rhs.is_empty() => {
                Cell::fused(reduction_of[production])
            }
            _ => Cell::enter(RowId(state.0)),
        });
        let entering: Vec<Cell> = entering.collect();

        let (rows, vectors, forks) = (IdVec::new(), Vectors::new(), IdVec::new());
        let (mut this, mut fork_ids) =
            (Self { rows, vectors, reductions, forks, columns: table.columns }, FastMap::default());
        let buffer = &mut vec![Entry { index: 0, cell: Cell::ERROR }; table.columns][..];
        for (state, row) in table.rows.enumerate() {
            let mut packed =
                Row { state, merged: Vec::new(), actions: Vectors::EMPTY, default: Cell::ERROR, gotos: Vec::new() };
            if row.is_reachable && entering[state.index()] == Cell::enter(RowId(state.0)) {
                let mut fork_entry = |&terminal: &TerminalId| {
                    let cell = |action| match action {
                        Action::Shift(target) => entering[target.index()],
                        Action::Reduce(production) => Cell::reduce(reduction_of[production]),
                        Action::Accept => Cell::ACCEPT,
                        Action::Error => Cell::ERROR,
                    };
                    let cells: Vec<_> = row.actions(terminal).map(cell).collect();
                    let id = *fork_ids.entry(cells).or_insert_with_key(|cells| this.forks.push(cells.clone()));
                    Entry { index: terminal.0, cell: Cell::fork(id) }
                };
                let forks: Vec<_> = row.forks.iter().map(&mut fork_entry).collect();
                let row = &*without_forks(row);
                // A default reduction could pop a state that shifts `error` before recovery has seen it.
                let shifts_error =
                    grammar.error.is_some_and(|error| row.shifts.iter().any(|&(terminal, _)| terminal == error));
                if !is_plain && !shifts_error {
                    packed.default = default_reduction(row).map_or(Cell::ERROR, |id| Cell::reduce(reduction_of[id]));
                }
                let others = other_entries(row, &reduction_of, packed.default, forks);
                packed.actions = this.vectors.intern(merge_entries(&row.shifts, &entering, &others, buffer));
                packed.gotos = row.gotos.iter().map(|&(lhs, target)| (lhs, entering[target.index()])).collect();
            }
            this.rows.push(packed);
        }
        this
    }

    /// The length of an array that every cell can index.
    pub(super) fn cell_limit(&self) -> usize {
        (self.rows.len().max(self.reductions.len()).max(self.forks.len()) + 2) * 4
    }
}

/// The row with its forks left empty.
fn without_forks(row: &table::Row) -> Cow<'_, table::Row> {
    let mut rest = Cow::Borrowed(row);
    if !row.forks.is_empty() {
        let table::Row { shifts, reductions, accepts, .. } = rest.to_mut();
        *shifts = shifts.iter().copied().filter(|&(terminal, _)| !row.forks_on(terminal)).collect();
        reductions.retain_mut(|(_, lookaheads)| {
            row.forks.iter().for_each(|&terminal| lookaheads.remove(terminal));
            !lookaheads.is_empty()
        });
        *accepts &= !row.forks_on(TerminalId::END);
    }
    rest
}

/// The distinct reductions, and the reduction of each production. A parser that forks tells all productions apart.
fn share_reductions(
    grammar: &Grammar,
    classes: &IdVec<ProductionId, Option<ClassId>>,
    has_forks: bool,
) -> (IdVec<ReductionId, Reduction>, IdVec<ProductionId, ReductionId>) {
    let (mut known, mut reductions, mut reduction_of) = (FastMap::default(), IdVec::new(), IdVec::new());
    for (production, written) in grammar.productions.enumerate() {
        let (lhs, len, class) = (written.lhs, written.rhs.len() as u32, classes[production]);
        let can_be_bypassed = class.is_none() && matches!(written.rhs[..], [Symbol::Nonterminal(_)]);
        let key = (class, lhs, len, can_be_bypassed, has_forks.then_some(production));
        reduction_of.push(*known.entry(key).or_insert_with(|| {
            reductions.push(Reduction { production, lhs, len, does_nothing: class.is_none(), can_be_bypassed })
        }));
    }
    (reductions, reduction_of)
}

/// The production of a state that can do nothing but reduce by it.
fn only_reduction(row: &table::Row) -> Option<ProductionId> {
    let does_more = row.accepts || !row.shifts.is_empty() || !row.forbidden.is_empty() || !row.forks.is_empty();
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

/// The entries that are neither shifts nor the default, sorted by terminal. `entries` has those of the forks.
fn other_entries(
    row: &table::Row,
    reduction_of: &IdVec<ProductionId, ReductionId>,
    default: Cell,
    mut entries: Vec<Entry>,
) -> Vec<Entry> {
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
