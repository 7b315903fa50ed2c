//! Builds one automaton for all look-aheads, with a start for each.

use lr1_rt::internals::{Conditions, LexTable};

use super::alphabet::Alphabet;
use super::branches::Lookahead;
use super::layout::Layout;
use super::nfa::Nfa;
use super::outcomes::{NO_MATCH, Outcomes};
use super::pattern::Parsed;
use super::{dfa, minimize};
use crate::base::collections::IdVec;
use crate::base::diagnostics::Problem;
use crate::base::limits::Limits;
use crate::grammar::lexicon::{LexemeId, Lexicon, LookaheadId};

/// A look-ahead, and the first lexeme that has it.
pub(super) type Written = (Lookahead, LexemeId);

#[derive(Clone)]
pub(super) struct LookaheadAutomaton {
    utf8: bool,
    layout: Layout,
}

impl LookaheadAutomaton {
    pub(super) fn new(all: IdVec<LookaheadId, Written>, lexicon: &Lexicon, limits: &Limits) -> Result<Self, Problem> {
        // Each alternative of a look-ahead stands as a copy of its lexeme, so that a message about it has a place.
        let mut own = Lexicon { lexemes: IdVec::new(), ..lexicon.clone() };
        let (mut patterns, mut outcome_of, mut starts) = (IdVec::new(), IdVec::<LexemeId, u32>::new(), Vec::new());
        for (Lookahead { starts: prefixes, wholes }, lexeme) in all.iter().cloned() {
            let prefixes = prefixes.into_iter().map(|regex| (regex, Conditions::MATCHES));
            let alternatives = prefixes.chain(wholes.into_iter().map(|regex| (regex, Conditions::MATCHES_AT_END)));
            let add = |(regex, outcome)| {
                own.lexemes.push(lexicon.lexemes[lexeme].clone());
                outcome_of.push(outcome);
                patterns.push(Parsed::Regex(regex))
            };
            starts.push(alternatives.map(add).collect::<Vec<_>>());
        }
        let nfa = Nfa::new(&patterns, own.byte_input);
        let alphabet = Alphabet::new(&nfa, &own)?;
        let dfa = dfa::determinize(&nfa, &alphabet, &starts, limits);
        let dfa = dfa.map_err(|too_large| too_large.problem(&own, limits))?;
        let outcome = |matches: &Vec<LexemeId>| matches.iter().map(|&id| outcome_of[id]).min().unwrap_or(NO_MATCH);
        let minimal = minimize::minimize(&dfa, &dfa.matches.iter().map(outcome).collect::<Vec<_>>());
        own.lexemes = IdVec::new();
        let layout = Layout::new(&minimal, &alphabet, &Outcomes::new(OUTCOMES, &own)).without_shortcuts();
        Ok(Self { utf8: !lexicon.byte_input, layout })
    }

    pub(super) fn view(&self) -> LexTable<'_> {
        self.layout.view(self.utf8, OUTCOMES)
    }
}

/// The end of input, no match, and the two kinds of match.
const OUTCOMES: u32 = Conditions::MATCHES_AT_END + 1;
