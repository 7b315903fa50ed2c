//! The wording of errors.

use core::fmt;

use super::{Cause, Details, ErrorKind, Names, Syntax};

pub(super) struct Message<'e, E>(pub(super) &'e Details<E>);

impl<E: fmt::Display> fmt::Display for Message<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.cause {
            Cause::Syntax(syntax) => write_syntax(syntax, self.0.names, f),
            Cause::TooDeep { limit } => write_too_deep(*limit, f),
            Cause::User(error) => error.fmt(f),
        }
    }
}

pub(super) fn write_too_deep(limit: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "the input nests too deeply: expected at most {limit} open symbols")
}

pub(super) fn write_syntax(syntax: &Syntax, names: &Names, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut phrases = syntax.expected.iter().map(|terminal| names.phrase(terminal)).peekable();
    let mut lead = "unexpected ";
    if let Some(first) = phrases.next() {
        f.write_str("expected ")?;
        f.write_str(first)?;
        lead = ", found ";
    }
    while let Some(phrase) = phrases.next() {
        f.write_str(if phrases.peek().is_some() { ", " } else { " or " })?;
        f.write_str(phrase)?;
    }
    f.write_str(lead)?;
    f.write_str(match syntax.kind {
        ErrorKind::InvalidToken => "text that is no token",
        ErrorKind::UnfinishedToken => "text that is still open at the end of input",
        _ => names.phrase(syntax.found),
    })
}
