//! Finding the next error of a text, with no repairs and no tree.
//!
//! A closer that is missing in mid-file shows only at the end of input. The parse leaves milestones on its way there, so
//! that after the next change it only has to get from one of them to the next.

use alloc::vec::Vec;

use crate::base::{Span, TokenSource};
use crate::drivers::repair::text::error_at;
use crate::drivers::tree::text::{Cursor, segment_bytes};
use crate::drivers::tree::{Shaped, TextParser};
use crate::engine::{NoActions, Parser, Stop, Tables};
use crate::errors::RawError;
use crate::lexer::{Lexer, LexerDefinition};
use crate::tree::history::{Goal, Milestone, Snapshot};

/// The first syntax error from a place on. It is `None` if the parse accepts, or reaches the goal.
pub(super) fn next_error<T: Tables, L: LexerDefinition, E, const N: usize, const M: usize>(
    parser: &TextParser<'_, '_, T, L, impl Shaped, N, M>,
    milestones: &mut Vec<Milestone>,
    (offset, snapshot): (usize, Snapshot),
    mut goal: Goal<'_>,
) -> Option<RawError<E>> {
    let mut later = milestones.split_off(milestones.partition_point(|it| it.offset < offset)).into_iter().peekable();
    let mut here = Milestone { offset, snapshot, reach: None };
    let is_same = |a: &Milestone, b: &Milestone| a.offset == b.offset && a.snapshot == b.snapshot;
    if let Some(last) = milestones.last_mut().filter(|_| !later.peek().is_some_and(|next| is_same(next, &here))) {
        last.reach = None;
    }
    loop {
        while let Some(known) = later.next_if(|known| known.offset <= here.offset) {
            if is_same(&known, &here) {
                here = known;
                while let Some(next) = later.next_if(|_| here.reach.is_some()) {
                    milestones.push(core::mem::replace(&mut here, next));
                }
            }
        }
        let mut cursor = parser.cursor_at(here.offset, &here.snapshot);
        let until = here.offset.saturating_add(segment_bytes(cursor.position.depth));
        cursor.lexer.take_reach();
        match next_milestone(&mut cursor, later.peek().map_or(until, |next| next.offset.min(until)), &mut goal) {
            Ok(next) => milestones
                .push(Milestone { reach: Some(cursor.lexer.take_reach()), ..core::mem::replace(&mut here, next) }),
            Err(tokens) => {
                let error = tokens.zip(parser.repairs).map(|(tokens, repairs)| {
                    let mut error = error_at(
                        skip(parser.cursor_at(here.offset, &here.snapshot), tokens).into_pass(Goal::NONE),
                        repairs,
                    );
                    // This parse has not seen the symbols that were on the stack at its milestone.
                    error.opener_mut().into_iter().for_each(|opener| opener.span = None);
                    error
                });
                milestones.push(here);
                milestones.extend(later);
                return error;
            }
        }
    }
}

/// Takes one token.
#[inline(always)]
fn advance<T: Tables, const N: usize, const M: usize>(
    parser: &mut Parser<'_, T, N>,
    lexer: &mut Lexer<'_, impl LexerDefinition, M>,
) -> Result<Span, Stop<()>> {
    let (token, ()) = TokenSource::<()>::next(lexer, |terminal| parser.reborrow().can_take(terminal));
    parser.feed(token, (), &mut NoActions).map(|()| token.span)
}

fn skip<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
    mut cursor: Cursor<'_, T, L, N, M>,
    tokens: usize,
) -> Cursor<'_, T, L, N, M> {
    let (mut parser, lexer) = cursor.parts();
    (0..tokens).for_each(|_| _ = advance(&mut parser, lexer));
    cursor.position = parser.position;
    cursor
}

/// Parses until a token ends at `until` or later, and gives the milestone there. If it stops at an error, it tells how many
/// tokens it has taken.
fn next_milestone<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
    cursor: &mut Cursor<'_, T, L, N, M>,
    until: usize,
    goal: &mut Goal<'_>,
) -> Result<Milestone, Option<usize>> {
    let ((mut parser, lexer), mut pause, mut tokens) = (cursor.parts(), until.min(goal.offset()), 0);
    loop {
        let span = advance(&mut parser, lexer).map_err(|stop| (!matches!(stop, Stop::Accepted)).then_some(tokens))?;
        tokens += 1;
        if span.end < pause || span.is_empty() {
            continue;
        } else if goal.pass(span.end, &parser.reborrow(), lexer).is_some() {
            return Err(None);
        } else if let Some(snapshot) = (span.end >= until).then(|| Snapshot::of(&parser.reborrow(), lexer)).flatten() {
            return Ok(Milestone { offset: span.end, snapshot, reach: None });
        }
        pause = until.min(goal.offset());
    }
}
