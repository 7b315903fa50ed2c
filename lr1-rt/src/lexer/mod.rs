//! The lexer's loop: text to tokens, by the longest match.
//!
//! [`fast_scan`] finds nearly every match, and is inlined into the parser against constant tables.
//! [`full_scan`] finds the rest. This file acts on a match: it looks up keywords, runs `%finish` functions and changes
//! modes. Where the best match may give way, [`choice`] picks one, with [`lookahead`]. [`layout`] adds the tokens that
//! are made from lines. [`own`] takes the tokens of a user's lexer instead.
//! After an error, [`examine`] looks at the wrong text again, and `edits` lets repair change it.
//! `reach` and `saved` are for a reparse.

mod choice;
mod definition;
#[cfg(feature = "alloc")]
mod edits;
mod examine;
mod failed_scans;
mod fast_scan;
mod full_scan;
mod layout;
mod lookahead;
mod modes;
mod own;
#[cfg(feature = "alloc")]
mod reach;
#[cfg(feature = "alloc")]
mod saved;
mod source;
mod state;
mod unfinished;

pub use definition::{LexerDefinition, ParamHooks, no_params};
#[cfg(feature = "alloc")]
pub(crate) use edits::Ending;
pub use layout::{LayoutRoom, WithLayout, WithoutLayout};
pub use own::{Classifier, IntoToken, OwnLexer, payload};
#[cfg(feature = "alloc")]
pub(crate) use reach::{CHARACTER_BYTES, NotingReach};
#[cfg(feature = "alloc")]
pub(crate) use saved::SavedLexer;
pub use state::LexerState;

use self::choice::{Chosen, Place};
use self::failed_scans::FailedScans;
use self::full_scan::Scan;
#[cfg(doc)]
use crate::base::TokenSource;
use crate::base::{LexError, Span, Terminal, Token};
use crate::tables::lexer::NO_MATCH;
use crate::tables::{Conditions, Layout};

/// A `%finish` function or a look-ahead cannot go on where it stopped, so asking it after every chunk would take quadratic
/// time. Once it has failed on this many bytes, it is asked again only when they have grown by a quarter.
const MOST_BYTES_ALWAYS_RETRIED: usize = 4096;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// How matches are looked for.
#[derive(Clone, Copy)]
enum Scanning {
    /// By the full scan alone, which takes the least code.
    Full,
    Fast,
    /// By the fast scan, which also passes over white space, and tells nobody.
    PassingBlanks,
}

/// A text that a `%skip` has matched.
#[derive(Clone, Copy, Debug)]
pub struct Skip {
    /// Where it is.
    pub span: Span,
    /// The skips are numbered as they are written. A byte-order mark has a number after all of theirs.
    pub number: u32,
    /// Whether it lies in a mode that an earlier skip has opened, as the rest of a nested comment does.
    pub is_inside: bool,
}

/// The tokens of a text. At most `N` modes are pushed, and `N` blocks indented. Without `alloc` their room is part of
/// the lexer, so a grammar with neither should say 0.
///
/// A clone goes on from the same place, and allocates only inside a mode or a block, or after a long back-up.
#[derive(Clone, Debug)]
pub struct Lexer<'i, L: LexerDefinition, const N: usize> {
    definition: L,
    input: &'i [u8],
    state: LexerState<N, L::Room>,
}

impl<'i, L: LexerDefinition, const N: usize> Lexer<'i, L, N> {
    pub(crate) fn input(&self) -> &'i [u8] {
        self.input
    }

    /// `token` with its own terminal, whether or not it starts a line.
    #[inline(always)]
    pub(crate) fn plain(&self, token: Token) -> Token {
        Token { terminal: self.to_plain()(token.terminal), ..token }
    }

    /// [`Self::plain`] for terminals, as a function that does not borrow the lexer.
    #[inline(always)]
    pub(crate) fn to_plain(&self) -> impl Fn(Terminal) -> Terminal + use<L, N> {
        let count = self.definition.layout().map(|_| self.definition.lex_table().terminals);
        move |terminal| count.map_or(terminal, |count| terminal.plain(count))
    }

    /// As [`TokenSource::next`], and calls `skipped` with each skip before the token.
    ///
    /// The spans of tokens and skips spell the input, with one exception: the invalid token for a
    /// comment that is never closed comes last, and has the span of an earlier skip, its opener.
    #[inline(always)]
    pub fn next_with_skips(&mut self, can_take: impl FnMut(Terminal) -> bool, skipped: impl FnMut(Skip)) -> Token {
        self.advance::<true>(Scanning::Fast, can_take, going_on(skipped))
    }

    /// The same. If it `implies_blanks`, `skipped` may not hear of white space.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn next_for_tree(
        &mut self,
        implies_blanks: bool,
        can_take: impl FnMut(Terminal) -> bool,
        skipped: impl FnMut(Skip),
    ) -> Token {
        let scanning = if implies_blanks { Scanning::PassingBlanks } else { Scanning::Fast };
        self.advance::<true>(scanning, can_take, going_on(skipped))
    }

    /// The next token by the lexer alone, or the next skip.
    pub(crate) fn next_piece(&mut self) -> Result<Token, Skip> {
        let mut skip = None;
        let token = self.advance::<true>(Scanning::Fast, |_| true, |found| skip.replace(found).is_none());
        skip.map_or_else(|| Ok(self.plain(token)), Err)
    }

    /// As [`Lexer::next_with_skips`], for an input that may go on: `None` if more of it could change
    /// the token. The scan then goes on where it stopped. UTF-8 input must end with a whole character.
    #[inline(always)]
    pub fn next_in_chunk(
        &mut self,
        can_take: impl FnMut(Terminal) -> bool,
        skipped: impl FnMut(Skip),
    ) -> Option<Token> {
        let token = self.advance::<false>(Scanning::Fast, can_take, going_on(skipped));
        Some(token).filter(|token| token.terminal != Terminal::END)
    }

    /// The next token. Unless the input `IS_WHOLE`, `END` means that more is needed. `stops_at` hears of each skip, and
    /// says whether to give it as a token.
    #[inline(always)]
    fn advance<const IS_WHOLE: bool>(
        &mut self,
        scanning: Scanning,
        can_take: impl FnMut(Terminal) -> bool,
        stops_at: impl FnMut(Skip) -> bool,
    ) -> Token {
        // A dev build gains nothing from a copy of the loop for each caller, and would spend much of its time on them.
        #[cfg(debug_assertions)]
        let (can_take, stops_at): (&mut dyn FnMut(Terminal) -> bool, &mut dyn FnMut(Skip) -> bool) =
            (&mut { can_take }, &mut { stops_at });
        self.find_token::<IS_WHOLE>(scanning, can_take, stops_at)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_token<const IS_WHOLE: bool>(
        &mut self,
        scanning: Scanning,
        mut can_take: impl FnMut(Terminal) -> bool,
        mut stops_at: impl FnMut(Skip) -> bool,
    ) -> Token {
        let (definition, input) = (self.definition, self.input);
        let (table, passes_blanks) = (definition.lex_table(), matches!(scanning, Scanning::PassingBlanks));
        let heredoc = if L::HAS_LAYOUT { definition.layout().and_then(|layout| layout.heredoc) } else { None };
        loop {
            let (start, mut from) = (self.state.start, self.state.at);
            let needs_full_scan = matches!(scanning, Scanning::Full)
                || (table.far.is_some() && from < self.state.failed_scans.until)
                || (!IS_WHOLE && self.state.pending.is_some_and(|scan| scan.from == from));
            let may_retry = table.has_finishers || L::HAS_CONDITIONS || L::HAS_LAYOUT;
            if !IS_WHOLE && may_retry && input.len() < self.state.retry_from {
                return self.wait(from);
            }
            let has_heredocs = L::HAS_LAYOUT && heredoc.is_some() && self.state.lines.heredocs.first().is_some();
            if L::HAS_LAYOUT
                && let Some(heredoc) = heredoc
                && (self.state.lines.heredocs.is_due || has_heredocs && IS_WHOLE && from == input.len())
            {
                return self.heredoc_body(heredoc, IS_WHOLE, &mut can_take);
            }
            let found = if needs_full_scan || has_heredocs {
                None
            } else {
                fast_scan::scan(definition, passes_blanks, start, input, &mut from)
            };
            if found.is_none() {
                crate::base::cold_call();
            }
            let (mut outcome, mut end) = match found {
                Some(found) => found,
                None if from >= input.len() => return if IS_WHOLE { self.end(&mut can_take) } else { self.wait(from) },
                None => match self.scan_fully::<IS_WHOLE>(from) {
                    (_, true) if !IS_WHOLE => return self.wait(from),
                    (Scan { outcome: NO_MATCH, at, .. }, is_open) => {
                        if from == 0 && !self.state.has_dropped {
                            if input.starts_with(BYTE_ORDER_MARK) {
                                let span = Span::new(0, BYTE_ORDER_MARK.len());
                                self.state.at = span.end;
                                if L::HAS_LAYOUT {
                                    self.state.lines.ignore(input, span);
                                }
                                if stops_at(Skip { span, number: u32::MAX, is_inside: false }) {
                                    return Token { terminal: Terminal::SKIP, span };
                                }
                                continue;
                            } else if !IS_WHOLE && BYTE_ORDER_MARK.starts_with(input) {
                                return self.wait(from);
                            }
                        }
                        let fault = if is_open { LexError::Unfinished } else { LexError::NoMatch };
                        return self.unrecognised(fault, from, at.max(table.char_end(input, from)), &mut can_take);
                    }
                    (scan, _) => (scan.outcome, scan.end),
                },
            };
            let is_in_skip = matches!(scanning, Scanning::Fast) && table.modes > 1 && self.state.open_skip().is_some();
            outcome = table.keyword_or(outcome, start, input, from, end);
            let is_special = table.outcomes > table.first_special && outcome >= table.first_special;
            if is_special && table.special(outcome).otherwise.is_some() {
                match self.choose::<IS_WHOLE>(from, (outcome, end), &mut can_take) {
                    Chosen::Match(chosen) => (outcome, end) = chosen,
                    _ if !L::HAS_CONDITIONS => {}
                    Chosen::Nothing => return self.unrecognised(LexError::NoMatch, from, end, &mut can_take),
                    Chosen::Undecided => {
                        self.state.is_undecided = true;
                        return self.retry_later(from);
                    }
                }
            }
            let special = table.special(outcome);
            let condition =
                if L::HAS_CONDITIONS { definition.conditions().map(|it| it.of(table, outcome)) } else { None };
            let has = |flag| condition.is_some_and(|condition| condition.has(flag));
            if is_special {
                outcome = special.plain;
            }
            if outcome < table.terminals
                && let Some(token) = self.layout_before(Terminal(outcome), from, &mut can_take)
            {
                return token;
            }
            if is_special && let Some(finisher) = special.finisher {
                let length = definition.finish(finisher, input, Span::new(from, end));
                match length.and_then(|length| self.boundary(end.checked_add(length)?)) {
                    Some(finished) if IS_WHOLE || finished < input.len() => end = finished,
                    _ if IS_WHOLE => return self.unrecognised(LexError::Unfinished, from, input.len(), &mut can_take),
                    _ => return self.retry_later(from),
                }
            }
            if L::HAS_LAYOUT && has(Conditions::JOINS_LINES) {
                self.state.lines.ignore(input, Span::new(from, end));
            } else if L::HAS_LAYOUT && has_heredocs {
                let Some(cut) = self.cut_at_line_break(Span::new(from, end), IS_WHOLE) else { return self.wait(from) };
                (end, self.state.lines.heredocs.is_due) = cut;
            }
            let span = Span::new(from, end);
            if is_special && special.mode_change != 0 {
                let switches = L::HAS_CONDITIONS && has(Conditions::SWITCHES_MODE);
                let opening_skip = (outcome >= table.terminals && !switches).then_some(span);
                if !self.change_mode(special.mode_change, switches, opening_skip) {
                    return self.invalid(LexError::TooDeep, from, end);
                }
            }
            self.state.at = end;
            if outcome < table.terminals {
                return self.give(Token { terminal: Terminal(outcome), span });
            }
            crate::base::cold_path();
            if stops_at(Skip { span, number: outcome - table.terminals, is_inside: is_in_skip }) {
                return Token { terminal: Terminal::SKIP, span };
            }
        }
    }

    /// The match to take at `from`, where the `best` may give way.
    #[inline(always)]
    fn choose<const IS_WHOLE: bool>(
        &mut self,
        from: usize,
        best: (u32, usize),
        can_take: &mut impl FnMut(Terminal) -> bool,
    ) -> Chosen {
        let (definition, input, previous) = (self.definition, self.input, self.byte_before(from));
        let LexerState { start, is_guessing: is_guess, ref mut lines, .. } = self.state;
        let place = Place { input, is_whole: IS_WHOLE, start, from, previous, is_first_on_line: false, is_guess };
        if L::HAS_LAYOUT
            && let Some(layout) = definition.layout()
        {
            lines.pass_gap(layout, input, from);
            let place = Place { is_first_on_line: lines.follows_break(), ..place };
            let terminals = definition.lex_table().terminals;
            return choice::choose(definition, place, best, &mut |it| can_take(lines.mark(layout, it, terminals)));
        }
        choice::choose(definition, place, best, can_take)
    }

    /// `at`, if it is the boundary of a character in the input.
    #[inline(always)]
    pub(crate) fn boundary(&self, at: usize) -> Option<usize> {
        let splits_char =
            self.definition.lex_table().utf8 && self.input.get(at).is_some_and(|byte| byte & 0xc0 == 0x80);
        (at <= self.input.len() && !splits_char).then_some(at)
    }

    /// Tells the layout of a token, and gives that as the parser has to get it.
    #[inline(always)]
    fn give(&mut self, token: Token) -> Token {
        if !L::HAS_LAYOUT {
            return token;
        }
        let Some(layout) = self.definition.layout() else { return token };
        let lines = &mut *self.state.lines;
        let terminal = lines.mark(layout, token.terminal, self.definition.lex_table().terminals);
        let opens_heredoc = layout.heredoc.is_some() && layout.has_role(token.terminal, Layout::OPENS_HEREDOC);
        lines.take(layout, token);
        if opens_heredoc && !lines.is_paused && !lines.heredocs.open(token.span) {
            return self.invalid(LexError::TooDeep, token.span.start, token.span.end);
        }
        Token { terminal, ..token }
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
        self.definition.note_reach(scan.at);
        if table.far.is_some() {
            state.failed_scans = failed_scans;
        }
        if !IS_WHOLE {
            state.pending = is_open.then_some(scan);
        }
        (scan, is_open)
    }

    /// Pops a mode if `change` is 1, and else pushes the mode `change - 2`, or `switches` to it. Returns whether there
    /// was room.
    #[inline(always)]
    fn change_mode(&mut self, change: u32, switches: bool, opening_skip: Option<Span>) -> bool {
        let state = &mut self.state;
        if change == 1 {
            state.modes.pop();
        } else if switches && state.modes.depth() > 0 {
            state.modes.switch(change - 2);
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

    /// As [`Self::invalid`], for text that is a token to the layout. A layout token may come before it.
    #[inline(always)]
    fn unrecognised(
        &mut self,
        fault: LexError<core::convert::Infallible>,
        from: usize,
        end: usize,
        can_take: &mut impl FnMut(Terminal) -> bool,
    ) -> Token {
        if let Some(token) = self.layout_before(Terminal::INVALID, from, can_take) {
            return token;
        }
        let token = self.invalid(fault, from, end);
        self.give(token)
    }

    /// As [`Self::wait`], after work on the text from `from` that has to be done again.
    #[inline(always)]
    fn retry_later(&mut self, from: usize) -> Token {
        let tried = self.input.len() - from;
        self.state.retry_from = if tried < MOST_BYTES_ALWAYS_RETRIED { 0 } else { self.input.len() + tried / 4 };
        self.wait(from)
    }

    /// Stops at `at` until there is more input.
    #[inline(always)]
    fn wait(&mut self, at: usize) -> Token {
        self.state.at = at;
        Token { terminal: Terminal::END, span: Span::new(at, at) }
    }

    #[inline(always)]
    fn end(&mut self, can_take: &mut impl FnMut(Terminal) -> bool) -> Token {
        let token = self.wait(self.input.len());
        if self.definition.lex_table().modes > 1
            && let Some(span) = self.state.modes.close_skip()
        {
            self.state.fault = LexError::Unfinished;
            self.state.start = self.definition.lex_table().start(self.state.entry, self.state.modes.current());
            return Token { terminal: Terminal::INVALID, span };
        }
        self.layout_before(Terminal::END, self.input.len(), can_take).unwrap_or(token)
    }
}

/// Tells `skipped` of each skip, and stops at none.
#[inline(always)]
fn going_on(mut skipped: impl FnMut(Skip)) -> impl FnMut(Skip) -> bool {
    move |skip| {
        skipped(skip);
        false
    }
}
