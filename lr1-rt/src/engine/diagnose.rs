//! From a token that the parser did not take to the error.
//!
//! The error is the one that a canonical LR(1) parser would give, whichever method made the tables.

use super::{Parser, Stop, Tables};
use crate::base::{LexError, Span, Terminal, Token};
use crate::errors::{ActionError, ChosenWords, ErrorKind, RawError, TerminalSet};
use crate::tables::Wording;

impl<T: Tables, const N: usize> Parser<'_, T, N> {
    /// The error for a `token` at which the step has stopped. `lex_error` counts only if the token is invalid.
    #[inline(always)]
    pub(crate) fn diagnose<E>(self, stop: Stop<E>, token: Token, lex_error: LexError<E>) -> RawError<E> {
        let failed_action = match stop {
            Stop::Halted => return RawError::too_deep(token.span, N),
            Stop::ConversionFailed(error) => return RawError::from_action(error),
            Stop::FailedBeforeShift(error) | Stop::FailedAfterShift(error) => Some(error),
            Stop::Accepted | Stop::Rejected => None,
        };
        self.diagnose_lookahead(failed_action, token.terminal, token.span, lex_error)
    }

    /// The error for a token that was not shifted. It takes the token in parts, because a whole one would be passed
    /// in memory, and the parser's loop would then store every token there.
    #[cold]
    #[inline(never)]
    fn diagnose_lookahead<E>(
        mut self,
        failed_action: Option<ActionError<E>>,
        terminal: Terminal,
        span: Span,
        lex_error: LexError<E>,
    ) -> RawError<E> {
        self.rewind();
        // A default reduction may run an action that a canonical parser never reaches, as the token is wrong.
        if let Some(error) = failed_action
            && self.reborrow().can_take(terminal)
        {
            return RawError::from_action(error);
        }
        let kind = match (terminal, lex_error) {
            (Terminal::END, _) => ErrorKind::UnexpectedEnd,
            (Terminal::INVALID, LexError::NoMatch) => ErrorKind::InvalidToken,
            (Terminal::INVALID, LexError::Unfinished) => ErrorKind::UnfinishedToken,
            (Terminal::INVALID, LexError::TooDeep) => return RawError::too_deep(span, N),
            (Terminal::INVALID, LexError::User(error)) => return RawError::from_action((span, error)),
            _ => ErrorKind::UnexpectedToken,
        };
        let (tables, expected) = (self.tables, self.reborrow().expected());
        let words = tables.vocabulary().wording.map(|wording| self.choose_words(wording, terminal, &expected));
        RawError::syntax(kind, Token { terminal, span }, expected, words)
    }

    /// The error for a `token` that a probe has rejected, and that was not fed.
    pub(crate) fn diagnose_unfed<E>(mut self, token: Token, lex_error: LexError<E>) -> RawError<E> {
        self.mark();
        self.diagnose_lookahead(None, token.terminal, token.span, lex_error)
    }

    /// The error for an action that failed with no lookahead, once the next `token` is known. A canonical parser
    /// would have looked at that token first, so if it is wrong, it is the error.
    pub(crate) fn diagnose_action<E>(
        mut self,
        error: ActionError<E>,
        token: Token,
        lex_error: LexError<E>,
    ) -> RawError<E> {
        self.mark();
        self.diagnose_lookahead(Some(error), token.terminal, token.span, lex_error)
    }

    /// Finds the `%message` for the terminal `found`, and the `%name`s of the rules that were expected.
    fn choose_words(mut self, wording: &Wording<'_>, found: Terminal, expected: &TerminalSet) -> ChosenWords {
        let messages = wording.situation(self.reborrow().state_after_defaults()).messages;
        let message = messages.iter().find(|message| message.0 == found).or(messages.first());
        let mut words = ChosenWords::new(wording, message.map(|message| message.1), expected.clone());
        for (index, rule) in (0..u16::MAX).zip(wording.rules) {
            let starts_rule = |&terminal: &Terminal| {
                words.lists(terminal)
                    && wording.situation(self.reborrow().probe(terminal).1).rules.contains(&index.into())
            };
            if rule.first.iter().all(|&terminal| expected.contains(terminal)) && rule.first.iter().any(starts_rule) {
                words.name_rule(index, rule.first);
            }
        }
        words
    }
}
