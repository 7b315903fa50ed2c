//! The text that a push parser holds.

use crate::values::Text;

/// A long chunk is taken in pieces of this size, so that it is never copied whole.
#[cfg(feature = "alloc")]
const PIECE: usize = crate::base::saturating_len(64 << 10);

/// Text that can be put together from bytes.
pub trait Storable: Text {
    /// `String` or `Vec<u8>`.
    #[cfg(feature = "alloc")]
    type Owned: Default + core::borrow::Borrow<Self>;

    /// The longest start of `bytes` that is text, and whether the rest is broken whatever bytes follow.
    fn longest_start(bytes: &[u8]) -> (&Self, bool);

    /// Appends itself.
    #[cfg(feature = "alloc")]
    fn push_to(&self, owned: &mut Self::Owned);

    /// Drops the first `len` bytes.
    #[cfg(feature = "alloc")]
    fn drop_start(owned: &mut Self::Owned, len: usize);
}

impl Storable for str {
    #[cfg(feature = "alloc")]
    type Owned = alloc::string::String;

    fn longest_start(bytes: &[u8]) -> (&Self, bool) {
        match str::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => {
                (str::from_utf8(&bytes[..error.valid_up_to()]).unwrap_or_default(), error.error_len().is_some())
            }
        }
    }

    #[cfg(feature = "alloc")]
    fn push_to(&self, owned: &mut Self::Owned) {
        owned.push_str(self);
    }

    #[cfg(feature = "alloc")]
    fn drop_start(owned: &mut Self::Owned, len: usize) {
        owned.drain(..len);
    }
}

impl Storable for [u8] {
    #[cfg(feature = "alloc")]
    type Owned = alloc::vec::Vec<u8>;

    fn longest_start(bytes: &[u8]) -> (&Self, bool) {
        (bytes, false)
    }

    #[cfg(feature = "alloc")]
    fn push_to(&self, owned: &mut Self::Owned) {
        owned.extend_from_slice(self);
    }

    #[cfg(feature = "alloc")]
    fn drop_start(owned: &mut Self::Owned, len: usize) {
        owned.drain(..len);
    }
}

/// Why a buffer took no more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    Full,
    NotText,
}

/// The end of the input so far: on the heap with `alloc`, and otherwise at most `B` bytes in place.
pub(super) struct Buffer<X: Storable + ?Sized, const B: usize> {
    #[cfg(feature = "alloc")]
    owned: X::Owned,
    #[cfg(not(feature = "alloc"))]
    owned: ([u8; B], usize, core::marker::PhantomData<X>),
    /// The start of a character whose rest is in the next chunk.
    partial: [u8; 4],
    partial_len: usize,
}

#[cfg(feature = "alloc")]
impl<X: Storable + ?Sized, const B: usize> Buffer<X, B> {
    pub(super) fn new() -> Self {
        Self { owned: X::Owned::default(), partial: [0; 4], partial_len: 0 }
    }

    pub(super) fn text(&self) -> &X {
        core::borrow::Borrow::borrow(&self.owned)
    }

    fn room(&self) -> usize {
        PIECE
    }

    fn push(&mut self, text: &X) {
        text.push_to(&mut self.owned);
    }

    /// How many of the first `len` bytes to drop now. Moving the rest must not cost more than it frees.
    pub(super) fn worth_dropping(&self, len: usize) -> usize {
        if len >= self.len() / 2 { len } else { 0 }
    }

    pub(super) fn drop_start(&mut self, len: usize) {
        X::drop_start(&mut self.owned, len);
    }
}

#[cfg(not(feature = "alloc"))]
impl<X: Storable + ?Sized, const B: usize> Buffer<X, B> {
    pub(super) fn new() -> Self {
        Self { owned: ([0; B], 0, core::marker::PhantomData), partial: [0; 4], partial_len: 0 }
    }

    pub(super) fn text(&self) -> &X {
        X::longest_start(&self.owned.0[..self.owned.1]).0
    }

    fn room(&self) -> usize {
        B - self.owned.1
    }

    fn push(&mut self, text: &X) {
        let (bytes, len, _) = &mut self.owned;
        bytes[*len..][..text.as_ref().len()].copy_from_slice(text.as_ref());
        *len += text.as_ref().len();
    }

    /// How many of the first `len` bytes to drop now: all, as room is scarce.
    pub(super) fn worth_dropping(&self, len: usize) -> usize {
        len
    }

    pub(super) fn drop_start(&mut self, len: usize) {
        self.owned.0.copy_within(len..self.owned.1, 0);
        self.owned.1 -= len;
    }
}

impl<X: Storable + ?Sized, const B: usize> Buffer<X, B> {
    pub(super) fn len(&self) -> usize {
        self.text().as_ref().len()
    }

    /// Whether the input so far ends inside a character.
    pub(super) fn has_partial(&self) -> bool {
        self.partial_len > 0
    }

    pub(super) fn clear(&mut self) {
        self.drop_start(self.len());
        self.partial_len = 0;
    }

    /// Moves some of the start of `chunk`, which is not empty, into the buffer.
    pub(super) fn take_from(&mut self, chunk: &mut &[u8]) -> Result<(), Refusal> {
        if self.room() <= self.partial_len {
            return Err(Refusal::Full);
        }
        let mut joined = self.partial;
        let (taken, bytes) = if self.has_partial() {
            joined[self.partial_len] = chunk[0];
            (1, &joined[..=self.partial_len])
        } else {
            let taken = chunk.len().min(self.room());
            (taken, &chunk[..taken])
        };
        let (text, is_broken) = X::longest_start(bytes);
        self.push(text);
        if is_broken {
            return Err(Refusal::NotText);
        }
        let rest = &bytes[text.as_ref().len()..];
        self.partial[..rest.len()].copy_from_slice(rest);
        self.partial_len = rest.len();
        *chunk = &chunk[taken..];
        Ok(())
    }
}
