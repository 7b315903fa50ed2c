//! Finds what a text would have become if the lexer could have gone on, and which text closes a string or a comment.

use std::collections::VecDeque;

use lr1_rt::internals as rt;

use super::alphabet::{Alphabet, Representative};
use super::dfa::{DEAD, Dfa, StateId};
use super::layout::Layout;
use super::outcomes::{NO_MATCH, Outcomes};
use crate::base::collections::IdVec;
use crate::compile::cells::CellBuf;

/// A closing text has at most this many characters.
const LONGEST_CLOSING: usize = 4;

/// An owned [`rt::Completions`].
#[derive(Clone)]
pub(crate) struct Completions {
    row_len: u32,
    of_row: CellBuf,
    /// The texts that close strings and comments, by their numbers.
    pub(crate) closings: Vec<String>,
}

impl Completions {
    pub(super) fn new(dfa: &Dfa<u32>, alphabet: &Alphabet, outcomes: &Outcomes<'_>, layout: &Layout) -> Self {
        let ways = shortest_ways(dfa, alphabet);
        let (mut of_row, mut closings) = (Vec::new(), Vec::new());
        for &state in &layout.row_states {
            let Way { outcome, text } = &ways[state];
            // A string is a state that loops, and a character literal one that lacks only its quote.
            let closing = text.as_ref().filter(|text| match &text[..] {
                [b'"' | b'\'' | b'`'] => true,
                [] => false,
                signs => signs.iter().all(u8::is_ascii_punctuation) && dfa.row(state).contains(&state),
            });
            let closing = closing.filter(|_| !dfa.starts.contains(&state)).map(|text| {
                let text = String::from_utf8_lossy(text).into_owned();
                closings.iter().position(|known| *known == text).unwrap_or_else(|| {
                    closings.push(text);
                    closings.len() - 1
                })
            });
            of_row.extend([outcomes.plain(*outcome), closing.map_or(0, |number| number as u32 + 1)]);
        }
        Self { row_len: layout.row_len, of_row: CellBuf::new(&of_row), closings }
    }

    pub(crate) fn view(&self) -> rt::Completions<'_> {
        rt::Completions { row_len: self.row_len, of_row: self.of_row.view() }
    }
}

/// A shortest way from a state to a match.
#[derive(Clone)]
struct Way {
    outcome: u32,
    /// `None` if it is too long to close anything.
    text: Option<Vec<u8>>,
}

/// Searches breadth first, backwards from the states that match.
fn shortest_ways(dfa: &Dfa<u32>, alphabet: &Alphabet) -> IdVec<StateId, Way> {
    let mut sources: IdVec<StateId, Vec<(StateId, u32)>> = vec![Vec::new(); dfa.matches.len()].into();
    let representatives = alphabet.representatives();
    for state in dfa.matches.ids().filter(|&state| state != DEAD && dfa.matches[state] == NO_MATCH) {
        for &Representative { class, unit } in &representatives {
            let next = dfa.row(state)[class];
            if next != DEAD && sources[next].last().is_none_or(|last| last.0 != state) {
                sources[next].push((state, unit));
            }
        }
    }
    let mut ways: IdVec<StateId, _> =
        dfa.matches.iter().map(|&outcome| Way { outcome, text: Some(Vec::new()) }).collect();
    let mut queue: VecDeque<_> = dfa.matches.ids().filter(|&state| dfa.matches[state] != NO_MATCH).collect();
    while let Some(state) = queue.pop_front() {
        for &(source, unit) in &sources[state] {
            if ways[source].outcome == NO_MATCH {
                let rest = ways[state].text.as_ref().filter(|rest| rest.len() < LONGEST_CLOSING);
                let text = rest.map(|rest| [&alphabet.spell(unit)[..], rest].concat());
                ways[source] = Way { outcome: ways[state].outcome, text };
                queue.push_back(source);
            }
        }
    }
    ways
}
