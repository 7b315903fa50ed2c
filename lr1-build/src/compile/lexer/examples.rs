//! Short, readable texts: for each state, and for each terminal.

use std::collections::VecDeque;

use super::alphabet::Alphabet;
use super::dfa::{DEAD, Dfa, StateId};
use super::keywords::Hosted;
use super::priority::Winners;
use crate::base::collections::{Id, IdVec};
use crate::grammar::lexicon::{LexemeId, Lexicon};
use crate::grammar::{Grammar, TerminalId};

/// A shortest text that leads to each state from some start.
pub(super) struct Texts<'a> {
    dfa: &'a Dfa<Vec<LexemeId>>,
    alphabet: &'a Alphabet,
    representatives: Vec<(usize, u32)>,
    states: Vec<StateId>,
    /// The state before each, and the unit between them.
    parents: IdVec<StateId, Option<(StateId, u32)>>,
}

impl<'a> Texts<'a> {
    pub(super) fn new(dfa: &'a Dfa<Vec<LexemeId>>, alphabet: &'a Alphabet) -> Self {
        let representatives = alphabet.representatives();
        let mut parents: IdVec<StateId, _> = vec![None; dfa.matches.len()].into();
        let mut is_seen = vec![false; dfa.matches.len()];
        is_seen[DEAD.index()] = true;
        let mut states = dfa.starts.clone();
        states.retain(|start| !std::mem::replace(&mut is_seen[start.index()], true));
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            let row = dfa.row(state);
            for &(class, unit) in &representatives {
                if !is_seen[row[class].index()] {
                    is_seen[row[class].index()] = true;
                    parents[row[class]] = Some((state, unit));
                    states.push(row[class]);
                }
            }
            done += 1;
        }
        Self { dfa, alphabet, representatives, states, parents }
    }

    /// The states, those with the shortest texts first.
    pub(super) fn states(&self) -> &[StateId] {
        &self.states
    }

    fn text(&self, state: StateId) -> Vec<u8> {
        let steps: Vec<_> = std::iter::successors(self.parents[state], |&(before, _)| self.parents[before]).collect();
        steps.iter().rev().flat_map(|&(_, unit)| self.alphabet.spell(unit)).collect::<Vec<_>>()
    }

    /// The state's text for a message.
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
    fn search(&self, starts: &[StateId], tries: usize, wanted: impl Fn(StateId, &[u8]) -> bool) -> Option<Vec<u8>> {
        let mut visits = vec![0; self.parents.len()];
        let mut queue: VecDeque<_> = starts.iter().map(|&start| (start, Vec::new())).collect();
        while let Some((state, text)) = queue.pop_front() {
            for &(class, unit) in &self.representatives {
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

#[derive(Clone)]
pub(super) struct Examples {
    pub(super) tokens: IdVec<TerminalId, Option<Vec<u8>>>,
    #[cfg(any(test, feature = "cli"))]
    pub(super) separator: Option<Vec<u8>>,
}

impl Examples {
    pub(super) fn new(
        grammar: &Grammar,
        lexicon: &Lexicon,
        texts: &Texts<'_>,
        winners: &Winners,
        hosted: Option<&Hosted>,
    ) -> Self {
        let mut tokens: IdVec<TerminalId, _> = vec![None; grammar.terminals.len()].into();
        let mut offer = |lexeme: LexemeId, text: &dyn Fn() -> Option<Vec<u8>>| {
            if let Some(terminal) = lexicon.lexemes[lexeme].terminal
                && tokens[terminal].is_none()
            {
                tokens[terminal] = text();
            }
        };
        if let Some(hosted) = hosted {
            for &keyword in &hosted.keywords {
                offer(keyword, &|| Some(lexicon.lexemes[keyword].pattern.text.clone().into_bytes()));
            }
            let is_plain = |state, text: &[u8]| winners[state] == [hosted.host] && !hosted.has(lexicon, text);
            offer(hosted.host, &|| texts.search(&texts.dfa.starts, 2 * hosted.keywords.len() + 1, is_plain));
        }
        // A text that a token has to itself is better than one that a contextual token leaves to it.
        // A pattern may match a string that is never closed, so that its conversion can refuse it.
        for (depth, may_be_open) in [(1, false), (1, true), (usize::MAX, true)] {
            for &state in texts.states() {
                for &lexeme in winners[state].iter().take(depth) {
                    offer(lexeme, &|| Some(texts.text(state)).filter(|text| may_be_open || !is_open_string(text)));
                }
            }
        }
        Self {
            tokens,
            #[cfg(any(test, feature = "cli"))]
            separator: separator(lexicon, texts, winners),
        }
    }
}

fn is_open_string(text: &[u8]) -> bool {
    matches!(text, [quote @ (b'"' | b'\''), rest @ ..] if rest.last() != Some(quote))
}

/// A text that `main` skips, and that takes nothing from a token after it as a line comment would.
#[cfg(any(test, feature = "cli"))]
fn separator(lexicon: &Lexicon, texts: &Texts<'_>, winners: &Winners) -> Option<Vec<u8>> {
    let start = texts.dfa.starts[0];
    let is_separator = |state: StateId| {
        let [winner] = winners[state][..] else { return false };
        let lexeme = &lexicon.lexemes[winner];
        let ends_before = |c| texts.dfa.row(state)[texts.alphabet.class(c)] == DEAD;
        (lexeme.terminal, lexeme.mode_change, lexeme.finisher) == (None, None, None)
            && ['a', 'Z', '1', '(', '"'].map(u32::from).into_iter().all(ends_before)
    };
    if is_separator(texts.dfa.row(start)[texts.alphabet.class(' '.into())]) {
        return Some(vec![b' ']);
    }
    texts
        .states()
        .iter()
        .any(|&state| is_separator(state))
        .then(|| texts.search(&[start], 1, |state, _| is_separator(state)))?
}
