//! The lexer's table format.
//!
//! # Outcomes
//!
//! An *outcome* is a number that says what a match means. Below `terminals` it is that terminal, then come the `%skip`s
//! in the order written, and from `first_special` on the rows of `specials`. `INVALID` is no match.
//!
//! # Cells
//!
//! A *start* is a state in which the automaton begins a token. There is one for each set of patterns that
//! some entry point has in some mode. With `O` outcomes, a cell of `firsts` or `rows` is one of these:
//!
//! | cell | meaning |
//! | --- | --- |
//! | `o`, below `O` | the match ends with this character, with outcome `o` |
//! | `O + o` | the match ended before this character, with outcome `o` |
//! | `2O` | in `firsts`: white space that can be skipped on its own |
//! | `2O + 1` | the byte starts a character that has to be decoded |
//! | `2O + 2 + i` | the state whose row starts at `rows[i]` |
//!
//! # Columns
//!
//! Column 0 is for no character at all, so it holds the state's own outcome. In UTF-8 text all bytes
//! from 0x80 share a column, which decides at once where it can; each class of characters beyond
//! ASCII has another. So Unicode classes cost one list of ranges, and no states.

use super::{Cells, Keywords, Run};
use crate::base::Terminal;

/// The automaton of a lexer, for all its entry points and modes.
#[derive(Clone, Copy, Debug)]
pub struct LexTable<'t> {
    /// Whether the input is known to be UTF-8.
    pub utf8: bool,
    /// The number of terminals.
    pub terminals: u32,
    /// The first outcome that is in `specials`.
    pub first_special: u32,
    /// The number of outcomes.
    pub outcomes: u32,
    /// Four numbers for each outcome that does more than name a terminal or a skip:
    ///
    /// 1. the terminal or the skip;
    /// 2. 1 to pop a mode, or 2 plus the mode to push, or else 0;
    /// 3. 1 plus the number of its `%finish` function, or else 0;
    /// 4. for a token that may give way, as a contextual one does, the next best outcome of the same length, or else 0.
    pub specials: Cells<'t>,
    /// The number of modes.
    pub modes: u32,
    /// Whether any outcome has a `%finish` function.
    pub has_finishers: bool,
    /// Whether any outcome may give way.
    pub has_contextual: bool,
    /// The number of the start for each entry point and mode, at `entry * modes + mode`.
    pub starts: Cells<'t>,
    /// The state of each start.
    pub start_states: Cells<'t>,
    /// For each start a cell for each first byte. Empty if there are very many starts.
    pub firsts: Cells<'t>,
    /// The column of each byte.
    pub columns: Cells<'t>,
    /// The cells of the states.
    pub rows: Cells<'t>,
    /// Whether any cell asks for decoding.
    pub decodes: bool,
    /// The first code point of each range beyond ASCII, rising from 0x80.
    pub wide_starts: Cells<'t>,
    /// The column of each such range.
    pub wide_columns: Cells<'t>,
    /// The states whose loops are taken many bytes at a time. They are the first states.
    pub runs: &'t [Run],
    /// The first state that is in no run.
    pub first_plain: u32,
    /// Whether any cell of `firsts` is white space.
    pub has_blanks: bool,
    /// It is set if a scan can read any distance past its match and then fail. Such a scan is remembered once
    /// it has read this many bytes too far, so that later tokens do not repeat it.
    pub far: Option<u32>,
    /// The literals that are not in the automaton, because a regex there matches them too.
    pub keywords: Option<Keywords<'t>>,
}

/// The outcome where nothing matches.
pub(crate) const NO_MATCH: u32 = Terminal::INVALID.0;

/// A row of `specials`.
#[derive(Clone, Copy)]
pub(crate) struct Special {
    /// The terminal or the skip.
    pub plain: u32,
    pub mode_change: u32,
    pub finisher: Option<u32>,
    /// For a token that may give way, what to try then.
    pub otherwise: Option<u32>,
}

impl LexTable<'_> {
    /// The most runs that a table has.
    pub const MAX_RUNS: usize = 8;

    #[inline(always)]
    pub(crate) fn blank(&self) -> u32 {
        2 * self.outcomes
    }

    #[inline(always)]
    pub(crate) fn decode(&self) -> u32 {
        2 * self.outcomes + 1
    }

    #[inline(always)]
    pub(crate) fn first_state(&self) -> u32 {
        2 * self.outcomes + 2
    }

    #[inline(always)]
    pub(crate) fn start(&self, entry: u32, mode: u32) -> u32 {
        let is_only = self.start_states.bytes.len() == self.start_states.width as usize;
        if is_only { 0 } else { self.starts.get(entry as usize * self.modes as usize + mode as usize) }
    }

    #[inline(always)]
    pub(crate) fn first(&self, start: u32, byte: u8) -> u32 {
        self.firsts.get(start as usize * 256 + byte as usize)
    }

    #[inline(always)]
    pub(crate) fn cell(&self, state: u32, column: u32) -> u32 {
        self.rows.get(state as usize + column as usize - self.first_state() as usize)
    }

    #[inline(always)]
    pub(crate) fn after_byte(&self, state: u32, byte: u8) -> u32 {
        self.cell(state, self.columns.get(byte as usize))
    }

    /// The terminal that a plain outcome stands for, or [`Terminal::SKIP`].
    #[inline(always)]
    pub(crate) fn owner(&self, plain: u32) -> Terminal {
        if plain < self.terminals { Terminal(plain) } else { Terminal::SKIP }
    }

    /// The outcome of a match that ends in `state`.
    #[inline(always)]
    pub(crate) fn outcome(&self, state: u32) -> u32 {
        self.cell(state, 0) - self.outcomes
    }

    /// The cell for the whole character at `at`, and where that character ends.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn after_char(&self, state: u32, input: &[u8], at: usize) -> (u32, usize) {
        let lead = input[at];
        if lead < 0x80 || !self.utf8 {
            return (self.after_byte(state, lead), at + 1);
        }
        let end = self.char_end(input, at);
        if !self.decodes {
            return (self.after_byte(state, lead), end);
        }
        let lead_bits = u32::from(lead) & 0x7f >> (end - at);
        let code = input[at + 1..end].iter().fold(lead_bits, |code, &byte| code << 6 | u32::from(byte & 0x3f));
        let (mut index, mut count) = (0, self.wide_starts.bytes.len() / self.wide_starts.width as usize);
        while count > 1 {
            let half = count / 2;
            index += if self.wide_starts.get(index + half) <= code { half } else { 0 };
            count -= half;
        }
        (self.cell(state, self.wide_columns.get(index)), end)
    }

    #[inline(always)]
    pub(crate) fn char_end(&self, input: &[u8], at: usize) -> usize {
        let len = if self.utf8 { input[at].leading_ones().clamp(1, 4) } else { 1 };
        input.len().min(at + len as usize)
    }

    /// The outcome of `input[from..to]`, for which the automaton gave `outcome`.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn keyword_or(&self, outcome: u32, start: u32, input: &[u8], from: usize, to: usize) -> u32 {
        match &self.keywords {
            Some(keywords) if outcome == keywords.host => keywords.outcome(start, input, from, to),
            _ => outcome,
        }
    }

    #[inline(always)]
    pub(crate) fn special(&self, outcome: u32) -> Special {
        if self.outcomes == self.first_special || outcome < self.first_special {
            return Special { plain: outcome, mode_change: 0, finisher: None, otherwise: None };
        }
        let row = (outcome - self.first_special) as usize * 4;
        let otherwise = if self.has_contextual { self.specials.get(row + 3) } else { 0 };
        Special {
            plain: self.specials.get(row),
            mode_change: if self.modes > 1 { self.specials.get(row + 1) } else { 0 },
            finisher: if self.has_finishers { self.specials.get(row + 2).checked_sub(1) } else { None },
            otherwise: (otherwise != 0).then_some(otherwise),
        }
    }
}
