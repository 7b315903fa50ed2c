//! Describes the name or the directive under the cursor.

use gen_lsp_types::{Contents, Hover, HoverParams};

use super::scope::Scope;
use super::{Answer, Context, directives, rule_facts};
use crate::cli::lsp::document::Document;
use crate::cli::lsp::outline::{Key, Occurrence, Role, Space, within};

/// A definition is cut after this many characters.
const MAX_SHOWN: usize = 600;

pub(super) fn answer(context: &Context, params: HoverParams) -> Answer<Hover> {
    let (document, offset) = context.cursor(&params.text_document_position_params)?;
    let outline = document.outline();
    let started = outline.count_before(offset + 1);
    let mut near = (started.saturating_sub(2)..started).filter_map(|index| outline.directive(&document.text, index));
    let found = if let Some((name, range)) = near.find(|(_, range)| range.contains(&offset)) {
        directives::all().find(|(known, _)| *known == name).map(|(_, text)| (range, text))
    } else {
        outline.name_at(offset).map(|name| {
            (
                name.range.clone(),
                paragraphs(context, &Scope::new(&context.workspace, &document), &name.key).join("\n\n"),
            )
        })
    };
    Ok(found.filter(|(_, text)| !text.is_empty()).map(|(range, text)| Hover {
        contents: Contents::MarkupContent(context.markup(text)),
        range: Some(document.range(range)),
    }))
}

fn paragraphs(context: &Context, scope: &Scope<'_>, key: &Key) -> Vec<String> {
    let definitions = scope.definitions(key);
    let mut paragraphs = Vec::new();
    match definitions.first().map(|&(document, name)| (document.outline(), name)) {
        Some((outline, name)) if name.role == Role::Rule => {
            let head = outline.heads.get(&name.range.start);
            paragraphs.push(code(head.map_or(&key.name, |head| &head.signature)));
            paragraphs.extend(head.map(|head| prose(head.docs.iter().map(String::as_str))));
            paragraphs.extend(rule_facts::paragraphs(context, scope, &key.name));
        }
        Some((outline, Occurrence { key: Key { space: Space::Parameter(rule), .. }, .. })) => {
            paragraphs.extend(outline.heads.get(rule).map(|head| code(&head.signature)));
            paragraphs.push(format!("`{}` is a parameter of this rule.", key.name));
        }
        Some((_, name)) if name.role == Role::Node => {
            paragraphs.push(format!("`{}` is a type of the typed tree.", key.name))
        }
        first => {
            let declared = definitions.iter().filter(|(_, name)| name.role != Role::Level);
            paragraphs.extend(declared.flat_map(|(document, name)| declaration(document, name)));
            if paragraphs.is_empty() && key.space == Space::Literal {
                paragraphs.push(code(&format!("{:?}", key.name)));
            }
            if key.space == Space::Literal || first.is_some_and(|(_, it)| matches!(it.role, Role::Token | Role::Level))
            {
                paragraphs.extend(precedence(scope, key));
            }
        }
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs
}

/// The directive that holds `name`, and its doc comment.
fn declaration(document: &Document, name: &Occurrence) -> [String; 2] {
    let (outline, extent) = (document.outline(), document.outline().extent(name));
    let start = outline.tokens_in(extent.clone()).first().map_or(extent.start, |token| token.range.start);
    let comments = within(&outline.comments, extent.start..start, |comment| comment.range.start);
    let docs = comments.iter().filter_map(|comment| document.text[comment.range.clone()].strip_prefix("///"));
    [code(&document.text[start..extent.end]), prose(docs)]
}

fn precedence(scope: &Scope<'_>, key: &Key) -> Vec<String> {
    let spellings = scope.spellings(key);
    let levels: Vec<_> = scope.names().filter(|(_, name)| name.role == Role::Level).collect();
    let Some(&(document, name)) = levels.iter().find(|(_, name)| spellings.contains(&name.key)) else {
        return vec!["It has no precedence.".to_owned()];
    };
    let line_of = |name: &Occurrence| document.outline().item_at(name.range.start);
    let mut lines: Vec<_> = levels.iter().filter(|it| it.0.path == document.path).map(|it| line_of(it.1)).collect();
    lines.dedup();
    let level = 1 + lines.iter().take_while(|line| **line != line_of(name)).count();
    let place = if levels.iter().all(|(other, _)| other.path == document.path) { "" } else { " in its file" };
    let [line, _] = declaration(document, name);
    vec![format!("Its precedence is level {level} of {}{place}; higher levels bind tighter.", lines.len()), line]
}

fn prose<'a>(doc_lines: impl Iterator<Item = &'a str>) -> String {
    doc_lines.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect::<Vec<_>>().join("\n")
}

/// The fence is longer than any run of backticks in `text`.
pub(super) fn code(text: &str) -> String {
    let shown = text.char_indices().nth(MAX_SHOWN).map_or(text.to_owned(), |(end, _)| format!("{} …", &text[..end]));
    let fence = "`".repeat(shown.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!("{fence}lr\n{shown}\n{fence}")
}
