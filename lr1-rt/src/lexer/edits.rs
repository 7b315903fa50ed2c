//! What a lexer does where repair edits its text. It goes on as if the text had been changed.

use super::full_scan::Scan;
use super::{Lexer, LexerDefinition, LexerState, Skip};
use crate::base::{ModeEffect, Span, Terminal, Token};
use crate::tables::Conditions;

/// A quote's partner is looked for this far along its line.
const LONGEST_LINE: usize = 400;

/// A place inside a token at which it could end.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    /// The part before that place.
    pub token: Token,
    /// The number of the text that has to be added, if the part is no match without it.
    pub closing: Option<u32>,
}

impl<'i, L: LexerDefinition, const N: usize> Lexer<'i, L, N> {
    /// Where the last token with some text ends, and how many empty tokens have come since.
    pub(crate) fn last_end(&self) -> (usize, u32) {
        let lines = &self.state.lines;
        self.definition.layout().map_or((self.state.at, 0), |_| (lines.last_end, lines.empty_tokens))
    }

    /// Lexers with equal keys give the same tokens from here on.
    pub(super) fn key(&self) -> [usize; 3] {
        let LexerState { at, modes, lines, .. } = &self.state;
        [*at, modes.depth(), modes.hash() ^ self.definition.layout().map_or(0, |_| lines.key())]
    }

    /// Whether the lexer is in a mode, other than `main`, in which a space is text and is not skipped.
    pub(crate) fn is_in_string(&mut self) -> bool {
        let table = self.definition.lex_table();
        let mut scan = Scan::new(table, self.state.start, 0);
        scan.step(table, b" ");
        self.state.modes.current() != 0 && table.owner(table.special(scan.outcome).plain) != Terminal::SKIP
    }

    /// How many modes have been pushed.
    pub(crate) fn mode_depth(&self) -> usize {
        self.state.modes.depth()
    }

    /// Whether `terminal` pushes or pops a mode anywhere.
    pub(crate) fn changes_mode(&self, terminal: Terminal) -> bool {
        let table = self.definition.lex_table();
        let mut specials = (table.first_special..table.outcomes).map(|outcome| table.special(outcome));
        self.edits_change_modes() && specials.any(|special| special.plain == terminal.0 && special.mode_change != 0)
    }

    /// Whether what follows `closer` would be lexed in another mode than this one.
    pub(crate) fn is_left_by(&self, closer: Terminal) -> bool {
        self.state.modes.differs_from_outer() && self.changes_mode(closer)
    }

    pub(super) fn effect_of_insertion(&self, terminal: Terminal, text: &str) -> ModeEffect {
        let Some(mut after) = self.changes_mode(terminal).then(|| self.clone()) else { return ModeEffect::None };
        after.insert(terminal, text);
        let rest = self.input[self.state.at..].iter().skip_while(|byte| byte.is_ascii_whitespace());
        let line = rest.take(LONGEST_LINE).take_while(|byte| !matches!(byte, b'\n' | b'\r'));
        let has_partner = line.filter(|&byte| text.as_bytes().last() == Some(byte)).count() % 2 == 1;
        match after.state.modes.depth() > self.state.modes.depth() {
            _ if after.state.start == self.state.start => ModeEffect::None,
            true if !has_partner => ModeEffect::Opens,
            _ => ModeEffect::Balances,
        }
    }

    /// Changes the layout and the mode as `text` would, if it were lexed here as `terminal`.
    pub(crate) fn insert(&mut self, terminal: Terminal, text: &str) {
        let definition = self.definition;
        let (table, text, start) = (definition.lex_table(), text.as_bytes(), self.state.start);
        if L::HAS_LAYOUT
            && let Some(layout) = definition.layout()
        {
            self.state.lines.insert(layout, terminal);
        }
        if !self.edits_change_modes() {
            return;
        }
        let mut scan = Scan::new(table, start, 0);
        while scan.at < text.len() && scan.step(table, text) {}
        let best = table.keyword_or(scan.outcome, start, text, 0, scan.end);
        let mut choices = core::iter::successors(Some(best), |&choice| table.special(choice).otherwise);
        let is_own = |&outcome: &u32| table.special(outcome).plain == terminal.0;
        // A closing quote may have another pattern in each mode, and `text` is then only one of its spellings.
        let closing =
            || (table.first_special..table.outcomes).filter(is_own).find(|&it| table.special(it).mode_change == 1);
        if let Some(outcome) = choices.find(is_own).or_else(closing)
            && let change @ 1.. = table.special(outcome).mode_change
        {
            let switches =
                definition.conditions().is_some_and(|it| it.of(table, outcome).has(Conditions::SWITCHES_MODE));
            self.change_mode(change, switches, None);
        }
    }

    /// Goes past the skips before `token`, and past that as if it were not there.
    pub(crate) fn delete(&mut self, token: Token, skipped: &mut dyn FnMut(Skip)) {
        let definition = self.definition;
        if !L::HAS_LAYOUT || !token.span.is_empty() {
            return self.pass_over(token, true, skipped);
        }
        let newline = definition.layout().and_then(|layout| Some(layout.indent?.newline));
        // An earlier edit may have changed the layout, so that this token no longer comes.
        let can_take = |terminal| terminal == token.terminal;
        if self.clone().next_with_skips(can_take, |_| {}) == token {
            self.next_with_skips(can_take, skipped);
            self.take_back_block_token(token);
            if newline == Some(token.terminal) && self.state.at < self.input.len() {
                self.state.lines.join();
            }
        }
    }

    /// Goes past the skips before `token`, and on to its end. The token changes no mode, and need not be one that the
    /// lexer would give.
    pub(crate) fn pass_over(&mut self, token: Token, is_deleted: bool, skipped: &mut dyn FnMut(Skip)) {
        let (definition, plain) = (self.definition, self.to_plain());
        definition.layout().inspect(|_| self.state.lines.is_paused = true);
        let (modes, start) = (self.state.modes.clone(), self.state.start);
        let read = self.next_with_skips(|terminal| plain(terminal) == token.terminal, skipped);
        if token.terminal == Terminal::INVALID {
            // The token for a comment that is never closed lies before the place that the lexer has reached.
            self.state.at = token.span.end.max(if read.span.end < self.state.at { self.state.at } else { 0 });
        } else {
            (self.state.modes, self.state.start, self.state.at) = (modes, start, token.span.end);
        }
        if L::HAS_LAYOUT
            && let Some(layout) = definition.layout()
        {
            let passed = Token { span: Span::new(token.span.start, self.state.at), ..token };
            self.state.lines.resume(layout, self.input, passed, is_deleted);
        }
    }

    /// Calls `visit` with each place at which the next token, which is `token`, could end sooner or be closed.
    pub(crate) fn endings(&self, token: Token, mut visit: impl FnMut(Ending) -> bool) {
        let (table, Some(completions)) = (self.definition.lex_table(), self.definition.completions()) else { return };
        let mut scan = Scan::new(table, self.state.start, token.span.start);
        while scan.at < token.span.end && scan.step(table, self.input) {
            let (terminal, closing) = match completions.of(table, scan.state) {
                _ if scan.end == scan.at => (table.owner(table.special(scan.outcome).plain), None),
                (_, None) => continue,
                completion => completion,
            };
            let token = Token { terminal, span: Span::new(scan.from, scan.at) };
            if terminal != Terminal::SKIP && !visit(Ending { token, closing }) {
                return;
            }
        }
    }
}
