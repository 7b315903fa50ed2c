//! Parsing an input that arrives in pieces.

mod buffer;
mod text;
mod tokens;

pub(crate) use buffer::Storable;
pub(crate) use text::{Chunk, TextParser, TextTables};
pub(crate) use tokens::TokenParser;

/// What the input of a push parser is, so far.
///
#[doc = example!()]
/// use lr1_rt::Status;
///
/// let mut parser = parser::SumParser::new();
/// parser.feed("1 +").unwrap();
/// assert_eq!(parser.status(), Status::Unfinished);
/// parser.feed(" 2").unwrap();
/// assert_eq!(parser.status(), Status::Complete);
/// assert_eq!(parser.finish(), Ok(3));
///
/// assert!(parser.feed("1 + + ").is_err());
/// assert_eq!(parser.status(), Status::Wrong);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// It is a sentence, though more might follow.
    Complete,
    /// More input could make it a sentence.
    Unfinished,
    /// It has an error, whatever follows.
    Wrong,
}
