//! An error in the numbers of the tables, as the engine finds it.

use core::fmt;

use super::fork::ForkError;
use super::label::LabelText;
use super::message::Message;
use super::{ChosenWords, ErrorKind, ForkFault, Label, TerminalSet};
use crate::base::{Flaw, Found, Span, Terminal};
use crate::tables::Vocabulary;

/// What an action failed with, and the span of the symbols that it was given.
pub type ActionError<E> = (Span, E);

/// An error with no words, and so with nothing that it borrows from the tables. A generated module makes
/// it into an [`Error`](super::Error), and the generator words it from tables that live only for a while.
#[derive(Clone, PartialEq, Eq)]
pub struct RawError<E> {
    pub(super) span: Span,
    pub(super) cause: Cause<E>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Cause<E> {
    Syntax(Syntax),
    TooDeep { limit: usize },
    TooLong { limit: usize },
    Forking(ForkError),
    User(E),
}

#[derive(Clone)]
pub(crate) struct Syntax {
    pub kind: ErrorKind,
    pub found: Terminal,
    pub text: Found,
    pub expected: TerminalSet,
    pub words: ChosenWords,
    pub opener: Option<Opener>,
}

/// The words and the texts follow from the grammar and the input, so they are not compared.
impl PartialEq for Syntax {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.found, &self.expected) == (other.kind, other.found, &other.expected)
    }
}

impl Eq for Syntax {}

/// A token on the stack whose closer is still to come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Opener {
    pub terminal: Terminal,
    pub closer: Terminal,
    /// The number of symbols on the stack up to it.
    pub depth: usize,
    /// `None` unless the driver notes the spans of openers.
    pub span: Option<Span>,
}

impl<E> RawError<E> {
    pub(crate) fn syntax(span: Span, syntax: Syntax) -> Self {
        Self { span, cause: Cause::Syntax(syntax) }
    }

    pub(crate) fn too_deep(span: Span, limit: usize) -> Self {
        Self { span, cause: Cause::TooDeep { limit } }
    }

    pub(crate) fn too_long(span: Span, limit: usize) -> Self {
        Self { span, cause: Cause::TooLong { limit } }
    }

    pub(crate) fn forking(span: Span, fault: ForkFault) -> Self {
        Self { span, cause: Cause::Forking(ForkError::new(fault)) }
    }

    pub(crate) fn from_action((span, error): ActionError<E>) -> Self {
        Self { span, cause: Cause::User(error) }
    }

    fn as_syntax(&self) -> Option<&Syntax> {
        match &self.cause {
            Cause::Syntax(syntax) => Some(syntax),
            _ => None,
        }
    }

    /// Whether a token is wrong, so that there are terminals to expect.
    pub(crate) fn is_syntax(&self) -> bool {
        self.as_syntax().is_some()
    }

    /// As [`Error::kind`](super::Error::kind).
    pub fn kind(&self) -> ErrorKind {
        match &self.cause {
            Cause::Syntax(syntax) => syntax.kind,
            Cause::TooDeep { .. } => ErrorKind::TooDeep,
            Cause::TooLong { .. } => ErrorKind::TooLong,
            Cause::Forking(error) => error.kind(),
            Cause::User(_) => ErrorKind::User,
        }
    }

    /// As [`Error::span`](super::Error::span).
    pub fn span(&self) -> Span {
        self.span
    }

    /// As [`Error::found`](super::Error::found).
    pub fn found(&self) -> Option<Terminal> {
        self.as_syntax().map(|syntax| syntax.found).filter(|&found| found != Terminal::INVALID)
    }

    /// As [`Error::expected`](super::Error::expected).
    pub fn expected(&self) -> TerminalSet {
        self.as_syntax().map(|syntax| syntax.expected.clone()).unwrap_or_default()
    }

    /// As [`Error::alternatives`](super::Error::alternatives).
    pub fn alternatives<'t>(&self, vocabulary: Vocabulary<'t>) -> Option<[&'t str; 2]> {
        let Cause::Forking(ForkError { fault: ForkFault::Ambiguous(reductions), .. }) = self.cause else { return None };
        Some(reductions.map(|id| vocabulary.productions[id as usize]))
    }

    /// As [`Error::opener`](super::Error::opener).
    pub fn opener(&self) -> Option<Span> {
        self.as_syntax()?.opener?.span
    }

    pub(crate) fn opener_mut(&mut self) -> Option<&mut Opener> {
        if let Cause::Syntax(syntax) = &mut self.cause { syntax.opener.as_mut() } else { None }
    }

    /// Its own span, and those of its labels.
    #[cfg(feature = "alloc")]
    pub(crate) fn spans_mut(&mut self) -> impl Iterator<Item = &mut Span> {
        let Cause::Syntax(Syntax { text, opener, .. }) = &mut self.cause else {
            return [Some(&mut self.span), None, None].into_iter().flatten();
        };
        [Some(&mut self.span), text.span_mut(), opener.as_mut().and_then(|opener| opener.span.as_mut())]
            .into_iter()
            .flatten()
    }

    /// The closer of [`Self::opener`].
    #[cfg(feature = "alloc")]
    pub(super) fn closer(&self) -> Option<Terminal> {
        Some(self.as_syntax()?.opener?.closer)
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn flaw(&self) -> Flaw {
        self.as_syntax().map_or(Flaw::None, |syntax| syntax.text.flaw)
    }

    /// As [`Error::labels`](super::Error::labels), which has at most one.
    pub fn label<'t>(&self, vocabulary: Vocabulary<'t>) -> Option<Label<'t>> {
        let syntax = self.as_syntax()?;
        let (span, text) = match syntax.text.flaw {
            Flaw::Unclosed { opener, .. } if opener.start < self.span.start => (opener, LabelText::CommentStart),
            Flaw::Broken { place, .. } => (place, LabelText::WrongCharacter),
            Flaw::Unclosed { .. } | Flaw::Utf16 | Flaw::Refused | Flaw::Layout(_) => return None,
            // A stray character says nothing of the pairs around it, unless it is a line break in a string.
            Flaw::None if syntax.found == Terminal::INVALID && !syntax.text.is_line_break() => return None,
            Flaw::None | Flaw::LineEnd => {
                (self.opener()?, LabelText::Opener(vocabulary.phrase(syntax.opener?.closer.0)))
            }
        };
        Some(Label { span, text })
    }

    /// As [`Error::message`](super::Error::message), in the words of the grammar that found the error.
    pub fn message<'a>(&'a self, vocabulary: Vocabulary<'a>) -> impl fmt::Display
    where
        E: fmt::Display,
    {
        Message { cause: &self.cause, vocabulary }
    }
}
