//! Describes what the terminals look like as text. The lexer is built from this description.

use super::{EntryId, TerminalId, TerminalSet};
use crate::base::collections::{IdVec, id_type};
use crate::grammar::written::{Name, Pattern};

id_type! {
    /// A pattern of a token or of a `%skip`.
    LexemeId
}
id_type! {
    /// A lexer mode; the first is `main`.
    ModeId
}
id_type! {
    /// A `%finish` function.
    FinisherId
}

/// The patterns of all tokens and `%skip`s, with the lexer's modes and options. Only a grammar that reads text has one.
/// Its regexes are still strings.
pub(crate) struct Lexicon {
    /// Whether the input is `&[u8]`, and so perhaps not UTF-8.
    pub(crate) byte_input: bool,
    pub(crate) fragments: Vec<(Name, Pattern)>,
    pub(crate) modes: IdVec<ModeId, String>,
    /// A terminal may have several lexemes. For example, a quote has one that enters a mode and one that leaves it.
    pub(crate) lexemes: IdVec<LexemeId, Lexeme>,
    /// The terminals of each `%rank` line. Of two that match the same text, the earlier wins.
    pub(crate) ranks: Vec<Vec<TerminalId>>,
    /// The terminals of `%contextual`, which are lexed only where the parser can accept them.
    pub(crate) contextual: TerminalSet,
    /// The terminals that the lexer matches for each entry point: those that its rules reach, and the `%reserved` ones.
    pub(crate) active: IdVec<EntryId, TerminalSet>,
}

/// One pattern of a token or of a `%skip`, and what the lexer does when it matches.
#[derive(Clone, Debug)]
pub(crate) struct Lexeme {
    /// This is `None` for a `%skip`.
    pub(crate) terminal: Option<TerminalId>,
    pub(crate) pattern: Pattern,
    /// The modes in which the pattern applies. There is at least one.
    pub(crate) modes: Vec<ModeId>,
    pub(crate) mode_change: Option<ModeChange>,
    pub(crate) finisher: Option<FinisherId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModeChange {
    Push(ModeId),
    Pop,
}
