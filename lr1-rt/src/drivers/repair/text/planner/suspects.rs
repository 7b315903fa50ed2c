//! Where the cause of an error may lie, and the race of the candidates there.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::super::habits::{Habits, History};
use super::super::indentation::REACH;
use super::super::pass::{Pass, Progress};
use super::super::race::{Race, Winner};
use super::{HORIZON_BYTES, Planner};
use crate::engine::Tables;
use crate::errors::{RawEdit, RawError};
use crate::lexer::LexerDefinition;
use crate::tables::Pairs;

/// Candidates are tried in this many bytes before an error, and before a suspect line.
const SUSPECT_BYTES: usize = 400;
/// How many suspect lines are tried before an error, and inside each of the innermost open pairs.
const SUSPECT_LINES: usize = 8;
const SUSPECT_PAIRS: usize = 4;
/// How many of the last tokens that span lines are tried as unclosed strings.
const SUSPECT_STRINGS: usize = 3;
/// Habits are learnt from this many bytes on either side of an error.
const HABIT_BYTES: usize = 20_000;

impl<'i, T: Tables, L: LexerDefinition, E, const N: usize, const M: usize> Planner<'_, 'i, T, L, E, N, M> {
    /// Looks for a better edit before `error` than `local`.
    pub(super) fn race_at_error(
        &mut self,
        pass: &mut Pass<'i, T, L, N, M>,
        error: &RawError<E>,
        local: &[RawEdit],
    ) -> Option<Winner> {
        let is_about_pairs = is_about_pairs(pass.tables, error, local);
        let mut suspects = self.suspects(pass, is_about_pairs);
        // An earlier repair in a reparse may have lost an opener, whose closer then has to go too.
        if let Some(last) =
            self.plan.edits.last().filter(|_| L::NOTES_REACH && self.horizon.is_some() && is_about_pairs)
        {
            suspects.push(last.after.max(pass.offset().saturating_sub(2 * HORIZON_BYTES))..pass.offset());
        }
        self.race(pass, error.span().start, (&suspects, is_about_pairs), local)
    }

    /// Races the candidates in `suspects` against `local`, for a `pass` that stands before a wrong token at `wrong`.
    pub(super) fn race(
        &mut self,
        pass: &Pass<'i, T, L, N, M>,
        wrong: usize,
        (suspects, is_about_pairs): (&[Range<usize>], bool),
        local: &[RawEdit],
    ) -> Option<Winner> {
        let tables = Some(pass.tables).filter(|_| self.race_steps > 0)?;
        if is_about_pairs && self.habits.is_none() {
            self.habits = Some(self.learn_habits(pass.offset(), local));
        }
        let start = &self.checkpoints[self.checkpoint_before(suspects.iter().map(|suspect| suspect.start).min()?)];
        let race = Race {
            earlier: &self.plan.edits[start.applied..],
            local,
            error: pass.offset()..wrong.max(pass.offset()),
            suspects,
            repairs: self.repairs,
            habits: self.habits.as_ref().filter(|habits| is_about_pairs && habits.are_known()),
            pairs: tables.vocabulary().pairs,
        };
        let (allowed, applied) = (self.steps.min(self.race_steps), start.applied);
        let mut steps = allowed;
        let winner = race.run(start.clone(), &mut steps);
        (self.steps, self.race_steps) = (self.steps - (allowed - steps), self.race_steps - (allowed - steps));
        let mut winner = winner?;
        winner.index += applied;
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
        let (input, earliest) = (pass.lexer.input(), offset.saturating_sub(SUSPECT_BYTES));
        let line_start =
            |end: usize| earliest + input[earliest..end].iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
        let damaged = line_start(line_start(offset))..=offset;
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
