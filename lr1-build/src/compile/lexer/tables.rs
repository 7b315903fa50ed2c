//! The lexer's finished tables.

use lr1_rt::internals::LexTable;

use super::completions::Completions;
use super::conditions::Conditions;
use super::examples::Examples;
use super::keyword_table::KeywordTable;
use super::layout::Layout;
use super::outcomes::{Outcomes, Special};
use crate::compile::cells::CellBuf;
use crate::grammar::TerminalId;
use crate::grammar::lexicon::Lexicon;

/// An owned [`LexTable`].
#[derive(Clone)]
pub(crate) struct LexerTables {
    utf8: bool,
    terminals: u32,
    first_special: u32,
    outcomes: u32,
    specials: CellBuf,
    modes: u32,
    has_finishers: bool,
    has_contextual: bool,
    starts: CellBuf,
    layout: Layout,
    keywords: Option<KeywordTable>,
    examples: Examples,
    pub(crate) completions: Completions,
    pub(crate) conditions: Option<Conditions>,
    /// The numbers of the skips that the lexer passes on its own, if each run of such bytes is one match, and is white space.
    pub(crate) blank_skips: Option<Vec<usize>>,
}

impl LexerTables {
    pub(super) fn new(
        lexicon: &Lexicon,
        starts: &[u32],
        outcomes: &Outcomes<'_>,
        layout: Layout,
        keywords: Option<KeywordTable>,
        examples: Examples,
        completions: Completions,
    ) -> Self {
        Self {
            utf8: !lexicon.byte_input,
            terminals: outcomes.terminals,
            first_special: outcomes.first_special,
            outcomes: outcomes.count(),
            specials: CellBuf::new(&outcomes.specials.iter().flat_map(Special::row).collect::<Vec<_>>()),
            modes: lexicon.modes.len() as u32,
            has_finishers: outcomes.specials.iter().any(|special| special.finisher != 0),
            has_contextual: outcomes.specials.iter().any(|special| special.otherwise != 0),
            starts: CellBuf::new(starts),
            blank_skips: layout
                .blank_skips
                .clone()
                .filter(|_| lexicon.lexemes.iter().all(|it| it.terminal.is_some() || it.mode_change.is_none())),
            layout,
            keywords,
            examples,
            completions,
            conditions: None,
        }
    }

    /// A shortest readable text that lexes as `terminal`, in a mode and for an entry point that has
    /// it. For a token with `%finish` it is only what the pattern matches.
    pub(crate) fn example(&self, terminal: TerminalId) -> Option<Vec<u8>> {
        self.examples.tokens[terminal].clone()
    }

    /// A text that the mode `main` skips, to put between tokens: a space if that will do.
    #[cfg(any(test, feature = "cli"))]
    pub(crate) fn separator(&self) -> Option<Vec<u8>> {
        self.examples.separator.clone()
    }

    pub(crate) fn view(&self) -> LexTable<'_> {
        LexTable {
            terminals: self.terminals,
            first_special: self.first_special,
            specials: self.specials.view(),
            modes: self.modes,
            has_finishers: self.has_finishers,
            has_contextual: self.has_contextual,
            starts: self.starts.view(),
            keywords: self.keywords.as_ref().map(KeywordTable::view),
            ..self.layout.view(self.utf8, self.outcomes)
        }
    }
}
