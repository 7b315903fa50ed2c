//! What the manual says of each directive.

use std::collections::BTreeSet;

/// Each line has some directives, a page, and a sentence or a table's row from that page, with ` | ` between them.
/// They are copies, as the manual lies outside the crate. A test in `tests/e2e/lsp` compares the two.
const LINES: &str = include_str!("directives.txt");

/// Gives each directive's name, and its lines in Markdown.
pub(super) fn all() -> impl Iterator<Item = (&'static str, String)> {
    let rows = || {
        LINES.lines().filter_map(|line| {
            let (names, rest) = line.split_once(" | ")?;
            Some((names.split(' '), rest.split_once(" | ")?))
        })
    };
    let names: BTreeSet<_> = rows().flat_map(|(names, _)| names).collect();
    names.into_iter().map(move |name| {
        let own = rows().filter(|(names, _)| names.clone().any(|known| known == name));
        let lines: Vec<_> =
            own.map(|(_, (page, text))| format!("{} (docs/{page})", text.replace(" | ", " — "))).collect();
        (name, lines.join("\n\n"))
    })
}
