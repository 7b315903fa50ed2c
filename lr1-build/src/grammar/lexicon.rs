//! Describes what the terminals look like as text. The lexer is built from this description.

use super::{EntryId, Grammar, ProductionId, TerminalId, TerminalSet};
use crate::base::collections::{IdVec, id_type};
use crate::base::diagnostics::Location;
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
id_type! {
    /// The guard of a token or of a `%skip`.
    GuardId
}
id_type! {
    /// What must or must not follow a match.
    LookaheadId
}

/// The patterns of all tokens and `%skip`s, with the lexer's modes and options. Only a grammar that reads text has one.
/// Its regexes are still strings.
#[derive(Clone)]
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
    /// With `%tokenize`, one more set follows, which has them all.
    pub(crate) active: IdVec<EntryId, TerminalSet>,
    pub(crate) layout: Option<Layout>,
}

/// One pattern of a token or of a `%skip`, and what the lexer does when it matches.
#[derive(Clone, Debug)]
pub(crate) struct Lexeme {
    /// This is `None` for a `%skip`.
    pub(crate) terminal: Option<TerminalId>,
    /// The name of a `%skip`, if it has one.
    pub(crate) name: Option<String>,
    pub(crate) pattern: Pattern,
    /// The modes in which the pattern applies. There is at least one.
    pub(crate) modes: Vec<ModeId>,
    pub(crate) mode_change: Option<ModeChange>,
    pub(crate) finisher: Option<FinisherId>,
    /// Whether that function was written with `%finish?`.
    pub(crate) may_decline: bool,
    pub(crate) guard: Option<GuardId>,
    pub(crate) guard_reads_params: bool,
    /// `%join`
    pub(crate) joins_lines: bool,
    /// Whether lr1 has added it. Any pattern of the user's goes before it.
    pub(crate) is_implied: bool,
    /// These three are known only once the regex has been parsed. Each look-ahead has a flag that says whether it must
    /// match, and the text is fixed if the regex matches just one apart from them.
    pub(crate) anchor: Option<Anchor>,
    pub(crate) lookaheads: Vec<(LookaheadId, bool)>,
    pub(crate) has_fixed_text: bool,
}

impl Lexeme {
    /// A lexeme of the mode `main` that has no options.
    pub(crate) fn plain(terminal: Option<TerminalId>, pattern: Pattern) -> Self {
        Self {
            terminal,
            name: None,
            pattern,
            modes: vec![ModeId(0)],
            mode_change: None,
            finisher: None,
            may_decline: false,
            guard: None,
            guard_reads_params: false,
            joins_lines: false,
            is_implied: false,
            anchor: None,
            lookaheads: Vec::new(),
            has_fixed_text: false,
        }
    }

    /// Whether a text that its pattern matches may still be no match.
    pub(crate) fn is_conditional(&self) -> bool {
        self.guard.is_some() || self.may_decline || self.anchor.is_some() || !self.lookaheads.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModeChange {
    Push(ModeId),
    Pop,
    Switch(ModeId),
}

/// Where a match must start. The later one implies the earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Anchor {
    /// `%first_on_line`
    FirstOnLine,
    LineStart,
    InputStart,
}

/// What lines mean to a grammar.
#[derive(Clone)]
pub(crate) struct Layout {
    /// The three tokens of `%indent`, as they are written there.
    pub(crate) indent: Option<[TerminalId; 3]>,
    /// The two sides of `%brackets`.
    pub(crate) openers: TerminalSet,
    pub(crate) closers: TerminalSet,
    pub(crate) line_end_after: Option<LineEnd>,
    pub(crate) line_end_before: Option<LineEnd>,
    pub(crate) heredoc: Option<Heredoc>,
    pub(crate) same_line: Vec<SameLine>,
}

impl Layout {
    /// Whether `terminal` is a token of `%indent`, or a line's end that has no literal.
    pub(crate) fn makes(&self, grammar: &Grammar, terminal: TerminalId) -> bool {
        self.indent.is_some_and(|tokens| tokens.contains(&terminal))
            || self.ends_line(terminal) && grammar.terminals[terminal].literal.is_none()
    }

    /// Whether `terminal` can stand for a line break.
    pub(crate) fn ends_line(&self, terminal: TerminalId) -> bool {
        let line_ends = self.line_end_after.iter().chain(&self.line_end_before).map(|line_end| line_end.token);
        line_ends.chain(self.indent.map(|[newline, ..]| newline)).any(|token| token == terminal)
    }
}

/// `%line_end token before listed…;` or `%line_end token after listed…;`
#[derive(Clone)]
pub(crate) struct LineEnd {
    pub(crate) token: TerminalId,
    pub(crate) listed: TerminalSet,
}

/// `%heredoc body after openers…;`
#[derive(Clone)]
pub(crate) struct Heredoc {
    pub(crate) body: TerminalId,
    pub(crate) openers: TerminalSet,
    pub(crate) finisher: Option<FinisherId>,
}

/// A `%same_line` before the symbol at `position` of a production, whose alternative lies `at` that place.
#[derive(Clone, Copy)]
pub(crate) struct SameLine {
    pub(crate) production: ProductionId,
    pub(crate) position: usize,
    pub(crate) at: Location,
}
