//! An LR(1) parser generator for build scripts.
//!
//! [`compile`] turns a grammar into a module of constant tables and your actions, which the small
//! `no_std` crate `lr1-rt` runs. [`Config`] does the same with options.
//!
//! ```text
//! // grammar.lr
//! %skip r"\s+";
//! %token NUM = r"[0-9]+";
//! %left "+";
//! %left "*";
//!
//! pub Expr -> i64 {
//!     l:Expr "+" r:Expr => l + r,
//!     l:Expr "*" r:Expr => l * r,
//!     "(" Expr ")",
//!     n:NUM =>? n.parse(),
//! }
//! ```
//!
//! In `build.rs`:
//!
//! ```no_run
//! lr1_build::compile("grammar.lr").unwrap();
//! ```
//!
//! In the crate, which depends on `lr1-rt`:
//!
//! ```text
//! mod parser { include!(concat!(env!("OUT_DIR"), "/parser.rs")); }
//! assert_eq!(parser::parse_expr("1 + 2 * 3").unwrap(), 7);
//! ```
//!
//! The feature `cli` builds the command `lr1`, which checks, draws, imports and tries grammars. The
//! manual, with a tutorial and the grammar's reference, is the folder `docs` in this crate's source.

#![warn(missing_docs)]
// The order of a hash table must never reach the output.
#![warn(clippy::iter_over_hash_type)]

// The layers, from the top. Each imports only those after it; docs/architecture.md says what they hold.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

mod config;
mod output;
mod pipeline;

mod codegen;

mod run;

mod compile;

mod lr;

mod front;

mod grammar;

mod base;

pub use base::diagnostics::{Diagnostic, Diagnostics, Severity};
pub use config::{Config, compile};
pub use grammar::Method;
