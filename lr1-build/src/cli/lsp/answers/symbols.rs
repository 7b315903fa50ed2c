//! Lists what a file defines.

use gen_lsp_types::{
    BaseSymbolInformation, DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation,
    SymbolKind,
};

use super::{Answer, Context};
use crate::cli::lsp::outline::{Role, Space};

pub(super) fn answer(context: &Context, params: DocumentSymbolParams) -> Answer<DocumentSymbolResponse> {
    let document = context.document(&params.text_document.uri)?;
    let (outline, mut symbols) = (document.outline(), Vec::<DocumentSymbol>::new());
    for name in &outline.names {
        let kind = match name.role {
            Role::Rule => SymbolKind::Function,
            // The literal of `%token PLUS = "+";` is listed under its name.
            Role::Token if name.key.space == Space::Literal && outline.aliases.iter().any(|it| it[1] == name.key) => {
                continue;
            }
            Role::Token | Role::Skip => SymbolKind::Constant,
            Role::Mode => SymbolKind::Namespace,
            Role::Fragment => SymbolKind::String,
            Role::Node => SymbolKind::Struct,
            Role::Parameter | Role::Level | Role::Use => continue,
        };
        let symbol = DocumentSymbol {
            name: document.text[name.range.clone()].to_owned(),
            detail: outline.heads.get(&name.range.start).and_then(|head| head.ty.clone()),
            kind,
            tags: None,
            #[expect(deprecated, reason = "the struct has no default")]
            deprecated: None,
            range: document.range(if name.role == Role::Node { name.range.clone() } else { outline.extent(name) }),
            selection_range: document.range(name.range.clone()),
            children: None,
        };
        // The tokens of a `%mode` block lie inside it, and so do the nodes of a rule.
        let holds = |outer: &&mut DocumentSymbol| outer.range != symbol.range && symbol.range.end <= outer.range.end;
        match symbols.last_mut().filter(holds) {
            Some(outer) => outer.children.get_or_insert_default().push(symbol),
            None => symbols.push(symbol),
        }
    }
    if context.client.nests_symbols {
        return Ok(Some(DocumentSymbolResponse::DocumentSymbolList(symbols)));
    }
    let flat = |symbol: &DocumentSymbol, outer: Option<&DocumentSymbol>| SymbolInformation {
        #[expect(deprecated, reason = "the struct has no default")]
        deprecated: None,
        location: Location { uri: document.uri.clone(), range: symbol.range },
        base_symbol_information: BaseSymbolInformation {
            name: symbol.name.clone(),
            kind: symbol.kind,
            tags: None,
            container_name: outer.map(|outer| outer.name.clone()),
        },
    };
    let all = symbols.iter().flat_map(|outer| {
        std::iter::once(flat(outer, None)).chain(outer.children.iter().flatten().map(|inner| flat(inner, Some(outer))))
    });
    Ok(Some(DocumentSymbolResponse::SymbolInformationList(all.collect())))
}
