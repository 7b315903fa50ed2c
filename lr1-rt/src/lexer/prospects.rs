//! What a text that is cut short could still become, for a push parser's status.

use super::careful::Scan;
use super::keywords::Keywords;
use super::table::{LexTable, NO_MATCH};
use super::{Lexer, Lexicon};
use crate::cells::Cells;
use crate::token::Terminal;

/// A search through more states than this gives the text the benefit of the doubt.
const MOST_STATES: usize = 128;

impl<L: Lexicon, const N: usize> Lexer<'_, L, N> {
    /// Whether more input could make the rest of the input one skip, or one token that `accepts`.
    /// `None` if the next match does not depend on more input.
    pub fn may_become(&self, mut accepts: impl FnMut(Terminal) -> bool) -> Option<bool> {
        let (table, from) = (self.lexicon.lex_table(), self.place.at);
        let pending = self.place.pending.filter(|scan| scan.from == from);
        let mut scan = pending.unwrap_or(Scan::new(table, self.place.start, from));
        while scan.at < self.input.len() {
            scan.step(table, self.input).then_some(())?;
        }
        let mut fits = |outcome: u32| {
            let mut choices =
                core::iter::successors(Some(table.special(outcome)), |it| Some(table.special(it.otherwise?)));
            choices.any(|it| it.plain != NO_MATCH && (it.plain >= table.terminals || accepts(Terminal(it.plain))))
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

impl Keywords<'_> {
    /// The outcomes of the keywords that start with `text`.
    fn extensions(&self, text: &[u8]) -> impl Iterator<Item = u32> {
        let is_extension = move |key: &[u8; 16]| {
            let start = key[..usize::from(key[15]).min(Self::MAX_LEN)].get(..text.len());
            key[15] > 0
                && start.is_some_and(
                    |start| if self.ignore_case { start.eq_ignore_ascii_case(text) } else { start == text },
                )
        };
        let keys = self.keys.as_chunks().0.iter().enumerate();
        keys.filter(move |(_, key)| is_extension(key)).map(|(slot, _)| self.outcomes.get(slot))
    }
}
