//! What a tree keeps of its parse, so that a reparse can start and stop in the middle of the input.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::store::Key;
use crate::engine::{Parser, Tables};
use crate::errors::RawRepair;
use crate::lexer::{Lexer, LexerDefinition, SavedLexer};
use crate::tables::State;

#[derive(Clone)]
pub(crate) struct History {
    /// The state in which the parse has started, which tells the entry point.
    pub start: State,
    /// In order. The first is at the start of the input.
    pub checkpoints: Vec<Checkpoint>,
    /// The edits for each of the tree's errors.
    pub repairs: Vec<Option<RawRepair>>,
    /// In order. There are none while the input has no error.
    pub unrepaired: Vec<Milestone>,
}

/// A parser and its lexer just after a token. Two that are equal take any further text alike.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Snapshot {
    pub states: Box<[State]>,
    pub lexer: SavedLexer,
}

impl Snapshot {
    /// It gives `None` inside a fork, and wherever the lexer [cannot be saved](Lexer::save).
    pub fn of<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
        parser: &Parser<'_, T, N>,
        lexer: &Lexer<'_, L, M>,
    ) -> Option<Self> {
        let lexer = lexer.save().filter(|_| parser.is_deterministic())?;
        Some(Self { states: parser.under().iter().copied().chain([parser.position.top]).collect(), lexer })
    }
}

/// The start of a *segment*, which is the text and the chunks up to the next checkpoint.
#[derive(Clone)]
pub(crate) struct Checkpoint {
    pub offset: usize,
    /// The lexer has read no byte from here on for the tokens of the segment.
    pub reach: usize,
    /// The segment's first chunk.
    pub chunk: usize,
    pub snapshot: Snapshot,
    /// One for each state but the first.
    pub symbols: Box<[Symbol]>,
}

/// A symbol on the stack at a checkpoint.
#[derive(Clone, Copy)]
pub(crate) struct Symbol {
    pub start: SymbolStart,
    pub context: Context,
}

/// Where a symbol's text starts. It is stated so that no edit in another segment makes it wrong.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SymbolStart {
    /// It has no text.
    Empty,
    /// This many bytes before the checkpoint, in the segment that ends there.
    Before(u32),
    /// The checkpoint before this one says where.
    Earlier,
}

/// What a later reduction makes of its symbols. Their entries depend on nothing else that comes after them. A symbol's
/// *position* is its place on the stack, counted from 1.
#[derive(Clone, Copy)]
pub(crate) struct Context {
    /// The key of the first child of the node that they go into.
    pub parent: Key,
    /// A symbol's position plus this is the index of its slot. The sum wraps.
    pub slots: u32,
}

impl Context {
    /// That of the root.
    pub const NO_PARENT: Self = Self { parent: Key(u32::MAX), slots: 0 };
}

/// A place on the way of a parse with no repairs.
#[derive(Clone)]
pub(crate) struct Milestone {
    pub offset: usize,
    pub snapshot: Snapshot,
    /// It is there if the parse gets from here to the next milestone, and is as [`Checkpoint::reach`].
    pub reach: Option<usize>,
}

/// The checkpoints at which a reparse may stop, and that it has not passed.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'h>(pub &'h [Checkpoint]);

impl<'h> Goal<'h> {
    pub const NONE: Self = Self(&[]);

    /// The checkpoints that lie after `offset`.
    pub fn after(self, offset: usize) -> Self {
        Self(&self.0[self.0.partition_point(|checkpoint| checkpoint.offset <= offset)..])
    }

    /// Where the next lies.
    #[inline]
    pub fn offset(self) -> usize {
        self.0.first().map_or(usize::MAX, |checkpoint| checkpoint.offset)
    }

    /// Passes the checkpoints up to `offset`, where a token ends. If the parser is in step with one there, it gives that.
    pub fn pass<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
        &mut self,
        offset: usize,
        parser: &Parser<'_, T, N>,
        lexer: &Lexer<'_, L, M>,
    ) -> Option<&'h Checkpoint> {
        let (passed, rest) = self.0.split_at(self.0.iter().take_while(|it| it.offset <= offset).count());
        self.0 = rest;
        let last = passed.last().filter(|it| (it.offset, it.symbols.len()) == (offset, parser.position.depth))?;
        (Snapshot::of(parser, lexer)? == last.snapshot).then_some(last)
    }
}
