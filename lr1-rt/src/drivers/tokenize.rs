//! `%tokenize`: the pieces of a text, by the lexer alone.

use crate::base::{Span, Terminal, Token};
use crate::lexer::{Lexer, LexerDefinition};
use crate::tables::{GapKind, Kinds};

/// Each token, skip and piece of unrecognised text, with its kind. Their spans tile the input.
pub(crate) fn pieces<K: Copy, const M: usize>(
    mut lexer: Lexer<'_, impl LexerDefinition, M>,
    kinds: &'static Kinds<K>,
) -> impl Iterator<Item = (K, Span)> {
    let (input, mut offset, mut waiting) = (lexer.input(), 0, None);
    core::iter::from_fn(move || {
        loop {
            let Token { terminal, span } = waiting.take().unwrap_or_else(|| lexer.next_piece());
            let mut end = span.end.max(offset);
            // The pieces of a comment that has a mode of its own are one.
            while terminal == Terminal::SKIP && waiting.is_none() && lexer.place().open_skip().is_some() {
                let next = lexer.next_piece();
                if next.terminal == Terminal::SKIP { end = next.span.end } else { waiting = Some(next) }
            }
            let kind = match terminal {
                Terminal::END => return None,
                Terminal::SKIP => kinds.of_gap(GapKind::of_skip(&input[offset..end])),
                // This is the error for a comment that is never closed, which has been given already.
                Terminal::INVALID if span.start < offset => continue,
                _ => kinds.of_terminal(terminal),
            };
            return Some((kind, Span::new(core::mem::replace(&mut offset, end), end)));
        }
    })
}
