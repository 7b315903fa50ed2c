//! An error in the numbers of the tables, as the engine finds it.

use core::fmt;

use super::message::Message;
use super::{ChosenWords, ErrorKind, TerminalSet};
use crate::base::{Span, Terminal, Token};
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
    User(E),
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Syntax {
    pub kind: ErrorKind,
    pub found: Terminal,
    pub expected: TerminalSet,
    /// `None` for a grammar with no words of its own.
    pub words: Option<ChosenWords>,
}

impl<E> RawError<E> {
    pub(crate) fn syntax(kind: ErrorKind, token: Token, expected: TerminalSet, words: Option<ChosenWords>) -> Self {
        Self { span: token.span, cause: Cause::Syntax(Syntax { kind, found: token.terminal, expected, words }) }
    }

    pub(crate) fn too_deep(span: Span, limit: usize) -> Self {
        Self { span, cause: Cause::TooDeep { limit } }
    }

    pub(crate) fn too_long(span: Span, limit: usize) -> Self {
        Self { span, cause: Cause::TooLong { limit } }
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

    /// As [`Error::kind`](super::Error::kind).
    pub fn kind(&self) -> ErrorKind {
        match &self.cause {
            Cause::Syntax(syntax) => syntax.kind,
            Cause::TooDeep { .. } => ErrorKind::TooDeep,
            Cause::TooLong { .. } => ErrorKind::TooLong,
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

    /// As [`Error::message`](super::Error::message), in the words of the grammar that found the error.
    pub fn message<'a>(&'a self, vocabulary: Vocabulary<'a>) -> impl fmt::Display
    where
        E: fmt::Display,
    {
        Message { cause: &self.cause, vocabulary }
    }
}
