//! Automatic repair: CPCT+ (Diekmann and Tratt, "Don't panic! Better, fewer, syntax errors for LR
//! parsers", 2020).
//!
//! At an error, [`search`] finds the repairs with the fewest edits, and [`rank`] takes the one after which
//! parsing gets furthest. Where that would pass the [`budget`], [`fallback`] deletes tokens until some fit.
//! All three try the tokens of the [`lookahead`] on [`trial`] stacks, and run no action. [`driver`] then gives
//! the repaired tokens to the parser.
//!
//! That is all for the tokens of a user's lexer. A text can be read again, so there [`text`] also looks for the mistake
//! before the place where it shows.

mod budget;
mod driver;
mod fallback;
mod interner;
mod lookahead;
mod rank;
mod search;
pub(crate) mod text;
mod trial;
mod until_failure;

pub use driver::recover;
pub use text::recover_text;
pub(super) use until_failure::UntilFailure;

use crate::base::Terminal;

/// One step of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Move {
    Insert(Terminal),
    Delete,
    Shift,
}
