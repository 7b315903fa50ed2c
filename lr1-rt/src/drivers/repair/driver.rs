//! Parsing tokens in one pass, and repairing each error where it shows.

use alloc::vec::Vec;

use super::budget::{Budget, FIRST_DEEP_STEPS};
use super::fallback::{Completion, finish_construct};
use super::lookahead::Lookahead;
use super::trial::Trial;
use super::until_failure::UntilFailure;
use super::{Move, search};
use crate::base::{Evidence, Flaw, Span, Terminal, Token, TokenSource};
use crate::drivers::token::{self, End};
use crate::engine::{Actions, Parser, States, Tables};
use crate::errors::{Change, ErrorKind, RawEdit, RawError, RawRecovery, RawRepair};
use crate::tables::{Repairs, State};

/// Parses `tokens` from the state `start`, with at most `N` symbols on the stack. `text_len` is the length of
/// their text, or 0 if they have none.
pub fn recover<T: Tables, S: TokenSource<E, Payload: Default>, E, const N: usize>(
    tables: T,
    start: State,
    tokens: S,
    text_len: usize,
    repairs: &Repairs<'_>,
    actions: &mut impl Actions<S::Payload, E>,
) -> RawRecovery<E> {
    let (states, budget) = (&mut States::<N, _>::new(), &mut Budget::new());
    let mut driver = Driver::new(Parser::new(tables, start, states), tokens, text_len, repairs, budget, actions);
    let has_value = driver.run() == Ending::Accepted && !driver.actions.has_failed;
    RawRecovery { has_value, errors: driver.errors }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Accepted,
    /// The last error has no repair.
    Stuck,
}

/// How far the tokens have been taken or deleted.
#[derive(Clone, Copy, Default)]
struct Place {
    /// Where the last token ended, which is where a token is inserted.
    last_end: Option<usize>,
    /// How many layout tokens have come since. Those of a text are empty, and do not count as the last token.
    empty_tokens: u32,
    text_len: usize,
}

impl Place {
    #[inline(always)]
    fn pass(&mut self, token: Token) {
        match self.text_len > 0 && token.span.is_empty() {
            true => self.empty_tokens += 1,
            false => (self.last_end, self.empty_tokens) = (self.last_end.max(Some(token.span.end)), 0),
        }
    }

    fn edit(self, change: Change, token: Token) -> RawEdit {
        RawEdit::new(change, token, (self.last_end.unwrap_or(0), self.empty_tokens))
    }
}

pub(super) struct Driver<'a, T: Tables, S: TokenSource<E>, A, E, const N: usize> {
    parser: Parser<'a, T, N>,
    lookahead: Lookahead<S, E>,
    actions: UntilFailure<'a, A, E>,
    repairs: &'a Repairs<'a>,
    pub errors: Vec<(RawError<E>, Option<RawRepair>)>,
    /// The edits of the repair that is being made.
    edits: Vec<RawEdit>,
    place: Place,
    /// Where a token is inserted before the first.
    first_start: usize,
    budget: &'a mut Budget,
}

impl<'a, T: Tables, S: TokenSource<E, Payload: Default>, A: Actions<S::Payload, E>, E, const N: usize>
    Driver<'a, T, S, A, E, N>
{
    /// A driver before the first token. `text_len` is as for [`recover`].
    pub fn new(
        parser: Parser<'a, T, N>,
        tokens: S,
        text_len: usize,
        repairs: &'a Repairs<'a>,
        budget: &'a mut Budget,
        actions: &'a mut A,
    ) -> Self {
        Self {
            parser,
            lookahead: Lookahead::new(tokens),
            actions: UntilFailure::new(actions),
            repairs,
            errors: Vec::new(),
            edits: Vec::new(),
            place: Place { text_len, ..Place::default() },
            first_start: 0,
            budget,
        }
    }

    /// The same driver, for tokens that start behind this end of a token and so many layout tokens.
    pub fn behind(self, (end, empty_tokens): (usize, u32)) -> Self {
        Self { place: Place { last_end: (end > 0).then_some(end), empty_tokens, ..self.place }, ..self }
    }

    /// Parses to the end.
    pub fn run(&mut self) -> Ending {
        loop {
            if let Err(ending) = self.shift().and_then(|is_shifted| if is_shifted { Ok(()) } else { self.repair() }) {
                return ending;
            }
        }
    }

    /// Gives the parser the next token if it fits, and says whether it did. The token is probed first, as default
    /// reductions would run actions that cannot be taken back.
    fn shift(&mut self) -> Result<bool, Ending> {
        // These actions never fail.
        _ = self.parser.reduce_eagerly(&mut self.actions);
        self.report_for_actions();
        let can_take = |terminal| self.parser.reborrow().can_take_inline(terminal);
        let Some((token, payload)) = self.lookahead.take_if(can_take) else { return Ok(false) };
        self.place.pass(token);
        self.budget.pass_token();
        self.feed(token, payload).map(|()| true)
    }

    #[inline(always)]
    fn report_for_actions(&mut self) {
        if let Some(error) = self.actions.take_ambiguity::<T>() {
            self.errors.push((error, None));
        }
        if let Some(error) = self.actions.take_failure() {
            self.errors.push((error, None));
        }
    }

    fn feed(&mut self, token: Token, payload: S::Payload) -> Result<(), Ending> {
        let result = token::feed(&mut self.parser, (token, payload), |_| Evidence::default(), true, &mut self.actions);
        self.report_for_actions();
        // The token was probed and these actions never fail, so the only error left is a limit that is passed.
        let error = match result {
            Ok(()) => return Ok(()),
            Err(End::Accepted) => return Err(Ending::Accepted),
            Err(End::Error(error)) => error,
            Err(End::FailedAfterShift(error)) => RawError::from_action(error),
        };
        self.errors.push((error, None));
        Err(Ending::Stuck)
    }

    /// The next token, which is wrong, and its error.
    pub fn diagnose(&mut self) -> (Token, RawError<E>) {
        let (token, evidence) = self.lookahead.wrong_token();
        (token, self.parser.reborrow().diagnose_unfed(token, evidence))
    }

    /// Reports the next token as an error, and edits the input so that parsing gets past it.
    #[cold]
    pub fn repair(&mut self) -> Result<(), Ending> {
        let (token, error) = self.diagnose();
        let is_fatal = error.kind() == ErrorKind::TooDeep || matches!(error.flaw(), Flaw::Utf16);
        let index = self.errors.len();
        self.errors.push((error, None));
        if is_fatal {
            return Err(Ending::Stuck);
        }
        self.first_start = token.span.start;
        let is_follow_up = self.budget.is_follow_up();
        // Where edits or actions change the tokens, each repair may be spoilt in turn. A deletion is sure to move on.
        let is_stuck = (S::FOLLOWS_ACTIONS || self.lookahead.has_layout())
            && token.terminal != Terminal::END
            && self.budget.is_stuck_at(token);
        let moves = if is_stuck { Some(alloc::vec![Move::Delete]) } else { self.search() };
        let is_fallback = moves.is_none();
        let result = match moves {
            Some(moves) => self.apply(moves),
            None if self.budget.may_fall_back => self.fall_back(),
            None => Err(Ending::Stuck),
        };
        // An action may have failed meanwhile, and added an error after this one.
        let (edits, is_last) = (core::mem::take(&mut self.edits), index + 1 == self.errors.len());
        self.budget.count_repair(edits.len(), is_fallback);
        match &mut self.errors[..] {
            [.., (_, Some(earlier)), _] if is_follow_up && is_last && result.is_ok() => {
                earlier.edits.extend(edits);
                earlier.is_fallback |= is_fallback;
                self.errors.pop();
            }
            errors => errors[index].1 = result.is_ok().then_some(RawRepair { edits, is_fallback }),
        }
        result
    }

    fn search(&mut self) -> Option<Vec<Move>> {
        let terminals = self.parser.tables.parse_table().terminals;
        let mut trial = Trial::new(&mut self.parser, self.budget.deep_steps);
        // This charges the budget for listing the expected terminals, and caches their deep reductions.
        for terminal in (0..terminals).map(Terminal) {
            trial.feed(trial.real(), terminal);
        }
        let moves = self.budget.steps_for_search(terminals).and_then(|steps| {
            let (read, allowed) = (self.lookahead.bytes_read, (steps, self.budget.bytes()));
            let (moves, spent) = search::best_repair(&mut trial, &mut self.lookahead, self.repairs, allowed);
            self.budget.bytes_read += self.lookahead.bytes_read - read;
            self.budget.spend(spent);
            moves
        });
        self.budget.deep_steps = trial.deep_steps;
        moves.filter(|_| self.budget.deep_steps > 0)
    }

    fn apply(&mut self, moves: Vec<Move>) -> Result<(), Ending> {
        for step in moves {
            match step {
                Move::Insert(terminal) if self.parser.reborrow().can_take(terminal) => self.insert(terminal)?,
                Move::Shift if self.shift()? => {}
                // The actions have changed a token that the search had read ahead.
                Move::Insert(_) | Move::Shift => break,
                Move::Delete => {
                    self.edits.push(delete(self.parser.tables, &mut self.lookahead, &mut self.place));
                    self.budget.pass_token();
                }
            }
        }
        Ok(())
    }

    fn insert(&mut self, terminal: Terminal) -> Result<(), Ending> {
        let at = self.place.last_end.unwrap_or(self.first_start);
        let token = Token { terminal, span: Span::new(at, at) };
        self.edits.push(self.place.edit(Change::Insert, token));
        self.lookahead.insert(terminal, self.repairs);
        self.feed(token, S::Payload::default())
    }

    /// Deletes tokens until they fit somewhere along a completion of the sentence, and inserts it up to there.
    fn fall_back(&mut self) -> Result<(), Ending> {
        let mut trial = Trial::new(&mut self.parser, self.budget.deep_steps);
        let completion = (self.budget.deep_steps > 0).then(|| Completion::new(&mut trial, self.repairs));
        let insertions = loop {
            let first = self.lookahead.first();
            if self.lookahead.token(first).terminal == Terminal::END {
                break None;
            }
            if let Some(completion) = &completion
                && let Some(insertions) = completion.up_to_input(&mut trial, &mut self.lookahead, self.repairs)
            {
                break Some(insertions);
            }
            self.edits.push(delete(trial.tables, &mut self.lookahead, &mut self.place));
        };
        self.budget.deep_steps = trial.deep_steps;
        match insertions {
            Some(insertions) => insertions.iter().try_for_each(|&terminal| self.insert(terminal)),
            None => self.complete(),
        }
    }

    /// Inserts the rest of a sentence. Each round lowers the stack or is the last, so this ends.
    fn complete(&mut self) -> Result<(), Ending> {
        let per_symbol = 4 * u64::from(self.parser.tables.parse_table().terminals);
        let mut deep_steps =
            (self.parser.position.depth as u64).saturating_mul(per_symbol).saturating_add(FIRST_DEEP_STEPS);
        loop {
            let mut trial = Trial::new(&mut self.parser, deep_steps);
            let terminals = finish_construct(&mut trial, self.repairs).ok_or(Ending::Stuck)?;
            deep_steps = trial.deep_steps;
            if terminals.is_empty() {
                return Ok(());
            }
            terminals.into_iter().try_for_each(|terminal| self.insert(terminal))?;
        }
    }
}

/// Deletes the next token, moves `place` past it, and gives the edit.
fn delete<S: TokenSource<E, Payload: Default>, E>(
    tables: impl Tables,
    lookahead: &mut Lookahead<S, E>,
    place: &mut Place,
) -> RawEdit {
    let (mut token, is_open) = lookahead.delete();
    // The lexer gives only the opener of a comment that is never closed. All of the comment has to go, unless
    // the parser has taken tokens from inside it.
    if is_open && place.last_end <= Some(token.span.start) {
        token.span.end = token.span.end.max(place.text_len);
    }
    let edit = place.edit(Change::Delete, tables.plain(token));
    place.pass(token);
    edit
}
