//! Searches and edits the Rust in a LALRPOP file's actions and types.

use super::scanner::{self, Kind, Word};
use crate::base::diagnostics::Location;
use crate::cli::import::names::is_name_part;

/// The words of code that was read from the file, without the final [`Kind::End`].
pub(super) fn words(code: &str) -> Vec<Word<'_>> {
    let mut words = scanner::scan(Location::START.file, code).unwrap_or_default();
    words.pop();
    words
}

/// The names in `code`, also those in strings, where `format!` finds them.
pub(super) fn names(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c| !is_name_part(c)).filter(|name| !name.is_empty())
}

pub(super) fn mentions(code: &str, name: &str) -> bool {
    names(code).any(|other| other == name)
}

/// Whether `name` is used as a variable that `code` does not visibly declare.
pub(super) fn uses_free(code: &str, name: &str) -> bool {
    let words = words(code);
    let first = words.iter().enumerate().find(|&(index, word)| {
        let is_field = index > 0 && words[index - 1].text == "." && (index < 2 || words[index - 2].text != ".");
        word.text == name && !is_field && words.get(index + 1).is_none_or(|next| next.text != ":")
    });
    first.is_some_and(|(index, _)| index == 0 || !["let", "mut", "|"].contains(&words[index - 1].text))
}

/// Replaces the names of a type for which `replacement` gives one, except after `::`.
pub(super) fn replace_names(ty: &str, replacement: &impl Fn(&str) -> Option<String>) -> String {
    let mut result = String::new();
    for word in words(ty) {
        let new = if word.kind == Kind::Name && !result.ends_with("::") { replacement(word.text) } else { None };
        result += word.gap;
        result += new.as_deref().unwrap_or(word.text);
    }
    result
}

/// Writes a single part as it is, and any other number of parts as a tuple.
pub(super) fn tuple(parts: &[String]) -> String {
    if let [only] = parts { only.clone() } else { format!("({})", parts.join(", ")) }
}

fn closer(words: &[Word], open: usize) -> Option<usize> {
    let mut depth = 0;
    (open..words.len()).find(|&index| {
        depth += words[index].nesting();
        depth == 0
    })
}

/// Puts code that goes on after a block in parentheses. As in a match arm, the block would end the action.
pub(super) fn as_action(code: &str) -> String {
    let words = words(code);
    if code.starts_with('{') && closer(&words, 0) != Some(words.len() - 1) {
        format!("({code})")
    } else {
        code.to_owned()
    }
}

/// A doc comment becomes an ordinary one, for places where a `.lr` file takes no docs.
pub(super) fn plain_comment(comment: &str) -> String {
    let (opener, rest) = comment.split_at(2);
    match opener {
        "//" => format!("//{}", rest.trim_start_matches(['/', '!'])),
        _ if rest.starts_with(['*', '!']) => format!("/* {rest}"),
        _ => comment.to_owned(),
    }
}
