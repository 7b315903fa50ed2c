//! Moving on where the search has found nothing.
//!
//! As in Röhrich's method (1980), it first finds a short completion of the sentence. Tokens are deleted
//! until one fits somewhere along that, and the completion is inserted up to there.

use alloc::vec;
use alloc::vec::Vec;

use super::interner::Interner;
use super::lookahead::{Advance, Lookahead};
use super::trial::{Fed, StackId, Trial};
use crate::base::{Terminal, TokenSource};
use crate::engine::{ForkRoom, Tables};
use crate::tables::Repairs;

/// The most tokens inserted to go on before the end of input.
const LONGEST_COMPLETION: usize = 64;
/// The steps for finding them, and for finishing one construct at the end of input.
const STEPS_TO_FINISH: u64 = 1 << 17;
/// So many tokens must parse after the insertions, as a few fit by chance in the wrong construct.
const SHIFTS_TO_FIT: usize = 24;
/// The steps for trying one token of the input along the completion.
const STEPS_TO_FIT: u64 = 1 << 12;

/// The start of a completion.
pub(super) struct Completion {
    terminals: Vec<Terminal>,
    /// The stack before each terminal, and after the last.
    stacks: Vec<StackId>,
}

impl Completion {
    pub fn new(trial: &mut Trial<'_, impl Tables>, repairs: &Repairs<'_>) -> Self {
        trial.steps = STEPS_TO_FINISH;
        let (mut stack, mut terminals) = (trial.real(), Vec::new());
        let mut stacks = vec![stack];
        while terminals.len() < LONGEST_COMPLETION
            && let Some((part, _)) = finish_from(trial, stack, repairs, true).filter(|(part, _)| !part.is_empty())
        {
            for terminal in part {
                let Fed::Shifted { stack: next, .. } = trial.feed(stack, terminal) else {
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
    pub fn up_to_input<S: TokenSource<E, Payload: Default>, E>(
        &self,
        trial: &mut Trial<'_, impl Tables>,
        lookahead: &mut Lookahead<S, E>,
        repairs: &Repairs<'_>,
    ) -> Option<&[Terminal]> {
        trial.steps = STEPS_TO_FIT;
        let mut place = lookahead.first();
        let fits = |(inserted, &start): (usize, &StackId)| {
            if let Some(&terminal) = self.terminals[..inserted].last() {
                place = lookahead.after_insertion(place, terminal, repairs);
            }
            let (mut stack, mut reading) = (start, place);
            for shifts in 0..SHIFTS_TO_FIT {
                match lookahead.advance(trial, stack, reading) {
                    Advance::To(next_stack, next_reading) => (stack, reading) = (next_stack, next_reading),
                    Advance::Accepted => break,
                    // At the end of input the rest of the completion follows, and a lexical error is one of its own.
                    Advance::Rejected => {
                        return shifts > 0
                            && matches!(lookahead.token(reading).terminal, Terminal::END | Terminal::INVALID);
                    }
                }
            }
            true
        };
        Some(&self.terminals[..self.stacks.iter().enumerate().position(fits)?])
    }
}

/// A few terminals that lower the real stack or make it a sentence. There are none if it is a sentence.
///
/// The parser would not know which of several stacks they are for. So after a fork they go on to the end of a sentence.
pub(super) fn finish_construct(trial: &mut Trial<'_, impl Tables>, repairs: &Repairs<'_>) -> Option<Vec<Terminal>> {
    let (mut stack, mut terminals) = (trial.real(), Vec::new());
    loop {
        // Precedence, or a token that cannot be inserted, may bar the ways that the rules suggest.
        let (part, next) = [true, false].into_iter().find_map(|only_closers| {
            trial.steps = STEPS_TO_FINISH;
            finish_from(trial, stack, repairs, only_closers)
        })?;
        terminals.extend_from_slice(&part);
        if part.is_empty() || !trial.has_forked() {
            return Some(terminals);
        }
        stack = next;
    }
}

/// The fewest terminals that lower `start` or make it a sentence, and the stack that they lead to. Where there are
/// several stacks, it follows each on its own.
fn finish_from<T: Tables>(
    trial: &mut Trial<'_, T>,
    mut start: StackId,
    repairs: &Repairs<'_>,
    only_closers: bool,
) -> Option<(Vec<Terminal>, StackId)> {
    if trial.feed(start, Terminal::END) == Fed::Accepted {
        return Some((Vec::new(), start));
    }
    let split =
        |trial: &mut Trial<'_, T>, stack| if const { T::Forking::MAY_FORK } { trial.split(stack) } else { None };
    start = split(trial, start).map_or(start, |stacks| stacks[0].0);
    let height = trial.height(start);
    // A breadth-first search. A node is a stack, its parent's index, and the terminal that led from there.
    let (mut nodes, mut seen) = (vec![(start, 0, Terminal::END)], Interner::default());
    let mut parent = 0;
    while parent < nodes.len() && trial.steps > 0 {
        for &(terminal, _) in repairs.insertable {
            let Fed::Shifted { stack, by } = trial.feed(nodes[parent].0, terminal) else { continue };
            for &(stack, by) in split(trial, stack).as_deref().unwrap_or(&[(stack, by)]) {
                if only_closers && !repairs.is_closer(by, terminal) {
                    continue;
                }
                if trial.height(stack) < height || trial.feed(stack, Terminal::END) == Fed::Accepted {
                    let mut terminals = vec![terminal];
                    while parent != 0 {
                        terminals.push(nodes[parent].2);
                        parent = nodes[parent].1;
                    }
                    terminals.reverse();
                    return Some((terminals, stack));
                }
                if seen.intern([stack.0, 0, 0]).1 {
                    nodes.push((stack, parent, terminal));
                }
            }
        }
        parent += 1;
    }
    None
}
