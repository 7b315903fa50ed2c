//! Where a name is defined, and where it is used.

use gen_lsp_types::{Definition, DefinitionParams, DefinitionResponse, Location, ReferenceParams};

use super::scope::Scope;
use super::{Answer, Context};
use crate::front::files::Files;

/// On the string of an `%include`, it leads to that file.
pub(super) fn definition(context: &Context, params: DefinitionParams) -> Answer<DefinitionResponse> {
    let ((document, offset), workspace) = (context.cursor(&params.text_document_position_params)?, &context.workspace);
    let locations: Vec<_> = if let Some(name) = document.outline().name_at(offset) {
        let scope = Scope::new(workspace, &document);
        scope.definitions(&name.key).iter().map(|(document, name)| document.location(name.range.clone())).collect()
    } else {
        let named = document.includes().iter().filter(|(range, _)| range.contains(&offset));
        let files = named.filter_map(|(_, path)| workspace.document(&workspace.canonical_path(path)));
        files.map(|file| file.location(0..0)).collect()
    };
    Ok((!locations.is_empty()).then_some(DefinitionResponse::Definition(Definition::LocationList(locations))))
}

pub(super) fn references(context: &Context, params: ReferenceParams) -> Answer<Vec<Location>> {
    let (document, offset) = context.cursor(&params.text_document_position_params)?;
    let Some(key) = document.outline().name_at(offset).map(|name| &name.key) else { return Ok(None) };
    let scope = Scope::new(&context.workspace, &document).widen(key);
    let left_out =
        scope.definitions(key).first().map(|(_, it)| it.role).filter(|_| !params.context.include_declaration);
    let spellings = scope.spellings(key);
    let found = scope.names().filter(|(_, name)| spellings.contains(&name.key) && Some(name.role) != left_out);
    Ok(Some(found.map(|(document, name)| document.location(name.range.clone())).collect()))
}
