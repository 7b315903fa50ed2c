//! The system's allocator, with counters that are off while anything is timed.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// What a piece of code did with the heap.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// Allocations and reallocations.
    pub allocations: usize,
    pub peak_bytes: isize,
    /// What is still allocated, the result included.
    pub live_bytes: isize,
}

thread_local! {
    static USAGE: Cell<Option<Usage>> = const { Cell::new(None) };
}

pub fn measure<T>(work: impl FnOnce() -> T) -> Usage {
    USAGE.set(Some(Usage::default()));
    let _result = std::hint::black_box(work());
    USAGE.take().unwrap_or_default()
}

#[inline]
fn record(allocations: usize, growth: isize) {
    if let Some(mut usage) = USAGE.get() {
        usage.allocations += allocations;
        usage.live_bytes += growth;
        usage.peak_bytes = usage.peak_bytes.max(usage.live_bytes);
        USAGE.set(Some(usage));
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to `System` unchanged, and `record` does not allocate.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(1, layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(1, layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record(1, size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        record(0, -(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }
}
