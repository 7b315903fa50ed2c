//! The loops that get tokens, give them to the engine, and deal with what goes wrong.
//!
//! | driver | behind | reads |
//! | --- | --- | --- |
//! | [`whole`] | `parse_name` | a whole input, up to its first error |
//! | [`prefix`] | `prefix_name` | the start of an input, through `whole` |
//! | [`push`] | `NameParser` | an input that arrives in pieces |
//! | [`repair`] | `recover_name` | a whole input, and repairs each error |
//! | [`tree`] | `tree_name` | a whole input, with or without repairs, and records the tree |
//! | [`reparse`] | `reparse_name` | the part of a text that has changed, through `tree` |
//!
//! They differ in where tokens come from and in what follows an error. What happens to one token is the
//! same for all, and is in [`token`]. [`tokenize`] has no parser: it runs the lexer alone, for `tokens`.

pub(crate) mod prefix;
pub(crate) mod push;
#[cfg(feature = "alloc")]
pub(crate) mod repair;
#[cfg(feature = "alloc")]
mod reparse;
mod resync;
pub(crate) mod token;
pub(crate) mod tokenize;
#[cfg(feature = "alloc")]
pub(crate) mod tree;
pub(crate) mod whole;
