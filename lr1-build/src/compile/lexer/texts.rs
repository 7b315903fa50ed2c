//! Finds a shortest text that leads to each state of the automaton, by breadth-first search.

use std::collections::VecDeque;

use super::alphabet::{Alphabet, Representative};
use super::dfa::{DEAD, Dfa, StateId};
use crate::base::collections::{Id, IdVec};
use crate::grammar::lexicon::LexemeId;

/// A shortest text that leads to each state from some start.
pub(super) struct ShortestTexts<'a> {
    pub(super) dfa: &'a Dfa<Vec<LexemeId>>,
    pub(super) alphabet: &'a Alphabet,
    representatives: Vec<Representative>,
    states: Vec<StateId>,
    /// The state before each state on its shortest path, and the unit that is read between them.
    previous: IdVec<StateId, Option<(StateId, u32)>>,
}

impl<'a> ShortestTexts<'a> {
    pub(super) fn new(dfa: &'a Dfa<Vec<LexemeId>>, alphabet: &'a Alphabet) -> Self {
        let representatives = alphabet.representatives();
        let mut previous: IdVec<StateId, _> = vec![None; dfa.matches.len()].into();
        let mut is_seen = vec![false; dfa.matches.len()];
        is_seen[DEAD.index()] = true;
        let mut states = dfa.starts.clone();
        states.retain(|start| !std::mem::replace(&mut is_seen[start.index()], true));
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            let row = dfa.row(state);
            for &Representative { class, unit } in &representatives {
                if !is_seen[row[class].index()] {
                    is_seen[row[class].index()] = true;
                    previous[row[class]] = Some((state, unit));
                    states.push(row[class]);
                }
            }
            done += 1;
        }
        Self { dfa, alphabet, representatives, states, previous }
    }

    /// The states, those with the shortest texts first.
    pub(super) fn states(&self) -> &[StateId] {
        &self.states
    }

    pub(super) fn text(&self, state: StateId) -> Vec<u8> {
        let path: Vec<_> = std::iter::successors(self.previous[state], |&(before, _)| self.previous[before]).collect();
        path.iter().rev().flat_map(|&(_, unit)| self.alphabet.spell(unit)).collect()
    }

    /// The state's text, quoted for a message.
    pub(super) fn quoted(&self, state: StateId) -> String {
        match String::from_utf8(self.text(state)) {
            Ok(text) if text.trim() == text && !text.contains(|c: char| c.is_control() || c == '`') => {
                format!("`{text}`")
            }
            Ok(text) => format!("{text:?}"),
            Err(bytes) => format!("b\"{}\"", bytes.as_bytes().escape_ascii()),
        }
    }

    /// The shortest text from `starts` that is `wanted`, among the first `tries` that lead to each state.
    pub(super) fn search(
        &self,
        starts: &[StateId],
        tries: usize,
        wanted: impl Fn(StateId, &[u8]) -> bool,
    ) -> Option<Vec<u8>> {
        let mut visits = vec![0; self.previous.len()];
        let mut queue: VecDeque<_> = starts.iter().map(|&start| (start, Vec::new())).collect();
        while let Some((state, text)) = queue.pop_front() {
            for &Representative { class, unit } in &self.representatives {
                let next = self.dfa.row(state)[class];
                if next != DEAD && visits[next.index()] < tries {
                    visits[next.index()] += 1;
                    let longer = [text.as_slice(), &self.alphabet.spell(unit)].concat();
                    if wanted(next, &longer) {
                        return Some(longer);
                    }
                    queue.push_back((next, longer));
                }
            }
        }
        None
    }
}
