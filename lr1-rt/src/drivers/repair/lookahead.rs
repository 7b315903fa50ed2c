//! The tokens that repair has read and the parser has not taken.
//!
//! What a `%contextual` token is depends on the stack, which each repair leaves differently. So every
//! reading of it is kept, with a lexer of its own to read on from there. An edit that changes the lexer's mode also
//! gets a lexer of its own, which reads the rest anew, and so does one that changes the layout.
//!
//! Where tokens depend on the actions, what is read ahead is only a guess. Each token is read again when it is taken.

use alloc::vec::Vec;

use super::interner::Interner;
use super::trial::{Fed, StackId, Trial};
use crate::base::{Evidence, LexError, ModeEffect, Terminal, Token, TokenSource};
use crate::engine::Tables;
use crate::tables::Repairs;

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
    /// A lexer that stands before it, if edits can change the mode.
    before: Option<usize>,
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
    /// The lexers' keys, and the place for each. Edits that lead to the same mode share what is read from there on.
    keys: Interner,
    places: Vec<ReadingId>,
    /// The bytes of all readings so far.
    pub bytes_read: u64,
}

impl<S: TokenSource<E, Payload: Default>, E> Lookahead<S, E> {
    pub fn new(tokens: S) -> Self {
        let (lexers, keys) = (alloc::vec![tokens], Interner::default());
        Self { lexers, readings: Vec::new(), first: None, keys, places: Vec::new(), bytes_read: 0 }
    }

    /// Takes out the next token, if the parser accepts a reading of it.
    #[inline(always)]
    pub fn take_if(&mut self, mut can_take: impl FnMut(Terminal) -> bool) -> Option<(Token, S::Payload)> {
        if S::FOLLOWS_ACTIONS {
            self.forget_guesses();
        }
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

    #[inline(always)]
    pub fn has_layout(&self) -> bool {
        self.lexers[0].has_layout()
    }

    /// Whether the token at `reading` is made from the layout.
    #[inline(always)]
    pub fn is_layout(&self, reading: ReadingId) -> bool {
        self.has_layout() && self.token(reading).span.is_empty()
    }

    /// Whether the reading of `place` that `next` follows is made from the layout.
    #[inline(always)]
    pub fn is_layout_before(&self, place: ReadingId, next: ReadingId) -> bool {
        let mut readings = core::iter::successors(Some(place), |reading| self.readings[reading.0].otherwise);
        self.has_layout() && readings.any(|it| self.readings[it.0].next == Some(next) && self.is_layout(it))
    }

    /// Goes back to before the next token, or asks again what it is if the source cannot go back.
    fn forget_guesses(&mut self) {
        let Some(ReadingId(first)) = self.first else { return };
        let Reading { before, ref mut token, ref payload, .. } = self.readings[first];
        match before {
            Some(before) => self.keep_only(before),
            None => token.terminal = self.lexers[0].terminal_now(payload).unwrap_or(token.terminal),
        }
    }

    /// Forgets every reading, and goes on with this lexer.
    fn keep_only(&mut self, lexer: usize) {
        self.readings.clear();
        self.lexers.swap(0, lexer);
        self.lexers.truncate(1);
        (self.first, self.keys, self.places) = Default::default();
    }

    /// Takes out the next token, whatever it is, and says whether its text is still open at the end of the input.
    pub fn delete(&mut self) -> (Token, bool) {
        let first = self.first();
        let deleted = self.last_reading(first);
        if let Some(place) = self.in_other_mode(first, |lexer, token| lexer.after_deletion(token)) {
            self.readings[deleted.0].next = Some(place);
        }
        let is_open = self.readings[deleted.0].is_open;
        (self.take(deleted).0, is_open)
    }

    /// Hears that `terminal` is inserted before the next token.
    pub fn insert(&mut self, terminal: Terminal, repairs: &Repairs<'_>) {
        let first = self.first();
        self.first = Some(self.after_insertion(first, terminal, repairs));
    }

    /// What inserting `terminal` at `place` would do to the mode.
    #[inline]
    pub fn mode_effect(&self, place: ReadingId, terminal: Terminal, repairs: &Repairs<'_>) -> ModeEffect {
        let effect = |before: usize| self.lexers[before].mode_effect(terminal, repairs.spelling(terminal).text);
        self.readings[place.0].before.filter(|_| terminal > Terminal::INVALID).map_or(ModeEffect::None, effect)
    }

    /// The place that follows an insertion at `place`.
    #[inline]
    pub fn after_insertion(&mut self, place: ReadingId, terminal: Terminal, repairs: &Repairs<'_>) -> ReadingId {
        let insert = |lexer: &S, _| lexer.after_insertion(terminal, repairs.spelling(terminal).text);
        self.in_other_mode(place, insert).unwrap_or(place)
    }

    /// The place that follows a deletion of the token at `place`.
    pub fn after_deletion(&mut self, place: ReadingId) -> ReadingId {
        let in_other_mode = self.in_other_mode(place, |lexer, token| lexer.after_deletion(token));
        in_other_mode.unwrap_or_else(|| self.after(self.last_reading(place)))
    }

    /// Reads on with the lexer that `edit` makes of the one before `place`, if it makes one.
    #[inline]
    fn in_other_mode(&mut self, place: ReadingId, edit: impl FnOnce(&S, Token) -> Option<S>) -> Option<ReadingId> {
        let before = &self.lexers[self.readings[place.0].before?];
        let lexer = edit(before, self.token(self.last_reading(place)))?;
        self.lexers.push(lexer);
        Some(self.find_or_read(self.lexers.len() - 1, 0))
    }

    /// The reading that the lexer gives if the parser refuses all. A refused `%contextual` token may be skipped text
    /// too, and then that is a later token.
    fn last_reading(&self, place: ReadingId) -> ReadingId {
        let readings = core::iter::successors(Some(place), |reading| self.readings[reading.0].otherwise);
        let key = |reading| (self.token(reading).span.start, !self.token(reading).span.is_empty());
        readings.fold(place, |last, next| if key(next) > key(last) { next } else { last })
    }

    /// The next best reading of the same place, if that is as likely as `reading`, because only the actions will tell.
    pub fn other_guess(&self, reading: ReadingId) -> Option<ReadingId> {
        self.readings[reading.0].otherwise.filter(|_| S::FOLLOWS_ACTIONS)
    }

    /// The place of the next token. Ids hold until a token is taken out.
    pub fn first(&mut self) -> ReadingId {
        let first = self.first.unwrap_or_else(|| self.read(0, 0));
        *self.first.insert(first)
    }

    #[inline]
    pub fn after(&mut self, reading: ReadingId) -> ReadingId {
        let Reading { next, lexer, progress, .. } = self.readings[reading.0];
        let next = if let Some(next) = next { next } else { self.find_or_read(lexer, progress.saturating_add(1)) };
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

    /// The next token, which is wrong, and what is known of it. Adjacent pieces of unrecognised text become one token.
    pub fn wrong_token(&mut self) -> (Token, Evidence<E>) {
        let first = self.first();
        let ReadingId(wrong) = self.last_reading(first);
        let Reading { token, lexer, before, .. } = self.readings[wrong];
        let found = self.lexers[before.unwrap_or(lexer)].examine(token);
        while let Reading { fault: Some(LexError::NoMatch), next, lexer, progress, token, .. } = self.readings[wrong] {
            let (readings, lexers) = (self.readings.len(), self.lexers.len());
            let next = next.unwrap_or_else(|| self.read(lexer, progress.saturating_add(1)));
            let Reading { token: piece, ref fault, next: after, lexer, .. } = self.readings[next.0];
            let is_adjacent = matches!(fault, Some(LexError::NoMatch)) && piece.span.start == token.span.end;
            let reading = &mut self.readings[wrong];
            if !is_adjacent {
                reading.next = Some(next);
                break;
            }
            (reading.token.span.end, reading.next, reading.lexer) = (piece.span.end, after, lexer);
            // A long run of such pieces must not take memory for each.
            self.readings.truncate(readings);
            self.lexers.truncate(lexers);
        }
        let Reading { token, ref mut fault, .. } = self.readings[wrong];
        (token, Evidence { lex_error: fault.take().unwrap_or(LexError::NoMatch), found })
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
            self.keep_only(lexer);
        }
        (token, payload)
    }

    #[inline]
    fn find_or_read(&mut self, lexer: usize, progress: usize) -> ReadingId {
        let Some(key) = self.lexers[lexer].key() else { return self.read(lexer, progress) };
        let (number, is_new) = self.keys.intern(key);
        if is_new {
            let place = self.read(lexer, progress);
            self.places.push(place);
        }
        self.places[number]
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
            let next = lexer.guess(is_new);
            if !is_new(next.0.terminal) {
                break;
            }
            self.lexers.push(lexer);
            let reading = self.add(self.lexers.len() - 1, next, progress);
            self.readings[reading.0 - 1].otherwise = Some(reading);
        }
        if let Some(before) = before.filter(|lexer| lexer.key().is_some()) {
            self.readings[first.0].before = Some(self.lexers.len());
            self.lexers.push(before);
        }
        first
    }

    fn add(&mut self, lexer: usize, (token, payload): (Token, S::Payload), progress: usize) -> ReadingId {
        let fault = (token.terminal == Terminal::INVALID).then(|| self.lexers[lexer].fault());
        let (is_open, progress) = (matches!(fault, Some(LexError::Unfinished)), progress.max(token.span.start));
        self.bytes_read += token.span.len() as u64;
        let (otherwise, next, before) = (None, None, None);
        self.readings.push(Reading { token, payload, fault, is_open, progress, otherwise, next, lexer, before });
        ReadingId(self.readings.len() - 1)
    }
}
