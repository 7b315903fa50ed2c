//! The extents and values of strings. A value borrows from the code unless it differs from its text.

use std::borrow::Cow;

use crate::Malformed;

/// The length of `rest` up to and with the bracket that closes the one at the end of `opening`.
pub(crate) fn close_long_bracket(opening: &[u8], rest: &[u8]) -> Option<usize> {
    let level = opening.iter().filter(|&&byte| byte == b'=').count();
    let mut at = 0;
    loop {
        at += rest[at..].iter().position(|&byte| byte == b']')? + 1;
        let signs = rest[at..].iter().take_while(|&&byte| byte == b'=').count();
        at += signs;
        if signs == level && rest.get(at) == Some(&b']') {
            return Some(at + 1);
        }
    }
}

/// What is between long brackets, without a first line break and with every other as `\n`.
pub(crate) fn long(token: &[u8]) -> Cow<'_, [u8]> {
    let bracket = 2 + token[1..].iter().take_while(|&&byte| byte == b'=').count();
    let text = &token[bracket..token.len() - bracket];
    let mut rest = after_line_break(text).unwrap_or(text);
    if !rest.contains(&b'\r') {
        return Cow::Borrowed(rest);
    }
    let mut value = Vec::with_capacity(rest.len());
    while let [first, tail @ ..] = rest {
        let (byte, tail) = after_line_break(rest).map_or((*first, tail), |tail| (b'\n', tail));
        value.push(byte);
        rest = tail;
    }
    Cow::Owned(value)
}

fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => Some(rest),
        _ => None,
    }
}

/// What is between quotes, with its escapes replaced.
pub(crate) fn quoted(token: &[u8]) -> Result<Cow<'_, [u8]>, Malformed> {
    let mut rest = &token[1..token.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut value = Vec::with_capacity(rest.len());
    while let [byte, tail @ ..] = rest {
        rest = if *byte == b'\\' {
            unescape(tail, &mut value)?
        } else {
            value.push(*byte);
            tail
        };
    }
    Ok(Cow::Owned(value))
}

/// Adds the value of the escape that starts `text`, after its backslash, and gives what follows it.
fn unescape<'a>(text: &'a [u8], value: &mut Vec<u8>) -> Result<&'a [u8], Malformed> {
    let (byte, rest) = match text {
        [b'a', rest @ ..] => (0x07, rest),
        [b'b', rest @ ..] => (0x08, rest),
        [b'f', rest @ ..] => (0x0C, rest),
        [b'n', rest @ ..] => (b'\n', rest),
        [b'r', rest @ ..] => (b'\r', rest),
        [b't', rest @ ..] => (b'\t', rest),
        [b'v', rest @ ..] => (0x0B, rest),
        [byte @ (b'\\' | b'"' | b'\''), rest @ ..] => (*byte, rest),
        [b'0'..=b'9', ..] => {
            let (number, length) = leading_number(text, 10, 3);
            (u8::try_from(number).or(Err(Malformed::DecimalEscape))?, &text[length..])
        }
        [b'x', digits @ ..] => match leading_number(digits, 16, 2) {
            (number, 2) => (number as u8, &digits[2..]),
            _ => return Err(Malformed::HexadecimalEscape),
        },
        [b'u', braces @ ..] => {
            let digits = braces.strip_prefix(b"{").ok_or(Malformed::UnicodeEscape)?;
            let (code @ ..=0x7FFF_FFFF, length @ 1..) = leading_number(digits, 16, usize::MAX) else {
                return Err(Malformed::UnicodeEscape);
            };
            push_utf8(code, value);
            return digits[length..].strip_prefix(b"}").ok_or(Malformed::UnicodeEscape);
        }
        [b'z', rest @ ..] => {
            let spaces = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r')).count();
            return Ok(&rest[spaces..]);
        }
        _ => (b'\n', after_line_break(text).ok_or(Malformed::UnknownEscape)?),
    };
    value.push(byte);
    Ok(rest)
}

/// The value, saturating, and the count of the first digits of `text`.
fn leading_number(text: &[u8], radix: u32, most_digits: usize) -> (u32, usize) {
    let digits = text.iter().take(most_digits).map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, 0), |(number, length), digit| (number.saturating_mul(radix).saturating_add(digit), length + 1))
}

/// The original UTF-8, which has surrogates and up to six bytes.
fn push_utf8(code: u32, value: &mut Vec<u8>) {
    if code < 0x80 {
        return value.push(code as u8);
    }
    // Each continuation byte adds six bits, and takes one from the first byte.
    let continuations = (code.ilog2() - 1) / 5;
    value.push(!(0x7F >> continuations) | (code >> (6 * continuations)) as u8);
    value.extend((0..continuations).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3F));
}
