//! Writes the rules of a `.l` file as declarations. grmtools takes the longest match and then the first rule, so where
//! two rules match one text, a `%rank` keeps their order.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::super::spelling::{Spellings, spelling_of, text_of};
use super::lex_file::{INITIAL, LexFile, LexRule};
use super::modes::Modes;
use super::pattern::Pattern;
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::cli::import::names::{Names, is_legal};
use crate::cli::import::word_list;
use crate::front::syntax::ast;

/// No more characters than this are taken out of a class so that a skip wins them.
const MOST_REMOVED: usize = 128;

struct Lexeme<'a> {
    rule: &'a LexRule,
    pattern: Pattern,
    /// Whether it is written as a literal, which beats every regex.
    is_literal: bool,
}

/// Writes the declarations, and gives the tokens their names in `spellings`. `useful` has the alternatives that the import keeps.
pub(in super::super) fn declare_tokens(
    lex_file: &LexFile,
    grammar: &ast::File,
    useful: &HashSet<Location>,
    spellings: &mut Spellings,
    problems: &mut Problems,
) -> String {
    let mut lexemes = lexemes(lex_file, problems);
    let ranked = order(&mut lexemes, problems);

    let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    let alternatives = alternatives.filter(|alternative| useful.contains(&alternative.at));
    let used: HashSet<_> = alternatives.flat_map(|alternative| alternative.elements.iter().map(spelling_of)).collect();
    let rules: Vec<_> =
        grammar.rules.iter().map(|rule| spellings.get(&ast::Spelling::Name(rule.name.value.clone()))).collect();
    let mut taken = Names::reserving(rules.iter().map(String::as_str).chain(["error"]));
    let mut fresh = |text: &str| match is_legal(text) || text.starts_with(char::is_alphabetic) {
        true => taken.fresh(text),
        false => taken.fresh(&format!("TOKEN {text}")),
    };

    let (modes, mut names, mut declarations) = (Modes::new(lex_file), HashMap::new(), String::new());
    for Lexeme { rule, pattern, is_literal } in &lexemes {
        let literal = pattern.literal().filter(|_| *is_literal);
        let written = literal.map_or_else(|| pattern.to_regex(), |text| format!("{text:?}"));
        let Some(token) = rule.token.as_deref() else {
            declarations += &modes.declare(&format!("%skip {written}"), rule, problems);
            continue;
        };
        let name = if literal == Some(token) { written.clone() } else { fresh(token) };
        if name != written {
            declarations += &modes.declare(&format!("%token {name} = {written}"), rule, problems);
        } else if rule.states != [INITIAL] || rule.target.is_some() {
            declarations += &modes.declare(&format!("%token {name}"), rule, problems);
        }
        names.insert(token, name);
    }

    let mut lexed_and_used = HashSet::new();
    for token in &grammar.tokens {
        let (text, is_used) = (text_of(&token.name.value), used.contains(&token.name.value));
        let name = names.get(text).cloned().unwrap_or_else(|| fresh(text));
        if is_used && !names.contains_key(text) {
            let warning = Problem::warning(format!("the `.l` file has no rule for `{text}`"));
            problems.push(warning.label(token.name.at, "it gets its own name as its pattern"));
            declarations += &format!("%token {name} = {text:?};\n");
        }
        lexed_and_used.extend(is_used.then_some(text));
        spellings.set(token.name.value.clone(), name);
    }
    let name_of = |lexeme: &Lexeme<'_>| names.get(lexeme.rule.token.as_deref()?).cloned();
    let ranked: Vec<_> = ranked.iter().filter_map(|&index| name_of(&lexemes[index])).collect();
    if !ranked.is_empty() {
        declarations += &format!("%rank {};\n", ranked.join(" > "));
    }
    // A token that no rule uses still keeps its texts from the other tokens.
    let is_unused =
        |lexeme: &&Lexeme<'_>| lexeme.rule.token.as_deref().is_some_and(|token| !lexed_and_used.contains(token));
    declarations += &word_list("%reserved", &lexemes.iter().filter(is_unused).filter_map(name_of).collect::<Vec<_>>());
    declarations
}

fn lexemes<'a>(file: &'a LexFile, problems: &mut Problems) -> Vec<Lexeme<'a>> {
    let patterns: Vec<_> =
        file.rules.iter().filter_map(|rule| Some((rule, Pattern::new(rule, file, problems)?))).collect();
    let mut counts = HashMap::new();
    for text in patterns.iter().filter_map(|(_, pattern)| pattern.literal()) {
        *counts.entry(text.to_owned()).or_insert(0) += 1;
    }
    // A literal stands for one token, so two rules with the same text become regexes.
    let lexeme = |(rule, pattern): (_, Pattern)| Lexeme {
        rule,
        is_literal: pattern.literal().is_some_and(|text| counts[text] == 1),
        pattern,
    };
    patterns.into_iter().map(lexeme).collect()
}

/// Makes the earlier of two lexemes win each text that both match, and gives the tokens that need a rank for that.
fn order(lexemes: &mut [Lexeme<'_>], problems: &mut Problems) -> BTreeSet<usize> {
    let mut ranked = BTreeSet::new();
    for index in 0..lexemes.len() {
        let (before, [later, ..]) = lexemes.split_at_mut(index) else { break };
        for (earlier_index, earlier) in before.iter().enumerate().filter(|(_, earlier)| !earlier.is_literal) {
            let shared = later.rule.states.iter().filter(|state| earlier.rule.states.contains(state)).count();
            let common_text = |later: &Pattern| match later.literal() {
                Some(text) => earlier.pattern.matcher.matches(text).then(|| text.to_owned()),
                None => earlier.pattern.matcher.common_text(&later.matcher),
            };
            let only_skips = |lexeme: &Lexeme<'_>| lexeme.rule.token.is_none() && lexeme.rule.target.is_none();
            if shared == 0 || only_skips(earlier) && only_skips(later) || common_text(&later.pattern).is_none() {
                continue;
            }
            if earlier.rule.token.is_some() {
                ranked.extend([earlier_index, index]);
                // A rank beats a skip only if that is a regex too.
                later.is_literal &= later.rule.token.is_some();
                continue;
            }
            // A skip cannot have a rank, so its texts are taken out of the later pattern.
            for _ in 0..if shared == later.rule.states.len() { MOST_REMOVED } else { 0 } {
                if !common_text(&later.pattern).is_some_and(|text| later.pattern.remove(&text)) {
                    break;
                }
            }
            if let Some(text) = common_text(&later.pattern) {
                ranked.insert(index);
                problems.push(
                    Problem::warning(format!(
                        "grmtools skips {text:?}, but in lr1 a skip does not win over a later pattern"
                    ))
                    .label(later.rule.at, "this matches it too")
                    .label(earlier.rule.at, "the skip")
                    .help("change the later pattern so that it does not match what is skipped"),
                );
            }
        }
    }
    ranked
}
