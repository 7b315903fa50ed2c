//! Parsing an input that arrives in pieces.

mod buffer;
mod progress;
mod text;

pub use progress::Progress;
pub use text::{Language, Piece, TextParser};

/// What the input of a push parser is, so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// It is a sentence, though more might follow.
    Complete,
    /// More input could make it a sentence.
    Unfinished,
    /// It has an error, whatever follows.
    Wrong,
}
