//! The parser's tables, and how to read them.

use crate::cells::Cells;
use crate::token::Terminal;

/// A parser state, in whatever numbering the table's layout finds fastest.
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
    /// One row a state: a cell for each terminal, then one for each nonterminal. A state is the
    /// index of its row's first cell.
    pub rows: Cells<'t>,
}

impl ParseTable<'_> {
    /// What to do in `state` when `terminal` comes next.
    #[inline(always)]
    pub fn action(&self, state: State, terminal: Terminal) -> Action {
        let cell = self.rows.get(state.0 as usize + terminal.0 as usize);
        match cell & 3 {
            0 | 1 => Action::Shift(next(cell)),
            2 => Action::Reduce(reduction(cell)),
            _ if cell == 3 => Action::Error,
            _ => Action::Accept,
        }
    }

    /// Where `nonterminal` leads from `state`.
    #[inline(always)]
    pub fn goto(&self, state: State, nonterminal: Nonterminal) -> Next {
        next(self.rows.get(state.0 as usize + nonterminal.0 as usize))
    }
}

#[inline(always)]
fn next(cell: u32) -> Next {
    if cell & 1 == 0 { Next::State(State(cell >> 2)) } else { Next::Reduce(reduction(cell)) }
}

#[inline(always)]
fn reduction(cell: u32) -> Reduction {
    Reduction { id: cell >> 20, len: (cell >> 2) & 63, lhs: Nonterminal((cell >> 8) & 0xfff) }
}
