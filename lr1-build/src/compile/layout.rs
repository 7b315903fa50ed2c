//! Lays out what the lexer needs for the tokens that it makes from lines, and words the errors about them.

use lr1_rt::internals as rt;

use super::cells::CellBuf;
use crate::grammar::lexicon::{self, Lexicon};
use crate::grammar::{Grammar, TerminalId, TerminalSet};

/// An owned [`rt::Layout`].
pub(crate) struct Layout {
    roles: CellBuf,
    active: CellBuf,
    indent: Option<rt::IndentTokens>,
    line_end_after: Option<rt::Terminal>,
    line_end_before: Option<rt::Terminal>,
    heredoc: Option<(rt::Terminal, Option<u32>)>,
    /// Whether a `%same_line` bars any terminal from starting a line.
    pub(crate) has_line_starts: bool,
}

impl Layout {
    /// `barred` are the terminals that some `%same_line` bars from starting a line.
    pub(super) fn new(grammar: &Grammar, lexicon: &Lexicon, layout: &lexicon::Layout, barred: &TerminalSet) -> Self {
        let lexicon::Layout {
            indent, openers, closers, line_end_after: after, line_end_before: before, heredoc, ..
        } = layout;
        let sets = [
            (Some(openers), rt::Layout::OPENS),
            (Some(closers), rt::Layout::CLOSES),
            (after.as_ref().map(|after| &after.listed), rt::Layout::AFTER),
            (before.as_ref().map(|before| &before.listed), rt::Layout::BEFORE),
            (heredoc.as_ref().map(|heredoc| &heredoc.openers), rt::Layout::OPENS_HEREDOC),
            (Some(barred), rt::Layout::SAME_LINE),
        ];
        let roles =
            |id| sets.iter().filter(|(set, _)| set.is_some_and(|set| set.contains(id))).map(|(_, role)| role).sum();
        let active = |terminals: &TerminalSet| {
            let indents = indent.is_some_and(|tokens| tokens.iter().any(|&id| terminals.contains(id)));
            let ends_lines = after.as_ref().is_some_and(|after| terminals.contains(after.token));
            u32::from(indents) * rt::Layout::INDENTS + u32::from(ends_lines) * rt::Layout::ENDS_LINES
        };
        let terminal = |id: TerminalId| rt::Terminal(id.0);
        Self {
            roles: CellBuf::new(&grammar.terminals.ids().map(roles).collect::<Vec<_>>()),
            active: CellBuf::new(&lexicon.active.iter().map(active).collect::<Vec<_>>()),
            indent: indent.map(|tokens| tokens.map(terminal)).map(|[newline, indent, dedent]| rt::IndentTokens {
                newline,
                indent,
                dedent,
            }),
            line_end_after: after.as_ref().map(|after| terminal(after.token)),
            line_end_before: before.as_ref().map(|before| terminal(before.token)),
            heredoc: heredoc.as_ref().map(|heredoc| (terminal(heredoc.body), heredoc.finisher.map(|id| id.0))),
            has_line_starts: !barred.is_empty(),
        }
    }

    pub(crate) fn view(&self) -> rt::Layout<'_> {
        let Self { indent, line_end_after, line_end_before, heredoc, .. } = *self;
        rt::Layout {
            roles: self.roles.view(),
            active: self.active.view(),
            indent,
            line_end_after,
            line_end_before,
            heredoc,
        }
    }

    /// The messages about the layout, in the form of `Phrases::messages`. The runtime looks a fault of the layout up as it
    /// does an unclosed token. For a token that cannot start a line, it looks under `END`.
    pub(super) fn messages(&self) -> Vec<(rt::Terminal, bool, String)> {
        let of_indent = self.indent.into_iter().flat_map(|rt::IndentTokens { indent, dedent, .. }| {
            [
                (indent, false, "this line is indented, but no block starts here"),
                (indent, true, "this line's indentation mixes tabs and spaces in another way than the lines before it"),
                (dedent, true, "this line's indentation matches that of no block around it"),
            ]
        });
        let of_heredoc = self.heredoc.map(|(body, _)| (body, true, "unclosed here-document"));
        let of_same_line =
            self.has_line_starts.then_some((rt::Terminal::END, true, "a line break cannot stand before this"));
        let all = of_indent.chain(of_heredoc).chain(of_same_line);
        all.map(|(terminal, is_fault, text)| (terminal, is_fault, text.to_owned())).collect()
    }
}
