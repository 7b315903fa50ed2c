//! What a match needs besides its text: a guard that holds, a place in its line, or something that follows it.

use super::{Cells, LexTable};

/// The conditions of a lexer's special outcomes. Only a grammar that has some has this table.
#[derive(Clone, Copy, Debug)]
pub struct Conditions<'t> {
    /// Three numbers for each row of [`LexTable::specials`]: its flags, 1 plus the number of its guard or else 0, and where
    /// its list in `lookaheads` starts.
    pub rows: Cells<'t>,
    /// Lists that end with 0. Any other number is `1 + 2 * start` for a look-ahead that must match from that start of
    /// `automaton`, and one more for one that must not.
    pub lookaheads: Cells<'t>,
    /// The automaton of all look-aheads. Its outcomes are [`Self::MATCHES`] and [`Self::MATCHES_AT_END`].
    pub automaton: Option<&'t LexTable<'t>>,
}

impl Conditions<'_> {
    /// The token is `%contextual`.
    pub const CONTEXTUAL: u32 = 1;
    /// Its regex starts with `^`.
    pub const AT_LINE_START: u32 = 2;
    /// Its regex starts with `\A`.
    pub const AT_INPUT_START: u32 = 4;
    /// It has a `%finish?` function.
    pub const MAY_DECLINE: u32 = 8;
    /// Its guard reads a `%param`.
    pub const READS_PARAMS: u32 = 16;
    /// It is a skip with `%join`.
    pub const JOINS_LINES: u32 = 32;
    /// Its mode takes the place of the current one.
    pub const SWITCHES_MODE: u32 = 64;
    /// It has `%first_on_line`.
    pub const FIRST_ON_LINE: u32 = 128;

    /// The look-ahead has matched, whatever follows.
    pub const MATCHES: u32 = 2;
    /// It has matched if the input ends here.
    pub const MATCHES_AT_END: u32 = 3;

    #[inline(always)]
    pub(crate) fn of(&self, table: &LexTable<'_>, outcome: u32) -> Condition {
        let Some(row) = outcome.checked_sub(table.first_special) else { return Condition::default() };
        let [flags, guard, lookaheads] = [0, 1, 2].map(|field| self.rows.get(row as usize * 3 + field));
        Condition { flags, guard: guard.checked_sub(1), lookaheads }
    }

    /// The start of each look-ahead of `condition`, and whether it has to match.
    pub(crate) fn lookaheads(&self, condition: Condition) -> impl Iterator<Item = (u32, bool)> {
        let codes = (condition.lookaheads as usize..).map_while(|index| self.lookaheads.get(index).checked_sub(1));
        codes.map(|code| (code / 2, code % 2 == 0))
    }
}

/// A row of [`Conditions::rows`]. The default asks for nothing, as the first list of look-aheads is empty.
#[derive(Clone, Copy, Default)]
pub(crate) struct Condition {
    flags: u32,
    pub guard: Option<u32>,
    lookaheads: u32,
}

impl Condition {
    #[inline(always)]
    pub fn has(self, flag: u32) -> bool {
        self.flags & flag != 0
    }
}
