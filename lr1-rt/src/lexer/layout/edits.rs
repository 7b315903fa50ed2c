//! What an edit does to the layout. Blocks stay balanced: an `INDENT` that is inserted gets its `DEDENT`, and one that is
//! deleted loses it. So a wrongly indented line takes one edit.

use core::hash::{Hash, Hasher};

use super::Lines;
use crate::base::{Terminal, Token};
use crate::tables::Layout;

impl<const N: usize> Lines<N> {
    pub fn insert(&mut self, layout: &Layout<'_>, terminal: Terminal) {
        let Self { gap, levels, .. } = self;
        match layout.indent {
            Some(tokens) if terminal == tokens.newline => self.is_in_line = false,
            Some(tokens) if terminal == tokens.indent => {
                levels.open();
                gap.is_settled = true;
            }
            Some(tokens) if terminal == tokens.dedent => {
                levels.close();
                if gap.has_break && gap.indent.columns > levels.indent_below(0).columns {
                    levels.excuse(gap.indent);
                    gap.is_settled = true;
                }
            }
            indent => {
                // Once a line's layout tokens have been made, a token is inserted at its start.
                let is_at_level = gap.is_settled || gap.indent.columns == levels.indent_below(0).columns;
                gap.has_break &= !(indent.is_some() && !self.is_in_line && is_at_level);
                gap.has_line_end = Some(terminal) == layout.line_end_before;
                self.count(layout, terminal);
            }
        }
    }

    /// Takes back the `NEWLINE` that has just been made, so that the next line goes on with the last.
    pub fn join(&mut self) {
        (self.is_in_line, self.gap.has_break) = (true, false);
    }

    /// Goes on behind `token`, which an edit deletes or changes. The gap before a deleted token becomes part of the gap after it.
    pub fn resume(&mut self, layout: &Layout<'_>, input: &[u8], token: Token, is_deleted: bool) {
        self.is_paused = false;
        if is_deleted {
            self.gap.ignore(input, token.span);
            self.gap.end_indent();
            (self.last_end, self.empty_tokens) = (token.span.end, 0);
        } else {
            self.take(layout, token);
        }
    }

    /// A hash of all that decides the next tokens.
    pub fn key(&self) -> usize {
        let Self { gap, is_in_line, needs_line_end, open_brackets, levels, heredocs, .. } = self;
        let mut hasher = Fnv(0xcbf2_9ce4_8422_2325);
        (gap, is_in_line, needs_line_end, open_brackets, levels, heredocs.first(), heredocs.is_due).hash(&mut hasher);
        hasher.finish() as usize
    }
}

/// The hash FNV-1a. `core` has no hasher that is not deprecated.
struct Fnv(u64);

impl Hasher for Fnv {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
