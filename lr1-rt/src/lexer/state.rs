//! What a lexer remembers between two tokens, and how a push parser carries that from one chunk to the next.

use super::failed_scans::FailedScans;
use super::full_scan::Scan;
use super::modes::Modes;
use super::{BYTE_ORDER_MARK, LayoutRoom, Lexer, LexerDefinition, WithoutLayout};
use crate::base::{LexError, Span};

/// All that a [`Lexer`] remembers, apart from its input.
#[derive(Clone, Debug)]
pub struct LexerState<const N: usize, R: LayoutRoom = WithoutLayout> {
    pub(super) at: usize,
    pub(super) entry: u32,
    /// The automaton's start for the entry point and the current mode.
    pub(super) start: u32,
    pub(super) fault: LexError<core::convert::Infallible>,
    pub(super) modes: Modes<N>,
    pub(super) failed_scans: FailedScans,
    /// The scan that the end of a chunk cut short.
    pub(super) pending: Option<Scan>,
    /// The length that the input must have before a `%finish` function is asked again.
    pub(super) retry_from: usize,
    /// Whether the input has lost its start.
    pub(super) has_dropped: bool,
    /// The last byte that it has lost, if the lexer has conditions.
    pub(super) last_dropped: Option<u8>,
    /// Whether the last call has waited for a look-ahead.
    pub(super) is_undecided: bool,
    /// See [`guess`](crate::base::TokenSource::guess).
    pub(super) is_guessing: bool,
    pub(super) lines: R::Lines<N>,
}

impl<const N: usize, R: LayoutRoom> LexerState<N, R> {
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
            last_dropped: None,
            is_undecided: false,
            is_guessing: false,
            lines: Default::default(),
        };
        Self { definition, input, state }
    }

    /// Goes on from a saved state. The input is as it was, or longer if no call has taken it to be whole.
    #[inline(always)]
    pub fn resume(definition: L, input: &'i [u8], state: LexerState<N, L::Room>) -> Self {
        Self { definition, input, state }
    }

    /// Where the lexer stands.
    pub fn place(&self) -> &LexerState<N, L::Room> {
        &self.state
    }

    /// Lets go of the input, of which the first `dropped` bytes will be gone on [`Lexer::resume`].
    /// They end at or before [`LexerState::offset`]. Spans count from the new start, and that of
    /// [`LexerState::open_skip`] is cut off there.
    pub fn suspend(self, dropped: usize) -> LexerState<N, L::Room> {
        let last_dropped = self.byte_before(dropped);
        let mut state = self.state;
        if dropped > 0 {
            if L::HAS_LAYOUT
                && let Some(layout) = self.definition.layout()
            {
                state.lines.pass_gap(layout, self.input, state.at);
                state.lines.shift(dropped);
            }
            state.last_dropped = last_dropped;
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

    /// The offset of the first byte that the lexer or its errors may still need.
    pub(crate) fn first_needed(&self) -> usize {
        let heredoc = self.definition.layout().and_then(|_| self.state.lines.heredocs.first());
        // The error for a comment that stays open points at its start.
        let unread = self.state.open_skip().map_or(self.state.at, |opener| opener.start);
        heredoc.map_or(unread, |opener| opener.start.min(unread))
    }

    /// The byte before `at`, unless the input starts there. Only conditions ask for it.
    #[inline(always)]
    pub(super) fn byte_before(&self, at: usize) -> Option<u8> {
        if !L::HAS_CONDITIONS {
            return None;
        }
        match &self.input[..at] {
            [] => self.state.last_dropped,
            BYTE_ORDER_MARK if !self.state.has_dropped => None,
            [.., last] => Some(*last),
        }
    }
}
