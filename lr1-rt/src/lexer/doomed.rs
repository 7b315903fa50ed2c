//! Keeping back-up linear.
//!
//! A scan that passes its match by far and finds nothing more would be repeated by the tokens after
//! it. Reps ("Maximal-munch tokenization in linear time", 1998) marks each such pair of a state and a
//! place. Here only one pair of each failed path is kept, and the rest are played again beside a later
//! scan, which stops where it joins one. Paths that have not joined differ in their states, so memory
//! depends on the automaton alone.

use super::table::LexTable;
use crate::stack::Stack;

/// Without `alloc`, further paths are not remembered. It takes more than this many patterns that
/// fail over the same text, or one that counts beyond it in a loop.
const PATHS_WITHOUT_ALLOC: usize = 8;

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

#[derive(Clone, Copy, Debug)]
struct Path {
    /// At the start of the current scan, or after it.
    base: Point,
    /// Beside the current scan.
    probe: Point,
    /// Where it died or joined another.
    until: usize,
    /// Where it, or the one that it joined, died.
    death: usize,
}

/// Paths through the automaton that are known to reach no match.
#[derive(Clone, Debug, Default)]
pub(super) struct Doomed {
    paths: Stack<Path, PATHS_WITHOUT_ALLOC>,
    /// No path goes beyond this place.
    pub until: usize,
}

impl Doomed {
    #[inline(always)]
    pub fn add(&mut self, state: u32, at: usize, until: usize, death: usize) {
        if cfg!(feature = "alloc") || self.paths.len() < PATHS_WITHOUT_ALLOC {
            let base = Point { state, at };
            self.paths.push(Path { base, probe: base, until, death });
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
                path.probe = path.base;
                *self.path(kept) = path;
                kept += 1;
            }
        }
        self.paths.truncate(kept);
    }

    /// Where the scan will die, if it is on a known path.
    #[inline(always)]
    pub fn joins(&mut self, table: &LexTable<'_>, input: &[u8], state: u32, at: usize) -> Option<usize> {
        (0..self.paths.len()).find_map(|index| {
            let path = self.path(index);
            path.probe.advance(table, input, at.min(path.until));
            (path.probe.at == at && path.probe.state == state).then_some(path.death)
        })
    }

    /// For an input that loses its first `count` bytes; no path may start in them.
    pub fn shift(&mut self, count: usize) {
        self.until = self.until.saturating_sub(count);
        for index in 0..self.paths.len() {
            let path = self.path(index);
            path.base.at -= count;
            path.until -= count;
            path.death -= count;
        }
    }

    #[inline(always)]
    fn path(&mut self, index: usize) -> &mut Path {
        self.paths.get_mut(index).unwrap_or_else(|| crate::stack::misfit())
    }
}
