//! The constructors of the tables for tokens that depend on what is around them.

use super::LexTable;
use crate::base::Terminal;
use crate::tables::{self, Cells, IndentTokens};

/// What matches need besides their text.
pub struct Conditions(pub(crate) tables::Conditions<'static>);

impl Conditions {
    /// The conditions of each special outcome, and the lists of look-aheads that they name.
    pub const fn new(rows: Cells<'static>, lookaheads: Cells<'static>) -> Self {
        Self(tables::Conditions { rows, lookaheads, automaton: None })
    }

    /// For a lexer that has look-aheads.
    pub const fn with_automaton(mut self, automaton: &'static LexTable) -> Self {
        self.0.automaton = Some(&automaton.0);
        self
    }
}

/// The tokens that are made from lines.
pub struct Layout(pub(crate) tables::Layout<'static>);

impl Layout {
    /// The flags of each terminal and of each entry point, with none of the tokens below.
    pub const fn new(roles: Cells<'static>, active: Cells<'static>) -> Self {
        Self(tables::Layout { roles, active, indent: None, line_end_after: None, line_end_before: None, heredoc: None })
    }

    /// For `%indent`.
    pub const fn with_indent(mut self, newline: u32, indent: u32, dedent: u32) -> Self {
        self.0.indent =
            Some(IndentTokens { newline: Terminal(newline), indent: Terminal(indent), dedent: Terminal(dedent) });
        self
    }

    /// For `%line_end … after`.
    pub const fn with_line_end_after(mut self, terminal: u32) -> Self {
        self.0.line_end_after = Some(Terminal(terminal));
        self
    }

    /// For `%line_end … before`.
    pub const fn with_line_end_before(mut self, terminal: u32) -> Self {
        self.0.line_end_before = Some(Terminal(terminal));
        self
    }

    /// For `%heredoc`, with the number of its `%finish` function if it has one.
    pub const fn with_heredoc(mut self, body: u32, finisher: Option<u32>) -> Self {
        self.0.heredoc = Some((Terminal(body), finisher));
        self
    }
}
