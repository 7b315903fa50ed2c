//! Going through a text, and at each error committing the best edits.

mod horizon;
mod suspects;

use alloc::vec;
use alloc::vec::Vec;

use self::horizon::Outlook;
pub(crate) use self::horizon::{HORIZON_BYTES, Horizon};
use super::super::budget::Budget;
use super::super::driver::Driver;
use super::habits::Habits;
use super::mend;
use super::pass::{Pass, Progress};
use super::plan::{Plan, Repaired};
use super::race::Winner;
use crate::base::{Flaw, Span, Terminal, Token, TokenSource};
use crate::engine::{NoActions, Stop, Tables};
use crate::errors::{RawEdit, RawError, RawRepair};
use crate::lexer::{Lexer, LexerDefinition};
use crate::tables::Repairs;

/// Going back may take this many steps, and so many more for each byte. A step is about the work for one token.
const FIRST_STEPS: u64 = 1 << 20;
const STEPS_PER_BYTE: u64 = 4;
/// A reparse spends at most this many on its races.
const RACE_STEPS_OF_REPARSE: u64 = 1 << 15;
/// The fewest tokens between two checkpoints.
const CHECKPOINT_TOKENS: usize = 128;

impl<E> Plan<E> {
    /// The plan for a whole text, at whose start `pass` stands.
    pub fn of_text<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
        pass: Pass<'_, T, L, N, M>,
        repairs: &Repairs<'_>,
    ) -> Self {
        Self::up_to_goal(pass, repairs, None)
    }

    /// The plan from where `pass` stands until it reaches its goal.
    pub fn up_to_goal<'a, T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
        pass: Pass<'_, T, L, N, M>,
        repairs: &'a Repairs<'a>,
        horizon: Option<Horizon<'a, E>>,
    ) -> Self {
        let mut planner = Planner::<T, L, E, N, M> {
            plan: Plan::for_sentence(),
            steps: FIRST_STEPS + STEPS_PER_BYTE * pass.lexer.input().len() as u64,
            habits: None,
            checkpoints: vec![pass],
            suspect_lines: Vec::new(),
            suspect_strings: Vec::new(),
            repairs,
            budget: horizon.as_ref().map_or(Budget::new(), |it| Budget::for_reparse(it.known_errors.is_none())),
            race_steps: if horizon.is_some() { RACE_STEPS_OF_REPARSE } else { u64::MAX },
            furthest: 0,
            has_repaired_the_rest: false,
            horizon,
        };
        while let Some(mut pass) = planner.run_to_error() {
            if planner.has_new_errors(1) || !planner.repair(&mut pass) {
                return Plan { tokens: pass.shifted, is_accepted: false, ..planner.plan };
            }
        }
        planner.plan
    }
}

struct Planner<'a, 'i, T: Tables, L: LexerDefinition, E, const N: usize, const M: usize> {
    plan: Plan<E>,
    /// Passes at places before the next error, in order. The first stands at the start.
    checkpoints: Vec<Pass<'i, T, L, N, M>>,
    /// Where the first misplaced line of each pair starts, and where each token that spans lines does.
    suspect_lines: Vec<usize>,
    suspect_strings: Vec<usize>,
    repairs: &'a Repairs<'a>,
    /// They are learnt at the first error that has to do with pairs.
    habits: Option<Habits>,
    budget: Budget,
    /// The steps that are left for going back.
    steps: u64,
    race_steps: u64,
    /// The most tokens that any pass has shifted.
    furthest: usize,
    has_repaired_the_rest: bool,
    horizon: Option<Horizon<'a, E>>,
}

impl<'i, T: Tables, L: LexerDefinition, E, const N: usize, const M: usize> Planner<'_, 'i, T, L, E, N, M> {
    /// Goes on from the last checkpoint, and gives a pass that stands before the next wrong token.
    fn run_to_error(&mut self) -> Option<Pass<'i, T, L, N, M>> {
        let mut pass = self.resume(usize::MAX);
        let mut next_checkpoint = pass.shifted + CHECKPOINT_TOKENS;
        loop {
            match pass.advance(&self.plan.edits, self.repairs) {
                Progress::Shifted(token) => self.note(&pass, token),
                Progress::Accepted => return None,
                Progress::Stopped(_) => break,
            }
            if const { L::NOTES_REACH } {
                match self.look_past_horizon(&mut pass) {
                    Outlook::GoOn => {}
                    Outlook::GoBack => pass = self.resume(usize::MAX),
                    Outlook::Done => return None,
                }
            }
            if pass.shifted >= next_checkpoint {
                next_checkpoint = pass.shifted + CHECKPOINT_TOKENS.max(16 * pass.size() as usize);
                self.checkpoints.push(pass.clone());
            }
        }
        let mut before = self.checkpoints.last()?.clone();
        self.spend(before.size() + (pass.shifted - before.shifted) as u64);
        while before.shifted < pass.shifted {
            before.advance(&self.plan.edits, self.repairs);
        }
        // Deletions just before the wrong token belong to the last error, and have to be behind the pass.
        before.make_deletions(&self.plan.edits);
        Some(before)
    }

    /// Forgets all that lies after the last checkpoint before `offset`, and gives that.
    fn resume(&mut self, offset: usize) -> Pass<'i, T, L, N, M> {
        self.checkpoints.truncate(self.checkpoint_before(offset) + 1);
        let pass = self.checkpoints[self.checkpoints.len() - 1].clone();
        for suspects in [&mut self.suspect_lines, &mut self.suspect_strings] {
            suspects.truncate(suspects.partition_point(|&suspect| suspect < pass.offset()));
        }
        pass
    }

    fn checkpoint_before(&self, offset: usize) -> usize {
        self.checkpoints.partition_point(|pass| pass.offset() < offset).saturating_sub(1)
    }

    fn spend(&mut self, steps: u64) {
        self.steps = self.steps.saturating_sub(steps);
    }

    fn note(&mut self, pass: &Pass<'i, T, L, N, M>, token: Token) {
        self.suspect_lines.extend(pass.indentation.suspect);
        let text = pass.lexer.input().get(token.span.range()).unwrap_or_default();
        if text.len() > 2 && text.contains(&b'\n') {
            self.suspect_strings.push(token.span.start);
        }
        if pass.shifted > self.furthest {
            self.furthest = pass.shifted;
            self.budget.pass_token();
        } else {
            self.spend(1);
        }
    }

    /// Adds the error that `pass` stands before, and its edits. It says whether there are any.
    fn repair(&mut self, pass: &mut Pass<'i, T, L, N, M>) -> bool {
        // An edit that has gone in before others may have spoilt them. Planning has to end, so it then goes back no more.
        if pass.applied < self.plan.edits.len() || self.has_repaired_the_rest {
            self.plan.edits.truncate(pass.applied);
            self.plan.owners.truncate(pass.applied);
            self.plan.errors.truncate(self.plan.owners.last().map_or(0, |owner| owner + 1));
            return if self.has_repaired_the_rest {
                self.add(diagnose(pass), None)
            } else {
                self.repair_the_rest(pass)
            };
        }
        if self.steps == 0 {
            return self.repair_the_rest(pass);
        }
        self.move_horizon(pass.offset().max(pass.goal.offset()).saturating_add(HORIZON_BYTES));
        let is_follow_up = self.budget.is_follow_up();
        let (error, repair) = self.repair_here(pass);
        let local = repair.as_ref().map_or(&[][..], |repair| &repair.edits);
        let is_syntax = error.expected().iter().next().is_some() && !matches!(error.flaw(), Flaw::Utf16);
        let race = || self.race_at_error(pass, &error, local);
        if let Some(winner) = (is_syntax && !is_follow_up).then(race).flatten() {
            self.add_before(error, winner);
            return true;
        }
        if is_follow_up && let (Some(repair), Some((_, Some(is_fallback)))) = (&repair, self.plan.errors.last_mut()) {
            *is_fallback |= repair.is_fallback;
            self.add_edits(&repair.edits);
        } else if !self.add(error, repair) {
            return false;
        }
        self.checkpoints.push(pass.clone());
        true
    }

    /// Whether the last error is at `span` too, as it is when several closers are missing.
    fn is_reported(&self, span: Span) -> bool {
        self.plan.errors.last().is_some_and(|(last, _)| last.span() == span)
    }

    /// Adds an error with the repair at its place, and says whether it has one.
    fn add(&mut self, error: RawError<E>, repair: Option<RawRepair>) -> bool {
        if repair.is_none() || !self.is_reported(error.span()) {
            self.plan.errors.push((error, repair.as_ref().map(|repair| repair.is_fallback)));
        }
        repair.inspect(|repair| self.add_edits(&repair.edits)).is_some()
    }

    fn add_edits(&mut self, edits: &[RawEdit]) {
        self.plan.edits.extend(edits);
        self.plan.owners.resize(self.plan.edits.len(), self.plan.errors.len() - 1);
    }

    /// Adds edits before the place of their error, and goes back there.
    fn add_before(&mut self, mut error: RawError<E>, Winner { edits, index }: Winner) {
        if index == self.plan.edits.len() && !self.is_reported(error.span()) {
            // The opener that is left on the stack has only lost its closer to the one that lacks its own.
            if let Some((on_stack, lacking)) = error.opener_mut().zip(edits[0].opener)
                && on_stack.closer == lacking.closer
            {
                *on_stack = lacking;
            }
            self.plan.errors.push((error, Some(false)));
        }
        let owner = self.plan.owners.get(index).copied().unwrap_or(self.plan.errors.len() - 1);
        self.resume(edits[0].after);
        self.plan.owners.splice(index..index, edits.iter().map(|_| owner));
        self.plan.edits.splice(index..index, edits);
    }

    /// Runs `work` with a driver that starts where `pass` stands, and gives the errors that it finds.
    fn drive(
        &mut self,
        pass: &Pass<'i, T, L, N, M>,
        work: fn(&mut Driver<'_, T, Lexer<'i, L, M>, NoActions, E, N>),
    ) -> Vec<Repaired<E>> {
        self.spend(pass.size());
        let (mut pass, actions) = (pass.clone(), &mut NoActions);
        let (lexer, place, len) = (pass.lexer.clone(), pass.lexer.last_end(), pass.lexer.input().len());
        let mut driver = Driver::new(pass.parser(), lexer, len, self.repairs, &mut self.budget, actions).behind(place);
        work(&mut driver);
        driver.errors
    }

    /// With no steps left to go back, each further error is repaired where it shows.
    fn repair_the_rest(&mut self, pass: &mut Pass<'i, T, L, N, M>) -> bool {
        self.has_repaired_the_rest = true;
        let errors = self.drive(pass, |driver| _ = driver.run());
        if errors.is_empty() {
            return self.add(diagnose(pass), None);
        }
        let is_repaired = errors.into_iter().all(|(error, repair)| self.add(error, repair));
        if !is_repaired {
            while let Progress::Shifted(_) = pass.advance(&self.plan.edits, self.repairs) {}
        }
        is_repaired
    }

    /// The error that `pass` stands before, and a repair that changes nothing before its token.
    fn repair_here(&mut self, pass: &mut Pass<'i, T, L, N, M>) -> Repaired<E> {
        let Some((mut edits, error)) = mend(pass, self.repairs) else {
            return self.search(pass).unwrap_or_else(|| (diagnose(pass), None));
        };
        // What the string has swallowed, such as a `)`, is missing at once. That is no error of its own.
        let mut after = pass.clone();
        after.applied = 0;
        after.make_deletions(&edits);
        while after.applied < edits.len() && matches!(after.advance(&edits, self.repairs), Progress::Shifted(_)) {}
        let next = after.peek();
        if next.terminal != Terminal::INVALID
            && !after.parser().can_take(next.terminal)
            && let Some((_, Some(repair))) = self.search(&after)
        {
            edits.extend(repair.edits);
        }
        (error, Some(RawRepair { edits, is_fallback: false }))
    }

    fn search(&mut self, pass: &Pass<'i, T, L, N, M>) -> Option<Repaired<E>> {
        is_wrong(pass).then(|| self.drive(pass, |driver| _ = driver.repair()).into_iter().next()).flatten()
    }
}

/// The error that a plan has for the token before which `pass` stands. Unlike [`diagnose`], it takes a run of unrecognised
/// characters as one.
pub(crate) fn error_at<T: Tables, L: LexerDefinition, E, const N: usize, const M: usize>(
    mut pass: Pass<'_, T, L, N, M>,
    repairs: &Repairs<'_>,
) -> RawError<E> {
    if let Some((_, error)) = mend(&mut pass, repairs) {
        return error;
    } else if !is_wrong(&pass) {
        return diagnose(&pass);
    }
    let (lexer, len, budget, actions) =
        (pass.lexer.clone(), pass.lexer.input().len(), &mut Budget::new(), &mut NoActions);
    Driver::new(pass.parser(), lexer, len, repairs, budget, actions).diagnose().1
}

/// The edits and the error for unrecognised text that needs no search.
fn mend<T: Tables, L: LexerDefinition, E, const N: usize, const M: usize>(
    pass: &mut Pass<'_, T, L, N, M>,
    repairs: &Repairs<'_>,
) -> Option<(Vec<RawEdit>, RawError<E>)> {
    // Listing the expected terminals can be slow, and the search does it anyway.
    let error = (pass.peek().terminal == Terminal::INVALID).then(|| diagnose(pass))?;
    Some((mend::text(pass, &error, repairs)?, error))
}

/// A token that fits, but for which the stack has no room, is no syntax error.
fn is_wrong<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(pass: &Pass<'_, T, L, N, M>) -> bool {
    let mut next = pass.clone();
    let terminal = next.peek().terminal;
    !next.parser().can_take(terminal)
}

/// The error for the token that `pass` stands before.
fn diagnose<T: Tables, L: LexerDefinition, E, const N: usize, const M: usize>(
    pass: &Pass<'_, T, L, N, M>,
) -> RawError<E> {
    let (mut pass, mut lexer) = (pass.clone(), pass.lexer.clone());
    let mut parser = pass.parser();
    let (token, ()) = TokenSource::<E>::next(&mut lexer, |terminal| parser.reborrow().can_take(terminal));
    let stop = parser.feed(token, (), &mut NoActions).err().unwrap_or(Stop::Halted);
    parser.diagnose(stop, token, lexer.evidence(token))
}
