//! From a token that the parser did not take to the error.
//!
//! The error is the one that a canonical LR(1) parser would give, whichever method made the tables.

use super::{ForkRoom, Parser, Stop, Tables};
use crate::base::{Evidence, Flaw, LexError, Span, Terminal, Token};
use crate::errors::{ActionError, ErrorKind, RawError, Syntax};

impl<T: Tables, const N: usize> Parser<'_, T, N> {
    /// The error for a `token` at which the step has stopped.
    #[inline(always)]
    pub(crate) fn diagnose<E>(self, stop: Stop<E>, token: Token, evidence: Evidence<E>) -> RawError<E> {
        let failed_action = match stop {
            Stop::Halted => return RawError::too_deep(token.span, N),
            Stop::Failed(error) => return RawError::from_action(error),
            Stop::Forking(span, fault) if T::Forking::MAY_FORK => return RawError::forking(span, fault),
            Stop::FailedBeforeShift(error) | Stop::FailedAfterShift(error) => Some(error),
            Stop::Accepted | Stop::Rejected | Stop::Forking(..) => None,
        };
        self.diagnose_lookahead(failed_action, token.terminal, token.span, evidence)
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
        evidence: Evidence<E>,
    ) -> RawError<E> {
        self.rewind();
        // A default reduction may run an action that a canonical parser never reaches, as the token is wrong.
        if let Some(error) = failed_action
            && self.reborrow().can_take(terminal)
        {
            return RawError::from_action(error);
        }
        let (mut text, found) = (evidence.found, self.tables.plain(Token { terminal, span }).terminal);
        let kind = match (terminal, evidence.lex_error) {
            // A grammar with a layout has words for it. The test spares the others this code.
            (Terminal::INVALID, LexError::Layout { owner, is_open }) if self.tables.vocabulary().wording.is_some() => {
                text.flaw = Flaw::Layout(owner);
                if is_open { ErrorKind::UnfinishedToken } else { ErrorKind::InvalidToken }
            }
            (Terminal::END, _) => ErrorKind::UnexpectedEnd,
            (Terminal::INVALID, LexError::NoMatch | LexError::Layout { .. }) => ErrorKind::InvalidToken,
            (Terminal::INVALID, LexError::Unfinished) => ErrorKind::UnfinishedToken,
            (Terminal::INVALID, LexError::TooDeep) => return RawError::too_deep(span, N),
            (Terminal::INVALID, LexError::User(error)) => return RawError::from_action((span, error)),
            _ => ErrorKind::UnexpectedToken,
        };
        let mut expected = self.reborrow().expected();
        // The token would fit, if it did not start a line.
        if found != terminal && expected.contains(found) {
            expected.remove(found);
            text.flaw = Flaw::Layout(Terminal::END);
        }
        let opener = self.opener_below(self.position.depth, usize::MAX).filter(|it| expected.contains(it.closer));
        let words = self.choose_words(found, text.flaw, &expected);
        RawError::syntax(span, Syntax { kind, found, text, expected, words, opener })
    }

    /// The error for a `token` that a probe has rejected, and that was not fed.
    pub(crate) fn diagnose_unfed<E>(mut self, token: Token, evidence: Evidence<E>) -> RawError<E> {
        self.mark();
        self.diagnose_lookahead(None, token.terminal, token.span, evidence)
    }

    /// The error for an action that failed with no lookahead, once the next `token` is known. A canonical parser
    /// would have looked at that token first, so if it is wrong, it is the error.
    pub(crate) fn diagnose_action<E>(
        mut self,
        error: ActionError<E>,
        token: Token,
        evidence: Evidence<E>,
    ) -> RawError<E> {
        self.mark();
        self.diagnose_lookahead(Some(error), token.terminal, token.span, evidence)
    }
}
