//! Parsing a part of the text that has errors, and putting a part into the tree.

use alloc::vec::Vec;
use core::iter::successors;
use core::ops::Range;

use super::change::Change;
use super::errors::Errors;
use super::unrepaired;
use crate::base::{Terminal, Token};
use crate::drivers::repair::text::{Horizon, Plan};
use crate::drivers::tree::layout::Layout;
use crate::drivers::tree::text::{Cursor, Ending, Parsed};
use crate::drivers::tree::{Log, Shaped, TextParser};
use crate::engine::Tables;
use crate::lexer::LexerDefinition;
use crate::tables::Repairs;
use crate::tree::history::{Checkpoint, Goal, Milestone, SymbolStart};
use crate::tree::store::{Place, Role, Store};

/// More new text than this is worth a longer search, and is never taken back.
const MOST_REVERTED_BYTES: usize = 256;

/// The tree as it stands.
pub(super) struct Old<'a, K> {
    pub store: &'a mut Store<K>,
    pub checkpoints: &'a mut Vec<Checkpoint>,
}

impl<K: Copy> Old<'_, K> {
    /// The index of the last checkpoint up to `offset`.
    pub fn segment_at(&self, offset: usize) -> usize {
        self.checkpoints.partition_point(|checkpoint| checkpoint.offset <= offset) - 1
    }

    /// Puts `layout` in the place of some segments. `starts` are those of the symbols at its end.
    pub fn splice(
        &mut self,
        segments: Range<usize>,
        layout: Layout<impl Shaped<Kind = K>>,
        starts: &[SymbolStart],
        shift: isize,
    ) {
        let end = self.checkpoints.get(segments.end).map_or(self.store.chunk_count(), |next| next.chunk);
        let replaced = self.checkpoints[segments.start].chunk..end;
        let (chunks, checkpoints) = layout.finish(replaced.start);
        if let Some(next) = self.checkpoints.get_mut(segments.end) {
            next.symbols.iter_mut().zip(starts).for_each(|(symbol, &start)| symbol.start = start);
        }
        if chunks.len() != replaced.len() {
            self.checkpoints[segments.end..]
                .iter_mut()
                .for_each(|later| later.chunk = later.chunk + chunks.len() - replaced.len());
        }
        self.checkpoints.splice(segments, checkpoints);
        self.store.splice(replaced, chunks, shift);
    }
}

/// A part of the text that has errors, from the checkpoint `first` to one of the `goal`.
pub(super) struct Window<'a, 'h, 'i, T, L: LexerDefinition, S: Shaped, const N: usize, const M: usize> {
    pub parser: &'a TextParser<'a, 'i, T, L, S, N, M>,
    pub old: &'a Old<'a, S::Kind>,
    pub first: usize,
    pub goal: Goal<'h>,
}

impl<'h, 'i, T: Tables, L: LexerDefinition, S: Shaped<Kind: PartialEq>, const N: usize, const M: usize>
    Window<'_, 'h, 'i, T, L, S, N, M>
{
    /// The parser at the start, with the first token of each symbol on its stack. Errors and repairs point at those.
    pub fn start<E>(&self) -> (Cursor<'i, T, L, N, M>, Log<S, E>) {
        let (store, checkpoints) = (&self.old.store, &self.old.checkpoints[..=self.first]);
        let (mut cursor, log) = self.parser.resume(&checkpoints[self.first]);
        let mut depth = cursor.position.depth;
        for checkpoint in checkpoints.iter().rev() {
            while let Some(symbols) = depth.checked_sub(1).and_then(|index| checkpoint.symbols.get(index..))
                && let Some(SymbolStart::Before(bytes)) =
                    symbols.iter().map(|it| it.start).find(|&it| it != SymbolStart::Empty)
                && let Some(leaf) = store.leaf_at(checkpoint.offset.saturating_sub(bytes as usize))
            {
                cursor.states.note_span(depth, store.span(leaf));
                depth -= 1;
            }
        }
        (cursor, log)
    }

    /// `change` is there if the tree is still that of the old text.
    pub fn repair<E>(
        &self,
        repairs: &Repairs<'_>,
        (horizon, change): (usize, Option<Change>),
        errors: &Errors<E>,
        milestones: &mut Vec<Milestone>,
    ) -> Option<Parsed<'h, S, E>> {
        let change = change.filter(|change| change.new_end - change.start <= MOST_REVERTED_BYTES);
        let pass = || self.start::<E>().0.into_pass(self.goal);
        let mut search = |known_errors| {
            let next_error =
                &mut |offset, snapshot| unrepaired::next_error(self.parser, milestones, (offset, snapshot), self.goal);
            Plan::up_to_goal(pass(), repairs, Some(Horizon { offset: horizon, known_errors, next_error }))
        };
        let mut plan = search(change.map(|_| errors.count_in(self.old.checkpoints[self.first].offset..horizon)));
        if let Some(change) = change.filter(|_| !plan.is_accepted) {
            let first_error = plan.errors.into_iter().next().map(|(error, _)| error);
            let old = self.old_tokens(change).take_while(|token| token.span.start < horizon);
            plan = first_error
                .and_then(|error| Plan::reverting(pass(), old, repairs, error))
                .unwrap_or_else(|| search(None));
        }
        let goal =
            if plan.is_accepted { self.goal.after(plan.edits.last().map_or(0, |edit| edit.after)) } else { Goal::NONE };
        // The plan stops where the states are in step. The tree needs more, and may so have come to errors that the plan lacks.
        self.parser.parse_repaired(self.start(), goal, plan, repairs).or_else(|| {
            let plan = Plan::of_text(self.start::<E>().0.into_pass(Goal::NONE), repairs);
            self.parser.parse_repaired(self.start(), Goal::NONE, plan, repairs)
        })
    }

    /// The tokens that the parser took for the old tree from the start on, at their places in the new text.
    fn old_tokens(&self, change: Change) -> impl Iterator<Item = Token> {
        let (store, shaped, count) = (&*self.old.store, self.parser.shaped, self.parser.tables.parse_table().terminals);
        let places =
            successors(Some(Place::first_of(self.old.checkpoints[self.first].chunk)), |&place| store.next(place));
        places.filter(|&place| store.entry(place).role() == Role::Token).filter_map(move |place| {
            let mut terminals = (0..count).map(Terminal).filter(|&it| it > Terminal::INVALID);
            let terminal = terminals.find(|&it| shaped.shape().of_terminal(it) == store.entry(place).kind)?;
            Some(Token { terminal, span: change.moved_span(store.span(place)) })
                .filter(|_| store.entry(place).kind != shaped.shape().error())
        })
    }

    /// The log of a segment whose text has not changed, with the repairs that it has.
    pub fn replay<E>(&self, errors: &Errors<E>) -> Option<Log<S, E>> {
        let parsed = match self.parser.repairs {
            Some(repairs) => {
                let edits = errors.edits_in(self.old.checkpoints[self.first].offset..self.goal.offset());
                self.parser.parse_repaired(
                    self.parser.resume(&self.old.checkpoints[self.first]),
                    self.goal,
                    Plan::of_edits(edits),
                    repairs,
                )
            }
            None => self.parser.parse_resyncing(self.parser.resume(&self.old.checkpoints[self.first]), self.goal),
        };
        parsed.filter(|parsed| matches!(parsed.ending, Ending::InStep(_))).map(|parsed| parsed.log)
    }
}
