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

impl Indent {
    #[inline(always)]
    fn widen(&mut self, columns: u16, characters: u16) {
        *self = Self {
            columns: self.columns.saturating_add(columns),
            characters: self.characters.saturating_add(characters),
        };
    }
}

#[inline(always)]
fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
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

    /// Unless it `measures_indent`, it looks only for a line break.
    #[inline(always)]
    pub fn read_to(&mut self, input: &[u8], end: usize, measures_indent: bool) {
        // Most gaps are empty or one space. No processor can predict which, so one test covers both.
        let is_space = (input.get(self.end) == Some(&b' ')) & !(measures_indent & self.is_in_indent);
        if end > self.end + usize::from(is_space) {
            let text = input.get(self.end..end).unwrap_or_default();
            if measures_indent { self.read(text) } else { self.has_break |= text.iter().any(is_break) }
        }
        self.end = self.end.max(end);
    }

    #[inline(always)]
    fn read(&mut self, text: &[u8]) {
        let spaces = text.iter().rev().take_while(|&&byte| byte == b' ').count();
        let (mut before, _) = text.split_at(text.len() - spaces);
        if let Some(at) = before.iter().rposition(is_break) {
            *self = Self { has_line_end: self.has_line_end, ..Self::at_line_start(self.end) };
            before = &before[at + 1..];
        }
        for &byte in before {
            match byte {
                _ if !self.is_in_indent => break,
                b' ' => self.indent.widen(1, 1),
                b'\t' => self.indent.widen(TAB_COLUMNS - self.indent.columns % TAB_COLUMNS, 1),
                // A form feed starts the count again.
                b'\x0c' => self.indent = Indent::default(),
                _ => self.is_in_indent = false,
            }
        }
        if self.is_in_indent {
            let spaces = spaces.try_into().unwrap_or(u16::MAX);
            self.indent.widen(spaces, spaces);
        }
    }

    /// Passes over `span` without reading it. It ends the line's indentation, unless there has been none yet.
    pub fn ignore(&mut self, input: &[u8], span: Span) {
        self.read_to(input, span.start, true);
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
