//! The tokens that the lexer makes from line breaks and indentation. They have empty spans.
//!
//! The lexer finds the next match, and then asks whether such a token is due before it. If one is, the match is not
//! taken, and is found again for the next token. By then the parser has run the actions that the layout token calls for.
//!
//! | module | keeps |
//! | --- | --- |
//! | [`gap`] | the line breaks and the indentation since the last token |
//! | [`levels`] | the open blocks of `%indent` |
//! | [`heredocs`] | the here-documents whose bodies are still to come |
//! | `edits` | all of it right where repair inserts or deletes a token |
//! | `saved` | a copy of it for a reparse |
//! | [`room`] | none of it in a lexer that has no layout |

#[cfg(feature = "alloc")]
mod edits;
mod gap;
mod heredocs;
mod levels;
mod room;
#[cfg(feature = "alloc")]
mod saved;

use self::gap::Gap;
use self::heredocs::Heredocs;
use self::levels::{Levels, Step};
pub use self::room::{LayoutRoom, WithLayout, WithoutLayout};
#[cfg(feature = "alloc")]
pub(super) use self::saved::SavedLines;
use super::{Lexer, LexerDefinition};
use crate::base::{LexError, Span, Terminal, Token};
use crate::tables::{IndentTokens, Layout};

/// What the lexer remembers of lines. At most `N` blocks are open.
#[derive(Clone, Debug, Default)]
pub struct Lines<const N: usize> {
    /// Where the last token with some text ends. It wraps round if a push parser has dropped that text.
    pub last_end: usize,
    /// How many empty tokens have come since.
    pub empty_tokens: u32,
    gap: Gap,
    /// Whether a token has come since the last `NEWLINE`.
    is_in_line: bool,
    /// Whether the last token is listed in `%line_end … after`.
    needs_line_end: bool,
    open_brackets: usize,
    levels: Levels<N>,
    pub(super) heredocs: Heredocs,
    /// Repair sets it to read a token that it deletes. No layout token is then made, and the match counts for nothing.
    pub is_paused: bool,
}

impl<const N: usize> Lines<N> {
    /// Hears of the skips up to `end`.
    #[inline(always)]
    pub fn pass_gap(&mut self, layout: &Layout<'_>, input: &[u8], end: usize) {
        self.gap.read_to(input, end, layout.indent.is_some());
    }

    /// Whether a line has started since the last token.
    #[inline(always)]
    pub fn follows_break(&self) -> bool {
        self.gap.has_break
    }

    /// Hears of a skip whose text counts for nothing, as one with `%join`.
    pub fn ignore(&mut self, input: &[u8], skip: Span) {
        self.gap.ignore(input, skip);
    }

    /// For an input that loses its first `count` bytes.
    pub fn shift(&mut self, count: usize) {
        self.last_end = self.last_end.wrapping_sub(count);
        self.gap.shift(count);
        self.heredocs.shift(count);
    }

    /// `terminal` as the parser has to get it, if it is the next token's. `terminals` is their number.
    #[inline(always)]
    pub fn mark(&self, layout: &Layout<'_>, terminal: Terminal, terminals: u32) -> Terminal {
        let is_marked = self.gap.has_break && layout.has_role(terminal, Layout::SAME_LINE);
        if is_marked { terminal.at_line_start(terminals) } else { terminal }
    }

    /// Hears of a token that the parser gets, whether the input has it or repair inserts it.
    #[inline(always)]
    fn count(&mut self, layout: &Layout<'_>, terminal: Terminal) {
        (self.is_in_line, self.needs_line_end) = (true, layout.has_role(terminal, Layout::AFTER));
        if layout.indent.is_some() {
            self.open_brackets += usize::from(layout.has_role(terminal, Layout::OPENS));
            self.open_brackets = self.open_brackets.saturating_sub(layout.has_role(terminal, Layout::CLOSES).into());
        }
    }

    /// Hears of a token of the input.
    #[inline(always)]
    pub fn take(&mut self, layout: &Layout<'_>, Token { terminal, span }: Token) {
        if !self.is_paused {
            self.count(layout, terminal);
            (self.last_end, self.empty_tokens, self.gap) = (span.end, 0, Gap::after(span.end));
        }
    }
}

impl<L: LexerDefinition, const N: usize> Lexer<'_, L, N> {
    /// The layout token that is due before a token of `next`, which starts at `from`.
    #[inline(always)]
    pub(super) fn layout_before(
        &mut self,
        next: Terminal,
        from: usize,
        can_take: &mut impl FnMut(Terminal) -> bool,
    ) -> Option<Token> {
        if !L::HAS_LAYOUT {
            return None;
        }
        let definition = self.definition;
        let (layout, lines) = (definition.layout()?, &mut *self.state.lines);
        lines.pass_gap(layout, self.input, from);
        let ends_line = lines.gap.has_break || next == Terminal::END;
        if lines.is_paused || !(ends_line || layout.line_end_before.is_some() && layout.has_role(next, Layout::BEFORE))
        {
            return None;
        }
        let token = self.layout_token(layout, (next, from), ends_line, can_take)?;
        (self.state.at, self.state.lines.empty_tokens) = (from, self.state.lines.empty_tokens + 1);
        Some(token)
    }

    #[inline]
    fn layout_token(
        &mut self,
        layout: &Layout<'_>,
        (next, from): (Terminal, usize),
        ends_line: bool,
        can_take: &mut impl FnMut(Terminal) -> bool,
    ) -> Option<Token> {
        let (entry, lines) = (self.state.entry, &mut *self.state.lines);
        let last_end = lines.last_end;
        let at_line_end = |terminal| Some(Token { terminal, span: Span::new(last_end, last_end) });
        if let Some(line_end) = layout.line_end_after_for(entry).filter(|_| ends_line && lines.needs_line_end) {
            lines.needs_line_end = false;
            return at_line_end(line_end);
        }
        if let Some(line_end) = layout.line_end_before.filter(|_| !lines.gap.has_line_end)
            && !can_take(lines.mark(layout, next, self.definition.lex_table().terminals))
            && can_take(line_end)
        {
            lines.gap.has_line_end = true;
            return at_line_end(line_end);
        }
        // Inside brackets there are no lines. If the input ends there, the error is about the bracket.
        let tokens = layout.indent_for(entry).filter(|_| ends_line && lines.open_brackets == 0)?;
        if core::mem::take(&mut lines.is_in_line) {
            return at_line_end(tokens.newline);
        }
        let is_body = layout.heredoc.is_some_and(|(body, _)| body == next);
        let terminal = if is_body { None } else { self.block_token(tokens, next, can_take) }?;
        Some(Token { terminal, span: Span::new(from, from) })
    }

    /// The token for the indentation of the line that starts with `next`, if one is still due.
    fn block_token(
        &mut self,
        IndentTokens { indent, dedent, .. }: IndentTokens,
        next: Terminal,
        can_take: &mut impl FnMut(Terminal) -> bool,
    ) -> Option<Terminal> {
        let Lines { gap, levels, .. } = &mut *self.state.lines;
        if next == Terminal::END {
            return levels.close().then_some(dedent);
        } else if gap.is_settled {
            return None;
        }
        let step = levels.step_to(gap.indent, || can_take(indent));
        gap.is_settled = !matches!(step, Step::Dedent | Step::MixedTabs);
        self.state.fault = match step {
            Step::Stay => return None,
            Step::Indent => return Some(indent),
            Step::Dedent => return Some(dedent),
            Step::MixedTabs => LexError::Layout { owner: indent, is_open: false },
            Step::NoSuchLevel => LexError::Layout { owner: dedent, is_open: false },
            Step::TooDeep => LexError::TooDeep,
        };
        Some(Terminal::INVALID)
    }

    /// Keeps the blocks balanced, if `token` has just been given and is an `INDENT` or a `DEDENT` that the parser passes
    /// over. Its line then stays in the block that it was in. At the end of input, no block can go on.
    pub(crate) fn take_back_block_token(&mut self, token: Token) {
        let tokens = self.definition.layout().and_then(|layout| layout.indent);
        let Some(IndentTokens { indent, dedent, .. }) = tokens.filter(|_| self.state.at < self.input.len()) else {
            return;
        };
        let Lines { gap, levels, .. } = &mut *self.state.lines;
        match token.terminal {
            terminal if terminal == indent => _ = levels.close(),
            terminal if terminal == dedent => levels.reopen(),
            _ => return,
        }
        levels.excuse(gap.indent);
        gap.is_settled = true;
    }

    /// Whether `token`, which the lexer has just given, is the end of input or a layout token before that.
    pub(crate) fn is_at_end(&self, token: Token) -> bool {
        let is_layout = self.definition.layout().is_some() && token.span.is_empty();
        token.terminal == Terminal::END || is_layout && self.state.at == self.input.len()
    }

    /// Whether `token`, which the lexer has just given, is the end of a line that no further text could take back.
    pub(crate) fn is_final_layout(&self, token: Token) -> bool {
        let Some(layout) = self.definition.layout() else { return false };
        let ends_line =
            [layout.indent.map(|tokens| tokens.newline), layout.line_end_after].contains(&Some(token.terminal));
        ends_line && token.span.is_empty() && self.state.lines.gap.has_break
    }
}
