//! What the lexer's loop needs to know of a grammar.

use core::cell::Cell;

use super::LayoutRoom;
use crate::base::{Finish, Hook, Span};
use crate::tables::{Completions, Conditions, Layout, LexTable};

/// A grammar's lexer: a generated type, or a reference to tables made at run time.
///
/// A module of format 1 has none of the parts that have a default.
pub trait LexerDefinition: Copy {
    /// Whether it has a [layout](Self::layout).
    type Room: LayoutRoom;

    /// These say which parts it may have. They are constants, so that even an unoptimised build leaves out the code for
    /// the others.
    const HAS_LAYOUT: bool = Self::Room::HAS_LINES;
    /// See [`Self::conditions`].
    const HAS_CONDITIONS: bool = false;
    /// See [`TokenSource::FOLLOWS_ACTIONS`](crate::base::TokenSource::FOLLOWS_ACTIONS).
    const FOLLOWS_ACTIONS: bool = false;
    /// Whether it has a [reach](Self::reach). Only a tree that can be reparsed has such a lexer.
    const NOTES_REACH: bool = false;

    /// The automaton.
    fn lex_table(&self) -> &LexTable<'_>;

    /// Runs the `%finish` function on the match `span` of `input`: how many more bytes belong to the token.
    fn finish(&self, finisher: u32, input: &[u8], span: Span) -> Option<usize>;

    /// What unfinished texts would have become.
    #[inline(always)]
    fn completions(&self) -> Option<&Completions<'_>> {
        None
    }

    /// What matches need besides their text.
    #[inline(always)]
    fn conditions(&self) -> Option<&Conditions<'_>> {
        None
    }

    /// The tokens that are made from lines.
    #[inline(always)]
    fn layout(&self) -> Option<&Layout<'_>> {
        None
    }

    /// Runs the user's code on the text `matched`, and on the input from `rest` on. It gives `None` if that code cannot
    /// run here, as one that reads a `%param` cannot where there is none.
    #[inline(always)]
    fn run(&self, _hook: Hook, _matched: Span, _rest: usize) -> Option<Finish> {
        None
    }

    /// The same lexer, whose hooks see the input only up to `end`. It is `None` if that splits a character.
    fn up_to(&self, _end: usize) -> Option<Self> {
        None
    }

    /// The furthest place to which a scan or a hook has come, where that may lie past its token.
    #[inline(always)]
    fn reach(&self) -> Option<&Cell<usize>> {
        None
    }

    /// Hears of such a place.
    #[inline(always)]
    fn note_reach(&self, offset: usize) {
        self.reach().into_iter().for_each(|reach| reach.set(reach.get().max(offset)));
    }
}

/// Runs the hooks that read `%param`s.
pub trait ParamHooks: Copy {
    /// Whether actions change those meanwhile.
    const FOLLOW_ACTIONS: bool = false;

    /// As [`LexerDefinition::run`].
    fn run(self, hook: Hook, matched: Span, rest: usize) -> Option<Finish>;
}

impl<F: Fn(Hook, Span, usize) -> Option<Finish> + Copy> ParamHooks for F {
    #[inline(always)]
    fn run(self, hook: Hook, matched: Span, rest: usize) -> Option<Finish> {
        self(hook, matched, rest)
    }
}

/// The hooks for a place that has no `%param`s.
#[inline(always)]
pub fn no_params(_: Hook, _: Span, _: usize) -> Option<Finish> {
    None
}
