//! Splits the words of grammars like `S -> aSb | ab`, where every symbol is one letter.

use std::collections::HashSet;

use super::scanner::Word;
use super::{EMPTY, RuleText};
use crate::base::diagnostics::Location;
use crate::front::syntax::ast::Located;

/// Splits the words that are several symbols, if every left side is a single capital, perhaps with primes or digits.
///
/// A word with a left side in it, such as `aSb`, is split. A word without capitals is split only if one of its letters
/// is a symbol of such a word: beside `aSb`, `ab` is split and `id` stays whole.
pub(super) fn split(rules: &mut [RuleText]) {
    let names: HashSet<String> = rules.iter().map(|rule| rule.name.value.clone()).collect();
    let is_capital = |name: &String| {
        let mut rest = name.chars();
        rest.next().is_some_and(char::is_uppercase) && rest.all(|c| c == '\'' || c.is_numeric())
    };
    if !names.iter().all(is_capital) {
        return;
    }
    let longest = names.iter().map(String::len).max().unwrap_or(0);
    let pieces = |word: &Located<Word>| word.value.bare().and_then(|text| pieces(text, &names, longest));
    let words = rules.iter().flat_map(|rule| &rule.body);
    let mixed = words.filter_map(pieces).filter(|pieces| pieces.iter().any(|piece| names.contains(piece)));
    let symbols: HashSet<String> = mixed.flatten().collect();
    for rule in rules {
        for word in std::mem::take(&mut rule.body) {
            match pieces(&word).filter(|pieces| pieces.iter().any(|piece| symbols.contains(piece))) {
                Some(pieces) => rule.body.extend(locate(pieces, word.at)),
                None => rule.body.push(word),
            }
        }
    }
}

/// Splits `word` into its symbols, if there are several and each capital in it starts a left side.
fn pieces(word: &str, names: &HashSet<String>, longest: usize) -> Option<Vec<String>> {
    if EMPTY.contains(&word) || !word.starts_with(char::is_alphanumeric) {
        return None;
    }
    let (mut pieces, mut rest) = (Vec::new(), word);
    while let Some(first) = rest.chars().next() {
        let length = match first.is_uppercase() {
            true => (1..=longest).rev().find(|&length| rest.get(..length).is_some_and(|name| names.contains(name)))?,
            false => first.len_utf8(),
        };
        pieces.push(rest[..length].to_owned());
        rest = &rest[length..];
    }
    (pieces.len() > 1).then_some(pieces)
}

/// Gives each piece its own location. If a prime such as `′` was changed to `'`, the lengths no longer fit the file,
/// and each piece gets the location of the whole word.
fn locate(pieces: Vec<String>, word: Location) -> impl Iterator<Item = Located<Word>> {
    let is_verbatim = pieces.iter().map(String::len).sum::<usize>() == word.range().len();
    let mut start = word.range().start;
    pieces.into_iter().map(move |piece| {
        start += piece.len();
        let at = if is_verbatim { Location::new(word.file, start - piece.len()..start) } else { word };
        Located { value: Word::Bare(piece), at }
    })
}
