//! Splits a well-formed text into tokens and comments. Unlike proc-macro2, it keeps the comments and every line ending.
//!
//! It tells no more apart than the layout needs: `1.5` is three tokens, which stay together as part of some Rust.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name, a number or a lifetime.
    Name,
    /// A string or a character.
    Literal,
    /// `=>`, `->`, or one character of punctuation.
    Sign,
    Comment,
    /// A whole type, pattern, expression or `use` line. The scanner gives its parts, and the reader joins them.
    Rust,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) start: usize,
    /// The number of line breaks between the token or comment before and this one.
    pub(super) breaks: usize,
}

impl Token<'_> {
    pub(super) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// Gives the text of a sign, and `""` for any other token.
    pub(super) fn sign(&self) -> &str {
        if self.kind == Kind::Sign { self.text } else { "" }
    }

    pub(super) fn is_doc_comment(&self) -> bool {
        is_doc_comment(self.text)
    }

    pub(super) fn is_multiline(&self) -> bool {
        self.text.contains(LINE_BREAKS)
    }
}

/// As for the front end, a line ends with `\n`, `\r\n` or `\r`.
pub(super) const LINE_BREAKS: [char; 2] = ['\n', '\r'];

pub(super) fn scan(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest = text[end..].trim_start_matches(is_space);
        let start = text.len() - rest.len();
        let space = &text[end..start];
        let breaks = space.matches(LINE_BREAKS).count() - space.matches("\r\n").count();
        let (kind, len) = first_token(rest)?;
        end = start + len;
        Some(Token { kind, text: &rest[..len], start, breaks })
    })
}

/// Gives the first line ending outside strings and comments, or failing that the first of all.
pub(super) fn line_ending(text: &str) -> &'static str {
    let ending_in = |part: &str| {
        let rest = &part[part.find(LINE_BREAKS)?..];
        ["\r\n", "\r", "\n"].into_iter().find(|ending| rest.starts_with(ending))
    };
    let mut end = 0;
    let between_tokens = scan(text).find_map(|token| {
        let space = &text[end..token.start];
        end = token.end();
        ending_in(space)
    });
    between_tokens.or_else(|| ending_in(&text[end..])).or_else(|| ending_in(text)).unwrap_or("\n")
}

/// Rust also takes the two marks of writing direction for white space.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200e}' | '\u{200f}')
}

fn is_doc_comment(text: &str) -> bool {
    let starts_with_any = |starts: &[&str]| starts.iter().any(|start| text.starts_with(start));
    starts_with_any(&["///", "//!", "/**", "/*!"]) && !starts_with_any(&["////", "/***", "/**/"])
}

/// Gives the kind and the length of the token that `text` starts with.
fn first_token(text: &str) -> Option<(Kind, usize)> {
    let with_suffix = |len: usize| (Kind::Literal, len + name_len(&text[len..]));
    Some(match text.as_bytes() {
        [] => return None,
        [b'/', b'/', ..] => {
            let line = &text[..text.find(LINE_BREAKS).unwrap_or(text.len())];
            // Spaces at the end of a doc comment are a line break in Markdown.
            (Kind::Comment, if is_doc_comment(line) { line } else { line.trim_end() }.len())
        }
        [b'/', b'*', ..] => (Kind::Comment, block_comment_len(text.as_bytes())),
        [b'=' | b'-', b'>', ..] => (Kind::Sign, 2),
        [b'"', ..] | [b'\'', b'\\', ..] => with_suffix(quoted_len(text.as_bytes())),
        [b'\'', ..] if text.chars().nth(2) == Some('\'') => with_suffix(quoted_len(text.as_bytes())),
        [b'\'', ..] => (Kind::Name, 1 + name_len(&text[1..])),
        _ => match (raw_string_len(text), name_len(text)) {
            (Some(len), _) => with_suffix(len),
            (None, 0) => (Kind::Sign, 1),
            (None, 1) if text.starts_with("r#") => (Kind::Name, 2 + name_len(&text[2..])),
            (None, len) => (Kind::Name, len),
        },
    })
}

fn name_len(text: &str) -> usize {
    text.find(|c: char| is_space(c) || c.is_ascii_punctuation() && c != '_').unwrap_or(text.len())
}

fn block_comment_len(bytes: &[u8]) -> usize {
    let (mut len, mut depth) = (2, 1);
    while depth > 0 && len < bytes.len() {
        match bytes[len..] {
            [b'/', b'*', ..] => (len, depth) = (len + 2, depth + 1),
            [b'*', b'/', ..] => (len, depth) = (len + 2, depth - 1),
            _ => len += 1,
        }
    }
    len
}

/// Measures a string or a character, whose quote is the first byte.
fn quoted_len(bytes: &[u8]) -> usize {
    let mut len = 1;
    while len < bytes.len() && bytes[len] != bytes[0] {
        len += if bytes[len] == b'\\' { 2 } else { 1 };
    }
    bytes.len().min(len + 1)
}

fn raw_string_len(text: &str) -> Option<usize> {
    let after_prefix = text.strip_prefix(['b', 'c']).unwrap_or(text).strip_prefix('r')?;
    let inside = after_prefix.trim_start_matches('#').strip_prefix('"')?;
    let closer = format!("\"{}", &after_prefix[..after_prefix.len() - inside.len() - 1]);
    Some(inside.find(&closer).map_or(text.len(), |at| text.len() - inside.len() + at + closer.len()))
}
