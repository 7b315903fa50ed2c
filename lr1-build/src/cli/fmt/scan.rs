//! The tokens and comments of a well-formed text, with the line breaks between them.
//!
//! It tells no more apart than the layout needs: `1.5` is three tokens, which stay together as part of some Rust.

use crate::cli::scanner;
pub(super) use crate::cli::scanner::LINE_BREAKS;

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

pub(super) fn scan(text: &str) -> impl Iterator<Item = Token<'_>> {
    let (mut end, mut tokens) = (0, scanner::scan(text).into_iter());
    std::iter::from_fn(move || {
        let scanner::Token { kind, range } = tokens.next()?;
        let (start, own, space) = (range.start, &text[range.clone()], &text[end..range.start]);
        let (kind, own) = match kind {
            scanner::Kind::Sign('=' | '-') if text[range.end..].starts_with('>') => {
                (Kind::Sign, &text[start..tokens.next()?.range.end])
            }
            scanner::Kind::Sign(_) => (Kind::Sign, own),
            // Spaces at the end of a doc comment are a line break in Markdown.
            scanner::Kind::Comment => (Kind::Comment, if is_doc_comment(own) { own } else { own.trim_end() }),
            scanner::Kind::String | scanner::Kind::RawString => (Kind::Literal, own),
            scanner::Kind::Quote if own.ends_with('\'') => (Kind::Literal, own),
            scanner::Kind::Quote | scanner::Kind::Word | scanner::Kind::Number => (Kind::Name, own),
        };
        end = start + own.len();
        Some(Token {
            kind,
            text: own,
            start,
            breaks: space.matches(LINE_BREAKS).count() - space.matches("\r\n").count(),
        })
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

fn is_doc_comment(text: &str) -> bool {
    let starts_with_any = |starts: &[&str]| starts.iter().any(|start| text.starts_with(start));
    starts_with_any(&["///", "//!", "/**", "/*!"]) && !starts_with_any(&["////", "/***", "/**/"])
}
