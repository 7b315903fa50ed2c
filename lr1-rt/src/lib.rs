//! The runtime of the parsers that `lr1-build` generates: the lexer's loop, the parser's loop, and
//! the types that a parser hands to you.
//!
//! | a parser gives | from |
//! | --- | --- |
//! | [`Error`], with a [`Span`], the [`Expected`] terminals and [`Label`]s | every entry point |
//! | `LocatedError`, which also holds the lexer's tokens | a grammar that uses `!`, `%keep_tokens;` or `%location` |
//! | `Recovered`, with each error's repair | a grammar that says `%recover;` |
//! | `tree::Tree` | a grammar that says `%tree;` |
//! | [`Status`] | a grammar that says `%push_parser;` |
//!
//! [`IntoToken`] lists what a lexer of your own may yield, and [`Finish`] is what a `%finish?` function returns.
//! `LineIndex` turns offsets into the lines and columns of an editor.
//!
//! The crate is `no_std`, and has no dependencies and no `unsafe`. Without its default feature `alloc` it
//! needs no heap either: stacks then have the size that the grammar's `%max_depth` states.
//!
//! # Example
//!
//! The examples in these pages use the module `parser`, which was generated from this grammar:
//!
//! ```text
#![doc = include_str!("../doctests/sum.lr")]
//! ```
//!
//! ```
//! # mod parser { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doctests/sum.rs")); }
//! assert_eq!(parser::parse_sum("1 + (2 + 3)"), Ok(6));
//! assert_eq!(parser::parse_sum("1 + (2 + 3").unwrap_err().kind(), lr1_rt::ErrorKind::UnexpectedEnd);
//! assert_eq!(parser::recover_sum("1 + (2 + 3").value, Some(6));
//! ```

#![no_std]
#![warn(missing_docs)]
#![allow(
    clippy::result_large_err,
    clippy::large_enum_variant,
    reason = "the engine must work with no box to put an error in; the public `Error` has one where it can"
)]

#[cfg(feature = "alloc")]
extern crate alloc;

/// Opens a doc example that has a module of the folder `doctests` as `parser`.
macro_rules! example {
    () => {
        example!("sum")
    };
    ($grammar:literal) => {
        concat!(
            "```\n# mod parser { include!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/doctests/",
            $grammar,
            ".rs\")); }"
        )
    };
}

// The layers, from the top. Each imports only those after it; docs/architecture.md says what they hold.
#[doc(hidden)]
pub mod format1;
#[doc(hidden)]
pub mod format2;
#[doc(hidden)]
pub mod internals;
mod requirements;

mod drivers;

#[cfg(feature = "alloc")]
pub mod tree;

mod engine;
mod lexer;

mod values;

mod errors;

mod tables;

mod base;

#[cfg(feature = "alloc")]
pub use base::{Encoding, LineIndex, Position};
pub use base::{Finish, Span};
pub use drivers::push::Status;
pub use errors::{BoxError, Error, ErrorKind, Expected, Label, LineColumn};
#[cfg(feature = "alloc")]
pub use errors::{Edit, EditKind, LocatedError, Recovered, Repair, RepairedError};
pub use lexer::IntoToken;
