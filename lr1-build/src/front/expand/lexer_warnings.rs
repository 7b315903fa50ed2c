//! Warns of patterns and modes that are legal, but are unlikely to be what the user meant.

use crate::base::diagnostics::{Edit, Fix, Location, Problem, Problems};
use crate::front::syntax::ast::{File, Pattern, TokenDefinition};
use crate::grammar::lexicon::{Lexicon, ModeChange};

pub(super) fn warn(file: &File, lexicon: &Lexicon, problems: &mut Problems) {
    for (id, name) in lexicon.modes.enumerate().skip(1) {
        let Some(at) = file.modes.iter().find(|mode| mode.value == *name).map(|mode| mode.at) else { continue };
        let is_entered = lexicon
            .lexemes
            .iter()
            .any(|lexeme| [ModeChange::Push(id), ModeChange::Switch(id)].map(Some).contains(&lexeme.mode_change));
        let is_left = lexicon.lexemes.iter().any(|lexeme| lexeme.modes.contains(&id) && lexeme.mode_change.is_some());
        if file.disabled.uses_name(name) {
            continue;
        }
        if !is_entered {
            let problem = Problem::warning(format!("the lexer never enters the mode `{name}`")).label(at, "");
            problems.push(problem.help(format!("write `%push {name}` after the token that starts it")));
        } else if !is_left {
            let problem = Problem::warning(format!("the lexer never leaves the mode `{name}`")).label(at, "");
            problems.push(problem.help("declare the token that ends it inside this block, with `%pop` after it"));
        }
    }
    let declared = file.tokens.iter().filter_map(|token| match &token.definition {
        TokenDefinition::Text { lexeme, .. } => Some(&**lexeme),
        _ => None,
    });
    for pattern in declared.chain(&file.skips).map(|lexeme| &lexeme.pattern).filter(|pattern| looks_like_regex(pattern))
    {
        let problem =
            Problem::warning("this literal looks like a regex").label(pattern.at, "it matches only this exact text");
        // A raw string has no escapes, so the text is written anew.
        let hashes = if pattern.text.contains('"') { "#" } else { "" };
        let quoted = Location { start: pattern.at.start.saturating_sub(1), end: pattern.at.end + 1, ..pattern.at };
        let fix =
            Fix::new("Make it a regex", [Edit::Replace(quoted, format!("r{hashes}\"{}\"{hashes}", pattern.text))]);
        problems.push(problem.help("a regex is a raw string: put `r` before the quote").fix(fix));
    }
}

/// Says whether a literal was probably meant as a regex: it has a class such as `[a-z]` or `[ab]+`, or a repeated `\s`,
/// `\d` or `\w`.
fn looks_like_regex(pattern: &Pattern) -> bool {
    let class = pattern.text.split_once('[').and_then(|(_, rest)| rest.split_once(']'));
    let is_repeated = |after: &str| after.starts_with(['+', '*']);
    let is_named_class = |escape: &str| escape.strip_prefix(['s', 'd', 'w']).is_some_and(is_repeated);
    !pattern.is_regex
        && (class.is_some_and(|(inside, after)| inside.len() > 1 && (inside.contains('-') || is_repeated(after)))
            || pattern.text.split('\\').skip(1).any(is_named_class))
}
