//! The directives that say what to make of the rules.

use super::Method;
use super::written::{Located, Name};
use crate::base::diagnostics::Location;

/// The notation that a file was written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    #[default]
    Lr,
    /// Conflicts and useless rules are warnings, and no token has a pattern, not even a literal.
    Yacc,
    /// Textbook notation.
    Bnf,
}

/// The directives that later stages take as they are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) method: Option<Located<Method>>,
    pub(crate) optimize: Option<Optimize>,
    /// `%expect N;`
    pub(crate) expect_shift_reduce: Option<Located<usize>>,
    /// `%expect_rr N;`
    pub(crate) expect_reduce_reduce: Option<Located<usize>>,
    pub(crate) max_depth: Option<Located<usize>>,
    /// `%recover;`
    pub(crate) recover: Option<Location>,
    /// `%tree;`
    pub(crate) tree: Option<Location>,
    /// `%push_parser N;`: the bytes of text that it holds with no allocator.
    pub(crate) push_parser: Option<usize>,
    pub(crate) messages: Vec<Message>,
}

/// `%message "text" for Entry "example" "another";`, where `Entry` may be left out for the first.
#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub(crate) text: String,
    pub(crate) entry: Option<Name>,
    pub(crate) examples: Vec<Located<String>>,
}

/// What `%optimize` asks of the tables.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Optimize {
    Size,
    Speed,
}
