//! How far a lexer has read, which tells a reparse whose tokens an edit may have changed.

use core::cell::Cell;

use super::{Lexer, LexerDefinition};
use crate::base::{Finish, Hook, Span};
use crate::tables::{Completions, Conditions, Layout, LexTable};

/// A scan reads the character after the last that it takes, which has at most this many bytes. The lexer looks no further
/// back than that either.
pub(crate) const CHARACTER_BYTES: usize = 4;

/// A lexer that keeps the furthest place to which any scan has come.
#[derive(Clone, Copy)]
pub(crate) struct NotingReach<'r, L> {
    pub definition: L,
    /// The length of the input.
    pub len: usize,
    pub reach: &'r Cell<usize>,
}

impl<L: LexerDefinition> NotingReach<'_, L> {
    /// How far a `%finish` function has read for its `answer`. Only the function knows, so it is asked again with ever
    /// more of the text. One that answers before it has seen its token's end might have read anything.
    fn reach_of(&self, hook: Hook, matched: Span, rest: usize, answer: Finish) -> usize {
        let answer_up_to = |end| self.definition.up_to(end)?.run(hook, matched, rest);
        let least = rest.saturating_add(answer.length().unwrap_or(0));
        let too_short = (rest..least).rev().take(CHARACTER_BYTES).chain([rest]).find_map(answer_up_to);
        if answer == Finish::Unfinished || too_short != Some(Finish::Unfinished) {
            return self.len;
        }
        let ends =
            core::iter::successors(Some(1_usize), |more| more.checked_mul(2)).map(|more| least.saturating_add(more));
        for end in ends.take_while(|&end| end < self.len) {
            match answer_up_to(end) {
                None | Some(Finish::Unfinished) => {}
                Some(early) if early == answer => return end,
                Some(_) => break,
            }
        }
        self.len
    }
}

impl<L: LexerDefinition> LexerDefinition for NotingReach<'_, L> {
    type Room = L::Room;

    const HAS_CONDITIONS: bool = L::HAS_CONDITIONS;
    const NOTES_REACH: bool = true;

    #[inline(always)]
    fn lex_table(&self) -> &LexTable<'_> {
        self.definition.lex_table()
    }

    #[inline(always)]
    fn finish(&self, finisher: u32, _: &[u8], span: Span) -> Option<usize> {
        self.run(Hook::Finisher(finisher), span, span.end)?.length()
    }

    #[inline(always)]
    fn completions(&self) -> Option<&Completions<'_>> {
        self.definition.completions()
    }

    #[inline(always)]
    fn conditions(&self) -> Option<&Conditions<'_>> {
        self.definition.conditions()
    }

    #[inline(always)]
    fn layout(&self) -> Option<&Layout<'_>> {
        self.definition.layout()
    }

    #[inline]
    fn run(&self, hook: Hook, matched: Span, rest: usize) -> Option<Finish> {
        let answer = self.definition.run(hook, matched, rest)?;
        if let Hook::Finisher(_) = hook {
            self.note_reach(self.reach_of(hook, matched, rest, answer));
        }
        Some(answer)
    }

    #[inline(always)]
    fn reach(&self) -> Option<&Cell<usize>> {
        Some(self.reach)
    }
}

impl<L: LexerDefinition, const N: usize> Lexer<'_, L, N> {
    /// The offset from which on no byte has been read since the last call. The end of the input counts as a byte.
    pub(crate) fn take_reach(&self) -> usize {
        self.definition.reach().map_or(0, Cell::take).max(self.state.at).saturating_add(CHARACTER_BYTES)
    }
}
