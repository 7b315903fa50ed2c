//! What a grammar of grmtools has beyond Yacc's: Rust types and actions, and a lexer in a `.l` file.

mod lex_file;
mod matcher;
mod modes;
mod pattern;
mod rust;
mod tokens;

pub(super) use self::lex_file::LexFile;
pub(super) use self::rust::Rust;
pub(super) use self::tokens::declare_tokens;
