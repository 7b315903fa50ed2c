//! What repair has done, in the numbers of the tables, and how that gets its words.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::repair::write_edits;
use super::{Edit, EditKind, Error, RawError, Recovered, Repair, RepairedError};
use crate::base::{Terminal, Token};
use crate::tables::{Names, Repairs, Vocabulary};

/// A message shows this many bytes of a deleted text.
const SHOWN_BYTES: usize = 40;

/// A [`Recovered`] with no words, as a [`RawError`] is an [`Error`] with none.
pub struct RawRecovery<E> {
    /// Whether the actions have seen a whole sentence.
    pub has_value: bool,
    /// Each error in the order found, with its repair if it has one.
    pub errors: Vec<(RawError<E>, Option<RawRepair>)>,
}

/// A [`Repair`] with no words.
#[derive(Debug)]
pub struct RawRepair {
    /// The tokens that were inserted or deleted, in the order of the input.
    pub edits: Vec<(EditKind, Token)>,
    /// As [`Repair::is_fallback`].
    pub is_fallback: bool,
}

impl<E> RawRecovery<E> {
    /// The result as users get it. `input` is the tokens' text, or is empty if they have none.
    pub(crate) fn into_public(
        self,
        input: &[u8],
        vocabulary: Vocabulary<'static>,
        repairs: &Repairs<'static>,
    ) -> Recovered<(), E> {
        let with_words = |(error, repair): (RawError<E>, Option<RawRepair>)| RepairedError {
            error: Error::new(error, vocabulary),
            repair: repair.map(|repair| repair.into_public(input, vocabulary.names, repairs)),
        };
        Recovered { value: self.has_value.then_some(()), errors: self.errors.into_iter().map(with_words).collect() }
    }
}

impl RawRepair {
    /// The text that a [`Repair`] displays.
    pub fn describe(&self, input: &[u8], repairs: &Repairs<'_>) -> String {
        let mut text = String::new();
        let edits = self.edits.iter().map(|&(kind, token)| (kind, label(token, input, repairs)));
        let _infallible = write_edits(edits, &mut text);
        text
    }

    fn into_public(self, input: &[u8], names: &Names<'static>, repairs: &Repairs<'static>) -> Repair {
        let with_words = |(kind, token): (EditKind, Token)| Edit {
            kind,
            span: token.span,
            terminal: (token.terminal != Terminal::INVALID).then(|| names.name(token.terminal)),
            text: if kind == EditKind::Insert { repairs.spelling(token.terminal).text } else { "" },
            label: label(token, input, repairs),
        };
        Repair { edits: self.edits.into_iter().map(with_words).collect(), is_fallback: self.is_fallback }
    }
}

/// The token's text, or its terminal's label if it has no text, as an inserted token has none.
fn label<'t>(token: Token, input: &[u8], repairs: &Repairs<'t>) -> Cow<'t, str> {
    match input.get(token.span.range()) {
        Some(text) if !text.is_empty() => quoted(text).into(),
        _ => repairs.spelling(token.terminal).label.into(),
    }
}

/// The start of `text` on one line, with nothing in it that could steer a terminal.
fn quoted(text: &[u8]) -> String {
    let mut end = text.len().min(SHOWN_BYTES);
    while text.get(end).is_some_and(|byte| byte & 0xc0 == 0x80) && end > SHOWN_BYTES - 3 {
        end -= 1;
    }
    let mut shown = String::new();
    for c in String::from_utf8_lossy(&text[..end]).chars() {
        match c {
            '"' | '\'' | '\\' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    format!("`{shown}{}`", if end < text.len() { "..." } else { "" })
}
