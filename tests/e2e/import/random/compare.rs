//! Part of the program that runs both parsers of each random grammar.

use std::fmt::{self, Debug};

use lalrpop_util::ParseError;
use lr1_rt::{Error, ErrorKind, LocatedError};

/// A location that has no arithmetic and no order. LALRPOP's `@L` needs it to be `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place(Option<usize>);

/// The values of an alternative's symbols, as text.
#[derive(PartialEq)]
pub struct Shown(String);

impl Shown {
    pub fn new(alternative: &str, values: &[&dyn Debug]) -> Self {
        Self(format!("{alternative}{values:?}"))
    }
}

impl Debug for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Each letter is a token, and `#` is a lexical error. No grammar declares the token `z`.
pub fn lex(text: &str) -> impl Iterator<Item = Result<(Place, char, Place), u8>> {
    let place = |offset: usize| Place(Some(offset));
    let tokens = text.char_indices().filter(|token| token.1 != ' ');
    tokens.map(move |(at, token)| if token == '#' { Err(at as u8) } else { Ok((place(at), token, place(at + 1))) })
}

pub fn theirs<L: Debug, T, E: Debug>(error: ParseError<L, T, E>) -> String {
    match error {
        ParseError::InvalidToken { location } => format!("text at {location:?}"),
        ParseError::UnrecognizedEof { location, .. } => format!("end at {location:?}"),
        ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => {
            format!("token at {:?}", token.0)
        }
        ParseError::User { error } => format!("{error:?}"),
    }
}

/// Describes an error of lr1's in the words of [`theirs`].
pub trait Ours {
    fn describe(self, text: &str) -> String;
}

impl<T, L: Debug, E: Debug> Ours for LocatedError<T, L, E> {
    fn describe(self, _: &str) -> String {
        match self.found {
            // LALRPOP has one variant for a token that is misplaced and for one that the grammar does not declare.
            Some((start, ..)) => format!("token at {start:?}"),
            None => describe(&self.error, &self.location),
        }
    }
}

impl Ours for Error {
    fn describe(self, text: &str) -> String {
        // The span of an unexpected end lies behind the skipped text. Only `%keep_tokens` gives LALRPOP's location.
        let is_at_end = self.kind() == ErrorKind::UnexpectedEnd && self.span().start == text.len();
        describe(&self, &if is_at_end { text.trim_end().len() } else { self.span().start })
    }
}

fn describe<E: Debug>(error: &Error<E>, location: &dyn Debug) -> String {
    match (error.user(), error.kind()) {
        (Some(error), _) => format!("{error:?}"),
        (_, ErrorKind::UnexpectedToken) => format!("token at {location:?}"),
        (_, ErrorKind::UnexpectedEnd) => format!("end at {location:?}"),
        _ => format!("text at {location:?}"),
    }
}

type Parser = fn(&str) -> Result<Shown, String>;

#[derive(Default)]
pub struct Tally {
    clean: usize,
    recovered: usize,
    failed: usize,
}

impl Tally {
    /// Prints the shortest input on which the parsers differ.
    pub fn compare(&mut self, grammar: &str, inputs: &[&str], theirs: Parser, ours: Parser) {
        let mut inputs = inputs.to_vec();
        inputs.sort_by_key(|input| input.len());
        for input in inputs {
            match (theirs(input), ours(input)) {
                (theirs, ours) if theirs != ours => {
                    return println!("{grammar} differs on {input:?}\n  LALRPOP {theirs:?}\n  lr1     {ours:?}");
                }
                (Ok(value), _) if value.0.contains("ErrorRecovery") => self.recovered += 1,
                (Ok(_), _) => self.clean += 1,
                (Err(_), _) => self.failed += 1,
            }
        }
    }

    pub fn report(&self) {
        println!("{} {} {}", self.clean, self.recovered, self.failed);
    }
}
