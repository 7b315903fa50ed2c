//! What can go wrong only in a parser that forks.

use core::fmt;

use super::ErrorKind;
use super::sentence::Sentence;
use crate::base::Span;

/// Two parses of the same text with equal sums of `%prefer`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ambiguity {
    /// The text.
    pub span: Span,
    /// The reduction ids of their outermost productions.
    pub reductions: [u32; 2],
}

/// Why a parse with forks has failed, if the syntax is not at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForkFault {
    /// It holds `Ambiguity::reductions`.
    Ambiguous([u32; 2]),
    /// More stacks are alive than this limit allows.
    TooManyStacks(u32),
    /// The forest is larger than this limit allows.
    ForestTooLarge(u32),
}

/// A fault with the function that words it. As only a parser that forks makes one, no other links that function.
#[derive(Clone, Copy)]
pub(super) struct ForkError {
    pub fault: ForkFault,
    write_message: fn(ForkFault, &[&str], &mut fmt::Formatter<'_>) -> fmt::Result,
}

impl PartialEq for ForkError {
    fn eq(&self, other: &Self) -> bool {
        self.fault == other.fault
    }
}

impl Eq for ForkError {}

impl ForkError {
    pub fn new(fault: ForkFault) -> Self {
        Self { fault, write_message }
    }

    pub fn kind(self) -> ErrorKind {
        if let ForkFault::Ambiguous(_) = self.fault { ErrorKind::Ambiguous } else { ErrorKind::TooManyForks }
    }

    pub fn write(self, productions: &[&str], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.write_message)(self.fault, productions, f)
    }
}

fn write_message(fault: ForkFault, productions: &[&str], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (limit, what) = match fault {
        ForkFault::TooManyStacks(limit) => (limit as usize, "stacks are alive"),
        ForkFault::ForestTooLarge(limit) => (limit as usize, "symbols wait in their forest"),
        ForkFault::Ambiguous([first, second]) => {
            let (name, mut sentence) = (|id| productions.get(id as usize).map_or("", |name| name), Sentence::new(f));
            sentence.add("the input is ambiguous: this can be read as `").add(name(first));
            match first == second {
                true => sentence.add("` in two ways"),
                false => sentence.add("` or as `").add(name(second)).add("`"),
            };
            return sentence.result;
        }
    };
    write!(f, "the input has too many possible parses: more than {limit} {what}")
}
