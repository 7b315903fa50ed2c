//! What the generator uses to lay tables out, and to run them without compiling a module.
//!
//! Nothing here is a promise: lr1-build asks for exactly its own version of this crate. Generated code never
//! names this module.

pub use crate::base::{LexError, Terminal, Token, TokenSource};
#[cfg(feature = "alloc")]
pub use crate::drivers::repair::recover;
pub use crate::drivers::whole::{locate_error, parse};
pub use crate::engine::{Actions, Parser, States, Stop, Tables};
pub use crate::errors::{ActionError, MAX_TERMINALS_WITHOUT_ALLOC, RawError};
#[cfg(feature = "alloc")]
pub use crate::errors::{RawRecovery, RawRepair};
pub use crate::lexer::{Lexer, LexerDefinition};
pub use crate::tables::*;
