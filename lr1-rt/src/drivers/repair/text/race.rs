//! Trying several sets of edits side by side.
//!
//! One pass has the repair that was found at the error. Wherever it comes through a suspect stretch before that, a copy
//! of it starts for each candidate. Most copies soon fail, or come to the same stack as a better one.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::candidates::{self, Candidate, Preference};
use super::habits::{Habits, History};
use super::pass::{Pass, Progress};
use crate::engine::Tables;
use crate::errors::{Change, RawEdit};
use crate::lexer::LexerDefinition;
use crate::tables::{Pairs, Repairs};

/// The most bytes that the passes are followed for after the error.
const MOST_BYTES_AFTER: usize = 30_000;
/// No copy starts while this many are running.
const MOST_RUNNERS: usize = 256;
/// Most closers end their line, where the error shows. So a candidate in mid-line starts with this much surprise, which is three bits.
const HANDICAP: u64 = 3 * 256;

/// What is to be decided at one error.
pub(super) struct Race<'a> {
    /// The edits for earlier errors that lie after the start of the race.
    pub earlier: &'a [RawEdit],
    /// The repair at the error, which is empty if there is none.
    pub local: &'a [RawEdit],
    /// Where the last token before the error ends, and where the wrong token starts.
    pub error: Range<usize>,
    /// The stretches in which candidates are tried.
    pub suspects: &'a [Range<usize>],
    pub repairs: &'a Repairs<'a>,
    pub habits: Option<&'a Habits>,
    pub pairs: Option<&'a Pairs<'a>>,
}

/// A candidate that has won.
#[derive(Clone)]
pub(super) struct Winner {
    pub edits: Vec<RawEdit>,
    /// How many of the earlier edits lie before it.
    pub index: usize,
}

/// Of runners that get equally far, the one with the least score wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// The edits and the misplaced lines.
    faults: usize,
    /// Of runners that fail, the one with the lowest stack is the easiest to repair again.
    depth: usize,
    misplaced: usize,
    preference: Preference,
    penalty: u32,
    surprise: u64,
    /// The nearer the edit is to the error, the better.
    start: Reverse<usize>,
}

#[derive(Clone)]
struct Runner<'i, T: Tables, L: LexerDefinition, const N: usize, const M: usize> {
    pass: Pass<'i, T, L, N, M>,
    edits: Vec<RawEdit>,
    /// `None` for the runner with the repair at the error.
    candidate: Option<Winner>,
    preference: Preference,
    penalty: u32,
    history: History,
    surprise: u64,
    /// Whether its edits have been paid for. What one costs shows only at the token or the line after it.
    is_settled: bool,
}

impl<T: Tables, L: LexerDefinition, const N: usize, const M: usize> Runner<'_, T, L, N, M> {
    fn score(&self) -> Score {
        let edits = self.edits.iter().filter(|edit| edit.change != Change::Shorten).count();
        Score {
            faults: edits + self.pass.indentation.misplaced,
            depth: 0,
            misplaced: self.pass.indentation.misplaced,
            preference: self.preference,
            penalty: self.penalty,
            surprise: self.surprise,
            start: Reverse(self.candidate.as_ref().map_or(usize::MAX, |candidate| candidate.edits[0].after)),
        }
    }

    fn is_in_step_with(&mut self, other: &mut Self) -> bool {
        self.is_settled
            && other.is_settled
            && self.pass.is_in_step_with(&mut other.pass)
            && self.edits[self.pass.applied..] == other.edits[other.pass.applied..]
    }
}

impl Race<'_> {
    /// Gives the candidate that gets furthest, unless the repair at the error does. `start` stands before all suspects.
    pub fn run<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
        &self,
        mut start: Pass<'_, T, L, N, M>,
        steps: &mut u64,
    ) -> Option<Winner> {
        start.applied = 0;
        let (misplaced_before, mut in_step_at) = (start.indentation.misplaced, usize::MAX);
        let mut runners = vec![Runner {
            pass: start,
            edits: [self.earlier, self.local].concat(),
            candidate: None,
            preference: Preference::Token,
            penalty: self.penalty(self.local),
            history: History::default(),
            surprise: 0,
            is_settled: true,
        }];
        // The best runner that has ended after the error, with how far it got.
        let mut best = None::<((Reverse<usize>, Score), Option<Winner>)>;
        // A candidate can turn code into a string, which takes it far and proves nothing. So unless it comes to the end, it has to
        // shift more tokens than the repair at the error does.
        let mut local_tokens = 0;
        while let Some(hindmost) = runners.iter().map(|runner| runner.pass.offset()).min() {
            let is_past_error = hindmost > self.error.end;
            let has_accepted = matches!(best, Some(((Reverse(usize::MAX), _), _)));
            let is_decided = matches!(&runners[..], [only] if only.pass.shifted > local_tokens) && !has_accepted
                || hindmost > self.error.end + MOST_BYTES_AFTER;
            // A runner that is in step with the old tree of a reparse is right, unless the indentation speaks against it.
            if let Some(((_, Score { misplaced, .. }), winner)) = best.as_mut().filter(|_| hindmost >= in_step_at)
                && (is_past_error || *misplaced == misplaced_before)
            {
                return winner.take();
            }
            if *steps == 0 || is_past_error && is_decided {
                let leader = runners.into_iter().min_by_key(Runner::score).filter(|_| is_past_error && !has_accepted);
                return leader.map_or_else(|| best?.1, |leader| leader.candidate);
            }
            self.start_copies(&mut runners, hindmost, steps);
            runners.retain_mut(|runner| {
                let Some(reach) = (runner.pass.offset() == hindmost).then(|| self.advance(runner, steps)).flatten()
                else {
                    return true;
                };
                let depth = if reach == usize::MAX { 0 } else { runner.pass.depth() };
                if L::NOTES_REACH && reach == usize::MAX && !runner.pass.goal.0.is_empty() {
                    in_step_at = in_step_at.min(runner.pass.offset());
                }
                let result = (Reverse(reach), Score { depth, ..runner.score() });
                local_tokens = if runner.candidate.is_none() { runner.pass.shifted } else { local_tokens };
                let is_credible = reach == usize::MAX || runner.pass.shifted + runner.edits.len() >= local_tokens;
                if reach > self.error.end && is_credible && best.as_ref().is_none_or(|(best, _)| result < *best) {
                    best = Some((result, runner.candidate.take()));
                }
                false
            });
            merge(&mut runners);
        }
        best?.1
    }

    /// The penalties that the search uses, except that a closer is free.
    fn penalty(&self, edits: &[RawEdit]) -> u32 {
        let penalty = |&RawEdit { change, token, .. }: &RawEdit| match change {
            Change::Insert if self.pairs.is_some_and(|pairs| pairs.has_role(token.terminal, Pairs::CLOSER)) => 0,
            Change::Insert => self.repairs.insertable.iter().find(|it| it.0 == token.terminal).map_or(0, |it| it.1),
            Change::Delete => Repairs::DELETION,
            Change::Close(_) | Change::Shorten => 0,
        };
        edits.iter().map(penalty).fold(0, u32::saturating_add)
    }

    /// Takes one token. If the runner has ended, it gives how far that got.
    fn advance<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
        &self,
        runner: &mut Runner<'_, T, L, N, M>,
        steps: &mut u64,
    ) -> Option<usize> {
        *steps = steps.saturating_sub(1);
        let Runner { pass, edits, history, surprise, .. } = runner;
        let applied = pass.applied;
        let progress = match self.habits {
            Some(habits) => pass.advance_with_history(edits, self.repairs, history, |contexts, token| {
                *surprise += habits.surprise(contexts, token.terminal);
            }),
            None => pass.advance(edits, self.repairs),
        };
        match progress {
            Progress::Shifted(_) => {
                runner.is_settled = runner.pass.applied == applied && !runner.pass.indentation.is_pending();
                None
            }
            Progress::Accepted => Some(usize::MAX),
            Progress::Stopped(token) => Some(token.span.start),
        }
    }

    /// Starts a runner for each candidate before the next token of the first runner, if that token is suspect.
    fn start_copies<'i, T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
        &self,
        runners: &mut Vec<Runner<'i, T, L, N, M>>,
        hindmost: usize,
        steps: &mut u64,
    ) {
        let has_room = runners.len() < MOST_RUNNERS;
        let Some(first) = runners.first_mut().filter(|first| first.candidate.is_none() && has_room) else { return };
        let (offset, index) = (first.pass.offset(), first.pass.applied);
        let is_earlier_edit_due = self.earlier.get(index).is_some_and(|edit| edit.is_due(first.pass.lexer.last_end()));
        if offset != hindmost || offset > self.error.start || index > self.earlier.len() || is_earlier_edit_due {
            return;
        }
        let next = first.pass.peek();
        if !self.suspects.iter().any(|suspect| suspect.start <= next.span.end && offset <= suspect.end) {
            return;
        }
        let (mut copies, is_at_line_end) = (Vec::new(), first.pass.is_at_line_end(next));
        for Candidate { edits, preference } in candidates::before(&mut first.pass, next, self.repairs) {
            // With several closers missing, the candidate takes the place of one, and the others stay at the error.
            let is_same =
                |local: &RawEdit| (local.change, local.token.terminal) == (edits[0].change, edits[0].token.terminal);
            let replaced = self.local.iter().position(is_same).filter(|_| self.local.len() > 1);
            let others = replaced.map(|at| [&self.local[..at], &self.local[at + 1..]].concat());
            for rest in [Vec::new()].into_iter().chain(others) {
                *steps = steps.saturating_sub(first.pass.size() + first.edits.len() as u64 / 8);
                copies.push(Runner {
                    pass: first.pass.clone(),
                    edits: [&self.earlier[..index], &edits, &self.earlier[index..], &rest].concat(),
                    candidate: Some(Winner { edits: edits.clone(), index }),
                    preference,
                    penalty: self.penalty(&edits) + self.penalty(&rest),
                    history: first.history,
                    surprise: first.surprise + if is_at_line_end { 0 } else { HANDICAP },
                    is_settled: false,
                });
            }
        }
        runners.append(&mut copies);
    }
}

/// Of runners that are in step, keeps the best in the place of the first.
fn merge<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(runners: &mut Vec<Runner<'_, T, L, N, M>>) {
    let mut index = 1;
    while let Some((before, [runner, ..])) = runners.split_at_mut_checked(index) {
        match before.iter_mut().position(|other| other.is_in_step_with(runner)) {
            Some(other) => {
                if runner.score() < before[other].score() {
                    runners.swap(other, index);
                }
                runners.swap_remove(index);
            }
            None => index += 1,
        }
    }
}
