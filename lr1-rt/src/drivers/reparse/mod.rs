//! Bringing a tree up to date after a change of its text.
//!
//! A tree has a checkpoint after about every kilobyte. The parser starts again at the last one before all that the change
//! may affect, and stops at the first after the change at which its stack and its lexer are as they were. The chunks of
//! this *window* are replaced, and those after it only move.
//!
//! A repair may lie far before its error, and the tree then tells nothing of how the text between them parses without it.
//! So [`unrepaired`] keeps that parse too, and has the last word on the first error.

mod change;
mod errors;
mod unrepaired;
mod window;

use alloc::vec::Vec;
use core::ops::Range;

use self::change::Change;
use self::errors::Errors;
use self::window::{Old, Window};
use super::repair::text::{HORIZON_BYTES, Repaired};
use super::tree::layout::Layout;
use super::tree::text::{Ending, Parsed};
use super::tree::{Shaped, TextParser, is_too_long};
use crate::engine::Tables;
use crate::lexer::{CHARACTER_BYTES, LexerDefinition};
use crate::tree::Tree;
use crate::tree::history::{Checkpoint, Goal, History, Milestone};

impl<T: Tables, L: LexerDefinition, S: Shaped<Kind: PartialEq>, const N: usize, const M: usize>
    TextParser<'_, '_, T, L, S, N, M>
{
    /// Takes the errors out of `tree`, updates its nodes, and gives the new errors. After `None` the tree is of no use, and
    /// the whole text has to be parsed.
    pub(crate) fn reparse<E>(&self, tree: &mut Tree<S::Kind, E>, replaced: Range<usize>) -> Option<Vec<Repaired<E>>> {
        let (input, Tree { store, errors, repairs, history }) = (self.lexer.input(), tree);
        let History { start, checkpoints, repairs: edits, unrepaired } = history.as_deref_mut()?;
        let change = Change::new(replaced, store.end(store.root()), input.len())?;
        let is_cut = |at: usize| self.lexer.boundary(at).is_none();
        if *start != self.start || is_cut(change.start) || is_cut(change.new_end) || is_too_long(input.len()) {
            return None;
        }
        repairs.clear();
        let errors = Errors(errors.drain(..).map(|error| error.into_raw()).zip(edits.drain(..)).collect());
        let mut reparse = Reparse { parser: self, old: Old { store, checkpoints }, unrepaired, errors };
        reparse.apply(change)?;
        reparse.confirm_first_error()?;
        Some(reparse.errors.0)
    }
}

struct Reparse<'a, 'i, T, L: LexerDefinition, S: Shaped, E, const N: usize, const M: usize> {
    parser: &'a TextParser<'a, 'i, T, L, S, N, M>,
    old: Old<'a, S::Kind>,
    unrepaired: &'a mut Vec<Milestone>,
    errors: Errors<E>,
}

impl<T: Tables, L: LexerDefinition, S: Shaped<Kind: PartialEq>, E, const N: usize, const M: usize>
    Reparse<'_, '_, T, L, S, E, N, M>
{
    fn apply(&mut self, change: Change) -> Option<()> {
        let mut first = self.old.checkpoints.iter().position(|checkpoint| checkpoint.reach > change.start)?;
        change.move_checkpoints(&mut self.old.checkpoints[first + 1..]);
        change.move_milestones(self.unrepaired);
        let mut past = change.new_end + CHARACTER_BYTES;
        if let Some(stale) = self.errors.apply(change) {
            (first, past) = (first.min(self.old.segment_at(stale.start)), past.max(stale.end + 1));
        }
        self.replace_window(first, past, Some(change))
    }

    /// Makes sure that the first error is that of a fresh parse, and that a correct text has none.
    fn confirm_first_error(&mut self) -> Option<()> {
        // A tie may start in a symbol that the window has changed.
        if let Some(place) = self.errors.place_of_leading_tie() {
            self.replace_window(self.old.segment_at(place), place + 1, None)?;
        }
        let Some(first_edit) = self.errors.first_edit() else {
            self.unrepaired.clear();
            return Some(());
        };
        let first = self.old.segment_at(first_edit);
        let Checkpoint { offset, ref snapshot, .. } = self.old.checkpoints[first];
        match unrepaired::next_error(self.parser, self.unrepaired, (offset, snapshot.clone()), Goal::NONE) {
            None => self.replace_window(first, self.errors.last_place() + 1, None),
            Some(error) => {
                if !self.errors.has_one_at(&error) {
                    self.replace_window(first, error.span().end + 1, None)?;
                }
                self.errors.put_first(error)
            }
        }
    }

    /// Parses from the checkpoint `first` or an earlier one, up to one that lies at `past` or later. The chunks after that
    /// move as `change` says, if they are still those of the old text.
    fn replace_window(&mut self, mut first: usize, past: usize, change: Option<Change>) -> Option<()> {
        let (parser, checkpoints) = (self.parser, &self.old.checkpoints[..]);
        let goal = Goal(&checkpoints[checkpoints.partition_point(|it| it.offset < past).max(first + 1)..]);
        let horizon = parser.repairs.map_or(usize::MAX, |_| past.saturating_add(HORIZON_BYTES));
        let Parsed { log, ending, errors } =
            match parser.parse_correct(parser.resume(&checkpoints[first]), goal, horizon) {
                Some(parsed) => parsed,
                None => {
                    // Repair also tries edits before the error.
                    first -= usize::from(first > 0 && parser.repairs.is_some());
                    let window = Window { parser, old: &self.old, first, goal };
                    match parser.repairs {
                        Some(repairs) => window.repair(repairs, (horizon, change), &self.errors, self.unrepaired)?,
                        None => parser.parse_resyncing(window.start(), goal)?,
                    }
                }
            };

        let (next, mut layout) = match ending {
            Ending::InStep(next) => (self.old.segment_at(next.offset), Layout::before(parser.shaped, next)),
            _ => {
                let unfinished = matches!(ending, Ending::Failed).then_some(parser.root);
                (checkpoints.len(), Layout::of_root(parser.shaped, parser.lexer.input().len(), unfinished))
            }
        };
        let is_finished =
            if next < checkpoints.len() { self.old.store.is_finished } else { matches!(ending, Ending::Accepted) };
        let (starts, window_start) = (Vec::from_iter(log.symbol_starts()), checkpoints[first].offset);
        layout.prepend(log);
        // The symbols before the window may have gone into other nodes than before, or got other fields.
        while !layout.fits_after(&checkpoints[first]) {
            first = first.checked_sub(1)?;
            layout.prepend(
                Window { parser, old: &self.old, first, goal: Goal(&checkpoints[first + 1..][..1]) }
                    .replay(&self.errors)?,
            );
        }
        self.errors.replace(window_start..checkpoints.get(next).map_or(usize::MAX, |it| it.offset), errors);
        self.old.splice(first..next, layout, &starts, change.map_or(0, Change::shift));
        self.old.store.is_finished = is_finished;
        Some(())
    }
}
