//! Files to text, however an editor saved them.

use std::io::Read;
use std::path::Path;

use crate::base::diagnostics::{FileId, Location, Problem, SourceFile, Sources};
use crate::base::limits::Limit;

/// Reads the files of one grammar, and counts them against the limits.
#[derive(Default)]
pub(super) struct Loader {
    bytes: usize,
    words: usize,
}

impl Loader {
    /// Adds the file to `sources`. `from` is the `%include` that names it.
    pub(super) fn load(
        &mut self,
        path: &Path,
        name: &str,
        from: Option<Location>,
        sources: &mut Sources,
    ) -> Result<FileId, Problem> {
        let at = from.unwrap_or(Location::START);
        Limit::FILES.check(sources.len() + 1, at)?;
        let (mut bytes, room) = (Vec::new(), Limit::BYTES.most.saturating_sub(self.bytes) as u64);
        std::fs::File::open(path).and_then(|file| file.take(room + 1).read_to_end(&mut bytes)).map_err(|error| {
            let problem = Problem::error(format!("cannot read `{name}`: {error}"));
            match from {
                Some(at) => problem.label(at, "").note("the path starts at the folder of the including file"),
                None => problem,
            }
        })?;
        let utf16 = from_utf16(&bytes);
        let text = normalise(&utf16.clone().unwrap_or_else(|| String::from_utf8_lossy(&bytes).into_owned()));
        self.bytes += bytes.len();
        self.words += count_words(text.as_bytes());
        Limit::BYTES.check(self.bytes, at).and(Limit::WORDS.check(self.words, at)).map_err(|mut problem| {
            // Without an `%include` there is no text to point into.
            problem.labels.truncate(from.iter().len());
            problem.note(format!("`{name}` is too large"))
        })?;

        let file = sources.push(SourceFile::new(path.to_owned(), name.to_owned(), text));
        // In a Yacc file, other encodings stand in comments and foreign code.
        let is_lenient = utf16.is_some() || from.is_none() && super::is_yacc(path);
        let Some(error) = str::from_utf8(&bytes).err().filter(|_| !is_lenient) else { return Ok(file) };
        let start = normalise(&String::from_utf8_lossy(&bytes[..error.valid_up_to()])).len();
        let at = Location::new(file, start..start + char::REPLACEMENT_CHARACTER.len_utf8());
        Err(Problem::error("the file is not UTF-8")
            .label(at, format!("the byte {:#04x}", bytes[error.valid_up_to()]))
            .help("it may be in Latin-1 or a Windows code page: save it again as UTF-8"))
    }
}

/// About the most pieces that any reader could split `text` into.
fn count_words(mut text: &[u8]) -> usize {
    let (mut count, mut was_in_word) = (0, false);
    while let [byte, rest @ ..] = text {
        let is_in_word = matches!(*byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..0xc0);
        if !(is_in_word && was_in_word || matches!(*byte, b' ' | b'\t')) {
            count += 1;
        }
        (text, was_in_word) = (rest, is_in_word || *byte >= 0xc0);
    }
    count
}

/// UTF-16 is known by its byte-order mark, or by the zero byte that comes with each ASCII character.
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

/// Without a byte-order mark, and with `\n` for every line ending.
pub(super) fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    if text.as_bytes().contains(&b'\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}
