//! The sentence that tells an error.

use core::fmt;

use super::ErrorKind;
use super::raw::{Cause, Syntax};
use crate::base::Terminal;
use crate::tables::Vocabulary;

pub(super) struct Message<'e, E> {
    pub cause: &'e Cause<E>,
    pub vocabulary: Vocabulary<'e>,
}

impl<E> Message<'_, E> {
    /// Writes the message, and leaves the user's own error to `write_user`.
    pub fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        write_user: fn(&E, &mut fmt::Formatter<'_>) -> fmt::Result,
    ) -> fmt::Result {
        match self.cause {
            Cause::Syntax(syntax) => write_syntax(syntax, self.vocabulary, f),
            Cause::TooDeep { limit } => write!(f, "the input nests too deeply: expected at most {limit} open symbols"),
            Cause::TooLong { limit } => write!(f, "the text does not fit the parser's buffer of {limit} bytes"),
            Cause::User(error) => write_user(error, f),
        }
    }
}

impl<E: fmt::Display> fmt::Display for Message<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, E::fmt)
    }
}

/// `expected a value, "," or "]", found "}"`
fn write_syntax(syntax: &Syntax, vocabulary: Vocabulary<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let chosen = syntax.words.as_ref().zip(vocabulary.wording);
    if let Some(message) = chosen.and_then(|(words, wording)| words.message(wording)) {
        return f.write_str(message);
    }
    let phrase = |terminal| match vocabulary.wording.and_then(|wording| wording.display_name(terminal)) {
        Some(name) => name,
        None if terminal == Terminal::END => "end of input",
        None => vocabulary.names.name(terminal),
    };
    let mut list = ExpectedList { waiting: None, is_started: false };
    if let Some((words, wording)) = chosen {
        words.rule_names(wording).try_for_each(|name| list.push(Some(name), f))?;
    }
    for terminal in chosen.map_or(&syntax.expected, |(words, _)| &words.terminals).iter() {
        if !chosen.is_some_and(|(words, wording)| words.has_named(wording, terminal)) {
            list.push(Some(phrase(terminal)), f)?;
        }
    }
    list.push(None, f)?;
    f.write_str(if list.is_started { ", found " } else { "unexpected " })?;
    f.write_str(match syntax.kind {
        ErrorKind::InvalidToken => "unrecognised text",
        ErrorKind::UnfinishedToken => "text that is still open at the end of input",
        _ => phrase(syntax.found),
    })
}

/// Writes `expected a, b or c`. Each phrase waits for the next, as the last has "or" before it.
struct ExpectedList<'t> {
    waiting: Option<&'t str>,
    is_started: bool,
}

impl<'t> ExpectedList<'t> {
    /// `None` ends the list.
    fn push(&mut self, next: Option<&'t str>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(phrase) = core::mem::replace(&mut self.waiting, next) else { return Ok(()) };
        f.write_str(match (core::mem::replace(&mut self.is_started, true), next) {
            (false, _) => "expected ",
            (true, Some(_)) => ", ",
            (true, None) => " or ",
        })?;
        f.write_str(phrase)
    }
}
