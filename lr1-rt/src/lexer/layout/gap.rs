//! The line breaks and the indentation in the text that the lexer has skipped since the last token.

use crate::base::Span;

/// A tab goes on to a multiple of this many columns, as in Python.
const TAB_COLUMNS: u16 = 8;

/// The white space at the start of a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Indent {
    pub columns: u16,
    /// A tab counts for one here. Where the two measures order two lines differently, the width of a tab would decide.
    pub characters: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Gap {
    /// How far it has been read.
    end: usize,
    pub has_break: bool,
    /// That of the last line that starts in it.
    pub indent: Indent,
    /// Whether that line has had nothing but white space so far.
    is_in_indent: bool,
    /// Whether all the tokens for that line's indentation have been made.
    pub is_settled: bool,
    /// Whether the token of `%line_end … before` has stood in here. It does so only once.
    pub has_line_end: bool,
}

/// The gap at the start of the input, which is that of a line.
impl Default for Gap {
    #[inline(always)]
    fn default() -> Self {
        Self::at_line_start(0)
    }
}

impl Gap {
    /// The gap that starts at `end`, where a token ends.
    #[inline(always)]
    pub fn after(end: usize) -> Self {
        let indent = Indent::default();
        Self { end, has_break: false, indent, is_in_indent: false, is_settled: false, has_line_end: false }
    }

    #[inline(always)]
    pub fn at_line_start(end: usize) -> Self {
        Self { has_break: true, is_in_indent: true, ..Self::after(end) }
    }

    #[inline(always)]
    pub fn read_to(&mut self, input: &[u8], end: usize) {
        for &byte in input.get(self.end..end).unwrap_or_default() {
            let Indent { columns, characters } = self.indent;
            let wider = |columns| Indent { columns, characters: characters.saturating_add(1) };
            match byte {
                b'\n' | b'\r' => *self = Self { has_line_end: self.has_line_end, ..Self::at_line_start(self.end) },
                _ if !self.is_in_indent => {}
                b' ' => self.indent = wider(columns.saturating_add(1)),
                b'\t' => self.indent = wider((columns - columns % TAB_COLUMNS).saturating_add(TAB_COLUMNS)),
                // A form feed starts the count again.
                b'\x0c' => self.indent = Indent::default(),
                _ => self.is_in_indent = false,
            }
        }
        self.end = self.end.max(end);
    }

    /// Passes over `span` without reading it. It ends the line's indentation, unless there has been none yet.
    pub fn ignore(&mut self, input: &[u8], span: Span) {
        self.read_to(input, span.start);
        self.end = self.end.max(span.end);
        self.is_in_indent &= self.indent.columns == 0;
    }

    /// Ends the line's indentation here.
    #[cfg(feature = "alloc")]
    pub fn end_indent(&mut self) {
        self.is_in_indent = false;
    }

    /// For an input that loses its first `count` bytes, all of which have been read.
    pub fn shift(&mut self, count: usize) {
        self.end = self.end.saturating_sub(count);
    }
}
