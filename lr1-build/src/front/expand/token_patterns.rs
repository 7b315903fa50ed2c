//! Checks the Rust patterns and guards of a grammar that has a `%lexer`.

use proc_macro2::{TokenStream, TokenTree};

use super::coverage::{self, Shape};
use crate::base::collections::{IdVec, distinct};
use crate::base::diagnostics::{Problem, Problems};
use crate::grammar::semantics::TokenPattern;
use crate::grammar::written::{Code, Param};
use crate::grammar::{Terminal, TerminalId};

/// Each pattern is compared with all before it. The search for covered ones stops after this many comparisons.
const MAX_COMPARISONS: usize = 2_000_000;

pub(super) fn check(
    patterns: &[TokenPattern],
    params: &[Param],
    terminals: &IdVec<TerminalId, Terminal>,
    problems: &mut Problems,
) {
    for TokenPattern { pattern, guard, .. } in patterns {
        if let Some(guard) = guard {
            refuse_params(pattern, guard, params, problems);
        }
    }
    warn_of_covered(patterns, terminals, problems);
}

/// Tokens are told apart where no `%param` is at hand: ahead of the actions during a repair, and with no actions at
/// all for a tree.
fn refuse_params(pattern: &Code, guard: &Code, params: &[Param], problems: &mut Problems) {
    let is_in = |code: &Code, name: &Code| has_variable(code.value.parse().unwrap_or_default(), &name.value);
    let names = params.iter().filter_map(|param| Some(&param.value.as_ref()?.name));
    for name in names.filter(|name| is_in(guard, name) && !is_in(pattern, name)) {
        let problem = Problem::error(format!("a guard cannot read the `%param` `{}`", name.value));
        let help = "let your lexer look it up and give another token; it can share a `RefCell` with the actions";
        problems.push(problem.label(guard.at, "a guard sees only the token").label(name.at, "").help(help));
    }
}

/// Says whether `name` stands in `code` by itself, and not as a field, a method, a macro or a part of a path.
fn has_variable(code: TokenStream, name: &str) -> bool {
    let tokens = Vec::from_iter(code);
    let sign = |index: Option<usize>| match tokens.get(index?) {
        Some(TokenTree::Punct(punct)) => Some(punct.as_char()),
        _ => None,
    };
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Group(group) => has_variable(group.stream(), name),
        TokenTree::Ident(ident) if ident == name => {
            let before = [2, 1].map(|distance| sign(index.checked_sub(distance)));
            let after = [1, 2].map(|distance| sign(Some(index + distance)));
            let is_member = before[1] == Some('.') && before[0] != Some('.') || before == [Some(':'); 2];
            !is_member && !matches!(after, [Some(':'), _] | [Some('!'), None])
        }
        _ => false,
    })
}

fn warn_of_covered(patterns: &[TokenPattern], terminals: &IdVec<TerminalId, Terminal>, problems: &mut Problems) {
    // The shapes of the patterns so far that have no guard, each with the index of its pattern.
    let mut earlier: Vec<(Shape, usize)> = Vec::new();
    let mut comparisons = 0;
    for (index, TokenPattern { terminal, pattern, guard }) in patterns.iter().enumerate() {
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
