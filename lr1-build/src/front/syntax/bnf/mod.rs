//! The reader of textbook notation: `E -> E + T | T`.
//!
//! A rule starts on a line whose second word is an arrow, and runs to the next such line. Whatever
//! has no rule is a terminal, named by its bare text so that tables read as in a book.

mod run_together;
mod scanner;

use std::collections::{HashMap, HashSet};

use self::scanner::{Line, Word};
use super::ast::{self, Located, Name, Spelling};
use crate::base::diagnostics::{FileId, Location, Problem, Problems};
use crate::grammar::Associativity;

/// The ways to write an empty alternative, besides writing nothing.
const EMPTY: [&str; 9] = ["ε", "ϵ", "𝜀", "λ", "epsilon", "eps", "empty", "<empty>", "%empty"];

/// Reads a `.bnf` file. The first rule is the entry point.
pub(super) fn parse(file: FileId, text: &str, problems: &mut Problems) -> Option<ast::File> {
    let grammar = read(file, text).map_err(|problem| problems.push(problem)).ok()?;
    // Books write the names of rules as `<name>`, so a terminal that looks like one is probably a mistake.
    let is_angled = |at: Location| {
        text[at.range()].len() > 2 && text[at.range()].starts_with('<') && text[at.range()].ends_with('>')
    };
    let angled: Vec<_> =
        grammar.tokens.iter().map(|token| (token.name.at, "")).filter(|label| is_angled(label.0)).collect();
    if let Some((first, _)) = angled.first() {
        let problem = Problem::warning(format!("`{}` has no rule, so it is a terminal", &text[first.range()]));
        problems.push(problem.labels(&angled).help("if it is meant to be one, write it without `<` and `>`"));
    }
    Some(grammar)
}

/// A rule as it is written: its left side, and the words after its arrow.
struct RuleText {
    name: Name,
    arrow: Location,
    body: Vec<Located<Word>>,
}

fn read(file: FileId, text: &str) -> Result<ast::File, Problem> {
    let expected_rule = |at| Problem::error("expected a rule").label(at, "").help("write `E -> E + T | T`");
    let (mut rules, mut precedence) = (Vec::<RuleText>::new(), Vec::new());
    for Line { head, words } in scanner::scan(file, text)? {
        match (head, words.first()) {
            (Some((name, arrow)), _) => rules.push(RuleText { name, arrow, body: words }),
            (None, None) => {}
            (None, Some(first)) => match associativity(&first.value) {
                Some(associativity) => precedence.push((associativity, words)),
                None => {
                    let body = &mut rules.last_mut().ok_or_else(|| expected_rule(first.at))?.body;
                    // Alternatives that start on the line below the arrow may have a bar before the first, which adds
                    // no empty alternative.
                    let is_leading_bar = body.is_empty() && first.value == Word::Bar;
                    body.extend(words.into_iter().skip(is_leading_bar.into()));
                }
            },
        }
    }
    if rules.is_empty() {
        return Err(expected_rule(Location::new(file, 0..0)));
    }
    drop_terminators(&mut rules, text);
    run_together::split(&mut rules);
    drop_augmentation(&mut rules);

    let mut builder = Builder::default();
    for rule in &rules {
        builder.rule_indices.entry(&rule.name.value).or_insert_with(|| {
            builder.file.rules.push(ast::Rule::untyped(rule.name.clone()));
            builder.file.rules.len() - 1
        });
    }
    builder.file.rules[0].is_pub = true;
    for rule in &rules {
        builder.add(rule)?;
    }
    for (associativity, words) in precedence {
        let terminals: Vec<_> = words[1..].iter().map(|word| builder.symbol(word)).collect();
        builder.file.precedence.push(ast::PrecedenceLine { associativity, terminals });
    }
    Ok(ast::File { dialect: ast::Dialect::Bnf, ..builder.file })
}

fn associativity(word: &Word) -> Option<Associativity> {
    match word.bare()? {
        "%left" => Some(Associativity::Left),
        "%right" => Some(Associativity::Right),
        "%nonassoc" => Some(Associativity::Non),
        "%precedence" => Some(Associativity::Unspecified),
        _ => None,
    }
}

fn ends_with(rule: &RuleText, text: &str) -> bool {
    rule.body.last().is_some_and(|word| word.value.bare() == Some(text))
}

/// Removes the `;` at the end of each rule, if it is punctuation. It is a terminal, unless it ends every rule and the
/// file quotes its terminals or has colons for arrows.
fn drop_terminators(rules: &mut [RuleText], text: &str) {
    let uses_terminators = |rule: &RuleText| {
        &text[rule.arrow.range()] == ":" || rule.body.iter().any(|word| matches!(word.value, Word::Quoted(_)))
    };
    if rules.iter().all(|rule| ends_with(rule, ";")) && rules.iter().any(uses_terminators) {
        for rule in rules.iter_mut() {
            rule.body.pop();
        }
    }
}

/// Removes a first rule `S' → S`, and the `$` of `S → E $`. Books often write them, but lr1 adds both by itself.
fn drop_augmentation(rules: &mut Vec<RuleText>) {
    let start = &rules[0].name.value;
    let mentions_start = |rule: &RuleText| rule.body.iter().any(|word| word.value.bare() == Some(start));
    let is_alone = rules[1..].iter().all(|rule| rule.name.value != *start)
        && rules[0].body.iter().all(|word| word.value != Word::Bar);
    if !is_alone || rules.iter().any(mentions_start) {
        return;
    }
    if ends_with(&rules[0], "$") {
        rules[0].body.pop();
    }
    if let ([only], Some(second)) = (rules[0].body.as_slice(), rules.get(1))
        && rules[0].name.value.ends_with('\'')
        && only.value.bare() == Some(&second.name.value)
    {
        rules.remove(0);
    }
}

#[derive(Default)]
struct Builder<'a> {
    rule_indices: HashMap<&'a str, usize>,
    declared: HashSet<Spelling>,
    file: ast::File,
}

impl Builder<'_> {
    fn add(&mut self, rule: &RuleText) -> Result<(), Problem> {
        let body = &rule.body;
        let bars = body.iter().filter(|word| word.value == Word::Bar).map(|bar| bar.at);
        for (words, opener) in body.split(|word| word.value == Word::Bar).zip([rule.arrow].into_iter().chain(bars)) {
            let alternative = self.alternative(words, opener)?;
            self.file.rules[self.rule_indices[rule.name.value.as_str()]].alternatives.push(alternative);
        }
        Ok(())
    }

    fn alternative(&mut self, words: &[Located<Word>], opener: Location) -> Result<ast::Alternative, Problem> {
        let at = words.first().zip(words.last()).map_or(opener, |(first, last)| first.at.to(last.at));
        let (words, precedence) = match words.iter().position(|word| word.value.bare() == Some("%prec")) {
            None => (words, None),
            Some(index) if index + 2 == words.len() => (&words[..index], Some(&words[index + 1])),
            Some(index) => {
                return Err(Problem::error("`%prec` takes one terminal, at the end").label(words[index].at, ""));
            }
        };
        let mut symbols = Vec::new();
        for word in words {
            let is_empty = match &word.value {
                Word::Bare(text) => EMPTY.contains(&text.as_str()) && !self.rule_indices.contains_key(text.as_str()),
                other => other.text().is_empty(),
            };
            if !is_empty {
                symbols.push(self.symbol(word));
            }
        }
        let precedence = precedence.map(|word| self.symbol(word));
        Ok(ast::Alternative::untyped(symbols, precedence, at))
    }

    /// Gives the spelling of a symbol, and declares the symbol if it is a new terminal.
    fn symbol(&mut self, word: &Located<Word>) -> Located<Spelling> {
        let text = word.value.text();
        let has_rule = self.rule_indices.contains_key(text);
        if has_rule && word.value.bare().is_some() {
            return Located { value: Spelling::Name(text.to_owned()), at: word.at };
        }
        let needs_quotes = has_rule || text == "$" || text.contains(char::is_whitespace);
        let value = if needs_quotes { Spelling::Literal(text.to_owned()) } else { Spelling::Name(text.to_owned()) };
        let name = Located { value, at: word.at };
        if self.declared.insert(name.value.clone()) {
            let definition = ast::TokenDefinition::Bare;
            self.file.tokens.push(ast::Token { name: name.clone(), ty: None, definition, action: None });
        }
        name
    }
}

#[cfg(test)]
mod tests;
