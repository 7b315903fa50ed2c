//! The lexer's loop: text to tokens, by the longest match.
//!
//! [`fast_scan`] finds nearly every match, and is inlined into the parser against constant tables.
//! [`full_scan`] finds the rest. This file acts on a match: it looks up keywords, chooses among `%contextual`
//! tokens, runs `%finish` functions and changes modes. [`own`] takes the tokens of a user's lexer instead.
//! After an error, [`examine`] looks at the wrong text again, and `edits` lets repair change it.

mod contextual;
#[cfg(feature = "alloc")]
mod edits;
mod examine;
mod failed_scans;
mod fast_scan;
mod full_scan;
mod modes;
mod own;
mod unfinished;

#[cfg(feature = "alloc")]
pub(crate) use edits::Ending;
pub use own::{Classifier, IntoToken, OwnLexer, payload};

use self::failed_scans::FailedScans;
use self::full_scan::Scan;
use self::modes::Modes;
use crate::base::{Found, LexError, Span, Terminal, Token, TokenSource};
use crate::tables::Completions;
use crate::tables::lexer::{LexTable, NO_MATCH};

/// A `%finish` function cannot go on where it stopped, so asking it after every chunk would take quadratic
/// time. Once it has failed on this many bytes, it is asked again only when they have grown by a quarter.
const MOST_BYTES_ALWAYS_RETRIED: usize = 4096;

/// Repair copies the lexer for every token, which inside more modes than this would be slow.
const MOST_FORKED_MODES: usize = 256;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A grammar's lexer: a generated type, or a reference to tables made at run time.
pub trait LexerDefinition: Copy {
    /// The automaton.
    fn lex_table(&self) -> &LexTable<'_>;

    /// Runs the `%finish` function on the match `span` of `input`: how many more bytes belong to the token.
    fn finish(&self, finisher: u32, input: &[u8], span: Span) -> Option<usize>;

    /// What unfinished texts would have become. A module of format 1 has no such table.
    #[inline(always)]
    fn completions(&self) -> Option<&Completions<'_>> {
        None
    }
}

/// The tokens of a text. At most `N` modes are pushed; without `alloc` their room is part of the
/// lexer, so a grammar with no modes should say 0.
///
/// A clone goes on from the same place, and allocates only inside a mode or after a long back-up.
#[derive(Clone, Debug)]
pub struct Lexer<'i, L, const N: usize> {
    definition: L,
    input: &'i [u8],
    state: LexerState<N>,
}

/// All that a [`Lexer`] remembers, apart from its input.
#[derive(Clone, Debug)]
pub struct LexerState<const N: usize> {
    at: usize,
    entry: u32,
    /// The automaton's start for the entry point and the current mode.
    start: u32,
    fault: LexError<core::convert::Infallible>,
    modes: Modes<N>,
    failed_scans: FailedScans,
    /// The scan that the end of a chunk cut short.
    pending: Option<Scan>,
    /// The length that the input must have before a `%finish` function is asked again.
    retry_from: usize,
    /// Whether the input has lost its start.
    has_dropped: bool,
}

impl<const N: usize> LexerState<N> {
    /// The offset of the first byte that the lexer has neither put in a token nor skipped.
    pub fn offset(&self) -> usize {
        self.at
    }

    /// The span of the `%skip` that opened a mode which is still open, as a nested comment's `/*`.
    pub fn open_skip(&self) -> Option<Span> {
        self.modes.open_skip()
    }
}

impl<'i, L: LexerDefinition, const N: usize> Lexer<'i, L, N> {
    /// At the start of `input`, with the tokens of one entry point.
    #[inline(always)]
    pub fn new(definition: L, input: &'i [u8], entry: u32) -> Self {
        let state = LexerState {
            at: 0,
            entry,
            start: definition.lex_table().start(entry, 0),
            fault: LexError::NoMatch,
            modes: Modes::default(),
            failed_scans: FailedScans::default(),
            pending: None,
            retry_from: 0,
            has_dropped: false,
        };
        Self { definition, input, state }
    }

    /// Goes on from a saved state. The input is as it was, or longer if no call has taken it to be whole.
    #[inline(always)]
    pub fn resume(definition: L, input: &'i [u8], state: LexerState<N>) -> Self {
        Self { definition, input, state }
    }

    /// Where the lexer stands.
    pub fn place(&self) -> &LexerState<N> {
        &self.state
    }

    /// Lets go of the input, of which the first `dropped` bytes will be gone on [`Lexer::resume`].
    /// They end at or before [`LexerState::offset`]. Spans count from the new start, and that of
    /// [`LexerState::open_skip`] is cut off there.
    pub fn suspend(self, dropped: usize) -> LexerState<N> {
        let mut state = self.state;
        if dropped > 0 {
            state.failed_scans.start_at(self.definition.lex_table(), self.input, state.at);
            state.failed_scans.shift(dropped);
            state.modes.shift(dropped);
            state.pending = state.pending.filter(|scan| scan.from == state.at).map(|scan| scan.shifted(dropped));
            state.retry_from = state.retry_from.saturating_sub(dropped);
            state.at -= dropped;
            state.has_dropped = true;
        }
        state
    }

    /// As [`TokenSource::next`], and calls `skipped` with each skipped span before the token, and whether it
    /// lies in a mode that an earlier `%skip` opened, as the rest of a nested comment does.
    ///
    /// The spans of tokens and skips spell the input, with one exception: the invalid token for a
    /// comment that is never closed comes last, and has the span of an earlier skip, its opener.
    #[inline(always)]
    pub fn next_with_skips(
        &mut self,
        can_take: impl FnMut(Terminal) -> bool,
        skipped: impl FnMut(Span, bool),
    ) -> Token {
        self.advance::<false, true>(true, can_take, skipped)
    }

    /// As [`Lexer::next_with_skips`], for an input that may go on: `None` if more of it could change
    /// the token. The scan then goes on where it stopped. UTF-8 input must end with a whole character.
    #[inline(always)]
    pub fn next_in_chunk(
        &mut self,
        can_take: impl FnMut(Terminal) -> bool,
        skipped: impl FnMut(Span, bool),
    ) -> Option<Token> {
        Some(self.advance::<false, false>(true, can_take, skipped)).filter(|token| token.terminal != Terminal::END)
    }

    /// The next token. Unless the input `IS_WHOLE`, `END` means that more is needed.
    #[inline(always)]
    fn advance<const SKIP_BLANKS: bool, const IS_WHOLE: bool>(
        &mut self,
        may_scan_fast: bool,
        mut can_take: impl FnMut(Terminal) -> bool,
        mut skipped: impl FnMut(Span, bool),
    ) -> Token {
        let (definition, input) = (self.definition, self.input);
        let table = definition.lex_table();
        loop {
            let (start, mut from) = (self.state.start, self.state.at);
            let needs_full_scan = !may_scan_fast
                || (table.far.is_some() && from < self.state.failed_scans.until)
                || (!IS_WHOLE && self.state.pending.is_some_and(|scan| scan.from == from));
            if !IS_WHOLE && table.has_finishers && input.len() < self.state.retry_from {
                return self.wait(from);
            }
            let found = if needs_full_scan {
                None
            } else {
                fast_scan::scan::<SKIP_BLANKS>(definition, start, input, &mut from)
            };
            if found.is_none() {
                crate::base::cold_call();
            }
            let (mut outcome, mut end) = match found {
                Some(found) => found,
                None if from >= input.len() => return if IS_WHOLE { self.end() } else { self.wait(from) },
                None => match self.scan_fully::<IS_WHOLE>(from) {
                    (_, true) if !IS_WHOLE => return self.wait(from),
                    (Scan { outcome: NO_MATCH, at, .. }, is_open) => {
                        if from == 0 && !self.state.has_dropped {
                            if input.starts_with(BYTE_ORDER_MARK) {
                                self.state.at = BYTE_ORDER_MARK.len();
                                skipped(Span::new(0, self.state.at), false);
                                continue;
                            } else if !IS_WHOLE && BYTE_ORDER_MARK.starts_with(input) {
                                return self.wait(from);
                            }
                        }
                        let fault = if is_open { LexError::Unfinished } else { LexError::NoMatch };
                        return self.invalid(fault, from, at.max(table.char_end(input, from)));
                    }
                    (scan, _) => (scan.outcome, scan.end),
                },
            };
            let is_in_skip = !SKIP_BLANKS && table.modes > 1 && self.state.open_skip().is_some();
            outcome = table.keyword_or(outcome, start, input, from, end);
            if table.outcomes > table.first_special && outcome >= table.first_special {
                if table.special(outcome).otherwise.is_some() {
                    let span = Span::new(from, end);
                    (outcome, end) = contextual::choose(definition, start, input, outcome, span, &mut can_take);
                }
                let special = table.special(outcome);
                outcome = special.plain;
                if let Some(finisher) = special.finisher {
                    match finish(definition, finisher, input, Span::new(from, end)) {
                        Some(finished) if IS_WHOLE || finished < input.len() => end = finished,
                        _ if IS_WHOLE => return self.invalid(LexError::Unfinished, from, input.len()),
                        _ => {
                            let tried = input.len() - from;
                            self.state.retry_from =
                                if tried < MOST_BYTES_ALWAYS_RETRIED { 0 } else { input.len() + tried / 4 };
                            return self.wait(from);
                        }
                    }
                }
                let opening_skip = (outcome >= table.terminals).then_some(Span::new(from, end));
                if special.mode_change != 0 && !self.change_mode(special.mode_change, opening_skip) {
                    return self.invalid(LexError::TooDeep, from, end);
                }
            }
            self.state.at = end;
            if outcome < table.terminals {
                return Token { terminal: Terminal(outcome), span: Span::new(from, end) };
            }
            crate::base::cold_path();
            skipped(Span::new(from, end), is_in_skip);
        }
    }

    /// The finished scan, and whether more input could give a longer match.
    #[inline(always)]
    fn scan_fully<const IS_WHOLE: bool>(&mut self, from: usize) -> (Scan, bool) {
        let (table, state) = (self.definition.lex_table(), &mut self.state);
        let pending = if IS_WHOLE { None } else { state.pending.filter(|scan| scan.from == from) };
        let mut scan = pending.unwrap_or(Scan::new(table, state.start, from));
        // The cold code gets copies, as one borrowed field would keep the whole lexer out of registers.
        let mut failed_scans =
            if table.far.is_some() { core::mem::take(&mut state.failed_scans) } else { FailedScans::default() };
        let is_open = full_scan::run(self.definition, self.input, &mut scan, &mut failed_scans, IS_WHOLE);
        if table.far.is_some() {
            state.failed_scans = failed_scans;
        }
        if !IS_WHOLE {
            state.pending = is_open.then_some(scan);
        }
        (scan, is_open)
    }

    /// Pops a mode if `change` is 1, and else pushes the mode `change - 2`. Returns whether there was room.
    #[inline(always)]
    fn change_mode(&mut self, change: u32, opening_skip: Option<Span>) -> bool {
        let state = &mut self.state;
        if change == 1 {
            state.modes.pop();
        } else if !state.modes.push(change - 2, opening_skip) {
            return false;
        }
        state.start = self.definition.lex_table().start(state.entry, state.modes.current());
        true
    }

    /// A module of format 1 finds the gaps of a repaired tree by lexing the text as it stands, so its edits do not.
    #[inline(always)]
    fn edits_change_modes(&self) -> bool {
        self.definition.lex_table().modes > 1 && self.definition.completions().is_some()
    }

    #[inline(always)]
    fn invalid(&mut self, fault: LexError<core::convert::Infallible>, from: usize, end: usize) -> Token {
        (self.state.fault, self.state.at) = (fault, end);
        Token { terminal: Terminal::INVALID, span: Span::new(from, end) }
    }

    /// Stops at `at` until there is more input.
    #[inline(always)]
    fn wait(&mut self, at: usize) -> Token {
        self.state.at = at;
        Token { terminal: Terminal::END, span: Span::new(at, at) }
    }

    #[inline(always)]
    fn end(&mut self) -> Token {
        let token = self.wait(self.input.len());
        if self.definition.lex_table().modes > 1
            && let Some(span) = self.state.modes.close_skip()
        {
            self.state.fault = LexError::Unfinished;
            self.state.start = self.definition.lex_table().start(self.state.entry, self.state.modes.current());
            return Token { terminal: Terminal::INVALID, span };
        }
        token
    }
}

/// Where the token ends, if its `%finish` function names a character boundary in the input.
#[inline(always)]
fn finish(definition: impl LexerDefinition, finisher: u32, input: &[u8], span: Span) -> Option<usize> {
    let end = span.end.checked_add(definition.finish(finisher, input, span)?)?;
    let splits_char = definition.lex_table().utf8 && input.get(end).is_some_and(|byte| byte & 0xc0 == 0x80);
    (end <= input.len() && !splits_char).then_some(end)
}

/// A lexer that leaves out the fast scan, which is most of its code.
struct SlowLexer<'i, L, const N: usize>(Lexer<'i, L, N>);

impl<E, L: LexerDefinition, const N: usize> TokenSource<E> for SlowLexer<'_, L, N> {
    type Payload = ();

    #[inline(always)]
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> (Token, ()) {
        (self.0.advance::<true, true>(false, can_take, |_, _| {}), ())
    }

    fn fault(&mut self) -> LexError<E> {
        self.0.fault()
    }

    #[inline(always)]
    fn examine(&self, token: Token) -> Found {
        TokenSource::<E>::examine(&self.0, token)
    }
}

impl<'i, E, L: LexerDefinition, const N: usize> TokenSource<E> for Lexer<'i, L, N> {
    type Payload = ();

    const CAN_RESTART: bool = true;

    #[inline(always)]
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> (Token, ()) {
        (self.advance::<true, true>(true, can_take, |_, _| {}), ())
    }

    #[inline(always)]
    fn fault(&mut self) -> LexError<E> {
        match self.state.fault {
            LexError::NoMatch => LexError::NoMatch,
            LexError::Unfinished => LexError::Unfinished,
            LexError::TooDeep => LexError::TooDeep,
            LexError::User(never) => match never {},
        }
    }

    #[inline(always)]
    fn examine(&self, Token { terminal, span }: Token) -> Found {
        let failed_scans = self.definition.lex_table().far.map(|_| self.state.failed_scans.clone());
        examine::examine(self.definition, self.state.start, self.input, terminal, (span.start, span.end), failed_scans)
    }

    #[inline(always)]
    fn restarted(&self) -> Option<impl TokenSource<E> + use<'i, E, L, N>> {
        Some(SlowLexer(Self::new(self.definition, self.input, self.state.entry)))
    }

    #[inline(always)]
    fn fork(&self) -> Option<Self> {
        let has_other_way = self.definition.lex_table().has_contextual || self.edits_change_modes();
        (has_other_way && self.state.modes.depth() <= MOST_FORKED_MODES).then(|| self.clone())
    }

    #[cfg(feature = "alloc")]
    fn mode_effect(&self, terminal: Terminal, text: &str) -> crate::base::ModeEffect {
        self.effect_of_insertion(terminal, text)
    }

    #[cfg(feature = "alloc")]
    fn after_insertion(&self, terminal: Terminal, text: &str) -> Option<Self> {
        let mut lexer = self.changes_mode(terminal).then(|| self.clone())?;
        lexer.insert(terminal, text);
        Some(lexer)
    }

    #[cfg(feature = "alloc")]
    fn after_deletion(&self, token: Token) -> Option<Self> {
        let mut lexer = self.changes_mode(token.terminal).then(|| self.clone())?;
        lexer.pass_over(token, |_, _| {});
        Some(lexer)
    }

    #[cfg(feature = "alloc")]
    fn key(&self) -> Option<[usize; 3]> {
        let LexerState { at, modes, .. } = &self.state;
        (self.edits_change_modes() && modes.depth() <= MOST_FORKED_MODES).then(|| [*at, modes.depth(), modes.hash()])
    }
}
