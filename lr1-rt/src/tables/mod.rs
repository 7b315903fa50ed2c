//! The layouts of a grammar's tables, each beside the code that reads it.
//!
//! A table borrows its arrays: for ever from a generated module, and for a while from the generator,
//! which runs the same engine on tables that it has just made.
//!
//! Modules of format 1 write these structs as literals, so none of them can gain, lose or rename a field.
//! New data goes in a new table. To change a layout, first give `format1` a copy of it, and a conversion.

mod cells;
mod completions;
mod conditions;
mod forks;
mod keywords;
mod layout;
pub(crate) mod lexer;
mod pairs;
mod parser;
mod phrases;
#[cfg(feature = "alloc")]
mod repairs;
pub(crate) mod runs;
mod shape;
mod vocabulary;

pub use cells::{Cells, Records};
pub use completions::Completions;
pub(crate) use conditions::Condition;
pub use conditions::Conditions;
pub use forks::Forks;
pub use keywords::Keywords;
pub use layout::{IndentTokens, Layout};
pub use lexer::LexTable;
pub(crate) use pairs::Enclosing;
pub use pairs::Pairs;
pub use parser::{Action, ActionTable, GotoTable, Next, Nonterminal, ParseTable, Reduction, Reductions, State};
pub use phrases::Phrases;
#[cfg(feature = "alloc")]
pub use repairs::{Repairs, Spelling};
pub use runs::{ByteSet, Exit, Run};
pub use shape::Shape;
pub(crate) use shape::is_whitespace;
pub use vocabulary::{NamedRule, Names, Situation, Vocabulary, Wording};
