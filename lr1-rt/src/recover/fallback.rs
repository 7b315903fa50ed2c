//! Moving on where the search has found nothing.
//!
//! As in Röhrich's method (1980), the way out is a short completion of the sentence: tokens are deleted
//! until one fits somewhere along it, and the completion is inserted up to there.

use alloc::vec;
use alloc::vec::Vec;

use super::Repairs;
use super::numbering::Numbering;
use super::trial::{StackId, Taken, Trial};
use super::window::{Advance, Window};
use crate::engine::Tables;
use crate::table::State;
use crate::token::{Terminal, Tokens};

/// The most tokens inserted to go on before the end of input.
const LONGEST_WAY_OUT: usize = 64;
/// For finding them, and for finishing one construct at the end of input.
const STEPS_TO_FINISH: usize = 1 << 17;
/// So many tokens must parse after the way out, as a few fit by chance in the wrong construct.
const SHIFTS_TO_FIT: usize = 24;
/// For trying one token of the input along the way out.
const STEPS_TO_FIT: usize = 1 << 12;

/// The start of a completion.
pub(super) struct WayOut {
    terminals: Vec<Terminal>,
    /// Before each terminal, and after the last.
    stacks: Vec<StackId>,
}

impl WayOut {
    pub fn new(trial: &mut Trial<'_, impl Tables>, repairs: &Repairs) -> Self {
        trial.steps = STEPS_TO_FINISH;
        let (mut stack, mut terminals) = (trial.real(), Vec::new());
        let mut stacks = vec![stack];
        while terminals.len() < LONGEST_WAY_OUT
            && let Some(part) = finish_from(trial, stack, repairs, true).filter(|part| !part.is_empty())
        {
            for terminal in part {
                let Taken::Shifted { stack: next, .. } = trial.take(stack, terminal) else {
                    return Self { terminals, stacks };
                };
                stack = next;
                terminals.push(terminal);
                stacks.push(stack);
            }
        }
        Self { terminals, stacks }
    }

    /// What to insert so that the next tokens fit.
    pub fn up_to_input<S: Tokens<E, Payload: Default>, E>(
        &self,
        trial: &mut Trial<'_, impl Tables>,
        window: &mut Window<S, E>,
    ) -> Option<&[Terminal]> {
        trial.steps = STEPS_TO_FIT;
        let first = window.first();
        let fits = |&start: &StackId| {
            let (mut stack, mut spot) = (start, first);
            for shifts in 0..SHIFTS_TO_FIT {
                match window.advance(trial, stack, spot) {
                    Advance::To(next_stack, next_spot) => (stack, spot) = (next_stack, next_spot),
                    Advance::Accepted => break,
                    // At the end of input the rest of the completion follows, and a lexical error is one of its own.
                    Advance::Rejected => {
                        return shifts > 0 && matches!(window.token(spot).terminal, Terminal::END | Terminal::INVALID);
                    }
                }
            }
            true
        };
        Some(&self.terminals[..self.stacks.iter().position(fits)?])
    }
}

/// A few terminals that lower the real stack or make it a sentence; none if it is one.
pub(super) fn finish_one(trial: &mut Trial<'_, impl Tables>, repairs: &Repairs) -> Option<Vec<Terminal>> {
    // Precedence, or a token that cannot be inserted, may bar the ways that the rules suggest.
    [true, false].into_iter().find_map(|only_closers| {
        trial.steps = STEPS_TO_FINISH;
        finish_from(trial, trial.real(), repairs, only_closers)
    })
}

/// The fewest terminals that lower `start`, or make it a sentence.
fn finish_from(
    trial: &mut Trial<'_, impl Tables>,
    start: StackId,
    repairs: &Repairs,
    only_closers: bool,
) -> Option<Vec<Terminal>> {
    if trial.take(start, Terminal::END) == Taken::Accepted {
        return Some(Vec::new());
    }
    let height = trial.height(start);
    let (mut nodes, mut seen) = (vec![(start, 0, Terminal::END)], Numbering::default());
    let mut parent = 0;
    while parent < nodes.len() && trial.steps > 0 {
        for &(terminal, _) in repairs.insertable {
            let Taken::Shifted { stack, by } = trial.take(nodes[parent].0, terminal) else { continue };
            if only_closers && !is_closer(trial, repairs, by, terminal) {
                continue;
            }
            if trial.height(stack) < height || trial.take(stack, Terminal::END) == Taken::Accepted {
                let mut terminals = vec![terminal];
                while parent != 0 {
                    terminals.push(nodes[parent].2);
                    parent = nodes[parent].1;
                }
                terminals.reverse();
                return Some(terminals);
            }
            if seen.number([stack.0, 0, 0]).1 {
                nodes.push((stack, parent, terminal));
            }
        }
        parent += 1;
    }
    None
}

fn is_closer(trial: &Trial<'_, impl Tables>, repairs: &Repairs, state: State, terminal: Terminal) -> bool {
    let start = repairs.closers_of.get(trial.state_index(state)) as usize;
    let closers = (start..).map(|index| Terminal(repairs.closers.get(index)));
    closers.take_while(|&closer| closer != Terminal::END).any(|closer| closer == terminal)
}
