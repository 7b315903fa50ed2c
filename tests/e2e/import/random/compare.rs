//! Part of the program that runs both parsers of each random grammar.

use std::fmt::{self, Debug};

use lalrpop_util::ParseError;
use lr1_rt::{Error, ErrorKind, LocatedError};

/// A location that is no number, and is not `Copy`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place(String);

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

/// Each letter is a token, and `#` is a lexical error.
pub fn lex(text: &str) -> impl Iterator<Item = Result<(Place, char, Place), u8>> {
    let place = |offset: usize| Place(offset.to_string());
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
    fn describe(self) -> String;
}

impl Ours for LocatedError<char, Place, u8> {
    fn describe(self) -> String {
        describe(&self.error, &self.location)
    }
}

impl Ours for Error {
    fn describe(self) -> String {
        describe(&self, &self.span().start)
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
