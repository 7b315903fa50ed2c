//! The faults that lie inside one token.

use std::borrow::Cow;

use super::Checker;
use crate::{Node, SyntaxKind as Kind};

impl<'t> Checker<'t> {
    pub(super) fn token(&mut self, token: Node<'t>) {
        let is_strict = self.above(0).1.is_strict;
        match token.kind() {
            Kind::NUMBER | Kind::BIGINT => {
                let touches_word = self.input[token.span().end..].starts_with(|c: char| c.is_ascii_alphabetic());
                self.refuse_if(touches_word, token, "a word cannot touch a number");
                let is_legacy = matches!(token.text(self.input).as_bytes(), [b'0', b'0'..=b'9', ..]);
                self.refuse_if(is_strict && is_legacy, token, "in strict mode, a number cannot start with 0");
            }
            Kind::STRING if is_strict => {
                self.refuse_if(
                    escapes(token.text(self.input)).any(is_octal),
                    token,
                    "strict mode has no octal escapes",
                );
            }
            Kind::TEMPLATE_TEXT if self.above(0).0.field() != Some("template") => {
                let is_malformed = |escape: &str| escape.starts_with(['x', 'u']) && code_point(escape).is_none();
                let is_wrong = escapes(token.text(self.input)).any(|escape| is_octal(escape) || is_malformed(escape));
                self.refuse_if(is_wrong, token, "only a tagged template may have an invalid escape");
            }
            Kind::REGEX => {
                let (pattern, flags) = token.text(self.input).rsplit_once('/').unwrap_or_default();
                self.refuse_if(!is_balanced(pattern), token, "the parentheses of this regular expression do not match");
                let known = "dgimsuvy".chars().filter(|&flag| flags.contains(flag)).count();
                let is_wrong = known != flags.len() || flags.contains('u') && flags.contains('v');
                self.refuse_if(is_wrong, token, "this regular expression has invalid flags");
            }
            Kind::NAME => {
                if let Cow::Owned(name) = self.name(token) {
                    let is_sign = |c: char| c.is_ascii() && !c.is_alphanumeric() && c != '$' && c != '_';
                    let is_wrong = name.contains(is_sign) || name.starts_with(|c: char| c.is_ascii_digit());
                    self.refuse_if(is_wrong, token, "an escape in this name is not a character of names");
                }
            }
            Kind::PRIVATE_NAME => self.private_name(token),
            Kind::HTML_COMMENT => self.refuse_if(self.is_module, token, "a module cannot have HTML comments"),
            _ => {}
        }
    }
}

/// Whether each group of a regex is closed. One that is not is often a division that has lost its left operand.
fn is_balanced(pattern: &str) -> bool {
    let (mut bytes, mut depth, mut is_in_class) = (pattern.bytes(), 0, false);
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'[' | b']' => is_in_class = byte == b'[',
            b'(' if !is_in_class => depth += 1,
            b')' if !is_in_class && depth == 0 => return false,
            b')' if !is_in_class => depth -= 1,
            _ => {}
        }
    }
    depth == 0
}

/// The rest of a text after each backslash that starts an escape.
fn escapes(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (_, escape) = text.split_once('\\')?;
        text = escape.strip_prefix('\\').unwrap_or(escape);
        Some(escape)
    })
}

fn is_octal(escape: &str) -> bool {
    matches!(escape.as_bytes(), [b'1'..=b'9', ..] | [b'0', b'0'..=b'9', ..])
}

/// The value of the `x41`, `u0041` or `u{41}` that starts `escape`, and the text after it.
fn code_point(escape: &str) -> Option<(u32, &str)> {
    let (digits, rest) = match escape.as_bytes() {
        [b'u', b'{', ..] => escape[2..].split_once('}')?,
        [b'u', ..] => escape[1..].split_at_checked(4)?,
        [b'x', ..] => escape[1..].split_at_checked(2)?,
        _ => return None,
    };
    let value = u32::from_str_radix(digits, 16).ok()?;
    (value <= 0x10_FFFF && !digits.starts_with('+')).then_some((value, rest))
}

/// A name with its numeric escapes replaced. It is borrowed if it has no backslash.
pub(super) fn unescape(mut text: &str) -> Cow<'_, str> {
    let mut name = String::new();
    while let Some((before, escape)) = text.split_once('\\') {
        let (value, rest) = code_point(escape).unwrap_or((u32::from('\\'), escape));
        name += before;
        name.push(char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER));
        text = rest;
    }
    if name.is_empty() { Cow::Borrowed(text) } else { Cow::Owned(name + text) }
}
