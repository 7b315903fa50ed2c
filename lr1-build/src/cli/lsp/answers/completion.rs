//! Offers the directives after a `%`, and elsewhere the names that can stand at the cursor.

use std::collections::BTreeMap;
use std::ops::Range;

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionItemTextEdit, CompletionParams, CompletionResponse, Documentation,
};

use super::scope::Scope;
use super::{Answer, Context, directives};
use crate::cli::lsp::document::Document;
use crate::cli::lsp::outline::{Kind, Role, Space, around};
use crate::front::expand::BUILT_IN;
use crate::grammar::Method;

const SYMBOLS: &[Role] = &[Role::Rule, Role::Token, Role::Parameter];

/// What can stand at a place.
enum Wanted {
    Directive,
    /// The names that have these roles, and these words.
    Names(&'static [Role], Vec<&'static str>),
}

pub(super) fn answer(context: &Context, params: CompletionParams) -> Answer<CompletionResponse> {
    let (document, offset) = context.cursor(&params.text_document_position_params)?;
    let start = document.text[..offset].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
    // Editors differ in whether `%` is part of a word, so each item says what it replaces.
    let item = |label: String, kind, replaced: Range<usize>| CompletionItem {
        text_edit: Some(CompletionItemTextEdit::TextEdit(document.edit(replaced, &label))),
        label,
        kind: Some(kind),
        ..CompletionItem::default()
    };
    let mut items = Vec::new();
    match wanted(&document, start, offset) {
        None => {}
        Some(Wanted::Directive) => items.extend(directives::all().map(|(name, text)| CompletionItem {
            documentation: Some(Documentation::MarkupContent(context.markup(text))),
            ..item(format!("%{name}"), CompletionItemKind::Keyword, start - 1..offset)
        })),
        Some(Wanted::Names(roles, mut words)) => {
            let scope = Scope::new(&context.workspace, &document);
            // A rule that lacks its `}` ends with its last token, which may lie before the cursor.
            let last_token = document.text[..start].trim_end().len();
            let own_item = document.outline().item_at(last_token).unwrap_or_default();
            let mut heads = BTreeMap::new();
            for (file, name) in scope.names().filter(|(_, name)| name.role == Role::Rule) {
                heads.extend(file.outline().heads.get(&name.range.start).map(|head| (&name.key, head)));
            }
            for (key, role) in scope.roles().into_iter().filter(|(_, role)| roles.contains(role)) {
                let kind = match (key.space, role) {
                    (Space::Literal, _) => continue,
                    (Space::Parameter(rule), _) if !own_item.contains(&rule) => continue,
                    (Space::Parameter(_), _) => CompletionItemKind::TypeParameter,
                    (Space::Mode, _) => CompletionItemKind::Module,
                    (Space::Node, _) => CompletionItemKind::Struct,
                    (_, Role::Rule) => CompletionItemKind::Function,
                    _ => CompletionItemKind::Constant,
                };
                words.retain(|word| *word != key.name);
                let detail = heads.get(key).map(|head| head.signature.clone());
                items.push(CompletionItem { detail, ..item(key.name.clone(), kind, start..offset) });
            }
            if !roles.contains(&Role::Rule) && roles.contains(&Role::Token) {
                let literals = scope.roles().into_keys().filter(|key| key.space == Space::Literal);
                items.extend(
                    literals.map(|key| item(format!("{:?}", key.name), CompletionItemKind::Value, start..offset)),
                );
            }
            items.extend(
                words.into_iter().map(|word| item(word.to_owned(), CompletionItemKind::Keyword, start..offset)),
            );
        }
    }
    Ok(Some(CompletionResponse::CompletionItemList(items)))
}

/// The word that is being typed reaches from `start` to `offset`.
fn wanted(document: &Document, start: usize, offset: usize) -> Option<Wanted> {
    let (outline, text, before) = (document.outline(), document.text.as_str(), &document.text[..start]);
    let last = offset.saturating_sub(1);
    let token = around(&outline.tokens, last, |token| token.range.clone());
    let names = |roles, words: &[&'static str]| Some(Wanted::Names(roles, words.to_vec()));
    match token.map(|token| token.kind) {
        Some(Kind::RawString) if before.ends_with('{') && !outline.is_code(last) => {
            return names(&[Role::Fragment], &[]);
        }
        Some(Kind::RawString | Kind::String | Kind::Quote | Kind::Number) => return None,
        _ if outline.is_code(last) || around(&outline.comments, last, |it| it.range.clone()).is_some() => return None,
        _ if before.ends_with("#[") => return names(&[], &["cfg", "allow", "expect", "warn", "deny"]),
        _ if before.ends_with('%') && outline.is_guessed_code(start - 1) => return None,
        _ if before.ends_with('%') => return Some(Wanted::Directive),
        _ if ["=>", "=>?", "->", ".", "::"].iter().any(|sign| before.trim_end().ends_with(sign)) => return None,
        _ => {}
    }
    match outline.directive_before(text, outline.count_before(start)) {
        Some("push" | "switch" | "mode" | "inclusive") => names(&[Role::Mode], &["main"]),
        Some("method") => names(&[], &Method::ALL.map(Method::name)),
        Some("optimize") => names(&[], &["size", "speed"]),
        Some("fork" | "prefix") => names(&[Role::Rule], &[]),
        Some("as") => names(&[Role::Node], &[]),
        Some("prec" | "left" | "right" | "nonassoc" | "precedence") => names(&[Role::Token, Role::Level], &[]),
        Some("shift" | "token" | "rank" | "contextual" | "reserved" | "brackets" | "line_end" | "heredoc") => {
            names(&[Role::Token], &[])
        }
        Some("name" | "message") => names(&[Role::Rule, Role::Token], &[]),
        None | Some("same_line" | "gap_order") => names(SYMBOLS, &[&BUILT_IN[..], &["error"]].concat()),
        Some(_) => None,
    }
}
