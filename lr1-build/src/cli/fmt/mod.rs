//! `lr1 fmt` lays a `.lr` file out in one style, which docs/cli.md describes.
//!
//! The front end only says whether the text is well formed ([`well_formed`]), as its syntax tree lacks comments and
//! disabled parts. The text is then split into tokens and comments ([`scan`]), those are grouped into entries
//! ([`read`]), and the entries are written out again ([`print`](mod@print)).

mod actions;
mod command;
mod entry;
mod indent;
mod print;
mod read;
mod scan;
mod spacing;
mod well_formed;

pub(super) use self::command::Args;
use self::scan::{Kind, scan};
use crate::base::diagnostics::{FileId, Location, Problem, Sources};
use crate::pipeline::with_large_stack;

/// Lines are wrapped at this many characters.
const WIDTH: usize = 120;
/// One level of indentation is this many spaces.
const INDENT: usize = 4;

/// Gives `text` formatted, or `None` if it cannot be read.
pub(in crate::cli) fn format_text(text: &str) -> Option<String> {
    // A thread of its own also frees the positions that proc-macro2 keeps for every text that it has seen.
    with_large_stack(|| format_file(text.as_bytes(), "grammar.lr", &mut Sources::default()).ok()).ok()?
}

/// Formats the content of the file that messages call `name`. The errors point into `sources`, which must be empty.
fn format_file(bytes: &[u8], name: &str, sources: &mut Sources) -> Result<String, Vec<Problem>> {
    well_formed::check(bytes, name, sources)?;
    let refuse = |message, help| vec![Problem::error(message).label(Location::START, "").help(help)];
    // The front end also reads UTF-16, whose bytes may pass for UTF-8, but then with more zeros than the text has.
    let zeros = |text: &str| text.matches('\0').count();
    let Some(text) = str::from_utf8(bytes).ok().filter(|text| zeros(text) == zeros(&sources[FileId(0)].text)) else {
        return Err(refuse("the file is not UTF-8", "it is UTF-16, which is not formatted: save it again as UTF-8"));
    };
    let (mark, text) = text.split_at(text.len() - text.trim_start_matches('\u{feff}').len());
    let formatted = lay_out(text).ok_or_else(|| {
        refuse("formatting would change more than the layout", "this is a bug in lr1; the file is left as it is")
    })?;
    Ok(format!("{mark}{formatted}"))
}

/// Formats a well-formed text. The result is read again, and is given only if it says the same.
fn lay_out(text: &str) -> Option<String> {
    let file = read::file(text)?;
    let formatted = print::file(&file, scan::line_ending(text));
    let is_faithful = formatted == text
        || well_formed::check(formatted.as_bytes(), "", &mut Sources::default()).is_ok()
            && says_the_same(text, &formatted)
            && read::file(&formatted)?.has_the_words_of(&file);
    is_faithful.then_some(formatted)
}

/// Compares the tokens and comments of two texts, in order. Commas and semicolons may come and go, so they are
/// compared only once the texts are read into entries.
fn says_the_same(one: &str, other: &str) -> bool {
    let tokens = |text| scan(text).filter(|token| token.kind != Kind::Sign || !matches!(token.text, "," | ";"));
    tokens(one).map(|token| token.text).eq(tokens(other).map(|token| token.text))
}
