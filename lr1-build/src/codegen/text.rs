//! Small pieces of Rust, as text and as tokens.

use crate::front::syntax::identifiers::with_raw_keywords;

/// `<a, b>`, or nothing for no parts.
pub(super) fn angled<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    let parts: Vec<_> = parts.into_iter().collect();
    if parts.is_empty() { String::new() } else { format!("<{}>", parts.join(", ")) }
}

/// `(a, b,)`: a tuple of any length, as a type or as a value.
pub(super) fn tuple(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<_> = parts.into_iter().collect();
    format!("({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" })
}

/// The user's Rust without its comments and line breaks, for repeating it elsewhere.
pub(super) fn on_one_line(code: &str) -> String {
    if code.contains(['\n', '/']) { tokens(code).to_string() } else { code.to_owned() }
}

/// Rust that the reader has checked, or that the generator wrote.
pub(super) fn tokens(code: &str) -> proc_macro2::TokenStream {
    with_raw_keywords(code, code.parse().expect("the code was split into tokens before"))
}
