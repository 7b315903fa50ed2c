//! What every layer uses: spans, tokens, a stack, and hints to the optimiser.

mod finish;
mod found;
#[cfg(feature = "alloc")]
mod inline_stack;
#[cfg(feature = "alloc")]
mod line_index;
mod span;
mod stack;
mod token;

pub use finish::{Finish, Hook};
pub use found::{Evidence, Found};
pub(crate) use found::{Flaw, first_char, is_quote};
#[cfg(feature = "alloc")]
pub use inline_stack::InlineStack;
#[cfg(feature = "alloc")]
pub use line_index::{Encoding, LineIndex, Position};
pub use span::Span;
#[cfg(not(feature = "alloc"))]
pub use stack::Stack as InlineStack;
pub use stack::{Stack, stack_mismatch};
#[cfg(feature = "alloc")]
pub use token::ModeEffect;
pub use token::{LexError, Terminal, Token, TokenSource};

/// `len` as a `usize`, or else the most that a slice can hold. A `usize` may have only 16 bits.
pub const fn saturating_len(len: u64) -> usize {
    if len > isize::MAX as u64 { isize::MAX as usize } else { len as usize }
}

/// Tells the compiler that a branch is rare. The compiler assumes that every inner loop runs dozens of
/// times, and would give such loops the registers that the loop over the tokens needs.
#[cold]
#[inline]
pub(crate) fn cold_path() {}

/// Hides a loop's bound from the compiler. It would unroll a short loop, which in code for errors only costs space.
#[inline(always)]
pub(crate) fn rolled<T>(bound: T) -> T {
    core::hint::black_box(bound)
}

/// As [`cold_path`], for a branch that many others jump into. There the hint holds only if a real call remains.
#[cold]
#[inline(never)]
pub(crate) fn cold_call() {
    core::hint::black_box(())
}
