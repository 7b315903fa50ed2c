//! What a text that is cut short could still become, for a push parser's status.

use super::full_scan::Scan;
use super::{Lexer, LexerDefinition};
use crate::base::Terminal;
use crate::tables::Cells;
use crate::tables::lexer::{LexTable, NO_MATCH, Special};

/// The search needs no allocator, so it remembers only this many states. Past them, it answers yes.
const MOST_STATES: usize = 128;

impl<L: LexerDefinition, const N: usize> Lexer<'_, L, N> {
    /// Whether the next token depends on a look-ahead that has come to the end of the input.
    pub(crate) fn is_undecided(&self, can_take: impl FnMut(Terminal) -> bool) -> bool {
        L::HAS_CONDITIONS && self.definition.conditions().is_some_and(|conditions| conditions.automaton.is_some()) && {
            let mut copy = self.clone();
            (copy.state.is_undecided, copy.state.retry_from) = (false, 0);
            copy.next_in_chunk(can_take, |_| {}).is_none() && copy.state.is_undecided
        }
    }

    /// Whether more input could make the rest of the input one skip, or one token that the parser can take.
    /// `None` if the next match does not depend on more input.
    pub fn may_become(&self, mut can_take: impl FnMut(Terminal) -> bool) -> Option<bool> {
        let (table, from) = (self.definition.lex_table(), self.state.at);
        let pending = self.state.pending.filter(|scan| scan.from == from);
        let mut scan = pending.unwrap_or(Scan::new(table, self.state.start, from));
        while scan.at < self.input.len() {
            scan.step(table, self.input).then_some(())?;
        }
        let mut fits = |outcome: u32| {
            let mut choices =
                core::iter::successors(Some(table.special(outcome)), |choice| Some(table.special(choice.otherwise?)));
            choices.any(|Special { plain, .. }| {
                plain != NO_MATCH && (plain >= table.terminals || can_take(Terminal(plain)))
            })
        };
        let text = &self.input[from..];
        Some(
            table.keywords.is_some_and(|keywords| keywords.extensions(text).any(&mut fits))
                || reaches(table, scan.state, fits),
        )
    }
}

/// Whether some text leads from `state` to an outcome that `fits`.
fn reaches(table: &LexTable<'_>, state: u32, mut fits: impl FnMut(u32) -> bool) -> bool {
    let highest = |cells: Cells<'_>| (0..cells.bytes.len() / cells.width as usize).map(|index| cells.get(index)).max();
    let last_column = highest(table.columns).max(highest(table.wide_columns)).unwrap_or(0);
    let (mut seen, mut count, mut next) = ([state; MOST_STATES], 1, 0);
    while next < count {
        let state = seen[next];
        for cell in (1..=last_column).map(|column| table.cell(state, column)) {
            if cell < table.outcomes && fits(cell) {
                return true;
            }
            if cell >= table.first_state() && !seen[..count].contains(&cell) {
                if count == MOST_STATES {
                    return true;
                }
                (seen[count], count) = (cell, count + 1);
            }
        }
        if fits(table.outcome(state)) {
            return true;
        }
        next += 1;
    }
    false
}
