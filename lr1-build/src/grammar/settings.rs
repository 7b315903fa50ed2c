//! The directives that choose what is generated, such as `%method` and `%tree`. Expansion does not change them.

use super::Method;
use super::written::{Located, Name, TerminalRef};
use crate::base::diagnostics::Location;

/// The notation that a file was written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    #[default]
    Lr,
    /// In a Yacc file, conflicts and useless rules are only warnings, and no token has a pattern, not even a literal.
    Yacc,
    /// Textbook notation.
    Bnf,
}

/// The directives about the parser as a whole, which the pipeline and `compile/` read as they were written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) method: Option<Located<Method>>,
    pub(crate) optimize: Option<Optimize>,
    /// `%expect N;`
    pub(crate) expect_shift_reduce: Option<Located<usize>>,
    /// `%expect_rr N;`
    pub(crate) expect_reduce_reduce: Option<Located<usize>>,
    pub(crate) max_depth: Option<Located<usize>>,
    /// `%glr;`
    pub(crate) glr: Option<Location>,
    /// The rules of `%fork`.
    pub(crate) forks: Vec<Name>,
    pub(crate) max_stacks: Option<Located<usize>>,
    pub(crate) max_forest: Option<Located<usize>>,
    /// `%recover;`
    pub(crate) recover: Option<Location>,
    /// `%tree;`, `%tree name;` or `%incremental;`
    pub(crate) tree: Option<Location>,
    /// The name in `%tree name;`
    pub(crate) view: Option<Name>,
    pub(crate) enums: Vec<SharedEnum>,
    /// `%incremental;`
    pub(crate) incremental: Option<Location>,
    /// `%tokenize;`
    pub(crate) tokenize: Option<Location>,
    /// The rules of `%prefix`.
    pub(crate) prefixes: Vec<Name>,
    /// `%push_parser N;`, where N is how many bytes of text the parser can buffer without an allocator.
    pub(crate) push_parser: Option<usize>,
    pub(crate) messages: Vec<Message>,
}

/// `%enum Name = Rule Rule;`
#[derive(Clone, Debug)]
pub(crate) struct SharedEnum {
    pub(crate) name: Name,
    pub(crate) rules: Vec<Name>,
    pub(crate) docs: Vec<String>,
}

/// `%message "text" for Entry "example" "another";`. Without `Entry`, the examples are for the first entry point.
/// Or `%message "text" found "goto" NAME;`.
#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub(crate) text: String,
    pub(crate) entry: Option<Name>,
    pub(crate) examples: Vec<Located<String>>,
    pub(crate) found: Vec<TerminalRef>,
}

/// What `%optimize` asks of the tables.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Optimize {
    Size,
    Speed,
}
