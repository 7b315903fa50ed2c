//! Finds a short, readable text for each terminal. Repair inserts these texts, and `lr1 sample` writes them.

#[cfg(any(test, feature = "cli"))]
use super::dfa::{DEAD, StateId};
use super::keywords::KeywordSet;
use super::priority::Winners;
use super::texts::ShortestTexts;
use crate::base::collections::IdVec;
use crate::grammar::lexicon::Lexicon;
use crate::grammar::{Grammar, TerminalId};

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
        texts: &ShortestTexts<'_>,
        winners: &Winners,
        keywords: Option<&KeywordSet>,
    ) -> Self {
        let mut tokens: IdVec<TerminalId, Option<Vec<u8>>> = vec![None; grammar.terminals.len()].into();
        if let Some(set) = keywords {
            for lexeme in set.keywords.iter().map(|&id| &lexicon.lexemes[id]) {
                if let Some(terminal) = lexeme.terminal {
                    tokens[terminal].get_or_insert_with(|| lexeme.pattern.text.clone().into_bytes());
                }
            }
            // The automaton does not know the keywords, so the host's shortest text might be one of them.
            if let Some(terminal) = lexicon.lexemes[set.host].terminal {
                let is_no_keyword = |state, text: &[u8]| winners[state] == [set.host] && !set.has(lexicon, text);
                tokens[terminal] = texts.search(&texts.dfa.starts, 2 * set.keywords.len() + 1, is_no_keyword);
            }
        }
        // Each round accepts worse texts. The first avoids an unclosed string, which a pattern may match only so that
        // its action can refuse it. Only the last takes a text for which a contextual token is tried first.
        for (candidates, may_be_open) in [(1, false), (1, true), (usize::MAX, true)] {
            for &state in texts.states() {
                for &lexeme in winners[state].iter().take(candidates) {
                    if let Some(terminal) = lexicon.lexemes[lexeme].terminal
                        && tokens[terminal].is_none()
                    {
                        tokens[terminal] = Some(texts.text(state)).filter(|text| may_be_open || !is_open_string(text));
                    }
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

/// A text that the mode `main` skips, and that does not swallow the token after it as a line comment would.
#[cfg(any(test, feature = "cli"))]
fn separator(lexicon: &Lexicon, texts: &ShortestTexts<'_>, winners: &Winners) -> Option<Vec<u8>> {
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
