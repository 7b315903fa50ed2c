//! An LR(1) parser generator for build scripts.

#![warn(missing_docs)]

mod automaton;
mod bit_set;
mod cells;
mod diagnostics;
mod digraph;
mod grammar;
#[cfg(feature = "cli")]
mod import;
mod index;
mod lexer;
mod limits;
mod pack;
#[cfg(feature = "cli")]
mod sample;
mod syntax;
mod table;

pub use automaton::Method;
pub use diagnostics::{Diagnostic, Diagnostics, Severity};
