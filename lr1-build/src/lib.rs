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
//! manual is the folder `docs` of the repository.

#![warn(missing_docs)]
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "the stages also answer the commands"))]

mod automaton;
mod bit_set;
mod cells;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod codegen;
mod config;
mod diagnostics;
mod digraph;
mod expand;
mod explain;
mod grammar;
#[cfg(feature = "cli")]
mod import;
mod index;
mod interpreter;
mod lexer;
mod limits;
mod output;
mod pack;
mod pipeline;
mod repairs;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod sample;
mod syntax;
mod table;
mod wording;

pub use automaton::Method;
pub use config::{Config, compile};
pub use diagnostics::{Diagnostic, Diagnostics, Severity};
