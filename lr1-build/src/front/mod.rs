//! From text to a grammar: [`syntax`] reads the files, and [`expand`] resolves the names and writes out the sugar.

pub(crate) mod expand;
pub(crate) mod syntax;
