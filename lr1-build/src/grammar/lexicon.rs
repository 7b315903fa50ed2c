//! What the terminals look like in text: the input of the lexer's construction.

use super::{EntryId, TerminalId, TerminalSet};
use crate::base::collections::{IdVec, id_type};
use crate::grammar::written::{Code, Name, Pattern};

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

/// The patterns of a grammar that reads text. Regexes are not parsed yet.
pub(crate) struct Lexicon {
    /// Whether the input is `&[u8]`, and so perhaps not UTF-8.
    pub(crate) byte_input: bool,
    pub(crate) fragments: Vec<(Name, Pattern)>,
    pub(crate) modes: IdVec<ModeId, String>,
    /// A terminal may have several, as a quote does that opens a mode and closes it.
    pub(crate) lexemes: IdVec<LexemeId, Lexeme>,
    pub(crate) finishers: IdVec<FinisherId, Code>,
    /// Each `%rank` line, the winner first.
    pub(crate) ranks: Vec<Vec<TerminalId>>,
    pub(crate) contextual: TerminalSet,
    /// The terminals that take input for each entry point: those it reaches, and the reserved ones.
    pub(crate) active: IdVec<EntryId, TerminalSet>,
}

#[derive(Clone, Debug)]
pub(crate) struct Lexeme {
    /// `None` for a `%skip`.
    pub(crate) terminal: Option<TerminalId>,
    pub(crate) pattern: Pattern,
    /// At least one.
    pub(crate) modes: Vec<ModeId>,
    pub(crate) mode_change: Option<ModeChange>,
    pub(crate) finisher: Option<FinisherId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModeChange {
    Push(ModeId),
    Pop,
}
