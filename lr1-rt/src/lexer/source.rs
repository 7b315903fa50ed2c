//! The generated lexer as a driver's source of tokens.

use super::{Lexer, LexerDefinition, Scanning, examine};
use crate::base::{Found, LexError, Terminal, Token, TokenSource};

/// Repair copies the lexer for every token, which inside more modes than this would be slow.
const MOST_FORKED_MODES: usize = 256;

/// A lexer that leaves out the fast scan, which is most of its code.
struct SlowLexer<'i, L: LexerDefinition, const N: usize>(Lexer<'i, L, N>);

impl<E, L: LexerDefinition, const N: usize> TokenSource<E> for SlowLexer<'_, L, N> {
    type Payload = ();

    #[inline(always)]
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> (Token, ()) {
        (self.0.advance::<true>(Scanning::Full, can_take, |_| false), ())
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

    const CAN_RESTART: bool = !L::FOLLOWS_ACTIONS;
    const FOLLOWS_ACTIONS: bool = L::FOLLOWS_ACTIONS;

    #[inline(always)]
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> (Token, ()) {
        (self.advance::<true>(Scanning::PassingBlanks, can_take, |_| false), ())
    }

    #[inline(always)]
    fn fault(&mut self) -> LexError<E> {
        match self.state.fault {
            LexError::NoMatch => LexError::NoMatch,
            LexError::Unfinished => LexError::Unfinished,
            LexError::TooDeep => LexError::TooDeep,
            LexError::Layout { owner, is_open } => LexError::Layout { owner, is_open },
            LexError::User(never) => match never {},
        }
    }

    #[inline(always)]
    fn examine(&self, Token { terminal, span }: Token) -> Found {
        let failed_scans = self.definition.lex_table().far.map(|_| self.state.failed_scans.clone());
        examine::examine(self.definition, self.state.start, self.input, terminal, (span.start, span.end), failed_scans)
    }

    #[inline(always)]
    fn guess(&mut self, can_take: impl FnMut(Terminal) -> bool) -> (Token, ()) {
        self.state.is_guessing = L::FOLLOWS_ACTIONS;
        let next = TokenSource::<E>::next(self, can_take);
        self.state.is_guessing = false;
        next
    }

    #[inline(always)]
    fn has_layout(&self) -> bool {
        self.definition.layout().is_some()
    }

    #[inline(always)]
    fn note_skipped(&mut self, token: Token) {
        self.take_back_block_token(token);
    }

    #[inline(always)]
    fn restarted(&self) -> Option<impl TokenSource<E> + use<'i, E, L, N>> {
        Some(SlowLexer(Self::new(self.definition, self.input, self.state.entry)))
    }

    #[inline(always)]
    fn fork(&self) -> Option<Self> {
        let has_other_way = self.definition.lex_table().has_contextual || self.is_changed_by_edits();
        (has_other_way && self.state.modes.depth() <= MOST_FORKED_MODES).then(|| self.clone())
    }

    #[cfg(feature = "alloc")]
    fn mode_effect(&self, terminal: Terminal, text: &str) -> crate::base::ModeEffect {
        self.effect_of_insertion(terminal, text)
    }

    #[cfg(feature = "alloc")]
    fn after_insertion(&self, terminal: Terminal, text: &str) -> Option<Self> {
        let mut lexer = (self.definition.layout().is_some() || self.changes_mode(terminal)).then(|| self.clone())?;
        lexer.insert(terminal, text);
        (lexer.key() != self.key()).then_some(lexer)
    }

    #[cfg(feature = "alloc")]
    fn after_deletion(&self, token: Token) -> Option<Self> {
        let mut lexer =
            (self.definition.layout().is_some() || self.changes_mode(token.terminal)).then(|| self.clone())?;
        lexer.delete(self.plain(token), &mut |_| {});
        Some(lexer)
    }

    #[cfg(feature = "alloc")]
    fn key(&self) -> Option<[usize; 3]> {
        (self.is_changed_by_edits() && self.state.modes.depth() <= MOST_FORKED_MODES).then(|| self.key())
    }
}

impl<L: LexerDefinition, const N: usize> Lexer<'_, L, N> {
    /// Whether the tokens after an edit may differ from those that were read without it.
    #[inline(always)]
    fn is_changed_by_edits(&self) -> bool {
        self.edits_change_modes() || self.definition.layout().is_some() || L::FOLLOWS_ACTIONS
    }
}
