//! The constructors of the parser's tables.

use crate::tables::{self, ActionTable, Cells, GotoTable, Records, Reductions};

/// The Action and Goto tables.
pub struct ParseTable(pub(crate) tables::ParseTable<'static>);

impl ParseTable {
    /// Tables with no empty production, whose cells hold their reductions. The three bounds are the first cell
    /// that is no state, the first that reduces without shifting, and the one that accepts.
    pub const fn new(
        terminals: u32,
        [states, reduce, accept]: [u32; 3],
        actions: ActionTable<'static>,
        gotos: GotoTable<'static>,
    ) -> Self {
        let reductions = Reductions::Inline;
        Self(tables::ParseTable { terminals, has_empty: false, states, reduce, accept, actions, gotos, reductions })
    }

    /// For a grammar that has an empty production.
    pub const fn with_empty_productions(mut self) -> Self {
        self.0.has_empty = true;
        self
    }

    /// For cells that only number their reductions.
    pub const fn with_listed_reductions(mut self, first_unfused: u32, shapes: Records<'static, 2>) -> Self {
        self.0.reductions = Reductions::Listed { first_unfused, shapes };
        self
    }
}

/// An Action table with every cell.
pub const fn dense_actions(stride: u32, cells: Cells<'static>) -> ActionTable<'static> {
    ActionTable::Dense { stride, cells }
}

/// An Action table whose rows list only their exceptions.
pub const fn sparse_actions(heads: Records<'static, 3>, rows: Records<'static, 2>) -> ActionTable<'static> {
    ActionTable::Sparse { heads, rows }
}

/// A Goto table with every cell that can be asked for.
pub const fn direct_gotos(cells: Cells<'static>) -> GotoTable<'static> {
    GotoTable::Direct(cells)
}

/// A Goto table whose columns list only their exceptions.
pub const fn sparse_gotos(heads: Records<'static, 2>, columns: Records<'static, 2>) -> GotoTable<'static> {
    GotoTable::Sparse { heads, columns }
}

/// The cells that have several actions.
pub struct Forks {
    pub(crate) table: tables::Forks<'static>,
    pub(crate) productions: &'static [&'static str],
}

impl Forks {
    pub(crate) const NONE: Self = Self { table: tables::Forks::NONE, productions: &[] };

    /// The actions of each fork; for each reduction its preference, the start of its FOLLOW set and its production; those
    /// sets; and the limits on the stacks and on the forest.
    pub const fn new(
        [starts, actions]: [Cells<'static>; 2],
        [preferences, follow_starts]: [Cells<'static>; 2],
        productions: &'static [&'static str],
        follows: &'static [u8],
        [max_stacks, max_forest]: [u32; 2],
    ) -> Self {
        let table = tables::Forks { starts, actions, preferences, follow_starts, follows, max_stacks, max_forest };
        Self { table, productions }
    }
}
