//! The tokens that repair has read and the parser has not taken.
//!
//! What a `%contextual` token is depends on the stack, which each repair leaves differently. So every
//! reading of it is kept, with a lexer of its own to read on from there.

use alloc::vec::Vec;

use super::trial::{Fed, StackId, Trial};
use crate::base::{LexError, Terminal, Token, TokenSource};
use crate::engine::Tables;

/// One reading of the token at some place. The best reading there also stands for the place itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ReadingId(pub usize);

struct Reading<P, E> {
    token: Token,
    payload: P,
    fault: Option<LexError<E>>,
    /// Whether its text is still open at the end of the input.
    is_open: bool,
    /// Its offset, raised so that it grows from each token to the next whatever spans a user's lexer gives.
    progress: usize,
    /// The next best reading of the same place.
    otherwise: Option<ReadingId>,
    next: Option<ReadingId>,
    /// The lexer that stands after this token until `next` is read.
    lexer: usize,
}

/// Where a stack gets with the token at a place.
pub(super) enum Advance {
    To(StackId, ReadingId),
    Accepted,
    Rejected,
}

pub(super) struct Lookahead<S: TokenSource<E>, E> {
    /// There is only one while no token is held.
    lexers: Vec<S>,
    readings: Vec<Reading<S::Payload, E>>,
    first: Option<ReadingId>,
}

impl<S: TokenSource<E, Payload: Default>, E> Lookahead<S, E> {
    pub fn new(tokens: S) -> Self {
        Self { lexers: alloc::vec![tokens], readings: Vec::new(), first: None }
    }

    /// Takes out the next token, if the parser accepts a reading of it.
    #[inline(always)]
    pub fn take_if(&mut self, mut can_take: impl FnMut(Terminal) -> bool) -> Option<(Token, S::Payload)> {
        let Some(mut reading) = self.first else {
            let before = self.lexers[0].fork();
            let next = self.lexers[0].next(&mut can_take);
            if can_take(next.0.terminal) {
                return Some(next);
            }
            self.first = Some(self.add_readings(0, before, next, 0));
            return None;
        };
        while !can_take(self.token(reading).terminal) {
            reading = self.readings[reading.0].otherwise?;
        }
        Some(self.take(reading))
    }

    /// Takes out the next token, whatever it is, and says whether its text is still open at the end of the input.
    pub fn delete(&mut self) -> (Token, bool) {
        let first = self.first();
        let is_open = self.readings[first.0].is_open;
        (self.take(first).0, is_open)
    }

    /// The place of the next token. Ids hold until a token is taken out.
    pub fn first(&mut self) -> ReadingId {
        let first = self.first.unwrap_or_else(|| self.read(0, 0));
        *self.first.insert(first)
    }

    #[inline]
    pub fn after(&mut self, reading: ReadingId) -> ReadingId {
        let Reading { next, lexer, progress, .. } = self.readings[reading.0];
        let next = if let Some(next) = next { next } else { self.read(lexer, progress.saturating_add(1)) };
        self.readings[reading.0].next = Some(next);
        next
    }

    #[inline]
    pub fn token(&self, reading: ReadingId) -> Token {
        self.readings[reading.0].token
    }

    #[inline]
    pub fn progress(&self, reading: ReadingId) -> usize {
        self.readings[reading.0].progress
    }

    /// The next token, which is wrong, and why if it is invalid. Adjacent pieces of unrecognised text become one token.
    pub fn wrong_token(&mut self) -> (Token, LexError<E>) {
        let mut first = self.first();
        while let Some(LexError::NoMatch) = self.readings[first.0].fault {
            let (span, next) = (self.token(first).span, self.after(first));
            let reading = &mut self.readings[next.0];
            if !matches!(reading.fault, Some(LexError::NoMatch)) || reading.token.span.start != span.end {
                break;
            }
            reading.token.span.start = span.start;
            if next.0 == first.0 + 1 && self.readings.len() == next.0 + 1 {
                self.readings.swap_remove(first.0);
            } else {
                first = next;
            }
        }
        self.first = Some(first);
        (self.token(first), self.readings[first.0].fault.take().unwrap_or(LexError::NoMatch))
    }

    /// Shifts the best reading at `reading` that `stack` accepts.
    #[inline]
    pub fn advance(&mut self, trial: &mut Trial<'_, impl Tables>, stack: StackId, mut reading: ReadingId) -> Advance {
        loop {
            match (trial.feed(stack, self.token(reading).terminal), self.readings[reading.0].otherwise) {
                (Fed::Shifted { stack, .. }, _) => return Advance::To(stack, self.after(reading)),
                (Fed::Accepted, _) => return Advance::Accepted,
                (Fed::Rejected, Some(otherwise)) => reading = otherwise,
                (Fed::Rejected, None) => return Advance::Rejected,
            }
        }
    }

    fn take(&mut self, reading: ReadingId) -> (Token, S::Payload) {
        let Reading { token, ref mut payload, next, lexer, .. } = self.readings[reading.0];
        let payload = core::mem::take(payload);
        self.first = next;
        if next.is_none() {
            self.readings.clear();
            self.lexers.swap(0, lexer);
            self.lexers.truncate(1);
        }
        (token, payload)
    }

    fn read(&mut self, lexer: usize, progress: usize) -> ReadingId {
        let before = self.lexers[lexer].fork();
        let best = self.lexers[lexer].next(|_| true);
        self.add_readings(lexer, before, best, progress)
    }

    /// Adds the best reading, which `lexer` has just given, and those that refusing it leads to.
    #[inline(never)]
    fn add_readings(
        &mut self,
        lexer: usize,
        before: Option<S>,
        best: (Token, S::Payload),
        progress: usize,
    ) -> ReadingId {
        let first = self.add(lexer, best, progress);
        while let Some(mut lexer) = before.as_ref().and_then(S::fork) {
            let is_new = |terminal| self.readings[first.0..].iter().all(|reading| reading.token.terminal != terminal);
            let next = lexer.next(is_new);
            if !is_new(next.0.terminal) {
                break;
            }
            self.lexers.push(lexer);
            let reading = self.add(self.lexers.len() - 1, next, progress);
            self.readings[reading.0 - 1].otherwise = Some(reading);
        }
        first
    }

    fn add(&mut self, lexer: usize, (token, payload): (Token, S::Payload), progress: usize) -> ReadingId {
        let fault = (token.terminal == Terminal::INVALID).then(|| self.lexers[lexer].fault());
        let (is_open, progress) = (matches!(fault, Some(LexError::Unfinished)), progress.max(token.span.start));
        self.readings.push(Reading { token, payload, fault, is_open, progress, otherwise: None, next: None, lexer });
        ReadingId(self.readings.len() - 1)
    }
}
