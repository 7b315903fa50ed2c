//! Text to syntax: a reader for each file format, all giving one [`ast::File`].

pub(crate) mod ast;
pub(crate) mod bnf;
mod plain;
pub(crate) mod yacc;
