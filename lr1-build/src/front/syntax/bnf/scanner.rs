//! Splits textbook notation into lines and words.

use crate::base::diagnostics::{FileId, Location, Problem};
use crate::front::syntax::ast::{Located, Name};

const ARROWS: [&str; 7] = ["::=", "-->", "->", "→", "⟶", "⇒", "::"];
/// These are often terminals, so they are arrows only in a file whose first rule uses them so.
const AMBIGUOUS_ARROWS: [&str; 4] = [":=", "=>", ":", "="];
/// These are never part of a longer operator, so `(E)` and `a[];` need no spaces.
const PUNCTUATION: &str = "()[]{},;$";
const PRIMES: [char; 3] = ['\'', '′', '’'];

#[derive(PartialEq, Eq)]
pub(super) enum Word {
    Bare(String),
    Quoted(String),
    Bar,
}

impl Word {
    pub(super) fn bare(&self) -> Option<&str> {
        if let Self::Bare(text) = self { Some(text) } else { None }
    }

    pub(super) fn text(&self) -> &str {
        match self {
            Self::Bare(text) | Self::Quoted(text) => text,
            Self::Bar => "|",
        }
    }
}

pub(super) struct Line {
    /// The left side and the arrow, if the line starts a rule.
    pub(super) head: Option<(Name, Location)>,
    pub(super) words: Vec<Located<Word>>,
}

pub(super) fn scan(file: FileId, text: &str) -> Result<Vec<Line>, Problem> {
    let mut scanner = Scanner { file, text, offset: 0, ambiguous_arrow: None, has_rule: false };
    let mut lines = Vec::new();
    while scanner.offset < text.len() {
        let head = scanner.head();
        let mut words = Vec::new();
        while let Some(word) = scanner.word()? {
            words.push(word);
        }
        lines.push(Line { head, words });
    }
    Ok(lines)
}

struct Scanner<'a> {
    file: FileId,
    text: &'a str,
    offset: usize,
    ambiguous_arrow: Option<&'static str>,
    has_rule: bool,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn take(&mut self, length: usize) -> Location {
        self.offset += length;
        Location::new(self.file, self.offset - length..self.offset)
    }

    /// Reads `E ->`, perhaps after a number as in `(1)` or `1.`, if the line starts so.
    fn head(&mut self) -> Option<(Name, Location)> {
        let line = self.rest();
        let unnumbered = line.trim_start_matches(|c: char| is_blank(c) || c.is_ascii_digit() || "().:".contains(c));
        let skipped = &line[..line.len() - unnumbered.len()];
        let is_numbered = skipped.contains(|c: char| c.is_ascii_digit());
        let left = if is_numbered { unnumbered } else { line.trim_start_matches(is_blank) };
        let length = angle_name(left).or_else(|| name(left))?;
        let right = left[length..].trim_start_matches(is_blank);
        let arrow = ARROWS.into_iter().find(|arrow| right.starts_with(arrow)).or_else(|| {
            let ambiguous = AMBIGUOUS_ARROWS.into_iter().find(|arrow| right.starts_with(arrow))?;
            if !self.has_rule {
                self.ambiguous_arrow = Some(ambiguous);
            }
            self.ambiguous_arrow.filter(|&arrow| arrow == ambiguous)
        })?;
        self.has_rule = true;
        self.take(line.len() - left.len());
        let name = Located { value: normalized(&left[..length]), at: self.take(length) };
        self.take(left.len() - length - right.len());
        Some((name, self.take(arrow.len())))
    }

    /// Reads the next word. At the end of a line it takes the line break, and gives `None`.
    fn word(&mut self) -> Result<Option<Located<Word>>, Problem> {
        self.skip_blanks_and_comments()?;
        let rest = self.rest();
        let Some(first) = rest.chars().next() else { return Ok(None) };
        if first == '\n' {
            self.offset += 1;
            return Ok(None);
        }
        if let Some((text, length)) = quoted(rest) {
            return Ok(Some(Located { value: Word::Quoted(text.to_owned()), at: self.take(length) }));
        }
        let directive = ["%left", "%right", "%nonassoc", "%precedence", "%prec", "%empty"]
            .into_iter()
            .find(|directive| rest.starts_with(directive));
        let length = directive.map(str::len).or_else(|| angle_name(rest)).or_else(|| name(rest));
        let length = length.unwrap_or_else(|| operator(rest, first));
        let value = if &rest[..length] == "|" { Word::Bar } else { Word::Bare(normalized(&rest[..length])) };
        Ok(Some(Located { value, at: self.take(length) }))
    }

    /// `#` is a terminal in some grammars, so it starts a comment only at the start of a
    /// line or after two blanks.
    fn skip_blanks_and_comments(&mut self) -> Result<(), Problem> {
        loop {
            self.offset = self.text.len() - self.rest().trim_start_matches(is_blank).len();
            let (before, rest) = self.text.split_at(self.offset);
            let stands_apart = before.ends_with("  ") || before.ends_with(['\t', '\n']) || before.is_empty();
            if let Some(comment) = rest.strip_prefix("/*") {
                let unclosed = || Problem::error("this `/*` is never closed").help("add the missing `*/`");
                let length = comment.find("*/").ok_or_else(|| unclosed().label(self.take(2), ""))?;
                self.offset += length + 4;
            } else if rest.starts_with("//") || (rest.starts_with('#') && stands_apart) {
                self.offset += rest.find('\n').unwrap_or(rest.len());
            } else {
                return Ok(());
            }
        }
    }
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() && c != '\n'
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Writes every prime as `'`, and the spaces in a name as `_`.
fn normalized(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join("_").replace(PRIMES, "'")
}

/// Gives the length of a leading `E`, `E'` or `expr-list`. A dash after a single letter is a minus.
fn name(text: &str) -> Option<usize> {
    let (mut length, mut letters) = (0, 0);
    for (index, c) in text.char_indices() {
        let joins =
            c == '-' && letters > 1 && text[index + 1..].chars().take(2).filter(|&c| is_name_part(c)).count() == 2;
        if !(is_name_part(c) || joins || (PRIMES.contains(&c) && letters > 0)) {
            break;
        }
        (length, letters) = (index + c.len_utf8(), letters + 1);
    }
    (length > 0).then_some(length)
}

/// Gives the length of a leading `<if statement>`.
fn angle_name(text: &str) -> Option<usize> {
    let inner = text.strip_prefix(['<', '⟨']).filter(|inner| inner.starts_with(char::is_alphabetic))?;
    let after = inner.trim_start_matches(|c| is_name_part(c) || " -'".contains(c));
    let rest = after.strip_prefix(['>', '⟩'])?;
    (!text[..text.len() - after.len()].ends_with(' ')).then_some(text.len() - rest.len())
}

/// Gives the text and the whole length of a leading `'+'` or `"if"`.
fn quoted(text: &str) -> Option<(&str, usize)> {
    let pairs = [('\'', '\''), ('"', '"'), ('‘', '’'), ('“', '”')];
    let (open, close) = pairs.into_iter().find(|&(open, _)| text.starts_with(open))?;
    let inner = &text[open.len_utf8()..];
    let length = inner.find([close, open, '\n']).filter(|&length| inner[length..].starts_with(close))?;
    Some((&inner[..length], open.len_utf8() + length + close.len_utf8()))
}

/// Gives the length of a leading `(`, `+`, `<=`, `|` or `||`.
fn operator(text: &str, first: char) -> usize {
    if PUNCTUATION.contains(first) {
        return 1;
    }
    if first == '|' {
        return if text.starts_with("||") { 2 } else { 1 };
    }
    let ends = |&(index, c): &(usize, char)| {
        c.is_whitespace()
            || is_name_part(c)
            || PUNCTUATION.contains(c)
            || "|'\"".contains(c)
            || angle_name(&text[index..]).is_some()
    };
    text.char_indices().skip(1).find(ends).map_or(text.len(), |(index, _)| index)
}
