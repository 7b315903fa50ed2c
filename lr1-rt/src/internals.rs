//! What the generator uses to lay tables out, and to run them without compiling a module.
//!
//! Nothing here is a promise: lr1-build asks for exactly its own version of this crate. Generated code never
//! names this module.

pub use crate::base::{Finish, Found, Hook, LexError, Terminal, Token, TokenSource};
#[cfg(feature = "alloc")]
pub use crate::drivers::repair::{recover, recover_text};
#[cfg(feature = "alloc")]
pub use crate::drivers::tree::{RawTree, TextParser, tree_of_tokens};
pub use crate::drivers::whole::{ErrorPlace, locate_error, parse};
#[cfg(feature = "alloc")]
pub use crate::engine::Forking;
pub use crate::engine::{Actions, NoForks, Parser, States, Stop, Tables};
pub use crate::errors::{ActionError, ForkFault, MAX_TERMINALS_WITHOUT_ALLOC, RawError, render};
#[cfg(feature = "alloc")]
pub use crate::errors::{RawEdit, RawRecovery, RawRepair};
pub use crate::lexer::{Lexer, LexerDefinition, WithLayout, WithoutLayout};
pub use crate::tables::*;
#[cfg(feature = "alloc")]
pub use crate::tree::store::Field;

/// The number of the set of bindings that name a node.
#[cfg(feature = "alloc")]
pub fn field_of<K: Copy>(node: crate::tree::Node<'_, K>) -> Field {
    node.field_number()
}
