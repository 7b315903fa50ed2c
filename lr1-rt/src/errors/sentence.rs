//! Writes the pieces of a message, so that no character of the input is invisible, misleading, or able to steer a
//! terminal.

use core::fmt::{self, Write};

use crate::base::{Found, first_char};

/// The ranges of characters that are easily taken for an ASCII one, each with that.
const LOOKALIKES: [(u16, u16, u8); 16] = [
    (0xa0, 0xa0, b' '),
    (0xb4, 0xb4, b'\''),
    (0xd7, 0xd7, b'*'),
    (0x37e, 0x37e, b';'),
    (0x2000, 0x200a, b' '),
    (0x2010, 0x2015, b'-'),
    (0x2018, 0x201b, b'\''),
    (0x201c, 0x201f, b'"'),
    (0x202f, 0x202f, b' '),
    (0x2032, 0x2032, b'\''),
    (0x2033, 0x2033, b'"'),
    (0x2212, 0x2212, b'-'),
    (0x2215, 0x2215, b'/'),
    (0x3000, 0x3000, b' '),
    (0x3001, 0x3001, b','),
    (0x3002, 0x3002, b'.'),
];

/// Where the ranges of characters that show nothing of their own start and end, in turn: blanks, controls, format
/// characters and the common combining marks.
const INVISIBLE: [u32; 25] = [
    0, 0x21, 0x7f, 0xa1, 0xad, 0xae, 0x300, 0x370, 0x61c, 0x61d, 0x2000, 0x2010, 0x2028, 0x2030, 0x205f, 0x2070,
    0x3000, 0x3001, 0x3164, 0x3165, 0xfe00, 0xfe10, 0xfeff, 0xff00, 0xe0000,
];

/// The ASCII character that `c` is easily taken for.
pub(crate) fn lookalike(c: char) -> Option<u8> {
    match u16::try_from(u32::from(c)).ok()? {
        // These are the full-width forms of ASCII.
        code @ 0xff01..=0xff5e => Some((code - 0xfee0) as u8),
        code => LOOKALIKES[LOOKALIKES.partition_point(|range| range.1 < code)..]
            .first()
            .filter(|it| it.0 <= code)
            .map(|it| it.2),
    }
}

#[inline(never)]
fn is_invisible(c: char) -> bool {
    INVISIBLE.partition_point(|&edge| edge <= c.into()) % 2 == 1
}

/// A message that is being written. It keeps the first failure, so that its users need not check each piece. Every parser
/// links this code, and those checks were a third of it.
pub(super) struct Sentence<'f, 'o> {
    out: &'f mut fmt::Formatter<'o>,
    pub result: fmt::Result,
}

impl<'f, 'o> Sentence<'f, 'o> {
    pub fn new(out: &'f mut fmt::Formatter<'o>) -> Self {
        Self { out, result: Ok(()) }
    }

    #[inline(never)]
    pub fn add(&mut self, text: &str) -> &mut Self {
        self.result = self.result.and_then(|()| self.out.write_str(text));
        self
    }

    #[inline(never)]
    fn add_raw(&mut self, c: char) -> &mut Self {
        self.result = self.result.and_then(|()| self.out.write_char(c));
        self
    }

    /// Adds `number` in at least `digits` hexadecimal digits.
    #[inline(never)]
    fn add_hex(&mut self, number: u32, digits: u32) -> &mut Self {
        if digits > 1 || number > 15 {
            self.add_hex(number / 16, digits.saturating_sub(1));
        }
        self.add_raw(b"0123456789ABCDEF"[number as usize % 16].into())
    }

    #[inline(never)]
    fn add_quoted(&mut self, c: char) -> &mut Self {
        let quote = if c == '"' { '\'' } else { '"' };
        self.add_raw(quote).add_raw(c).add_raw(quote)
    }

    /// Adds `"@"`, `U+0009 (tab)`, or `"“" (U+201C, which looks like '"')`.
    pub fn add_char(&mut self, c: char) -> &mut Self {
        let lookalike = lookalike(c);
        if is_invisible(c) {
            return self.add("U+").add_hex(c.into(), 4).add(match c {
                '\t' => " (tab)",
                '\n' | '\r' => " (line break)",
                ' ' => " (space)",
                '\u{a0}' => " (no-break space, which looks like a space)",
                '\u{feff}' => " (byte-order mark)",
                _ if lookalike.is_some() => " (which looks like a space)",
                _ => " (invisible)",
            });
        }
        self.add_quoted(c);
        if c.is_ascii() {
            return self;
        }
        self.add(" (U+").add_hex(c.into(), 4);
        if let Some(ascii) = lookalike {
            self.add(", which looks like ").add_quoted(ascii.into());
        }
        self.add(")")
    }

    /// Adds `character "@"` or `byte 0xFF`, for the start of `text`.
    pub fn add_first(&mut self, text: &[u8]) -> &mut Self {
        match first_char(text) {
            Some((c, _)) => self.add("character ").add_char(c),
            None => self.add("byte 0x").add_hex(text.first().map_or(0, |&byte| byte.into()), 2),
        }
    }

    /// Adds the text between quotes, unless it has its own.
    pub fn add_text(&mut self, found: &Found) {
        let (mut rest, quote) = (found.text(), if found.is_quoted { "" } else { "\"" });
        self.add(quote);
        while let Some(&byte) = rest.first() {
            let decoded = first_char(rest);
            match decoded {
                Some((c, _)) if c == ' ' || !is_invisible(c) => self.add_raw(c),
                Some((c, 2..)) => self.add("\\u").add_hex(c.into(), 4),
                _ => self.add("\\x").add_hex(byte.into(), 2),
            };
            rest = rest.get(decoded.map_or(1, |(_, len)| len)..).unwrap_or_default();
        }
        self.add(if found.is_cut { "..." } else { "" }).add(quote);
    }
}
