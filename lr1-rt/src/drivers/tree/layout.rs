//! From a log to the entries of a tree.
//!
//! An entry says who its parent is and which binding names it, and an LR parser learns both only later. So the log is read
//! from its end. A record then takes its [`Context`] from a stack, and puts those of its symbols there.

use alloc::vec::Vec;

use super::Shaped;
use super::gaps::Gaps;
use super::log::{Log, Record, Step};
use super::writer::Writer;
use crate::base::Span;
use crate::tree::history::{Checkpoint, Context};
use crate::tree::store::{Chunk, Field, Key, Role};

/// A record gives its context to this many positions, whether or not it has so many symbols. Few have more.
const USUAL_SYMBOLS: usize = 8;

/// The part of a tree that has been laid out, from some place in the input to its end. It grows towards the start.
pub(crate) struct Layout<S: Shaped> {
    shaped: S,
    /// The kind of a root that is no sentence.
    unfinished: Option<S::Kind>,
    /// The first `depth` are those of the symbols that were on the stack at this place.
    contexts: Vec<Context>,
    depth: usize,
    writer: Writer<S::Kind>,
    /// The last comes first. Each counts the chunks that lie after it.
    checkpoints: Vec<Checkpoint>,
}

impl<S: Shaped> Layout<S> {
    /// For a whole input, which ends at `end`. A root that is `unfinished` has that kind.
    pub fn of_root(shaped: S, end: usize, unfinished: Option<S::Kind>) -> Self {
        let writer = Writer::new(end, shaped.shape().error());
        Self {
            shaped,
            unfinished,
            contexts: alloc::vec![Context::NO_PARENT],
            depth: 1,
            writer,
            checkpoints: Vec::new(),
        }
    }

    /// For what lies before a checkpoint whose own segment stays as it is.
    pub fn before(shaped: S, checkpoint: &Checkpoint) -> Self {
        let contexts = checkpoint.symbols.iter().map(|symbol| symbol.context).collect();
        Self { contexts, depth: checkpoint.symbols.len(), ..Self::of_root(shaped, checkpoint.offset, None) }
    }

    /// Whether the entries before `checkpoint`, at which this part starts, are still right.
    pub fn fits_after(&self, checkpoint: &Checkpoint) -> bool {
        let meaning = |context: Context, position| (context.parent, self.slot(context, position));
        let mut pairs = checkpoint.symbols.iter().zip(&self.contexts).zip(1..);
        pairs.all(|((old, &new), position)| meaning(old.context, position) == meaning(new, position))
    }

    /// Lays out a log that ends where this part starts.
    pub fn prepend<E>(&mut self, mut log: Log<S, E>) {
        if let Some(root) = self.unfinished.take() {
            log.give_up(root);
        }
        let Log { earlier, current, mut gaps, .. } = log;
        for segment in earlier.into_iter().chain([current]).rev() {
            self.prepend_records(&segment.records, &mut gaps);
            let parent = self.contexts[..self.depth].last().map_or(Key::ROOT, |context| context.parent);
            self.fill_gap(segment.offset, parent, &mut gaps);
            if let Some(mut checkpoint) = segment.checkpoint {
                self.writer.start_chunk(Key::ROOT);
                checkpoint.chunk = self.writer.chunks.len();
                checkpoint.symbols.iter_mut().zip(&self.contexts).for_each(|(symbol, it)| symbol.context = *it);
                self.checkpoints.push(checkpoint);
            }
        }
    }

    #[inline(never)]
    fn prepend_records(&mut self, mut records: &[Record<S::Kind>], gaps: &mut Gaps<S>) {
        if self.depth == 1 && self.contexts[0].parent == Context::NO_PARENT.parent {
            records = self.add_root(records);
        }
        let (mut records, mut pieces_end) = (records.iter().rev(), gaps.end());
        while let Some(mut record) = records.next() {
            let (context, position, mut end) = (self.contexts[self.depth - 1], self.depth as u32, record.end as usize);
            if record.step == Step::NoText {
                // White space comes after it only if its parent has a token before it. No node starts with white space.
                if Key::first_in(record.len) < context.parent {
                    end = self.writer.offset;
                }
                record = records.next().unwrap_or(record);
            }
            let (slot, first_child) = (self.slot(context, position), Key::first_in(position));
            let slots = record.bytes_or_row.wrapping_sub(position);
            if record.step == Step::Helper {
                self.replace_top(record.len, context.parent, slots.wrapping_add(slot));
                continue;
            }

            if pieces_end > end || !self.writer.has_room(context.parent, end) {
                self.prepare(context.parent, end, gaps);
                pieces_end = gaps.end();
            }
            // No processor can predict whether there is white space, so a leaf is written in any case.
            let whitespace = (self.shaped.shape().whitespace(), Role::Whitespace, Field::default());
            self.writer.write(whitespace, context.parent.later(), end < self.writer.offset);
            self.writer.offset = end;

            let (field, key) = (Field(slot as u16), Key(context.parent.0 | u32::from(context.parent != first_child)));
            if record.step == Step::Token {
                self.writer.write((record.kind, Role::Token, field), key, true);
                self.writer.offset -= record.bytes_or_row as usize;
                self.depth -= 1;
            } else {
                self.writer.write(
                    (record.kind, if record.len > 0 { Role::Parent } else { Role::Childless }, field),
                    key,
                    true,
                );
                self.replace_top(record.len, first_child, slots);
            }
        }
    }

    #[inline(always)]
    fn slot(&self, context: Context, position: u32) -> u32 {
        self.shaped.shape().slot(context.slots.wrapping_add(position))
    }

    /// Puts the context of `len` symbols in the place of the top one.
    #[inline(always)]
    fn replace_top(&mut self, len: u32, parent: Key, slots: u32) {
        let first = self.depth - 1;
        self.depth = first + len as usize;
        match self.contexts.get_mut(first..first + USUAL_SYMBOLS).filter(|_| len as usize <= USUAL_SYMBOLS) {
            Some(usual) => usual.fill(Context { parent, slots }),
            None => self.replace_from(first, Context { parent, slots }),
        }
    }

    #[inline(never)]
    fn replace_from(&mut self, first: usize, context: Context) {
        let len = self.contexts.len().max(self.depth + USUAL_SYMBOLS);
        self.contexts.resize(len, context);
        self.contexts[first..self.depth].fill(context);
    }

    /// Lays out the gap back to `end`, and makes room for more children of `parent`.
    #[inline(never)]
    fn prepare(&mut self, parent: Key, end: usize, gaps: &mut Gaps<S>) {
        self.fill_gap(end, parent, gaps);
        gaps.forget_from(end);
        if !self.writer.has_room(parent, end) {
            self.writer.start_chunk(parent);
        }
    }

    /// Adds the leaves back to `start`, as later children of `parent`.
    fn fill_gap(&mut self, start: usize, parent: Key, gaps: &mut Gaps<S>) {
        while self.writer.offset > start {
            let piece = gaps.last_in(Span::new(start, self.writer.offset));
            self.writer.add(piece.kind, piece.role, parent.later());
            self.writer.offset = piece.span.start;
        }
    }

    /// Adds the last of `records` as the root, and gives those before it.
    #[cold]
    fn add_root<'r>(&mut self, records: &'r [Record<S::Kind>]) -> &'r [Record<S::Kind>] {
        let Some(index) = records.iter().rposition(|record| record.step != Step::NoText) else { return records };
        let Record { kind, len, bytes_or_row, .. } = records[index];
        self.writer.add(
            kind,
            if len > 0 || self.writer.offset > 0 { Role::Parent } else { Role::Childless },
            Key::ROOT,
        );
        self.replace_top(len, Key::ROOT, bytes_or_row.wrapping_sub(1));
        &records[..index]
    }

    /// The chunks and the checkpoints in order, if the first chunk is to have the index `first_chunk`.
    pub fn finish(mut self, first_chunk: usize) -> (Vec<Chunk<S::Kind>>, Vec<Checkpoint>) {
        self.writer.start_chunk(Key::ROOT);
        let (mut chunks, mut checkpoints) = (self.writer.chunks, self.checkpoints);
        chunks.reverse();
        checkpoints.reverse();
        checkpoints.iter_mut().for_each(|checkpoint| checkpoint.chunk = first_chunk + chunks.len() - checkpoint.chunk);
        (chunks, checkpoints)
    }
}
