//! Automatic repair: CPCT+ (Diekmann and Tratt, "Don't panic! Better, fewer, syntax errors for LR
//! parsers", 2020).
//!
//! At an error, [`search`] finds the repairs with the fewest edits, and [`rank`] takes the one after
//! which parsing gets furthest. Where that takes too many steps, [`fallback`] moves on. All three work
//! on a [`trial`] of the stack and a [`window`] of tokens, and run no action. [`driver`] then gives the
//! repaired tokens to the engine.

mod driver;
mod fallback;
mod numbering;
mod rank;
mod report;
mod search;
mod trial;
mod window;

use alloc::vec::Vec;

pub use driver::recover;
pub use report::{Edit, EditKind, Recovered, Repair, RepairedError};

use crate::cells::Cells;
use crate::token::Terminal;

/// What repair knows of a grammar beyond its tables.
#[derive(Debug)]
pub struct Repairs {
    /// For each terminal.
    pub spellings: &'static [Spelling],
    /// The terminals that can be inserted, each with its penalty, the lowest first. Penalties only
    /// choose among repairs that are otherwise as good.
    pub insertable: &'static [(Terminal, u32)],
    /// For each state, where its list starts in `closers`.
    pub closers_of: Cells<'static>,
    /// Lists of the terminals that start a shortest way to finish a kernel item. Each ends with `END`.
    pub closers: Cells<'static>,
}

impl Repairs {
    /// The penalty of a deletion.
    pub const DELETION: u32 = 3;
}

/// How a terminal appears in a repair.
#[derive(Debug)]
pub struct Spelling {
    /// In messages: a literal between backticks, or else a name.
    pub label: &'static str,
    /// A text that its pattern matches.
    pub text: &'static str,
}

/// One step of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Move {
    Insert(Terminal),
    Delete,
    Shift,
}

type Moves = Vec<Move>;

/// A repair holds once this many tokens after it are shifted.
const SHIFTS_TO_SUCCEED: usize = 3;
