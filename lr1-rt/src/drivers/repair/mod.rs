//! Automatic repair: CPCT+ (Diekmann and Tratt, "Don't panic! Better, fewer, syntax errors for LR
//! parsers", 2020).
//!
//! At an error, [`search`] finds the repairs with the fewest edits, and [`rank`] takes the one after which
//! parsing gets furthest. Where that would pass the [`budget`], [`fallback`] deletes tokens until some fit.
//! All three try the tokens of the [`lookahead`] on [`trial`] stacks, and run no action. [`driver`] then gives
//! the repaired tokens to the parser.

mod budget;
mod driver;
mod fallback;
mod interner;
mod lookahead;
mod rank;
mod search;
mod trial;

pub use driver::recover;

use crate::base::Terminal;

/// One step of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Move {
    Insert(Terminal),
    Delete,
    Shift,
}
