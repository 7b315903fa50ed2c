//! The one kind of stack that the runtime uses: on the heap with `alloc`, in place without.

/// A stack that its user never fills beyond `N` items.
#[derive(Clone, Debug)]
pub struct Stack<T, const N: usize> {
    #[cfg(feature = "alloc")]
    items: alloc::vec::Vec<T>,
    #[cfg(not(feature = "alloc"))]
    items: [Option<T>; N],
    #[cfg(not(feature = "alloc"))]
    len: usize,
}

#[cfg(feature = "alloc")]
impl<T, const N: usize> Stack<T, N> {
    /// An empty stack. It allocates at the first push.
    #[inline]
    pub const fn new() -> Self {
        Self { items: alloc::vec::Vec::new() }
    }

    /// The number of items.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Puts an item on top.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        // `Vec` does not say that growing is rare, and so has the caller's registers saved for each push.
        if self.items.len() < self.items.capacity() { self.items.push(item) } else { self.grow_and_push(item) }
    }

    #[cold]
    #[inline(never)]
    fn grow_and_push(&mut self, item: T) {
        self.items.push(item);
    }

    /// Takes the top item.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    /// The item at `index`, counted from the bottom.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.items.get(index)
    }

    /// The item at `index`, to change.
    #[inline(always)]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        self.items.get_mut(index)
    }

    /// The top item.
    #[inline(always)]
    pub fn last_mut(&mut self) -> Option<&mut T> {
        self.items.last_mut()
    }

    /// Drops the items above the first `len`, and keeps the memory.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
    }

    /// Drops every item, and keeps the memory.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.items.clear();
    }
}

#[cfg(not(feature = "alloc"))]
impl<T, const N: usize> Stack<T, N> {
    /// An empty stack.
    #[inline]
    pub const fn new() -> Self {
        Self { items: [const { None }; N], len: 0 }
    }

    /// The number of items.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Puts an item on top.
    #[inline]
    pub fn push(&mut self, item: T) {
        self.items[self.len] = Some(item);
        self.len += 1;
    }

    /// Takes the top item.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        self.items[self.len].take()
    }

    /// The item at `index`, counted from the bottom.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.items.get(index)?.as_ref()
    }

    /// The item at `index`, to change.
    #[inline]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        self.items.get_mut(index)?.as_mut()
    }

    /// The top item.
    #[inline]
    pub fn last_mut(&mut self) -> Option<&mut T> {
        self.items[self.len.checked_sub(1)?].as_mut()
    }

    /// Drops the items above the first `len`.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        while self.len > len {
            self.pop();
        }
    }

    /// Drops every item.
    #[inline]
    pub fn clear(&mut self) {
        self.truncate(0);
    }
}

impl<T, const N: usize> Stack<T, N> {
    /// Whether the stack holds nothing.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Only an `InlineStack` has anything to do before its items are taken.
    #[inline(always)]
    pub fn prepare(&mut self, _count: usize) {}

    /// Takes the top item, which the tables guarantee to be there.
    #[inline(always)]
    pub fn take(&mut self) -> T {
        match self.pop() {
            Some(item) => item,
            None => stack_mismatch(),
        }
    }

    /// The top item, which the tables guarantee to be there.
    #[inline(always)]
    pub fn top(&mut self) -> &mut T {
        match self.last_mut() {
            Some(item) => item,
            None => stack_mismatch(),
        }
    }
}

impl<T, const N: usize> Default for Stack<T, N> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

/// Panics because a stack lacks a value that the tables say it holds. Only an edited module gets here.
#[cold]
#[inline(never)]
pub fn stack_mismatch() -> ! {
    panic!("the parser's tables do not fit its actions: generate the module again")
}
