//! Adds the files of one grammar to its [`Sources`], and counts them against the limits on size.

use std::path::Path;

use super::decode::{Decoded, decode};
use crate::base::diagnostics::{FileId, Location, Problem, SourceFile, Sources};
use crate::base::limits::Limit;
use crate::front::files::Files;

pub(super) struct Loader<'a> {
    pub(super) files: &'a dyn Files,
    pub(super) sources: &'a mut Sources,
    /// The size of all the files that were loaded so far.
    bytes: usize,
    words: usize,
}

impl<'a> Loader<'a> {
    pub(super) fn new(files: &'a dyn Files, sources: &'a mut Sources) -> Self {
        Self { files, sources, bytes: 0, words: 0 }
    }

    /// Adds a file to the sources. `name` is what messages call it, and `include` is the `%include` that names it.
    /// A file that is not UTF-8 is an error, but is added too, so that the message can point into it.
    pub(super) fn load(&mut self, path: &Path, name: &str, include: Option<Location>) -> Result<FileId, Problem> {
        let at = include.unwrap_or(Location::START);
        Limit::FILES.check(self.sources.len() + 1, at)?;
        // One byte more than is allowed is enough to tell that the file is too large.
        let bytes = self.files.read(path, Limit::BYTES.most.saturating_sub(self.bytes) + 1).map_err(|error| {
            let problem = Problem::error(format!("cannot read `{name}`: {error}"));
            match include {
                Some(at) => problem.label(at, "").note("the path starts at the folder of the including file"),
                None => problem,
            }
        })?;
        let Decoded { text, invalid_byte } = decode(&bytes);
        self.bytes += bytes.len();
        self.words += count_words(text.as_bytes());
        Limit::BYTES.check(self.bytes, at).and(Limit::WORDS.check(self.words, at)).map_err(|mut problem| {
            if include.is_none() {
                // No file is loaded yet, so there is no text to point into.
                problem.labels.clear();
            }
            problem.note(format!("`{name}` is too large"))
        })?;

        let file = self.sources.push(SourceFile::new(path.to_owned(), name.to_owned(), text));
        // Old Yacc files have other encodings in their comments and their C code, which are skipped anyway.
        let is_yacc = include.is_none() && super::is_yacc(path);
        let Some((byte, offset)) = invalid_byte.filter(|_| !is_yacc) else { return Ok(file) };
        let at = Location::new(file, offset..offset + char::REPLACEMENT_CHARACTER.len_utf8());
        Err(Problem::error("the file is not UTF-8")
            .label(at, format!("the byte {byte:#04x}"))
            .help("it may be in Latin-1 or a Windows code page: save it again as UTF-8"))
    }
}

/// Counts the words, signs and line breaks. That is about the most tokens that any reader could split `text` into.
///
/// It goes by bytes, for speed: `0xc0..` starts a character of several bytes, and `0x80..0xc0` continues one.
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
