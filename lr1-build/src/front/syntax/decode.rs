//! Decodes the bytes of a file, in whichever encoding and with whichever line endings an editor saved it.

/// The text of a file.
pub(super) struct Decoded {
    /// The text has no byte-order mark, and `\n` for every line ending. U+FFFD stands for bytes that are not UTF-8.
    pub(super) text: String,
    /// The first byte that is not UTF-8, and the offset in `text` of the U+FFFD that replaces it.
    pub(super) invalid_byte: Option<(u8, usize)>,
}

pub(super) fn decode(bytes: &[u8]) -> Decoded {
    if let Some(text) = from_utf16(bytes) {
        return Decoded { text: normalise(&text), invalid_byte: None };
    }
    let from_utf8 = |bytes| normalise(&String::from_utf8_lossy(bytes));
    let valid_len = str::from_utf8(bytes).err().map(|error| error.valid_up_to());
    Decoded { text: from_utf8(bytes), invalid_byte: valid_len.map(|len| (bytes[len], from_utf8(&bytes[..len]).len())) }
}

/// Decodes `bytes` if they are UTF-16. That shows in a byte-order mark, or in the zero byte of each ASCII character.
fn from_utf16(bytes: &[u8]) -> Option<String> {
    let (units, rest) = bytes.as_chunks::<2>();
    let is_mostly_zero =
        |half: usize| units.iter().take(256).filter(|unit| unit[half] == 0).count() * 2 > units.len().min(256);
    let unit = match bytes {
        _ if !rest.is_empty() => return None,
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ if is_mostly_zero(1) => u16::from_le_bytes,
        _ if is_mostly_zero(0) => u16::from_be_bytes,
        _ => return None,
    };
    char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

/// Removes a byte-order mark, and turns every line ending into `\n`.
fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    if text.as_bytes().contains(&b'\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}
