//! Choosing the edits for a text, before any action runs.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::super::budget::Budget;
use super::super::driver::Driver;
use super::habits::{Habits, History};
use super::indentation::REACH;
use super::mend;
use super::pass::{Pass, Progress};
use super::race::{Race, Winner};
use crate::base::{Flaw, Span, Terminal, Token, TokenSource};
use crate::engine::{NoActions, Stop, Tables};
use crate::errors::{RawEdit, RawError, RawRepair};
use crate::lexer::{Lexer, LexerDefinition};
use crate::tables::{Pairs, Repairs};
use crate::tree::history::Snapshot;

/// Going back may take this many steps, and so many more for each byte. A step is about the work for one token.
const FIRST_STEPS: u64 = 1 << 20;
const STEPS_PER_BYTE: u64 = 4;
/// The fewest tokens between two checkpoints.
const CHECKPOINT_TOKENS: usize = 128;
/// Candidates are tried in this many bytes before an error, and before a suspect line.
const SUSPECT_BYTES: usize = 400;
/// How many suspect lines are tried before an error, and inside each of the innermost open pairs.
const SUSPECT_LINES: usize = 8;
const SUSPECT_PAIRS: usize = 4;
/// How many of the last tokens that span lines are tried as unclosed strings.
const SUSPECT_STRINGS: usize = 3;
/// Habits are learnt from this many bytes on either side of an error.
const HABIT_BYTES: usize = 20_000;

pub(crate) struct Plan<E> {
    /// Each error, and if it has a repair, whether the fall-back made that.
    pub errors: Vec<(RawError<E>, Option<bool>)>,
    /// In the order of the text.
    pub edits: Vec<RawEdit>,
    /// The error that each edit belongs to. That is the first error after it, so these are in order too.
    pub owners: Vec<usize>,
    /// How many tokens of the edited text the parser takes.
    pub tokens: usize,
    pub is_accepted: bool,
}

impl<E> Plan<E> {
    pub fn for_sentence() -> Self {
        Self { errors: Vec::new(), edits: Vec::new(), owners: Vec::new(), tokens: usize::MAX, is_accepted: true }
    }

    /// A plan whose edits belong to no error.
    pub fn of_edits(edits: Vec<RawEdit>) -> Self {
        Self { edits, ..Self::for_sentence() }
    }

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
            budget: Budget::new(),
            furthest: 0,
            has_repaired_the_rest: false,
            horizon,
        };
        while let Some(mut pass) = planner.run_to_error() {
            if !planner.repair(&mut pass) {
                return Plan { tokens: pass.shifted, is_accepted: false, ..planner.plan };
            }
        }
        planner.plan
    }

    /// Each error with its repair. `others` are the errors that the parse with the edits has met, each with the number of
    /// edits that it had made by then.
    pub fn into_errors(self, others: Vec<(usize, RawError<E>)>) -> Vec<Repaired<E>> {
        let no_edits = |is_fallback| RawRepair { edits: Vec::new(), is_fallback };
        let mut errors =
            Vec::from_iter(self.errors.into_iter().map(|(error, is_fallback)| (error, is_fallback.map(no_edits))));
        for (&edit, &owner) in self.edits.iter().zip(&self.owners) {
            errors[owner].1.iter_mut().for_each(|repair| repair.edits.push(edit));
        }
        let (mut errors, mut all) = (errors.into_iter().enumerate().peekable(), Vec::new());
        for (applied, other) in others {
            let last_before = self.owners.get(..applied).and_then(|owners| owners.last().copied());
            while let Some((_, error)) = errors.next_if(|&(index, _)| Some(index) <= last_before) {
                all.push(error);
            }
            all.push((other, None));
        }
        all.extend(errors.map(|(_, error)| error));
        all
    }
}

/// Spares a reparse the way to a far error. A pass that is out of step so long after the change has most likely lost a
/// closer, and the old tree tells whether one that is put back is right.
pub(crate) struct Horizon<'a, E> {
    /// Where a pass stops to ask.
    pub offset: usize,
    /// The error to which a parse with no more edits comes from an offset, unless it reaches the goal first.
    pub next_error: &'a mut dyn FnMut(usize, Snapshot) -> Option<RawError<E>>,
}

impl<E> Horizon<'_, E> {
    /// How far it lies after a change or an error.
    pub const BYTES: usize = 4096;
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
    /// The most tokens that any pass has shifted.
    furthest: usize,
    has_repaired_the_rest: bool,
    horizon: Option<Horizon<'a, E>>,
}

/// An error and its repair, as [`Driver`] gives them.
type Repaired<E> = (RawError<E>, Option<RawRepair>);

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
            if const { L::NOTES_REACH }
                && let Some(error) = self.error_past_horizon(&mut pass)
            {
                if self.close_before_horizon(&mut pass, error?) {
                    pass = self.resume(usize::MAX);
                    next_checkpoint = pass.shifted + CHECKPOINT_TOKENS;
                }
            } else if pass.shifted >= next_checkpoint {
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

    /// If `pass` has just come past the horizon, the next error or the lack of one. The horizon is then gone until that error.
    fn error_past_horizon(&mut self, pass: &mut Pass<'i, T, L, N, M>) -> Option<Option<RawError<E>>> {
        let is_past =
            |horizon: &&mut Horizon<'_, E>| pass.offset() > horizon.offset && pass.applied == self.plan.edits.len();
        let horizon = self.horizon.as_mut().filter(is_past)?;
        let (lexer, offset) = (pass.lexer.clone(), pass.offset());
        let snapshot = Snapshot::of(&pass.parser(), &lexer)?;
        horizon.offset = usize::MAX;
        Some((horizon.next_error)(offset, snapshot))
    }

    /// Looks for an edit before the horizon that repairs `error`, and says whether it has added one.
    fn close_before_horizon(&mut self, pass: &mut Pass<'i, T, L, N, M>, error: RawError<E>) -> bool {
        let here = pass.offset();
        let Some(winner) = self.race(pass, here, true, &[]) else { return false };
        self.add_before(error, winner);
        self.move_horizon_past(here.saturating_sub(Horizon::<E>::BYTES));
        true
    }

    fn move_horizon_past(&mut self, offset: usize) {
        self.horizon.iter_mut().for_each(|horizon| horizon.offset = offset.saturating_add(Horizon::<E>::BYTES));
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
        self.move_horizon_past(pass.offset().max(pass.goal.offset()));
        let is_follow_up = self.budget.is_follow_up();
        let (error, repair) = self.repair_here(pass);
        let local = repair.as_ref().map_or(&[][..], |repair| &repair.edits);
        let is_syntax = error.expected().iter().next().is_some() && !matches!(error.flaw(), Flaw::Utf16);
        let race = || self.race(pass, error.span().start, is_about_pairs(pass.tables, &error, local), local);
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
        // Listing the expected terminals can be slow, and the search does it anyway.
        let error = (pass.peek().terminal == Terminal::INVALID).then(|| diagnose(pass));
        let Some((mut edits, error)) = error.and_then(|error| Some((mend::text(pass, &error, self.repairs)?, error)))
        else {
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
        let mut next = pass.clone();
        // A token that fits, but for which the stack has no room, is no syntax error.
        let terminal = next.peek().terminal;
        let is_wrong = !next.parser().can_take(terminal);
        is_wrong.then(|| self.drive(pass, |driver| _ = driver.repair()).into_iter().next()).flatten()
    }

    /// Looks for a better edit than `local`, before the error whose token starts at `wrong`.
    fn race(
        &mut self,
        pass: &mut Pass<'i, T, L, N, M>,
        wrong: usize,
        is_about_pairs: bool,
        local: &[RawEdit],
    ) -> Option<Winner> {
        let tables = pass.tables;
        let pairs = tables.vocabulary().pairs;
        let suspects = self.suspects(pass, is_about_pairs);
        if is_about_pairs && self.habits.is_none() {
            self.habits = Some(self.learn_habits(pass.offset(), local));
        }
        let start = &self.checkpoints[self.checkpoint_before(suspects.iter().map(|suspect| suspect.start).min()?)];
        let race = Race {
            earlier: &self.plan.edits[start.applied..],
            local,
            error: pass.offset()..wrong.max(pass.offset()),
            suspects: &suspects,
            repairs: self.repairs,
            habits: self.habits.as_ref().filter(|_| is_about_pairs),
            pairs,
        };
        let mut winner = race.run(start.clone(), &mut self.steps)?;
        winner.index += start.applied;
        for edit in &mut winner.edits {
            edit.is_moved &= edit.after < pass.offset();
        }
        Some(winner)
    }

    /// Counts the tokens around an error at `offset`, but not on its own lines, which would vouch for themselves.
    fn learn_habits(&self, offset: usize, local: &[RawEdit]) -> Habits {
        let mut pass = self.checkpoints[self.checkpoint_before(offset.saturating_sub(HABIT_BYTES))].clone();
        let (edits, mut habits, mut history) =
            ([&self.plan.edits, local].concat(), Habits::default(), History::default());
        let line_start = |end: usize| pass.lexer.input()[..end].iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
        let damaged = line_start(line_start(offset)).max(offset.saturating_sub(SUSPECT_BYTES))..=offset;
        while pass.offset() < offset.saturating_add(HABIT_BYTES)
            && let Progress::Shifted(_) =
                pass.advance_with_history(&edits, self.repairs, &mut history, |contexts, token| {
                    if !damaged.contains(&token.span.start) {
                        habits.learn(contexts, token.terminal);
                    }
                })
        {}
        habits
    }

    /// The stretches of the text that may hold the cause of an error.
    fn suspects(&self, pass: &mut Pass<'i, T, L, N, M>, is_about_pairs: bool) -> Vec<Range<usize>> {
        let before = |place: usize| place.saturating_sub(SUSPECT_BYTES)..place;
        let mut suspects = vec![before(pass.offset())];
        suspects.extend(self.suspect_strings.iter().rev().take(SUSPECT_STRINGS).map(|&start| start..start));
        if !is_about_pairs {
            return suspects;
        }
        let mut add_lines = |stretch: Range<usize>| {
            let lines = &self.suspect_lines[..self.suspect_lines.partition_point(|&line| line <= stretch.end)];
            let lines = lines.iter().rev().take_while(|&&line| line > stretch.start).take(SUSPECT_LINES);
            suspects.extend(lines.map(|&line| before(line)));
        };
        add_lines(0..pass.offset());
        // A missing closer leaves each pair around it with the closer of the next, and the outermost still open.
        let mut depth = pass.depth();
        for _ in 0..SUSPECT_PAIRS {
            let Some(opener) = pass.parser().opener_below(depth, REACH) else { break };
            if let (Some(span), Some(line)) = (opener.span, pass.indentation.first_misplaced(opener)) {
                add_lines(span.start..line);
            }
            depth = opener.depth - 1;
        }
        suspects
    }
}

/// Going far back is slow, so it takes a sign that the pairs do not match.
fn is_about_pairs<E>(tables: impl Tables, error: &RawError<E>, local: &[RawEdit]) -> bool {
    let mut terminals = local.iter().map(|edit| edit.token.terminal).chain(error.found());
    tables.vocabulary().pairs.is_some_and(|pairs| {
        local.len() != 1 || terminals.any(|it| pairs.has_role(it, Pairs::OPENER | Pairs::CLOSER | Pairs::MIDDLE))
    })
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
