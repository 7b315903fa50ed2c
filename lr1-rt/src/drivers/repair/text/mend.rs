//! The repairs for unrecognised text whose meaning is plain, which need no search.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::candidates;
use super::pass::Pass;
use crate::base::{Flaw, Span, Terminal, Token, first_char, is_quote};
use crate::engine::Tables;
use crate::errors::{Change, RawEdit, RawError, lookalike};
use crate::lexer::LexerDefinition;
use crate::tables::Repairs;

/// Closes an unclosed string at the end of its line, replaces one that goes wrong in its middle or has curly quotes, or
/// replaces a character by the one that it looks like. `pass` stands before `error`.
pub(super) fn text<T: Tables, L: LexerDefinition, E, const N: usize, const M: usize>(
    pass: &mut Pass<'_, T, L, N, M>,
    error: &RawError<E>,
    repairs: &Repairs<'_>,
) -> Option<Vec<RawEdit>> {
    let (input, after, span) = (pass.lexer.input(), pass.lexer.last_end(), error.span());
    let wrong = Token { terminal: Terminal::INVALID, span };
    let mut insertable = repairs.insertable.iter().map(|&(terminal, _)| terminal);
    let (deleted, inserted) = match error.flaw() {
        Flaw::Unclosed { owner, .. } | Flaw::Broken { owner, .. }
            if owner == Terminal::SKIP || !pass.parser().can_take(owner) =>
        {
            return None;
        }
        Flaw::Unclosed { owner, .. } => {
            let (ending, _) = *candidates::endings(pass, wrong, false).first()?;
            let edit = RawEdit::new(Change::Close(ending.closing?), ending.token, after);
            return (ending.token.terminal == owner).then(|| vec![edit]);
        }
        Flaw::Broken { owner, .. } => (whole_string(input, span.range())?, Some(insertable.find(|&it| it == owner)?)),
        Flaw::None => {
            // A lexer of bytes gives the first byte of a character alone.
            let (character, len) = first_char(&input[span.start..])?;
            let (sign, wrong) =
                (lookalike(character)?, Token { span: Span::new(span.start, span.start + len), ..wrong });
            let deleted = if is_quote(sign) { curly_string(input, span.start, sign)? } else { wrong };
            let is_meant = |terminal| match repairs.spelling(terminal).text.as_bytes() {
                &[first, ref rest @ ..] => first == sign && (rest.is_empty() != is_quote(sign)),
                [] => false,
            };
            // A string that is lexed with a mode is no one token. The search then puts a value in its place.
            let inserted = insertable.find(|&terminal| is_meant(terminal) && pass.parser().can_take(terminal));
            (is_quote(sign) || inserted.is_some()).then_some((deleted, inserted))?
        }
        _ => return None,
    };
    let end = deleted.span.end;
    let insertion = |terminal| RawEdit::new(Change::Insert, Token { terminal, span: Span::new(end, end) }, (end, 0));
    Some([RawEdit::new(Change::Delete, deleted, after)].into_iter().chain(inserted.map(insertion)).collect())
}

/// For a string that goes wrong in its middle, at the end of `start`: all of it, if a quote closes it on its line.
fn whole_string(input: &[u8], start: Range<usize>) -> Option<Token> {
    let quote = *input[start.clone()].iter().find(|&&byte| is_quote(byte))?;
    let mut line = input.iter().enumerate().skip(start.end).take_while(|(_, byte)| !matches!(byte, b'\n' | b'\r'));
    let (last, _) = line.find(|&(at, &byte)| byte == quote && input[at - 1] != b'\\')?;
    Some(Token { terminal: Terminal::INVALID, span: Span::new(start.start, last + 1) })
}

/// For text at `start` that opens with a curly quote: all of it, if another quote closes it on its line.
fn curly_string(input: &[u8], start: usize, quote: u8) -> Option<Token> {
    let mut at = start + first_char(&input[start..])?.1;
    loop {
        let (c, len) = first_char(&input[at..]).filter(|(c, _)| !matches!(c, '\n' | '\r'))?;
        at += len;
        if c == quote.into() || lookalike(c) == Some(quote) {
            return Some(Token { terminal: Terminal::INVALID, span: Span::new(start, at) });
        }
    }
}
