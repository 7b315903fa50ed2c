//! Refuses Rust that syn can read but prettyplease would panic on, such as `box x` or `become f()`.
//!
//! This concerns the code that goes into the formatted part of the module: `%param`s, Rust patterns and guards of
//! tokens, and `%finish` paths. Actions and the types of rules are copied as they are written, and may hold anything.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cursor::Read;
use crate::base::diagnostics::Problem;
use crate::front::syntax::ast::Code;
use crate::front::syntax::identifiers::with_raw_keywords;

pub(super) fn check(code: Code) -> Read<Code> {
    let tokens = with_raw_keywords(&code.value, code.value.parse().unwrap_or_default());
    let Some(found) = find_unprintable(tokens, false, &mut String::new()) else {
        return Ok(code);
    };
    let problem = Problem::error(format!("`{found}` is not supported here")).label(code.at, "");
    Err(problem.help("use stable Rust; a `type` or a `const` in a `.rs` file can name anything else"))
}

/// Gives the first construct that cannot be printed. `last` holds the word or sign before `tokens`.
fn find_unprintable(tokens: TokenStream, is_in_block: bool, last: &mut String) -> Option<String> {
    for token in tokens {
        if let TokenTree::Group(group) = &token {
            *last = "(".to_owned();
            let found = find_unprintable(group.stream(), is_in_block || group.delimiter() == Delimiter::Brace, last);
            if found.is_some() {
                return found;
            }
            continue;
        }
        let word = token.to_string();
        match (last.as_str(), word.as_str()) {
            ("" | "*", "const") => {}
            (_, "#" | "box" | "become" | "const" | "async" | "use") => return Some(word),
            (_, ";" | "impl" | "macro" | "macro_rules") if is_in_block => return Some(word),
            ("unsafe", "<") | ("mut", "self") => {
                return Some(format!("{last} {word}"));
            }
            _ => {}
        }
        *last = word;
    }
    None
}
