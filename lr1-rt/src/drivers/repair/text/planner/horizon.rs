//! Sparing a reparse the way to a far error.
//!
//! A pass that is still out of step with the old tree long after the change has most likely lost a closer, or has one too
//! many. The old tree tells whether an edit that makes up for that is right.

use super::super::pass::Pass;
use super::Planner;
use crate::engine::Tables;
use crate::errors::RawError;
use crate::lexer::LexerDefinition;
use crate::tree::history::Snapshot;

/// How far the horizon lies after a change or an error.
pub(crate) const HORIZON_BYTES: usize = 4096;

pub(crate) struct Horizon<'a, E> {
    /// Where a pass stops to ask.
    pub offset: usize,
    /// In a first try, how many errors the old tree has up to there. The try is given up, and its plan is not accepted, as soon
    /// as new errors seem to cause further ones.
    pub known_errors: Option<usize>,
    /// The error to which a parse with no more edits comes from an offset, unless it reaches the goal first.
    pub next_error: &'a mut dyn FnMut(usize, Snapshot) -> Option<RawError<E>>,
}

/// What a pass is to do at the horizon.
pub(super) enum Outlook {
    GoOn,
    /// An edit has been added before it.
    GoBack,
    /// The plan is complete, or has been given up.
    Done,
}

impl<'i, T: Tables, L: LexerDefinition, E, const N: usize, const M: usize> Planner<'_, 'i, T, L, E, N, M> {
    /// Whether this is a first try that has found more than `count` new errors.
    pub(super) fn has_new_errors(&self, count: usize) -> bool {
        let known = self.horizon.as_ref().and_then(|horizon| horizon.known_errors);
        known.is_some_and(|known| self.plan.errors.len() > known + count)
    }

    /// Acts if `pass` has just come past the horizon.
    pub(super) fn look_past_horizon(&mut self, pass: &mut Pass<'i, T, L, N, M>) -> Outlook {
        let (here, has_made_edits, has_new_errors) =
            (pass.offset(), pass.applied == self.plan.edits.len(), self.has_new_errors(0));
        let Some(horizon) = self.horizon.as_mut().filter(|horizon| here > horizon.offset && has_made_edits) else {
            return Outlook::GoOn;
        };
        let lexer = pass.lexer.clone();
        let Some(snapshot) = Snapshot::of(&pass.parser(), &lexer) else { return Outlook::GoOn };
        self.plan.is_accepted &= !has_new_errors;
        let Some(error) = self.plan.is_accepted.then(|| (horizon.next_error)(here, snapshot)).flatten() else {
            return Outlook::Done;
        };
        let since_change = here.saturating_sub(2 * HORIZON_BYTES)..here;
        match self.race(pass, here, (&[since_change], true), &[]) {
            Some(winner) => {
                self.add_before(error, winner);
                self.move_horizon(here);
                Outlook::GoBack
            }
            None if self.horizon.as_ref().is_some_and(|horizon| horizon.known_errors.is_some()) => {
                self.plan.errors.push((error, None));
                self.plan.is_accepted = false;
                Outlook::Done
            }
            None => {
                self.move_horizon(usize::MAX);
                Outlook::GoOn
            }
        }
    }

    pub(super) fn move_horizon(&mut self, offset: usize) {
        self.horizon.iter_mut().for_each(|horizon| horizon.offset = offset);
    }
}
