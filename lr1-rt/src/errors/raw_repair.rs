//! What repair has done, in the numbers of the tables, and how that gets its words.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::label::LabelText;
use super::repair::write_edits;
use super::{Edit, EditKind, Error, Label, Opener, RawError, Recovered, Repair, RepairedError};
use crate::base::{Span, Terminal, Token};
use crate::tables::{Names, Repairs, Spelling, Vocabulary};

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
#[derive(Clone, Debug)]
pub struct RawRepair {
    /// In the order of the input.
    pub edits: Vec<RawEdit>,
    /// As [`Repair::is_fallback`].
    pub is_fallback: bool,
}

/// One change to the tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RawEdit {
    pub(crate) change: Change,
    pub(crate) token: Token,
    /// Where the last token before the edit ends. A lexer that stands there makes the edit before it reads on.
    pub(crate) after: usize,
    /// How many layout tokens lie between that token and the edit.
    pub(crate) empty_tokens: u32,
    /// Whether the layout has put the edit before the place where the error showed.
    pub(crate) is_moved: bool,
    /// The opener that a moved insertion closes.
    pub(crate) opener: Option<Opener>,
}

/// What an edit does with its token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// Adds it. Its span is empty.
    Insert,
    /// Passes over it.
    Delete,
    /// Takes it in place of the next token, though it lacks the closing text with this number.
    Close(u32),
    /// Takes it in place of the next token, which is longer. An insertion follows, and users are told only of that.
    Shorten,
}

impl RawEdit {
    pub(crate) fn new(change: Change, token: Token, (after, empty_tokens): (usize, u32)) -> Self {
        Self { change, token, after, empty_tokens, is_moved: false, opener: None }
    }

    /// Whether a lexer that has come to this end of a token, and so many layout tokens further, has reached the edit.
    pub(crate) fn is_due(&self, place: (usize, u32)) -> bool {
        (self.after, self.empty_tokens) <= place
    }

    /// The spans of its token and of the opener that it closes.
    pub(crate) fn spans_mut(&mut self) -> impl Iterator<Item = &mut Span> {
        [&mut self.token.span].into_iter().chain(self.opener.iter_mut().flat_map(|opener| &mut opener.span))
    }

    /// As [`Edit::kind`].
    pub fn kind(&self) -> EditKind {
        if self.change == Change::Delete { EditKind::Delete } else { EditKind::Insert }
    }

    /// Whether it inserts only the end of a token.
    pub fn closes_string(&self) -> bool {
        matches!(self.change, Change::Close(_))
    }

    /// As [`Edit::span`].
    pub fn span(&self) -> Span {
        let Span { start, end } = self.token.span;
        Span::new(if self.change == Change::Delete { start } else { end }, end)
    }

    /// As [`Edit::terminal`].
    pub fn terminal<'t>(&self, names: &Names<'t>) -> Option<&'t str> {
        (self.token.terminal != Terminal::INVALID).then(|| names.name(self.token.terminal))
    }

    /// As [`Edit::text`].
    pub fn text<'t>(&self, names: &Names<'_>, repairs: &Repairs<'t>) -> &'t str {
        if self.change == Change::Delete { "" } else { self.spelling(names, repairs).text }
    }

    fn spelling<'t>(&self, names: &Names<'_>, repairs: &Repairs<'t>) -> &'t Spelling<'t> {
        match self.change {
            Change::Close(closing) => &repairs.spellings[names.terminals.len() + closing as usize],
            _ => repairs.spelling(self.token.terminal),
        }
    }

    /// The deleted text, or else what messages call the token.
    fn label<'t>(&self, input: &[u8], names: &Names<'_>, repairs: &Repairs<'t>) -> Cow<'t, str> {
        let label = self.spelling(names, repairs).label;
        match input.get(self.span().range()) {
            Some(text) if !text.is_empty() => quoted(text).into(),
            // What is deleted from a text and is empty comes from its layout.
            Some(_) if self.change == Change::Delete && !input.is_empty() => match self.token.terminal {
                Terminal::INVALID if self.token.span.start == input.len() => "the unfinished here-document".into(),
                Terminal::INVALID => "the odd indentation".into(),
                _ if label.starts_with('`') => "a line break".into(),
                _ => label.into(),
            },
            _ => label.into(),
        }
    }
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
            repair: repair.map(|repair| repair.to_public(&error, input, vocabulary, repairs)),
            error: Error::new(error, vocabulary),
        };
        Recovered { value: self.has_value.then_some(()), errors: self.errors.into_iter().map(with_words).collect() }
    }
}

impl RawRepair {
    /// The edits that users are told of.
    pub fn shown_edits(&self) -> impl Iterator<Item = &RawEdit> {
        self.edits.iter().filter(|edit| edit.change != Change::Shorten)
    }

    /// The text that a [`Repair`] displays.
    pub fn describe(&self, input: &[u8], names: &Names<'_>, repairs: &Repairs<'_>) -> String {
        let mut text = String::new();
        let edits: Vec<_> = self.shown_edits().map(|edit| (edit.kind(), edit.label(input, names, repairs))).collect();
        let _infallible = write_edits(edits.into_iter(), &mut text);
        text
    }

    /// Whether a reader would not look for `edit` at `error`: it was moved there, or it alone ends an earlier line, as a
    /// `;` or a `then` does. A value is only made up, so nothing claims that just this one is missing.
    fn is_away(&self, edit: &RawEdit, error: Span, input: &[u8], repairs: &Repairs<'_>) -> bool {
        let ends_something = || {
            let word = repairs.spelling(edit.token.terminal).label.strip_prefix('`');
            word.is_some_and(|word| word.starts_with(|c: char| c.is_alphabetic() || ")]},;:".contains(c)))
        };
        let between = input.get(edit.token.span.end..error.start).unwrap_or_default();
        edit.is_moved
            || (edit.change, self.edits.len()) == (Change::Insert, 1)
                && ends_something()
                && between.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// Whether every edit lies away from `error`. Each then has a label, and nothing is said at the error's place.
    pub fn is_elsewhere<E>(&self, error: &RawError<E>, input: &[u8], repairs: &Repairs<'_>) -> bool {
        self.shown_edits().all(|edit| self.is_away(edit, error.span(), input, repairs))
    }

    /// As [`RepairedError::labels`], for this repair of `error`.
    pub fn labels<'t, E>(
        &self,
        error: &RawError<E>,
        input: &[u8],
        vocabulary: Vocabulary<'t>,
        repairs: &Repairs<'t>,
    ) -> Vec<Label<'t>> {
        let mut labels = Vec::new();
        for edit in self.shown_edits().filter(|edit| self.is_away(edit, error.span(), input, repairs)) {
            let token = edit.spelling(vocabulary.names, repairs).label;
            labels.extend(
                edit.opener.and_then(|opener| opener.span).map(|span| Label { span, text: LabelText::Opener(token) }),
            );
            let text = if edit.change == Change::Delete { LabelText::Surplus } else { LabelText::Missing(token) };
            labels.push(Label { span: edit.span(), text });
        }
        // A pair that the repair does not close here is not to blame.
        let closes = |edit: &RawEdit| {
            edit.change == Change::Insert && !edit.is_moved && Some(edit.token.terminal) == error.closer()
        };
        let is_to_blame =
            |label: &Label<'_>| !matches!(label.text, LabelText::Opener(_)) || self.edits.iter().any(closes);
        labels.extend(error.label(vocabulary).filter(is_to_blame));
        labels.sort_by_key(Label::span);
        labels.dedup_by_key(|label| (label.span, matches!(label.text, LabelText::Opener(_))));
        labels
    }

    pub(crate) fn to_public<E>(
        &self,
        error: &RawError<E>,
        input: &[u8],
        vocabulary: Vocabulary<'static>,
        repairs: &Repairs<'static>,
    ) -> Repair {
        let names = vocabulary.names;
        let with_words = |edit: &RawEdit| Edit {
            kind: edit.kind(),
            span: edit.span(),
            terminal: edit.terminal(names),
            text: edit.text(names, repairs),
            label: edit.label(input, names, repairs),
        };
        Repair {
            edits: self.shown_edits().map(with_words).collect(),
            labels: self.labels(error, input, vocabulary, repairs),
            is_elsewhere: self.is_elsewhere(error, input, repairs),
            is_fallback: self.is_fallback,
        }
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
    let quote = if shown.contains('`') { '"' } else { '`' };
    format!("{quote}{shown}{}{quote}", if end < text.len() { "..." } else { "" })
}
