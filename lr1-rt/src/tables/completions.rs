//! What a text that the lexer could not finish would have become.

use super::{Cells, LexTable};
use crate::base::Terminal;

/// The shortest way on from each state of a lexer to a match.
#[derive(Debug)]
pub struct Completions<'t> {
    /// The number of cells in a row of the lexer's table.
    pub row_len: u32,
    /// Two numbers for each row: the terminal or the skip that the way ends in; and, if the state is inside a string
    /// or a comment, 1 plus the number of the text that closes it, or else 0.
    pub of_row: Cells<'t>,
}

impl Completions<'_> {
    /// The terminal or [`Terminal::SKIP`], and the number of the closing text.
    #[inline(always)]
    pub(crate) fn of(&self, table: &LexTable<'_>, state: u32) -> (Terminal, Option<u32>) {
        let at = 2 * ((state - table.first_state()) / self.row_len) as usize;
        (table.owner(self.of_row.get(at)), self.of_row.get(at + 1).checked_sub(1))
    }
}
