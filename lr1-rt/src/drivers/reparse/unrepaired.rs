//! Finding the next error of a text, with no repairs and no tree.
//!
//! A closer that is missing in mid-file shows only at the end of input. The parse leaves milestones on its way there, so
//! that after the next change it only has to get from one of them to the next.

use alloc::vec::Vec;

use crate::base::TokenSource;
use crate::drivers::tree::text::{Cursor, segment_bytes};
use crate::drivers::tree::{Shaped, TextParser};
use crate::engine::{NoActions, Stop, Tables};
use crate::errors::RawError;
use crate::lexer::LexerDefinition;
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
            Err(error) => {
                milestones.push(here);
                milestones.extend(later);
                return error;
            }
        }
    }
}

/// Parses until a token ends at `until` or later, and gives the milestone there. Or else it ends as [`next_error`] does.
fn next_milestone<T: Tables, L: LexerDefinition, E, const N: usize, const M: usize>(
    cursor: &mut Cursor<'_, T, L, N, M>,
    until: usize,
    goal: &mut Goal<'_>,
) -> Result<Milestone, Option<RawError<E>>> {
    let ((mut parser, lexer), mut pause) = (cursor.parts(), until.min(goal.offset()));
    loop {
        let (token, ()) = TokenSource::<E>::next(lexer, |terminal| parser.reborrow().can_take(terminal));
        match parser.feed(token, (), &mut NoActions) {
            Ok(()) if token.span.end < pause || token.span.is_empty() => continue,
            Ok(()) => {}
            Err(Stop::Accepted) => return Err(None),
            Err(stop) => {
                let mut error = parser.diagnose(stop, token, lexer.evidence(token));
                // This parse has not seen the symbols that were on the stack at its milestone.
                error.opener_mut().into_iter().for_each(|opener| opener.span = None);
                return Err(Some(error));
            }
        }
        let offset = token.span.end;
        if goal.pass(offset, &parser.reborrow(), lexer).is_some() {
            return Err(None);
        } else if let Some(snapshot) = (offset >= until).then(|| Snapshot::of(&parser.reborrow(), lexer)).flatten() {
            return Ok(Milestone { offset, snapshot, reach: None });
        }
        pause = until.min(goal.offset());
    }
}
