//! The state of a lexer just after a token, with no offset in it. A reparse starts from one, and compares with them.

use alloc::boxed::Box;

use super::layout::SavedLines;
use super::{Lexer, LexerDefinition};

/// Lexers with equal ones give the same tokens for the same text.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct SavedLexer {
    modes: Box<[u32]>,
    lines: Option<Box<SavedLines>>,
}

impl<L: LexerDefinition, const N: usize> Lexer<'_, L, N> {
    /// It gives `None` inside a comment that has tokens, and while a here-document waits for its body.
    pub(crate) fn save(&self) -> Option<SavedLexer> {
        let state = &self.state;
        let lines = if L::HAS_LAYOUT && state.at > 0 { Some(Box::new(state.lines.save(state.at)?)) } else { None };
        state.open_skip().is_none().then(|| SavedLexer { modes: state.modes.iter().collect(), lines })
    }

    /// A copy of this lexer, which has read nothing yet, that stands at `offset`.
    pub(crate) fn restored(&self, offset: usize, saved: &SavedLexer) -> Self {
        let mut lexer = self.clone();
        lexer.state.at = offset;
        saved.modes.iter().for_each(|&mode| _ = lexer.change_mode(mode + 2, false, None));
        if let Some(lines) = &saved.lines {
            lexer.state.lines.restore(offset, lines);
        }
        lexer
    }
}
