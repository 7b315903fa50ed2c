//! Making chunks of entries that come last first.

use alloc::vec::Vec;

use crate::tree::store::{CHUNK_ENTRIES, Chunk, Entry, Field, Key, Role};

pub(super) struct Writer<K> {
    /// The last comes first.
    pub chunks: Vec<Chunk<K>>,
    /// The entries of the current chunk are those from `first` on.
    entries: [Entry<K>; CHUNK_ENTRIES],
    first: usize,
    /// These two are as in a [`Chunk`].
    end: usize,
    base: Key,
    /// Where the next entry ends.
    pub offset: usize,
}

impl<K: Copy> Writer<K> {
    pub fn new(offset: usize, any_kind: K) -> Self {
        let entries = [Entry::new(any_kind, Role::Token, Field::default(), 0, 0); CHUNK_ENTRIES];
        Self { chunks: Vec::new(), entries, first: CHUNK_ENTRIES, end: offset, base: Key::ROOT, offset }
    }

    /// Whether the current chunk can take two more children of `parent`, of which the earlier ends at `end`.
    #[inline(always)]
    pub fn has_room(&self, parent: Key, end: usize) -> bool {
        let is_near = parent.0.wrapping_sub(self.base.0).wrapping_add(1 << 14) < 1 << 15;
        self.first >= 2 && is_near && self.end - end <= u16::MAX.into()
    }

    /// Starts a chunk, whose keys will lie near `base`.
    pub fn start_chunk(&mut self, base: Key) {
        if self.first < CHUNK_ENTRIES {
            self.chunks.push(Chunk::new(&self.entries[self.first..], self.end, self.base));
        }
        (self.first, self.end, self.base) = (CHUNK_ENTRIES, self.offset, base);
    }

    /// Adds an entry, after [`Self::has_room`] has said yes. Unless it `is_kept`, the next takes its place.
    #[inline(always)]
    pub fn write(&mut self, (kind, role, field): (K, Role, Field), key: Key, is_kept: bool) {
        let (relative, before_end) = (key.0.wrapping_sub(self.base.0) as i16, (self.end - self.offset) as u16);
        self.entries[self.first.wrapping_sub(1) % CHUNK_ENTRIES] = Entry::new(kind, role, field, relative, before_end);
        self.first -= usize::from(is_kept);
    }

    /// Adds an entry that has no field.
    pub fn add(&mut self, kind: K, role: Role, key: Key) {
        if !self.has_room(key, self.offset) {
            self.start_chunk(key);
        }
        self.write((kind, role, Field::default()), key, true);
    }
}
