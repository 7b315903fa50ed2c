//! Offers the fixes of the problems on the lines that the editor asks about.

use gen_lsp_types::{CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse};

use super::{Answer, Context, edits};
use crate::base::diagnostics::Location;
use crate::front::syntax;

/// There are none from an edit until its check has reported, as a fix is for the very text that was checked.
pub(super) fn answer(context: &Context, params: CodeActionParams) -> Answer<Vec<CodeActionResponse>> {
    let document = context.document(&params.text_document.uri)?;
    let is_wanted = |kind: &CodeActionKind| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    if params.context.only.is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return Ok(Some(Vec::new()));
    }
    let mut actions = Vec::new();
    for report in context.checked.values().filter_map(|checked| checked.report.as_deref()) {
        let has_document = report.documents.iter().any(|checked| checked.path == document.path);
        if !has_document || !syntax::is_lr(&report.documents[0].path) || !report.is_current(&context.workspace) {
            continue;
        }
        let is_asked_about = |at: Location| {
            report.document(at).path == document.path
                && document.line(at.start as usize) <= params.range.end.line as usize
                && document.line(at.end as usize) >= params.range.start.line as usize
        };
        for problem in report.problems.iter().filter(|it| it.labels.iter().any(|label| is_asked_about(label.at))) {
            for fix in &problem.fixes {
                let Some(edit) = edits::of_fix(report, fix) else { continue };
                let action = CodeActionResponse::CodeAction(CodeAction {
                    title: fix.title.clone(),
                    kind: Some(CodeActionKind::QuickFix),
                    diagnostics: Some(vec![report.diagnostic(problem).1]),
                    is_preferred: Some(problem.fixes.len() == 1),
                    edit: Some(edit),
                    ..CodeAction::default()
                });
                if !actions.contains(&action) {
                    actions.push(action);
                }
            }
        }
    }
    Ok(Some(actions))
}
