//! What an error keeps of the text that was found. An error borrows nothing, so this is a copy.

use super::{LexError, Span, Terminal, rolled};

/// An error keeps this many bytes of a token.
const KEPT_BYTES: usize = 20;

/// The start of a token's text, and what is wrong with that text. It is empty for the tokens of a user's lexer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Found {
    bytes: [u8; KEPT_BYTES],
    len: u8,
    /// Whether the token has more text.
    pub(crate) is_cut: bool,
    /// Whether the text starts as a string does: with a quote, perhaps after a short prefix such as `b` or `r#`.
    pub(crate) is_quoted: bool,
    pub(crate) flaw: Flaw,
}

/// Why a text is no token, as far as the lexer can tell.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Flaw {
    /// It is a token, or no token starts with its first character.
    #[default]
    None,
    /// The input is UTF-16.
    Utf16,
    /// A string or a comment starts at `opener`, and its line or the input ends first. `owner` is the terminal that it
    /// would have been, [`Terminal::SKIP`], or `INVALID` if that is not known.
    Unclosed { owner: Terminal, opener: Span },
    /// It is an empty token that stands for a line break.
    LineEnd,
    /// Some patterns match, but none has its conditions met.
    Refused,
    /// The layout is wrong. The grammar's messages have one for this terminal that says how. That for `END` is about a line
    /// break where `%same_line` allows none.
    Layout(Terminal),
    /// A token starts well, but cannot go on with `character`, which lies at `place`.
    Broken { owner: Terminal, place: Span, character: Option<char> },
}

impl Found {
    /// Keeps the start of the first line of `text`, in whole characters.
    #[inline(never)]
    pub(crate) fn new(text: &[u8]) -> Self {
        let mut found = Self::default();
        let line = text.iter().skip(1).position(|byte| matches!(byte, b'\n' | b'\r')).map_or(text.len(), |at| at + 1);
        let mut len = line.min(KEPT_BYTES);
        while len > 1 && text.get(len).is_some_and(|byte| byte & 0xc0 == 0x80) {
            len -= 1;
        }
        if let Some((kept, start)) = found.bytes.get_mut(..len).zip(text.get(..len)) {
            kept.copy_from_slice(start);
        }
        let is_prefix = |byte: &&u8| byte.is_ascii_alphabetic() || matches!(byte, b'#' | b'$' | b'@');
        found.is_quoted = text.iter().take(rolled(4)).find(|byte| !is_prefix(byte)).is_some_and(|&byte| is_quote(byte));
        Self { len: len as u8, is_cut: len < text.len(), ..found }
    }

    pub(crate) fn text(&self) -> &[u8] {
        self.bytes.get(..self.len.into()).unwrap_or_default()
    }

    pub(crate) fn is_line_break(&self) -> bool {
        matches!(self.text(), [b'\n' | b'\r', ..])
    }

    /// The place that its flaw points at.
    pub(crate) fn span_mut(&mut self) -> Option<&mut Span> {
        if let Flaw::Unclosed { opener: span, .. } | Flaw::Broken { place: span, .. } = &mut self.flaw {
            Some(span)
        } else {
            None
        }
    }

    /// The same in an input that has `offset` more bytes at its start.
    pub(crate) fn shifted(mut self, offset: usize) -> Self {
        if let Some(span) = self.span_mut() {
            *span = Span::new(span.start + offset, span.end + offset);
        }
        self
    }
}

pub(crate) fn is_quote(byte: u8) -> bool {
    matches!(byte, b'"' | b'\'' | b'`')
}

/// The character at the start of `bytes` and its length, if they start with UTF-8.
#[inline(never)]
pub(crate) fn first_char(bytes: &[u8]) -> Option<(char, usize)> {
    let len = bytes.first()?.leading_ones().max(1) as usize;
    Some((str::from_utf8(bytes.get(..len)?).ok()?.chars().next()?, len))
}

/// All that a source of tokens can say about one that is wrong.
pub struct Evidence<E> {
    /// It counts only if the token is invalid.
    pub(crate) lex_error: LexError<E>,
    pub(crate) found: Found,
}

impl<E> From<LexError<E>> for Evidence<E> {
    #[inline(always)]
    fn from(lex_error: LexError<E>) -> Self {
        Self { lex_error, found: Found::default() }
    }
}

impl<E> Default for Evidence<E> {
    #[inline(always)]
    fn default() -> Self {
        LexError::NoMatch.into()
    }
}
