//! Turns the edits of a fix into changes of text, laid out as the lines around them are.

use std::collections::HashMap;
use std::ops::Range;

use gen_lsp_types::WorkspaceEdit;

use crate::base::diagnostics::{Edit, Fix};
use crate::cli::lsp::check::Report;
use crate::cli::lsp::document::Document;
use crate::cli::lsp::outline::Kind;

/// The text that takes the place of a range.
type Change<'a> = (&'a Document, Range<usize>, String);

pub(super) fn workspace_edit<'a>(changes: impl IntoIterator<Item = Change<'a>>) -> WorkspaceEdit {
    let mut by_file = HashMap::<_, Vec<_>>::new();
    for (document, range, text) in changes {
        by_file.entry(document.uri.clone()).or_default().push(document.edit(range, &text));
    }
    WorkspaceEdit { changes: Some(by_file), document_changes: None, change_annotations: None }
}

pub(super) fn of_fix(report: &Report, fix: &Fix) -> Option<WorkspaceEdit> {
    let mut changes: Vec<Change<'_>> = Vec::new();
    for edit in &fix.edits {
        let (Edit::Replace(at, _) | Edit::LineBefore(at, _) | Edit::LineAfter(at, _) | Edit::Unlist(at)) = edit;
        let document = report.document(*at);
        let item = || document.outline().item_at(at.start as usize);
        let (range, text) = match edit {
            Edit::Replace(_, text) => (at.range(), text.clone()),
            Edit::LineBefore(_, line) => line_before(document, item()?.start, line),
            Edit::LineAfter(_, line) => line_after(document, item()?, line),
            Edit::Unlist(_) => {
                let is_unlisted = |offset| {
                    let covers = |edit: &Edit| matches!(edit, Edit::Unlist(it) if it.file == at.file && it.range().contains(&offset));
                    fix.edits.iter().any(covers)
                };
                (unlisted(document, item()?, at.range(), is_unlisted), String::new())
            }
        };
        // Each name of a directive that goes as a whole gives the same change.
        let is_repeated = |(other, removed, _): &Change<'_>| other.path == document.path && *removed == range;
        if range.is_empty() || !changes.iter().any(is_repeated) {
            changes.push((document, range, text));
        }
    }
    changes.sort_by_key(|(_, range, _)| (range.start, range.end));
    // Editors differ in how they order two insertions at one place, so those are joined.
    changes.dedup_by(|(next_document, next_range, next), (document, range, text)| {
        let is_joined = document.path == next_document.path && range.end == next_range.start;
        if is_joined {
            (range.end, *text) = (next_range.end, format!("{text}{next}"));
        }
        is_joined
    });
    Some(workspace_edit(changes))
}

fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

/// The line also goes before the comments just above the item, as they are about the item. A `//!` is about the file.
fn line_before(document: &Document, mut item_start: usize, line: &str) -> (Range<usize>, String) {
    while document.text[item_start..].starts_with("//!") {
        item_start = document.text.len() - document.text[document.line_around(item_start).end..].trim_start().len();
    }
    let mut start = document.line_around(item_start).start;
    let before = &document.text[start..item_start];
    if !before.trim().is_empty() {
        return (item_start..item_start, format!("{line} "));
    }
    for comment in document.outline().comments.iter().rev().map(|comment| &comment.range) {
        let own_line = document.line_around(comment.start).start;
        let is_about_file = document.text[comment.clone()].starts_with("//!");
        if comment.end + 1 == start && !is_about_file && document.text[own_line..comment.start].trim().is_empty() {
            start = own_line;
        }
    }
    (start..start, format!("{before}{line}\n"))
}

fn line_after(document: &Document, item: Range<usize>, line: &str) -> (Range<usize>, String) {
    let end = document.line_around(item.end).end;
    let after = document.text[item.end..end].trim();
    if after.is_empty() || after.starts_with("//") {
        (end..end, format!("\n{}{line}", indent(&document.text[document.line_around(item.start)])))
    } else {
        (item.end..item.end, format!(" {line}"))
    }
}

/// The text to remove for `name`. It is the whole `item` if nothing would be left of its list.
fn unlisted(
    document: &Document,
    item: Range<usize>,
    name: Range<usize>,
    is_unlisted: impl Fn(usize) -> bool,
) -> Range<usize> {
    let text = &document.text;
    let listed = document.outline().tokens_in(item.clone()).iter().skip_while(|it| it.kind != Kind::Sign('%')).skip(2);
    let is_emptied = listed.filter(|token| token.kind != Kind::Sign(';')).all(|token| is_unlisted(token.range.start));
    let removed = if is_emptied { item } else { name };
    let lines = document.line_around(removed.start).start..document.line_around(removed.end).end;
    if text[lines.clone()].trim().len() == removed.len() {
        lines.start..text.len().min(lines.end + 1)
    } else if text[lines.start..removed.start].trim().is_empty() {
        removed.start..text.len() - text[removed.end..].trim_start_matches([' ', '\t']).len()
    } else {
        text[..removed.start].trim_end_matches([' ', '\t']).len()..removed.end
    }
}
