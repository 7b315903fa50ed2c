//! `lr1 import` translates a grammar in another notation into the text of a `.lr` file.
//!
//! A Yacc or textbook grammar is read by the front end, and [`yacc`] writes it out again. The front end cannot read
//! LALRPOP's notation, so [`lalrpop`] has a reader of its own.

mod command;
mod lalrpop;
mod names;
mod yacc;

pub(super) use self::command::Args;

/// Writes the line `%directive a b c;`, or nothing if there are no words.
fn word_list(directive: &str, words: &[String]) -> String {
    if words.is_empty() { String::new() } else { format!("{directive} {};\n", words.join(" ")) }
}
