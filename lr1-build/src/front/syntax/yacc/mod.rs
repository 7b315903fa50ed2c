//! The reader of Yacc and Bison files.
//!
//! It keeps what shapes the automaton (tokens, precedence, rules and start symbols), and skips all code in another
//! language. [`scanner`] splits the text into words, and [`reader`] reads declarations and rules from them. [`resolve`]
//! then decides which spellings are the same symbol. That is a pass of its own because an alias such as `"number"` may
//! be used before `%token NUM "number"` declares it.

mod foreign_code;
#[cfg(feature = "cli")]
pub(crate) mod grmtools;
mod reader;
mod resolve;
mod scanner;

use super::ast;
use crate::base::diagnostics::{FileId, Problem, Problems};

/// The rules for mid-rule actions are `$@1`, `$@2` and so on, as in Bison.
pub(crate) const MID_RULE_PREFIX: &str = "$@";

/// The ways to read a `.y` file. They differ most in where an action ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    /// Exactly as Bison does, where every quote opens a literal that must end on its line.
    Bison,
    /// A `'` may also be a digit separator or start a lifetime.
    LoneQuotes,
    /// Backticks also enclose a raw string.
    Go,
    /// Rules have types, and a token is the same in either kind of quotes and in none.
    Grmtools,
}

/// Reads a `.y` file. Productions keep Bison's numbers.
pub(super) fn parse(file: FileId, text: &str, problems: &mut Problems) -> Option<ast::File> {
    let read = |notation| {
        let mut warnings = Problems::default();
        let written = reader::read(&scanner::scan(file, text, notation)?, notation, &mut warnings)?;
        Ok::<_, Problem>((written, warnings))
    };
    // Bison's reading counts wherever it succeeds. The others are for files that Bison refuses.
    let read = if scanner::is_grmtools(text) {
        read(Notation::Grmtools).or_else(|error| read(Notation::LoneQuotes).map_err(|_| error))
    } else {
        read(Notation::Bison).or_else(|_| read(Notation::LoneQuotes)).or_else(|error| {
            let (written, mut warnings) = read(Notation::Go).map_err(|_| error.clone())?;
            let warning = Problem::warning("backticks in this file's code are read as enclosing Go's raw strings");
            warnings.push(warning.label(error.labels[0].at, format!("otherwise: {}", error.message)));
            Ok((written, warnings))
        })
    };
    let (written, warnings) = read.map_err(|error| problems.push(error)).ok()?;
    warnings.iter().for_each(|warning| problems.push(warning.clone()));
    Some(resolve::resolve(written))
}

#[cfg(test)]
mod tests;
