//! The reader of Yacc and Bison files.
//!
//! It keeps what shapes the automaton (tokens, precedence, rules and start symbols), and skips all code in another
//! language. [`scanner`] splits the text into words, and [`reader`] reads declarations and rules from them. [`resolve`]
//! then decides which spellings are the same symbol. That is a pass of its own because an alias such as `"number"` may
//! be used before `%token NUM "number"` declares it.

mod foreign_code;
mod reader;
mod resolve;
mod scanner;

use super::ast;
use crate::base::diagnostics::{FileId, Problems};

/// The rules for mid-rule actions are `$@1`, `$@2` and so on, as in Bison.
pub(crate) const MID_RULE_PREFIX: &str = "$@";

/// Reads a `.y` file. Productions keep Bison's numbers.
pub(super) fn parse(file: FileId, text: &str, problems: &mut Problems) -> Option<ast::File> {
    match scanner::scan(file, text).and_then(|words| reader::read(&words, problems)) {
        Ok(written) => Some(resolve::resolve(written)),
        Err(problem) => {
            problems.push(problem);
            None
        }
    }
}

#[cfg(test)]
mod tests;
