//! The values of numerals.

use crate::Malformed;
use crate::tree::Number;

pub(crate) fn value(token: &[u8]) -> Result<Number, Malformed> {
    let number = str::from_utf8(token).ok().and_then(|text| match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => hexadecimal(&text[2..]),
        // An integer that does not fit is a float.
        _ => text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Float)).ok(),
    });
    number.ok_or(Malformed::Number)
}

fn hexadecimal(text: &str) -> Option<Number> {
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Vec<u32> = whole.chars().chain(fraction.chars()).map(|c| c.to_digit(16)).collect::<Option<_>>()?;
    if digits.is_empty() {
        return None;
    }
    if whole.len() == text.len() {
        // This integer wraps around.
        return Some(Number::Integer(digits.iter().fold(0, |value, &digit| value << 4 | i64::from(digit))));
    }
    let magnitude = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if !magnitude.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    // Read as a float, since an exponent may have any number of digits.
    let mut exponent = exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
    let mut bits = 0u64;
    for digit in digits {
        if bits >> 60 == 0 {
            bits = bits << 4 | u64::from(digit);
        } else {
            // Further digits only decide a tie in rounding.
            bits |= u64::from(digit != 0);
            exponent += 4.0;
        }
    }
    // In two steps, as the power alone may be out of range where the product is not.
    let exponent = exponent.clamp(-2000.0, 2000.0) as i32;
    Some(Number::Float(bits as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)))
}
