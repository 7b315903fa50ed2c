//! `%tokenize`: the pieces of a text, by the lexer alone.

use crate::base::{Span, Terminal};
use crate::lexer::{Lexer, LexerDefinition};
use crate::tables::{Shape, is_whitespace};

/// Each token, skip and piece of unrecognised text, with its kind. Their spans tile the input.
pub(crate) fn pieces<K: Copy, const M: usize>(
    mut lexer: Lexer<'_, impl LexerDefinition, M>,
    shape: &'static Shape<'static, K>,
) -> impl Iterator<Item = (K, Span)> {
    let (input, mut offset, mut waiting) = (lexer.input(), 0, None);
    core::iter::from_fn(move || {
        let (kind, end) = loop {
            match waiting.take().map_or_else(|| lexer.next_piece(), Ok) {
                Ok(token) if token.terminal == Terminal::END => return None,
                // This is the error for a comment that is never closed, which has been given already.
                Ok(token) if token.terminal == Terminal::INVALID && token.span.start < offset => {}
                Ok(token) => break (shape.of_terminal(token.terminal), token.span.end.max(offset)),
                Err(skip) => {
                    // The pieces of a comment that has a mode of its own are one.
                    let mut end = skip.span.end;
                    while waiting.is_none() && lexer.place().open_skip().is_some() {
                        match lexer.next_piece() {
                            Ok(token) => waiting = Some(token),
                            Err(inside) => end = inside.span.end,
                        }
                    }
                    break (shape.of_skip(skip.number, is_whitespace(&input[offset..end])), end);
                }
            }
        };
        Some((kind, Span::new(core::mem::replace(&mut offset, end), end)))
    })
}
