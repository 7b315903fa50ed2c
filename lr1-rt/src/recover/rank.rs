//! Choosing the repair after which parsing gets furthest.
//!
//! The repairs parse on side by side. Most soon fail, or come to the same stack as a preferred one, so
//! the race can go on until one is left and needs no fixed length.

use alloc::vec::Vec;

use super::trial::{StackId, Trial};
use super::window::{Advance, SpotId, Window};
use crate::engine::Tables;
use crate::token::{Terminal, Tokens};

/// The most tokens that a race looks ahead.
const MOST_ROUNDS: usize = 10_000;

/// Where parsing stands after a repair.
#[derive(Clone, Copy)]
pub(super) struct Runner {
    pub id: usize,
    pub stack: StackId,
    pub spot: SpotId,
}

/// The id of the first of `runners` that no other outlasts.
pub(super) fn furthest<S: Tokens<E, Payload: Default>, E>(
    trial: &mut Trial<'_, impl Tables>,
    window: &mut Window<S, E>,
    runners: Vec<Runner>,
) -> Option<usize> {
    let mut field: Vec<_> =
        runners.iter().enumerate().map(|(place, runner)| (runner.stack, runner.spot, place)).collect();
    let mut leader = 0;
    for _ in 0..MOST_ROUNDS {
        field.sort_unstable();
        field.dedup_by_key(|runner| (runner.0, runner.1));
        let Some(rear) = field.iter().map(|runner| window.reach(runner.1)).min() else { break };
        // Of those that fail together, the one that has opened least is easiest to repair again.
        leader = field.iter().map(|runner| (trial.height(runner.0), runner.2)).min()?.1;
        if field.len() == 1 || trial.steps <= field.len() {
            break;
        }
        trial.steps -= field.len();
        let mut finisher = usize::MAX;
        field.retain_mut(|(stack, spot, place)| {
            if window.reach(*spot) > rear {
                return true;
            }
            if window.token(*spot).terminal == Terminal::INVALID {
                *spot = window.after(*spot);
                return true;
            }
            match window.advance(trial, *stack, *spot) {
                Advance::To(next_stack, next_spot) => {
                    (*stack, *spot) = (next_stack, next_spot);
                    return true;
                }
                Advance::Accepted => finisher = finisher.min(*place),
                Advance::Rejected => {}
            }
            false
        });
        if finisher != usize::MAX {
            return Some(runners[finisher].id);
        }
        // A round that ran out of steps was not fair.
        if trial.steps == 0 {
            break;
        }
    }
    runners.get(leader).map(|runner| runner.id)
}
