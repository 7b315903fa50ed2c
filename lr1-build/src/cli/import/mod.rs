//! Other notations to the text of a `.lr` file.

pub(super) mod command;
pub(crate) mod lalrpop;
mod names;
pub(crate) mod plain;

/// Where a list of tokens goes on in a new line.
const LINE_WIDTH: usize = 100;

/// `%directive a b c;` and a line break; nothing if there are no words.
fn word_list(directive: &str, words: &[String]) -> String {
    let (mut text, mut width) = (directive.to_owned(), directive.len());
    for word in words {
        if width + word.len() >= LINE_WIDTH && width > directive.len() {
            text += &format!("\n{}", " ".repeat(directive.len()));
            width = directive.len();
        }
        text += &format!(" {word}");
        width += 1 + word.len();
    }
    if words.is_empty() { String::new() } else { text + ";\n" }
}
