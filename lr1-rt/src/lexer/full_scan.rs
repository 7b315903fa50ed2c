//! The scan that can back up, stop at the end of a chunk and go on, and tell why nothing matches.

use super::LexerDefinition;
use super::failed_scans::FailedScans;
use crate::tables::lexer::{LexTable, NO_MATCH};

/// A scan from one place, a character at a time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scan {
    /// Where the token starts.
    pub from: usize,
    /// How far some token's pattern could follow the input.
    pub at: usize,
    /// The state at `at`.
    pub state: u32,
    /// The longest match so far, or `NO_MATCH`.
    pub outcome: u32,
    /// Where that match ends.
    pub end: usize,
    /// The state at `end`.
    pub end_state: u32,
}

impl Scan {
    #[inline(always)]
    pub fn new(table: &LexTable<'_>, start: u32, from: usize) -> Self {
        let state = table.start_states.get(start as usize);
        Self { from, at: from, state, outcome: NO_MATCH, end: from, end_state: state }
    }

    /// Takes the next character, which must be there, and returns whether a longer match is possible.
    #[inline(always)]
    pub fn step(&mut self, table: &LexTable<'_>, input: &[u8]) -> bool {
        let (cell, after) = table.after_char(self.state, input, self.at);
        if cell < table.first_state() {
            if cell < table.outcomes {
                (self.outcome, self.end, self.at) = (cell, after, after);
            }
            return false;
        }
        (self.state, self.at) = (cell, after);
        let outcome = table.outcome(cell);
        if outcome != NO_MATCH {
            (self.outcome, self.end, self.end_state) = (outcome, after, cell);
        }
        true
    }

    /// Goes on as far as it can, and returns whether more input could give a longer match.
    #[inline(always)]
    pub fn run(&mut self, table: &LexTable<'_>, input: &[u8], failed_scans: &mut FailedScans, is_whole: bool) -> bool {
        if table.far.is_some() {
            failed_scans.start_at(table, input, self.at);
        }
        let mut joined = None;
        let mut alive = true;
        while alive && joined.is_none() && self.at < input.len() {
            alive = self.step(table, input);
            if table.far.is_some() && alive {
                joined = failed_scans.joins(table, input, self.state, self.at);
            }
        }
        let stopped = self.at;
        self.at = joined.unwrap_or(stopped);
        // A scan fails on a character that is there, so one that has reached the end of input is still open.
        let is_open = alive && self.at == input.len();
        if let Some(far) = table.far
            && self.outcome != NO_MATCH
            && stopped - self.end > far as usize
            && (is_whole || !is_open)
        {
            failed_scans.add(self.end_state, self.end, stopped, self.at);
        }
        is_open
    }

    /// The same scan in an input that has lost its first `count` bytes.
    pub fn shifted(self, count: usize) -> Self {
        Self { from: self.from - count, at: self.at - count, end: self.end - count, ..self }
    }
}

/// [`Scan::run`], as the one copy that a lexer has.
#[cold]
#[inline(never)]
pub(super) fn run(
    definition: impl LexerDefinition,
    input: &[u8],
    scan: &mut Scan,
    failed_scans: &mut FailedScans,
    is_whole: bool,
) -> bool {
    scan.run(definition.lex_table(), input, failed_scans, is_whole)
}
