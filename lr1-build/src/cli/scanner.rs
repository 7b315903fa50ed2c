//! Splits any text into Rust's tokens. Unlike proc-macro2, it keeps comments, pairs no brackets and never fails.

use std::ops::Range;

/// An escape in a character literal may have underscores, but hardly more than this many characters.
const LONGEST_ESCAPE: usize = 32;
/// As for the front end, a line ends with `\n`, `\r\n` or `\r`.
pub(super) const LINE_BREAKS: [char; 2] = ['\n', '\r'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    String,
    RawString,
    /// A character literal or a lifetime.
    Quote,
    Comment,
    Sign(char),
}

#[derive(Clone)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) range: Range<usize>,
}

/// A missing quote would turn all later strings inside out. So if one is never closed, each ends with its line at the latest.
pub(super) fn scan(text: &str) -> Vec<Token> {
    scan_with(text, true).or_else(|| scan_with(text, false)).unwrap_or_default()
}

fn scan_with(text: &str, strings_span_lines: bool) -> Option<Vec<Token>> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        if is_space(first) {
            start += first.len_utf8();
            continue;
        }
        let rest = &text[start..];
        let line = || &rest[..rest.find(LINE_BREAKS).unwrap_or(rest.len())];
        let (kind, length) = if rest.starts_with("//") {
            (Kind::Comment, line().len())
        } else if rest.starts_with("/*") {
            (Kind::Comment, block_comment(rest))
        } else if let Some((kind, hashes, opener)) = string_opener(rest) {
            let inside = if strings_span_lines { &rest[opener..] } else { &line()[opener..] };
            match string_end(inside, kind, hashes) {
                Some(end) => (kind, opener + end + word(&inside[end..])),
                None if strings_span_lines => return None,
                None => (kind, line().len()),
            }
        } else if first == '\'' {
            (Kind::Quote, quote(rest))
        } else if is_word_part(first) {
            let prefix = if rest.starts_with("r#") { 2 } else { 0 };
            (if first.is_ascii_digit() { Kind::Number } else { Kind::Word }, prefix + word(&rest[prefix..]))
        } else {
            (Kind::Sign(first), first.len_utf8())
        };
        tokens.push(Token { kind, range: start..start + length });
        start += length;
    }
    Some(tokens)
}

/// Rust also takes the two marks of writing direction for white space.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200e}' | '\u{200f}')
}

fn is_word_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii() && !is_space(c)
}

fn word(text: &str) -> usize {
    text.find(|c| !is_word_part(c)).unwrap_or(text.len())
}

fn block_comment(text: &str) -> usize {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match text.as_bytes()[at..] {
            [b'/', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            [_, ..] => at += 1,
            [] => break,
        }
    }
    at
}

/// If a string starts here, this gives its kind, its `#`s and the length of all up to and including its quote.
fn string_opener(text: &str) -> Option<(Kind, &str, usize)> {
    let unprefixed = text.strip_prefix(['b', 'c']).unwrap_or(text);
    let (kind, hashes, rest) = match unprefixed.strip_prefix('r') {
        Some(raw) => {
            let (hashes, rest) = raw.split_at(raw.len() - raw.trim_start_matches('#').len());
            (Kind::RawString, hashes, rest)
        }
        None => (Kind::String, "", unprefixed),
    };
    rest.starts_with('"').then(|| (kind, hashes, text.len() - rest.len() + 1))
}

/// The offset after the closing quote and its `#`s.
fn string_end(inside: &str, kind: Kind, hashes: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        match inside.as_bytes().get(at)? {
            b'\\' if kind == Kind::String => at += 2,
            b'"' if inside[at + 1..].starts_with(hashes) => return Some(at + 1 + hashes.len()),
            _ => at += 1,
        }
    }
}

fn quote(text: &str) -> usize {
    let mut characters = text.char_indices().skip(1).take(LONGEST_ESCAPE).take_while(|&(_, c)| c != '\n');
    let closer = match characters.next() {
        Some((_, '\\')) => characters.skip(1).find(|&(_, c)| c == '\''),
        _ => characters.next().filter(|&(_, c)| c == '\''),
    };
    closer.map_or_else(|| 1 + word(&text[1..]), |(at, _)| at + 1)
}
