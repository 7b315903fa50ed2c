//! From a log to the entries of a tree.
//!
//! An entry says who its parent is and which binding names it, and an LR parser learns both only later. So the log is read
//! from its end. A record then takes its [`Context`] from a stack, and puts those of its symbols there.

use alloc::vec::Vec;

use super::Shaped;
use super::gaps::Gaps;
use super::log::{Log, Record};
use crate::base::{Span, Terminal};
use crate::tables::Addition;
use crate::tree::history::{Checkpoint, Context};
use crate::tree::store::{CHUNK_ENTRIES, Chunk, Entry, Field, Key, Role};

/// The context of the root.
const NO_PARENT: Context = Context { parent: Key(u32::MAX), slot: 0, follows_text: false };

/// The part of a tree that has been laid out, from some place in the input to its end. It grows towards the start.
pub(crate) struct Layout<S: Shaped> {
    shaped: S,
    /// The kind of a root that is no sentence.
    unfinished: Option<S::Kind>,
    /// Those of the symbols that were on the stack at this place.
    contexts: Vec<Context>,
    writer: Writer<S::Kind>,
    /// The last comes first. Each counts the chunks that lie after it.
    checkpoints: Vec<Checkpoint>,
}

impl<S: Shaped> Layout<S> {
    /// For a whole input, which ends at `end`. A root that is `unfinished` has that kind.
    pub fn of_root(shaped: S, end: usize, unfinished: Option<S::Kind>) -> Self {
        let writer = Writer::new(end, shaped.shape().error());
        Self { shaped, unfinished, contexts: alloc::vec![NO_PARENT], writer, checkpoints: Vec::new() }
    }

    /// For what lies before a checkpoint whose own segment stays as it is.
    pub fn before(shaped: S, checkpoint: &Checkpoint) -> Self {
        let contexts = checkpoint.symbols.iter().map(|symbol| symbol.context).collect();
        Self { contexts, ..Self::of_root(shaped, checkpoint.offset, None) }
    }

    /// Whether the entries before `checkpoint`, at which this part starts, are still right.
    pub fn fits_after(&self, checkpoint: &Checkpoint) -> bool {
        checkpoint.symbols.iter().map(|symbol| &symbol.context).eq(&self.contexts)
    }

    /// Lays out a log that ends where this part starts.
    pub fn prepend<E>(&mut self, mut log: Log<S, E>) {
        if self.unfinished.is_some() {
            log.give_up();
        }
        let Log { earlier, current, mut gaps, .. } = log;
        for segment in earlier.into_iter().chain([current]).rev() {
            self.prepend_records(&segment.records, &mut gaps);
            let parent = self.contexts.last().map_or(Key::ROOT, |context| context.parent);
            self.writer.fill_gap(segment.offset, parent, &mut gaps);
            if let Some(mut checkpoint) = segment.checkpoint {
                self.writer.end_chunk();
                checkpoint.chunk = self.writer.chunks.len();
                checkpoint.symbols.iter_mut().zip(&self.contexts).for_each(|(symbol, it)| symbol.context = *it);
                self.checkpoints.push(checkpoint);
            }
        }
    }

    #[inline(never)]
    fn prepend_records(&mut self, records: &[Record], gaps: &mut Gaps<S>) {
        let (shaped, mut empties) = (self.shaped, 0);
        let shape = shaped.shape();
        for &record in records.iter().rev() {
            let (addition, row, len, end) = match record {
                Record::LeadingEmpties(count) => {
                    empties = count;
                    continue;
                }
                Record::Token { terminal, start, end } => {
                    let (context, kind) = (self.pop(), shape.of_terminal(Terminal(terminal)));
                    self.add(context, (kind, Role::Token), (start < end, end), gaps);
                    self.writer.offset -= (end - start) as usize;
                    continue;
                }
                Record::Reduction { id, len, end } => {
                    let row = if shape.slots.bytes.is_empty() { None } else { Some(shape.rows.get(id as usize)) };
                    (shape.of_reduction(id), row, len, end)
                }
                Record::Error { len, end } => {
                    (Addition::Node(self.unfinished.unwrap_or(shape.error())), None, len, end)
                }
            };
            let (context, empties) = (self.pop(), core::mem::take(&mut empties));
            let inner = match addition {
                Addition::Node(kind) if context.parent == NO_PARENT.parent => self.add_root(kind, len),
                Addition::Node(kind) => {
                    self.add(
                        context,
                        (kind, if len > 0 { Role::Parent } else { Role::Childless }),
                        (empties < len, end),
                        gaps,
                    );
                    Context { parent: self.key_of_first_child(), slot: 0, follows_text: false }
                }
                Addition::Helper | Addition::Nothing => context,
            };
            self.contexts.extend((0..len).map(|index| Context {
                parent: inner.parent,
                slot: row.map_or(0, |row| shape.slots.get((inner.slot + row + index) as usize)),
                follows_text: inner.follows_text | (index > empties),
            }));
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Context {
        self.contexts.pop().unwrap_or(NO_PARENT)
    }

    /// The key of a first child in the symbol whose context was popped last.
    #[inline(always)]
    fn key_of_first_child(&self) -> Key {
        Key::first_in(self.contexts.len() as u32 + 1)
    }

    /// Adds an entry, and the gap between its last token and the next if that belongs to its parent. It does not if the
    /// parent's first token is still to come, as a node starts with no white space.
    #[inline(always)]
    fn add(
        &mut self,
        context: Context,
        (kind, role): (S::Kind, Role),
        (has_text, end): (bool, u32),
        gaps: &mut Gaps<S>,
    ) {
        if (end as usize) < self.writer.offset && (has_text || context.follows_text) {
            self.writer.fill_gap(end as usize, context.parent, gaps);
        }
        let key = Key(context.parent.0 | u32::from(context.parent != self.key_of_first_child()));
        self.writer.add(kind, role, Field(context.slot as u16), key);
    }

    #[cold]
    fn add_root(&mut self, kind: S::Kind, len: u32) -> Context {
        let role = if len > 0 || self.writer.offset > 0 { Role::Parent } else { Role::Childless };
        self.writer.add(kind, role, Field::default(), Key::ROOT);
        self.unfinished = None;
        Context { parent: Key::ROOT, slot: 0, follows_text: true }
    }

    /// The chunks and the checkpoints in order, if the first chunk is to have the index `first_chunk`.
    pub fn finish(mut self, first_chunk: usize) -> (Vec<Chunk<S::Kind>>, Vec<Checkpoint>) {
        self.writer.end_chunk();
        let (mut chunks, mut checkpoints) = (self.writer.chunks, self.checkpoints);
        chunks.reverse();
        checkpoints.reverse();
        checkpoints.iter_mut().for_each(|checkpoint| checkpoint.chunk = first_chunk + chunks.len() - checkpoint.chunk);
        (chunks, checkpoints)
    }
}

/// Makes chunks of entries that come last first.
struct Writer<K> {
    /// The last comes first.
    chunks: Vec<Chunk<K>>,
    /// The entries of the current chunk are those from `first` on. It is 0 too while there is no such chunk.
    entries: [Entry<K>; CHUNK_ENTRIES],
    first: usize,
    /// The end and the key of the current chunk's last entry.
    last: Option<(usize, Key)>,
    /// Where the next entry ends.
    offset: usize,
}

impl<K: Copy> Writer<K> {
    fn new(offset: usize, any_kind: K) -> Self {
        let entries = [Entry::new(any_kind, Role::Token, Field::default(), 0, 0); CHUNK_ENTRIES];
        Self { chunks: Vec::new(), entries, first: 0, last: None, offset }
    }

    #[inline(always)]
    fn add(&mut self, kind: K, role: Role, field: Field, key: Key) {
        let (end, base) = self.last.unwrap_or((self.offset, key));
        let relative = (i16::try_from(i64::from(key.0) - i64::from(base.0)), u16::try_from(end - self.offset));
        let (key, before_end) = match relative {
            (Ok(key), Ok(before_end)) if self.first > 0 => (key, before_end),
            _ => self.start_chunk(key),
        };
        self.first -= 1;
        self.entries[self.first % CHUNK_ENTRIES] = Entry::new(kind, role, field, key, before_end);
    }

    #[cold]
    fn start_chunk(&mut self, key: Key) -> (i16, u16) {
        self.end_chunk();
        (self.first, self.last) = (CHUNK_ENTRIES, Some((self.offset, key)));
        (0, 0)
    }

    fn end_chunk(&mut self) {
        if let Some((end, base)) = self.last.take() {
            self.chunks.push(Chunk::new(&self.entries[core::mem::take(&mut self.first)..], end, base));
        }
    }

    /// Adds the leaves back to `start`, as later children of `parent`.
    #[inline(always)]
    fn fill_gap(&mut self, start: usize, parent: Key, gaps: &mut Gaps<impl Shaped<Kind = K>>) {
        while self.offset > start {
            let piece = gaps.last_in(Span::new(start, self.offset));
            self.add(piece.kind, piece.role, Field::default(), parent.later());
            self.offset = piece.span.start;
        }
    }
}
