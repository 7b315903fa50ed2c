//! Builds the lexer's tables from the grammar's patterns. `lr1-rt/src/tables/lexer.rs` documents their format.
//!
//! A *lexeme* is one pattern with what its match does: it gives a terminal or is skipped, and it may change the mode.
//! A *start* is the set of lexemes that one entry point can match in one mode. The parts run in this order:
//!
//! 1. [`pattern`] parses each pattern, once [`fragments`] has written out its `{NAME}`s. [`branches`] takes off its
//!    [`assertions`], which go into [`conditions`] and [`lookaheads`].
//! 2. [`nfa`] joins the patterns into one nondeterministic automaton.
//! 3. [`alphabet`] groups the characters that no pattern tells apart into classes.
//! 4. [`keywords`] takes out the literals that a regex matches anyway. They go into a [`perfect_hash`] instead.
//! 5. [`dfa`] makes the automaton deterministic.
//! 6. [`priority`] chooses the lexeme that wins in each state, and [`outcomes`] gives each choice a number.
//! 7. [`minimize`] merges the states that no text tells apart.
//! 8. [`layout`] writes the automaton in the runtime's format.
//!
//! Beside these, [`texts`] finds a shortest text for each state, which messages quote, and [`examples`] finds one for
//! each terminal. [`completions`] finds how each state could go on, for errors and repairs. [`wrong_splits`] warns
//! of texts that the longest match splits badly.

mod alphabet;
mod assertions;
mod branches;
mod byte_view;
mod completions;
mod conditions;
mod dfa;
mod examples;
mod fragments;
mod keyword_table;
mod keywords;
mod layout;
mod lookaheads;
mod minimize;
mod nfa;
mod outcomes;
mod pattern;
mod perfect_hash;
mod priority;
mod tables;
#[cfg(test)]
mod tests;
mod texts;
mod wrong_splits;

pub(crate) use conditions::Conditions;
#[cfg(feature = "cli")]
pub(crate) use fragments::references as fragment_references;
pub(crate) use tables::LexerTables;

use std::collections::HashMap;

use crate::base::diagnostics::Problems;
use crate::base::limits::Limits;
use crate::grammar::Grammar;
use crate::grammar::lexicon::{LexemeId, Lexicon};

/// Builds the tables, or returns `None` after reporting errors to `problems`.
pub(crate) fn build(
    grammar: &Grammar,
    lexicon: &Lexicon,
    limits: &Limits,
    problems: &mut Problems,
) -> Option<LexerTables> {
    let patterns = pattern::read_all(lexicon, problems);
    let lexemes = patterns.as_ref().map_or(&lexicon.lexemes, |patterns| &patterns.lexemes).clone();
    let lexicon = &Lexicon { lexemes, ..lexicon.clone() };
    let priority = priority::Priority::new(grammar, lexicon, problems);
    let (pattern::Patterns { parsed, lookaheads, .. }, priority) = (patterns?, priority?);
    let lookaheads = (!lookaheads.is_empty()).then(|| lookaheads::LookaheadAutomaton::new(lookaheads, lexicon, limits));
    let lookaheads = lookaheads.transpose().map_err(|problem| problems.push(problem)).ok()?;
    let nfa = nfa::Nfa::new(&parsed, lexicon.byte_input);
    let alphabet = alphabet::Alphabet::new(&nfa, lexicon).map_err(|problem| problems.push(problem)).ok()?;
    let mut determinize = |starts: &[Vec<LexemeId>]| {
        let dfa = dfa::determinize(&nfa, &alphabet, starts, limits);
        dfa.map_err(|too_large| problems.push(too_large.problem(lexicon, limits))).ok()
    };

    let (start_numbers, mut starts) = starts(lexicon);
    let is_regex = |&id: &LexemeId| lexicon.lexemes[id].pattern.is_regex;
    let regexes: Vec<Vec<_>> = starts.iter().map(|start| start.iter().copied().filter(is_regex).collect()).collect();
    let keywords = keywords::KeywordSet::extract(lexicon, &priority, &alphabet, &determinize(&regexes)?, &mut starts);
    let dfa = determinize(&starts)?;

    let texts = texts::ShortestTexts::new(&dfa, &alphabet);
    let winners = priority.winners(&dfa, &starts, &texts, problems)?;
    wrong_splits::Splits { grammar, lexicon, texts: &texts, winners: &winners }.warn(&starts, problems);
    let examples = examples::Examples::new(grammar, lexicon, &texts, &winners, keywords.as_ref());

    let mut outcomes = outcomes::Outcomes::new(grammar.terminals.len() as u32, lexicon);
    let state_outcomes: Vec<u32> = winners.iter().map(|candidates| outcomes.of(candidates)).collect();
    let keywords = keywords.map(|keywords| keyword_table::KeywordTable::new(&keywords, lexicon, &mut outcomes));
    let minimal = minimize::minimize(&dfa, &state_outcomes);
    let layout = layout::Layout::new(&minimal, &alphabet, &outcomes);
    let completions = completions::Completions::new(&minimal, &alphabet, &outcomes, &layout);
    let mut tables = LexerTables::new(lexicon, &start_numbers, &outcomes, layout, keywords, examples, completions);
    tables.conditions = Conditions::new(lexicon, &outcomes, lookaheads);
    Some(tables)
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
