//! The parts of a file that an editor can fold: what is in brackets, long directives, and runs of comments.

use std::collections::BTreeMap;

use gen_lsp_types::{FoldingRange, FoldingRangeKind, FoldingRangeParams};

use super::{Answer, Context};
use crate::cli::lsp::outline::{Kind, Token};

pub(super) fn answer(context: &Context, params: FoldingRangeParams) -> Answer<Vec<FoldingRange>> {
    let document = context.document(&params.text_document.uri)?;
    let (outline, line) = (document.outline(), |offset| document.line(offset) as u32);
    // An editor shows one fold for each line. Outer ones are found later, and so replace those inside them.
    let mut folds = BTreeMap::new();
    let mut add = |start_line, end_line, kind| {
        if start_line < end_line {
            folds.insert(start_line, FoldingRange { start_line, end_line, kind, ..FoldingRange::default() });
        }
    };
    // Brackets are paired within each item, so that a missing one spoils no other.
    for item in &outline.items {
        let (tokens, mut open) = (outline.tokens_in(item.clone()), Vec::new());
        for token in tokens {
            match token.kind {
                Kind::Sign('(' | '[' | '{') => open.push(line(token.range.start)),
                // The line of the closing bracket stays in sight.
                Kind::Sign(')' | ']' | '}') => {
                    open.pop().inspect(|&start| add(start, line(token.range.start).saturating_sub(1), None));
                }
                _ => {}
            }
        }
        if let Some(&unclosed) = open.first() {
            add(unclosed, line(item.end), None);
        } else if let [first @ Token { kind: Kind::Sign('%'), .. }, .., Token { kind: Kind::Sign(';'), .. }] = tokens {
            add(line(first.range.start), line(item.end), None);
        }
    }
    let starts_line =
        |it: &&Token| document.text[document.line_around(it.range.start).start..it.range.start].trim().is_empty();
    let comments: Vec<_> = outline.comments.iter().filter(starts_line).map(|comment| &comment.range).collect();
    for run in comments.chunk_by(|above, below| line(above.end) + 1 == line(below.start)) {
        add(line(run[0].start), line(run[run.len() - 1].end), Some(FoldingRangeKind::Comment));
    }
    Ok(Some(folds.into_values().collect()))
}
