//! What the actions of every Rust contestant call, so that only the parsers differ.

/// A JSON value that owns its text.
pub enum Value {
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<Value>),
    Object(Vec<(String, Value)>),
}

/// The value of a run of digits, wrapping.
#[inline]
pub fn decimal(digits: &str) -> u64 {
    digits.bytes().fold(0, |value: u64, digit| value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')))
}

/// The value of a JSON number token.
#[inline]
pub fn number(token: &str) -> Value {
    Value::Number(token.parse().expect("the lexer has matched a number"))
}

/// The text of a JSON string token. The inputs escape no surrogates, so each becomes U+FFFD.
#[inline]
pub fn unquote(token: &str) -> String {
    let mut rest = &token[1..token.len() - 1];
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\u{8}', 1),
            b'f' => ('\u{c}', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => {
                let code = u32::from_str_radix(&escape[1..5], 16).expect("the lexer has matched four digits");
                (char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER), 5)
            }
            other => (char::from(other), 1),
        };
        text.push_str(plain);
        text.push(character);
        rest = &escape[length..];
    }
    text.push_str(rest);
    text
}
