//! The parser's tables, and how to read them.
//!
//! A cell holds a number, and its range says what it means:
//!
//! | cell | meaning |
//! | --- | --- |
//! | below `states` | shift, or go to, that state |
//! | from `states`, below `reduce` | a *fused* reduction: shift or go to a state that could only reduce, and reduce |
//! | from `reduce`, below `accept` | reduce, and look at the same token again |
//! | `accept` | the input is a sentence |
//! | `accept + 1` | error |
//! | above that | several actions: see [`Forks`](super::Forks) |

use core::hint::select_unpredictable;

use super::{Cells, Records};
use crate::base::Terminal;

/// A parser state. They are numbered from 0 without gaps, but not as in the automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(pub u32);

/// A nonterminal, in the numbering that [`ParseTable::goto`] takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nonterminal(pub u32);

/// One way to reduce. Productions that the parser need not tell apart share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// Says to the actions which code to run.
    pub id: u32,
    /// The number of symbols on the right side.
    pub len: u32,
    /// The left side.
    pub lhs: Nonterminal,
}

/// Where a shift or a goto leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// To a state that looks at the next token.
    State(State),
    /// To a state that could only reduce, and so has no row. The reduction's `len` is at least 1.
    Reduce(Reduction),
}

/// A cell of the Action table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Take the token.
    Shift(Next),
    /// Reduce, and look at the token again.
    Reduce(Reduction),
    /// The input is a sentence.
    Accept,
    /// The token cannot come here.
    Error,
}

/// The Action and Goto tables of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct ParseTable<'t> {
    /// The number of terminals, `END` and `INVALID` included.
    pub terminals: u32,
    /// Whether any production is empty.
    pub has_empty: bool,
    /// The number of states. Cells below it are states, and from it on fused reductions.
    pub states: u32,
    /// The first cell that reduces without taking the token.
    pub reduce: u32,
    /// The cell that accepts. The one after it is an error.
    pub accept: u32,
    /// The cells by state and terminal.
    pub actions: ActionTable<'t>,
    /// The cells by state and nonterminal.
    pub gotos: GotoTable<'t>,
    /// What the cells that reduce stand for.
    pub reductions: Reductions<'t>,
}

/// The layouts of the Action table.
#[derive(Clone, Copy, Debug)]
pub enum ActionTable<'t> {
    /// Every cell, terminal by terminal. The product in `terminal * stride + state` is worked out
    /// once a token, so from one state to the next there is only an addition and a load.
    Dense {
        /// The number of states, or in a small table the next power of two.
        stride: u32,
        /// The cells.
        cells: Cells<'t>,
    },
    /// A row lists only where it differs from its parent, and the parent where it differs from the
    /// state's default.
    Sparse {
        /// For each state: where its row starts, where its parent's does, and its cell for the terminals in
        /// neither. If the second field takes no bytes, there are no parents.
        heads: Records<'t, 3>,
        /// The rows, keyed by terminal.
        rows: DisplacedRows<'t>,
    },
}

/// The layouts of the Goto table.
#[derive(Clone, Copy, Debug)]
pub enum GotoTable<'t> {
    /// The cell is at `nonterminal + state`: a nonterminal is the start of its column. A parser
    /// never asks for a goto that is missing, so columns fill each other's gaps with no check.
    Direct(Cells<'t>),
    /// A column lists only where it differs from its commonest cell.
    Sparse {
        /// For each nonterminal: where its column starts, and its commonest cell.
        heads: Records<'t, 2>,
        /// The columns, keyed by nonterminal.
        columns: DisplacedRows<'t>,
    },
}

/// Sparse vectors that lie in each other's gaps (Tarjan and Yao's row displacement).
/// Each record holds a key, which tells whether it is the one looked for, and a cell.
type DisplacedRows<'t> = Records<'t, 2>;

/// How a cell names a reduction.
#[derive(Clone, Copy, Debug)]
pub enum Reductions<'t> {
    /// The cell is the reduction: see [`Reduction::inline`].
    Inline,
    /// The cell gives the id, which indexes `shapes`.
    Listed {
        /// The id of the cell [`ParseTable::reduce`]. The first fused reduction has id 0.
        first_unfused: u32,
        /// The length of each right side, and each left side.
        shapes: Records<'t, 2>,
    },
}

impl Reduction {
    /// The bound on what [`Reduction::inline`] gives. The cell of a fused reduction is that number plus this
    /// bound, and the cell of any other reduction is that number plus twice the bound.
    pub const INLINE_RANGE: u32 = 1 << 30;

    /// The reduction as the low bits of a cell, if it fits.
    pub fn inline(self) -> Option<u32> {
        let bits = (self.lhs.0 << 16 | self.len << 8 | self.id) % Self::INLINE_RANGE;
        (Self::from_inline(bits) == self).then_some(bits)
    }

    #[inline(always)]
    fn from_inline(cell: u32) -> Self {
        // On whole bytes, each takes one instruction.
        Self { id: cell & 0xff, len: cell >> 8 & 0xff, lhs: Nonterminal((cell % Self::INLINE_RANGE) >> 16) }
    }
}

impl ParseTable<'_> {
    /// What to do in `state` when `terminal` comes next. A fork reads as an error.
    #[inline(always)]
    pub fn action(&self, state: State, terminal: Terminal) -> Action {
        let cell = self.action_cell(state, terminal);
        if self.is_shift(cell) {
            Action::Shift(self.next(cell))
        } else if !self.is_accept_or_error(cell) {
            Action::Reduce(self.reduction(self.reduction_code(cell)))
        } else if cell == self.accept {
            Action::Accept
        } else {
            Action::Error
        }
    }

    #[inline(always)]
    pub(crate) fn is_state(&self, cell: u32) -> bool {
        cell < self.states
    }

    #[inline(always)]
    pub(crate) fn is_shift(&self, cell: u32) -> bool {
        cell < self.reduce
    }

    #[inline(always)]
    pub(crate) fn is_accept_or_error(&self, cell: u32) -> bool {
        cell >= self.accept
    }

    /// As [`Self::action`], but not decoded. The step works on cells, as an enum would cost it registers.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn action_cell(&self, state: State, terminal: Terminal) -> u32 {
        match &self.actions {
            ActionTable::Dense { stride, cells } => cells.get((terminal.0 * stride + state.0) as usize),
            ActionTable::Sparse { heads, rows } => {
                let [own, parent, mut cell] = heads.get(state.0);
                if heads.widths[1] > 0 {
                    cell = cell_or(rows, parent + terminal.0, terminal.0, cell);
                }
                cell_or(rows, own + terminal.0, terminal.0, cell)
            }
        }
    }

    /// Where `nonterminal` leads from `state`. Only for a goto that a reduction calls for.
    #[inline(always)]
    pub fn goto(&self, state: State, nonterminal: Nonterminal) -> Next {
        self.next(self.goto_cell(state, nonterminal))
    }

    #[inline(always)]
    pub(crate) fn goto_cell(&self, state: State, nonterminal: Nonterminal) -> u32 {
        match &self.gotos {
            GotoTable::Direct(cells) => cells.get((nonterminal.0 + state.0) as usize),
            GotoTable::Sparse { heads, columns } => {
                let [start, default] = heads.get(nonterminal.0);
                cell_or(columns, start + state.0, nonterminal.0, default)
            }
        }
    }

    /// The place of `state` in a table that has an entry for each.
    #[inline(always)]
    pub fn state_index(&self, state: State) -> usize {
        state.0 as usize
    }

    #[inline(always)]
    fn next(&self, cell: u32) -> Next {
        if self.is_state(cell) { Next::State(State(cell)) } else { Next::Reduce(self.reduction(cell)) }
    }

    /// The number that [`Self::reduction`] decodes, for a cell that reduces without shifting. A fused cell is that
    /// number already.
    #[inline(always)]
    pub(crate) fn reduction_code(&self, cell: u32) -> u32 {
        match &self.reductions {
            Reductions::Inline => cell,
            Reductions::Listed { first_unfused, .. } => cell - self.reduce + first_unfused + self.states,
        }
    }

    /// Decodes a fused reduction.
    #[inline(always)]
    pub(crate) fn reduction(&self, cell: u32) -> Reduction {
        match &self.reductions {
            Reductions::Inline => Reduction::from_inline(cell),
            Reductions::Listed { shapes, .. } => {
                let id = cell - self.states;
                let [len, lhs] = shapes.get(id);
                Reduction { id, len, lhs: Nonterminal(lhs) }
            }
        }
    }
}

#[inline(always)]
fn cell_or(rows: &DisplacedRows<'_>, index: u32, key: u32, default: u32) -> u32 {
    let [owner, cell] = rows.get(index);
    select_unpredictable(owner == key, cell, default)
}
