//! Checks the Rust patterns and guards of a grammar that has a `%lexer`.

use super::coverage::{self, Shape};
use super::terminals::Terminals;
use crate::base::collections::{IdVec, distinct};
use crate::base::diagnostics::{Problem, Problems};
use crate::grammar::semantics::TokenPattern;
use crate::grammar::{Terminal, TerminalId};

/// Each pattern is compared with all before it. The search for covered ones stops after this many comparisons.
const MAX_COMPARISONS: usize = 2_000_000;

pub(super) fn check(patterns: &[TokenPattern], terminals: &Terminals<'_>, problems: &mut Problems) {
    // The guard would have to run again when the token is converted, by which time the actions may have changed its answer.
    for TokenPattern { terminal, pattern, params, .. } in patterns {
        if params.is_some() && pattern.value.contains('|') && terminals.info[*terminal].conversion.is_some() {
            let problem =
                Problem::error("a token with a value and a guard that reads a `%param` cannot have `|` in its pattern");
            problems.push(problem.label(pattern.at, "").help("declare a token for each side, and join them in a rule"));
        }
    }
    warn_of_covered(patterns, &terminals.all, problems);
}

fn warn_of_covered(patterns: &[TokenPattern], terminals: &IdVec<TerminalId, Terminal>, problems: &mut Problems) {
    // The shapes of the patterns so far that have no guard, each with the index of its pattern.
    let mut earlier: Vec<(Shape, usize)> = Vec::new();
    let mut comparisons = 0;
    for (index, TokenPattern { terminal, pattern, guard, .. }) in patterns.iter().enumerate() {
        let shapes = coverage::shapes(&pattern.value);
        comparisons += shapes.len() * earlier.len();
        if comparisons > MAX_COMPARISONS {
            return;
        }
        let cover = |shape| earlier.iter().find(|(other, _)| other.covers(shape)).map(|&(_, index)| index);
        if let Some(covers) = shapes.iter().map(cover).collect::<Option<Vec<_>>>() {
            let name = &terminals[*terminal].name;
            let covers: Vec<_> = distinct(covers.into_iter())
                .into_iter()
                .map(|index| (patterns[index].pattern.at, "this matches first"))
                .collect();
            let problem = Problem::warning(format!("the token `{name}` can never match")).label(pattern.at, "");
            problems
                .push(problem.labels(&covers).help(format!("patterns are tried in order: declare `{name}` earlier")));
        } else if guard.is_none() {
            earlier.extend(shapes.into_iter().map(|shape| (shape, index)));
        }
    }
}
