//! A repair that a reparse can always afford: it takes the change back, token by token.
//!
//! The tokens of the old tree lead from one checkpoint to the next. So the edits that turn the new tokens into those are sure
//! to get in step (Wagner and Graham, "History-sensitive error recovery", 1997). They would drop whatever the user is typing, so
//! they serve only where a search has not got in step.

use alloc::vec::Vec;

use super::pass::{Pass, Progress};
use super::plan::Plan;
use crate::base::{Span, Terminal, Token};
use crate::engine::Tables;
use crate::errors::{Change, RawEdit, RawError};
use crate::lexer::LexerDefinition;
use crate::tables::Repairs;

/// One character can turn a long string into this many tokens.
const MOST_EDITS: usize = 4096;

impl<E> Plan<E> {
    /// The plan that gives `pass` the `old` tokens, as the repair of `error`. Their spans have been moved to the new text.
    pub fn reverting<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
        mut pass: Pass<'_, T, L, N, M>,
        old: impl Iterator<Item = Token>,
        repairs: &Repairs<'_>,
        error: RawError<E>,
    ) -> Option<Self> {
        let (len, mut edits) = (pass.lexer.input().len(), Vec::new());
        for wanted in old.chain([Token { terminal: Terminal::END, span: Span::new(len, len) }]) {
            while edits.len() < MOST_EDITS {
                let (next, place @ (last_end, _)) = (pass.peek(), pass.lexer.last_end());
                let (next, has_text) = (pass.lexer.plain(next), !next.span.is_empty());
                let is_before = has_text && next.span.end <= wanted.span.start;
                let is_after = next.terminal == Terminal::END || has_text && next.span.start >= wanted.span.end;
                if next.terminal == wanted.terminal && !is_before && !(is_after && has_text) {
                    break;
                } else if is_after || !is_before && wanted.span.is_empty() && wanted.terminal != Terminal::END {
                    let token = Token { span: Span::new(last_end, last_end), ..wanted };
                    edits.push(RawEdit::new(Change::Insert, token, place));
                    break;
                }
                edits.push(RawEdit::new(Change::Delete, next, place));
                pass.make_deletions(&edits);
            }
            match pass.advance(&edits, repairs) {
                Progress::Shifted(_) if edits.len() < MOST_EDITS => {}
                Progress::Accepted if !edits.is_empty() => {
                    let (errors, owners) = (alloc::vec![(error, Some(false))], alloc::vec![0; edits.len()]);
                    return Some(Self { errors, owners, ..Self::of_edits(edits) });
                }
                _ => break,
            }
        }
        None
    }
}
