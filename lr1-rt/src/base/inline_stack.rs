//! A stack of values that allocates only when it gets deep.

use alloc::vec::Vec;

use super::{rolled, stack_mismatch};

const INLINE: usize = 16;
const HALF: usize = INLINE / 2;

/// As a [`Stack`](super::Stack), but the items on top lie in the stack itself. Those under them are on the heap, and move
/// there and back several at a time.
#[derive(Clone, Debug)]
pub struct InlineStack<T, const N: usize> {
    top: [Option<T>; INLINE],
    /// How many places of `top` are filled.
    len: usize,
    under: Vec<T>,
}

impl<T, const N: usize> InlineStack<T, N> {
    /// Puts an item on top.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.len >= INLINE {
            return self.spill_and_push(item);
        }
        // The place is empty, so this saves a test for something to drop.
        core::mem::forget(self.top[self.len].replace(item));
        self.len += 1;
    }

    #[cold]
    #[inline(never)]
    fn spill_and_push(&mut self, item: T) {
        for index in 0..rolled(INLINE) {
            self.top[index % INLINE].take().into_iter().for_each(|lower| self.under.push(lower));
        }
        (self.top[0], self.len) = (Some(item), 1);
    }

    /// Says that the top `count` items are about to be taken. The compiler then leaves out the tests of each.
    #[inline(always)]
    pub fn prepare(&mut self, count: usize) {
        let is_ready = |len: usize| count > HALF || (count..=INLINE).contains(&len);
        if !is_ready(self.len) {
            self.refill();
            if !is_ready(self.len) {
                stack_mismatch()
            }
        }
    }

    /// At most half of `top` is filled.
    #[cold]
    #[inline(never)]
    fn refill(&mut self) {
        let count = self.under.len().min(rolled(HALF));
        self.len += count;
        for index in (0..self.len).rev() {
            self.top[index] = if index < count { self.under.pop() } else { self.top[index - count].take() };
        }
    }

    /// Takes the top item, which the tables guarantee to be there.
    #[inline(always)]
    pub fn take(&mut self) -> T {
        self.prepare(1);
        self.len -= 1;
        self.top[self.len].take().unwrap_or_else(|| stack_mismatch())
    }

    /// The top item, which the tables guarantee to be there.
    #[inline(always)]
    pub fn top(&mut self) -> &mut T {
        self.prepare(1);
        self.top[self.len - 1].as_mut().unwrap_or_else(|| stack_mismatch())
    }

    /// The item at `index`, counted from the bottom.
    pub fn get(&self, index: usize) -> Option<&T> {
        self.under.get(index).or_else(|| self.top.get(index - self.under.len())?.as_ref())
    }

    /// Drops every item, and keeps the memory.
    pub fn clear(&mut self) {
        self.under.clear();
        (self.top, self.len) = ([const { None }; INLINE], 0);
    }
}

impl<T, const N: usize> Default for InlineStack<T, N> {
    #[inline]
    fn default() -> Self {
        Self { top: [const { None }; INLINE], len: 0, under: Vec::new() }
    }
}
