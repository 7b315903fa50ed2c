//! Describes the results of both parsers in one way. The tokens that they expect are left out, as LALRPOP's list is not
//! exact. LALRPOP's `UnrecognizedToken` is two kinds of lr1's: `InvalidToken` is for a token that the grammar does not
//! declare.
#![allow(dead_code)]

use std::fmt::Debug;

use lalrpop_util::ParseError;
use lr1_rt::{Error, ErrorKind, LocatedError};

/// A parser's error, as its variant and its place.
pub trait Refusal {
    fn describe(&self) -> String;
}

impl<L: Debug, T, E: Debug> Refusal for ParseError<L, T, E> {
    fn describe(&self) -> String {
        match self {
            Self::InvalidToken { location } => format!("InvalidToken at {location:?}"),
            Self::UnrecognizedEof { location, .. } => format!("UnexpectedEnd at {location:?}"),
            Self::UnrecognizedToken { token: (start, _, end), .. } => format!("UnexpectedToken at {start:?}..{end:?}"),
            Self::ExtraToken { token: (start, _, end) } => format!("ExtraToken at {start:?}..{end:?}"),
            Self::User { error } => format!("User {error:?}"),
        }
    }
}

impl<E: Debug> Refusal for Error<E> {
    fn describe(&self) -> String {
        match (self.kind(), self.user()) {
            (_, Some(error)) => format!("User {error:?}"),
            (ErrorKind::UnexpectedToken | ErrorKind::InvalidToken, _) => {
                format!("UnexpectedToken at {}..{}", self.span().start, self.span().end)
            }
            (kind, _) => format!("{kind:?} at {}", self.span().start),
        }
    }
}

impl<T, L: Debug, E: Debug> Refusal for LocatedError<T, L, E> {
    fn describe(&self) -> String {
        match (self.user(), &self.found) {
            (Some(error), _) => format!("User {error:?}"),
            (_, Some((start, _, end))) => format!("UnexpectedToken at {start:?}..{end:?}"),
            _ => format!("{:?} at {:?}", self.kind(), self.location),
        }
    }
}

/// For a grammar whose `%error` is the whole `ParseError`.
pub fn flatten(error: Error<impl Refusal + Debug>) -> String {
    error.user().map_or_else(|| error.describe(), Refusal::describe)
}

/// As [`flatten`], for a grammar with locations of its own.
pub fn flatten_located<T>(error: LocatedError<T, impl Debug, impl Refusal + Debug>) -> String {
    error.user().map_or_else(|| error.describe(), Refusal::describe)
}

impl Refusal for String {
    fn describe(&self) -> String {
        self.clone()
    }
}

pub fn without_expected<L, T, E>(mut error: ParseError<L, T, E>) -> ParseError<L, T, E> {
    if let ParseError::UnrecognizedEof { expected, .. } | ParseError::UnrecognizedToken { expected, .. } = &mut error {
        expected.clear();
    }
    error
}

pub fn describe(result: Result<impl Debug, impl Refusal>) -> String {
    match result {
        Ok(value) => format!("accepted {value:?}"),
        Err(error) => format!("refused {}", error.describe()),
    }
}

/// Adds the errors that the parser has recovered from to the description of its result.
pub fn with_recovered(outcome: String, errors: Vec<impl Debug>) -> String {
    let start = if outcome.starts_with("accepted") && !errors.is_empty() { "recovered and " } else { "" };
    format!("{start}{outcome} after {errors:?}")
}
