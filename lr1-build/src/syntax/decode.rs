//! Files to text, however an editor saved them.

use std::io::Read;
use std::path::Path;

use crate::diagnostics::{FileId, Location, Problem, Problems, SourceFile, Sources};

/// The largest grammar file. PostgreSQL's, with its actions, has half a megabyte.
const MAX_FILE_BYTES: u64 = 16 << 20;

/// Adds the file to `sources`. With `is_lenient`, bytes that are not UTF-8 are replaced: in a Yacc
/// file they stand in comments and foreign code. `from` is the `%include` that names it.
pub(super) fn load(
    path: &Path,
    name: &str,
    is_lenient: bool,
    from: Option<Location>,
    sources: &mut Sources,
    problems: &mut Problems,
) -> Option<FileId> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes));
    let failure = match read {
        Ok(len) if len as u64 > MAX_FILE_BYTES => Some(format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20)),
        Ok(_) => None,
        Err(error) => Some(error.to_string()),
    };
    if let Some(cause) = failure {
        let problem = Problem::error(format!("cannot read `{name}`: {cause}"));
        problems.push(match from {
            Some(at) => problem.label(at, "").note("the path starts at the folder of the including file"),
            None => problem,
        });
        return None;
    }

    let utf16 = from_utf16(&bytes);
    let text = normalise(&utf16.clone().unwrap_or_else(|| String::from_utf8_lossy(&bytes).into_owned()));
    let file = sources.push(SourceFile::new(path.to_owned(), name.to_owned(), text));
    if let (None, false, Err(error)) = (utf16, is_lenient, str::from_utf8(&bytes)) {
        let start = normalise(&String::from_utf8_lossy(&bytes[..error.valid_up_to()])).len();
        let at = Location::new(file, start..start + char::REPLACEMENT_CHARACTER.len_utf8());
        let problem =
            Problem::error("the file is not UTF-8").label(at, format!("the byte {:#04x}", bytes[error.valid_up_to()]));
        problems.push(problem.help("it may be in Latin-1 or a Windows code page: save it again as UTF-8"));
        return None;
    }
    Some(file)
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
