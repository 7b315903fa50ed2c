//! Splits a LALRPOP file, or a piece of Rust from one, into words.

use crate::base::diagnostics::{FileId, Location, Problem};
use crate::cli::import::names::is_name_part;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Also a keyword or a number.
    Name,
    /// `` `any text` ``
    EscapedName,
    String,
    RawString,
    /// A lifetime or a character literal.
    Quote,
    /// One character.
    Punctuation,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Word<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    /// The space and the comments before it.
    pub(super) gap: &'a str,
    pub(super) at: Location,
}

impl Word<'_> {
    /// Gives 1 for an opening bracket, -1 for a closing one, and 0 for any other word.
    pub(super) fn nesting(&self) -> isize {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

/// Splits `text` into words, the last of which is [`Kind::End`].
pub(super) fn scan(file: FileId, text: &str) -> Result<Vec<Word<'_>>, Problem> {
    let unclosed = |what: &str, start: usize| {
        Problem::error(format!("this {what} is never closed")).label(Location::new(file, start..start + 1), "")
    };
    let (mut words, mut offset) = (Vec::new(), 0);
    loop {
        let gap_start = offset;
        loop {
            offset = text.len() - text[offset..].trim_start().len();
            match comment_length(&text[offset..]).ok_or_else(|| unclosed("comment", offset))? {
                0 => break,
                length => offset += length,
            }
        }
        let (kind, length) = word(&text[offset..]).ok_or_else(|| unclosed("quotation", offset))?;
        let range = offset..offset + length;
        words.push(Word {
            kind,
            text: &text[range.clone()],
            gap: &text[gap_start..offset],
            at: Location::new(file, range),
        });
        offset += length;
        if kind == Kind::End {
            return Ok(words);
        }
    }
}

/// Lists the comments in the gap between two words, each with whether it is on the gap's first line.
pub(super) fn comments(gap: &str) -> Vec<(&str, bool)> {
    let (mut found, mut rest) = (Vec::new(), gap.trim_start());
    while let Some(length @ 1..) = comment_length(rest) {
        found.push((rest[..length].trim_end(), !gap[..gap.len() - rest.len()].contains('\n')));
        rest = rest[length..].trim_start();
    }
    found
}

/// Gives the length of the comment that `text` starts with: 0 if there is none, and `None` if it is never closed.
fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let (mut depth, mut offset) = (0_usize, 0);
    loop {
        match &text.as_bytes()[offset..] {
            [b'/', b'*', ..] => (depth, offset) = (depth + 1, offset + 2),
            _ if depth == 0 => return Some(offset),
            [b'*', b'/', ..] if depth == 1 => return Some(offset + 2),
            [b'*', b'/', ..] => (depth, offset) = (depth - 1, offset + 2),
            [] => return None,
            _ => offset += 1,
        }
    }
}

fn word(text: &str) -> Option<(Kind, usize)> {
    let Some(first) = text.chars().next() else { return Some((Kind::End, 0)) };
    let name_length = |text: &str| text.find(|c| !is_name_part(c)).unwrap_or(text.len());
    let (name, after) = text.split_at(name_length(text));
    let hashes = &after[..after.len() - after.trim_start_matches('#').len()];
    Some(match first {
        '"' => (Kind::String, quoted_length(text)?),
        '`' => (Kind::EscapedName, text[1..].find('`')? + 2),
        '\'' if text[1..].starts_with('\\') || text.chars().nth(2) == Some('\'') => (Kind::Quote, quoted_length(text)?),
        '\'' => (Kind::Quote, 1 + name_length(&text[1..])),
        _ if matches!(name, "r" | "br" | "cr") && after[hashes.len()..].starts_with('"') => {
            let start = name.len() + hashes.len() + 1;
            (Kind::RawString, start + text[start..].find(&format!("\"{hashes}"))? + 1 + hashes.len())
        }
        _ if name == "r" && hashes == "#" => (Kind::Name, 2 + name_length(&text[2..])),
        _ if !name.is_empty() => (Kind::Name, name.len()),
        _ => (Kind::Punctuation, first.len_utf8()),
    })
}

fn quoted_length(text: &str) -> Option<usize> {
    let (bytes, mut offset) = (text.as_bytes(), 1);
    while *bytes.get(offset)? != bytes[0] {
        offset += if bytes[offset] == b'\\' { 2 } else { 1 };
    }
    Some(offset + 1)
}
