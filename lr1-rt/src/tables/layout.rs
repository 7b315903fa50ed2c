//! The tokens that the lexer makes from line breaks and indentation.

use super::Cells;
use crate::base::Terminal;

/// What `%indent`, `%brackets`, `%line_end`, `%same_line` and `%heredoc` ask of the lexer.
#[derive(Clone, Copy, Debug)]
pub struct Layout<'t> {
    /// The flags of each terminal.
    pub roles: Cells<'t>,
    /// For each entry point, which of [`Self::INDENTS`] and [`Self::ENDS_LINES`] its rules have tokens for.
    pub active: Cells<'t>,
    /// The tokens of `%indent`.
    pub indent: Option<IndentTokens>,
    /// The token of `%line_end … after`.
    pub line_end_after: Option<Terminal>,
    /// The token of `%line_end … before`.
    pub line_end_before: Option<Terminal>,
    /// The token of `%heredoc`, and the number of its `%finish` function if it has one.
    pub heredoc: Option<(Terminal, Option<u32>)>,
}

/// The tokens of `%indent`.
#[derive(Clone, Copy, Debug)]
pub struct IndentTokens {
    /// Ends a line.
    pub newline: Terminal,
    /// Starts a block.
    pub indent: Terminal,
    /// Ends a block.
    pub dedent: Terminal,
}

impl Layout<'_> {
    /// The terminal opens a pair of `%brackets`.
    pub const OPENS: u32 = 1;
    /// It closes one.
    pub const CLOSES: u32 = 2;
    /// It is listed in `%line_end … after`.
    pub const AFTER: u32 = 4;
    /// It is listed in `%line_end … before`.
    pub const BEFORE: u32 = 8;
    /// It is listed in `%heredoc`.
    pub const OPENS_HEREDOC: u32 = 16;
    /// Some `%same_line` bars it from starting a line. There it is given as [`Terminal::at_line_start`].
    pub const SAME_LINE: u32 = 32;

    /// The entry point gets the tokens of `%indent`.
    pub const INDENTS: u32 = 1;
    /// It gets that of `%line_end … after`.
    pub const ENDS_LINES: u32 = 2;

    #[inline(always)]
    pub(crate) fn has_role(&self, terminal: Terminal, role: u32) -> bool {
        self.roles.get(terminal.0 as usize) & role != 0
    }

    #[inline(always)]
    pub(crate) fn indent_for(&self, entry: u32) -> Option<IndentTokens> {
        self.indent.filter(|_| self.active.get(entry as usize) & Self::INDENTS != 0)
    }

    #[inline(always)]
    pub(crate) fn line_end_after_for(&self, entry: u32) -> Option<Terminal> {
        self.line_end_after.filter(|_| self.active.get(entry as usize) & Self::ENDS_LINES != 0)
    }
}
