//! A JSON parser whose values borrow from the input.

use std::borrow::Cow;

mod parser {
    include!(concat!(env!("OUT_DIR"), "/parser.rs"));
}

pub use parser::parse_json;

/// A JSON value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value<'input> {
    /// `null`
    Null,
    /// `true` or `false`
    Bool(bool),
    /// A number as it was written, since JSON limits neither range nor precision.
    Number(&'input str),
    /// A string, with its escapes decoded.
    String(Cow<'input, str>),
    /// An array.
    Array(Vec<Value<'input>>),
    /// An object's members in their order. A key may come twice.
    Object(Vec<(Cow<'input, str>, Value<'input>)>),
}

impl Value<'_> {
    /// The number of values in this one, itself included.
    pub fn count(&self) -> usize {
        1 + match self {
            Self::Array(items) => items.iter().map(Self::count).sum(),
            Self::Object(members) => members.iter().map(|(_, value)| value.count()).sum(),
            _ => 0,
        }
    }
}

/// Decodes escapes that the lexer has checked. JSON allows half a surrogate pair, which becomes U+FFFD.
fn unescape(mut rest: &str) -> Cow<'_, str> {
    if !rest.contains('\\') {
        return Cow::Borrowed(rest);
    }
    let mut text = String::with_capacity(rest.len());
    while let Some(backslash) = rest.find('\\') {
        text.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        match rest.as_bytes()[1] {
            b'u' => {
                let units = std::iter::from_fn(|| {
                    let (digits, after) = rest.strip_prefix("\\u")?.split_at(4);
                    rest = after;
                    u16::from_str_radix(digits, 16).ok()
                });
                text.extend(char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)));
                continue;
            }
            b'b' => text.push('\u{8}'),
            b'f' => text.push('\u{c}'),
            b'n' => text.push('\n'),
            b'r' => text.push('\r'),
            b't' => text.push('\t'),
            other => text.push(other.into()),
        }
        rest = &rest[2..];
    }
    Cow::Owned(text + rest)
}
