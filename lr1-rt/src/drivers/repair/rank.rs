//! Choosing the repair after which parsing gets furthest.
//!
//! The candidates parse on side by side. Most soon fail, or come to the same stack as a preferred one. So they
//! can go on until one is left, and no fixed distance has to be chosen.

use alloc::vec::Vec;

use super::lookahead::{Advance, Lookahead, ReadingId};
use super::trial::{StackId, Trial};
use crate::base::{Terminal, TokenSource};
use crate::engine::Tables;

/// The most tokens that the candidates are followed for.
const MOST_TOKENS: usize = 10_000;

/// Where parsing stands after a repair.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    pub stack: StackId,
    pub next: ReadingId,
    /// Of candidates that get equally far, the one with the lowest number is taken.
    pub number: usize,
    /// The height of the stack after an opener that it has inserted, until that is closed. It is kept only where lines matter.
    pub opener: Option<usize>,
}

/// The number of the candidate that gets furthest, or `None` if there are no candidates.
pub(super) fn furthest<S: TokenSource<E, Payload: Default>, E>(
    trial: &mut Trial<'_, impl Tables>,
    lookahead: &mut Lookahead<S, E>,
    mut alive: Vec<Candidate>,
) -> Option<usize> {
    let (mut best, mut accepted) = (None, None::<usize>);
    for _ in 0..MOST_TOKENS {
        alive.sort_unstable();
        alive.dedup_by_key(|candidate| (candidate.stack, candidate.next));
        let Some(hindmost) = alive.iter().map(|candidate| lookahead.progress(candidate.next)).min() else { break };
        // Of those that fail together, the one with the lowest stack is the easiest to repair again.
        // An opener hides the line ends after it, and with them their errors. So its distance counts only once the input has closed it.
        let counted = alive.iter().filter(|candidate| candidate.opener.is_none() || best.is_none());
        let order = |it: &Candidate| (it.opener.is_some(), trial.height(it.stack), it.number);
        best = counted.map(order).min().map(|(.., number)| number).or(best);
        if matches!(alive[..], [only] if Some(only.number) == best) && accepted.is_none()
            || trial.steps <= alive.len() as u64
        {
            break;
        }
        trial.steps -= alive.len() as u64;
        alive.retain_mut(|Candidate { stack, next, number, opener }| {
            if lookahead.progress(*next) > hindmost {
                return true;
            }
            // Unrecognised text is an error for all candidates alike. A wrong indentation, which is empty, need not be.
            let token = lookahead.token(*next);
            if token.terminal == Terminal::INVALID && !token.span.is_empty() {
                *next = if lookahead.has_layout() { lookahead.after_deletion(*next) } else { lookahead.after(*next) };
                return true;
            }
            match lookahead.advance(trial, *stack, *next) {
                Advance::To(new_stack, new_next) => {
                    (*stack, *next) = (new_stack, new_next);
                    opener.take_if(|height| trial.height(new_stack) <= *height);
                    return true;
                }
                Advance::Accepted => accepted = Some(accepted.map_or(*number, |other| other.min(*number))),
                Advance::Rejected => {}
            }
            false
        });
        // A preferred candidate may still be taking the layout tokens at the end of input.
        alive.retain(|candidate| accepted.is_none_or(|accepted| candidate.number < accepted));
        // If the steps ran out during this token, some candidates failed only for that reason.
        if trial.steps == 0 {
            break;
        }
    }
    accepted.or(best)
}
