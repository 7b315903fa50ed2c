//! The automaton as the runtime meets it, one byte at a time, and the shortcuts that the runtime can take through it.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::Range;

use lr1_rt::internals::{ByteSet, LexTable};

use super::alphabet::Alphabet;
use super::dfa::{DEAD, Dfa, StateId};
use super::outcomes::Outcomes;
use crate::base::collections::IdVec;

/// A loop on fewer bytes than this gets a run only after all the others.
const FEW_BYTES: usize = 8;
const MANY_BYTES: usize = 100;
const LETTERS: usize = 26;
/// A state that the mode `main` does not reach counts as this much further from a start.
const DEPTH_OF_OTHER_MODES: u32 = 2;

/// A state that leads to itself, such as the inside of a name. A *run* takes such a loop many bytes at a time.
pub(super) struct Loop {
    pub(super) state: StateId,
    /// The bytes that stay in the state, as inclusive ranges.
    pub(super) ranges: Vec<(u8, u8)>,
}

pub(super) struct ByteView<'a> {
    pub(super) dfa: &'a Dfa<u32>,
    /// The class of each byte that is a unit.
    pub(super) byte_classes: Vec<usize>,
    /// The classes of the characters that take several bytes.
    pub(super) wide_classes: Range<usize>,
    /// The fewest transitions from a start to each state.
    depths: IdVec<StateId, u32>,
}

impl<'a> ByteView<'a> {
    pub(super) fn new(dfa: &'a Dfa<u32>, alphabet: &Alphabet) -> Self {
        let byte_classes = (0..if alphabet.bytes { 0x100 } else { 0x80 }).map(|byte| alphabet.class(byte)).collect();
        let first_wide = if alphabet.bytes { alphabet.len } else { alphabet.class(0x80) };
        let depths =
            depths(dfa, &dfa.starts).iter().map(|depth| depth.expect("every state is reached from a start")).collect();
        Self { dfa, byte_classes, wide_classes: first_wide..alphabet.len, depths }
    }

    pub(super) fn max_depth(&self) -> u32 {
        self.depths.iter().copied().max().unwrap_or(0)
    }

    /// The state after `byte`, or `None` if the byte starts a character that must be decoded.
    ///
    /// Decoding is needless if all characters beyond ASCII lead to one state that loops on them all, as inside
    /// `"[^"]*"`. The later bytes of the character then stay in that state too.
    pub(super) fn after_byte(&self, state: StateId, byte: u8) -> Option<StateId> {
        if let Some(&class) = self.byte_classes.get(usize::from(byte)) {
            return Some(self.dfa.row(state)[class]);
        }
        let next = self.dfa.row(state)[self.wide_classes.start];
        let all_lead_there = |from| self.dfa.row(from)[self.wide_classes.clone()].iter().all(|&other| other == next);
        (all_lead_there(state) && all_lead_there(next)).then_some(next)
    }

    /// The loops that gain most from a run. That of names comes first, which is the one that most bytes can start. Then come
    /// those that are near a start and stay on many bytes. The first start is that of the mode `main`, where most text is.
    pub(super) fn best_loops(&self) -> Vec<Loop> {
        let (mut loops, main) = (Vec::new(), &self.dfa.starts[..1]);
        let depths_in_main = depths(self.dfa, main);
        for state in self.dfa.matches.ids().filter(|&state| state != DEAD && self.dfa.row(state).contains(&state)) {
            let stays = |byte| self.after_byte(state, byte) == Some(state);
            let takes_high = (0x80..=0xff).all(stays);
            let ranges = ranges(|byte| if byte < 0x80 { stays(byte) } else { takes_high });
            let size: usize = ranges.iter().map(|&(first, last)| usize::from(last - first) + 1).sum();
            if (1..=ByteSet::MAX_RANGES).contains(&ranges.len()) {
                let starters = (0..0x80).filter(|&byte| self.after_byte(main[0], byte) == Some(state)).count();
                let depth = depths_in_main[state].unwrap_or(self.depths[state] + DEPTH_OF_OTHER_MODES);
                // A loop on digits is short, where one in a string may go on for lines.
                let distance = if size < MANY_BYTES { (2 * depth).saturating_sub(1) } else { depth };
                loops.push(((starters < LETTERS, size < FEW_BYTES, distance, Reverse(size)), Loop { state, ranges }));
            }
        }
        loops.sort_by_key(|&(rank, _)| rank);
        loops.into_iter().take(LexTable::MAX_RUNS).map(|(_, best)| best).collect()
    }

    /// Whether `byte` can be skipped on its own, as a space can with `%skip r"\s+"`. It must match a `%skip`, and
    /// whatever would lengthen that match must lead to the same state from `start`, so that stopping early changes
    /// nothing.
    pub(super) fn is_blank(&self, start: StateId, byte: u8, outcomes: &Outcomes<'_>) -> bool {
        byte < 0x80 && {
            let firsts = self.dfa.row(start);
            let state = firsts[self.byte_classes[usize::from(byte)]];
            let starts_anew = |(&next, &first): (&StateId, &StateId)| next == DEAD || (next, first) == (state, state);
            outcomes.is_plain_skip(self.dfa.matches[state]) && self.dfa.row(state).iter().zip(firsts).all(starts_anew)
        }
    }

    /// The numbers of the skips that have [blank](Self::is_blank) bytes, if a tree can do without hearing of them. That takes
    /// that the bytes are white space, and that any run of them is one match.
    pub(super) fn blank_skips(&self, outcomes: &Outcomes<'_>) -> Option<Vec<usize>> {
        let mut skips = Vec::new();
        for &start in &self.dfa.starts {
            let after = |state, byte: u8| self.dfa.row(state)[self.byte_classes[usize::from(byte)]];
            let blanks: Vec<_> = (0..0x80).filter(|&byte| self.is_blank(start, byte, outcomes)).collect();
            let Some(state) = blanks.first().map(|&byte| after(start, byte)) else { continue };
            let goes_on =
                |&byte: &u8| char::from(byte).is_whitespace() && [after(start, byte), after(state, byte)] == [state; 2];
            blanks.iter().all(goes_on).then(|| skips.push((self.dfa.matches[state] - outcomes.terminals) as usize))?;
        }
        Some(skips)
    }
}

/// The fewest transitions from one of `starts` to each state.
fn depths(dfa: &Dfa<u32>, starts: &[StateId]) -> IdVec<StateId, Option<u32>> {
    let mut depths: IdVec<StateId, _> = vec![None; dfa.matches.len()].into();
    let mut pending: VecDeque<_> = starts.iter().chain([&DEAD]).copied().collect();
    pending.iter().for_each(|&start| depths[start] = Some(0));
    while let Some(state) = pending.pop_front() {
        for &next in dfa.row(state) {
            if depths[next].is_none() {
                depths[next] = depths[state].map(|depth| depth + 1);
                pending.push_back(next);
            }
        }
    }
    depths
}

/// The bytes for which `contains` holds, as inclusive ranges.
fn ranges(contains: impl Fn(u8) -> bool) -> Vec<(u8, u8)> {
    let bytes: Vec<u8> = (0..=0xff).filter(|&byte| contains(byte)).collect();
    bytes.chunk_by(|&a, &b| a + 1 == b).map(|range| (range[0], range[range.len() - 1])).collect()
}
