//! The faults that lie inside one token.

use std::fmt;

/// What is wrong with a token that stands in the right place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Malformed {
    /// `1..2`, `0x`, `3rd`
    Number,
    /// `\q`
    UnknownEscape,
    /// `\256`
    DecimalEscape,
    /// `\x4`
    HexadecimalEscape,
    /// `\u{80000000}`, `\u41`
    UnicodeEscape,
    /// `local x <static>`
    Attribute,
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Number => "malformed number",
            Self::UnknownEscape => r"this string has an unknown escape; a backslash is written \\",
            Self::DecimalEscape => r"this string has a decimal escape above \255",
            Self::HexadecimalEscape => r"this string has a \x without two hexadecimal digits",
            Self::UnicodeEscape => r"this string has a \u that is not between \u{0} and \u{7FFFFFFF}",
            Self::Attribute => "unknown attribute: expected const or close",
        })
    }
}

impl std::error::Error for Malformed {}
