//! The pairs of a grammar, such as `(` `)` and `begin` `end`, and which of them is open in each state.

use super::{Cells, State};
use crate::base::Terminal;

/// What the generator has worked out from the rules.
#[derive(Debug)]
pub struct Pairs<'t> {
    /// For each terminal, the sum of its roles.
    pub roles: Cells<'t>,
    /// Three numbers for each state: a count of symbols, an opener and a closer. See `Enclosing`.
    pub of_state: Cells<'t>,
}

/// What a state on the stack tells of the pairs around it.
pub(crate) enum Enclosing {
    /// This many symbols lie above an opener whose closer is still to come.
    Open { above: usize, opener: Terminal, closer: Terminal },
    /// None of this many symbols on top is an open one. It is written with the closer `END`.
    None(usize),
    /// The same, and one of them closes the next pair below. It is written with the closer `INVALID`.
    Closes(usize),
}

impl Pairs<'_> {
    /// The role of a terminal that opens a pair.
    pub const OPENER: u32 = 1;
    /// The role of a terminal that closes a pair.
    pub const CLOSER: u32 = 2;
    /// The role of a terminal that is written under its pair's opener, as `else` is.
    pub const MIDDLE: u32 = 4;

    /// Whether `terminal` has any of `roles` somewhere in the grammar.
    #[inline(always)]
    pub(crate) fn has_role(&self, terminal: Terminal, roles: u32) -> bool {
        self.roles.get(terminal.0 as usize) & roles != 0
    }

    #[inline(always)]
    pub(crate) fn enclosing(&self, state: State) -> Enclosing {
        let at = 3 * state.0 as usize;
        let count = self.of_state.get(at) as usize;
        match Terminal(self.of_state.get(at + 2)) {
            Terminal::END => Enclosing::None(count),
            Terminal::INVALID => Enclosing::Closes(count),
            closer => Enclosing::Open { above: count, opener: Terminal(self.of_state.get(at + 1)), closer },
        }
    }
}
