//! A parse of the text with some edits, and with no actions.

use super::habits::{Contexts, History};
use super::indentation::{Indentation, REACH};
use crate::base::Terminal;
use crate::base::{Token, TokenSource};
use crate::engine::{NoActions, Parser, Position, States, Stop, Tables};
use crate::errors::{Change, RawEdit};
use crate::lexer::{Lexer, LexerDefinition, Skip};
use crate::tables::{Pairs, Repairs};
use crate::tree::history::Goal;

/// What lies between two tokens that the parser takes.
#[derive(Clone, Copy)]
pub(crate) enum Gap {
    Skipped(Skip),
    Deleted(Token),
}

/// The next token of the edited text, and the edit that made it if there is one. `edits` are in order, and the first
/// `applied` of them lie behind the lexer.
#[inline(always)]
pub(crate) fn next_token<'e, const M: usize>(
    lexer: &mut Lexer<'_, impl LexerDefinition, M>,
    edits: &'e [RawEdit],
    applied: &mut usize,
    repairs: &Repairs<'_>,
    can_take: impl FnMut(Terminal) -> bool,
    mut gaps: impl FnMut(Gap),
) -> (Token, Option<&'e RawEdit>) {
    while let Some(edit) = edits.get(*applied).filter(|edit| edit.is_due(lexer.last_end())) {
        *applied += 1;
        let skipped = &mut |skip| gaps(Gap::Skipped(skip));
        match edit.change {
            Change::Insert => lexer.insert(edit.token.terminal, repairs.spelling(edit.token.terminal).text),
            Change::Delete => lexer.delete(edit.token, skipped),
            Change::Close(_) | Change::Shorten => lexer.pass_over(edit.token, false, skipped),
        }
        if edit.change != Change::Delete {
            return (edit.token, Some(edit));
        }
        gaps(Gap::Deleted(edit.token));
    }
    (lexer.next_with_skips(can_take, |skip| gaps(Gap::Skipped(skip))), None)
}

/// What came of one token.
#[derive(Clone, Copy)]
pub(super) enum Progress {
    Shifted(Token),
    Accepted,
    /// The pass is of no more use.
    Stopped(Token),
}

#[derive(Clone)]
pub(crate) struct Pass<'i, T: Tables, L: LexerDefinition, const N: usize, const M: usize> {
    pub(super) tables: T,
    states: States<N, T::Forking>,
    position: Position,
    pub lexer: Lexer<'i, L, M>,
    pub(super) indentation: Indentation,
    /// In a reparse, a pass that has made all its edits and is in step with the old tree is as good as accepted.
    pub(super) goal: Goal<'i>,
    /// How many edits it has made.
    pub applied: usize,
    /// How many tokens it has shifted.
    pub shifted: usize,
}

impl<'i, T: Tables, L: LexerDefinition, const N: usize, const M: usize> Pass<'i, T, L, N, M> {
    /// A pass that has made no edit, from the start of a text or from just after a token.
    pub fn resume(
        tables: T,
        states: States<N, T::Forking>,
        position: Position,
        lexer: Lexer<'i, L, M>,
        goal: Goal<'i>,
    ) -> Self {
        let starts = (0..=position.depth).map(|depth| states.span(depth).filter(|_| depth > 0).map(|span| span.start));
        let indentation = Indentation::new(lexer.input(), lexer.last_end().0, starts);
        Self { tables, states, position, lexer, indentation, goal, applied: 0, shifted: 0 }
    }

    /// A parser to ask. If it is fed, the pass is of no more use.
    pub fn parser(&mut self) -> Parser<'_, T, N> {
        Parser { tables: self.tables, states: &mut self.states, position: self.position }
    }

    /// Where the last token ends.
    pub fn offset(&self) -> usize {
        self.lexer.last_end().0
    }

    pub fn depth(&self) -> usize {
        self.position.depth
    }

    /// The steps that a clone counts for.
    pub fn size(&self) -> u64 {
        8 + self.states.size() as u64 / 32
    }

    /// Whether a line ends between the last token and `next`.
    pub fn is_at_line_end(&self, next: Token) -> bool {
        let gap = self.lexer.input().get(self.lexer.last_end().0..next.span.start).unwrap_or_default();
        gap.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// The token that comes next if there is no edit here.
    pub fn peek(&mut self) -> Token {
        let (mut lexer, mut parser) = (self.lexer.clone(), self.parser());
        lexer.next_with_skips(|terminal| parser.reborrow().can_take(terminal), |_| {})
    }

    /// Whether the two will take any further tokens alike.
    pub fn is_in_step_with(&mut self, other: &mut Self) -> bool {
        // A race asks this of every pair of its runners after each token, so the cheapest tests come first.
        let key = |pass: &Self| (pass.indentation.key(), TokenSource::<()>::key(&pass.lexer));
        (self.offset(), self.position) == (other.offset(), other.position)
            && !(self.parser().is_forked() || other.parser().is_forked())
            && self.parser().under().iter().rev().eq(other.parser().under().iter().rev())
            && key(self) == key(other)
    }

    /// Makes the deletions that are due, which [`Self::advance`] would make before its token.
    pub fn make_deletions(&mut self, edits: &[RawEdit]) {
        while let Some(edit) =
            edits.get(self.applied).filter(|it| it.change == Change::Delete && it.is_due(self.lexer.last_end()))
        {
            self.lexer.delete(edit.token, &mut |_| {});
            self.applied += 1;
        }
    }

    /// As [`Self::advance`]. `judge` hears of a token that is shifted, with the contexts that `history` gives it.
    pub(super) fn advance_with_history(
        &mut self,
        edits: &[RawEdit],
        repairs: &Repairs<'_>,
        history: &mut History,
        judge: impl FnOnce(Contexts, Token),
    ) -> Progress {
        let depth = self.depth();
        let contexts = history.contexts(self.parser().opener_below(depth, REACH));
        let progress = self.advance(edits, repairs);
        if let Progress::Shifted(token) = progress {
            let is_opener =
                self.tables.vocabulary().pairs.is_some_and(|pairs| pairs.has_role(token.terminal, Pairs::OPENER));
            history.add(token, self.lexer.input(), self.depth(), is_opener);
            judge(contexts, token);
        }
        progress
    }

    /// Takes the next token.
    pub(super) fn advance(&mut self, edits: &[RawEdit], repairs: &Repairs<'_>) -> Progress {
        let last_end = self.offset();
        let mut parser = Parser { tables: self.tables, states: &mut self.states, position: self.position };
        let can_take = |terminal| parser.reborrow().can_take(terminal);
        let (given, edit) = next_token(&mut self.lexer, edits, &mut self.applied, repairs, can_take, |_| {});
        let token = self.tables.plain(given);
        let is_inserted = edit.is_some_and(|edit| edit.change == Change::Insert);
        self.indentation.look_at(&parser, self.lexer.input(), last_end, token, is_inserted);
        match parser.feed::<(), ()>(given, (), &mut NoActions) {
            Ok(()) => {}
            Err(Stop::Accepted) => return Progress::Accepted,
            Err(_) => return Progress::Stopped(token),
        }
        parser.note_opener(token);
        self.indentation.note_shift(&parser, token);
        (self.position, self.shifted) = (parser.position, self.shifted + 1);
        if const { L::NOTES_REACH }
            && token.span.end >= self.goal.offset()
            && !token.span.is_empty()
            && self.goal.pass(token.span.end, &parser, &self.lexer).is_some()
            && self.applied == edits.len()
        {
            return Progress::Accepted;
        }
        Progress::Shifted(token)
    }
}
