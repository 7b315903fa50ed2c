//! A cache of failed scans, which keeps lexing linear.
//!
//! With the tokens `a` and `a*b`, each token of `aaa…` would scan to the end of the input in search of a `b`.
//! Reps ("Maximal-munch tokenization in linear time", 1998) marks each pair of a state and an offset from which
//! a scan has failed. Here only one such pair is kept for each failed scan, and the others are computed again
//! beside a later scan, which stops where it meets one. Scans that have not met are in different states, so
//! the memory depends on the automaton and not on the input.

use crate::base::Stack;
use crate::tables::lexer::LexTable;

/// Without `alloc`, further paths are not remembered. To need more, a grammar must have more patterns than this
/// that fail over the same text, or a loop around a longer count, such as `(a{9})*b`.
const PATHS_WITHOUT_ALLOC: usize = 8;

/// A state of the automaton at an offset of the input.
#[derive(Clone, Copy, Debug)]
struct Point {
    state: u32,
    at: usize,
}

impl Point {
    #[inline(always)]
    fn advance(&mut self, table: &LexTable<'_>, input: &[u8], to: usize) {
        while self.at < to {
            (self.state, self.at) = table.after_char(self.state, input, self.at);
        }
    }
}

/// The way that a failed scan took through the automaton.
#[derive(Clone, Copy, Debug)]
struct Path {
    /// Its first point that is not before the start of the current scan.
    base: Point,
    /// Its point at the offset that the current scan has reached.
    current: Point,
    /// Where it failed, or joined another path.
    until: usize,
    /// Where it failed, or where the path that it joined did.
    failed_at: usize,
}

/// Paths through the automaton that are known to reach no match.
#[derive(Clone, Debug, Default)]
pub(super) struct FailedScans {
    paths: Stack<Path, PATHS_WITHOUT_ALLOC>,
    /// No path goes beyond this place.
    pub until: usize,
}

impl FailedScans {
    #[inline(always)]
    pub fn add(&mut self, state: u32, at: usize, until: usize, failed_at: usize) {
        if cfg!(feature = "alloc") || self.paths.len() < PATHS_WITHOUT_ALLOC {
            let base = Point { state, at };
            self.paths.push(Path { base, current: base, until, failed_at });
            self.until = self.until.max(until);
        }
    }

    /// Prepares for a scan from `at`, and forgets what lies before it.
    #[inline(always)]
    pub fn start_at(&mut self, table: &LexTable<'_>, input: &[u8], at: usize) {
        let mut kept = 0;
        for index in 0..self.paths.len() {
            let mut path = *self.path(index);
            if path.until > at {
                path.base.advance(table, input, at);
                path.current = path.base;
                *self.path(kept) = path;
                kept += 1;
            }
        }
        self.paths.truncate(kept);
    }

    /// Where the scan will fail, if it is on a known path.
    #[inline(always)]
    pub fn joins(&mut self, table: &LexTable<'_>, input: &[u8], state: u32, at: usize) -> Option<usize> {
        (0..self.paths.len()).find_map(|index| {
            let path = self.path(index);
            path.current.advance(table, input, at.min(path.until));
            (path.current.at == at && path.current.state == state).then_some(path.failed_at)
        })
    }

    /// For an input that loses its first `count` bytes; no path may start in them.
    pub fn shift(&mut self, count: usize) {
        self.until = self.until.saturating_sub(count);
        for index in 0..self.paths.len() {
            let path = self.path(index);
            path.base.at -= count;
            path.until -= count;
            path.failed_at -= count;
        }
    }

    #[inline(always)]
    fn path(&mut self, index: usize) -> &mut Path {
        self.paths.get_mut(index).unwrap_or_else(|| crate::base::stack_mismatch())
    }
}
