//! From patterns to the lexer's tables.
//!
//! [`pattern`] reads each pattern, and [`nfa`] joins them. [`keywords`] takes out the literals that a
//! regex matches anyway. [`dfa`] is the subset construction over the classes of [`alphabet`],
//! [`priority`] says which pattern wins in each state, [`minimize`] merges states, and [`layout`]
//! writes the format that the runtime documents.

mod alphabet;
mod dfa;
mod examples;
mod fragments;
mod keywords;
mod layout;
mod minimize;
mod nfa;
mod outcomes;
mod pattern;
mod priority;
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use tables::LexerTables;

use std::collections::HashMap;

use crate::base::diagnostics::Problems;
use crate::base::limits::Limits;
use crate::grammar::Grammar;
use crate::grammar::lexicon::{LexemeId, Lexicon};

/// The tables for a lexicon, unless it has errors.
pub(crate) fn build(
    grammar: &Grammar,
    lexicon: &Lexicon,
    limits: &Limits,
    problems: &mut Problems,
) -> Option<LexerTables> {
    let patterns = pattern::read_all(lexicon, problems);
    let priority = priority::Priority::new(grammar, lexicon, problems);
    let (nfa, priority) = (nfa::Nfa::new(&patterns?, lexicon.byte_input), priority?);
    let alphabet = alphabet::Alphabet::new(&nfa, lexicon).map_err(|problem| problems.push(problem)).ok()?;
    let mut determinize = |starts: &[Vec<LexemeId>]| {
        let dfa = dfa::determinize(&nfa, &alphabet, starts, limits.max_lexer_states);
        dfa.map_err(|too_large| problems.push(too_large.problem(lexicon, limits))).ok()
    };

    let (start_numbers, mut starts) = starts(lexicon);
    let is_regex = |&id: &LexemeId| lexicon.lexemes[id].pattern.is_regex;
    let regexes: Vec<_> =
        starts.iter().map(|start| start.iter().copied().filter(is_regex).collect::<Vec<_>>()).collect();
    let hosted = keywords::Hosted::take(lexicon, &priority, &alphabet, &determinize(&regexes)?, &mut starts);
    let dfa = determinize(&starts)?;

    let texts = examples::Texts::new(&dfa, &alphabet);
    let winners = priority.settle(&dfa, &starts, &texts, problems)?;
    let examples = examples::Examples::new(grammar, lexicon, &texts, &winners, hosted.as_ref());

    let mut outcomes = outcomes::Outcomes::new(grammar, lexicon);
    let state_outcomes: Vec<u32> = winners.iter().map(|chain| outcomes.of(chain)).collect();
    let keywords = hosted.map(|hosted| hosted.hash(lexicon, &mut outcomes));
    let minimal = minimize::minimize(&dfa, &state_outcomes);
    let layout = layout::Layout::new(&minimal, &alphabet, &outcomes);
    Some(LexerTables::new(lexicon, &start_numbers, &outcomes, layout, keywords, examples))
}

/// The number of the start for each entry point and mode, and the lexemes of each start.
fn starts(lexicon: &Lexicon) -> (Vec<u32>, Vec<Vec<LexemeId>>) {
    let mut in_mode = vec![Vec::new(); lexicon.modes.len()];
    for (id, lexeme) in lexicon.lexemes.enumerate() {
        for mode in &lexeme.modes {
            in_mode[mode.0 as usize].push(id);
        }
    }
    let (mut numbers, mut starts, mut known) = (Vec::new(), Vec::new(), HashMap::new());
    for active in lexicon.active.iter() {
        for lexemes in &in_mode {
            let mut lexemes = lexemes.clone();
            lexemes.retain(|&id| lexicon.lexemes[id].terminal.is_none_or(|terminal| active.contains(terminal)));
            numbers.push(*known.entry(lexemes).or_insert_with_key(|lexemes| {
                starts.push(lexemes.clone());
                starts.len() as u32 - 1
            }));
        }
    }
    (numbers, starts)
}
