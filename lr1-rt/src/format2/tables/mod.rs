//! The `const` constructors of the tables. The runtime's module `tables` says what each number means.
//!
//! The structs are the tables that a module declares. Their parts come from plain functions, whose result types
//! a module never names. What a grammar does not use, its module does not mention.

mod context;
mod lexer;
mod parser;
mod vocabulary;

pub use context::*;
pub use lexer::*;
pub use parser::*;
pub use vocabulary::*;

use crate::base::Terminal;
pub use crate::tables::Cells;
use crate::tables::Records;

/// An array of numbers, each `width` bytes wide.
pub const fn cells(width: u8, bytes: &'static [u8]) -> Cells<'static> {
    Cells { width, bytes }
}

/// An array of records, whose fields have these widths.
pub const fn records<const N: usize>(widths: [u8; N], bytes: &'static [u8]) -> Records<'static, N> {
    Records { widths, bytes }
}

/// The terminal with this number.
pub const fn terminal(number: u32) -> Terminal {
    Terminal(number)
}
