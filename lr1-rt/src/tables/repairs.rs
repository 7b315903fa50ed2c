//! What automatic repair knows of a grammar beyond its parse table.

use super::{Cells, State};
use crate::base::Terminal;

/// What repair may insert, and how it finishes a sentence.
#[derive(Debug)]
pub struct Repairs<'t> {
    /// The spelling of each terminal, and then that of each text that closes a string.
    pub spellings: &'t [Spelling<'t>],
    /// The terminals that can be inserted, each with its penalty, the lowest first. Penalties only
    /// choose among repairs that are otherwise as good.
    pub insertable: &'t [(Terminal, u32)],
    /// For each state, where its list starts in `closers`.
    pub closers_of: Cells<'t>,
    /// Lists of the terminals that start a shortest way to finish a kernel item. Each list ends with `END`.
    pub closers: Cells<'t>,
}

/// How a terminal appears in a repair.
#[derive(Debug)]
pub struct Spelling<'t> {
    /// What messages call it: a literal between backticks, or else a name.
    pub label: &'t str,
    /// A text that its pattern matches.
    pub text: &'t str,
}

impl<'t> Repairs<'t> {
    /// The penalty of a deletion.
    pub const DELETION: u32 = 3;

    pub(crate) fn spelling(&self, terminal: Terminal) -> &'t Spelling<'t> {
        &self.spellings[terminal.0 as usize]
    }

    /// Whether `terminal` starts a shortest way to finish one of the kernel items of `state`.
    pub(crate) fn is_closer(&self, state: State, terminal: Terminal) -> bool {
        let start = self.closers_of.get(state.0 as usize) as usize;
        let closers = (start..).map(|index| Terminal(self.closers.get(index)));
        closers.take_while(|&closer| closer != Terminal::END).any(|closer| closer == terminal)
    }
}
