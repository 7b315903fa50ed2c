//! How an error says what was expected, in a few phrases that the grammar's author did not have to write.

use super::{Cells, State};
use crate::base::Terminal;

/// The phrases for a grammar's terminals and rules, and which of them to use in each state.
#[derive(Debug)]
pub struct Phrases<'t> {
    /// A line for each terminal, and then one for each group of terminals, such as "an expression". A terminal
    /// whose line is empty goes by its name.
    pub texts: &'t str,
    /// For each state, where its list starts in `hints`.
    pub hints_of: Cells<'t>,
    /// Lists of three numbers: a terminal that the state shifts, the line of its phrase, and its rank. The likeliest
    /// terminals have the lowest rank. The last terminal of each list is `INVALID`, which stands for all others.
    pub hints: Cells<'t>,
    /// The messages that hold in any state, each with the terminal that was found, and whether that is unclosed.
    pub messages: &'t [(Terminal, bool, &'t str)],
}

impl<'t> Phrases<'t> {
    /// The rank of the end of input, which comes last. A terminal of a higher rank is named only if no other is.
    pub const LAST_RANK: u32 = 5;

    #[inline(never)]
    pub(crate) fn text(&self, line: u32) -> &'t str {
        let (mut start, mut lines) = (0, 0);
        for (index, byte) in self.texts.bytes().enumerate() {
            if byte == b'\n' {
                if lines == line {
                    return self.texts.get(start..index).unwrap_or_default();
                }
                (start, lines) = (index + 1, lines + 1);
            }
        }
        ""
    }

    /// The line and the rank of a terminal that `state` shifts. The line of `INVALID` stands for the terminal's own.
    #[inline(always)]
    pub(crate) fn hint(&self, state: State, terminal: Terminal) -> (u32, u32) {
        let mut at = self.hints_of.get(state.0 as usize) as usize;
        while ![terminal, Terminal::INVALID].contains(&Terminal(self.hints.get(at))) {
            at += 3;
        }
        let line = self.hints.get(at + 1);
        (if line == Terminal::INVALID.0 { terminal.0 } else { line }, self.hints.get(at + 2))
    }
}
