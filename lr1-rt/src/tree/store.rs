//! How a tree is stored: its nodes and leaves in postorder, in chunks.
//!
//! Postorder is the order in which an LR parser finishes them. No entry holds a link, a size or an offset from the start
//! of the input, so a reparse can replace some chunks and leave all others as they are.
//!
//! The structure lies in one number for each entry, its [`Key`]. Each step through the tree is a search for the nearest
//! entry whose key is low enough, as in a range min-max tree (Navarro and Sadakane, 2014). For `1 + f(2)`:
//!
//! ```text
//! entry      1  +  f  (  2  )  Call  Sum  root
//! position   1  2  3  4  5  6     3    1     0     on the parser's stack
//! parent's   1  1  3  3  3  3     1    0
//! key        2  3  6  7  7  7     3    1     0
//! ```

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use crate::base::Span;

/// The most entries in a chunk, and so the most that a search reads in one.
pub(crate) const CHUNK_ENTRIES: usize = 256;
/// A search passes over this many chunks at once.
const GROUP_CHUNKS: usize = 32;

/// Twice the position of an entry's parent on the parser's stack, plus 1 unless the entry starts at that position too, as
/// a first child does. The root has the position 0 to itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key(pub u32);

impl Key {
    pub const ROOT: Self = Self(0);
    pub const CHILD_OF_ROOT: Self = Self(1);

    /// The key of the first child of the node at `position`.
    #[inline(always)]
    pub fn first_in(position: u32) -> Self {
        Self(2 * position)
    }

    /// The key of the first among its siblings.
    #[inline(always)]
    pub fn first(self) -> Self {
        Self(self.0 & !1)
    }

    /// The key of all later siblings.
    #[inline(always)]
    pub fn later(self) -> Self {
        Self(self.0 | 1)
    }
}

/// What an entry is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A node with children, of which the last is the entry before it.
    Parent,
    /// A node that has matched nothing.
    Childless,
    Token,
    /// A token that the parser has passed over. The entry has that token's kind.
    Deleted,
    Whitespace,
    Comment,
    /// Text that the parser has passed over, and that is no token.
    Unrecognised,
}

/// The bindings that name a child, as a number that the generator gives to each such set. 0 is for none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Field(pub u16);

impl Field {
    /// An entry has 13 bits for it.
    pub const COUNT: usize = 1 << 13;
}

/// A node or a leaf, in eight bytes.
#[derive(Clone, Copy)]
pub(crate) struct Entry<K> {
    pub kind: K,
    role_and_field: u16,
    /// How far its key lies above [`Chunk::base`].
    key: i16,
    /// How far its end lies before [`Chunk::end`].
    before_end: u16,
}

impl<K> Entry<K> {
    #[inline(always)]
    pub fn new(kind: K, role: Role, Field(field): Field, key: i16, before_end: u16) -> Self {
        Self { kind, role_and_field: field << 3 | role as u16, key, before_end }
    }

    #[inline(always)]
    pub fn role(&self) -> Role {
        match self.role_and_field & 7 {
            0 => Role::Parent,
            1 => Role::Childless,
            2 => Role::Token,
            3 => Role::Deleted,
            4 => Role::Whitespace,
            5 => Role::Comment,
            _ => Role::Unrecognised,
        }
    }

    #[inline(always)]
    pub fn field(&self) -> Field {
        Field(self.role_and_field >> 3)
    }
}

#[derive(Clone)]
pub(crate) struct Chunk<K> {
    /// There is at least one.
    entries: Box<[Entry<K>]>,
    /// Where its last entry ends in the input.
    end: usize,
    base: Key,
    lowest: Key,
}

impl<K: Copy> Chunk<K> {
    pub fn new(entries: &[Entry<K>], end: usize, base: Key) -> Self {
        let lowest = entries.iter().fold(i16::MAX, |lowest, entry| entry.key.min(lowest));
        // A clone of the slice would copy field by field.
        let mut own = alloc::vec![entries[0]; entries.len()].into_boxed_slice();
        own.copy_from_slice(entries);
        Self { entries: own, end, base, lowest: Key(base.0.wrapping_add_signed(lowest.into())) }
    }
}

impl<K> Chunk<K> {
    /// The last entry before `index` whose key is at most `limit`. It counts by hand, for unoptimised builds.
    #[inline(always)]
    fn last_low(&self, mut index: usize, limit: Key) -> Option<usize> {
        let (entries, limit) = (&self.entries[..index], limit.0 as i64 - self.base.0 as i64);
        while index > 0 {
            index -= 1;
            if entries[index].key as i64 <= limit {
                return Some(index);
            }
        }
        None
    }

    /// The first such entry from `index` on.
    #[inline(always)]
    fn first_low(&self, mut index: usize, limit: Key) -> Option<usize> {
        let (entries, len, limit) = (&*self.entries, self.entries.len(), limit.0 as i64 - self.base.0 as i64);
        while index < len {
            if entries[index].key as i64 <= limit {
                return Some(index);
            }
            index += 1;
        }
        None
    }
}

/// Where an entry lies. Places compare in postorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    chunk: u32,
    index: u32,
}

impl Place {
    pub const FIRST: Self = Self { chunk: 0, index: 0 };

    pub fn first_of(chunk: usize) -> Self {
        Self::new(chunk, 0)
    }

    #[inline(always)]
    fn new(chunk: usize, index: usize) -> Self {
        Self { chunk: chunk as u32, index: index as u32 }
    }
}

/// The nodes and leaves of a tree.
#[derive(Clone)]
pub(crate) struct Store<K> {
    chunks: Vec<Chunk<K>>,
    /// The lowest key in each group of chunks.
    groups: Vec<Key>,
    /// The kind that a deleted token shows.
    pub error_kind: K,
    /// The name of each [`Field`]. It is empty if the grammar has no typed view.
    pub field_names: &'static [&'static str],
    /// Whether the root is a whole sentence.
    pub is_finished: bool,
}

impl<K> Store<K> {
    /// It is no tree until it has been given its chunks.
    pub fn new(error_kind: K, field_names: &'static [&'static str]) -> Self {
        Self { chunks: Vec::new(), groups: Vec::new(), error_kind, field_names, is_finished: false }
    }

    pub fn chunk_count(&self) -> usize {
        self.chunks.len()
    }

    /// Puts `new` in the place of some chunks, and moves the later ones `shift` bytes on.
    pub fn splice(&mut self, replaced: Range<usize>, new: Vec<Chunk<K>>, shift: isize) {
        for chunk in &mut self.chunks[replaced.end..] {
            chunk.end = chunk.end.wrapping_add_signed(shift);
        }
        let (first, is_in_place) = (replaced.start / GROUP_CHUNKS, new.len() == replaced.len());
        self.chunks.splice(replaced.clone(), new);
        self.groups.resize(self.chunks.len().div_ceil(GROUP_CHUNKS), Key::ROOT);
        let end = if is_in_place { replaced.end.div_ceil(GROUP_CHUNKS) } else { self.groups.len() };
        for (lowest, chunks) in self.groups[..end].iter_mut().zip(self.chunks.chunks(GROUP_CHUNKS)).skip(first) {
            *lowest = chunks.iter().fold(Key(u32::MAX), |lowest, chunk| chunk.lowest.min(lowest));
        }
    }

    #[inline]
    pub fn root(&self) -> Place {
        self.last_of(self.chunks.len() - 1)
    }

    #[inline(always)]
    fn last_of(&self, chunk: usize) -> Place {
        Place::new(chunk, self.chunks[chunk].entries.len() - 1)
    }

    #[inline(always)]
    pub fn entry(&self, place: Place) -> &Entry<K> {
        &self.chunks[place.chunk as usize].entries[place.index as usize]
    }

    #[inline(always)]
    pub fn key(&self, place: Place) -> Key {
        Key(self.chunks[place.chunk as usize].base.0.wrapping_add_signed(self.entry(place).key as i32))
    }

    /// Where an entry ends in the input.
    #[inline(always)]
    pub fn end(&self, place: Place) -> usize {
        self.chunks[place.chunk as usize].end - self.entry(place).before_end as usize
    }

    #[inline(always)]
    pub fn previous(&self, Place { chunk, index }: Place) -> Option<Place> {
        match (chunk, index) {
            (0, 0) => None,
            (_, 0) => Some(self.last_of(chunk as usize - 1)),
            _ => Some(Place { chunk, index: index - 1 }),
        }
    }

    #[inline(always)]
    pub fn next(&self, Place { chunk, index }: Place) -> Option<Place> {
        if (index as usize) + 1 < self.chunks[chunk as usize].entries.len() {
            return Some(Place { chunk, index: index + 1 });
        }
        ((chunk as usize) + 1 < self.chunks.len()).then_some(Place { chunk: chunk + 1, index: 0 })
    }

    /// The last entry before `place` whose key is at most `limit`.
    #[inline]
    fn low_before(&self, place: Place, limit: Key) -> Option<Place> {
        match self.chunks[place.chunk as usize].last_low(place.index as usize, limit) {
            Some(index) => Some(Place::new(place.chunk as usize, index)),
            None => self.low_before_chunk(place.chunk as usize, limit),
        }
    }

    fn low_before_chunk(&self, mut number: usize, limit: Key) -> Option<Place> {
        let (chunks, groups) = (&*self.chunks, &*self.groups);
        while number > 0 {
            number -= 1;
            if groups[number / GROUP_CHUNKS].0 > limit.0 {
                number -= number % GROUP_CHUNKS;
            } else if chunks[number].lowest.0 <= limit.0 {
                return Some(Place::new(number, chunks[number].last_low(chunks[number].entries.len(), limit)?));
            }
        }
        None
    }

    /// The first entry after `place` whose key is at most `limit`.
    #[inline]
    fn low_after(&self, place: Place, limit: Key) -> Option<Place> {
        match self.chunks[place.chunk as usize].first_low(place.index as usize + 1, limit) {
            Some(index) => Some(Place::new(place.chunk as usize, index)),
            None => self.low_from_chunk(place.chunk as usize + 1, limit),
        }
    }

    fn low_from_chunk(&self, mut number: usize, limit: Key) -> Option<Place> {
        let (chunks, count, groups) = (&*self.chunks, self.chunks.len(), &*self.groups);
        while number < count {
            if groups[number / GROUP_CHUNKS].0 > limit.0 {
                number += GROUP_CHUNKS - number % GROUP_CHUNKS;
            } else if chunks[number].lowest.0 <= limit.0 {
                return Some(Place::new(number, chunks[number].first_low(0, limit)?));
            } else {
                number += 1;
            }
        }
        None
    }

    #[inline]
    pub fn parent(&self, place: Place) -> Option<Place> {
        self.low_after(place, self.key(place).first())
    }

    #[inline(always)]
    pub fn last_child(&self, place: Place) -> Option<Place> {
        if self.entry(place).role() == Role::Parent { self.previous(place) } else { None }
    }

    #[inline]
    pub fn first_child(&self, place: Place) -> Option<Place> {
        match self.key(self.last_child(place)?) {
            Key::CHILD_OF_ROOT => self.low_from_chunk(0, Key::CHILD_OF_ROOT),
            key => self.low_before(place, key.first()),
        }
    }

    /// The next sibling, or after the last the parent.
    #[inline]
    pub fn next_sibling_or_parent(&self, place: Place) -> Result<Place, Option<Place>> {
        let key = self.key(place).later();
        match self.low_after(place, key) {
            Some(next) if self.key(next) == key => Ok(next),
            parent => Err(parent),
        }
    }

    #[inline]
    pub fn previous_sibling(&self, place: Place) -> Option<Place> {
        let key = self.key(place);
        if key == key.first() { None } else { self.low_before(place, key) }
    }

    /// The last entry before the one at `place` and all that is in it.
    #[inline]
    pub fn before_subtree(&self, place: Place) -> Option<Place> {
        match self.last_child(place) {
            Some(child) => self.low_before(place, Key(self.key(child).first().0.checked_sub(1)?)),
            None => self.previous(place),
        }
    }

    #[inline]
    pub fn span(&self, place: Place) -> Span {
        Span::new(self.before_subtree(place).map_or(0, |before| self.end(before)), self.end(place))
    }

    /// The leaf that holds the byte at `offset`, which is the first entry to end after it.
    pub fn leaf_at(&self, offset: usize) -> Option<Place> {
        let number = self.chunks.partition_point(|chunk| chunk.end <= offset);
        let chunk = self.chunks.get(number)?;
        Some(Place::new(number, chunk.entries.partition_point(|it| chunk.end - usize::from(it.before_end) <= offset)))
    }
}

/// The same tree, wherever the chunks are cut.
impl<K: PartialEq> PartialEq for Store<K> {
    fn eq(&self, other: &Self) -> bool {
        fn entries<K>(store: &Store<K>) -> impl Iterator<Item = (&K, u16, bool, usize)> {
            core::iter::successors(Some(Place::FIRST), |&place| store.next(place)).map(|place| {
                let (entry, key) = (store.entry(place), store.key(place));
                (&entry.kind, entry.role_and_field, key == key.first(), store.end(place))
            })
        }
        self.is_finished == other.is_finished && entries(self).eq(entries(other))
    }
}
