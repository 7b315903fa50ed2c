//! Decides what stands between the words of an entry.

use super::entry::{Entry, Role, Word};
use super::scan::Kind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    Nothing,
    Space,
    /// A space, or a line break if the line is too long. Lines are broken at the lower levels first.
    Wrap(usize),
}

const AFTER_EQUALS: Gap = Gap::Wrap(0);
const BEFORE_ACTION: Gap = Gap::Wrap(1);

/// Gives the gap before each word of `entry`.
pub(super) fn gaps(entry: &Entry<'_>) -> Vec<Gap> {
    let words = &entry.words;
    let (mut gaps, mut parentheses, mut angles) = (vec![Gap::Nothing], 0_usize, 0_usize);
    for index in 1..words.len() {
        let (before, word) = (&words[index - 1], &words[index]);
        match before.sign() {
            "(" => parentheses += 1,
            ")" => parentheses = parentheses.saturating_sub(1),
            "<" => angles += 1,
            ">" => angles = angles.saturating_sub(1),
            _ => {}
        }
        let level = 2 + 2 * (parentheses + angles);
        gaps.push(match entry.role {
            Role::Attribute => in_attribute(before, word, level),
            // The `>` of `%rank A > B` closes nothing.
            _ if word.sign() == ">" && angles == 0 => Gap::Space,
            _ => in_grammar(&words[..index - 1], before, word, level),
        });
    }
    gaps
}

fn in_grammar(earlier: &[Word<'_>], before: &Word<'_>, word: &Word<'_>, level: usize) -> Gap {
    let (second_before, is_rust) = (earlier.last().map_or("", Word::sign), word.token.kind == Kind::Rust);
    match (second_before, before.sign(), word.sign()) {
        (_, "%" | "(" | "<" | "@" | "-", _) | (_, _, "," | ";" | ")" | "<" | ">" | "?" | "*" | "+" | ":") => {
            Gap::Nothing
        }
        (_, ":", _) if !is_rust => Gap::Nothing,
        (_, "=>", _) | ("=>", "?", _) if word.token.text.starts_with('{') && word.token.is_multiline() => Gap::Space,
        (_, "=>", _) | ("=>", "?", _) => BEFORE_ACTION,
        (_, "=", _) => AFTER_EQUALS,
        (_, _, "|") => Gap::Wrap(level),
        (_, _, "%") if !earlier.is_empty() => Gap::Wrap(level + 1),
        ("%", _, _) | (_, "|", _) | (_, _, "=>" | "->" | "=" | "{") => Gap::Space,
        _ if is_rust || matches!(before.token.text, "pub" | "mut") => Gap::Space,
        _ => Gap::Wrap(level + 1),
    }
}

fn in_attribute(before: &Word<'_>, word: &Word<'_>, level: usize) -> Gap {
    match (before.sign(), word.sign()) {
        ("#", "[") | ("(" | "[", _) | (_, ")" | "]" | ",") | ("", "(" | ":") | (":", "") => Gap::Nothing,
        (",", _) => Gap::Wrap(level),
        ("", "=") | ("=", "") => Gap::Space,
        // A lint level may hold any tokens, and some would merge or split.
        _ if before.token.end() == word.token.start => Gap::Nothing,
        _ => Gap::Space,
    }
}
