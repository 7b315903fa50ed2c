//! Formats a document as `lr1 fmt` does.

use gen_lsp_types::{DocumentFormattingParams, TextEdit};

use super::{Answer, Context};
use crate::cli::fmt::format_text;
use crate::front::syntax;

/// A file with syntax errors is left as it is, in silence, as editors format whenever they save.
pub(super) fn answer(context: &Context, params: DocumentFormattingParams) -> Answer<Vec<TextEdit>> {
    let document = context.document(&params.text_document.uri)?;
    let old = document.text.as_str();
    let Some(new) = syntax::is_lr(&document.path).then(|| format_text(old)).flatten() else { return Ok(None) };
    // The lines at both ends that stay the same are left out, so the editor keeps its marks there.
    let start = common_bytes(old.split_inclusive('\n'), new.split_inclusive('\n'));
    let end = common_bytes(old[start..].split_inclusive('\n').rev(), new[start..].split_inclusive('\n').rev());
    let edit = (old != new).then(|| document.edit(start..old.len() - end, &new[start..new.len() - end]));
    Ok(Some(Vec::from_iter(edit)))
}

fn common_bytes<'a>(old: impl Iterator<Item = &'a str>, new: impl Iterator<Item = &'a str>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
}
